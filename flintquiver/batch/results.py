"""The result file: one line of JSON for each job, appended as it ends. docs/batch.md describes the format."""

import json
import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO

from flintquiver.algebra.expression import from_dict
from flintquiver.errors import BatchError, InputError

FORMAT_VERSION = 1
OK = "ok"

_LINE_START = b'{"format": '


def read_results(path: str | os.PathLike[str]) -> list[dict[str, Any]]:
    """The records of a result file, with each "result" as an Expression. A torn last line is left out."""
    try:
        with open(path, "rb") as file:
            records = [record for record, _ in _scan(file, Path(path))]
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}. Give the result file of a batch.") from None
    for record in records:
        for holder in (record, *record.get("factors", ())):
            if "result" in holder:
                holder["result"] = from_dict(holder["result"])
    return records


class ResultFile:
    """The file, open for appending and locked against other runs. `statuses` maps the id of each job in it."""

    def __init__(self, path: Path) -> None:
        self._path, self._file = path, _open_locked(path)
        self.statuses: dict[str, str] = {}
        try:
            whole, last = 0, b"\n"
            for record, last in _scan(self._file, path):
                self.statuses[record["id"]] = record["status"]
                whole += len(last)
            self._file.truncate(whole)
            if not last.endswith(b"\n"):
                self._write(self._file, b"\n")
        except BaseException:
            self.close()
            raise

    def append(self, record: Mapping[str, Any]) -> None:
        self._write(self._file, json.dumps({"format": FORMAT_VERSION, **record}).encode() + b"\n")
        self.statuses[record["id"]] = record["status"]

    def drop(self, ids: set[str]) -> None:
        """Take these jobs out, by putting a whole new file in place of the old."""
        partial = self._path.with_name(f"{self._path.name}.partial")
        replacement = _open_locked(partial)
        replacement.truncate(0)
        for record, line in _scan(self._file, self._path):
            if record["id"] not in ids:
                self._write(replacement, line, lasting=False)
        self._write(replacement, b"")
        partial.replace(self._path.resolve())
        self._file.close()
        self._file = replacement
        self.statuses = {key: status for key, status in self.statuses.items() if key not in ids}

    def close(self) -> None:
        with suppress(OSError):  # a write that failed, and was reported, fails once more here
            self._file.close()

    def _write(self, file: BinaryIO, data: bytes, *, lasting: bool = True) -> None:
        try:
            file.write(data)
            if lasting:
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise BatchError(f"cannot write to {self._path}: {error.strerror}. Make room, and run again.") from None


def _open_locked(path: Path) -> BinaryIO:
    try:
        file = path.open("a+b")
    except OSError as error:
        raise InputError(f"cannot open {path} for the results: {error.strerror}. Choose another file.") from None
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            file.close()
            raise InputError(f"another run is writing to {path}. Wait for it, or choose another file.") from None
        except OSError:
            pass  # some cluster file systems have no locks, and a run must still be possible there
    return file


def _scan(file: BinaryIO, path: Path) -> Iterator[tuple[dict[str, Any], bytes]]:
    file.seek(0)
    for number, line in enumerate(file, 1):
        try:
            record = json.loads(line)
        except (RecursionError, ValueError):
            # After a power cut, the end of a file can read as zeros.
            if not line.endswith(b"\n") and _LINE_START.startswith(line.rstrip(b"\0")[: len(_LINE_START)]):
                return
            record = None
        match record:
            case {"format": 1, "id": str(), "status": str()}:
                yield record, line
            case _:
                raise InputError(
                    f"line {number} of {path} is not a result in a format that this release knows. The file is "
                    "untouched. Remove that line, upgrade flintquiver, or choose another file."
                )
