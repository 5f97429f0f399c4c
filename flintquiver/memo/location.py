"""Which store is in use, and where it lives."""

import atexit
import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple

from flintquiver.errors import InputError, quoted
from flintquiver.limits import parse_capacity
from flintquiver.memo.disk import DATABASE_FILE, Disk
from flintquiver.memo.store import Store

OFF = "off"


class CacheSettings(NamedTuple):
    folder: str
    """An absolute path, or "off"."""
    size_limit: int | None
    store_everything: bool


_chosen: tuple[str | None, int | None, bool] = (None, None, False)
_open: tuple[CacheSettings, Store] | None = None
_override: ContextVar[tuple[Store | None] | None] = ContextVar("store", default=None)


def use_cache(
    path: str | os.PathLike[str] | Literal[False] | None = None,
    *,
    size_limit: int | str | None = None,
    store_everything: bool = False,
) -> None:
    """Choose where results are kept from now on.

    Args:
        path: A folder, or "off" or False for none. None stands for the folder in FLINTQUIVER_CACHE, else cache/ in a
            checkout, else the user's cache folder. A leading ~ is expanded, and $NAME is not.
        size_limit: A number of bytes, or text such as "10GB". The oldest entries then make room for new ones.
            Without it, and without FLINTQUIVER_CACHE_SIZE, nothing is evicted.
        store_everything: Also write the values that are quicker to compute than to write.

    Raises:
        InputError: If `path` is no path, or `size_limit` is no size, or is small and has no unit. A folder that
            cannot be written gives a `CacheWarning` when it is first needed.

    Examples:
        >>> use_cache("off")
    """
    global _chosen
    if not (path is None or path is False or isinstance(path, os.PathLike) or (isinstance(path, str) and path)):
        raise InputError(f'the cache is {quoted(path)}. Give a folder, or "off".')
    folder = None if path is None else OFF if path is False else _absolute(path)
    _chosen = folder, None if size_limit is None else parse_capacity(size_limit, "the cache size"), store_everything
    _close()


def cache_settings() -> CacheSettings:
    folder, size_limit, store_everything = _chosen
    if size_limit is None and (size := os.environ.get("FLINTQUIVER_CACHE_SIZE")):
        size_limit = parse_capacity(size, "FLINTQUIVER_CACHE_SIZE")
    return CacheSettings(folder or _default_folder(os.environ.get("FLINTQUIVER_CACHE")), size_limit, store_everything)


def current_store() -> Store | None:
    global _open
    if override := _override.get():
        return override[0]
    settings = cache_settings()
    if settings.folder == OFF:
        return None
    if _open is None or _open[0] != settings:
        _close()
        disk = Disk(Path(settings.folder), settings.size_limit)
        _open = settings, Store(disk, store_everything=settings.store_everything)
    return _open[1]


@contextmanager
def using_store(store: Store | None) -> Iterator[None]:
    """Use this store, or none, in place of the user's."""
    token = _override.set((store,))
    try:
        yield
    finally:
        _override.reset(token)


def _absolute(path: str | os.PathLike[str]) -> str:
    if path == OFF:
        return OFF
    folder = os.path.abspath(os.path.expanduser(path))
    # Release 0.1 expanded $NAME, after it had made the path absolute. A cache that it left there stays in use.
    expanded = os.path.normpath(os.path.expandvars(folder))
    holding = (place for place in (folder, expanded) if os.path.isfile(os.path.join(place, DATABASE_FILE)))
    return next(holding, folder)


@cache
def _default_folder(variable: str | None) -> str:
    if variable:
        return _absolute(variable)
    root = Path(__file__).resolve().parents[2]
    if (root / "pyproject.toml").is_file() and (root / "cache" / "README.md").is_file():
        return str(root / "cache")
    from platformdirs import user_cache_dir

    return user_cache_dir("flintquiver", appauthor=False)


@atexit.register
def _close() -> None:
    global _open
    if _open is not None:
        store, _open = _open[1], None
        store.close()


def _forget_after_fork() -> None:
    # The writes that wait in the parent's store are the parent's to make, and one of its threads may hold its lock.
    global _open
    _open = None


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_after_fork)
