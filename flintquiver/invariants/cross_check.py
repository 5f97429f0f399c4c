"""One problem by every route that applies."""

from collections import Counter
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

from flintquiver.algebra.expression import Expression
from flintquiver.engine.compactness import only_tested
from flintquiver.errors import CacheWarning, OrientedCycleError, SizeLimitError, warn
from flintquiver.memo.audit import Audit
from flintquiver.memo.location import current_store, using_store
from flintquiver.parsing.values import ValueLike
from flintquiver.quivers.problem import read_problem
from flintquiver.quivers.quiver import QuiverLike
from flintquiver.quivers.vectors import StabilityLike, VectorLike
from flintquiver.routes.request import Unknown, read_request
from flintquiver.routes.table import ROUTES, completed
from flintquiver.wording import Message, spelled

FROM_THE_CACHE = ", from the cache"
COMPACTNESS = "proof of compactness"


class CheckReport(NamedTuple):
    """What each route gave. It is true if they agree.

    Attributes:
        results: The index by each route that ran. A route is named by its branch and its method, as in "coulomb
            literal". Where stored entries give another value, that is listed too, as "coulomb auto, from the cache".
        skipped: The reason, for each route that does not apply or would not finish. Where the compactness of a moduli
            space is only tested, "proof of compactness" is listed too, with the charges and the powers of y.
    """

    results: dict[str, Expression]
    skipped: dict[str, str]

    @property
    def verdict(self) -> Literal["agree", "disagree", "unconfirmed"]:
        """It takes two routes to agree. With only one the result is unconfirmed."""
        if len(set(self.results.values())) > 1:
            return "disagree"
        return "agree" if len(self.results) > 1 else "unconfirmed"

    @property
    def shared_code(self) -> tuple[str, ...]:
        """The computations that all the routes that ran have in common. Their agreement does not test these."""
        shares = {route.name: route.shares for route in ROUTES}
        first, *others = (shares.get(name, ()) for name in self.results)
        return tuple(part for part in first if others and all(part in other for other in others))

    @property
    def assumes_compactness(self) -> bool:
        """Whether every route rests on compactness that is only tested. Their agreement does not confirm it."""
        return COMPACTNESS in self.skipped

    def __bool__(self) -> bool:
        return self.verdict == "agree"

    def __str__(self) -> str:
        lines = [f"{route}: skipped: {reason}" for route, reason in self.skipped.items()]
        if self.verdict == "disagree":
            lines += [f"{route}: {result}" for route, result in self.results.items()]
            fresh = {route: value for route, value in self.results.items() if not route.endswith(FROM_THE_CACHE)}
            if self._replace(results=fresh).verdict != "disagree":
                return "\n".join([*lines, f"THE CACHE DISAGREES with what was computed afresh. {_cache_remedy()}"])
            return "\n".join([*lines, "THE ROUTES DISAGREE. Do not use these values; please report the input."])
        routes, result = ", ".join(self.results), next(iter(self.results.values()))
        summary = f"{len(self.results)} routes agree: {routes}" if self else f"UNCONFIRMED: only {routes} ran"
        if self.assumes_compactness:
            summary += "; THE RESULT RESTS ON COMPACTNESS THAT IS ONLY TESTED"
        if self.shared_code:
            summary += f"; but they share code, which this does not test: {'; '.join(self.shared_code)}"
        return "\n".join([*lines, summary, str(result)])


def check(
    quiver: QuiverLike,
    dim: VectorLike,
    fi: StabilityLike | None = None,
    *,
    towards: StabilityLike | None = None,
    single_centered: Mapping[Any, ValueLike] | str | None = None,
    unknown: Unknown = "symbolic",
    r_charges: Any = None,
    generalized: bool = False,
    zero_potential: bool = False,
) -> CheckReport:
    """Compute one index afresh by every route that applies and would finish, and compare the results.

    Nothing is taken from the cache. Each entry that it holds for the problem is compared with the fresh value, and if
    stored entries lead to another index, the verdict is "disagree".

    Args:
        quiver: A `Quiver`, or anything that makes one.
        dim: The rank of each node, as a list or by label.
        fi: The FI parameters, as in `coulomb_branch`.
        towards: A direction v. The stability is then fi + εv.
        single_centered: Values of Ω_S by charge.
        unknown: What the other Ω_S are: "symbolic", "zero" or "generic".
        r_charges: With "generic", the R-charges of the arrows.
        generalized: Leave every Ω_S free. The Higgs branch then does not apply.
        zero_potential: Allow cycles, with no relations. Only the Higgs branch then applies to them.

    Returns:
        A report, which is true if two or more routes ran and all agree.

    Raises:
        WallError: If the FI parameters lie on a wall.
        SizeLimitError: If no route would finish.

    Examples:
        >>> print(check([[0, 3], [-3, 0]], dim=(1, 2)))
        6 routes agree: coulomb auto, coulomb literal, higgs auto, higgs literal, higgs abelianization, flow trees
        y^-2 + 1 + y^2
    """
    problem, store = read_problem(quiver, dim, fi, towards), current_store()
    asked = read_request(problem, single_centered, unknown, r_charges, generalized, zero_potential)
    routes = list(ROUTES)
    if generalized:
        routes = [route for route in routes if route.branch != "higgs"]
    elif zero_potential and problem.named_cycle():
        routes = [route for route in routes if route.branch == "higgs"]

    results, refusals = {}, {}
    audit = Audit(store) if store else None
    with using_store(audit):
        request = completed(asked)
        for route in routes:
            try:
                if route.adds_evidence(request):
                    results[route.name] = route.plan(request).run()
            except (OrientedCycleError, SizeLimitError) as refusal:
                refusals[route.name] = refusal
    if not results:
        raise next(iter(refusals.values()))

    if audit and audit.differing:
        kinds = ", ".join(f"{count} of the kind {kind}" for kind, count in Counter(audit.differing).items())
        warn(f"stored entries differ from what was computed afresh ({kinds}). {_cache_remedy()}", CacheWarning)
        # What is computed from wrong entries must not be stored in its turn.
        with using_store(audit.trusting()):
            request = completed(asked)
            for route in [route for route in routes if route.name in results]:
                if (stored := route.plan(request).run()) != results[route.name]:
                    results[route.name + FROM_THE_CACHE] = stored
    reasons = {
        route: "the quiver has an oriented cycle"
        if isinstance(refusal, OrientedCycleError) and route.startswith("higgs")
        else str(refusal)
        for route, refusal in refusals.items()
    }
    if request.generic:
        from flintquiver.routes.generic import generic_work

        if powers := generic_work(request).tested_powers:
            reasons[COMPACTNESS] = f"it is only tested that {only_tested(powers)}"
    return CheckReport(results, reasons)


def _cache_remedy() -> str:
    command = spelled("flintquiver.clear_cache()", "'flintquiver cache clear'")
    return Message("Do not trust what was computed with this cache, and empty it with ", command, ".")
