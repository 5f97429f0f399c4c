"""What the recursion for A costs on the Coulomb branch, with FLINT and with the compiled kernel."""

from collections.abc import Callable
from math import comb, gcd, isqrt, prod
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from flintquiver.algebra.numbers import divisors
from flintquiver.limits import Cost
from flintquiver.quivers.lattice import Matrix, Vector, bilinear, box, dot
from flintquiver.quivers.orbits import Blocks, cell_count, splitting_count
from flintquiver.series.cost import CELL_BYTES, POLYNOMIAL_BYTES, TERM_BYTES

MonomialCounts: TypeAlias = NDArray[np.int64] | None
"""The number of monomials in symbols at each cell, if there are any."""


class Extent(NamedTuple):
    """How large a recursion is, on either path."""

    nodes: int
    total_rank: int
    cells: int
    polynomials: int
    """One for each cell, monomial in the symbols, and power of t."""
    terms: int
    """The products of two polynomials."""
    chamber_terms: int
    """With prescribed indices each cell reads a chamber of its own. These are the products in all those chambers."""
    length: int
    """Of the longest polynomial in q."""
    bits: int
    """Of its coefficients."""
    squares: int
    """Σ d_i²."""
    t_reach: int
    result_bytes: int


def extent_of(
    dsz: Matrix,
    ranks: Vector,
    blocks: Blocks,
    monomials: MonomialCounts = None,
    y_reach: int = 0,
    t_reach: int = 0,
    size: int | None = None,
    is_prescribed: bool = False,
    given_bits: int = 0,
) -> Extent:
    """For the box up to the total rank `size`. Given values add their reach to the powers, and their bits."""
    if size is None:
        cells, terms = cell_count(ranks, blocks), splitting_count(ranks, blocks)
        chains = prod(3 + sum(ranks[node] for node in block) for block in blocks) // 3 ** len(blocks)
    else:
        cells, terms, triples = (comb(size + parts * len(ranks), size) for parts in (1, 2, 3))
        ranks, chains = tuple((size + node) // len(ranks) for node in range(len(ranks))), triples // terms
    polynomials = cells
    if monomials is not None:
        # The terms of a cell pair the monomials of its two parts. Those below a cell add up along each axis in turn.
        below = monomials.astype(float)
        for axis in range(len(ranks)):
            below = below.cumsum(axis)
        polynomials, terms = int(below.flat[-1]), int((monomials.ravel() * below.ravel()[::-1]).sum())
    t_powers = 1 + min(t_reach, 10 * sum(ranks)) // 2
    arrows, squares = _arrows(dsz, ranks), dot(ranks, ranks)
    # A node's own q-Pochhammer symbol lengthens the polynomials only as far as arrows tie the node to others.
    length = arrows + min(squares, 2 * arrows) + y_reach
    return Extent(
        len(ranks),
        sum(ranks),
        cells,
        polynomials * t_powers,
        terms * t_powers,
        terms * t_powers * chains if is_prescribed else 0,
        length,
        10 + isqrt(len(ranks) * length // 2) + given_bits,
        squares,
        t_reach,
        (arrows + y_reach) * TERM_BYTES,
    )


def flint_cost(extent: Extent) -> Cost:
    nodes, total_rank, cells, polynomials, terms, chamber_terms, length, bits, squares, _, result_bytes = extent
    # A term takes a few steps of Python, passes over its polynomial, and a product.
    term_nanoseconds = 5000 + length * bits // 6
    size = length * (8 + bits // 8 + 24 * (bits > 62)) // 4
    microseconds = (terms + chamber_terms // 20) * term_nanoseconds // 1000 + polynomials * (20 + length // 4)
    microseconds += cells * (200 + nodes**2) + total_rank * cells * squares // 100
    if chamber_terms:
        microseconds += 1000 * cells
    memory = cells * (CELL_BYTES + 16 * nodes) + polynomials * (2 * POLYNOMIAL_BYTES + size)
    return Cost(microseconds, memory + result_bytes)


def kernel_cost(extent: Extent) -> Cost:
    """Once the kernel is loaded. Evaluating and interpolating grow as the square of the length and of the bits."""
    nodes, total_rank, cells, polynomials, terms, chamber_terms, length, bits, _, _, result_bytes = extent
    # The blocks of points of a typical polynomial, and the primes of the largest.
    blocks, primes = length // 80 + 1, bits // 48 + 1
    term_nanoseconds = 80 + 8 * blocks * primes
    polynomial_nanoseconds = 10000 + 10 * blocks * primes * (50 + blocks * (primes + 1))
    nanoseconds = (terms + chamber_terms // 20) * term_nanoseconds + polynomials * polynomial_nanoseconds
    # Each layer takes some steps of Python for each block of points, and so does each chamber.
    layers = total_rank * (total_rank // 2 if chamber_terms else 1)
    microseconds = 4000 + nanoseconds // 1000 + layers * (1000 + 30 * blocks * primes) + 4 * (blocks * primes) ** 2
    if chamber_terms:
        microseconds += cells * (200 + cells * nodes // 30)
    values = polynomials * 360 * blocks * primes
    memory = cells * (100 + 24 * nodes) + polynomials * 600 + values + 1000 * primes * blocks**2
    return Cost(microseconds, memory + result_bytes)


def cell_work(cell: Vector, splittings: int, monomials: MonomialCounts) -> int:
    """The share of one cell in the time, in units of its own."""
    polynomials, terms = 1, splittings
    if monomials is not None:
        below = monomials[tuple([slice(rank + 1) for rank in cell])].ravel()
        polynomials, terms = int(below[-1]), int(below @ below[::-1])
    return (terms + 30 * polynomials) * (100 + sum(cell) ** 2) + 30000


def polynomial_memory(dsz: Matrix, ranks: Vector) -> int:
    """One finished polynomial of an index."""
    return _arrows(dsz, ranks) * TERM_BYTES


def count_monomials(ranks: Vector, is_symbol: Callable[[Vector], bool], enough: int) -> NDArray[np.int64]:
    """For each cell d, the number of monomials in OmS whose charge fits in d. Stops once their sum passes `enough`."""
    counts = np.ones([rank + 1 for rank in ranks], dtype=np.int64)
    total = counts.size
    for cell in box(ranks):
        # OmS(γ; y^m, t^m) has charge mγ.
        orders = divisors(gcd(*cell))
        for _ in filter(is_symbol, (tuple(rank // order for rank in cell) for order in orders)):
            # Multiply the generating function by 1/(1 − x^cell) = Π_k (1 + x^(2^k·cell)).
            step = cell
            while all(rank <= bound for rank, bound in zip(step, ranks, strict=True)):
                added = counts[tuple(slice(size - rank) for size, rank in zip(counts.shape, step, strict=True))].copy()
                counts[tuple(slice(rank, None) for rank in step)] += added
                total += int(added.sum())
                if total > min(enough, 1 << 61):
                    return counts
                step = tuple(2 * rank for rank in step)
    return counts


def _arrows(dsz: Matrix, ranks: Vector) -> int:
    return bilinear(tuple(tuple(map(abs, row)) for row in dsz), ranks, ranks) // 2
