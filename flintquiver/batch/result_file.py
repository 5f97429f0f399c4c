"""The lines of the result file, which other programs may replace, change or delete while a run goes on."""

import json
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO, Literal

from flintquiver.errors import BatchError, FlintquiverWarning, InputError, warn

FORMAT_VERSION = 1
LINE_START = b'{"format": '
OK = "ok"

SETTLING_SECONDS = 0.2
"""A file that another program has changed is taken up only once it has stayed the same for this long."""

_LOCKED_BYTE = 2**40
"""On Windows a lock keeps readers out too, so it is put on a byte far past the end."""


class ResultFile:
    """The file, open for appending and locked against other runs. `statuses` maps the id of each job in it."""

    def __init__(self, path: Path) -> None:
        self._path, self._is_stream = path.absolute(), is_stream(path)
        self.statuses: dict[str, str] = {}
        self._size, self._has_failed = 0, False
        self._dropped: set[str] = set()
        self._file = _open(path, "ab") if self._is_stream else _open_locked(path)
        try:
            if not self._is_stream:
                self._resume()
        except BaseException:
            self.close()
            raise

    def append(self, record: Mapping[str, Any]) -> None:
        line = json.dumps({"format": FORMAT_VERSION, **record}).encode() + b"\n"
        self.follow(unwritten=line)
        # A file that has taken the place of ours may hold the job. Its result stays, and its failure does not.
        if (held := self.statuses.get(record["id"])) != OK:
            if held is not None and not self._is_stream:
                self.drop({record["id"]})
            self._write(line)
            self.statuses[record["id"]] = record["status"]

    def follow(self, unwritten: bytes = b"") -> None:
        """If another program has changed what is under our name, go on with that, and put back the lines it lacks.

        A file that was replaced or deleted is still open here, and so loses nothing. Lines that were cut from the file
        in place are gone, and their jobs leave `statuses`. Failures that an older copy brings back are taken out.

        Args:
            unwritten: A line that must be saved with the others if the run cannot go on.
        """
        if self._is_stream or self._has_failed:
            return
        if self._is_in_place() and os.fstat(self._file.fileno()).st_size == self._size:
            return
        _wait_until_settled(self._path)
        earlier, is_replaced = self._file, not self._is_in_place()
        ours: dict[str, str | None] = {**dict.fromkeys(self._dropped), **self.statuses}
        try:
            if is_replaced:
                self._file = _open_locked(self._path)
            self._resume()
            if stale := {job for job, status in ours.items() if self.statuses.get(job, OK) not in (OK, status)}:
                self.drop(stale)
            if is_replaced:
                self._put_back(earlier)
        except (BatchError, InputError) as error:
            self._has_failed = True
            saved = _rescue(earlier, unwritten, self._path)
            raise BatchError(f"{self._path} was changed during the run, which must stop: {error} {saved}") from None
        finally:
            if earlier is not self._file:
                earlier.close()

    def drop(self, ids: set[str]) -> None:
        """Take the failures of these jobs out, by putting a whole new file in place of the old."""
        self._dropped |= ids
        target = self._path.resolve()
        partial = target.with_name(f"{target.name}.partial")
        try:
            with self._writing():
                with partial.open("wb") as replacement:
                    self._file.seek(0)
                    for record, line in scan(self._file, target):
                        if record["status"] == OK or record["id"] not in ids:
                            replacement.write(line)
                    replacement.flush()
                    os.fsync(replacement.fileno())
                shutil.copymode(target, partial)
                # Windows does not replace a file that is open. If another run takes the lock now, this one stops.
                self._file.close()
                partial.replace(target)
        finally:
            with suppress(OSError):
                partial.unlink()
        self._file = _open_locked(self._path)
        self._resume()

    def close(self) -> None:
        with suppress(OSError):  # a write that failed, and was reported, fails once more here
            self._file.close()

    def _resume(self) -> None:
        statuses, whole, last = {}, 0, b"\n"
        with self._writing():
            self._file.seek(0)
            for record, last in scan(self._file, self._path):
                statuses[record["id"]] = record["status"]
                whole += len(last)
            self._file.truncate(whole)
        self.statuses, self._size = statuses, whole
        if not last.endswith(b"\n"):
            self._write(b"\n")

    def _put_back(self, earlier: BinaryIO) -> None:
        count = 0
        with self._writing():
            earlier.seek(0)
            for record, line in scan(earlier, self._path):
                if record["id"] not in self.statuses:
                    self._size += self._file.write(line)
                    self.statuses[record["id"]] = record["status"]
                    count += 1
        self._write(b"")
        if count:
            warn(
                f"{self._path} was replaced or deleted during the run, and the {count} results that it then lacked "
                "are put back. To take results out, wait until the run has ended.",
                FlintquiverWarning,
            )

    def _is_in_place(self) -> bool:
        try:
            return os.path.samestat(os.fstat(self._file.fileno()), self._path.stat())
        except OSError:
            return False

    def _write(self, data: bytes) -> None:
        with self._writing():
            self._size += self._file.write(data)
            self._file.flush()
            if not self._is_stream:
                os.fsync(self._file.fileno())

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            self._has_failed = True
            raise BatchError(
                f"cannot write to {self._path}: {error.strerror}. Make room or choose another file, and run again."
            ) from None


