"""The Coulomb index of distinguishable centers (arXiv:1302.5498, sections 1 and 2)."""

from typing import Literal

from flintquiver.algebra.expression import RationalFunction, from_ratio
from flintquiver.centers import cost
from flintquiver.centers.deformation import component_order, deformed, lexicographic
from flintquiver.centers.intervals import collinear_closed_form
from flintquiver.centers.numerical import numerical_index
from flintquiver.centers.orderings import index_by_orderings
from flintquiver.centers.recursions import nearest_neighbour_index
from flintquiver.centers.stored import CoulombIndexEntry
from flintquiver.errors import InputError, OrientedCycleError
from flintquiver.invariants.collinear import RationalMatrixLike, require_few_centers
from flintquiver.limits import require_default_time, require_memory, require_time
from flintquiver.quivers.lattice import find_cycle, submatrix
from flintquiver.quivers.problem import read_problem
from flintquiver.quivers.quiver import Quiver, QuiverLike
from flintquiver.quivers.rational_dsz import read_direction
from flintquiver.quivers.vectors import StabilityLike
from flintquiver.routes.table import require_method

INDEX_METHODS = ("auto", "literal", "signs", "numerical")


def coulomb_index(
    dsz: QuiverLike,
    fi: StabilityLike | None,
    *,
    towards: StabilityLike | None = None,
    perturbed: "RationalMatrixLike | None" = None,
    method: Literal["auto", "literal", "signs", "numerical"] = "auto",
) -> RationalFunction:
    """The Coulomb index of n distinguishable centers, eq. (2.33):

        g = (1/y − y)^(1−n) Σ_orderings F·(−y)^L,

    where F is the collinear index of an ordering, and L = Σ_{i<j} α_ij in that ordering. With oriented cycles, a tie
    L = 0 makes g depend on how the matrix is deformed.

    Args:
        dsz: The DSZ products α_ij of the centers: a `Quiver`, or anything that makes one.
        fi: The FI parameter of each center. None is the canonical stability.
        towards: A direction v. The stability is then fi + εv.
        perturbed: A rational DSZ matrix from which ties take their sign. Any that remain take it from a fixed
            lexicographic deformation.
        method: "auto" works on subsets of the centers, and "literal" lists the orderings. "signs" is the formula of
            section 2.1 for quivers without cycles. "numerical" solves for the equilibria of up to 6 centers.

    Returns:
        A rational function of y, which is a Laurent polynomial if there are no scaling solutions.

    Raises:
        WallError: If the FI parameters lie on a wall.
        OrientedCycleError: If the method does not take the cycles of the quiver.
        SizeLimitError: If the job is estimated to pass the limit on memory or time.

    Examples:
        >>> coulomb_index([[0, 3], [-3, 0]], fi=(1, -1))
        y^-2 + 1 + y^2
        >>> coulomb_index([[0, 4, -4], [-4, 0, 4], [4, -4, 0]], fi=(3, 1, -4))
        (y^-2 + y^6)/(1 - 2*y^2 + y^4)
    """
    require_method(method, INDEX_METHODS)
    quiver = Quiver(dsz)
    size = quiver.node_count
    problem = read_problem(quiver, (1,) * size, fi, towards)
    problem.require_dsz_quiver()
    direction = read_direction(perturbed, quiver.dsz)
    if method == "signs" and (cycle := problem.named_cycle()):
        raise OrientedCycleError(f'the sign formula does not hold with the oriented cycle {cycle}. Use method "auto".')
    require_memory(cost.subsets_memory(quiver.dsz), "Use fewer centers")
    if method == "numerical":
        require_few_centers(size)
    elif method != "auto":
        require_time(cost.orderings_microseconds(size), method)
    elif direction is not None:
        require_time(cost.deformed_subsets_microseconds(size), "perturbed")
    else:
        require_default_time(cost.subsets_microseconds(quiver.dsz), "Use fewer centers")
    problem.require_no_wall()

    order = component_order(quiver.dsz)
    matrix, direction = submatrix(quiver.dsz, order), direction and submatrix(direction, order)
    stability, generic_stability = (
        tuple(values[center] for center in order) for values in (problem.stability, problem.generic_stability)
    )
    if method == "auto":
        return from_ratio(CoulombIndexEntry(matrix, stability, direction).value())
    generic = deformed(deformed(matrix, direction) if direction else matrix, lexicographic(tuple(range(size))))
    if method == "numerical":
        return from_ratio(numerical_index(matrix, generic, stability, generic_stability))
    if method == "signs" and find_cycle(generic):
        raise InputError('perturbed has an oriented cycle, so the sign formula does not hold. Use method "auto".')
    weight = collinear_closed_form if method == "literal" else nearest_neighbour_index
    return from_ratio(index_by_orderings(matrix, generic, generic_stability, weight))
