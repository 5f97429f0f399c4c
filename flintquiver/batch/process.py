"""Starting a child process on this very copy of the package, and exchanging lines of JSON with it."""

import json
import os
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any, TypeAlias

Message: TypeAlias = dict[str, Any]

# The package is loaded from one folder by name. To put that folder first on the path would let its other files shadow
# the standard library, and to put it last would let an installed flintquiver win.
_BOOTSTRAP = """
import importlib.machinery, importlib.util, sys
parent, root, *folders = sys.argv[1:]
sys.path += [folder for folder in folders if folder not in sys.path]
for name in [name for name in sys.modules if name.partition(".")[0] == "flintquiver"]:
    del sys.modules[name]
spec = importlib.machinery.PathFinder.find_spec("flintquiver", [root])
sys.modules["flintquiver"] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules["flintquiver"])
from flintquiver.batch.child import main
main(int(parent))
"""
_ROOT = str(Path(__file__).absolute().parents[2])


class ChildProcess:
    """One child, and the thread that starts it, reads it and buries it.

    Attributes:
        noise: The end of what it has printed apart from its messages.
    """

    def __init__(self) -> None:
        self.noise = ""
        self._messages: SimpleQueue[Message] = SimpleQueue()
        self._process: subprocess.Popen[str] | None = None
        self._started = threading.Event()
        # `end_with_parent` ties the child to the thread that starts it, and this one lives exactly as long.
        self._thread = threading.Thread(target=self._attend, daemon=True)
        self._thread.start()

    @property
    def is_alive(self) -> bool:
        return self._thread.is_alive()

    def send(self, message: object) -> None:
        self._started.wait()
        if self._process is not None:
            with suppress(OSError, ValueError):  # the death of the child shows in `receive`
                print(json.dumps(message), file=self._process.stdin, flush=True)

    def receive(self, seconds: float) -> list[Message]:
        """All the messages that have come, after waiting this long for one. The very last has the exit status."""
        messages = []
        with suppress(Empty):
            messages.append(self._messages.get(timeout=seconds))
            while True:
                messages.append(self._messages.get_nowait())
        return messages

    def kill(self) -> None:
        self._started.wait()
        if self._process is not None:
            self._process.kill()

    def end(self, seconds: float = 0) -> None:
        """Kill it, unless it ends within this time. At the end of its input a child closes the cache and exits."""
        try:
            if seconds and self._process is not None and self._process.stdin is not None:
                with suppress(OSError):
                    self._process.stdin.close()
                self._thread.join(seconds)
        finally:
            self.kill()
            self._thread.join()

    def _attend(self) -> None:
        folders = [folder for folder in sys.path if isinstance(folder, str) and os.path.isabs(folder)]
        try:
            with subprocess.Popen(
                [sys.executable, "-P", "-c", _BOOTSTRAP, str(os.getpid()), _ROOT, *folders],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
                errors="replace",
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
                start_new_session=True,  # Ctrl-C is for the parent, which must not record it as a crash
            ) as self._process:
                self._started.set()
                for line in self._process.stdout or ():
                    self._take(line)
        except OSError as error:
            self.noise = self.noise if self._process else str(error)
        finally:
            self._started.set()
            self.kill()
            self._messages.put({"exit": self._process and self._process.wait()})

    def _take(self, line: str) -> None:
        if line.startswith('{"'):
            with suppress(ValueError):  # a line that a kill has torn
                self._messages.put(json.loads(line))
        else:
            self.noise = " ".join(f"{self.noise} {line[-300:]}".split())[-300:]
