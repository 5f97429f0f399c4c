"""The cache entries for F, G and the Coulomb index."""

from dataclasses import dataclass
from typing import Any, Self

from flintquiver.algebra.ratio import Ratio
from flintquiver.centers.deformation import component_order
from flintquiver.centers.intervals import (
    collinear_closed_form,
    from_wall_coordinates,
    scaling_closed_form,
    wall_coordinates,
)
from flintquiver.centers.subsets import index_by_subsets
from flintquiver.memo.codec import INTEGER, RATIO, Codec
from flintquiver.memo.entry import Entry
from flintquiver.quivers.canonical import canonical_order
from flintquiver.quivers.lattice import Matrix, Vector, as_matrix, find_cycle, submatrix
from flintquiver.quivers.stability import integer_multiple, made_generic

_SIGNS = "0+-"


@dataclass
class _SignsEntry(Entry[int]):
    """F and G depend only on the signs of L on intervals and of the partial FI sums, so those signs are the key."""

    dsz: Matrix
    fi: Vector | None = None

    def describe(self) -> object:
        signs = "".join(_SIGNS[(value > 0) - (value < 0)] for value in wall_coordinates(self.dsz, self.fi))
        return {"centers": len(self.dsz), "signs": signs}

    @classmethod
    def from_description(cls, description: Any) -> Self:
        coordinates = [(0, 1, -1)[_SIGNS.index(sign)] for sign in description["signs"]]
        return cls(*from_wall_coordinates(coordinates, description["centers"]))

    def codec(self) -> Codec[int]:
        return INTEGER


class CollinearIndexEntry(_SignsEntry):
    kind = "F"

    def compute(self) -> int:
        return collinear_closed_form(self.dsz, self.fi or ())


class ScalingIndexEntry(_SignsEntry):
    kind = "G"

    def compute(self) -> int:
        return scaling_closed_form(self.dsz)


@dataclass
class CoulombIndexEntry(Entry[Ratio]):
    """The Coulomb index by the recursion on subsets. The stability may lie on a threshold."""

    kind = "index"

    dsz: Matrix
    stability: Vector
    direction: Matrix | None

    def describe(self) -> object:
        order = tuple(range(len(self.dsz)))
        # With a cycle the labels break the ties, and so are part of the question.
        if self.direction is None and not find_cycle(self.dsz):
            order = canonical_order(self.dsz, self.stability)
            order = tuple(order[center] for center in component_order(submatrix(self.dsz, order)))
        fi = integer_multiple([self.stability[center] for center in order])
        return {"dsz": submatrix(self.dsz, order), "fi": fi, "direction": self.direction}

    @classmethod
    def from_description(cls, description: Any) -> Self:
        direction = description["direction"] and as_matrix(description["direction"])
        return cls(as_matrix(description["dsz"]), tuple(description["fi"]), direction)

    def codec(self) -> Codec[Ratio]:
        return RATIO

    def compute(self) -> Ratio:
        return index_by_subsets(self.dsz, made_generic(self.stability, (1,) * len(self.dsz)), self.direction)
