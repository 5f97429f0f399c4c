"""One problem by every route that applies."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, Literal, NamedTuple

from flintquiver.algebra.expression import Expression, Operand
from flintquiver.errors import OrientedCycleError, SizeLimitError
from flintquiver.invariants.branches import COULOMB_METHODS, HIGGS_METHODS, coulomb_branch, higgs_branch
from flintquiver.quivers.quiver import QuiverLike
from flintquiver.quivers.vectors import StabilityLike, VectorLike


class CheckReport(NamedTuple):
    """What each route gave. A route is named by its branch and its method, as in "coulomb literal"."""

    results: dict[str, Expression]
    skipped: dict[str, str]
    """The reason, for each route that does not apply or would not finish."""

    @property
    def verdict(self) -> Literal["agree", "disagree", "unconfirmed"]:
        """It takes two routes to agree. With only one the result is unconfirmed."""
        if len(set(self.results.values())) > 1:
            return "disagree"
        return "agree" if len(self.results) > 1 else "unconfirmed"

    def __bool__(self) -> bool:
        return self.verdict == "agree"

    def __str__(self) -> str:
        lines = [f"{route}: skipped: {reason}" for route, reason in self.skipped.items()]
        if self.verdict == "disagree":
            lines += [f"{route}: {result}" for route, result in self.results.items()]
            return "\n".join([*lines, "THE ROUTES DISAGREE. Do not use these values; please report the input."])
        routes, result = ", ".join(self.results), next(iter(self.results.values()))
        summary = f"{len(self.results)} routes agree: {routes}" if self else f"UNCONFIRMED: only {routes} ran"
        return "\n".join([*lines, summary, str(result)])


def check(
    quiver: QuiverLike,
    dim: VectorLike,
    fi: StabilityLike | None = None,
    *,
    towards: StabilityLike | None = None,
    single_centered: Mapping[Any, Operand] | None = None,
    unknown: Literal["symbolic", "zero"] = "symbolic",
    generalized: bool = False,
) -> CheckReport:
    """Compute the index by every method of both branches, and compare. The report is true if they agree.

    >>> print(check([[0, 3], [-3, 0]], dim=(1, 2)))
    5 routes agree: coulomb auto, coulomb literal, higgs auto, higgs literal, higgs abelianization
    y^-2 + 1 + y^2
    """
    coulomb = partial(coulomb_branch, single_centered=single_centered, unknown=unknown, generalized=generalized)
    branches: list[tuple[str, Callable[..., Expression], tuple[str, ...]]] = [
        ("coulomb", coulomb, COULOMB_METHODS),
        ("higgs", higgs_branch, HIGGS_METHODS),
    ]
    if generalized:
        branches.pop()  # the Higgs branch knows only ordinary quivers
    results, refusals = {}, {}
    for name, branch, methods in branches:
        for method in methods:
            try:
                results[f"{name} {method}"] = branch(quiver, dim, fi, towards=towards, method=method)
            except (OrientedCycleError, SizeLimitError) as refusal:
                refusals[f"{name} {method}"] = refusal
    if not results:
        raise next(iter(refusals.values()))
    reasons = {
        route: "the quiver has an oriented cycle" if isinstance(refusal, OrientedCycleError) else str(refusal)
        for route, refusal in refusals.items()
    }
    return CheckReport(results, reasons)
