"""Running jobs in a child process, and turning its every kind of end into an outcome."""

import json
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from flintquiver.errors import BatchError
from flintquiver.version import __version__

_local = threading.local()


class Worker:
    """One child process, started when needed and again after it has died."""

    def __init__(self, settings: Mapping[str, Any]) -> None:
        self.settings = settings
        self._process: subprocess.Popen[str] | None = None
        self._stopped = False

    def run(self, task: Mapping[str, Any]) -> dict[str, Any]:
        """The task's "outcome", and the cache "entries" and the "warnings" that it gave rise to."""
        if self._process is None or self._process.poll() is not None:
            self._discard()
            self._start()
        assert self._process is not None
        process, timeout, expired = self._process, self.settings["timeout"], threading.Event()

        def expire() -> None:
            expired.set()
            process.kill()

        timer, start = threading.Timer(timeout or 0, expire), time.monotonic()
        if timeout:
            timer.start()
        reply, entries, noise = _exchange(process, task)
        timer.cancel()
        if reply is None:
            process.kill()
            failure = _failure(process.wait(), noise, timeout if expired.is_set() else None)
            reply = {"outcome": failure | {"version": __version__}, "warnings": []}
        if expired.is_set() or reply["outcome"]["status"] in ("memory", "crashed"):
            self._discard()
        reply["outcome"]["seconds"] = round(time.monotonic() - start, 3)
        return reply | {"entries": entries}

    def interrupt(self) -> None:
        """From any thread: end the job under way, for good."""
        self._stopped = True
        if process := self._process:
            process.kill()

    def close(self) -> None:
        if self._process is not None:
            # At the end of its input the child closes the cache and exits.
            with suppress(subprocess.TimeoutExpired, OSError):
                self._process.communicate(timeout=5)
        self._discard()

    def _start(self) -> None:
        # The child must find this very copy of the package, and needs no threads for linear algebra.
        bootstrap = "import sys; sys.path.append(sys.argv[1]); from flintquiver.batch.child import main; main()"
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", bootstrap, str(Path(__file__).parents[2])],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            start_new_session=True,  # Ctrl-C is for the parent, which must not record it as a crash
        )
        if self._stopped:
            self._process.kill()
        reply, _, noise = _exchange(self._process, self.settings)
        if reply is None:
            raise BatchError(f"a worker process could not start: {noise}. Check the installation, and run again.")

    def _discard(self) -> None:
        if self._process is not None:
            with suppress(OSError), self._process as process:
                process.kill()
            self._process.wait()
        self._process = None


def run_on_this_thread(settings: Mapping[str, Any], task: Mapping[str, Any]) -> dict[str, Any]:
    """The task of a Dask worker. Its child lives on, so that later jobs find earlier sub-quivers in memory."""
    worker: Worker | None = getattr(_local, "worker", None)
    if worker is None or worker.settings != settings:
        if worker is not None:
            worker.close()
        worker = _local.worker = Worker(settings)
    return worker.run(task)


def _exchange(process: subprocess.Popen[str], request: object) -> tuple[dict[str, Any] | None, list[object], str]:
    """Send a line. Returns the reply or None, the cache entries before it, and the end of any other output."""
    assert process.stdin is not None and process.stdout is not None
    entries, noise = [], ""
    with suppress(OSError):  # a dead child shows below, as the end of its output
        print(json.dumps(request), file=process.stdin, flush=True)
    for line in process.stdout:
        if not (line.startswith('{"') and line.endswith("}\n")):
            noise = " ".join(f"{noise} {line[-300:]}".split())[-300:]
        elif "entries" in (message := json.loads(line)):
            entries += message["entries"]
        else:
            return message, entries, noise
    return None, entries, noise


def _failure(status: int, noise: str, timeout: float | None) -> dict[str, str]:
    if timeout is not None:
        return {"status": "timeout", "error": f"the job was stopped after {timeout} s"}
    # FLINT and GMP abort when an allocation fails.
    if "allocat" in noise or "MemoryError" in noise:
        return {"status": "memory", "error": "the job ran out of memory"}
    if sys.platform != "win32" and status == -signal.SIGKILL:
        return {"status": "crashed", "error": "the process was killed, as the system does when memory runs out"}
    return {"status": "crashed", "error": f"the process ended with status {status}. {noise}".strip()}
