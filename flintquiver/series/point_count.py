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

from flintquiver.kernel.qseries import gaussian_binomial
from flintquiver.progress import progress
from flintquiver.quivers.lattice import Matrix, Vector, box, box_size, dot


def plain_counts(adjacency: Matrix, bound: Vector, stability: Vector, wanted: Sequence[Vector]) -> list[fmpz_poly]:
    """count(d) for each wanted d with ζ·d = 0, straight from the sum above, for any quiver."""
    binomial = cache(gaussian_binomial)
    origin, *cells = (cell for cell in box(bound) if not any(cell) or cell in wanted or dot(stability, cell) < 0)
    known, counts = {origin: fmpz_poly([1])}, {}

    def sum_from(cell: Vector, shifts: Vector, lower: Vector) -> fmpz_poly:
        """The terms whose d − f starts with `lower`, without the factors of those axes."""
        if len(lower) == len(cell):
            return known.get(lower, fmpz_poly())
        rank, total = cell[len(lower)], fmpz_poly()
        for kept in range(rank + 1):
            if inner := sum_from(cell, shifts, (*lower, kept)):
                total += (inner * binomial(rank, kept)).left_shift(shifts[len(lower)] * (rank - kept))
        return total

    with progress("Reineke's pass", sum(map(box_size, cells))) as advance:
        for cell in cells:
            total = sum_from(cell, tuple(dot(cell, column) for column in zip(*adjacency, strict=True)), ())
            if cell in wanted:
                counts[cell] = total
            else:
                known[cell] = -total
            advance(box_size(cell))
    return [counts[cell] for cell in wanted]
