"""Looking after the cache: what it holds, whether that is right, and moving it between machines."""

import os
import random
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from operator import methodcaller
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from flintquiver.errors import CacheError, InputError, quoted
from flintquiver.limits import format_size
from flintquiver.memo.archive import read_archive, write_archive
from flintquiver.memo.codec import DECODING_ERRORS
from flintquiver.memo.disk import COUNTS_KEY, Disk, Result, read_counts
from flintquiver.memo.entry import KINDS
from flintquiver.memo.location import current_store, using_store
from flintquiver.memo.records import description_of, kind_of, unseal
from flintquiver.memo.store import Store
from flintquiver.progress import tracked

if TYPE_CHECKING:
    from flintquiver.memo.database import Database

_IMPORT_BATCH_BYTES = 10**7


class CacheInfo(NamedTuple):
    """The state of the cache. Each count is split by the kind of entry."""

    folder: str
    size: int
    """In bytes."""
    entries: Counter[str]
    hits: Counter[str]
    """Of this process."""
    misses: Counter[str]
    total_hits: Counter[str]
    """Of all processes since the cache was last cleared."""
    total_misses: Counter[str]

    def __str__(self) -> str:
        lines = [f"{self.folder}: {format_size(self.size)}", f"{'kind':15}{'entries':>10}{'hits':>10}{'misses':>10}"]
        columns = self.entries, self.total_hits, self.total_misses
        for kind in sorted(set().union(*columns)):
            lines.append(f"{kind:15}" + "".join(f"{column[kind]:10}" for column in columns))
        return "\n".join(lines)


class CacheVerification(NamedTuple):
    """What `verify_cache` found. It is true if nothing was amiss."""

    checked: int
    recomputed: int
    damaged: tuple[str, ...]
    """The keys whose checksum failed."""
    wrong: tuple[str, ...]
    """The keys whose value differs from the one computed again."""

    def __bool__(self) -> bool:
        return not (self.damaged or self.wrong)

    def __str__(self) -> str:
        lines = [
            f"{self.checked} checked, {len(self.damaged)} damaged",
            f"{self.recomputed} recomputed, {len(self.wrong)} wrong",
        ]
        lines += [f"wrong: {key}" for key in self.wrong]
        if self.damaged:
            lines.append("The damaged entries were removed.")
        if self.wrong:
            lines.append("Other entries may rest on the wrong ones. Do not use this cache: clear it.")
        return "\n".join(lines)


class CacheImport(NamedTuple):
    """How many entries of a file went which way. Only the added ones changed the cache."""

    added: int
    present: int
    conflicting: int
    """The cache has another value under the same key, so one of the two is wrong."""
    damaged: int

    def __str__(self) -> str:
        return ", ".join(f"{count} {name}" for name, count in self._asdict().items())


def cache_info() -> CacheInfo:
    """Where the cache is, what it holds, and how often it was of use."""
    store, disk = _open_cache()
    entries = Counter(kind_of(key) or "other" for key in _keys(disk))
    totals = _insist(disk, read_counts)

    def by_kind(counts: Counter[str], outcome: str) -> Counter[str]:
        return Counter({name.partition(":")[2]: count for name, count in counts.items() if name.startswith(outcome)})

    counts = (by_kind(source, outcome) for source in (store.counts, totals) for outcome in ("hits", "misses"))
    return CacheInfo(str(disk.folder), _insist(disk, lambda database: database.volume()), entries, *counts)


