"""The table of the routes to the index. The branch formulae, `check`, their commands and their jobs all read it."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any, NamedTuple, TypeVar, get_args

from flintquiver.algebra.expression import Expression
from flintquiver.quivers.lattice import Vector
from flintquiver.routes import fast
from flintquiver.routes.fast import IndexFunction
from flintquiver.routes.plan import Plan
from flintquiver.routes.request import Branch, Request, require_method
from flintquiver.routes.stacks import plan_printed_higgs

Value = TypeVar("Value")

FAST_LOGARITHM = "the plethystic logarithm of the fast routes"
PRINTED_LOGARITHM = "the step from stack invariants to the index, eq. (4.1)"


class Route(NamedTuple):
    """One way to the index, which users choose by its branch and its method.

    Attributes:
        plan: Raises OrientedCycleError where the route does not apply. The request has all its Ω_S.
        shares: The computations that another route uses too. A fault in one of them would not show between the two.
        adds_evidence: Whether `check` has a reason to run the route.
    """

    branch: str
    method: str
    plan: Callable[[Request], Plan[Expression]]
    shares: tuple[str, ...] = ()
    adds_evidence: Callable[[Request], bool] = lambda request: True

    @property
    def name(self) -> str:
        return f"{self.branch} {self.method}"


def _on_use(module: str, function: str, *arguments: object) -> Callable[[Request], Any]:
    """A function from a module of `routes/` that is slower to import than a small job is to run."""
    return lambda request: getattr(import_module(f"flintquiver.routes.{module}"), function)(request, *arguments)


def _has_generic_unknowns(request: Request) -> bool:
    return request.generic is not None and _on_use("generic", "has_unknowns")(request)


ROUTES = (
    Route("coulomb", "auto", fast.plan_coulomb, (FAST_LOGARITHM,)),
    Route("coulomb", "plain", fast.plan_plain_coulomb, (FAST_LOGARITHM,), fast.takes_short_cuts),
    Route("coulomb", "literal", _on_use("printed", "plan_printed_coulomb")),
    Route("higgs", "auto", fast.plan_higgs, (FAST_LOGARITHM,)),
    Route("higgs", "literal", partial(plan_printed_higgs, method="literal"), (PRINTED_LOGARITHM,)),
    Route("higgs", "abelianization", partial(plan_printed_higgs, method="abelianization"), (PRINTED_LOGARITHM,)),
    Route("flow", "trees", _on_use("trees", "plan_flow_trees_from_single_centered")),
    Route("generic", "series", _on_use("generic", "plan_afresh", "series"), (FAST_LOGARITHM,), _has_generic_unknowns),
    Route(
        "generic",
        "localization",
        _on_use("generic", "plan_afresh", "localization"),
        (FAST_LOGARITHM,),
        _has_generic_unknowns,
    ),
)

METHODS = {branch: {route.method: route for route in ROUTES if route.branch == branch} for branch in get_args(Branch)}
COULOMB_METHODS, HIGGS_METHODS = METHODS["coulomb"], METHODS["higgs"]


def plan_index(request: Request, branch: Branch | None = None, method: str = "auto") -> Plan[Expression]:
    """The plan for Ω by one route. By default it is the fastest."""
    routes = METHODS[branch or request.branch]
    require_method(method, routes)
    return with_single_centered(request, routes[method].plan)


def with_single_centered(request: Request, planner: Callable[[Request], Plan[Value]]) -> Plan[Value]:
    """The plan that `planner` makes, preceded by the work for any Ω_S of a generic superpotential."""
    if request.generic is None:
        return planner(request)
    from flintquiver.routes.generic import after_generic_values

    return after_generic_values(request, planner)


def completed(request: Request) -> Request:
    """The request with any Ω_S of a generic superpotential computed, for a caller that asks for many indices."""
    if request.generic is None:
        return request
    from flintquiver.routes.generic import generic_values

    return request.with_generic_values(generic_values(request))


def index_function(request: Request, branch: Branch | None = None, slope: Vector | None = None) -> IndexFunction:
    """The fast route for the problems in the box of the request. The first that is not stored checks the time.

    `slope` says that the whole box will be asked for under that slope.
    """
    request = completed(request)
    if (branch or request.branch) == "coulomb":
        return fast.each_in_turn(fast.coulomb_engine(request, slope))
    return fast.higgs_index_function(request)
