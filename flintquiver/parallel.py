"""Several cores for one computation."""

import multiprocessing
import os
import signal
import sys
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar, cast

from flintquiver.errors import InputError, quoted

Item = TypeVar("Item")
Result = TypeVar("Result")

MAX_WORKERS = 1024

_PR_SET_PDEATHSIG = 1


def read_workers(workers: object) -> int:
    if not isinstance(workers, int) or not 1 <= workers <= MAX_WORKERS:
        raise InputError(f"workers is {quoted(workers)}. Give a number of processes from 1 to {MAX_WORKERS}.")
    return workers


def can_fork() -> bool:
    return "fork" in multiprocessing.get_all_start_methods() and not multiprocessing.current_process().daemon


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


def forked_map(
    function: Callable[[Item], Result], items: Sequence[Item], workers: int
) -> Iterator[tuple[Item, Result]]:
    """Each item with its result, as they finish. The workers are forks, and so see all that this process holds.

    FLINT holds the GIL, which rules out threads. Only positions and results travel between the processes.
    """
    context = multiprocessing.get_context("fork")
    waiting, processes = deque(range(len(items))), []
    queues: dict[Any, deque[int]] = {}

    def hand_out(pipe: Any) -> None:
        if waiting:
            queues[pipe].append(waiting.popleft())
            pipe.send(queues[pipe][-1])

    try:
        for _ in range(min(workers, len(items))):
            ours, theirs = context.Pipe()
            queues[ours] = deque()
            arguments = os.getpid(), theirs, list(queues), function, items
            processes.append(context.Process(target=_serve, args=arguments, daemon=True))
            with warnings.catch_warnings():
                # The other threads are those of progress bars and linear algebra, whose locks a worker never takes.
                warnings.simplefilter("ignore", DeprecationWarning)
                processes[-1].start()
            theirs.close()
            hand_out(ours)
        try:
            # With a second item in hand, a worker does not wait while this process deals with a result.
            for pipe in queues:
                hand_out(pipe)
            while busy := [pipe for pipe, queue in queues.items() if queue]:
                pipe = cast(Any, wait(busy)[0])
                if isinstance(outcome := pipe.recv(), BaseException):
                    raise outcome
                hand_out(pipe)
                yield items[queues[pipe].popleft()], outcome
        except (EOFError, ConnectionError):
            raise MemoryError("a worker process was killed, most likely for want of memory") from None
    finally:
        for process in processes:
            if process.pid is not None:
                process.kill()
                process.join()
        for pipe in queues:
            pipe.close()


def _serve(
    parent: int, pipe: Connection, others: list[Connection], function: Callable[[Any], object], items: Sequence[object]
) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    end_with_parent(parent)
    # With these closed, the end of the parent shows here as the end of the pipe.
    for other in others:
        other.close()
    try:
        while True:
            item = items[pipe.recv()]
            try:
                outcome = function(item)
            except Exception as error:
                outcome = error
            pipe.send(outcome)
    except (EOFError, OSError):
        pass
