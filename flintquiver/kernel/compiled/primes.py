"""The primes of the kernel: p = 16·P + 1 just below 2^48, with P prime too.

So p has the 16th roots of unity, and the order of every other residue but 0 is a multiple of P. No 1 − q^m that the
kernel meets can then vanish.
"""

from functools import cache
from itertools import count

from flint import fmpz

DIGIT_BITS = 48
"""The primes lie just below 2^48, and exact coefficients are held in digits to the base 2^48."""

BITS_PER_PRIME = 47.999
"""Below log₂ p for each of the first million primes."""

GENERATOR = 3
"""The points are its powers. Its 16th power is below p, and so not 1. Its order is therefore a multiple of P."""


@cache
def prime(index: int) -> int:
    """The primes in falling order, from index 0."""
    above = 1 << DIGIT_BITS
    for smaller in range(index):  # in rising order, so that no call goes deep
        above = prime(smaller)
    candidates = count((above - 2) // 16, -1)
    return next(16 * half + 1 for half in candidates if fmpz(half).is_prime() and fmpz(16 * half + 1).is_prime())


def centered_residue(value: int, modulus: int) -> int:
    """The residue of least size."""
    return (value + modulus // 2) % modulus - modulus // 2
