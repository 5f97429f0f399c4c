"""Two slow routes to the index: flow trees and attractor trees."""

from collections.abc import Callable
from functools import cache, partial

from flintquiver.algebra.expression import Expression, from_terms
from flintquiver.engine.given import GivenInvariants
from flintquiver.limits import Cost
from flintquiver.quivers.lattice import Vector, box, has_cycle_on, support
from flintquiver.quivers.problem import Problem
from flintquiver.routes.plan import Plan
from flintquiver.routes.request import Request
from flintquiver.trees.attractor import AttractorTrees
from flintquiver.trees.cost import attractor_cost, flow_cost, flow_steps
from flintquiver.trees.flow import Flow
from flintquiver.trees.planes import arrow_entries
from flintquiver.trees.rational import Invariants, Leaves, leaves_up_to, to_integer, to_rational
from flintquiver.trees.single_centered import attractor_invariants


def plan_flow_trees(problem: Problem, given: GivenInvariants) -> Plan[Expression]:
    """Ω by the flow tree formula, from the given attractor invariants."""
    return plan_leaves(problem, given).then(partial(_sum_of_flow_trees, problem))


def plan_leaves(problem: Problem, given: GivenInvariants, factor: int = 1) -> Plan[Leaves]:
    """The leaves of a problem that must lie on no wall. The cost is that of their flow trees, times `factor`."""
    problem.require_dsz_quiver()
    leaves = cache(lambda: leaves_up_to(problem.dim, given.value))

    def compute() -> Leaves:
        problem.require_no_wall()
        return leaves()

    return Plan(_flow_cost(problem, lambda: list(leaves()), factor), compute, slow_route="flow tree")


def plan_attractor_trees(problem: Problem, given: GivenInvariants) -> Plan[Expression]:
    """Ω by the attractor tree formula, from the given attractor invariants."""
    problem.require_dsz_quiver()

    def compute() -> Expression:
        problem.require_no_wall()
        trees = AttractorTrees(problem.quiver.dsz).solve(
            problem.dim, lambda charge, _: to_rational(given.value, charge)
        )
        return to_integer(partial(trees.rational_index, stability=problem.embed(problem.stability)), problem.dim)

    return Plan(_attractor_tree_cost(problem, given), compute, slow_route="attractor tree")


def plan_flow_trees_from_single_centered(request: Request) -> Plan[Expression]:
    """The request gives the Ω_S. Where they differ from the Ω_*, the attractor trees convert them."""
    whole, given = request.problem, request.given
    whole.require_dsz_quiver()
    needs_conversion = given.generalized or bool(whole.named_cycle())

    def possible_leaves() -> list[Vector]:
        charges = list(box(whole.dim))[1:]
        is_cyclic = partial(has_cycle_on, whole.quiver.adjacency)
        return [charge for charge in charges if given.generalized or len(support(charge)) == 1 or is_cyclic(charge)]

    def compute() -> Expression:
        value: Invariants = given.value
        if needs_conversion:
            value = attractor_invariants(
                whole.quiver.dsz, whole.dim, lambda charge: from_terms(given.value_in_recursion(charge))
            ).__getitem__
        leaves = leaves_up_to(whole.dim, value)
        return whole.across_wall(lambda side: given.finish(_sum_of_flow_trees(side, leaves)))

    cost = _flow_cost(whole, possible_leaves)
    if needs_conversion:
        trees = _attractor_tree_cost(whole, given)
        cost = Cost(cost.microseconds + 3 * trees.microseconds // 2, max(cost.memory, trees.memory))
    return Plan(cost, compute, slow_route="flow tree")


def _sum_of_flow_trees(problem: Problem, leaves: Leaves) -> Expression:
    flow, stability = Flow(problem.quiver.dsz), problem.embed(problem.stability)
    rational: Invariants = partial(flow.rational_index, stability=stability, leaves=leaves)
    return to_integer(rational, problem.dim)


def _flow_cost(problem: Problem, leaves: Callable[[], list[Vector]], factor: int = 1) -> Cost:
    return flow_cost(factor * flow_steps(problem.dim, leaves), arrow_entries(problem.dsz, problem.ranks))


def _attractor_tree_cost(problem: Problem, given: GivenInvariants) -> Cost:
    def symbols() -> list[Vector]:
        return [charge for charge in box(problem.dim) if any(charge) and given.is_symbol(charge)]

    return attractor_cost(problem.dim, arrow_entries(problem.dsz, problem.ranks), symbols)
