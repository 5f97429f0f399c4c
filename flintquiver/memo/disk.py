"""The cache folder. Whatever goes wrong with it costs one warning, and never the answer."""

import json
import os
import sqlite3
import tempfile
import threading
import time
import weakref
from collections import Counter
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from flintquiver import errors
from flintquiver.errors import CacheWarning
from flintquiver.memo.records import seal, unseal
from flintquiver.wording import spelled

if TYPE_CHECKING:
    from flintquiver.memo.database import Database

Result = TypeVar("Result")

DATABASE_FILE = "cache.db"
COUNTS_KEY = "counts"

_DAMAGE_CODES = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR, sqlite3.SQLITE_CONSTRAINT)


LOCK_SECONDS = 2.0
"""The longest wait for another process's lock. A write holds the lock for milliseconds."""

BACKLOG_BYTES = 256 * 10**6
"""How much is held back in memory while the database is locked."""

# SQLite keeps its record of file locks in the memory of the process. A fork inherits the record but not the locks, so
# that even a new connection there writes unprotected. Hence every database is closed before a fork, and opens again
# on its next use. `_turn` is held during each use, so that no other thread is inside SQLite at that moment.
_turn = threading.RLock()
_disks: "weakref.WeakSet[Disk]" = weakref.WeakSet()


