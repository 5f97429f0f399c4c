"""A plan: what a computation would cost, and a way to run it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from flintquiver.limits import SMALLER_QUIVER, Cost

Value = TypeVar("Value", covariant=True)
Other = TypeVar("Other")


def not_stored() -> bool:
    return False


@dataclass(frozen=True)
class Plan(Generic[Value]):
    """Making a plan is quick. It raises the errors in the input, and may refuse what is hopeless even to estimate.

    Attributes:
        cost: Of `compute`, if nothing is stored.
        compute: Does the work, with no check of the limits.
        remedy: What to tell the user if the cost is past a limit.
        slow_route: The name of a slow route, which has its own time limit. Empty for a default route.
        is_stored: Whether the cache holds the result, which then costs nothing.
    """

    cost: Cost
    compute: Callable[[], Value]
    remedy: str = SMALLER_QUIVER
    slow_route: str = ""
    is_stored: Callable[[], bool] = not_stored

    def run(self) -> Value:
        """Check the limits, warn of a long run, and compute."""
        # A small call is spared the second look into the cache.
        if (self.cost.is_long or self.cost.refusal(self.remedy, self.slow_route)) and not self.is_stored():
            self.cost.require(self.remedy, self.slow_route)
        return self.compute()

    def estimate(self) -> Cost:
        """What `run` would cost now. Raises SizeLimitError where `run` would."""
        if self.is_stored():
            return Cost()
        self.cost.require(self.remedy, self.slow_route, quiet=True)
        return self.cost

    def then(self, step: Callable[[Value], Other]) -> "Plan[Other]":
        """The plan with a quick step applied to its result."""
        return Plan(self.cost, lambda: step(self.compute()), self.remedy, self.slow_route, self.is_stored)
