"""The Higgs branch: Ω and the stack invariant, from counts of semistable representations.

Without a potential the series has the closed form A(d) = (−y)^a(d,d) y^|d| / Π (q;q)_{d_i}, where a(d,d) counts the
arrows. There are two ways to read a chamber from it. The packed count is much the faster for each cell, but visits the
whole box. The general pass of `chamber.py` visits one cell of each orbit of twins.
"""

from math import isqrt

from flint import fmpz_poly

from flintquiver.algebra.ratio import Ratio
from flintquiver.kernel import graded
from flintquiver.kernel.graded import Basis, Graded
from flintquiver.kernel.packing import bits_for
from flintquiver.kernel.qseries import inverse_series, pochhammer_product, reduced_pochhammer
from flintquiver.limits import Cost
from flintquiver.quivers.lattice import (
    Matrix,
    Vector,
    antisymmetrized,
    bilinear,
    box_pairs,
    box_size,
    dot,
    expected_dimension,
    find_cycle,
    ray,
)
from flintquiver.quivers.orbits import Blocks, Cells, cell_count, single_nodes, splitting_count
from flintquiver.quivers.stability import made_generic
from flintquiver.series.chamber import Series, read_chamber
from flintquiver.series.cost import CELL_BYTES, POLYNOMIAL_BYTES, TERM_BYTES
from flintquiver.series.packed_count import packed_cost, packed_counts
from flintquiver.series.plethystic_logarithm import indices_from_parts
from flintquiver.series.point_count import plain_count_cost, plain_counts


def higgs_indices(adjacency: Matrix, ranks: Vector, stability: Vector, blocks: Blocks) -> list[Graded]:
    """Ω along the ray of N, up to N, for a quiver without cycles. The twins in `blocks` have equal FI parameters."""
    multiples = ray(ranks)
    if expected_dimension(adjacency, ranks) < 0:
        # Then χ(d,d) > 0 on the whole ray, and only its primitive vector can have an expected dimension of 0.
        first = higgs_indices(adjacency, multiples[0], stability, blocks) if len(multiples) > 1 else [{}]
        return first + [{} for _ in multiples[1:]]
    if prefers_orbits(adjacency, ranks, blocks):
        return indices_on_orbits(adjacency, ranks, stability, blocks)
    return indices_on_box(adjacency, ranks, stability)


def prefers_orbits(adjacency: Matrix, ranks: Vector, blocks: Blocks) -> bool:
    return len(blocks) < len(ranks) and _orbits_cost(adjacency, ranks, blocks) < _box_cost(adjacency, ranks)


def higgs_cost(adjacency: Matrix, ranks: Vector, blocks: Blocks) -> Cost:
    cost = _box_cost(adjacency, ranks)
    return min(cost, _orbits_cost(adjacency, ranks, blocks)) if len(blocks) < len(ranks) else cost


