"""diskcache, made to hold nothing but bytes under text keys, and to trust nothing that it finds in its file."""

import os
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import diskcache
from diskcache.core import DBNAME, DEFAULT_SETTINGS, METADATA, MODE_RAW

_PAUSE_SECONDS = 0.002


class BytesDisk(diskcache.Disk):  # type: ignore[misc]
    """The stock class unpickles whatever a shared cache asks it to, and deletes the files that its rows name."""

    def __init__(self, directory: str, **settings: object) -> None:
        super().__init__(directory)

    def get(self, key: object, raw: object) -> str:
        return key if isinstance(key, str) else ""

    def store(self, value: bytes, read: bool, key: object = None) -> tuple[int, int, None, bytes]:
        # Every value stays inside the database, where a killed process cannot leave half of it.
        return 0, MODE_RAW, None, value

    def fetch(self, mode: object, filename: object, value: object, read: bool) -> bytes:
        return value if mode == MODE_RAW and isinstance(value, bytes) else b""

    def remove(self, file_path: object) -> None:
        pass


class Database(diskcache.Cache):  # type: ignore[misc]
    """One connection, which all threads take turns to use. The caller sees to the turns.

    The stock class keeps a connection for each thread, so that none can close them all before a fork. It also waits a
    minute for a lock, takes the write lock merely to open the file, and expands $NAME in the name of the folder.

    Attributes:
        connection: Run each operation inside `with database.connection`, which rolls back what an exception leaves.
        patience: How many seconds a statement waits for a lock that another process holds.
    """

    def __init__(self, folder: Path, size_limit: int | None, patience: float) -> None:
        self._chosen = {
            **DEFAULT_SETTINGS,
            "eviction_policy": "none" if size_limit is None else "least-recently-stored",
            "size_limit": size_limit or DEFAULT_SETTINGS["size_limit"],
            "cull_limit": 0,
            # A mapped file that shrinks under us would end the process with a bus error.
            "sqlite_mmap_size": 0,
        }
        self.__dict__.update(self._chosen)
        self.patience = patience
        folder.mkdir(0o755, parents=True, exist_ok=True)
        self.connection = sqlite3.connect(folder / DBNAME, timeout=0, isolation_level=None, check_same_thread=False)
        try:
            self._prepare()
        except BaseException:
            self.connection.close()
            raise

    def _prepare(self) -> None:
        for key, value in sorted(self._chosen.items()):
            name = key.removeprefix("sqlite_")
            if name != key and self._sql(f"PRAGMA {name}").fetchall() != [(value,)]:
                self._sql(f"PRAGMA {name} = {value}").fetchall()
        # diskcache makes this trigger last, and the index only where entries are evicted.
        needed = {"Settings_size_delete"} | (set() if self.eviction_policy == "none" else {"Cache_store_time"})
        if not needed <= {name for (name,) in self._sql("SELECT name FROM sqlite_master").fetchall()}:
            with self.connection, self._transact():
                # It would use its folder only to connect and for large values, so any that exists will do.
                super().__init__(os.sep, disk=BytesDisk, **self._chosen)
        self._disk = BytesDisk(os.sep)
        ((self._page_size,),) = self._sql("PRAGMA page_size").fetchall()

    def _sql(self, statement: str, values: Any = ()) -> sqlite3.Cursor:
        # SQLite's own wait cannot be interrupted, and some statements skip it.
        deadline = time.monotonic() + self.patience
        while True:
            try:
                return self.connection.execute(statement, values)
            except sqlite3.OperationalError as error:
                if getattr(error, "sqlite_errorcode", 0) & 0xFF != sqlite3.SQLITE_BUSY or time.monotonic() >= deadline:
                    raise
            time.sleep(_PAUSE_SECONDS)

    _sql_retry = _sql

    @contextmanager
    def _transact(self, retry: bool = False, filename: object = None) -> Iterator[tuple[Callable[..., Any], ...]]:
        """Ctrl-C can strike between any two lines of Python, so rolling back is left to `with connection`."""
        outermost = not self.connection.in_transaction
        if outermost:
            self._sql("BEGIN IMMEDIATE")
        yield self._sql, lambda file: None
        if outermost:
            self._sql("COMMIT")

    def reset(self, key: str, *arguments: Any, **options: Any) -> Any:
        """The stock class turns each row of the file's settings into an attribute or a PRAGMA."""
        return super().reset(key, *arguments, **options) if key in METADATA else None

    def close(self) -> None:
        """diskcache closes and connects again as it sets a file up. Only `connection.close()` really closes."""

    def prune(self, size: int, spared: str, dry_run: bool) -> tuple[int, int]:
        """Remove the oldest entries until the database fits in `size` bytes, or only try that and take it back.

        Returns:
            The number of entries removed, and the bytes that remain. The key `spared` always stays.
        """

        def bytes_in_use() -> int:
            ((pages,),), ((free,),) = (self._sql(f"PRAGMA {name}_count").fetchall() for name in ("page", "freelist"))
            return int((pages - free) * self._page_size)

        self._sql("BEGIN IMMEDIATE")
        removed = 0
        for row in self._sql("SELECT rowid FROM Cache WHERE key != ? ORDER BY store_time, rowid", (spared,)).fetchall():
            if bytes_in_use() <= size:
                break
            self._sql("DELETE FROM Cache WHERE rowid = ?", row)
            removed += 1
        remaining = bytes_in_use()
        self._sql("ROLLBACK" if dry_run else "COMMIT")
        return removed, remaining

    def is_intact(self) -> bool:
        return bool(self._sql("PRAGMA integrity_check").fetchall() == [("ok",)])
