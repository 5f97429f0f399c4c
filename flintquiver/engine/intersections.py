"""The cache entries for a smooth moduli space: its integral, and its characteristic numbers."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import count, islice
from typing import Any, Self

from flint import fmpq, fmpz

from flintquiver.intersections.ring import ChernRing, Integral
from flintquiver.intersections.variety import Family, Variety
from flintquiver.intersections.volume import integral_by_pass
from flintquiver.memo.codec import Codec
from flintquiver.memo.entry import Entry
from flintquiver.quivers.lattice import Vector, as_matrix
from flintquiver.quivers.merged import MergedQuiver


@dataclass
class IntegralEntry(Entry[Integral]):
    """∫ of every monomial in the Chern classes of the universal bundles."""

    kind = "integral"
    quiver: MergedQuiver

    def describe(self) -> dict[str, object]:
        quiver = self.quiver
        twins = list(map(len, quiver.blocks))
        return {"arrows": quiver.arrows, "dim": quiver.ranks, "fi": quiver.stability, "twins": twins}

    @classmethod
    def from_description(cls, description: Any) -> Self:
        nodes = count()
        blocks = tuple(tuple(islice(nodes, twins)) for twins in description["twins"])
        arrows, ranks, stability = as_matrix(description["arrows"]), description["dim"], description["fi"]
        return cls(MergedQuiver(arrows, tuple(ranks), tuple(stability), blocks))

    def codec(self) -> Codec[Integral]:
        context = ChernRing(self.quiver.ranks).context
        return Codec(lambda integral: _encode(integral.to_dict()), lambda payload: context.from_dict(_decode(payload)))

    def compute(self) -> Integral:
        return integral_by_pass(self.quiver)


def stored_integral(quiver: MergedQuiver) -> Integral:
    return IntegralEntry(quiver).value()


@dataclass
class NumbersEntry(Entry[dict[Vector, int]]):
    """The Chern numbers, or the numbers of the power sums, from which the elliptic genus follows to any order."""

    kind = "characteristic_numbers"
    variety: Variety
    family: Family

    def describe(self) -> object:
        return IntegralEntry(self.variety.quiver).describe() | {"cut": self.variety.cut, "family": self.family}

    @classmethod
    def from_description(cls, description: Any) -> Self:
        quiver = IntegralEntry.from_description(description).quiver
        return cls(Variety(quiver, as_matrix(description["cut"]), stored_integral), description["family"])

    def codec(self) -> Codec[dict[Vector, int]]:
        return Codec(_encode, lambda payload: {parts: int(number.p) for parts, number in _decode(payload).items()})

    def compute(self) -> dict[Vector, int]:
        return self.variety.characteristic_numbers(self.family)


def _encode(values: Mapping[Any, int | fmpz | fmpq]) -> bytes:
    """JSON pairs of a list of integers and a rational number, which is text so that it may have any length."""
    rows = [(list(map(int, key)), str(fmpq(value))) for key, value in values.items()]
    return json.dumps(rows, separators=(",", ":")).encode()


def _decode(payload: bytes) -> dict[Vector, fmpq]:
    return {tuple(key): fmpq(value) for key, value in json.loads(payload)}
