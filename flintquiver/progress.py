"""Progress bars for long work."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import contextmanager
from typing import TypeVar

Item = TypeVar("Item")

QUIET_SECONDS = 1

_shown: bool | None = None


def show_progress(shown: bool | None) -> None:
    """Turn progress bars on or off. With None, the default, they appear only if standard error is a terminal."""
    global _shown
    _shown = shown


@contextmanager
def progress(description: str, total: int) -> Iterator[Callable[[int], None]]:
    """Yield a function that reports units of work, out of `total`. A bar appears once the work has proved long."""
    shown = _shown if _shown is not None else sys.stderr is not None and sys.stderr.isatty()
    if not shown:
        yield lambda work: None
        return

    start, done, bar = time.monotonic(), 0, None

    def advance(work: int) -> None:
        nonlocal done, bar
        done += work
        if bar is not None:
            bar.update(work)
        elif time.monotonic() - start >= QUIET_SECONDS:
            from tqdm import tqdm  # slower to import than most jobs are to run

            layout = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}, about {remaining} left"
            bar = tqdm(desc=description, total=total, initial=done, leave=False, smoothing=0.05, bar_format=layout)

    try:
        yield advance
    finally:
        if bar is not None:
            bar.close()


def tracked(description: str, items: Iterable[Item], total: int = 0) -> Iterator[Item]:
    """The items, with one unit of progress for each. `total` is needed if they have no length."""
    with progress(description, len(items) if isinstance(items, Sized) else total) as advance:
        for item in items:
            yield item
            advance(1)
