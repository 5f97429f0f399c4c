"""Where the machine code of the kernel is kept between runs. Importing this module does not import numba."""

import os
import platform
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from hashlib import blake2b
from itertools import takewhile
from pathlib import Path

_SOURCE = Path(__file__).parent


@cache
def code_folder() -> Path | None:
    """The first folder that can be written, or None.

    numba unpickles what it finds there. So the folder is never the cache of results, which users share.
    """
    name = f"kernel-{_digest()}"
    for parent in _parents():
        with suppress(OSError):
            (parent / name).mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=parent / name).close()
            return parent / name
    return None


def is_compiled() -> bool:
    """Whether an earlier run has left all of the machine code."""
    return (folder := code_folder()) is not None and (folder / _mark()).exists()


def mark_as_compiled() -> None:
    if folder := code_folder():
        with suppress(OSError):
            (folder / _mark()).touch()


@cache
def _mark() -> str:
    """The name of a file. numba compiles again for another copy of the source, and for another processor."""
    copy = [(str(path), path.stat().st_mtime_ns) for path in sorted(_SOURCE.glob("*.py"))]
    processor = [platform.machine(), os.environ.get("NUMBA_CPU_NAME"), os.environ.get("NUMBA_CPU_FEATURES")]
    with suppress(OSError), open("/proc/cpuinfo") as lines:
        processor += [line for line in takewhile(str.strip, lines) if line.startswith(("model", "flags", "Features"))]
    return f"complete-{blake2b(repr((copy, processor)).encode(errors='replace'), digest_size=8).hexdigest()}"


def _parents() -> Iterator[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen)
    yield _SOURCE / "__pycache__"
    from platformdirs import user_cache_dir

    yield Path(user_cache_dir("flintquiver-kernel", appauthor=False))


def _digest() -> str:
    """numba notices a change only in a function's own file, and not in the files of the functions that it calls."""
    from importlib.metadata import PackageNotFoundError, version

    digest = blake2b(sys.version.encode(), digest_size=8)
    with suppress(PackageNotFoundError):
        digest.update(version("numba").encode())
    for path in sorted(_SOURCE.glob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()
