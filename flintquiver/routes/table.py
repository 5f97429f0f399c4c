"""Routes to the index. Each is declared once: when it applies, what it costs, and what code it shares with others.

The public functions, `check`, the commands and the jobs all read `ROUTES`.
"""

from collections.abc import Callable, Collection
from typing import Literal, NamedTuple, TypeAlias, TypeVar

from flintquiver.algebra.expression import Expression, from_ratio
from flintquiver.engine.given import ATTRACTOR_STABILITY, GivenInvariants
from flintquiver.engine.indices import CoulombEngine, HiggsEngine
from flintquiver.engine.point_counts import ZeroPotentialEntry
from flintquiver.errors import InputError, quoted
from flintquiver.quivers.lattice import Vector
from flintquiver.quivers.problem import Problem
from flintquiver.series.zero_potential import zero_potential_cost
from flintquiver.wording import Message, option_name, spelled

Unknown: TypeAlias = Literal["symbolic", "zero", "generic"]

IndexFunction: TypeAlias = Callable[[Problem], Expression]
"""Gives Ω for a problem that lies on no wall."""


class Request(NamedTuple):
    """A checked call for an index."""

    problem: Problem
    given: GivenInvariants
    zero_potential: bool = False
    workers: int = 1
    generic: tuple[object, object] | None = None
    """In `check` with unknown="generic": the user's `single_centered` and `r_charges`."""


class Route(NamedTuple):
    """One way to the index, which users choose by its branch and its method."""

    branch: str
    method: str
    prepare: Callable[[Request], IndexFunction]
    """Raises OrientedCycleError where the route does not apply, and SizeLimitError where it would not finish."""
    shares: tuple[str, ...]
    """The computations in it that some other route uses too. A fault in one of them would not show between the two."""
    adds_evidence: Callable[[Request], bool]
    """Whether `check` has a reason to run it."""

    @property
    def name(self) -> str:
        return f"{self.branch} {self.method}"


ROUTES: list[Route] = []

Prepare = TypeVar("Prepare", bound=Callable[[Request], IndexFunction])


def route(
    branch: str, method: str, *shares: str, adds_evidence: Callable[[Request], bool] = lambda request: True
) -> Callable[[Prepare], Prepare]:
    """Declare the decorated function as the `prepare` of a route."""

    def declare(prepare: Prepare) -> Prepare:
        ROUTES.append(Route(branch, method, prepare, shares, adds_evidence))
        return prepare

    return declare


def methods(branch: str) -> dict[str, Route]:
    """The routes of the branch "coulomb" or "higgs", by method."""
    return {route.method: route for route in ROUTES if route.branch == branch}


def require_method(method: object, methods: Collection[str]) -> None:
    if not isinstance(method, str) or method not in methods:
        raise InputError(f"method is {quoted(method)}. Give one of: {', '.join(methods)}.")


def read_given(
    whole: Problem, single_centered: object, unknown: object, generalized: bool, r_charges: object = None
) -> GivenInvariants:
    """Check the options that fix the Ω_S. With `unknown="generic"`, compute those of the box that are not given."""
    require_consistent_unknown(unknown, generalized, r_charges)
    if unknown != "generic":
        return GivenInvariants(whole.quiver, single_centered, unknown, generalized)
    from flintquiver.engine.generic import generic_single_centered

    own = GivenInvariants(whole.quiver, single_centered, "zero").values
    return GivenInvariants(whole.quiver, generic_single_centered(whole, r_charges, own) | own, "zero")


def require_consistent_unknown(unknown: object, generalized: bool, r_charges: object) -> None:
    """The checks of `read_given` that need no computation."""
    generic = option_name("unknown", "generic")
    if unknown not in ("symbolic", "zero", "generic"):
        raise InputError(f'unknown is {quoted(unknown)}. Give "symbolic", "zero" or "generic".')
    if unknown == "generic" and generalized:
        raise InputError(
            Message("a generalized quiver has no superpotential, which ", generic, " needs. Leave one of them out.")
        )
    if unknown != "generic" and r_charges is not None:
        raise InputError(
            Message("R-charges matter only for a generic superpotential. Add ", generic, ", or leave them out.")
        )


def index_function(
    whole: Problem,
    *,
    single_centered: object = None,
    unknown: object = "symbolic",
    generalized: bool = False,
    r_charges: object = None,
    zero_potential: bool = False,
    slope: Vector | None = None,
) -> IndexFunction:
    """The fastest route for the problems in the box of `whole`: the Higgs branch where it applies, else the Coulomb.

    `slope` says that the whole box will be asked for under that slope.
    """
    if zero_potential:
        require_no_single_centered(single_centered, unknown, generalized, r_charges)
        return higgs_index_function(whole, zero_potential=True)
    given = read_given(whole, single_centered, unknown, generalized, r_charges)
    if generalized or whole.named_cycle():
        return CoulombEngine.checked(whole, given, slope=slope).index
    return higgs_index_function(whole)


def higgs_index_function(whole: Problem, *, zero_potential: bool = False, workers: int = 1) -> IndexFunction:
    if zero_potential and whole.named_cycle():
        zero_potential_cost(whole.adjacency, whole.ranks, whole.twins).require()
        return lambda problem: from_ratio(ZeroPotentialEntry(problem).value())
    return HiggsEngine.checked(whole, workers).index


def require_no_single_centered(single_centered: object, unknown: object, generalized: bool, r_charges: object) -> None:
    """Refuse the options on Ω_S together with a potential of zero."""
    if single_centered or unknown != "symbolic" or generalized or r_charges is not None:
        raise InputError(
            Message(
                "with ",
                option_name("zero_potential", True),
                " the index has no single-centered invariants to set. Leave out either that or the options that set "
                "them.",
            )
        )


def read_attractor_invariants(
    problem: Problem, attractor: object, unknown: object, generalized: bool
) -> GivenInvariants:
    """Check the options that fix the Ω_*."""
    if unknown == "generic":
        generic = option_name("unknown", "generic")
        raise InputError(
            Message(
                generic,
                " computes single-centered invariants, and here the unknowns are attractor invariants. For the "
                "index of a generic superpotential use it with ",
                spelled("coulomb_branch", "the plain coulomb command"),
                ". For its attractor invariants use it with ",
                spelled("attractor_invariant", "the attractor command"),
                ", and give those values here.",
            )
        )
    return GivenInvariants(problem.quiver, attractor, unknown, generalized, stability=ATTRACTOR_STABILITY)