def verify_cache(recompute: int = 0, *, seed: int = 0) -> CacheVerification:
    """Check the database and every checksum, and remove damaged entries.

    Also compute a sample of `recompute` entries again, without the cache. Each takes as long as it did from cold.
    """
    if not isinstance(recompute, int) or recompute < 0:
        raise InputError(f"recompute is {quoted(recompute)}. Give the number of entries to compute again.")
    _, disk = _open_cache()
    if not _insist(disk, lambda database: database.is_intact()):
        disk.set_aside("it fails SQLite's integrity check")
        raise CacheError("the cache database was damaged, and is now empty. Import an export of it, if you have one.")
    intact, damaged = [], []
    for key, record in _records(disk):
        if unseal(key, record) is None:
            damaged.append(key)
            _insist(disk, methodcaller("delete", key))
        else:
            intact.append(key)
    known = sorted(key for key in intact if kind_of(key) in KINDS)
    sample = random.Random(seed).sample(known, min(recompute, len(known)))
    wrong = [key for key, record in _records(disk, sample) if unseal(key, record) != _recomputed(key)]
    return CacheVerification(len(intact) + len(damaged), len(sample), tuple(damaged), tuple(wrong))


def clear_cache() -> int:
    """Remove every entry, and return their number. Other files in the folder stay."""
    store, disk = _open_cache()
    count = len(_keys(disk))
    store.forget()
    _insist(disk, lambda database: database.clear())
    return count


def export_cache(path: str | os.PathLike[str]) -> int:
    """Write every intact entry to a new file, and return their number."""
    _, disk = _open_cache()
    return write_archive(Path(path), (entry for entry in _records(disk) if unseal(*entry) is not None))


def import_cache(path: str | os.PathLike[str]) -> CacheImport:
    """Add the entries of an exported file. Checksums catch accidents, not forgery: see `verify_cache` for that."""
    _, disk = _open_cache()
    outcome = add_records(disk, read_archive(Path(path)))
    if disk.trouble:
        raise CacheError(f"cannot write to the cache in {disk.folder} ({disk.trouble}). Mend that and import again.")
    return outcome


def add_records(disk: Disk, records: Iterable[tuple[str, bytes]]) -> CacheImport:
    counts: Counter[str] = Counter()
    pending: dict[str, bytes] = {}
    size = 0
    try:
        for key, record in records:
            if kind_of(key) is None or unseal(key, record) is None:
                counts["damaged"] += 1
            elif (own := pending.get(key) or disk.get(key)) is not None and unseal(key, own) is not None:
                counts["present" if own == record else "conflicting"] += 1
            else:
                counts["added"] += 1
                pending[key], size = record, size + len(record)
            if size > _IMPORT_BATCH_BYTES:
                disk.write(pending, Counter())
                pending, size = {}, 0
    finally:
        if pending:
            disk.write(pending, Counter())
    return CacheImport(*(counts[name] for name in CacheImport._fields))


def _open_cache() -> tuple[Store, Disk]:
    store = current_store()
    if store is None or not isinstance(store.backend, Disk):
        raise InputError("the cache is off. Choose a folder with --cache, flintquiver.use_cache or FLINTQUIVER_CACHE.")
    store.flush()
    return store, store.backend


def _insist(disk: Disk, operation: Callable[["Database"], Result]) -> Result:
    """Maintenance has no answer to fall back on, so here a failure is an error."""
    outcome = disk.attempt(lambda database: [operation(database)])
    if outcome is None:
        cause = disk.trouble or "its database was damaged, and has been set aside"
        raise CacheError(f"cannot use the cache in {disk.folder}: {cause}. Try again, or choose another folder.")
    return outcome[0]


def _keys(disk: Disk) -> list[str]:
    return _insist(disk, lambda database: [key for key in database if key != COUNTS_KEY])


def _records(disk: Disk, keys: list[str] | None = None) -> Iterator[tuple[str, bytes]]:
    """The entries of this format version. One that another process has evicted meanwhile is left out."""
    for key in tracked("Entries", [key for key in _keys(disk) if kind_of(key)] if keys is None else keys):
        if (record := _insist(disk, methodcaller("get", key))) is not None:
            yield key, record


def _recomputed(key: str) -> bytes | None:
    try:
        with using_store(None):
            entry = KINDS[kind_of(key) or ""].from_description(description_of(key))
            return entry.codec().encode(entry.compute())
    except DECODING_ERRORS:  # no true entry has a key that describes nothing
        return None
