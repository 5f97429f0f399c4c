"""Exact arithmetic modulo a prime p < 2^48, in floats.

Every float here is an integer. It is *reduced* if its size is at most `REDUCED`, a little more than p/2. A product of
two such needs 95 bits, where a float has 53. A fused multiply-add recovers the part that was rounded away, so nothing
is lost. The functions take single floats and lanes alike, unless they read arrays.
"""

from typing import NamedTuple

from flintquiver.kernel.compiled.jit import Floats, inline, signed, subroutine, unsigned
from flintquiver.kernel.compiled.lanes import Lanes, broadcast, fused_multiply_add, load

REDUCED = 2.0**47 + 2.0**44

PRODUCTS_PER_SUM = 24
"""24·REDUCED² < 2^98.93. So the sum of that many products cannot move `_ANCHOR` out of the range 2^100 … 2^101."""

_ANCHOR = 1.5 * 2.0**100
"""The floats between 2^100 and 2^101 are the multiples of 2^48."""

_ROUNDER = 1.5 * 2.0**52
"""The floats between 2^52 and 2^53 are the integers. So adding this rounds any number below 2^51 to an integer."""


class Modulus(NamedTuple):
    prime: float
    reciprocal: float


@inline
def modulus_of(prime: float) -> Modulus:
    return Modulus(prime, 1.0 / prime)


@inline
def nearest_integer(value: Lanes, factor: float) -> Lanes:
    """To value·factor, which must be below 2^51 in size."""
    return fused_multiply_add(value, factor, _ROUNDER) - _ROUNDER


@inline
def reduce(value: Lanes, modulus: Modulus) -> Lanes:
    """A residue of size at most p/2 + |value|/2^53, for |value| < 2^51·p. It is reduced if |value| ≤ 2^97."""
    return fused_multiply_add(nearest_integer(value, modulus.reciprocal), -modulus.prime, value)


@inline
def multiply(left: Lanes, right: Lanes, modulus: Modulus) -> Lanes:
    """The reduced product, if |left·right| ≤ 2^96. That allows a reduced factor times a sum of three reduced ones."""
    rounded = left * right
    # The first summand is at most p/2 + 2^43 in size, and the second, the error of the rounding, at most 2^42.
    return reduce(rounded, modulus) + fused_multiply_add(left, right, rounded * -1.0)


@inline
def empty_sum() -> tuple[Lanes, Lanes]:
    """A sum of products is held exactly, as high − `_ANCHOR` + low."""
    return broadcast(_ANCHOR), broadcast(0.0)


@inline
def add_product(total: tuple[Lanes, Lanes], left: Lanes, right: Lanes) -> tuple[Lanes, Lanes]:
    """Add a product of reduced factors, up to `PRODUCTS_PER_SUM` times. Each adds at most 2^47 to the low part."""
    high, low = total
    new_high = fused_multiply_add(left, right, high)
    return new_high, low + fused_multiply_add(left, right, high - new_high)


@inline
def residue_of_sum(total: tuple[Lanes, Lanes], summand: Lanes, modulus: Modulus) -> Lanes:
    """The reduced residue of a sum of products, plus a reduced summand."""
    high, low = total
    return reduce(reduce(high - _ANCHOR, modulus) + low + summand, modulus)


@inline
def combination(weights: Floats, vectors: Floats, first: int, count: int, modulus: Modulus) -> Lanes:
    """Σ_i weights[i]·(vector first + i), over i < count. All must be reduced, and the result is."""
    result = broadcast(0.0)
    for start in range(0, count, PRODUCTS_PER_SUM):
        total = empty_sum()
        for i in range(start, min(start + PRODUCTS_PER_SUM, count)):
            total = add_product(total, broadcast(weights[unsigned(i)]), load(vectors, first + i))
        result = residue_of_sum(total, result, modulus)
    return result


@subroutine
def inverse(value: Lanes, modulus: Modulus) -> Lanes:
    """value^(p − 2), which is 1/value by Fermat's little theorem."""
    result, exponent = value, signed(modulus.prime) - 3
    while exponent:
        if exponent & 1:
            result = multiply(result, value, modulus)
        value, exponent = multiply(value, value, modulus), exponent >> 1
    return result
