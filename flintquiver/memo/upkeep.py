"""Looking after the cache: what it holds, whether that is right, and moving it between machines."""

import os
import random
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from operator import methodcaller
from pathlib import Path
from typing import TYPE_CHECKING

from flintquiver.errors import CacheError, InputError, quoted
from flintquiver.limits import parse_capacity
from flintquiver.memo.archive import read_archive, write_archive
from flintquiver.memo.codec import DECODING_ERRORS
from flintquiver.memo.disk import COUNTS_KEY, Disk, Result, read_counts
from flintquiver.memo.entry import KINDS
from flintquiver.memo.location import current_store, using_store
from flintquiver.memo.records import description_of, kind_of, unseal
from flintquiver.memo.reports import CacheImport, CacheInfo, CachePruning, CacheVerification
from flintquiver.memo.store import Store
from flintquiver.progress import tracked
from flintquiver.wording import Message, spelled

if TYPE_CHECKING:
    from flintquiver.memo.database import Database

_IMPORT_BATCH_BYTES = 10**7


def cache_info() -> CacheInfo:
    """Where the cache is, what it holds, and how often it was of use.

    Returns:
        The folder, its size, and the entries, hits and misses of each kind. It prints as a table.

    Raises:
        InputError: If the cache is off.
        CacheError: If its database cannot be read.

    Examples:
        >>> import flintquiver as fq, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     fq.use_cache(folder)
        ...     index = fq.coulomb_branch("a -> b 3", dim=(1, 1))
        ...     print(fq.cache_info().entries["subquiver"])
        ...     fq.use_cache(None)
        2
    """
    store, disk = _open_cache()
    entries = Counter(kind_of(key) or "other" for key in _keys(disk))
    totals = _insist(disk, read_counts)

    def by_kind(counts: Counter[str], outcome: str) -> Counter[str]:
        return Counter({name.partition(":")[2]: count for name, count in counts.items() if name.startswith(outcome)})

    counts = (by_kind(source, outcome) for source in (store.counts, totals) for outcome in ("hits", "misses"))
    return CacheInfo(str(disk.folder), _insist(disk, lambda database: database.volume()), entries, *counts)


