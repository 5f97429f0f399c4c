"""Reading a chamber from A: Reineke's solution of the Harder–Narasimhan recursion, on truncated series.

With ζ·N = 0, let S(0) = 1 and, for ζ·d < 0,

    S(d) = − Σ (−y)^⟨e,d−e⟩ S(e) A(d−e)        over e < d with e = 0 or ζ·e < 0.

For ζ·d = 0 the same sum without the minus sign is the semistable part. Ω needs that only up to y^1.
"""

import numpy as np
from numpy.typing import NDArray

from flintquiver.kernel import graded
from flintquiver.kernel.graded import Basis, Graded
from flintquiver.kernel.qseries import inverse_series, pochhammer_product
from flintquiver.progress import progress
from flintquiver.quivers.lattice import Matrix, Vector, apply, box, box_size, box_values

# The valuation of zero. Sums of a few of these still fit in 64 bits.
_INFINITY = 1 << 60


class Series:
    """The series A: its exact numerators, and each A(d) expanded in y as far as any chamber has asked for it."""

    def __init__(self, dsz: Matrix, basis: Basis) -> None:
        self.dsz, self.basis = dsz, basis
        self.valuations: dict[Vector, int] = {}
        self._numerators: dict[Vector, Graded] = {}
        self._expansions: dict[Vector, tuple[int, Graded]] = {}
        self.put((0,) * len(dsz), graded.one())

    def put(self, cell: Vector, numerator: Graded) -> None:
        self._numerators[cell] = numerator
        self.valuations[cell] = graded.valuation(numerator) if numerator else _INFINITY
        self._expansions.pop(cell, None)

    def up_to(self, cell: Vector, limit: int) -> Graded:
        if cell not in self._expansions or self._expansions[cell][0] < limit:
            numerator = self._numerators[cell]
            # Going twice as far as asked keeps the number of expansions logarithmic.
            limit += limit - self.valuations[cell]
            series = inverse_series(pochhammer_product(cell), graded.series_length(numerator, 0, limit))
            self._expansions[cell] = limit, graded.times_series(numerator, series, 0, limit)
        return self._expansions[cell][1]


def semistable_parts(series: Series, bound: Vector, stability: Vector) -> list[Graded]:
    """The semistable part up to y^1 at each d on the ray of `bound`, the only cells where `stability` may vanish."""
    heights = box_values(stability, bound)
    visited = [position for position, height in enumerate(heights) if position and height <= 0]
    splittings = _Splittings(series, bound, heights)
    limits = splittings.limits(visited)

    partial_sums = {0: graded.one()}
    valuations = np.full(len(heights), _INFINITY)
    valuations[0] = 0
    parts = []
    with progress("Chamber", sum(box_size(splittings.cells[position]) for position in visited)) as advance:
        for position in visited:
            limit = int(limits[position])
            lower, twists, costs = splittings.at(position)
            reach = valuations[lower] + costs <= limit
            total: Graded = {}
            for first, twist in zip(lower[reach].tolist(), twists[reach].tolist(), strict=True):
                second = series.up_to(splittings.cells[position - first], limit - twist - int(valuations[first]))
                series.basis.add_product(total, partial_sums[first], second, twist, limit)
            total = graded.trimmed(total)
            if not heights[position]:
                parts.append(total)
            elif total:
                partial_sums[position], valuations[position] = graded.times(total, -1), graded.valuation(total)
            advance(box_size(splittings.cells[position]))
    return parts


class _Splittings:
    """The terms of the sum at each cell, as arrays over positions in the box."""

    def __init__(self, series: Series, bound: Vector, heights: list[int]) -> None:
        self.cells = list(box(bound))
        self._dsz, self._heights = series.dsz, heights
        self._vectors = np.array(self.cells)
        self._positions = np.arange(len(heights)).reshape([rank + 1 for rank in bound])
        self._allowed = np.array([position == 0 or height < 0 for position, height in enumerate(heights)])
        self._valuations = np.array([series.valuations[cell] for cell in self.cells])

    def at(self, position: int) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.int64]]:
        """For the cell d: the positions of the e, each ⟨e,d⟩, and the valuation of each (−y)^⟨e,d⟩ A(d−e)."""
        cell = self.cells[position]
        lower = self._positions[tuple(slice(rank + 1) for rank in cell)].ravel()[:-1]
        lower = lower[self._allowed[lower]]
        twists = self._vectors[lower] @ np.array(apply(self._dsz, cell))
        return lower, twists, twists + self._valuations[position - lower]

    def limits(self, visited: list[int]) -> NDArray[np.int64]:
        """The highest power of y in each cell that can still reach y^1 on the ray, by a backward max-plus pass."""
        limits = np.full(len(self.cells), -_INFINITY)
        for position in reversed(visited):
            if not self._heights[position]:
                limits[position] = 1
            lower, _, costs = self.at(position)
            limits[lower] = np.maximum(limits[lower], limits[position] - costs)
        return limits
