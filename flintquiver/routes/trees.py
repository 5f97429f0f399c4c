"""Two slow routes to the index: flow trees and attractor trees."""

from collections.abc import Callable
from functools import cache, partial

from flintquiver.algebra.expression import Expression, from_terms
from flintquiver.engine.given import GivenInvariants
from flintquiver.limits import require_memory, require_time, slow_route_limit
from flintquiver.quivers.lattice import Vector, box, has_cycle_on, support
from flintquiver.quivers.problem import Problem
from flintquiver.routes.table import IndexFunction, Request, route
from flintquiver.trees import cost
from flintquiver.trees.attractor import AttractorTrees
from flintquiver.trees.flow import Flow
from flintquiver.trees.planes import arrow_entries
from flintquiver.trees.rational import Invariants, Leaves, leaves_up_to, to_integer, to_rational
from flintquiver.trees.single_centered import attractor_invariants


def flow_tree_index(problem: Problem, given: GivenInvariants) -> Expression:
    """Ω by the flow tree formula, from the given attractor invariants."""
    leaves = _checked_leaves(problem, given)
    problem.require_no_wall()
    return _sum_of_flow_trees(problem, leaves)


def attractor_tree_index(problem: Problem, given: GivenInvariants) -> Expression:
    """Ω by the attractor tree formula, from the given attractor invariants."""
    problem.require_dsz_quiver()
    require_time(_attractor_tree_microseconds(problem, given), "attractor tree")
    problem.require_no_wall()
    trees = AttractorTrees(problem.quiver.dsz).solve(problem.dim, lambda charge, _: to_rational(given.value, charge))
    return to_integer(partial(trees.rational_index, stability=problem.embed(problem.stability)), problem.dim)


@route("flow", "trees")
def _flow_tree_route(request: Request) -> IndexFunction:
    """The request gives the Ω_S. Where they differ from the Ω_*, the attractor trees convert them."""
    whole, given = request.problem, request.given
    if not (given.generalized or whole.named_cycle()):
        return partial(_sum_of_flow_trees, leaves=_checked_leaves(whole, given))
    whole.require_dsz_quiver()

    def possible_leaves() -> list[Vector]:
        charges = list(box(whole.dim))[1:]
        is_cyclic = partial(has_cycle_on, whole.quiver.adjacency)
        return [charge for charge in charges if given.generalized or len(support(charge)) == 1 or is_cyclic(charge)]

    conversion = 3 * _attractor_tree_microseconds(whole, given) // 2
    require_time(conversion + _flow_microseconds(whole, possible_leaves), "flow tree")
    attractor = attractor_invariants(
        whole.quiver.dsz, whole.dim, lambda charge: from_terms(given.value_in_recursion(charge))
    )
    leaves = leaves_up_to(whole.dim, attractor.__getitem__)
    return lambda side: given.finish(_sum_of_flow_trees(side, leaves))


def _sum_of_flow_trees(problem: Problem, leaves: Leaves) -> Expression:
    flow, stability = Flow(problem.quiver.dsz), problem.embed(problem.stability)
    rational: Invariants = partial(flow.rational_index, stability=stability, leaves=leaves)
    return to_integer(rational, problem.dim)


def _checked_leaves(problem: Problem, given: GivenInvariants, factor: int = 1) -> Leaves:
    """The leaves, once their flow trees are known to finish."""
    problem.require_dsz_quiver()
    leaves = cache(lambda: leaves_up_to(problem.dim, given.value))
    require_time(_flow_microseconds(problem, lambda: list(leaves()), factor), "flow tree")
    return leaves()


def _flow_microseconds(problem: Problem, leaves: Callable[[], list[Vector]], factor: int = 1) -> int:
    """The estimate of time. A job that would finish in time, but not fit in memory, is refused here."""
    steps, entries = factor * cost.flow_steps(problem.dim, leaves), arrow_entries(problem.dsz, problem.ranks)
    return _within_memory(cost.flow_microseconds(steps, entries), cost.flow_memory(steps, entries))


def _attractor_tree_microseconds(problem: Problem, given: GivenInvariants) -> int:
    def symbols() -> list[Vector]:
        return [charge for charge in box(problem.dim) if any(charge) and given.is_symbol(charge)]

    entries = arrow_entries(problem.dsz, problem.ranks)
    microseconds = cost.attractor_microseconds(problem.dim, entries, symbols)
    return _within_memory(microseconds, cost.attractor_memory(problem.ranks, entries))


def _within_memory(microseconds: int, memory: int) -> int:
    # The time is the better reason to give, since more memory would not help.
    if microseconds <= slow_route_limit() * 10**6:
        require_memory(memory)
    return microseconds
