"""From a polynomial modulo several primes to a row of integers, by the Chinese remainder theorem.

The integers have the given residues, and are at most 0.57·M in size, where M is the product of the primes.
So an integer below 0.43·M comes back as itself.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from flintquiver.kernel.compiled.jit import Floats, Record, inline, subroutine
from flintquiver.kernel.compiled.lanes import LANES, broadcast, fused_multiply_add, load, store, vectors_for
from flintquiver.kernel.compiled.primes import centered_residue, prime
from flintquiver.kernel.compiled.residues import modulus_of, multiply, nearest_integer
from flintquiver.kernel.compiled.rows import BASE, integer_norm_bits


class Primes(NamedTuple):
    values: Floats
    inverses: Floats
    """1/p_k modulo p_j at [j, k], for k < j."""


@lru_cache(maxsize=64)
def first_primes(count: int) -> Primes:
    """The tables are shared: do not change them."""
    primes, inverses = list(map(prime, range(count))), np.zeros((count, count))
    for j, modulus in enumerate(primes):
        inverses[j, :j] = [centered_residue(pow(other, -1, modulus), modulus) for other in primes[:j]]
    return Primes(np.array(primes, float), inverses)


@inline
def _to_mixed_radix(planes: Floats, vector: int, primes: Primes) -> None:
    """Garner's algorithm: the residues become the reduced g_j with x = g_0 + p_0·(g_1 + p_1·(g_2 + …))."""
    for j in range(1, len(planes)):
        modulus, digit = modulus_of(primes.values[j]), load(planes[j], vector)
        for k in range(j):
            digit = multiply(digit - load(planes[k], vector), primes.inverses[j, k], modulus)
        store(planes[j], vector, digit)


@inline
def _to_binary(planes: Floats, vector: int, primes: Primes) -> None:
    """Multiply out the brackets from the inside, where x is already in digits to the base 2^48.

    With p = 2^48 − δ, g + p·x = (g + 2^48·x) − δ·x. The planes from that of g on are the digits of the first part as
    they stand. Each digit of x times δ is split into a high and a low digit, which are then taken off with carries.
    """
    top = len(planes) - 1
    for j in range(top - 1, -1, -1):
        deficit, carry = BASE - primes.values[j], broadcast(0.0)
        for plane in range(j, top):
            above = load(planes[plane + 1], vector)
            high = nearest_integer(above, deficit / BASE)
            digit = load(planes[plane], vector) + carry - fused_multiply_add(above, deficit, high * -BASE)
            overflow = nearest_integer(digit, 1 / BASE)
            store(planes[plane], vector, digit - overflow * BASE)
            carry = overflow - high
        store(planes[top], vector, load(planes[top], vector) + carry)


@subroutine
def lift(planes: Floats, length: int, primes: Primes, row: Record, digits: Floats) -> float:
    """Write the polynomial with the reduced residues planes[j] modulo p_j as a row, without zeros at its ends.

    The row must come with its `start` and `lowest`. Returns the bits of the norm of its integers. Uses up the planes.
    """
    for vector in range(vectors_for(length) if len(planes) > 1 else 0):
        _to_mixed_radix(planes, vector, primes)
        _to_binary(planes, vector, primes)

    first, last, row.planes = length, 0, 0
    for plane in range(len(planes)):
        low, high = 0, length
        while low < high and planes[plane, low] == 0:
            low += 1
        while low < high and planes[plane, high - 1] == 0:
            high -= 1
        if low < high:
            first, last, row.planes = min(first, low), max(last, high), plane + 1
    if not row.planes:
        row.length = 0
        return -np.inf

    row.lowest, row.length = row.lowest + 2 * first, last - first
    step = vectors_for(row.length)
    for plane in range(row.planes):
        store(digits, row.start + (plane + 1) * step - 1, broadcast(0.0))
        source, target = planes[plane, first:last], digits[LANES * (row.start + plane * step) :]
        for i in range(len(source)):
            target[i] = source[i]
    return integer_norm_bits(row, digits)
