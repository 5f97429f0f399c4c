"""The routes to the Coulomb index of distinguishable centers."""

from functools import partial

from flintquiver.algebra.expression import RationalFunction, from_ratio
from flintquiver.centers import cost, numerical
from flintquiver.centers.deformation import component_order, deformed, lexicographic
from flintquiver.centers.intervals import collinear_closed_form
from flintquiver.centers.numerical import numerical_index
from flintquiver.centers.orderings import index_by_orderings
from flintquiver.centers.recursions import nearest_neighbour_index
from flintquiver.centers.stored import CoulombIndexEntry
from flintquiver.errors import InputError, OrientedCycleError, SizeLimitError
from flintquiver.limits import Cost, require_memory
from flintquiver.quivers.lattice import Matrix, find_cycle, submatrix
from flintquiver.quivers.problem import Problem
from flintquiver.quivers.rational_dsz import read_direction
from flintquiver.routes.plan import Plan


def plan_coulomb_index(problem: Problem, method: str, perturbed: object = None) -> Plan[RationalFunction]:
    """Each node of the problem is one center."""
    problem.require_dsz_quiver()
    size, direction = len(problem.nodes), read_direction(perturbed, problem.dsz)
    if method == "signs" and (cycle := problem.named_cycle()):
        raise OrientedCycleError(f'the sign formula does not hold with the oriented cycle {cycle}. Use method "auto".')
    subsets, remedy = cost.subsets_cost(problem.dsz), "Use fewer centers"
    require_memory(subsets.memory, remedy)
    compute = partial(_coulomb_index, problem, method, direction)
    if method == "numerical":
        require_few_centers(size)
        return Plan(Cost(), compute)
    if method != "auto":
        return Plan(cost.orderings_cost(size), compute, remedy, method)
    if direction is not None:
        return Plan(cost.deformed_subsets_cost(size), compute, remedy, "perturbed")
    return Plan(subsets, compute, remedy)


def require_few_centers(size: int) -> None:
    if size > numerical.MAX_CENTERS:
        raise SizeLimitError(
            f"the numerical solver takes up to {numerical.MAX_CENTERS} centers, not {size}. Use an exact method."
        )


def _coulomb_index(problem: Problem, method: str, direction: Matrix | None) -> RationalFunction:
    problem.require_no_wall()

    order = component_order(problem.dsz)
    matrix, direction = submatrix(problem.dsz, order), direction and submatrix(direction, order)
    stability, generic_stability = (
        tuple(values[center] for center in order) for values in (problem.stability, problem.generic_stability)
    )
    if method == "auto":
        return from_ratio(CoulombIndexEntry(matrix, stability, direction).value())
    generic = deformed(deformed(matrix, direction) if direction else matrix, lexicographic(tuple(range(len(order)))))
    if method == "numerical":
        return from_ratio(numerical_index(matrix, generic, stability, generic_stability))
    if method == "signs" and find_cycle(generic):
        raise InputError('perturbed has an oriented cycle, so the sign formula does not hold. Use method "auto".')
    weight = collinear_closed_form if method == "literal" else nearest_neighbour_index
    return from_ratio(index_by_orderings(matrix, generic, generic_stability, weight))
