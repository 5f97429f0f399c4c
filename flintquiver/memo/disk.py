"""The cache folder. Whatever goes wrong with it costs one warning, and never the answer."""

import json
import sqlite3
import tempfile
import time
import warnings
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from flintquiver.errors import CacheWarning
from flintquiver.memo.records import seal, unseal

if TYPE_CHECKING:
    from flintquiver.memo.database import Database

Result = TypeVar("Result")

DATABASE_FILE = "cache.db"
COUNTS_KEY = "counts"

_DAMAGE_CODES = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR, sqlite3.SQLITE_CONSTRAINT)


class Disk:
    """Sealed records under text keys. The database is opened on first use."""

    def __init__(self, folder: Path, size_limit: int | None) -> None:
        self.folder = folder
        self.trouble: str | None = None
        """Why nothing more is written, once that is so."""
        self._size_limit = size_limit
        self._database: Database | None = None
        self._inode: int | None = None
        self._was_set_aside = False

    def get(self, key: str) -> bytes | None:
        return self.attempt(lambda database: database.get(key))

    def write(self, records: Mapping[str, bytes], counts: Counter[str]) -> None:
        """Store the records and add to the counts of hits and misses, all or nothing."""

        def transaction(database: "Database") -> None:
            with database.transact():
                for key, record in records.items():
                    database.set(key, record)
                totals = read_counts(database) + counts
                database.set(COUNTS_KEY, seal(COUNTS_KEY, json.dumps(totals).encode()))
            if self._size_limit is not None:
                database.cull()

        if self.trouble is None:
            self.attempt(transaction)

    def attempt(self, operation: Callable[["Database"], Result]) -> Result | None:
        """Run the operation on the database. None if that fails."""
        from flintquiver.memo.database import Database, Timeout

        if self._database is None and self.trouble is not None:
            return None
        try:
            if self._database is None:
                self._inode = self._current_inode()
                self._database = Database(self.folder, self._size_limit)
                self._inode = self._current_inode()
            return operation(self._database)
        except Timeout:
            self._stop_writing("it is locked or read-only")
        except (OSError, OverflowError) as error:
            self._stop_writing(str(error))
        except sqlite3.Error as error:
            # Text that is not UTF-8 raises with no code. A failed ROLLBACK hides the error that led to it.
            cause = error.__context__ if isinstance(error.__context__, sqlite3.Error) else error
            if getattr(cause, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) & 0xFF in _DAMAGE_CODES:
                self.set_aside(str(cause))
            else:
                self._stop_writing(str(cause))
        except (TypeError, ValueError) as error:  # diskcache's own tables hold something unexpected
            self.set_aside(str(error))
        return None

    def set_aside(self, cause: str) -> None:
        """Move a damaged database into a folder of its own, so that a new one can start."""
        self.close()
        if self._was_set_aside:
            self._stop_writing(cause)
            return
        self._was_set_aside = True
        if self._current_inode() != self._inode:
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
        if self._database is not None:
            with suppress(sqlite3.Error):
                self._database.close()
        self._database = None

    def _current_inode(self) -> int | None:
        try:
            return (self.folder / DATABASE_FILE).stat().st_ino
        except OSError:
            return None

    def _stop_writing(self, cause: str) -> None:
        if self.trouble is None:
            self.trouble = cause
            warn(
                f"cannot write to the cache in {self.folder} ({cause}), so results are not kept. Make room there, "
                "or choose another folder with --cache, flintquiver.use_cache or FLINTQUIVER_CACHE."
            )


def read_counts(database: "Database") -> Counter[str]:
    """Hits and misses of all runs so far. They are only statistics, so damaged ones start again from zero."""
    try:
        stored = json.loads(unseal(COUNTS_KEY, database.get(COUNTS_KEY, b"")) or b"{}")
        return Counter({str(name): int(count) for name, count in stored.items()})
    except (AttributeError, TypeError, ValueError):
        return Counter()


def warn(message: str) -> None:
    warnings.warn(message, CacheWarning, stacklevel=2)