def verify_cache(recompute: int = 0, *, seed: int = 0) -> CacheVerification:
    """Check the database and every checksum, and remove damaged entries.

    Args:
        recompute: Also compute a sample of this many entries again, without the cache, and compare. Each takes as
            long as it did from cold.
        seed: Draws the sample.

    Returns:
        The counts, and the keys of the damaged and the wrong entries. It is true if there are none.

    Raises:
        InputError: If the cache is off, or `recompute` is not a count.
        CacheError: If the database cannot be read. One that is damaged is set aside.

    Examples:
        >>> import flintquiver as fq, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     fq.use_cache(folder, store_everything=True)
        ...     index = fq.coulomb_branch("a -> b 3", dim=(1, 1))
        ...     print(fq.verify_cache(recompute=2))
        ...     fq.use_cache(None)
        3 checked, 0 damaged
        2 recomputed, 0 wrong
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
    """Remove every entry of the cache. Other files in its folder stay.

    Returns:
        The number of entries removed.

    Raises:
        InputError: If the cache is off.
        CacheError: If its database cannot be written.

    Examples:
        >>> import flintquiver as fq, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     fq.use_cache(folder, store_everything=True)
        ...     index = fq.coulomb_branch("a -> b 3", dim=(1, 1))
        ...     print(fq.clear_cache())
        ...     fq.use_cache(None)
        3
    """
    store, disk = _open_cache()
    count = len(_keys(disk))
    store.forget()
    _insist(disk, lambda database: database.clear())
    return count


def prune_cache(size_limit: int | str, *, dry_run: bool = False) -> CachePruning:
    """Remove the oldest entries of the cache until it fits in a size. It may then grow again.

    Args:
        size_limit: A number of bytes, or text such as "10GB". An empty cache takes about 30 kB.
        dry_run: Remove nothing, and only tell what would go.

    Returns:
        The number of entries removed and kept, and the size before and after.

    Raises:
        InputError: If the cache is off, or `size_limit` is no size, or is small and has no unit.
        CacheError: If its database cannot be written.

    Examples:
        >>> import flintquiver as fq, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     fq.use_cache(folder, store_everything=True)
        ...     index = fq.coulomb_branch("a -> b 3", dim=(1, 1))
        ...     print(fq.prune_cache("1GB").removed, fq.prune_cache("1kB").removed)
        ...     fq.use_cache(None)
        0 3
    """
    size = parse_capacity(size_limit, "the cache size")
    store, disk = _open_cache()
    count, before = len(_keys(disk)), _insist(disk, methodcaller("volume"))
    removed, after = _insist(disk, methodcaller("prune", size, COUNTS_KEY, dry_run))
    if not dry_run:
        store.forget()
    return CachePruning(removed, max(0, count - removed), before, after)


def export_cache(path: str | os.PathLike[str]) -> int:
    """Write every intact entry of the cache to one file, which `import_cache` reads on any machine.

    Args:
        path: The name of a new file. It appears only once it is whole.

    Returns:
        The number of entries written.

    Raises:
        InputError: If the cache is off, or the file exists.
        CacheError: If the cache cannot be read, or the file cannot be written.

    Examples:
        >>> import flintquiver as fq, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     fq.use_cache(folder, store_everything=True)
        ...     index = fq.coulomb_branch("a -> b 3", dim=(1, 1))
        ...     print(fq.export_cache(f"{folder}/entries.gz"))
        ...     fq.use_cache(None)
        3
    """
    _, disk = _open_cache()
    return write_archive(Path(path), (entry for entry in _records(disk) if unseal(*entry) is not None))


def import_cache(path: str | os.PathLike[str]) -> CacheImport:
    """Add the entries of an exported file to the cache. An intact entry is never replaced.

    Checksums catch accidents, not forgery. Before you rely on a stranger's values, let `verify_cache` recompute some.

    Args:
        path: A file from `export_cache`, of this release or an earlier one.

    Returns:
        How many entries were added, were present already, conflict with the cache's own, or are damaged.

    Raises:
        InputError: If the cache is off, or the file cannot be read to its end. What came before the fault is kept.
        CacheError: If the cache cannot be written.

    Examples:
        >>> import flintquiver as fq, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     fq.use_cache(folder, store_everything=True)
        ...     index = fq.coulomb_branch("a -> b 3", dim=(1, 1))
        ...     count = fq.export_cache(f"{folder}/entries.gz")
        ...     fq.use_cache(f"{folder}/another")
        ...     print(fq.import_cache(f"{folder}/entries.gz"))
        ...     fq.use_cache(None)
        3 added, 0 present, 0 conflicting, 0 damaged
    """
    _, disk = _open_cache()
    outcome = add_records(disk, read_archive(Path(path)), Counter())
    if disk.trouble:
        raise CacheError(f"cannot write to the cache in {disk.folder} ({disk.trouble}). Mend that and import again.")
    return outcome


def add_records(disk: Disk, records: Iterable[tuple[str, bytes]], lookups: Counter[str]) -> CacheImport:
    """Write those that pass their checksum and that the disk does not hold intact, and add these hits and misses."""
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
        disk.write(pending, lookups)
    return CacheImport(*(counts[name] for name in CacheImport._fields))


def _open_cache() -> tuple[Store, Disk]:
    store = current_store()
    if store is None or not isinstance(store.backend, Disk):
        raise InputError(
            Message(
                "the cache is off. Choose a folder with ",
                spelled("flintquiver.use_cache", "--cache"),
                " or FLINTQUIVER_CACHE.",
            )
        )
    store.flush()
    store.backend.catch_up()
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
