"""Counting semistable representations over a field of q elements, by Reineke's pass.

With a(d,f) = Σ a_ij d_i f_j for the arrow counts a_ij, zero potential gives A(d) = (−y)^a(d,d) y^|d| / Π (q;q)_{d_i}.
Write S(d) = (−y)^−a(d,d) y^|d| s(d) / Π (q;q)_{d_i}. The pass of `chamber.py` then stays among polynomials in q:

    count(d) = Σ_{f ≤ d} q^a(d,f) Π_i [d_i choose f_i]_q s(d − f),

with s(0) = 1, s(d) = 0 elsewhere on ζ·d ≥ 0, and s(d) chosen to make count(d) = 0 on ζ·d < 0. On ζ·d = 0, count(d)
is the number of semistable representations (Reineke's formula, arXiv:1302.5498, section 4.1).
"""

from collections.abc import Sequence
from functools import cache

from flint import fmpz_poly

from flintquiver.kernel.qseries import pochhammer_product
from flintquiver.limits import Cost
from flintquiver.progress import progress
from flintquiver.quivers.lattice import Matrix, Vector, bilinear, dot
from flintquiver.quivers.orbits import Blocks, Cells, cell_count, splitting_count
from flintquiver.series.cost import CELL_BYTES, POLYNOMIAL_BYTES, TERM_BYTES


def plain_counts(adjacency: Matrix, cells: Cells, stability: Vector, wanted: Sequence[int]) -> list[fmpz_poly]:
    """count(d) at the wanted positions, where ζ·d = 0, straight from the sum above, for any quiver."""
    visited = sorted({*wanted, *(position for position, height in enumerate(cells.values(stability)) if height < 0)})
    known, counts = {0: fmpz_poly([1])}, {}

    @cache
    def block_terms(axis: int, place: int) -> list[tuple[int, int, fmpz_poly]]:
        """For each splitting of one block: what d − f adds to the position, |f|, and its count times the binomials."""
        block = cells.blocks[axis]
        whole = pochhammer_product(block.states[place])
        return [
            (
                cells.strides[axis] * kept,
                block.totals[taken],
                ways * (whole / pochhammer_product(block.states[kept] + block.states[taken])),
            )
            for kept, taken, ways in block.splittings(place)
        ]

    def sum_from(axis: int, places: list[int], shifts: list[int], position: int) -> fmpz_poly | None:
        """The terms whose d − f is at this position on the blocks before `axis`, without those blocks' factors."""
        if axis == len(places):
            return known.get(position)
        total = fmpz_poly()
        for step, taken, factor in block_terms(axis, places[axis]):
            if inner := sum_from(axis + 1, places, shifts, position + step):
                total += (inner * factor).left_shift(shifts[axis] * taken)
        return total

    columns = [[row[nodes[0]] for row in adjacency] for nodes in cells.nodes]
    with progress("Reineke's pass", sum(map(cells.splitting_count, visited))) as advance:
        for position in visited:
            cell = cells.cell(position)
            total = sum_from(0, cells.places(position), [dot(cell, column) for column in columns], 0) or fmpz_poly()
            if position in wanted:
                counts[position] = total
            else:
                known[position] = -total
            advance(cells.splitting_count(position))
    return [counts[position] for position in wanted]


def plain_count_cost(adjacency: Matrix, ranks: Vector, blocks: Blocks) -> Cost:
    length, degree = bilinear(adjacency, ranks, ranks) + dot(ranks, ranks), sum(ranks)
    size = length * (8 + degree // 4) // 4
    memory = cell_count(ranks, blocks) * (CELL_BYTES + POLYNOMIAL_BYTES + size) + length * (TERM_BYTES + degree)
    return Cost(splitting_count(ranks, blocks) * (2000 + size * size.bit_length() // 16) // 1000, memory)
