"""The plethystic logarithm of the semistable parts, which gives Ω. It is the fast form of eq. (4.1).

The cells of one slope commute, and their semistable parts are the coefficients of P = Exp( Σ Ω(d) x^d / (1/y − y) ).
Without twins they are the multiples of one vector. With k(d) the total rank of d in units of the smallest,

    k(d) P(d) = Σ_{0<e≤d} P(d−e) B(e),        B(e) = Σ_{m | e} ψ_m(k(e/m) Ω(e/m)) / (y^−m − y^m).

P(d) up to y^1 fixes Ω(d) up to y^0, and its symmetry gives the rest. That in turn gives P(d) as far as the larger
cells need it.
"""

from collections.abc import Iterable, Mapping
from math import gcd

from flint import fmpz_poly

from flintquiver.algebra.numbers import divisors
from flintquiver.kernel import graded
from flintquiver.kernel.graded import Basis, Graded
from flintquiver.kernel.qseries import geometric_series
from flintquiver.quivers.orbits import Cells

_ONE_MINUS_Q = fmpz_poly([1, -1])


def indices_from_parts(
    cells: Cells, parts: Mapping[int, Graded], basis: Basis, slot_bits: int | None = None
) -> dict[int, Graded]:
    """Ω from P, which is given up to y^1 at every cell of one slope, by rising position.

    With `slot_bits`, the parts are right only up to carries between slots of that size, in which each k·Ω fits.
    """
    vectors = {position: cells.cell(position) for position in parts}
    unit = gcd(*map(sum, vectors.values()))
    multiples = {position: sum(cell) // unit for position, cell in vectors.items()}
    floors = _valuation_floors(parts, multiples)
    semistable: dict[int, Graded] = {}
    logarithms: dict[int, Graded] = {}
    weighted: dict[int, Graded] = {}
    for position, part in parts.items():
        cell, multiple = vectors[position], multiples[position]
        limit = 1 - floors[-1 - multiple]
        logarithm: Graded = {}
        for order in divisors(gcd(*cell))[1:]:
            root = weighted[cells.position(tuple(rank // order for rank in cell))]
            graded.add(logarithm, _over_sinh(basis.adams(root, order), order, limit))
        rest = dict(logarithm)
        if multiple > 1:
            for lower, upper, count in _splittings(cells, position):
                if lower in semistable and upper in logarithms:
                    basis.add_product(rest, semistable[lower], logarithms[upper], 0, limit, count)

        excess = graded.times(part, multiple)
        graded.add(excess, rest, subtract=True)
        lower_half = graded.times_series(excess, _ONE_MINUS_Q, shift=-1, limit=0)
        lower_half = lower_half if slot_bits is None else graded.carried(lower_half, slot_bits, limit=0)
        weighted[position] = graded.trimmed(graded.mirror(lower_half))

        leading = _over_sinh(weighted[position], 1, limit)
        graded.add(logarithm, leading)
        graded.add(rest, leading)
        logarithms[position], semistable[position] = logarithm, graded.divided(rest, multiple)
    return {position: graded.divided(index, multiples[position]) for position, index in weighted.items()}


def _splittings(cells: Cells, position: int) -> Iterable[tuple[int, int, int]]:
    if len(cells.blocks) == 1:
        return cells.blocks[0].splittings(position)
    first, second, _, ways = (column.tolist() for column in cells.splittings(position, None))
    return zip(first, second, ways, strict=True)


def _valuation_floors(parts: Mapping[int, Graded], multiples: Mapping[int, int]) -> list[int]:
    """For each k, a bound ≤ 0 below the powers of y in any product of parts whose multiples add up to k."""
    floors = [0] * (max(multiples.values()) + 1)
    for position, part in parts.items():
        floors[multiples[position]] = min(floors[multiples[position]], graded.valuation(part) if part else 0)
    for multiple in range(1, len(floors)):
        floors[multiple] = min(floors[lower] + floors[multiple - lower] for lower in range(multiple))
    return floors


def _over_sinh(element: Graded, order: int, limit: int) -> Graded:
    """element / (y^−m − y^m), up to y^limit."""
    series = geometric_series(order, graded.series_length(element, order, limit))
    return graded.times_series(element, series, order, limit)
