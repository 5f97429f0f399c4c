"""Counting semistable representations over a field of q elements, by Reineke's pass.

With a(d,f) = Σ a_ij d_i f_j for the arrow counts a_ij, zero potential gives A(d) = (−y)^a(d,d) y^|d| / Π (q;q)_{d_i}.
Write S(d) = (−y)^−a(d,d) y^|d| s(d) / Π (q;q)_{d_i}. The pass of `chamber.py` then stays among polynomials in q:

    count(d) = Σ_{f ≤ d} q^a(d,f) Π_i [d_i choose f_i]_q s(d − f),

with s(0) = 1, s(d) = 0 elsewhere on ζ·d ≥ 0, and s(d) chosen to make count(d) = 0 on ζ·d < 0. On ζ·d = 0, count(d)
is the number of semistable representations (Reineke, Invent. Math. 152 (2003) 349, as in arXiv:1302.5498, section 4.1).
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple, Self

from flint import fmpz, fmpz_poly

from flintquiver.algebra.qseries import gaussian_binomial
from flintquiver.progress import progress
from flintquiver.quivers.lattice import (
    Matrix,
    Vector,
    box,
    box_size,
    box_strides,
    box_values,
    dot,
    submatrix,
    topological_order,
)


def plain_counts(adjacency: Matrix, bound: Vector, form: Vector, wanted: Sequence[Vector]) -> list[fmpz_poly]:
    """count(d) for each wanted d with ζ·d = 0, straight from the sum above, for any quiver."""
    binomial = cache(gaussian_binomial)
    origin, *cells = (cell for cell in box(bound) if not any(cell) or cell in wanted or dot(form, cell) < 0)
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


def packed_counts(
    adjacency: Matrix, bound: Vector, form: Vector, wanted: Sequence[Vector], bits: int, length: int
) -> list[fmpz]:
    """count(d) for each wanted d with ζ·d = 0, at q = 2^bits and modulo q^length, for a quiver without cycles.

    In topological order the sum factors into one transform for each node i: s(n) → Σ_k [n choose k]_q z^k s(n − k)
    along axis i, with z = q^(Σ_j a_ji d_j). That is the edge T(n,0) of the triangle

        T(0,r) = s(r),        T(n+1,r) = T(n,r+1) + z q^r T(n,r),

    which takes only shifts and additions. Each line of the box keeps its last anti-diagonal. Where ζ·d ≥ 0 the input
    s(d) is known, and the triangles run forwards. Where ζ·d < 0 the output count(d) = 0 is, and they run backwards.
    """
    order = topological_order(adjacency)
    adjacency = submatrix(adjacency, order)
    bound, form, *wanted = (tuple(vector[node] for node in order) for vector in (bound, form, *wanted))
    strides = box_strides(bound)
    axes = [_Axis.along(axis, adjacency, bound, bits) for axis in range(len(bound))]
    size = bits * length
    mask = (fmpz(1) << size) - 1
    # Cutting back to q^length costs as much as an addition, so it waits until a value has grown by an eighth.
    overgrown = size + size // 8
    zero = fmpz()

    counts = dict.fromkeys((dot(strides, cell) for cell in wanted), zero)
    with progress("Reineke's pass", box_size(bound) * (sum(bound) + 2) // 2) as advance:
        for position, (cell, height) in enumerate(zip(box(bound), box_values(form, bound), strict=True)):
            backwards = height < 0
            value = zero if position else fmpz(1)
            for axis, stride, period, z_shifts, diagonals in reversed(axes) if backwards else axes:
                line = position % stride
                diagonal = [value]
                if cell[axis]:
                    # An anti-diagonal lists T(n,r) by rising r, and is paired with these shifts.
                    first = z_shifts[position // period]
                    steps = zip(diagonals[line], range(first, first + bits * cell[axis], bits), strict=True)
                    for previous, shift in steps if backwards else reversed(list(steps)):
                        if previous and shift < size:
                            value = value - (previous << shift) if backwards else value + (previous << shift)
                            if value.bit_length() > overgrown:
                                value &= mask
                        diagonal.append(value)
                diagonals[line] = diagonal if backwards else diagonal[::-1]
            if position in counts:
                counts[position] = value
            advance(sum(cell) + 1)
    return list(counts.values())


class _Axis(NamedTuple):
    """The triangles of one node."""

    node: int
    stride: int
    period: int
    """position // period numbers the coordinates before this axis, and position % stride those after it."""
    z_shifts: list[int]
    """z as a shift in bits, for each value of the earlier coordinates."""
    diagonals: list[list[fmpz]]
    """The last anti-diagonal, for each value of the later coordinates."""

    @classmethod
    def along(cls, node: int, adjacency: Matrix, bound: Vector, bits: int) -> Self:
        stride = box_size(bound[node + 1 :])
        z_shifts = box_values(tuple(bits * row[node] for row in adjacency[:node]), bound[:node])
        return cls(node, stride, stride * (bound[node] + 1), z_shifts, [[] for _ in range(stride)])