def is_stream(path: Path) -> bool:
    """Whether this is something like /dev/null or a pipe, which takes results but keeps none to go on from."""
    return os.path.exists(path) and not os.path.isfile(path)


def scan(file: BinaryIO, path: Path) -> Iterator[tuple[dict[str, Any], bytes]]:
    """Each record with its line. A torn last line is left out."""
    for number, line in enumerate(file, 1):
        if record := _parsed(line):
            yield record, line
        elif _is_torn(line):
            return  # the rest of it may be written meanwhile, and is no line of its own
        else:
            raise InputError(
                f"line {number} of {path} is not a result in a format that this release knows. The file is "
                "untouched. If it is a result file, remove that line or upgrade flintquiver. Else choose another."
            )


def _parsed(line: bytes) -> dict[str, Any] | None:
    with suppress(RecursionError, ValueError):
        match record := json.loads(line):
            case {"format": 1, "id": str(), "status": str()}:
                return dict(record)
    return None


def _is_torn(line: bytes) -> bool:
    try:
        json.loads(line)
    except (RecursionError, ValueError):
        # After a power cut, the end of a file can read as zeros.
        return not line.endswith(b"\n") and LINE_START.startswith(line.rstrip(b"\0")[: len(LINE_START)])
    return False


def _wait_until_settled(path: Path) -> None:
    """Half of a file that an editor is saving would look like a torn last line, and be cut off."""
    before: object = ()
    while True:
        try:
            state = path.stat()
            now: object = state.st_ino, state.st_size, state.st_mtime_ns
        except OSError:
            now = None
        if now == before:
            return
        before = now
        time.sleep(SETTLING_SECONDS)


def _rescue(file: BinaryIO, unwritten: bytes, path: Path) -> str:
    """Copy the results in the open file to a new name, beside `path` or else among the temporary files, and say where.

    The file itself may have been changed in place, so lines that are no results are left out.
    """
    for folder in (path.parent, None):
        with suppress(OSError):
            count = 0
            with tempfile.NamedTemporaryFile(prefix=f"{path.name}.rescued-", dir=folder, delete=False) as copy:
                if not file.closed:  # as it is after a `drop` that failed
                    file.seek(0)
                for line in filter(_parsed, chain(() if file.closed else file, [unwritten])):
                    copy.write(line.rstrip() + b"\n")
                    count += 1
            if not count:
                os.unlink(copy.name)
                return "No result was left to save."
            return f"The {count} results that could be saved are in {copy.name}, from which a run can go on."
    return "The results so far could not be saved elsewhere."


def _open(path: Path, mode: Literal["ab", "a+b"]) -> BinaryIO:
    try:
        return path.open(mode)
    except OSError as error:
        raise InputError(f"cannot open {path} for the results: {error.strerror}. Choose another file.") from None


def _open_locked(path: Path) -> BinaryIO:
    file = _open(path, "a+b")
    try:
        if sys.platform == "win32":
            import msvcrt

            file.seek(_LOCKED_BYTE)
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        # Any other error passes: some cluster file systems have no locks, and a run must still be possible there.
        if isinstance(error, PermissionError if sys.platform == "win32" else BlockingIOError):
            file.close()
            raise InputError(f"another run is writing to {path}. Wait for it, or choose another file.") from None
    return file
