"""A change of variables for polynomials whose powers lie along a slanted line, such as those in y·t.

Their box of powers is mostly empty, and FLINT's gcd can still work through all of it. Monomials in y and t whose
exponents form a basis of Z² serve as variables just as well, and the right two make the box small.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeAlias

from flint import fmpq_mpoly

from flintquiver.algebra import sizes
from flintquiver.errors import SizeLimitError

Pair: TypeAlias = tuple[int, int]
Basis: TypeAlias = tuple[Pair, Pair]
"""The two linear forms that give the new exponents from the old."""

_SAMPLED_TERMS = 100


def within_limit(
    require: Callable[..., None], operation: Callable[..., Sequence[fmpq_mpoly]], *operands: fmpq_mpoly
) -> Sequence[fmpq_mpoly]:
    """The results of a product, a power or a cancellation, in other variables if `require` refuses it in y and t.

    Powers of y and t that divide the operands must all belong to the first result.
    """
    try:
        require(*operands)
    except SizeLimitError:
        (a, b), (c, d) = basis = _narrowest_basis(operands)
        if [a, b, c, d].count(0) == 2:  # y and t themselves
            raise
    else:
        return operation(*operands)
    sheared = [_in_basis(operand, basis) for operand in operands]
    require(*sheared)
    sign = a * d - b * c
    inverse = (sign * d, -sign * b), (-sign * c, sign * a)
    first, *others = (_in_basis(result, inverse) for result in operation(*sheared))
    for operand in operands:
        first *= operand.term_content()
    return [first, *others]


def _narrowest_basis(polynomials: Sequence[fmpq_mpoly]) -> Basis:
    """Lagrange's reduction, for the spread of a sample of the exponents. Any basis gives the right results."""
    steps = []
    for polynomial in polynomials:
        places = range(0, len(polynomial), 1 + len(polynomial) // _SAMPLED_TERMS)
        powers = [polynomial.monomial(place) for place in places]
        steps += [(int(y - powers[0][0]), int(t - powers[0][1])) for y, t in powers]

    def overlap(one: Pair, other: Pair) -> int:
        return sum((one[0] * y + one[1] * t) * (other[0] * y + other[1] * t) for y, t in steps)

    narrow, wide = sorted([(1, 0), (0, 1)], key=lambda form: overlap(form, form))
    while (spread := overlap(narrow, narrow)) and (times := round(Fraction(overlap(narrow, wide), spread))):
        reduced = wide[0] - times * narrow[0], wide[1] - times * narrow[1]
        narrow, wide = sorted([narrow, reduced], key=lambda form: overlap(form, form))
    return wide, narrow


def _in_basis(polynomial: fmpq_mpoly, basis: Basis) -> fmpq_mpoly:
    """The polynomial with its new exponents, shifted so that each starts at zero."""
    sizes.require_listing(polynomial)
    powers = polynomial.monoms()
    axes = []
    for per_y, per_t in basis:
        exponents = [per_y * int(y) + per_t * int(t) for y, t in powers]
        lowest = min(exponents, default=0)
        axes.append([exponent - lowest for exponent in exponents])
    return polynomial.context().from_dict(dict(zip(zip(*axes, strict=True), polynomial.coeffs(), strict=True)))
