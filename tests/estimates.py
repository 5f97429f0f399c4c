from contextlib import suppress
from unittest.mock import patch

from flintquiver.routes.plan import Plan


def estimated_microseconds(call):
    """The estimate of the plan that a public function would run."""
    found = []

    def stop(plan):
        found.append(plan.estimate().microseconds)
        raise StopIteration

    with patch.object(Plan, "run", stop), suppress(StopIteration):
        call()
    return found[0]
