"""Scattering diagrams: of a quiver whose DSZ matrix has rank 2, and of the projective plane at large volume."""

from fractions import Fraction

from flint import fmpz_mat

from flintquiver.algebra.expression import Laurent
from flintquiver.algebra.numbers import as_fraction, format_vector, read_integer
from flintquiver.errors import InputError, InputWarning, QuiverError, quoted, warn
from flintquiver.quivers.lattice import Vector, apply
from flintquiver.quivers.problem import read_problem
from flintquiver.quivers.quiver import Quiver, QuiverLike
from flintquiver.quivers.stability import centered
from flintquiver.quivers.vectors import StabilityLike, VectorLike, read_stability
from flintquiver.routes.scattering import plan_large_volume_plane, plan_plane_curves
from flintquiver.trees import cost
from flintquiver.trees.diagram import Diagram
from flintquiver.trees.planes import (
    Plane,
    Point,
    QuiverPlane,
    as_point,
    as_site,
    fi_in_general_position,
    nodes_in_special_position,
)
from flintquiver.trees.rays import ScatteringDiagram, ScatteringRay
from flintquiver.wording import Message, option_name, spelled

__all__ = ["ScatteringDiagram", "ScatteringRay", "plane_curves_diagram", "plane_curves_index", "scattering_diagram"]


def scattering_diagram(quiver: QuiverLike, bound: VectorLike, fi: StabilityLike | None = None) -> ScatteringDiagram:
    """The scattering diagram of a quiver whose DSZ matrix has rank 2, such as any quiver with two or three nodes.

    The attractor flow moves the FI parameters along the columns of the DSZ matrix, so at rank 2 it stays in a plane:

        ζ(u, v) = fi + u·dsz[:, a] + v·dsz[:, b],        where a → b is the first arrow.

    A charge d has states only on its line ζ·d = 0. The nodes have Ω = 1 on whole lines. Where rays cross, the
    wall-crossing formula of Kontsevich and Soibelman (arXiv:0811.2435) gives the rays of their bound states. All
    attractor invariants but those of the nodes are taken as zero, as by `from_attractor` with `unknown="zero"`.

    Args:
        quiver: A `Quiver`, or anything that makes one. It may have no edge loops and no 2-cycles.
        bound: The largest dimension vector to follow. Nodes of rank 0 are left out.
        fi: The FI parameters at the point (0, 0). If fi·bound is not zero they are taken as a slope, so that this
            point lies on the line of `bound`; but they stay as they are if dsz·bound = 0, where there is no such
            line. Without `fi` that point is (1, …, 1) with no such shift, or a nearby point that keeps the lines of
            the nodes apart. If a given `fi` makes two of those lines coincide, or three meet in one point, a warning
            says so.

    Returns:
        The diagram, with its `rays` and the `index` at any point. `plot` draws it.

    Raises:
        QuiverError: If the rank of the DSZ matrix, on the nodes of the bound, is not 2.
        OrientedCycleError: If the quiver has an edge loop or a 2-cycle.
        SizeLimitError: If the job is estimated to pass the limit on memory or time.

    Examples:
        >>> print(scattering_diagram("1--2", (1, 2), fi=(2, -1)))
        (1,0) along (2,0), initial, at (0,-1): 1
        (0,1) along (0,2), initial, at (-1/2,0): 1
        (1,1) along (2,2)
          from (-1/2,-1): -y^-1 - y
        (1,2) along (2,4)
          from (-1/2,-1): 1
    """
    problem = read_problem(quiver, bound, fi, None)
    problem.require_dsz_quiver()
    quiver, bound = problem.quiver, problem.dim
    if (rank := fmpz_mat([list(row) for row in problem.dsz]).rank()) == 0:
        raise QuiverError("no arrow joins two nodes of the bound, so nothing scatters. Give a larger bound.")
    if rank > 2:
        raise QuiverError(
            Message(
                f"the DSZ matrix has rank {rank}, and a scattering diagram lies in a plane only at rank 2. Use ",
                spelled("chambers", "the chambers command"),
                " for the walls that a line of FI parameters crosses.",
            )
        )
    plane = QuiverPlane(quiver.dsz, bound, (Fraction(),) * len(bound))
    remedy = "Use a smaller bound"
    cost.quiver_diagram_cost(plane).require(remedy)
    if fi is None:
        origin = fi_in_general_position(quiver.dsz, bound)
    else:
        given = read_stability(fi, quiver, "fi", bound)
        origin = centered(given, bound) if any(apply(problem.dsz, problem.ranks)) else given
        _warn_of_special_position(quiver, bound, origin, is_moved=origin != given)
    return _with_rays(quiver, bound, QuiverPlane(quiver.dsz, bound, origin))


