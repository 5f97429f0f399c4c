"""Finding the walls through a stability: the charges 0 < e < N with ζ·e = 0 and ⟨e,N⟩ ≠ 0.

Both numbers see only the total rank of e on each class of nodes with equal ζ_i and equal ⟨e_i,N⟩. So the search is
over those totals, and it meets in the middle: two halves of the classes are listed apart, and matched by their ζ·e.
"""

from collections import defaultdict
from functools import cached_property
from itertools import chain

from flintquiver.limits import require_memory
from flintquiver.quivers.lattice import Vector, box, box_size, box_values, classes
from flintquiver.quivers.stability import count_walls, integer_multiple

_BYTES_FOR_A_CHARGE = 250
_LARGEST_LISTED_BOX = 2 * 10**6


class Walls:
    """The walls of the dimension vector N through ζ. `canonical` is dsz·N, so that ⟨e,N⟩ = canonical·e."""

    def __init__(self, stability: Vector, canonical: Vector, ranks: Vector) -> None:
        self._stability, self._canonical, self._ranks = stability, canonical, ranks
        self._classes = classes(zip(stability, canonical, strict=True))
        self._totals = tuple(sum(ranks[node] for node in nodes) for nodes in self._classes)
        self._heights, self._products = (
            tuple(vector[nodes[0]] for nodes in self._classes) for vector in (stability, canonical)
        )

    def __bool__(self) -> bool:
        return bool(self._on_walls)

    @property
    def first_charge(self) -> Vector:
        """The first charge on a wall, in lexicographic order."""
        return min(map(self._charge, self._on_walls))

    @property
    def is_single(self) -> bool:
        """Whether exactly one wall passes through ζ. Two charges with equal totals lie on different walls."""
        shared = [place for place, nodes in enumerate(self._classes) if len(nodes) > 1]
        if any(0 < totals[place] < self._totals[place] for totals in self._on_walls for place in shared):
            return False
        return count_walls(self._on_walls, self._totals) == 1

    def sides(self) -> tuple[Vector, Vector]:
        """Integer stabilities with the signs of ζ ± ε·canonical, on no wall. They are small where that is cheap."""
        if box_size(self._totals) <= _LARGEST_LISTED_BOX:
            pairs = zip(box_values(self._heights, self._totals), box_values(self._products, self._totals), strict=True)
            scale = 1 + max((abs(product) // abs(height) for height, product in pairs if height), default=0)
        else:
            scale = 1 + sum(abs(product) * total for product, total in zip(self._products, self._totals, strict=True))
        nudged = list(zip(self._stability, self._canonical, strict=True))
        above, below = (integer_multiple([scale * value + sign * nudge for value, nudge in nudged]) for sign in (1, -1))
        return above, below

    @cached_property
    def _on_walls(self) -> list[Vector]:
        """The totals of the charges on a wall."""
        direction = integer_multiple(self._products)
        if not any(direction) or integer_multiple(self._heights) in (direction, tuple(-entry for entry in direction)):
            return []
        totals = self._totals
        cut, size = 0, box_size(totals)
        while box_size(totals[: cut + 1]) ** 2 <= size:
            cut += 1
        cut = min((cut, cut + 1), key=lambda cut: box_size(totals[:cut]) + box_size(totals[cut:]))
        require_memory((box_size(totals[:cut]) + box_size(totals[cut:])) * _BYTES_FOR_A_CHARGE)

        def half(part: slice) -> "zip[tuple[Vector, int, int]]":
            bound = totals[part]
            values = (box_values(vector[part], bound) for vector in (self._heights, self._products))
            return zip(box(bound), *values, strict=True)

        starts = defaultdict(list)
        for start, height, product in half(slice(cut)):
            starts[-height].append((start, -product))
        matches = [
            (starts[height], end, product) for end, height, product in half(slice(cut, None)) if height in starts
        ]
        require_memory(sum(len(found) for found, _, _ in matches) * _BYTES_FOR_A_CHARGE)
        return [start + end for found, end, product in matches for start, other in found if other != product]

    def _charge(self, totals: Vector) -> Vector:
        """The first charge with these totals: each class is filled from its last node."""
        ranks = {}
        for nodes, total in zip(self._classes, totals, strict=True):
            for node in reversed(nodes):
                ranks[node] = min(total, self._ranks[node])
                total -= ranks[node]
        return tuple(ranks[node] for node in sorted(chain.from_iterable(self._classes)))
