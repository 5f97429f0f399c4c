"""The process in which jobs run.

It reads one request a line from standard input. For each it prints any number of lines {"entries": …} and then
one with the outcome. Being a process of its own, it can be stopped in the middle of a call to FLINT.
"""

import json
import os
import sys
import threading
import time
import warnings
from collections import Counter
from collections.abc import Mapping
from typing import Any

from flintquiver.batch.commands import execute
from flintquiver.errors import FlintquiverError, SizeLimitError, WallError
from flintquiver.limits import set_memory_limit, set_slow_route_limit
from flintquiver.memo.archive import to_plain
from flintquiver.memo.location import OFF, CacheSettings, current_store, use_cache, using_store
from flintquiver.memo.store import Store
from flintquiver.progress import show_progress
from flintquiver.version import __version__


class Outbox:
    """Stands in for the disk on a cluster: new entries go to the user, as they are made."""

    def get(self, key: str) -> None:
        return None

    def write(self, records: Mapping[str, bytes], counts: Counter[str]) -> None:
        if records:
            _send({"entries": [to_plain(*entry) for entry in records.items()]})

    def close(self) -> None:
        pass


def main() -> None:
    settings = json.loads(sys.stdin.readline())
    threading.Thread(target=_end_with_parent, args=(os.getppid(),), daemon=True).start()
    show_progress(False)
    set_memory_limit(settings["memory_limit"])
    set_slow_route_limit(settings["slow_route_limit"])
    cache = CacheSettings(*settings["cache"])
    if settings["remote"] and cache.folder != OFF:
        store: Store | None = Store(Outbox(), store_everything=cache.store_everything)
    else:
        use_cache(cache.folder, size_limit=cache.size_limit, store_everything=cache.store_everything)
        store = current_store()
    if settings["worker_memory"] and sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (settings["worker_memory"],) * 2)
    _send({"ready": True})
    with using_store(store):
        for line in sys.stdin:
            with warnings.catch_warnings(record=True) as caught:
                outcome = _run(json.loads(line))
                if store:
                    store.flush()
            _send({"outcome": outcome | {"version": __version__}, "warnings": [str(item.message) for item in caught]})


def _run(task: Mapping[str, Any]) -> dict[str, Any]:
    try:
        return {"status": "ok", **execute(task)}
    except MemoryError:
        return {"status": "memory", "error": "the job ran out of memory"}
    except FlintquiverError as error:
        status = "wall" if isinstance(error, WallError) else "refused" if isinstance(error, SizeLimitError) else "error"
        return {"status": status, "error": str(error)}
    except Exception as error:
        return {"status": "error", "error": f"{type(error).__name__}: {error}"}


def _send(message: object) -> None:
    print(json.dumps(message), flush=True)


def _end_with_parent(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(1)
    os._exit(1)