def plane_curves_diagram(degree: int, chi: int) -> ScatteringDiagram:
    """The scattering diagram of the projective plane at large volume, as far as it leads to sheaves on curves.

    A charge (r, c, χ) is the rank, degree and Euler characteristic of a complex of sheaves. Its line is

        r + 3c/2 − χ + u·r + v·c = 0,

    and the rays of the line bundles O(j) and of their shifts leave the parabola u = −v²/2 at v = j. At large u the
    ray of a charge has the index of its Gieseker moduli space (Bousseau, arXiv:1909.02985).

    Args:
        degree: The degree of the curves.
        chi: The Euler characteristic of the sheaves on them.

    Returns:
        The diagram. It has every ray that can scatter into (0, degree, χ), and follows each as far as it still can.

    Raises:
        InputError: If the degree is not a positive integer, or χ is not an integer.
        SizeLimitError: If the job is estimated to pass the limit on memory or time.

    Examples:
        >>> plane_curves_diagram(1, 1).index((0, 1, 1))
        y^-2 + 1 + y^2
    """
    plane = plan_large_volume_plane(*_read_curves(degree, chi)).run()
    return _with_rays(None, (0, plane.degree, plane.chi), plane)


def plane_curves_index(degree: int, chi: int) -> Laurent:
    """Ω of the sheaves on plane curves: the far end of their ray in `plane_curves_diagram`.

    Args:
        degree: The degree of the curves.
        chi: The Euler characteristic of the sheaves on them.

    Returns:
        Σ b_p (−y)^(p − degree² − 1), with the Betti numbers of the moduli space in intersection cohomology. At y = 1
        it is the Gopakumar–Vafa invariant of local P² in genus 0.

    Raises:
        InputError: If the degree is not a positive integer, or χ is not an integer.
        SizeLimitError: If the job is estimated to pass the limit on memory or time.

    Examples:
        >>> [int(plane_curves_index(degree, 1).unrefined()) for degree in (1, 2, 3, 4)]
        [3, -6, 27, -192]
    """
    return plan_plane_curves(*_read_curves(degree, chi)).run()


def _warn_of_special_position(quiver: Quiver, bound: Vector, fi: tuple[Fraction, ...], is_moved: bool) -> None:
    if nodes := nodes_in_special_position(quiver.dsz, bound, fi):
        name = option_name("fi")
        *others, last = (quiver.labels[node] for node in nodes)
        opening = f"{name} is taken as a slope, which makes it {format_vector(fi)}. In" if is_moved else "in"
        warn(
            f"{opening} the plane of this {name}, the lines of the nodes {', '.join(others)} "
            f"and {last} {'coincide' if len(nodes) == 2 else 'meet in one point'}, so vertices fall together. The "
            f"indices are right, but the diagram shows fewer chambers. Leave out {name} to keep the lines apart.",
            InputWarning,
        )


def _read_curves(degree: object, chi: object) -> tuple[int, int]:
    if (checked_degree := read_integer(degree)) is None or checked_degree < 1:
        raise InputError(f"the degree of the curves is {quoted(degree)}. Give a positive integer.")
    if (checked_chi := read_integer(chi)) is None:
        raise InputError(f"chi is {quoted(chi)}. Give an integer.")
    return checked_degree, checked_chi


def _with_rays(quiver: Quiver | None, bound: Vector, plane: Plane) -> ScatteringDiagram:
    def ray(charge: Vector, jumps: list[tuple[Point, Laurent]], initial: bool) -> ScatteringRay:
        (r, c, _), start = plane.coordinates(charge), jumps[0][0]
        price = as_fraction(plane.cost(charge, as_site(start)))
        return ScatteringRay(charge, start, (c, -r), tuple(jumps), initial, price, plane.end(charge))

    initial = []
    for charge, site, *_ in plane.initial_rays():
        start = as_point(site) if site else plane.nearest_point(charge, (Fraction(), Fraction()))
        initial.append(ray(charge, [(start, Laurent(1))], True))
    diagram = Diagram(plane)
    scattered = [ray(charge, jumps, False) for charge in diagram.charges() if (jumps := diagram.jumps(charge))]
    scattered.sort(key=lambda ray: (ray.cost, [-entry for entry in ray.charge]))
    return ScatteringDiagram(quiver, bound, (*initial, *scattered), plane)
