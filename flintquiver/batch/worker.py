"""Running jobs in a child process, and turning its every kind of end into an outcome."""

import signal
import sys
import time
from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from flintquiver.batch.child import failure_of
from flintquiver.batch.identity import IDENTITY
from flintquiver.batch.process import ChildProcess, Message
from flintquiver.errors import BatchError
from flintquiver.version import __version__

Outcome: TypeAlias = dict[str, Any]

POLL_SECONDS = 0.1


class Worker:
    """One child process, started when needed and again after it has died."""

    def __init__(self, settings: Mapping[str, Any]) -> None:
        self._settings = settings
        self._child: ChildProcess | None = None
        self.is_interrupted = False

    def run(
        self, task: Mapping[str, Any], relay: Callable[[Message], object], is_wanted: Callable[[], bool] = lambda: True
    ) -> Outcome | None:
        """Run one job.

        Args:
            task: The command and its input.
            relay: Gets the child's warnings and cache traffic as they come, and returns the entries that it wants.
            is_wanted: Is asked every so often whether to go on.

        Returns:
            The fields of the result file from "status" on, or None if the job was called off.
        """
        if self._child is None or not self._child.is_alive:
            self._start(is_wanted)
        assert self._child is not None
        child, start, timeout, has_expired = self._child, time.monotonic(), self._settings["timeout"], False
        warned: dict[str, str] = {}
        child.send(task)
        while not self.is_interrupted and is_wanted():
            news = _merged(child.receive(POLL_SECONDS))
            seconds = time.monotonic() - start
            outcome, status = news.pop("outcome", None), news.pop("exit", "running")
            warned |= {text: category for category, text in news.get("warnings", ())}
            entries = relay(news) if news else None
            if "wanted" in news:
                child.send(entries)
            if outcome is None and status != "running" and not self.is_interrupted:
                outcome = _failure(status, child.noise, timeout if has_expired else None)
            if outcome is not None:
                if has_expired or status != "running" or outcome["status"] == "memory":
                    child.end()
                if warned:
                    outcome["warnings"] = [{"category": name, "message": text} for text, name in warned.items()]
                return {**outcome, "version": __version__, "seconds": round(seconds, 3)}
            if timeout and seconds > timeout:
                has_expired = True
                child.kill()
        child.end()
        return None

    def interrupt(self) -> None:
        """From any thread: end the job under way, for good."""
        self.is_interrupted = True
        if child := self._child:
            child.kill()

    def close(self) -> None:
        if self._child is not None:
            self._child.end(seconds=5)

    def _start(self, is_wanted: Callable[[], bool]) -> None:
        child = self._child = ChildProcess()
        child.send(self._settings)
        news: Message = {}
        while not news.keys() & {"ready", "exit"} and not self.is_interrupted and is_wanted():
            news = _merged(child.receive(POLL_SECONDS))
        if self.is_interrupted or not is_wanted() or (news.get("ready") == IDENTITY and "exit" not in news):
            return
        child.end()
        if news.get("ready", IDENTITY) != IDENTITY:
            raise BatchError(
                f"this process has loaded {IDENTITY}, but its files now hold {news['ready']}, which the jobs would "
                "run. Start Python, or the Dask workers, afresh, and run again."
            )
        raise BatchError(f"a worker process could not start: {child.noise}. Check the installation, and run again.")


def _merged(messages: list[Message]) -> Message:
    """One message in place of several, since on a cluster each costs a round trip."""
    merged: Message = {}
    for message in messages:
        for field, value in message.items():
            if field == "counts":
                merged[field] = dict(Counter(merged.get(field)) + Counter(value))
            elif isinstance(value, list):
                merged.setdefault(field, []).extend(value)
            else:
                merged[field] = value
    return merged


def _failure(status: int, noise: str, timeout: float | None) -> dict[str, str]:
    if timeout is not None:
        return {"status": "timeout", "error": f"the job was stopped after {timeout} s"}
    # FLINT and GMP abort when an allocation fails.
    if "allocat" in noise or "MemoryError" in noise:
        return failure_of(MemoryError())
    if sys.platform != "win32" and status == -signal.SIGKILL:
        return {"status": "crashed", "error": "the process was killed, as the system does when memory runs out"}
    return {"status": "crashed", "error": f"the process ended with status {status}. {noise}".strip()}
