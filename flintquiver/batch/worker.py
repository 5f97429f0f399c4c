"""Running jobs in a child process, and turning its every kind of end into an outcome."""

import signal
import time
from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from flintquiver.batch.child import failure_of
from flintquiver.batch.process import ChildProcess, Message
from flintquiver.errors import BatchError
from flintquiver.identity import IDENTITY
from flintquiver.version import __version__

Outcome: TypeAlias = dict[str, Any]

POLL_SECONDS = 0.1

GRACE_SECONDS = 2.0
"""A scheduler or a shutdown signals the processes one by one. After a child has died of such a signal, this is how
long the parent waits for its own turn before it draws any conclusion about the job."""

_STOP_SIGNALS = {
    -getattr(signal, name) for name in ("SIGHUP", "SIGINT", "SIGTERM", "SIGUSR1", "SIGUSR2") if hasattr(signal, name)
}
"""As exit statuses. These come only from outside, and so say nothing about the job."""
_KILLED = -getattr(signal, "SIGKILL", 9)
_STOPPED = "the process was stopped twice by a signal from outside, such as SIGTERM"


class Worker:
    """One child process, started when needed and again after it has died."""

    def __init__(self, settings: Mapping[str, Any]) -> None:
        self._settings = settings
        self._child: ChildProcess | None = None
        self.is_interrupted = False

    def run(
        self, task: Mapping[str, Any], relay: Callable[[Message], object], is_wanted: Callable[[], bool] = lambda: True
    ) -> Outcome | None:
        """Run one job, and once more if a signal from outside stops only the child.

        Args:
            task: The command and its input.
            relay: Gets the child's warnings and cache traffic as they come, and returns the entries that it wants.
            is_wanted: Is asked every so often whether to go on.

        Returns:
            The fields of the result file from "status" on, or None if the job was called off.
        """
        outcome = self._attempt(task, relay, is_wanted)
        if outcome is not None and outcome.get("error") == _STOPPED:
            return self._attempt(task, relay, is_wanted)
        return outcome

    def _attempt(
        self, task: Mapping[str, Any], relay: Callable[[Message], object], is_wanted: Callable[[], bool]
    ) -> Outcome | None:
        if self._child is None or not self._child.is_alive:
            self._start(is_wanted)
        assert self._child is not None
        child, start, timeout, has_expired = self._child, time.monotonic(), self._settings["timeout"], False
        warned: dict[str, str] = {}
        seconds, is_compiling = 0.0, False
        child.send(task)
        while not self.is_interrupted and is_wanted():
            news = _merged(child.receive(POLL_SECONDS))
            # The one compilation of the kernel does not count toward the time of the job that happens to meet it.
            if is_compiling:
                start = time.monotonic() - seconds
            seconds, is_compiling = time.monotonic() - start, news.pop("is_compiling", is_compiling)
            outcome, status = news.pop("outcome", None), news.pop("exit", "running")
            warned |= {text: category for category, text in news.get("warnings", ())}
            entries = relay(news) if news else None
            if "wanted" in news:
                child.send(entries)
            if outcome is None and status != "running" and not self.is_interrupted:
                if status in (*_STOP_SIGNALS, _KILLED) and not has_expired and not self._outlives_grace(is_wanted):
                    break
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

    def _outlives_grace(self, is_wanted: Callable[[], bool]) -> bool:
        deadline = time.monotonic() + GRACE_SECONDS
        while not self.is_interrupted and is_wanted():
            if time.monotonic() >= deadline:
                return True
            time.sleep(POLL_SECONDS)
        return False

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
    if status in _STOP_SIGNALS:
        return {"status": "crashed", "error": _STOPPED}
    # FLINT and GMP abort when an allocation fails.
    if "allocat" in noise or "MemoryError" in noise:
        return failure_of(MemoryError())
    if status == _KILLED:
        return {"status": "crashed", "error": "the process was killed, as the system does when memory runs out"}
    return {"status": "crashed", "error": f"the process ended with status {status}. {noise}".strip()}
