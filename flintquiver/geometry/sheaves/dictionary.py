"""From a class of sheaves to a quiver problem (Beaujard, Manschot and Pioline, arXiv:2004.14466), and to its index."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from flintquiver.algebra.expression import Expression, Laurent
from flintquiver.algebra.tuples import WithAttributes
from flintquiver.errors import WallError
from flintquiver.geometry.sheaves.curves import chosen_chi, curve_stability, in_catalogue
from flintquiver.geometry.sheaves.moduli import Moduli
from flintquiver.geometry.sheaves.picard import SheafClass
from flintquiver.geometry.sheaves.surface import dual_classes
from flintquiver.geometry.sheaves.window import cheapest_window
from flintquiver.limits import Cost, refusing_with
from flintquiver.quivers.lattice import Matrix, Vector, apply, dot
from flintquiver.quivers.problem import read_problem
from flintquiver.quivers.quiver import Quiver
from flintquiver.routes.plan import Plan
from flintquiver.routes.request import read_request
from flintquiver.routes.table import plan_index


class _Arguments(NamedTuple):
    quiver: Quiver
    dim: Vector
    fi: Vector


class SheafQuiver(WithAttributes, _Arguments):
    """The tuple (quiver, dim, fi), ready for `coulomb_branch`.

    Attributes:
        nodes: The class (rank, c1…, χ) of each node, after twisting and turning. The sheaf's is Σ dim[i]·nodes[i].
    """

    nodes: Matrix = ()


def quiver_problem(moduli: Moduli) -> SheafQuiver | None:
    """The quiver problem with the same index, or None if the class shows that no sheaf is stable."""
    if moduli.dimension < 0:
        return None
    if moduli.sheaf.rank == 0:
        return _curve_problem(moduli)
    if moduli.sheaf.rank == 1 and moduli.dimension == 0:
        # A line bundle is stable for every polarization, also for one that the collection cannot serve.
        moduli = replace(moduli, polarization=moduli.lattice.anticanonical)
    window, quiver = cheapest_window(moduli), moduli.surface.quiver
    dim, nodes = window.dim, dual_classes(moduli.lattice, window.bundles(moduli.surface))
    if min(dim) >= 0:
        # For −K the slope alone is enough, and it keeps the FI parameters of twins equal.
        fi = apply(quiver.dsz, dim) if moduli.is_anticanonical else _gieseker_stability(moduli, nodes, dim)
        return _with_nodes(quiver, dim, fi, [node.flat() for node in nodes])
    if sum(map(abs, dim)) == 1:
        # The sheaf is the exceptional bundle on the edge of the window, and the node is its antiparticle.
        opposite = [tuple(-entry for entry in node.flat()) for node in nodes]
        return _with_nodes(quiver, tuple(map(abs, dim)), (0,) * len(dim), opposite)
    return None


def plan_quiver(moduli: Moduli) -> Plan[Laurent]:
    """Ω by the Coulomb branch formula, with Ω_S = 0 off the nodes."""
    if (problem := quiver_problem(moduli)) is None:
        return Plan(Cost(), Laurent)

    def plan_towards(direction: list[int] | None) -> Plan[Expression]:
        return plan_index(read_request(read_problem(*problem, direction), unknown="zero"))

    # The user chose a class of sheaves, and has no say in the ranks, the arrows or the FI parameters of its quiver.
    with refusing_with(moduli.size_remedy):
        try:
            plans = [plan_towards(None)]
            cost = plans[0].estimate()
        except WallError:
            # The charges on the walls need not be those of any sheaves. All their bound states exist on the side of
            # the canonical stability and none on that of the attractor, so if those two agree then there are none.
            canonical = apply(problem.quiver.dsz, problem.dim)
            plans = [plan_towards([sign * entry for entry in canonical]) for sign in (1, -1)]
            bound, unbound = (plan.estimate() for plan in plans)
            cost = Cost(bound.microseconds + unbound.microseconds, max(bound.memory, unbound.memory))

    @refusing_with(moduli.size_remedy)
    def compute() -> Laurent:
        with suppress(WallError):
            if len(values := {Laurent(plan.compute()) for plan in plans}) == 1:
                return values.pop()
        raise moduli.wall_error(
            "that Gieseker stability does not resolve: the sheaves can decay into parts with the same slope and the "
            "same χ/r, and the index jumps"
        )

    return Plan(cost, compute, moduli.size_remedy)


def _gieseker_stability(moduli: Moduli, nodes: Sequence[SheafClass], dim: Vector) -> Vector:
    """FI parameters that compare a subobject with E by the slope first, and then by χ/r."""
    rank, c1, chi = moduli.sheaf
    by_slope = [rank * moduli.degree(node.c1) - node.rank * moduli.degree(c1) for node in nodes]
    by_chi = [rank * node.chi - node.rank * chi for node in nodes]
    scale = 1 + dot(map(abs, by_chi), dim)
    return tuple(scale * first + second for first, second in zip(by_slope, by_chi, strict=True))


def _curve_problem(moduli: Moduli) -> SheafQuiver | None:
    """Rank 0, for the catalogue's bundles and the χ that suits them. The nodes are given in the user's basis."""
    curve = in_catalogue(moduli.lattice, moduli.sheaf.c1)
    surface, sheaf = curve.surface, SheafClass(0, curve.c1, chosen_chi(curve))
    dim = tuple(-surface.lattice.euler_form(bundle, sheaf) for bundle in surface.collection)
    if min(dim) < 0:
        return None
    nodes = dual_classes(surface.lattice, surface.collection)
    classes = [node._replace(c1=moduli.lattice.from_standard(node.c1)).flat() for node in nodes]
    fi = _plane_curve_stability(dim) if surface.name == "P2" else curve_stability(surface, nodes, dim, sheaf)
    return _with_nodes(surface.quiver, dim, fi, classes)


def _plane_curve_stability(dim: Vector) -> Vector:
    """The numbers that release 0.2 gave on P². As in `curve_stability`, ζ is just below 0 on the first node."""
    scale = 1 + 2 * sum(dim) ** 2
    return -dim[1], dim[0] - scale * dim[2], scale * dim[1]


def _with_nodes(quiver: Quiver, dim: Vector, fi: Vector, nodes: Sequence[Vector]) -> SheafQuiver:
    # No class of sheaves lies in the kernel of the DSZ matrix, so the quiver is a plain one, which does not warn.
    return SheafQuiver(Quiver(quiver.adjacency), dim, fi)._with_attributes(nodes=tuple(nodes))
