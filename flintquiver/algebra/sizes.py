"""The memory that arithmetic on polynomials takes, estimated first: FLINT ends the process if an allocation fails.

The `bits` of a polynomial are those of the common denominator of its coefficients, and of the sum of their absolute
values over it. No coefficient is longer, and the bits of a product are at most those of its factors together.
"""

from functools import reduce
from math import comb, gcd, log2, prod

from flint import fmpq, fmpq_mpoly, fmpz

from flintquiver.errors import SizeLimitError
from flintquiver.limits import require_memory

SMALL_BITS = 10**8
"""A result of fewer bits is computed with no further look at its size."""

BITS_PER_TERM = 256
"""What a term takes apart from its coefficient."""

MAX_COEFFICIENT_BITS = 2**35
"""GMP aborts at a few times this, however much memory there is."""

_WORKING_COPIES = 4
"""The peak of an operation, in units of its result."""
_GCD_COPIES = 12
_BYTES_PER_LISTED_TERM = 600
_REMEDY = "Use lower powers"


def measured_bits(polynomial: fmpq_mpoly) -> float:
    """The bits of a polynomial, from all its coefficients."""
    if not (coefficients := polynomial.coeffs()):
        return 0
    denominator = reduce(fmpz.lcm, {number.q for number in coefficients})
    return _logarithm(denominator) + _logarithm((sum(map(abs, coefficients), fmpq()) * denominator).p)


def require_sum(left: fmpq_mpoly, right: fmpq_mpoly) -> None:
    """Raise SizeLimitError if the sum is too large. A new denominator lengthens every coefficient."""
    _require(len(left) + len(right), measured_bits(left) + measured_bits(right), copies=2)


def require_product(left: fmpq_mpoly, right: fmpq_mpoly, rough_bits: int) -> None:
    """Raise SizeLimitError if the product is too large."""
    if _plain_box(left, right) * (BITS_PER_TERM + rough_bits) > SMALL_BITS:
        terms = min(len(left) * len(right), _box(left, right))
        _require(terms, measured_bits(left) + measured_bits(right), _WORKING_COPIES)


def require_power(base: fmpq_mpoly, exponent: int) -> None:
    """Raise SizeLimitError if the power is too large."""
    _require(*_power_shape(base, exponent), _WORKING_COPIES)


def power_bits(base: fmpq_mpoly, exponent: int) -> int:
    """The size of a power, in bits."""
    terms, bits = _power_shape(base, exponent)
    return terms * (BITS_PER_TERM + bits)


def require_cancelling(top: fmpq_mpoly, bottom: fmpq_mpoly, rough_bits: int) -> None:
    """Raise SizeLimitError if the gcd is too large. It can fill the whole box of powers, as in (1 − y^n)/(1 − y)."""
    if _plain_box(top, bottom) * (BITS_PER_TERM + rough_bits) <= SMALL_BITS:
        return
    terms = _box(top, bottom)
    # In (1 − y^n)^k/(1 − y)^k the coefficients reach n^(k−1), and that takes k + 1 terms.
    growth = min(len(top), len(bottom), 32) * terms.bit_length()
    _require(terms, max(measured_bits(top), measured_bits(bottom)) + growth, _GCD_COPIES)


def require_listing(polynomial: fmpq_mpoly) -> None:
    """Raise SizeLimitError if the terms are too many to hold as Python objects."""
    require_memory(len(polynomial) * _BYTES_PER_LISTED_TERM, _REMEDY)


def monomial_count(variables: int, degree: int, at_most: int) -> int:
    """The number of monomials of this degree, or `at_most` if that is less."""
    smaller = min(variables - 1, degree)
    # The binomial coefficient is at least 2^smaller, and could itself be too large to compute.
    return at_most if smaller > at_most.bit_length() else min(at_most, comb(degree + variables - 1, max(0, smaller)))


def _power_shape(base: fmpq_mpoly, exponent: int) -> tuple[int, int]:
    """The number of terms of a power, and its bits. The exponent may be too large for a float."""
    terms = monomial_count(len(base), exponent, at_most=_box(base, times=exponent))
    return terms, exponent * round(1024 * measured_bits(base)) // 1024


def _plain_box(left: fmpq_mpoly, right: fmpq_mpoly) -> int:
    """At least `_box`, and much quicker to find."""
    return prod(int(one + other) + 1 for one, other in zip(left.degrees(), right.degrees(), strict=True))


def _box(*polynomials: fmpq_mpoly, times: int = 1) -> int:
    """The pairs of powers within reach of their product, taken `times` times. FLINT skips those off a common stride."""
    spans, strides = [0, 0], [0, 0]
    for polynomial in filter(len, polynomials):
        highest, (steps, lowest) = polynomial.degrees(), polynomial.deflation_index()
        for axis in (0, 1):
            spans[axis] += int(highest[axis] - lowest[axis])
            strides[axis] = gcd(strides[axis], int(steps[axis]))
    return prod(times * span // max(1, stride) + 1 for span, stride in zip(spans, strides, strict=True))


def _logarithm(number: fmpz) -> float:
    shift = max(0, number.bit_length() - 64)
    return log2(int(number >> shift)) + shift


def _require(terms: int, bits: float, copies: int) -> None:
    if (size := terms * (BITS_PER_TERM + int(bits))) > SMALL_BITS:
        require_memory(copies * size // 8, _REMEDY)
    if bits > MAX_COEFFICIENT_BITS:
        raise SizeLimitError(f"a coefficient would have more than 2^35 bits, which is the limit. {_REMEDY}.")
