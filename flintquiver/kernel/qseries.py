"""Polynomials and power series in q = y² with integer coefficients."""

from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from math import prod
from typing import TypeVar

from flint import fmpq_poly, fmpz_poly

Polynomial = TypeVar("Polynomial", fmpz_poly, fmpq_poly)

_ONE = fmpz_poly([1])


@lru_cache(maxsize=256)
def pochhammer(rank: int) -> fmpz_poly:
    """(q;q)_n = (1 − q)(1 − q²)…(1 − q^n). The result is shared: do not change it."""
    product = _ONE
    for power in range(1, rank + 1):
        product -= product.left_shift(power)
    return product


def pochhammer_product(ranks: Iterable[int]) -> fmpz_poly:
    """(q;q)_d = Π_i (q;q)_{d_i}. The result is shared: do not change it."""
    return _pochhammer_product(tuple(sorted(filter(None, ranks))))


def reduced_pochhammer(ranks: Iterable[int]) -> fmpz_poly:
    """(q;q)_d/(1 − q). So y times this is the numerator of 1/(1/y − y) over (q;q)_d."""
    return pochhammer_product(ranks) / pochhammer(1)


@lru_cache(maxsize=512)
def _pochhammer_product(ranks: tuple[int, ...]) -> fmpz_poly:
    return prod((pochhammer(rank) ** count for rank, count in Counter(ranks).items()), start=_ONE)


def inverse_pochhammer(ranks: Iterable[int], length: int) -> fmpz_poly:
    """1/(q;q)_d, right to at least `length` terms. The result is shared: do not change it."""
    return _inverse_pochhammer(
        tuple(sorted(filter(None, ranks))), length if length > 1024 else 1 << length.bit_length()
    )


@lru_cache(maxsize=1024)
def _inverse_pochhammer(ranks: tuple[int, ...], length: int) -> fmpz_poly:
    if len(ranks) < 2 or length > 1024:
        return inverse_series(_pochhammer_product(ranks), length)
    half = len(ranks) // 2
    return _inverse_pochhammer(ranks[:half], length).mul_low(_inverse_pochhammer(ranks[half:], length), length)


def inverse_series(polynomial: Polynomial, length: int) -> Polynomial:
    """1/polynomial modulo q^length, by Newton's iteration. The constant term must be 1."""
    inverse, known = polynomial.truncate(1), 1
    while known < length:
        known = min(2 * known, length)
        inverse = inverse.mul_low(2 - polynomial.mul_low(inverse, known), known)
    return inverse


def geometric_series(step: int, length: int) -> fmpz_poly:
    """1/(1 − q^step), to at least `length` terms."""
    return fmpz_poly([1] * (length // step + 1)).inflate(step)


def gaussian_binomial(top: int, bottom: int) -> fmpz_poly:
    """[n choose k]_q = (q;q)_n / ((q;q)_k (q;q)_{n−k})."""
    return pochhammer(top) / pochhammer_product((bottom, top - bottom))
