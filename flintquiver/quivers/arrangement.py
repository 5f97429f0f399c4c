"""The cells into which the possible walls cut the FI space ζ·N = 0, in exact arithmetic.

A cell is a cone, held as its edges. The first few independent walls cut the space into orthants. Each further wall
splits the cones that have edges on both of its sides. The new edges lie on the wall, one for each two-dimensional face
that crosses it. This is the double description method.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from math import comb
from typing import NamedTuple

from flint import fmpq_mat, fmpz_mat

from flintquiver.errors import SizeLimitError
from flintquiver.progress import tracked
from flintquiver.quivers.lattice import Vector, box, dot, primitive
from flintquiver.wording import Message, spelled

MAX_WALLS = 1000
MAX_CELLS = 100_000
"""For the most cells that so many walls can make. Six nodes of rank one are within it, and seven are not."""


class Cell(NamedTuple):
    """A cone that no wall passes through."""

    sides: int
    """Bit k is set if the cone lies on the positive side of wall k."""
    edges: tuple[Vector, ...]


def wall_normals(canonical: Vector, ranks: Vector) -> list[Vector]:
    """One normal vector, within ζ·N = 0, for each hyperplane ζ·e = 0 with 0 < e < N and ⟨e,N⟩ = canonical·e ≠ 0.

    Raises:
        SizeLimitError: There are more than MAX_WALLS, or they could make more than MAX_CELLS cells.
    """
    normals: dict[Vector, None] = {}
    square = dot(ranks, ranks)
    # Two nodes have one wall at most, however large their box is.
    for charge in box(ranks if len(ranks) > 2 else (1,) * len(ranks)) if any(canonical) else ():
        if pairing := dot(canonical, charge):
            along, sign = dot(charge, ranks), 1 if pairing > 0 else -1
            normals[primitive([sign * (square * a - along * b) for a, b in zip(charge, ranks, strict=True)])] = None
            if len(normals) > MAX_WALLS:
                raise _too_many(f"more than {MAX_WALLS} possible walls, which is the limit")
    count, rank = len(normals), len(_independent(list(normals)))
    if (most := 2 * sum(comb(count - 1, k) for k in range(rank))) > MAX_CELLS:
        raise _too_many(f"{count} possible walls, which can make {most} cells, and the limit is {MAX_CELLS}")
    return list(normals)


def cells(normals: Sequence[Vector]) -> list[Cell]:
    """All the cells of these hyperplanes, within the space that the normals span."""
    if not normals:
        return [Cell(0, ())]
    basis = _independent(normals)
    rows = fmpq_mat([list(normals[wall]) for wall in basis])
    dual, _ = (rows * rows.transpose()).solve(rows).numer_denom()
    axes = [primitive(list(map(int, row))) for row in dual.tolist()]
    # For each edge, the walls so far on which it lies, as bits.
    lies_on: dict[Vector, int] = {}
    for wall, axis in zip(basis, axes, strict=True):
        lies_on[axis] = lies_on[_opposite(axis)] = sum(1 << other for other in basis if other != wall)
    found = [
        Cell(
            sum(side << wall for side, wall in zip(sides, basis, strict=True)),
            tuple(axis if side else _opposite(axis) for side, axis in zip(sides, axes, strict=True)),
        )
        for sides in product((0, 1), repeat=len(basis))
    ]
    for wall in tracked("Cells", [wall for wall in range(len(normals)) if wall not in basis]):
        heights = {edge: dot(normals[wall], edge) for edge in lies_on}
        lies_on |= {edge: lies_on[edge] | 1 << wall for edge, height in heights.items() if not height}
        found = [part for cell in found for part in _split(cell, wall, heights, lies_on)]
    return found


def neighbours(found: Sequence[Cell], wall_count: int) -> Iterator[tuple[int, int, int]]:
    """Each (i, j, k) for which wall k alone separates cell i, on its negative side, from cell j."""
    places = {cell.sides: place for place, cell in enumerate(found)}
    for place, cell in enumerate(found):
        for wall in range(wall_count):
            if (other := places.get(cell.sides | 1 << wall, place)) != place:
                yield place, other, wall


def inner_point(edges: Sequence[Vector], size: int) -> Vector:
    """An integer point inside the cone of these edges."""
    return primitive([sum(edge[node] for edge in edges) for node in range(size)])


def _split(cell: Cell, wall: int, heights: dict[Vector, int], lies_on: dict[Vector, int]) -> list[Cell]:
    """The one or two parts of a cell. New edges are entered in `lies_on`."""
    above = [edge for edge in cell.edges if heights[edge] > 0]
    below = [edge for edge in cell.edges if heights[edge] < 0]
    if not (above and below):
        return [Cell(cell.sides | bool(above) << wall, cell.edges)]
    on_wall = [edge for edge in cell.edges if not heights[edge]]
    for high, low in product(above, below):
        # Two edges span a face if no third edge lies on all the walls that they share.
        shared = lies_on[high] & lies_on[low]
        if sum(lies_on[edge] & shared == shared for edge in cell.edges) == 2:
            on_wall.append(primitive([heights[high] * b - heights[low] * a for a, b in zip(high, low, strict=True)]))
            lies_on[on_wall[-1]] = shared | 1 << wall
    return [Cell(cell.sides | 1 << wall, (*above, *on_wall)), Cell(cell.sides, (*below, *on_wall))]


def _independent(vectors: Sequence[Vector]) -> list[int]:
    """The positions of a basis among the vectors."""
    if not vectors:
        return []
    echelon, _, rank = fmpz_mat(list(map(list, vectors))).transpose().rref()
    return [next(place for place, entry in enumerate(row) if entry) for row in echelon.tolist()[:rank]]


def _opposite(vector: Vector) -> Vector:
    return tuple(-entry for entry in vector)


def _too_many(cause: str) -> SizeLimitError:
    segment = spelled("chambers(quiver, dim, start, end)", "--start and --end")
    return SizeLimitError(Message(f"this dimension vector has {cause}. Follow a segment instead, with ", segment, "."))
