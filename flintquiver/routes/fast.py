"""The fast routes."""

from flintquiver.algebra.expression import Expression, from_ratio
from flintquiver.engine.indices import CoulombEngine
from flintquiver.engine.tasks import SeriesTask
from flintquiver.limits import require_memory, require_time
from flintquiver.literal.cost import abelianization_microseconds, reineke_microseconds
from flintquiver.literal.higgs import StackInvariant, abelianized, index_from_stack_invariants, reineke
from flintquiver.memo.location import using_store
from flintquiver.quivers.orbits import single_nodes
from flintquiver.quivers.problem import Problem
from flintquiver.routes.table import IndexFunction, Request, higgs_index_function, methods, route
from flintquiver.series.higgs import stack_cost

FAST_LOGARITHM = "the plethystic logarithm of the fast routes"


PRINTED_LOGARITHM = "the step from stack invariants to the index, eq. (4.1)"


@route("coulomb", "auto", FAST_LOGARITHM)
def _fast_coulomb(request: Request) -> IndexFunction:
    return CoulombEngine.checked(request.problem, request.given, request.workers).index


@route("coulomb", "plain", FAST_LOGARITHM, adds_evidence=lambda request: SeriesTask(*request[:2]).takes_short_cuts)
def _plain_coulomb(request: Request) -> IndexFunction:
    task = SeriesTask(request.problem, request.given, is_plain=True)
    task.require_memory()
    require_time(task.cost.microseconds, "plain")
    engine = CoulombEngine(task)

    def index(problem: Problem) -> Expression:
        # The stored sub-quivers may have come by the short cuts.
        with using_store(None):
            return engine.index(problem)

    return index


@route("coulomb", "literal")
def _printed_coulomb(request: Request) -> IndexFunction:
    from flintquiver.invariants.printed_formula import printed_formula  # slower to import than a small job is to run

    formula = printed_formula(request.problem, request.given, None, None)
    return lambda side: request.given.marked(formula(side).total, side.dim)


@route("higgs", "auto", FAST_LOGARITHM)
def _fast_higgs(request: Request) -> IndexFunction:
    return higgs_index_function(request.problem, zero_potential=request.zero_potential, workers=request.workers)


@route("higgs", "literal", PRINTED_LOGARITHM)
def _printed_higgs(request: Request, method: str = "literal") -> IndexFunction:
    if not request.zero_potential:
        request.problem.require_no_cycle()
    stack = _printed_stack_invariant(request.problem, method)
    return lambda side: from_ratio(
        index_from_stack_invariants(stack, side.adjacency, side.ranks, side.generic_stability)
    )


@route("higgs", "abelianization", PRINTED_LOGARITHM)
def _abelianized_higgs(request: Request) -> IndexFunction:
    return _printed_higgs(request, "abelianization")


def _printed_stack_invariant(problem: Problem, method: str) -> StackInvariant:
    """The slow route that `method` names, once it is known to finish."""
    # The slow routes' own estimates do not count the arrows, which the fast route's does.
    fast = stack_cost(problem.adjacency, problem.ranks, single_nodes(len(problem.ranks)))
    require_memory(fast.memory)
    if method == "literal":
        require_time(max(reineke_microseconds(problem.ranks), fast.microseconds), method)
        return reineke
    require_time(max(abelianization_microseconds(problem.ranks), fast.microseconds), method)
    return abelianized


COULOMB_METHODS, HIGGS_METHODS = methods("coulomb"), methods("higgs")
