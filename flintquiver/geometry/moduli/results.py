"""The results of a `ModuliSpace` that are more than numbers, polynomials and tuples of those."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from flintquiver.algebra.expression import Laurent
from flintquiver.algebra.numbers import printable
from flintquiver.quivers.lattice import Vector


class HarderNarasimhanStratum(NamedTuple):
    """The representations whose Harder–Narasimhan filtration has one type."""

    type: tuple[Vector, ...]
    """The dimension vectors of the steps, from the subrepresentation of greatest slope."""
    codimension: int
    """In the space of all representations."""
    points: Laurent
    """Their number over a field of q = y² elements."""


class LunaStratum(NamedTuple):
    """The points of the moduli space whose polystable representations have one type."""

    type: tuple[tuple[Vector, int], ...]
    """For each distinct stable summand, its dimension vector and its multiplicity."""
    dimension: int


class ChernNumbers(Mapping[Vector, int]):
    """A read-only mapping from falling partitions to integers, which prints and compares like a dict."""

    def __init__(self, numbers: Mapping[Vector, int]) -> None:
        self._numbers = {partition: printable(number) for partition, number in numbers.items()}

    def __getitem__(self, partition: Vector) -> int:
        return self._numbers[partition]

    def __iter__(self) -> Iterator[Vector]:
        return iter(self._numbers)

    def __len__(self) -> int:
        return len(self._numbers)

    def __repr__(self) -> str:
        return repr(self._numbers)
