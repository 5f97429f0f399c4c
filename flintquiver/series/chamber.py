"""Reading a chamber from A: Reineke's solution of the Harder–Narasimhan recursion, on truncated series.

With ζ·N = 0, let S(0) = 1 and, for ζ·d < 0,

    S(d) = − Σ (−y)^⟨e,d−e⟩ S(e) A(d−e)        over e < d with e = 0 or ζ·e < 0.

For ζ·d = 0 the same sum without the minus sign is the semistable part. Ω needs that only up to y^1.
"""

from functools import lru_cache

import numpy as np

from flintquiver.kernel import graded
from flintquiver.kernel.graded import Basis, Graded
from flintquiver.kernel.qseries import inverse_pochhammer
from flintquiver.limits import Cost
from flintquiver.progress import progress
from flintquiver.quivers.lattice import Matrix, Vector, ray
from flintquiver.quivers.orbits import Blocks, Cells, Splittings, cell_count, refined, splitting_count
from flintquiver.quivers.stability import made_generic
from flintquiver.series.plethystic_logarithm import indices_from_parts

INFINITY = 1 << 60
"""The valuation of zero. Sums of a few of these still fit in 64 bits."""


class Series:
    """The series A: its exact numerators, and each A(d) expanded in y as far as any chamber has asked for it."""

    def __init__(self, dsz: Matrix, cells: Cells, basis: Basis) -> None:
        self.dsz, self.cells, self.basis = dsz, cells, basis
        self.valuations: dict[int, int] = {}
        """The lowest power of y in A(d), by the position of d."""
        self._numerators: dict[int, Graded] = {}
        self._expansions: dict[int, tuple[int, Graded]] = {}
        self.put(0, graded.one())

    def put(self, position: int, numerator: Graded) -> None:
        self._numerators[position] = numerator
        self.valuations[position] = graded.valuation(numerator) if numerator else INFINITY
        self._expansions.pop(position, None)

    def up_to(self, position: int, limit: int) -> Graded:
        """A(d), right at least up to y^limit."""
        if position not in self._expansions or self._expansions[position][0] < limit:
            # Going twice as far as asked keeps the number of expansions logarithmic.
            limit += limit - self.valuations[position]
            self._expansions[position] = limit, self.expanded(position, limit)
        return self._expansions[position][1]

    def expanded(self, position: int, limit: int) -> Graded:
        """A(d) up to y^limit, and no further."""
        numerator = self._numerators[position]
        series = inverse_pochhammer(self.cells.cell(position), graded.series_length(numerator, 0, limit))
        return graded.times_series(numerator, series, 0, limit)


def read_chamber(series: Series, ranks: Vector, stability: Vector) -> list[Graded]:
    """Ω along the ray of N = ranks, up to N, in a chamber that touches the stability."""
    blocks = refined(series.cells.nodes, stability)
    cells = Cells(ranks, blocks)
    parts = semistable_parts(series, cells, made_generic(stability, ranks, blocks))
    indices = indices_from_parts(cells, parts, series.basis)
    return [indices[cells.position(multiple)] for multiple in ray(ranks)]


def chamber_cost(ranks: Vector, blocks: Blocks, stability: Vector, series: Cost) -> Cost:
    """`series` is the cost of finding A. About a quarter of the splittings enter, and their products are cut short."""
    finer = refined(blocks, stability)
    microseconds = series.microseconds * splitting_count(ranks, finer) // (8 * splitting_count(ranks, blocks))
    return Cost(microseconds, series.memory * cell_count(ranks, finer) // (2 * cell_count(ranks, blocks)))


def semistable_parts(series: Series, cells: Cells, stability: Vector) -> dict[int, Graded]:
    """The semistable part up to y^1, at the position of each cell with ζ·d = 0."""
    heights, in_series = cells.values(stability), series.cells.positions_of(cells)
    visited = [position for position, height in enumerate(heights) if position and height <= 0]
    allowed = np.array([position == 0 or height < 0 for position, height in enumerate(heights)])
    series_valuations = np.array([series.valuations[position] for position in in_series])

    @lru_cache(maxsize=256)  # both passes need them, and in a small box listing them is much of the work
    def terms(position: int) -> Splittings:
        splittings = cells.splittings(position, series.dsz)
        return splittings.where(allowed[splittings.first] & (splittings.second != 0))

    # The highest power of y in each cell that can still reach y^1 on ζ·d = 0, by a backward max-plus pass.
    limits, work = np.full(len(heights), -INFINITY), {}
    for position in reversed(visited):
        if not heights[position]:
            limits[position] = 1
        first, second, twists, _ = terms(position)
        np.maximum.at(limits, first, limits[position] - twists - series_valuations[second])
        work[position] = len(first)

    partial_sums, parts = {0: graded.one()}, {}
    valuations = np.full(len(heights), INFINITY)
    valuations[0] = 0
    with progress("Chamber", sum(work.values())) as advance:
        for position in visited:
            limit, splittings, total = int(limits[position]), terms(position), Graded()
            offsets = valuations[splittings.first] + splittings.twists
            reach = offsets + series_valuations[splittings.second] <= limit
            columns = (column[reach].tolist() for column in (*splittings, offsets))
            for first, second, twist, ways, offset in zip(*columns, strict=True):
                factor = series.up_to(in_series[second], limit - offset)
                series.basis.add_product(total, partial_sums[first], factor, twist, limit, ways)
            total = graded.trimmed(total)
            if not heights[position]:
                parts[position] = total
            elif total:
                partial_sums[position], valuations[position] = graded.times(total, -1), graded.valuation(total)
            advance(work[position])
    return parts
