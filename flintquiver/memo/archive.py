"""Records in transit: one line of JSON each, in an exported file or between processes."""

import gzip
import io
import json
import os
import zlib
from base64 import b64decode, b64encode
from collections.abc import Iterable, Iterator
from pathlib import Path

from flintquiver.errors import CacheError, InputError
from flintquiver.memo.records import FORMAT_VERSION
from flintquiver.wording import Message, spelled

MAX_LINE_BYTES = 1400 * 10**6
"""SQLite holds values of up to 10^9 bytes, and base 64 adds a third."""

_HEADER = {"flintquiver_cache": FORMAT_VERSION}


def to_plain(key: str, record: bytes) -> list[str]:
    return [key, b64encode(record).decode()]


def from_plain(entry: object) -> tuple[str, bytes]:
    """A malformed entry gives an empty record, which fails its checksum."""
    match entry:
        case [str(key), str(text)]:
            try:
                return key, b64decode(text)
            except ValueError:
                return key, b""
    return "", b""


def write_archive(path: Path, records: Iterable[tuple[str, bytes]]) -> int:
    """Write a new file, which appears only once it is whole. Returns the number of records."""
    if path.exists():
        raise InputError(f"{path} exists already. Remove it, or choose another name.")
    partial, count = path.with_name(f"{path.name}.{os.getpid()}.partial"), 0
    try:
        # With no name and no time in its header, equal contents give equal files.
        with partial.open("wb") as raw, io.TextIOWrapper(gzip.GzipFile("", "wb", 3, raw, mtime=0)) as file:
            print(json.dumps(_HEADER), file=file)
            for key, record in records:
                print(json.dumps(to_plain(key, record)), file=file)
                count += 1
        partial.replace(path)
    except OSError as error:
        raise CacheError(f"cannot write {path}: {error.strerror}. Choose another place.") from None
    finally:
        partial.unlink(missing_ok=True)
    return count


def read_archive(path: Path) -> Iterator[tuple[str, bytes]]:
    try:
        with gzip.open(path) as file:
            if json.loads(file.readline(1000)) != _HEADER:
                raise ValueError("it has no header of a known format version")
            while line := file.readline(MAX_LINE_BYTES):
                yield from_plain(json.loads(line))
    except (EOFError, OSError, RecursionError, ValueError, zlib.error) as error:
        raise InputError(
            Message(
                f"cannot read {path} to its end: {getattr(error, 'strerror', None) or error}. Give a whole file from ",
                spelled("export_cache", "flintquiver cache export"),
                ", of this release or an earlier one.",
            )
        ) from None
