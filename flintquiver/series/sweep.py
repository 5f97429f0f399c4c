"""Every Ω under one slope, by taking the ordered product A apart from its left end.

Let R be what is left of A once the rays below some slope are gone. Its terms on the lowest remaining ray are the
semistable parts P there, and R = (1 + P)·R'. So for each d of higher slope, in rising order,

    R'(d) = R(d) − Σ (−y)^⟨e,d−e⟩ P(e) R'(d−e)        over e on that ray.

Each splitting d = e + f with slope(e) < slope(f) is used once. Reading each ray's chamber uses it many times.
"""

from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction

import numpy as np

from flintquiver.kernel import graded
from flintquiver.kernel.graded import Graded
from flintquiver.limits import Cost
from flintquiver.progress import tracked
from flintquiver.quivers.lattice import Vector, dot
from flintquiver.quivers.orbits import Blocks, Cells, cell_count, refined, splitting_count
from flintquiver.series.chamber import INFINITY, Series
from flintquiver.series.plethystic_logarithm import indices_from_parts

_Step = tuple[int, int, int, int, int]
"""The positions of d, e and f, then ⟨e,f⟩, and the number of such splittings."""


def indices_under_slope(series: Series, slope: Vector) -> Callable[[Vector], Graded]:
    """Ω(d) for any d in the box of the series. Where the slope lies on a wall of d, it is that of one side."""
    cells = Cells(series.cells.bound, refined(series.cells.nodes, slope))
    in_series, rays = series.cells.positions_of(cells), _rays(cells, slope)
    steps = _steps(series, cells, rays)
    limits, step_limits = _limits(steps, [series.valuations[position] for position in in_series])

    rest = list(map(series.expanded, in_series, limits))
    for (whole, first, second, twist, ways), limit in tracked(
        "Sweep", zip(steps, step_limits, strict=True), len(steps)
    ):
        if rest[first] and rest[second]:
            series.basis.add_product(rest[whole], rest[first], rest[second], twist, limit, -ways)
            rest[whole] = graded.trimmed(graded.truncated(rest[whole], limit))

    indices: dict[int, Graded] = {}
    for positions in rays:
        parts = {position: graded.trimmed(graded.truncated(rest[position], 1)) for position in positions}
        indices |= indices_from_parts(cells, parts, series.basis)
    return lambda cell: indices[cells.position(cell)]


def sweep_cost(ranks: Vector, blocks: Blocks, slope: Vector, series: Cost) -> Cost:
    """`series` is the cost of finding A, which has as many terms. The slope may tell more twins apart."""
    finer = refined(blocks, slope)
    splittings = splitting_count(ranks, finer)
    microseconds = series.microseconds * splittings // splitting_count(ranks, blocks) + 500 * cell_count(ranks, finer)
    return Cost(microseconds, 100 * splittings + series.memory * cell_count(ranks, finer) // cell_count(ranks, blocks))


def _rays(cells: Cells, slope: Vector) -> list[list[int]]:
    """The positions on each ray, by rising slope. Ties are broken by the share of each block in the total rank."""
    rays = defaultdict(list)
    for position in range(1, cells.size):
        cell = cells.cell(position)
        heights = dot(slope, cell), *(sum(cell[node] for node in nodes) for nodes in cells.nodes)
        rays[tuple(Fraction(height, sum(cell)) for height in heights)].append(position)
    return [rays[key] for key in sorted(rays)]


def _steps(series: Series, cells: Cells, rays: list[list[int]]) -> list[_Step]:
    turns = np.zeros(cells.size, np.int64)
    for turn, positions in enumerate(rays):
        turns[positions] = turn
    by_turn: list[list[_Step]] = [[] for _ in rays]
    for whole in range(1, cells.size):
        splittings = cells.splittings(whole, series.dsz).where(slice(1, -1))
        splittings = splittings.where(turns[splittings.first] < turns[splittings.second])
        for turn, *step in zip(*(column.tolist() for column in (turns[splittings.first], *splittings)), strict=True):
            by_turn[turn].append((whole, *step))
    return [step for steps in by_turn for step in steps]


def _limits(steps: list[_Step], valuations: list[int]) -> tuple[list[int], list[int]]:
    """How far each A(d), and each step, must be right for every P to come out right up to y^1."""
    bounds = []
    for whole, first, second, twist, _ in steps:
        bounds.append((valuations[first], valuations[second]))
        valuations[whole] = min(valuations[whole], valuations[first] + valuations[second] + twist, INFINITY)
    limits, step_limits = [1] * len(valuations), []
    for (whole, first, second, twist, _), (first_bound, second_bound) in zip(steps[::-1], bounds[::-1], strict=True):
        step_limits.append(limit := limits[whole])
        limits[first] = max(limits[first], limit - twist - second_bound)
        limits[second] = max(limits[second], limit - twist - first_bound)
    return limits, step_limits[::-1]
