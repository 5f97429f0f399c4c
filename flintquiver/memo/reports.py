"""What the functions that look after the cache return."""

from collections import Counter
from typing import NamedTuple

from flintquiver.limits import format_size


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


class CachePruning(NamedTuple):
    """What `prune_cache` removed or, in a dry run, would remove."""

    removed: int
    kept: int
    size_before: int
    """In bytes."""
    size_after: int

    def __str__(self) -> str:
        sizes = f"from {format_size(self.size_before)} to {format_size(self.size_after)}"
        return f"the {self.removed} oldest of {self.removed + self.kept} entries, which takes the cache {sizes}"
