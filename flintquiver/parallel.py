"""Several cores for one computation."""

import multiprocessing
import signal
import warnings
from collections.abc import Callable, Iterator, Sequence
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

from flintquiver.errors import InputError, quoted

Item = TypeVar("Item")
Result = TypeVar("Result")

MAX_WORKERS = 1024


def read_workers(workers: object) -> int:
    if not isinstance(workers, int) or not 1 <= workers <= MAX_WORKERS:
        raise InputError(f"workers is {quoted(workers)}. Give a number of processes from 1 to {MAX_WORKERS}.")
    return workers


def can_fork() -> bool:
    return "fork" in multiprocessing.get_all_start_methods() and not multiprocessing.current_process().daemon


def forked_map(
    function: Callable[[Item], Result], items: Sequence[Item], workers: int
) -> Iterator[tuple[Item, Result]]:
    """Each item with its result, as they finish. The workers are forks, and so see all that this process holds.

    FLINT holds the GIL, which rules out threads. Only positions and results travel between the processes.
    """
    context = multiprocessing.get_context("fork")
    waiting, processes = list(range(len(items)))[::-1], []
    busy: dict[Any, int] = {}
    try:
        for _ in range(min(workers, len(items))):
            ours, theirs = context.Pipe()
            busy[ours] = waiting.pop()
            processes.append(context.Process(target=_serve, args=(theirs, list(busy), function, items), daemon=True))
            with warnings.catch_warnings():
                # The other threads are those of progress bars and linear algebra, whose locks a worker never takes.
                warnings.simplefilter("ignore", DeprecationWarning)
                processes[-1].start()
            theirs.close()
            ours.send(busy[ours])
        while busy:
            pipe: Any = wait(list(busy))[0]
            try:
                outcome = pipe.recv()
            except (EOFError, OSError):
                raise MemoryError("a worker process was killed, most likely for want of memory") from None
            if isinstance(outcome, BaseException):
                raise outcome
            position = busy.pop(pipe)
            if waiting:
                busy[pipe] = waiting.pop()
                pipe.send(busy[pipe])
            else:
                pipe.close()
            yield items[position], outcome
    finally:
        for process in processes:
            if process.pid is not None:
                process.kill()
                process.join()
        for pipe in busy:
            pipe.close()


def _serve(
    pipe: Connection, others: list[Connection], function: Callable[[Any], object], items: Sequence[object]
) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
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
