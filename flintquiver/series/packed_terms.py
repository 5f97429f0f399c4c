"""The sum `rest` of `coulomb.py` on packed integers, with slots that are proved to be wide enough.

Write ‖·‖ for the sum of the sizes of the coefficients. Each term of the numerator of `rest` is

    N(f) · ψ_m(b(e/m)) · (q;q)_d/(q;q)_f        divided by 1 − q^m,

where N(f) is the numerator of A(f), and d = f + e. A coefficient of that quotient is a partial sum of the coefficients
of the product. So no coefficient of `rest` is larger than Σ ‖N(f)‖ · ‖ψ_m(b(e/m))‖ · ‖(q;q)_d/(q;q)_f‖.
"""

from functools import lru_cache, partial
from itertools import accumulate, islice
from math import ceil, gcd, log2

import numpy as np
from flint import fmpz, fmpz_poly
from numpy.typing import NDArray

from flintquiver.algebra.numbers import divisors
from flintquiver.kernel import graded
from flintquiver.kernel.graded import Basis, Graded
from flintquiver.kernel.packed_sums import Factor, PackedSum, PackedSums, norm, packed_factor, sum_of_sizes
from flintquiver.kernel.packing import pack
from flintquiver.quivers.lattice import Matrix, Vector
from flintquiver.quivers.orbits import Block
from flintquiver.series.coulomb import Factors, Solved, convolution, twin_terms

LARGEST_BOX = 2**24
"""A box that is cut off at some total rank can have more positions than this, and too many for arrays."""

_ABSENT = 1 << 40
"""The lowest power of y in zero."""


class PackedTerms:
    """Gives `lower_terms` for the cells of one box."""

    def __init__(self, dsz: Matrix, solved: Solved, basis: Basis) -> None:
        self._dsz, self._solved, self._basis = dsz, solved, basis
        self._bits = 0
        self._factors = self._packed_factors()
        self._sizes = np.zeros((4, solved.cells.size))
        """For each position, log₂ of the norm and the lowest power of y: of N, then of the terms of B."""
        self._measured = 0

    def prepare(self, cells: list[Vector]) -> None:
        """Pack what these cells will need. Processes that fork afterwards then share that work."""
        self._widen(max(self._bounds(cell)[0] for cell in cells[:: len(cells) // 4 + 1]) + 2)
        for position in self._solved.by_position:
            self._factors.make(position)

    def lower_terms(self, cell: Vector) -> Graded:
        bits, lowest = self._bounds(cell)
        self._widen(bits)
        sums, rest = PackedSums(self._basis, self._bits, lowest), PackedSum()
        for order in range(1, max(cell) + 1):
            terms = convolution(self._dsz, cell, order, self._factors, sums, self._twin_terms)
            sums.add(rest, sums.divided(terms, 1 - fmpz_poly([1]).left_shift(order)))
        return sums.unpacked(rest)

    def _widen(self, bits: int) -> None:
        if bits > self._bits:
            # The slots widen in whole bytes, and long ones in larger steps, so that each factor is packed few times.
            self._bits = 8 * -(-(bits + bits // 64 * 4) // 8)
            self._factors = self._packed_factors()

    def _bounds(self, cell: Vector) -> tuple[int, int]:
        """Bits that hold any coefficient of `rest` with its sign, and a power of y that no term falls below."""
        cells, results = self._solved.cells, self._solved.by_position
        for position in islice(reversed(results), len(results) - self._measured):
            logarithm = self._measure_logarithm(cells.cell(position), is_solved=True)
            self._sizes[:, position] = *self._measure([results[position].numerator]), *logarithm
        self._measured, position = len(results), cells.position(cell)
        self._sizes[2:, position] = self._measure_logarithm(cell, is_solved=False)

        first, second, twists, _ = cells.splittings(position, self._dsz).where(slice(-1))
        ratios = np.zeros(1)
        for block, place in zip(cells.blocks, cells.places(position), strict=True):
            ratios = np.add.outer(ratios, _ratio_bits(block, place)).ravel() if place else ratios
        powers = self._sizes[1][first] + self._sizes[3][second] + twists
        sizes = (self._sizes[0][first] + self._sizes[2][second] + ratios[:-1]) * (powers < _ABSENT // 2)
        largest = sizes.max()
        # One bit is for the sign. The rounding errors of the logarithms are far below the further 0.01.
        return ceil(largest + log2(np.exp2(sizes - largest).sum()) + 1.01), int(powers.min())

    def _measure_logarithm(self, cell: Vector, *, is_solved: bool) -> tuple[float, int]:
        """Until a cell is solved, its B lacks the term with m = 1."""
        orders = divisors(gcd(*cell))[not is_solved :]
        roots = (self._solved[tuple(rank // order for rank in cell)] for order in orders)
        return self._measure([root.term_of_b(order, self._basis) for root, order in zip(roots, orders, strict=True)])

    def _measure(self, elements: list[Graded]) -> tuple[float, int]:
        lowest = min((graded.valuation(element) for element in elements if element), default=_ABSENT)
        return log2(sum(norm(element, self._basis) for element in elements) or 1), lowest

    def _packed_factors(self) -> Factors[Factor]:
        return Factors(self._solved, self._basis, partial(packed_factor, bits=self._bits))

    def _twin_terms(self, block: Block, place: int, order: int) -> list[tuple[int, int, int, fmpz]]:
        return _packed_twin_terms(block, place, order, self._bits)


@lru_cache(maxsize=1024)
def _packed_twin_terms(block: Block, place: int, order: int, bits: int) -> list[tuple[int, int, int, fmpz]]:
    return [(part, left, taken, pack(factor, bits)) for part, left, taken, factor in twin_terms(block, place, order)]


@lru_cache(maxsize=1024)
def _ratio_bits(block: Block, place: int) -> NDArray[np.float64]:
    """For each splitting d = f + e of one block, log₂ of a bound on its count times ‖(q;q)_d/(q;q)_f‖."""
    if len(block.states[place]) == 1:
        powers = range(place, 0, -1)
        ratios = accumulate(powers, lambda ratio, power: ratio - ratio.left_shift(power), initial=fmpz_poly([1]))
        return np.array(list(map(_norm_bits, ratios))[::-1])
    # `twin_terms` lists the same splittings with their two parts exchanged.
    factors = {(kept, part): factor for part, kept, _, factor in twin_terms(block, place, 1)}
    return np.array([_norm_bits(factors[first, second]) for first, second, _ in block.splittings(place)])


def _norm_bits(polynomial: fmpz_poly) -> float:
    return log2(sum_of_sizes(polynomial))