class Disk:
    """Sealed records under text keys. The database is opened on first use."""

    def __init__(self, folder: Path, size_limit: int | None) -> None:
        self.folder = folder
        self._file = str(folder / DATABASE_FILE)
        self._size_limit = size_limit
        self._database: Database | None = None
        self._inode: int | None = None
        self._failure: str | None = None
        self._is_readable = True
        self._is_locked = self._was_locked = self._was_set_aside = False
        self._backlog: dict[str, bytes] = {}
        self._backlog_bytes = 0
        self._backlog_counts: Counter[str] = Counter()
        with _turn:
            _disks.add(self)

    @property
    def trouble(self) -> str | None:
        """Why nothing is being written, if that is so."""
        return self._failure or ("another process has locked it" if self._is_locked else None)

    def get(self, key: str) -> bytes | None:
        return self._backlog.get(key) or self.attempt(lambda database: database.get(key))

    def write(self, records: Mapping[str, bytes], counts: Counter[str]) -> None:
        """Store the records and add to the counts of hits and misses, all or nothing.

        What a lock or an interruption keeps from the disk goes there with the next write.
        """
        with _turn:
            if self._failure is None and self._backlog_bytes < BACKLOG_BYTES:
                self._backlog.update(records)
                self._backlog_bytes += sum(map(len, records.values()))
                self._backlog_counts += counts
            self.catch_up()

    def remove(self, keys: Collection[str]) -> None:
        """Nothing is removed while a write is held back, since that may be what replaces these records."""

        def transaction(database: "Database") -> None:
            with database.transact():
                for key in keys:
                    database.delete(key)

        with _turn:
            if self._failure is None and not self._backlog:
                self.attempt(transaction)

    def catch_up(self) -> None:
        """Write what has been held back."""

        def transaction(database: "Database") -> None:
            with database.transact():
                for key, record in self._backlog.items():
                    database.set(key, record)
                totals = read_counts(database) + self._backlog_counts
                database.set(COUNTS_KEY, seal(COUNTS_KEY, json.dumps(totals).encode()))
            self._backlog, self._backlog_bytes, self._backlog_counts = {}, 0, Counter()
            self._is_locked = False
            if self._size_limit is not None:
                database.cull()

        # Counts alone are no reason to make a deleted folder again, as they would be at the exit of the process.
        has_counts = (self._backlog_counts or self._is_locked) and not self._is_gone()
        if self._failure is None and (self._backlog or has_counts):
            self.attempt(transaction)

    def attempt(self, operation: Callable[["Database"], Result]) -> Result | None:
        """Run the operation on the database. None if that fails."""
        from flintquiver.memo.database import Database

        with _turn:
            if not self._is_readable:
                return None
            if self._is_gone():
                self._start_afresh()
            # After one wait in vain, the lock is only tried.
            patience = 0 if self._is_locked else LOCK_SECONDS
            try:
                if self._database is None:
                    self._inode = self._current_inode()
                    self._database = Database(self.folder, self._size_limit, patience)
                    self._inode = self._current_inode()
                self._database.patience = patience
                with self._database.connection:
                    return operation(self._database)
            except (OSError, OverflowError) as error:
                self._stop_writing(str(error))
            except sqlite3.Error as error:
                # Text that is not UTF-8 raises with no code. A failed ROLLBACK hides the error that led to it.
                cause = error.__context__ if isinstance(error.__context__, sqlite3.Error) else error
                code = getattr(cause, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) & 0xFF
                if code == sqlite3.SQLITE_BUSY:
                    self._note_lock()
                elif code in _DAMAGE_CODES:
                    self.set_aside(str(cause))
                else:
                    self._stop_writing(str(cause))
            except (TypeError, ValueError) as error:  # diskcache's own tables hold something unexpected
                self.set_aside(str(error))
            return None

    def set_aside(self, cause: str) -> None:
        """Move a damaged database into a folder of its own, so that a new one can start."""
        self.disconnect()
        if self._was_set_aside:
            self._stop_writing(cause)
            return
        self._was_set_aside = True
        is_gone, self._inode = self._is_gone(), None
        if is_gone:
            return  # another process has replaced it already
        try:
            aside = Path(tempfile.mkdtemp(prefix=time.strftime("damaged-%Y%m%d-"), dir=self.folder))
            for name in (f"{DATABASE_FILE}-wal", f"{DATABASE_FILE}-shm", DATABASE_FILE):
                with suppress(FileNotFoundError):
                    (self.folder / name).rename(aside / name)
        except OSError as error:
            self._stop_writing(f"{cause}; {error}")
        else:
            warn(f"the cache database is damaged ({cause}). It was moved to {aside}, and a new one is started.")

    def close(self) -> None:
        with _turn:
            self.catch_up()
            self.disconnect()

    def disconnect(self) -> None:
        with _turn:
            if self._database is not None:
                with suppress(sqlite3.Error):
                    self._database.connection.close()
            self._database = None

    def _is_gone(self) -> bool:
        """Whether the database in use has been deleted or replaced. SQLite would go on with it, and say nothing."""
        return self._inode is not None and self._current_inode() != self._inode

    def _start_afresh(self) -> None:
        self.disconnect()
        self._inode = None
        warn(
            f"the cache in {self.folder} was deleted or replaced while in use, and the entries that it held are gone. "
            "New results are kept there as before."
        )

    def _current_inode(self) -> int | None:
        try:
            return os.stat(self._file).st_ino
        except OSError:
            return None

    def _note_lock(self) -> None:
        self._is_locked = True
        if not self._was_locked:
            self._was_locked = True
            warn(
                f"another process has locked the cache in {self.folder}. New results are kept only if it lets go "
                "before this one ends. Look for a process that is suspended, or that has cache.db open."
            )

    def _stop_writing(self, cause: str) -> None:
        self._is_readable = self._database is not None
        if self._failure is None:
            self._failure, self._backlog = cause, {}
            warn(
                f"cannot write to the cache in {self.folder} ({cause}), so results are not kept. Make room there, "
                f"or choose another folder with {spelled('flintquiver.use_cache', '--cache')} or FLINTQUIVER_CACHE."
            )


def read_counts(database: "Database") -> Counter[str]:
    """Hits and misses of all runs so far. They are only statistics, so damaged ones start again from zero."""
    try:
        stored = json.loads(unseal(COUNTS_KEY, database.get(COUNTS_KEY, b"")) or b"{}")
        return Counter({str(name): int(count) for name, count in stored.items()})
    except (AttributeError, TypeError, ValueError):
        return Counter()


def warn(message: str) -> None:
    errors.warn(message, CacheWarning)


def _disconnect_before_fork() -> None:
    _turn.acquire()
    for disk in _disks:
        disk.disconnect()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_disconnect_before_fork, after_in_parent=_turn.release, after_in_child=_turn.release)
