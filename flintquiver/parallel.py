"""The number of cores to use, and child processes that end with their parent."""

import os
import signal
import sys
import threading
import time
from contextlib import suppress

from flintquiver.errors import InputError, quoted

MAX_WORKERS = 1024

_PR_SET_PDEATHSIG = 1


def read_workers(workers: object) -> int:
    if not isinstance(workers, int) or not 1 <= workers <= MAX_WORKERS:
        raise InputError(f"workers is {quoted(workers)}. Give a number of cores from 1 to {MAX_WORKERS}.")
    return workers


def end_with_parent(parent: int) -> None:
    """Let this process die when the process `parent`, which started it, does, however that comes about.

    On Linux the kernel sees to it, even in the middle of a call to FLINT. What it watches is the thread that started
    this process, so that thread must live as long. Elsewhere a thread here watches, and acts between two calls.
    """

    def watch() -> None:
        if sys.platform == "win32":
            # There getppid() stays the same when the parent dies, and may be that of a launcher.
            import psutil

            with suppress(psutil.NoSuchProcess):
                psutil.Process(parent).wait()
        else:
            while os.getppid() == parent:
                time.sleep(0.5)
        os._exit(1)

    if not _ask_kernel_to_watch() or os.getppid() != parent:
        threading.Thread(target=watch, daemon=True).start()


def _ask_kernel_to_watch() -> bool:
    if sys.platform == "linux":
        with suppress(AttributeError, ImportError, OSError):
            import ctypes

            return bool(ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL)) == 0)
    return False
