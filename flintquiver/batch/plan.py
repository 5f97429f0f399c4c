"""The order of the work."""

import json
from collections import Counter, deque
from collections.abc import Hashable, Iterable

from flintquiver.batch.jobs import Job

_SHARED = (
    "command",
    "quiver",
    "surface",
    "tiling",
    "single_centered",
    "plain_cycles",
    "unknown",
    "r_charges",
    "generalized",
)


def group_of(job: Job) -> str:
    """Jobs of one group differ only in their charges and stabilities, and so have sub-quivers in common."""
    return json.dumps([job.task.get(field) for field in _SHARED])


class Plan:
    """Jobs on one quiver share sub-quivers. So each worker stays with one quiver, and goes from small to large.

    Workers join forces on a quiver only when no other is left.
    """

    def __init__(self, jobs: Iterable[Job]) -> None:
        self._queues: dict[str, deque[Job]] = {}
        for job in sorted(
            jobs, key=lambda job: (sum(job.task.get("dim", ())), job.task.get("c2", job.task.get("size", 0)))
        ):
            self._queues.setdefault(group_of(job), deque()).append(job)
        self._untouched = deque(self._queues)
        self._groups: dict[Hashable, str] = {}

    def __bool__(self) -> bool:
        return bool(self._queues)

    def next_for(self, worker: Hashable) -> Job:
        if self._groups.get(worker) not in self._queues:
            crew = Counter(self._groups.values())
            self._groups[worker] = (
                self._untouched.popleft() if self._untouched else min(self._queues, key=crew.__getitem__)
            )
        queue = self._queues[self._groups[worker]]
        if len(queue) == 1:
            del self._queues[self._groups[worker]]
        return queue.popleft()
