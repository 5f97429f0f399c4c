"""The process in which jobs run. Being a process of its own, it can be stopped in the middle of a call to FLINT.

It reads its settings and then one task a line from standard input, as JSON. For each task it prints any number of
lines with "warnings", or on a cluster with the messages of a `RemoteStore`, and then one line with the "outcome".
"""

import json
import sys
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from flintquiver.batch.commands import execute
from flintquiver.engine import paths
from flintquiver.errors import FlintquiverError, FlintquiverWarning, SizeLimitError, WallError
from flintquiver.identity import IDENTITY
from flintquiver.limits import memory_limit, set_memory_limit, set_slow_route_limit, set_time_limit
from flintquiver.memo.location import OFF, CacheSettings, current_store, use_cache, using_store
from flintquiver.memo.remote import RemoteStore
from flintquiver.memo.store import Store
from flintquiver.parallel import end_with_parent
from flintquiver.progress import show_progress
from flintquiver.wording import wording


def main(parent: int) -> None:
    end_with_parent(parent)
    settings = _receive()
    show_progress(False)
    # Python would show a warning once, but it belongs in the record of every job that gives it.
    warnings.simplefilter("always", FlintquiverWarning)
    warnings.showwarning = _send_warning
    paths.state.while_compiling = _off_the_clock
    _set_limits(settings)
    store = _open_store(CacheSettings(*settings["cache"]), settings["remote"])
    _send({"ready": IDENTITY})
    with using_store(store), wording(on_command_line=settings["on_command_line"], in_job=True):
        for line in sys.stdin:
            outcome = _run(json.loads(line))
            if store:
                store.flush()
            _send({"outcome": outcome})


def failure_of(error: Exception) -> dict[str, str]:
    """The status and the error of a job that raised this."""
    if isinstance(error, MemoryError):
        return {"status": "memory", "error": "the job ran out of memory"}
    if not isinstance(error, FlintquiverError):
        return {"status": "error", "error": f"{type(error).__name__}: {error}"}
    status = "wall" if isinstance(error, WallError) else "refused" if isinstance(error, SizeLimitError) else "error"
    return {"status": status, "error": str(error)}


@contextmanager
def _off_the_clock(notice: str) -> Iterator[None]:
    _send({"notices": [notice], "is_compiling": True})
    try:
        yield
    finally:
        _send({"is_compiling": False})


def _set_limits(settings: Mapping[str, Any]) -> None:
    set_slow_route_limit(settings["slow_route_limit"])
    set_time_limit(settings["time_limit"])
    set_memory_limit(settings["memory_limit"])
    if settings["worker_memory"] and sys.platform != "win32":
        import resource

        # The default limit must not sink with the cap: that stops what does need more, not what is estimated to.
        set_memory_limit(memory_limit())
        own = [limit for limit in resource.getrlimit(resource.RLIMIT_DATA) if limit != resource.RLIM_INFINITY]
        resource.setrlimit(resource.RLIMIT_DATA, (min(settings["worker_memory"], sys.maxsize, *own),) * 2)


def _open_store(cache: CacheSettings, remote: bool) -> Store | None:
    if remote and cache.folder != OFF:
        return RemoteStore(_send, _receive, store_everything=cache.store_everything)
    size_limit = None if cache.size_limit is None else f"{cache.size_limit}B"
    use_cache(cache.folder, size_limit=size_limit, store_everything=cache.store_everything)
    return current_store()


def _run(task: Mapping[str, Any]) -> dict[str, Any]:
    try:
        return {"status": "ok", **execute(task)}
    except Exception as error:
        return failure_of(error)


def _send_warning(message: Warning | str, category: type[Warning], *place: object, **more: object) -> None:
    _send({"warnings": [[category.__name__, str(message)]]})


def _send(message: object) -> None:
    # The first line break ends anything that a library has left unfinished on standard error, which shares the pipe.
    print(f"\n{json.dumps(message)}", flush=True)


def _receive() -> Any:
    return json.loads(sys.stdin.readline())
