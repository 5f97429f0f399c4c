"""The ways to write a charge as a sum of others."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from math import factorial, prod
from operator import le

from flintquiver.quivers.lattice import Vector, box, difference


def unordered_sums(total: Vector, parts: Sequence[Vector]) -> Iterator[Vector]:
    """Each multiset of the non-zero `parts` that adds up to `total`, as a rising tuple of positions in `parts`."""

    def extend(remainder: Vector, candidates: list[int]) -> Iterator[Vector]:
        if not any(remainder):
            yield ()
            return
        candidates = [position for position in candidates if all(map(le, parts[position], remainder))]
        if all(any(parts[position][node] for position in candidates) for node, rank in enumerate(remainder) if rank):
            for start, position in enumerate(candidates):
                for others in extend(difference(remainder, parts[position]), candidates[start:]):
                    yield position, *others

    return extend(total, list(range(len(parts))))


def partitions(total: Vector, allowed: Callable[[Vector], object] = any) -> Iterator[tuple[Vector, ...]]:
    """The unordered partitions of a charge into allowed non-zero charges.

    >>> list(partitions((2, 1)))
    [((2, 1),), ((2, 0), (0, 1)), ((1, 1), (1, 0)), ((1, 0), (1, 0), (0, 1))]
    """
    parts = [part for part in box(total) if any(part) and allowed(part)][::-1]
    return (tuple(parts[position] for position in positions) for positions in unordered_sums(total, parts))


def automorphisms(parts: Sequence[object]) -> int:
    """|Aut| = Π s_k!, where s_k counts the copies of the k-th distinct part."""
    return prod(map(factorial, Counter(parts).values()))


def count_sums(total: Vector, parts: Sequence[Vector], weight: int) -> dict[Vector, int]:
    """For each charge up to `total`, Σ weight^(number of parts) over the multisets of `parts` that add up to it."""
    counts = {charge: int(not any(charge)) for charge in box(total)}
    for part in parts:
        for smaller in box(difference(total, part)):
            counts[tuple(a + b for a, b in zip(smaller, part, strict=True))] += weight * counts[smaller]
    return counts
