"""The routes to the stack invariant, and the two slow routes from it to the index."""

from functools import partial

from flintquiver.algebra.expression import Expression, RationalFunction, from_ratio
from flintquiver.engine.point_counts import StackEntry
from flintquiver.limits import Cost, require_memory
from flintquiver.literal.cost import abelianization_cost, reineke_cost
from flintquiver.literal.higgs import StackInvariant, abelianized, index_from_stack_invariants, reineke
from flintquiver.quivers.orbits import single_nodes
from flintquiver.quivers.problem import Problem
from flintquiver.routes.plan import Plan
from flintquiver.routes.request import Request
from flintquiver.series.higgs import stack_cost

_PRINTED: dict[str, StackInvariant] = {"literal": reineke, "abelianization": abelianized}


def plan_stack(problem: Problem, method: str) -> Plan[RationalFunction]:
    def compute() -> RationalFunction:
        problem.require_no_wall()
        if method == "auto":
            return from_ratio(StackEntry(problem).value())
        return from_ratio(_PRINTED[method](problem.adjacency, problem.ranks, problem.stability))

    if method == "auto":
        return Plan(stack_cost(problem.adjacency, problem.ranks, problem.twins), compute)
    return Plan(_printed_cost(problem, method), compute, slow_route=method)


def plan_printed_higgs(request: Request, method: str) -> Plan[Expression]:
    problem = request.problem
    if not request.zero_potential:
        problem.require_no_cycle()

    def index(side: Problem) -> Expression:
        return from_ratio(
            index_from_stack_invariants(_PRINTED[method], side.adjacency, side.ranks, side.generic_stability)
        )

    return Plan(_printed_cost(problem, method), partial(problem.across_wall, index), slow_route=method)


def _printed_cost(problem: Problem, method: str) -> Cost:
    # The estimates of the slow routes do not count the arrows, which that of the fast route does.
    fast = stack_cost(problem.adjacency, problem.ranks, single_nodes(len(problem.ranks)))
    require_memory(fast.memory)
    slow = reineke_cost(problem.ranks) if method == "literal" else abelianization_cost(problem.ranks)
    return Cost(max(slow.microseconds, fast.microseconds), fast.memory)
