"""F, G and Coulomb indices through the cache. Each kind of entry can be computed again from its description."""

from typing import Any

from flintquiver.algebra.ratio import Ratio
from flintquiver.centers.deformation import component_order
from flintquiver.centers.intervals import (
    collinear_closed_form,
    from_wall_coordinates,
    scaling_closed_form,
    wall_coordinates,
)
from flintquiver.centers.subsets import index_by_subsets
from flintquiver.memo.codec import INTEGER, RATIO
from flintquiver.memo.location import memoized
from flintquiver.quivers.canonical import canonical_order
from flintquiver.quivers.lattice import Matrix, Vector, as_matrix, find_cycle, submatrix
from flintquiver.quivers.stability import integer_multiple, made_generic

_SIGNS = "0+-"


def collinear_index(dsz: Matrix, fi: Vector) -> int:
    return memoized("F", lambda: _signs(dsz, fi), INTEGER, lambda: collinear_closed_form(dsz, fi))


def scaling_index(dsz: Matrix) -> int:
    return memoized("G", lambda: _signs(dsz, None), INTEGER, lambda: scaling_closed_form(dsz))


def coulomb_index(dsz: Matrix, stability: Vector, direction: Matrix | None) -> Ratio:
    """`index_by_subsets`, where `stability` may lie on a threshold."""

    def describe() -> dict[str, object]:
        order = tuple(range(len(stability)))
        # With a cycle the labels break the ties, and so are part of the question.
        if direction is None and not find_cycle(dsz):
            order = canonical_order(dsz, stability)
            order = tuple(order[center] for center in component_order(submatrix(dsz, order)))
        fi = integer_multiple([stability[center] for center in order])
        return {"dsz": submatrix(dsz, order), "fi": fi, "direction": direction}

    def compute() -> Ratio:
        return index_by_subsets(dsz, made_generic(stability, (1,) * len(stability)), direction)

    return memoized("index", describe, RATIO, compute)


def recompute_signs(description: Any) -> bytes:
    coordinates = [(0, 1, -1)[_SIGNS.index(sign)] for sign in description["signs"]]
    dsz, fi = from_wall_coordinates(coordinates, description["centers"])
    return INTEGER.encode(scaling_index(dsz) if fi is None else collinear_index(dsz, fi))


def recompute_index(description: Any) -> bytes:
    direction = description["direction"] and as_matrix(description["direction"])
    return RATIO.encode(coulomb_index(as_matrix(description["dsz"]), tuple(description["fi"]), direction))


def _signs(dsz: Matrix, fi: Vector | None) -> dict[str, object]:
    signs = "".join(_SIGNS[(value > 0) - (value < 0)] for value in wall_coordinates(dsz, fi))
    return {"centers": len(dsz), "signs": signs}
