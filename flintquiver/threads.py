"""Several threads for compiled code, which releases the GIL."""

from collections import deque
from collections.abc import Callable, Generator, Sequence
from threading import Thread
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


def as_finished(
    function: Callable[[Item], Result], items: Sequence[Item], workers: int, call_off: Callable[[], None] = lambda: None
) -> Generator[tuple[Item, Result], None, None]:
    """Each item with its result, as they finish.

    After an error or Ctrl-C no further item is started, and `call_off` may tell the running ones to stop. No thread
    outlives the generator, so the process can fork afterwards.
    """
    if workers == 1 or len(items) < 2:
        yield from ((item, function(item)) for item in items)
        return
    from concurrent.futures import ThreadPoolExecutor, as_completed

    pool = ThreadPoolExecutor(min(workers, len(items)))
    try:
        futures = {pool.submit(function, item): item for item in items}
        for future in as_completed(futures):
            yield futures[future], future.result()
    finally:
        call_off()
        pool.shutdown(cancel_futures=True)


def threaded_map(function: Callable[[Item], Result], items: Sequence[Item], workers: int) -> list[Result]:
    """The results in the order of the items. An error or Ctrl-C has the same effect as in `as_finished`.

    It suits items of a millisecond: the calling thread works too, and no thread waits to be handed an item.
    """
    if workers == 1 or len(items) < 2:
        return list(map(function, items))
    waiting, results, errors = deque(enumerate(items)), dict[int, Result](), list[BaseException]()

    def work() -> None:
        while True:
            try:
                place, item = waiting.popleft()
            except IndexError:
                return
            results[place] = function(item)

    def work_beside() -> None:
        try:
            work()
        except BaseException as error:
            waiting.clear()
            errors.append(error)

    others = [Thread(target=work_beside) for _ in range(min(workers, len(items)) - 1)]
    try:
        for thread in others:
            thread.start()
        work()
    finally:
        waiting.clear()
        for thread in filter(Thread.is_alive, others):
            thread.join()
    if errors:
        raise errors[0]
    return [results[place] for place in range(len(items))]
