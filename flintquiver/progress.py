"""Progress bars for long work."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import contextmanager
from typing import Any, TypeVar

Item = TypeVar("Item")

QUIET_SECONDS = 1

_shown: bool | None = None


def show_progress(shown: bool | None) -> None:
    """Turn progress bars on or off. They go to standard error, once a computation has run for a second.

    Args:
        shown: True or False. With None, the default, they appear on a terminal and in a notebook.

    Examples:
        >>> show_progress(False)
    """
    global _shown
    _shown = shown


@contextmanager
def progress(description: str, total: int) -> Iterator[Callable[[int], None]]:
    """Yield a function that reports units of work, out of `total`. A bar appears once the work has proved long."""
    in_notebook = "ipykernel" in sys.modules
    shown = _shown if _shown is not None else in_notebook or (sys.stderr is not None and sys.stderr.isatty())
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
            # A notebook cannot move the cursor up, so there nested bars take turns on one line.
            style: dict[str, Any] = {"leave": False, "smoothing": 0.05, "position": 0 if in_notebook else None}
            bar = tqdm(desc=description, total=total, initial=done, bar_format=layout, **style)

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


def print_notice(notice: str) -> None:
    """Explain a wait in one line on standard error. Unlike a warning, that can never become an exception."""
    if sys.stderr is not None:
        print(notice, file=sys.stderr, flush=True)
