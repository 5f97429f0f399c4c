"""The fast routes to the index: the engines of the two branches, and the point count without a potential."""

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

from flintquiver.algebra.expression import Expression, Laurent, from_ratio
from flintquiver.engine.higgs import HiggsEngine
from flintquiver.engine.indices import CoulombEngine, Engine
from flintquiver.engine.point_counts import KacEntry, ZeroPotentialEntry
from flintquiver.engine.tasks import SeriesTask
from flintquiver.memo.location import using_store
from flintquiver.quivers.lattice import Vector
from flintquiver.quivers.problem import Problem
from flintquiver.routes.plan import Plan
from flintquiver.routes.request import Request
from flintquiver.series.zero_potential import kac_cost, zero_potential_cost

IndexFunction: TypeAlias = Callable[[Problem], Expression]
"""Gives Ω for a problem that lies on no wall."""


def plan_coulomb(request: Request) -> Plan[Expression]:
    return plan_with_engine(coulomb_engine(request), request.problem)


def plan_plain_coulomb(request: Request) -> Plan[Expression]:
    task = SeriesTask(request.problem, request.given, is_plain=True)
    task.require_memory()

    def compute() -> Expression:
        # The stored sub-quivers may have come by the short cuts.
        with using_store(None):
            return request.problem.across_wall(CoulombEngine(task).index)

    return Plan(task.cost, compute, slow_route="plain")


def takes_short_cuts(request: Request) -> bool:
    return SeriesTask(request.problem, request.given).takes_short_cuts


def plan_higgs(request: Request) -> Plan[Expression]:
    problem = request.problem
    if request.zero_potential and problem.named_cycle():
        cost = zero_potential_cost(problem.adjacency, problem.ranks, problem.twins)
        return Plan(cost, partial(problem.across_wall, _zero_potential_index))
    return plan_with_engine(HiggsEngine.checked(problem, request.workers, request.scheduler), problem)


def plan_kac(problem: Problem) -> Plan[Laurent]:
    return Plan(kac_cost(problem.adjacency, problem.ranks), lambda: Laurent(from_ratio(KacEntry(problem).value())))


def coulomb_engine(request: Request, slope: Vector | None = None) -> CoulombEngine:
    """An engine for the box of the request, once the box is known to fit in memory.

    With a `slope`, the engine expects to be asked for the whole box under it, and does that in one sweep.
    """
    task = SeriesTask(request.problem, request.given, slope=slope and request.problem.restrict(slope))
    task.require_memory()
    return CoulombEngine(task, request.workers)


def plan_with_engine(engine: Engine, problem: Problem, index: IndexFunction | None = None) -> Plan[Expression]:
    """The plan for one problem, which may lie on a wall. `index` stands in for `engine.index`."""
    cost, remedy = engine.cost(problem)
    compute = partial(problem.across_wall, index or engine.index)
    return Plan(cost, compute, remedy, is_stored=lambda: all(map(engine.is_stored, problem.sides())))


def each_in_turn(engine: Engine) -> IndexFunction:
    """Ω of one problem after another, each with a check of the work that the engine has still to do for it."""

    def index(problem: Problem) -> Expression:
        cost, remedy = engine.cost(problem)
        return Plan(cost, partial(engine.index, problem), remedy, is_stored=partial(engine.is_stored, problem)).run()

    return index


def higgs_index_function(request: Request) -> IndexFunction:
    whole = request.problem
    if request.zero_potential and whole.named_cycle():
        plan_higgs(request).cost.require()
        return _zero_potential_index
    return each_in_turn(HiggsEngine.checked(whole, request.workers))


def _zero_potential_index(problem: Problem) -> Expression:
    return from_ratio(ZeroPotentialEntry(problem).value())
