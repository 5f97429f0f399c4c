"""diskcache, made to hold nothing but bytes under text keys, and to trust nothing that it finds in its file."""

from pathlib import Path
from typing import Any

import diskcache
from diskcache.core import DEFAULT_SETTINGS, METADATA, MODE_RAW

Timeout = diskcache.Timeout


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
    def __init__(self, folder: Path, size_limit: int | None) -> None:
        self._chosen = {
            **DEFAULT_SETTINGS,
            "eviction_policy": "none" if size_limit is None else "least-recently-stored",
            "size_limit": size_limit or DEFAULT_SETTINGS["size_limit"],
            "cull_limit": 0,
            # A mapped file that shrinks under us would end the process with a bus error.
            "sqlite_mmap_size": 0,
        }
        super().__init__(folder, disk=BytesDisk, **self._chosen)

    def reset(self, key: str, *arguments: Any, **options: Any) -> Any:
        """The stock class turns each row of the file's settings into an attribute or a PRAGMA."""
        if key in self._chosen:
            return super().reset(key, self._chosen[key], **options)
        return super().reset(key, *arguments, **options) if key in METADATA else None

    def is_intact(self) -> bool:
        return bool(self._sql("PRAGMA integrity_check").fetchall() == [("ok",)])