def pieces_cost(adjacency: Matrix, ranks: Vector, workers: int = 1) -> Cost:
    """For `pieces.py`, once the kernel is loaded. The time is that on one core."""
    dimension, cells, nodes = max(0, expected_dimension(adjacency, ranks)), box_size(ranks), len(ranks)
    primes = _betti_bits(ranks, dimension) // 48 + 1
    blocks = (dimension // 32 + 1) * primes + 1
    pass_nanoseconds = 50_000 + cells * (sum(ranks) + 25 * nodes)
    microseconds = 3000 + cells * nodes // 5 + blocks * pass_nanoseconds // 1000 + 6 * dimension * primes
    memory = cells * (60 + 8 * nodes + 260 * workers) + dimension * (TERM_BYTES + 60 * primes)
    return Cost(microseconds, memory)


def higgs_table_cost(adjacency: Matrix, bound: Vector, blocks: Blocks) -> Cost:
    """One pass for each cell of the box. Most cells are much smaller than the bound."""
    largest, cells = higgs_cost(adjacency, bound, blocks), box_size(bound)
    return Cost(cells * 300 + largest.microseconds * box_pairs(bound) // (6 * cells), largest.memory)


def indices_on_orbits(adjacency: Matrix, ranks: Vector, stability: Vector, blocks: Blocks) -> list[Graded]:
    series = Series(antisymmetrized(adjacency), cells := Cells(ranks, blocks), Basis())
    for position in range(1, cells.size):
        series.put(position, free_numerator(adjacency, cells.cell(position)))
    return read_chamber(series, ranks, stability)


def indices_on_box(adjacency: Matrix, ranks: Vector, stability: Vector) -> list[Graded]:
    multiples = ray(ranks)
    bits = bits_for(len(multiples) * betti_bound(adjacency, ranks))
    lengths = {cell: _count_length(adjacency, cell) for cell in multiples}
    counts = packed_counts(adjacency, ranks, made_generic(stability, ranks), lengths, bits)

    parts = {}
    for multiple, (cell, count) in enumerate(zip(multiples, counts, strict=True), 1):
        numerator = semistable_numerator(adjacency, cell, count)
        series = inverse_series(pochhammer_product(cell), graded.series_length(numerator, 0, 1))
        parts[multiple] = graded.times_series(numerator, series, shift=0, limit=1)
    return list(indices_from_parts(Cells((len(multiples),), single_nodes(1)), parts, Basis(), bits).values())


def betti_bound(adjacency: Matrix, ranks: Vector) -> int:
    """No Betti number is larger.

    Tautological classes generate the cohomology of the stack of semistable representations, and the intersection
    cohomology of the moduli space is a summand of it. So the coefficients of 1/Π (q;q)_{N_i} bound the Betti numbers.
    """
    middle = max(0, expected_dimension(adjacency, ranks)) // 2
    return int(inverse_series(pochhammer_product(ranks), middle + 1)[middle])


def free_numerator(adjacency: Matrix, cell: Vector) -> Graded:
    """A(d)·Π (q;q)_{d_i} without a potential."""
    arrows = bilinear(adjacency, cell, cell)
    return graded.scalar(fmpz_poly([(-1) ** arrows]), sum(cell) + arrows)


def semistable_numerator(adjacency: Matrix, cell: Vector, count: fmpz_poly) -> Graded:
    """(−y)^−a(d,d) y^|d| count(d): the semistable part times Π (q;q)_{d_i}."""
    arrows = bilinear(adjacency, cell, cell)
    return graded.trimmed(graded.scalar((-1) ** arrows * count, sum(cell) - arrows))


def stack_ratio(adjacency: Matrix, ranks: Vector, stability: Vector, blocks: Blocks) -> Ratio:
    """The stack invariant: (1/y − y) times the whole semistable part."""
    arrows, degree = bilinear(adjacency, ranks, ranks), sum(ranks)
    if _stack_count_cost(adjacency, ranks, blocks) == plain_count_cost(adjacency, ranks, blocks):
        cells = Cells(ranks, blocks)
        (count,) = plain_counts(adjacency, cells, stability, [cells.size - 1])
    else:
        # The count has degree at most a(N,N). It is a sum of ±q^k over some of the ordered partitions of |N| things,
        # and there are at most |N|^|N| of those.
        (count,) = packed_counts(adjacency, ranks, stability, {ranks: arrows + 1}, bits_for(degree**degree))
    numerator = Ratio.from_q_polynomial((-1) ** arrows * count, degree - arrows - 1)
    return numerator / Ratio.from_q_polynomial(reduced_pochhammer(ranks))


def stack_cost(adjacency: Matrix, ranks: Vector, blocks: Blocks) -> Cost:
    """With many arrows and low ranks, to write out the terms of the result takes longer than to count."""
    return _stack_count_cost(adjacency, ranks, blocks).plus(Cost(2 * bilinear(adjacency, ranks, ranks), 0))


def _stack_count_cost(adjacency: Matrix, ranks: Vector, blocks: Blocks) -> Cost:
    plain = plain_count_cost(adjacency, ranks, blocks)
    if find_cycle(adjacency):
        return plain
    degree, length = sum(ranks), bilinear(adjacency, ranks, ranks) + 1
    packed = packed_cost(ranks, degree * degree.bit_length(), 2 * length)
    packed = packed.plus(Cost(0, (length + dot(ranks, ranks)) * (TERM_BYTES + degree)))
    return min(plain, packed) if len(blocks) < len(ranks) else packed


def _count_length(adjacency: Matrix, ranks: Vector) -> int:
    """How many coefficients of count(d) reach y^1 in the semistable part."""
    return max(0, (bilinear(adjacency, ranks, ranks) - sum(ranks) + 1) // 2 + 1)


def _betti_bits(ranks: Vector, dimension: int) -> int:
    """A coefficient of 1/Π (q;q)_{N_i} at q^n is below n^|N|, and below exp(π √(2n·nodes/3))."""
    return min(sum(ranks) * dimension.bit_length(), isqrt(7 * len(ranks) * dimension))


def _box_cost(adjacency: Matrix, ranks: Vector) -> Cost:
    dimension = max(0, expected_dimension(adjacency, ranks))
    bits, length = _betti_bits(ranks, dimension), _count_length(adjacency, ranks) if dimension else 0
    return packed_cost(ranks, bits, length).plus(Cost(5 * dimension, dimension * (TERM_BYTES + bits)))


def _orbits_cost(adjacency: Matrix, ranks: Vector, blocks: Blocks) -> Cost:
    dimension = max(0, expected_dimension(adjacency, ranks))
    size = (dimension // 4 + 1) * (8 + _betti_bits(ranks, dimension) // 8)
    cells = cell_count(ranks, blocks)
    microseconds = (
        cells * (100 + 10 * len(ranks))
        + splitting_count(ranks, blocks) * (1000 + size * size.bit_length() // 16) // 1000
    )
    return Cost(microseconds, cells * (CELL_BYTES + 3 * POLYNOMIAL_BYTES + 4 * size) + dimension * TERM_BYTES)
