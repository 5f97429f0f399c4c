"""Estimates of peak memory, in bytes, from the box of dimension vectors and the lengths of the polynomials.

They take no time to speak of, however large the job. The constants are fitted so that large jobs are overestimated by
less than four times: the default limit of 64 GB then refuses nothing that fits in 16.
"""

from collections.abc import Callable
from math import gcd, isqrt

import numpy as np
from numpy.typing import NDArray

from flintquiver.algebra.numbers import divisors
from flintquiver.quivers.lattice import Matrix, Vector, bilinear, box, box_pairs, box_size, dot, expected_dimension
from flintquiver.series.higgs import count_length

# Python's objects for one cell of the box, for one polynomial, and for one term of a result while it is built.
_CELL, _POLYNOMIAL, _TERM = 150, 250, 500


def higgs_memory(adjacency: Matrix, ranks: Vector) -> int:
    dimension = max(0, expected_dimension(adjacency, ranks))
    # A coefficient of 1/Π (q;q)_{N_i} at q^n is below n^|N|, and below exp(π √(2n·nodes/3)).
    bits = min(sum(ranks) * dimension.bit_length(), isqrt(7 * len(ranks) * dimension))
    length = count_length(adjacency, ranks) if dimension else 0
    return _packed_memory(ranks, bits, length) + dimension * (_TERM + bits)


def stack_memory(adjacency: Matrix, ranks: Vector) -> int:
    degree, length = sum(ranks), bilinear(adjacency, ranks, ranks) + 1
    terms = length + dot(ranks, ranks)
    return _packed_memory(ranks, degree * degree.bit_length(), length) * 2 + terms * (_TERM + degree)


def kac_memory(adjacency: Matrix, ranks: Vector) -> int:
    """Hua's sum holds a polynomial for each pair of cells."""
    pairs = box_pairs(ranks)
    length = bilinear(adjacency, ranks, ranks) + dot(ranks, ranks)
    return pairs * (_POLYNOMIAL + length * (2 + sum(ranks) // 8) // 8) + length * _TERM


def coulomb_memory(dsz: Matrix, ranks: Vector, polynomials: int) -> int:
    """For a box whose cells hold this many polynomials in all: one each, or one for each monomial in symbols."""
    length = _arrows(dsz, ranks) + dot(ranks, ranks)
    # FLINT keeps a coefficient of up to 62 bits in one word. Ranks above about 12 a node outgrow that.
    coefficient = 8 + sum(ranks) // 2
    cells = box_size(ranks) * (_CELL + 16 * len(ranks))
    return cells + polynomials * (2 * _POLYNOMIAL + length * coefficient // 4) + polynomial_memory(dsz, ranks)


def polynomial_memory(dsz: Matrix, ranks: Vector) -> int:
    """One finished polynomial of an index."""
    return _arrows(dsz, ranks) * _TERM


def table_memory(adjacency: Matrix, bound: Vector) -> int:
    """The finished indices of a whole box, apart from symbols."""
    return box_size(bound) * (4 * _POLYNOMIAL + 10 * bilinear(adjacency, bound, bound))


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


def _packed_memory(ranks: Vector, bits: int, length: int) -> int:
    """The triangles hold about one packed value for each cell, in a window of about a quarter of the length."""
    return box_size(ranks) * (2 * _CELL + (bits // 8 + 1) * length // 4)
