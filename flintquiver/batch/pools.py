"""Where jobs run. `cluster.py` has the pool for Dask."""

import sys
import time
from abc import ABC, abstractmethod
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, suppress
from queue import Empty, SimpleQueue
from typing import Any, TypeAlias

from flintquiver import errors
from flintquiver.batch.process import Message
from flintquiver.batch.records import warning_class
from flintquiver.batch.worker import Outcome, Worker
from flintquiver.progress import print_notice

Running: TypeAlias = Future[Any]


class Pool(ABC):
    """Runs jobs, and deals with what they say on the way. That happens inside `wait`, on the caller's thread."""

    def __init__(self) -> None:
        self._inbox: SimpleQueue[Message | None] = SimpleQueue()
        """None stands for the end of some job."""
        self._warned: set[str] = set()

    @abstractmethod
    def lanes(self) -> Sequence[Hashable]:
        """One name for each job that can run at the same time, now."""

    @abstractmethod
    def _start(self, lane: Any, task: Mapping[str, Any]) -> Running: ...

    @abstractmethod
    def outcome(self, job: Running) -> Outcome | None:
        """Of a job that has ended. None if it was called off from outside, and must be submitted again."""

    @abstractmethod
    def close(self, unfinished: Collection[Running]) -> None:
        """End every process of the run."""

    def submit(self, lane: Hashable, task: Mapping[str, Any]) -> Running:
        job = self._start(lane, task)
        job.add_done_callback(lambda job: self._inbox.put(None))
        return job

    def wait(self, running: Collection[Running], seconds: float) -> list[Running]:
        """The jobs that have ended, as soon as there is one, or after this time."""
        deadline = time.monotonic() + seconds
        with suppress(Empty):
            while (left := deadline - time.monotonic()) > 0 and (message := self._inbox.get(timeout=left)):
                self._serve(message)
        ended = [job for job in running if job.done()]
        for message in self._waiting_messages():
            self._serve(message)
        # A job that ended just now has had its sign taken from the inbox, and must not wait for another.
        if any(job.done() for job in running if job not in ended):
            self._inbox.put(None)
        return ended

    def _waiting_messages(self) -> Iterator[Message]:
        return (message for _ in range(self._inbox.qsize()) if (message := self._inbox.get()))

    def _serve(self, message: Message) -> None:
        for category, text in message.get("warnings", ()):
            self._warn_once(text, warning_class(category))
        for notice in set(message.get("notices", ())) - self._warned:
            self._warned.add(notice)
            print_notice(notice)

    def _warn_once(self, text: str, category: type[errors.FlintquiverWarning]) -> None:
        if text not in self._warned:
            self._warned.add(text)
            errors.warn(text, category)


class LocalPool(Pool):
    """Child processes that share the user's cache folder."""

    def __init__(self, size: int, settings: Mapping[str, Any]) -> None:
        super().__init__()
        self._workers = [Worker({**settings, "remote": False}) for _ in range(size)]
        self._threads = ThreadPoolExecutor(size)

    def lanes(self) -> Sequence[Hashable]:
        return self._workers

    def _start(self, lane: Worker, task: Mapping[str, Any]) -> Running:
        return self._threads.submit(lane.run, task, self._inbox.put)

    def outcome(self, job: Running) -> Outcome | None:
        outcome: Outcome | None = job.result()
        return outcome

    def close(self, unfinished: Collection[Running]) -> None:
        with ExitStack() as stack:  # each step is taken, even if Ctrl-C cuts another short
            for worker in self._workers:
                stack.callback(worker.close)
                if unfinished or sys.exception():  # Ctrl-C can come before a job that has started is on the list
                    worker.interrupt()
            self._threads.shutdown()
