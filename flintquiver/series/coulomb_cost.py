"""What the recursion for A costs on the Coulomb branch. With symbols, that depends on the number of their monomials."""

from collections.abc import Callable
from math import gcd, isqrt

import numpy as np
from numpy.typing import NDArray

from flintquiver.algebra.numbers import divisors
from flintquiver.limits import Cost
from flintquiver.quivers.lattice import Matrix, Vector, bilinear, box, dot
from flintquiver.quivers.orbits import Blocks, cell_count, splitting_count
from flintquiver.series.cost import CELL_BYTES, POLYNOMIAL_BYTES, TERM_BYTES


def coulomb_cost(
    dsz: Matrix,
    ranks: Vector,
    blocks: Blocks,
    monomials: NDArray[np.int64] | None = None,
    y_reach: int = 0,
    t_reach: int = 0,
    *,
    plain: bool = False,
) -> Cost:
    """For the whole box. `monomials` counts those in the symbols at each cell, and given values add to the powers."""
    cells, splittings = cell_count(ranks, blocks), splitting_count(ranks, blocks)
    polynomials, terms = cells, splittings
    if monomials is not None:
        # The terms of a cell pair the monomials of its two parts. Those below a cell add up along each axis in turn.
        below = monomials.astype(float)
        for axis in range(len(ranks)):
            below = below.cumsum(axis)
        polynomials, terms = int(below.flat[-1]), int((monomials.ravel() * below.ravel()[::-1]).sum())
    t_powers = 1 + min(t_reach, 10 * sum(ranks)) // 2
    polynomials, terms = polynomials * t_powers, terms * t_powers
    arrows, squares = _arrows(dsz, ranks), dot(ranks, ranks)
    # A node's own q-Pochhammer symbol lengthens the polynomials only as far as arrows tie the node to others.
    length = arrows + min(squares, 2 * arrows) + y_reach
    bits = 10 + isqrt(len(ranks) * length // 2)
    size = length * (8 + bits // 8 + 24 * (bits > 62)) // 4
    # A term takes a few steps of Python, passes over its polynomial, and a product.
    nanoseconds = 3000 + size * max(1, size.bit_length() - 8) // (1 if plain else 3)
    microseconds = terms * nanoseconds // 1000 + polynomials * (20 + size // 10) + cells * (200 + len(ranks) ** 2)
    microseconds += sum(ranks) * cells * squares // 100
    memory = cells * (CELL_BYTES + 16 * len(ranks)) + polynomials * (2 * POLYNOMIAL_BYTES + size)
    return Cost(microseconds, memory + polynomial_memory(dsz, ranks) + y_reach * TERM_BYTES)


def cell_work(cell: Vector, splittings: int, monomials: NDArray[np.int64] | None) -> int:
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
