"""How much memory this process can really have."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from pathlib import Path

_PROCESS = Path("/proc/self")
_CONTROL_GROUPS = Path("/sys/fs/cgroup")


def available_memory() -> int | None:
    """In bytes: the least of the machine's memory, its control group's limit, and what `ulimit` leaves, if known."""
    return min((*_physical_memory(), *_control_group_limits(), *_room_under_resource_limits()), default=None)


def _physical_memory() -> Iterator[int]:
    with suppress(AttributeError, OSError, ValueError):
        yield os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")


def _control_group_limits() -> Iterator[int]:
    """Containers and batch schedulers limit a group of processes. The limit of each enclosing group applies too."""
    for line in _read(_PROCESS / "cgroup").splitlines():
        _, controllers, group = line.split(":", 2)
        if controllers in ("", "memory"):
            # Past memory.high a process is not killed, but is slowed almost to a halt.
            names = ["memory.limit_in_bytes"] if controllers else ["memory.max", "memory.high"]
            for folder, name in product((Path(group.lstrip("/")), *Path(group.lstrip("/")).parents), names):
                if (text := _read(_CONTROL_GROUPS / controllers / folder / name).strip()).isdigit():
                    yield int(text)


def _room_under_resource_limits() -> Iterator[int]:
    """The libraries take hundreds of megabytes of address space, and so what is in use must be taken off."""
    if sys.platform == "win32":
        return
    import resource

    pages = _read(_PROCESS / "statm").split()
    for kind, column in ((resource.RLIMIT_AS, 0), (resource.RLIMIT_DATA, 5)):
        if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
            yield max(1, limit - (int(pages[column]) * resource.getpagesize() if pages else 0))


def _read(path: Path) -> str:
    try:
        return path.read_text()
    except OSError:
        return ""
