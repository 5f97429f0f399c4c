"""The result file: one line of JSON for each job, appended as it ends. docs/batch.md describes the format."""

import json
import os
import sys
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO, Literal

from flintquiver.batch.records import restore, warning_class
from flintquiver.errors import BatchError, CacheWarning, InputError, LongRunWarning, SizeLimitError, quoted, warn

FORMAT_VERSION = 1
OK = "ok"

_LINE_START = b'{"format": '


def read_results(path: str | os.PathLike[str]) -> list[dict[str, Any]]:
    """The records of a result file, in the order in which the jobs ended. A run may still be writing to it.

    Each warning that jobs gave about their results is given again, once.

    Args:
        path: The `out` of `run_batch`. A torn last line is left out.

    Returns:
        A dict for each job, with the fields that docs/batch.md lists. Each "result", and each "value" of the list
        "values", is an `Expression`.

    Raises:
        InputError: If the file cannot be read, or has a line that is damaged or is no result.

    Examples:
        >>> import flintquiver as fq, tempfile
        >>> scan = {"command": "higgs", "quiver": {"kronecker": "1..2"}, "dim": [1, 1]}
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     summary = fq.run_batch({"job": [scan]}, f"{folder}/scan.jsonl")
        ...     print([record["result"] for record in read_results(f"{folder}/scan.jsonl")])
        [1, -y^-1 - y]
    """
    records = list(plain_records(path := read_path(path, "the result file")))
    for number, record in enumerate(records, 1):
        try:
            restore(record)
        except SizeLimitError as error:
            raise SizeLimitError(
                f"cannot read line {number} of {path}: {error} Remove it, or raise the limit."
            ) from None
        except InputError as error:
            raise InputError(
                f"line {number} of {path} is damaged: {error} Remove that line, and run the batch again."
            ) from None
    warned = Counter(
        (entry["category"], entry["message"]) for record in records for entry in record.get("warnings", ())
    )
    for (name, message), count in warned.items():
        # The state of the cache and the length of a run say nothing about a result.
        if (category := warning_class(name)) not in (CacheWarning, LongRunWarning):
            warn(f"from {count} of the jobs in {path}: {message}", category)
    return records


def plain_records(path: Path) -> Iterator[dict[str, Any]]:
    try:
        with path.open("rb") as file:
            yield from (record for record, _ in _scan(file, path))
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}. Give the result file of a batch.") from None


def read_path(path: object, name: str) -> Path:
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError(f"{name} is {quoted(path)}. Give the name of a file.")
    return Path(path)


def holds_results(path: Path) -> bool:
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return file.read(len(_LINE_START)) == _LINE_START
    return False


def is_stream(path: Path) -> bool:
    """Whether this is something like /dev/null or a pipe, which takes results but keeps none to go on from."""
    return os.path.exists(path) and not os.path.isfile(path)


class ResultFile:
    """The file, open for appending and locked against other runs. `statuses` maps the id of each job in it."""

    def __init__(self, path: Path) -> None:
        self._path, self._is_stream = path, is_stream(path)
        self._file = _open(path, "ab") if self._is_stream else _open_locked(path)
        self.statuses: dict[str, str] = {}
        try:
            if not self._is_stream:
                self._resume()
        except BaseException:
            self.close()
            raise

    def _resume(self) -> None:
        whole, last = 0, b"\n"
        with self._writing():
            self._file.seek(0)
            for record, last in _scan(self._file, self._path):
                self.statuses[record["id"]] = record["status"]
                whole += len(last)
            self._file.truncate(whole)
        if not last.endswith(b"\n"):
            self._write(self._file, b"\n")

    def append(self, record: Mapping[str, Any]) -> None:
        self._write(self._file, json.dumps({"format": FORMAT_VERSION, **record}).encode() + b"\n")
        self.statuses[record["id"]] = record["status"]

    def drop(self, ids: set[str]) -> None:
        """Take these jobs out, by putting a whole new file in place of the old."""
        target = self._path.resolve()
        partial = target.with_name(f"{target.name}.partial")
        replacement = _open_locked(partial)
        try:
            with self._writing():
                replacement.truncate(0)
                self._file.seek(0)
                replacement.writelines(line for record, line in _scan(self._file, target) if record["id"] not in ids)
                self._write(replacement, b"")
                partial.replace(target)
        except BaseException:
            with suppress(OSError), replacement:
                partial.unlink()
            raise
        self._file.close()
        self._file = replacement
        self.statuses = {key: status for key, status in self.statuses.items() if key not in ids}

    def close(self) -> None:
        with suppress(OSError):  # a write that failed, and was reported, fails once more here
            self._file.close()

    def _write(self, file: BinaryIO, data: bytes) -> None:
        with self._writing():
            file.write(data)
            file.flush()
            if not self._is_stream:
                os.fsync(file.fileno())

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise BatchError(
                f"cannot write to {self._path}: {error.strerror}. Make room or choose another file, and run again."
            ) from None


def _open(path: Path, mode: Literal["ab", "a+b"]) -> BinaryIO:
    try:
        return path.open(mode)
    except OSError as error:
        raise InputError(f"cannot open {path} for the results: {error.strerror}. Choose another file.") from None


def _open_locked(path: Path) -> BinaryIO:
    file = _open(path, "a+b")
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
                    "untouched. If it is a result file, remove that line or upgrade flintquiver. Else choose another."
                )
