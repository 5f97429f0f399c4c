"""Several threads for compiled code, which releases the GIL."""

from collections.abc import Callable, Generator, Sequence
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
    """The results in the order of the items."""
    if workers == 1:
        return list(map(function, items))
    results = dict(as_finished(lambda place: function(items[place]), range(len(items)), workers))
    return [results[place] for place in range(len(items))]
