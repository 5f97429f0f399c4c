"""The indices of a tiling's quiver with its toric potential, without framing."""

from collections.abc import Sequence

from flintquiver.algebra.expression import Laurent
from flintquiver.errors import InputWarning, warn
from flintquiver.geometry.tilings.arguments import read_direction
from flintquiver.geometry.tilings.attractors import Attractors
from flintquiver.geometry.tilings.node_indices import digits_of_nodes
from flintquiver.geometry.tilings.tiling import Tiling, TilingLike, torus_of
from flintquiver.limits import Cost
from flintquiver.quivers.lattice import apply
from flintquiver.quivers.problem import Problem, read_problem
from flintquiver.quivers.quiver import Quiver
from flintquiver.quivers.vectors import StabilityLike, VectorLike, is_by_label, read_charge
from flintquiver.routes.plan import Plan
from flintquiver.routes.request import Request, read_attractor_invariants
from flintquiver.routes.table import plan_index


def tiling_attractor(tiling: TilingLike, dim: VectorLike, *, slope: Sequence[int] | None = None) -> Laurent:
    """The attractor invariant Ω_*(d) of a brane tiling.

    Let δ = (1,…,1), and let the toric diagram have b points on its boundary and i inside. Parallel zig-zags cut the
    nodes into strips. A proper set S of nodes is whole if it and its complement are both connected, once
    the masses are integrated out. For all k ≥ 0,

        Ω_*((k+1)δ) = −y³ − (b + i − 3) y − i/y,
        Ω_*(S + kδ) = −y        if S is a whole union of strips of one direction,
        Ω_*(S + kδ) = 1         for every other whole S, if i = 0,
        Ω_*(e_j) = 1            on each node, if i > 0,

    and all others are 0. For i = 0 this is a theorem in the main cases. For i > 0 it is a conjecture of Mozgovoy and
    Pioline (arXiv:2012.14358) and Descombes (arXiv:2106.02518), proved up to terms symmetric under y → 1/y.

    Args:
        tiling: A `Tiling`, its name, or its potential.
        dim: The rank of each node, in order or by label.
        slope: Two integers, in the basis of `Tiling.shifts`. They select the partly nilpotent variant that goes with
            `crystal_series(slope=...)`. The strips of the sides that face the slope get −1/y, and if those sides have
            the total length K, Ω_*((k+1)δ) gains y³ + (K − 2) y − (K − 1)/y.

    Returns:
        A Laurent polynomial in y. The threefold is not compact, so it need not be symmetric under y → 1/y.

    Raises:
        TilingError: If `tiling` is not a consistent tiling.
        DimensionVectorError: If `dim` does not fit its quiver.

    Examples:
        >>> tiling_attractor("C3/Z3", (1, 1, 1))
        -y^-1 - y - y^3
        >>> tiling_attractor("C3/Z3", (1, 1, 1), slope=(0, 1))
        -y^-1 - 2*y
    """
    return plan_tiling_attractor(Tiling(tiling), dim, slope).run()


def plan_tiling_attractor(tiling: Tiling, dim: object, slope: object) -> Plan[Laurent]:
    warn_of_labels(tiling, dim)
    direction, ranks = read_direction(slope), read_charge(dim, tiling.quiver, "dim")
    return Plan(Cost(), lambda: Attractors(torus_of(tiling), direction).value(ranks))


def tiling_index(
    tiling: TilingLike, dim: VectorLike, fi: StabilityLike | None = None, *, towards: StabilityLike | None = None
) -> Laurent:
    """The BPS index Ω(d) of a brane tiling, with its toric potential, in any chamber.

    A charge in the kernel of the DSZ matrix has its attractor invariant in every chamber. Any other is a bound state
    of the nodes alone, and its index is that of `from_attractor` with all other invariants zero. So the result rests
    on `tiling_attractor`, which is in part a conjecture.

    Args:
        tiling: A `Tiling`, its name, or its potential.
        dim: The rank of each node, in order or by label.
        fi: The FI parameter of each node, as in `coulomb_branch`. The default is the canonical stability.
        towards: A direction v. The stability is then fi + εv, which picks one side of a wall.

    Returns:
        A Laurent polynomial in y. On a threshold it is the index for a generic stability nearby.

    Raises:
        TilingError: If `tiling` is not a consistent tiling.
        WallError: If the FI parameters lie on a wall where the index jumps, or on several walls.
        SizeLimitError: If the job is estimated to pass the limit on memory or time.

    Examples:
        The Hilbert scheme of two points on P², and a point on local P²:

        >>> tiling_index("C3/Z3", (1, 2, 2)).betti_numbers()
        [1, 0, 2, 0, 3, 0, 2, 0, 1]
        >>> tiling_index("C3/Z3", (1, 1, 1), fi=(2, -1, -1))
        -y^-1 - y - y^3
    """
    return plan_tiling_index(Tiling(tiling), dim, fi, towards).run()


def plan_tiling_index(tiling: Tiling, dim: object, fi: object, towards: object) -> Plan[Laurent]:
    problem = tiling_problem(tiling, dim, fi, towards)
    if not any(apply(problem.quiver.dsz, problem.dim)):
        return plan_tiling_attractor(tiling, problem.dim, None)
    given = read_attractor_invariants(problem, None, "zero", False)
    return plan_index(Request(problem, given), "coulomb").then(Laurent)


def tiling_problem(tiling: Tiling, dim: object, fi: object, towards: object) -> Problem:
    """The problem on the DSZ matrix of the tiling."""
    warn_of_labels(tiling, dim, fi, towards)
    return read_problem(Quiver(tiling.quiver.dsz, tiling.quiver.labels), dim, fi, towards)


def warn_of_labels(tiling: Tiling, *vectors: object) -> None:
    """In a plain potential the digits of X12 are no labels, though a vector by label suggests that they were meant."""
    if any(map(is_by_label, vectors)):
        digits, labels = tuple(map(str, digits_of_nodes(tiling.arrows, tiling.arrow_names))), tiling.quiver.labels
        if digits and digits != labels:
            warn(
                f"the labels of the nodes are {', '.join(labels)}, which the digits of the arrows call "
                f"{', '.join(digits)}. To go by the digits, write Tr(...) round the potential.",
                InputWarning,
            )
