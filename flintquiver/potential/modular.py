"""Exact arithmetic modulo several small primes at once, in arrays of floats, whose matrix products are fast.

The first axis of every array runs over the primes. A residue is at most 2^22 in size, so a sum of up to 500 products
and one more residue is an integer below 2^53. Floats hold it exactly, in whatever order it is added up.
"""

from collections.abc import Sequence
from itertools import count
from math import prod
from typing import TypeAlias

import numpy as np
from flint import fmpz, fmpz_mat
from numpy.typing import NDArray

Residues: TypeAlias = NDArray[np.float64]

PRIME_BITS = 23
_TERMS = 500
_BLOCK = 1 << 15
"""So many floats stay in the processor's cache during the four passes of a reduction."""


class Moduli:
    """Some primes below 2^23."""

    def __init__(self, primes: Sequence[int]) -> None:
        self.primes = primes
        self._column = np.array(primes, dtype=np.float64)[:, None]

    def constant(self, value: int, shape: Sequence[int] = ()) -> Residues:
        """An array with this value everywhere. The axis of the primes comes before `shape`."""
        column = self.reduced(np.array([value % prime for prime in self.primes], dtype=np.float64))
        return np.repeat(column, prod(shape)).reshape(len(column), *shape)

    def reduced(self, values: Residues) -> Residues:
        """The residues of least size. `values` is used up."""
        rows = values.reshape(len(self.primes), -1)
        width = max(_BLOCK // len(rows), 1)
        for start in range(0, rows.shape[1], width):
            block = rows[:, start : start + width]
            multiple = block * (1 / self._column)
            np.rint(multiple, out=multiple)
            multiple *= self._column
            block -= multiple
        return rows.reshape(values.shape)

    def times(self, left: Residues, right: Residues) -> Residues:
        return self.reduced(left * right)

    def scaled(self, values: Residues, numerator: int, denominator: int) -> Residues:
        factors = np.array([numerator * pow(denominator, -1, prime) % prime for prime in self.primes], dtype=np.float64)
        return self.times(values, factors.reshape(-1, *[1] * (values.ndim - 1)))

    def matrix_product(self, left: Residues, right: Residues) -> Residues:
        """Over the last two axes."""
        total = self.reduced(left[..., :_TERMS] @ right[..., :_TERMS, :])
        for start in range(_TERMS, left.shape[-1], _TERMS):
            total = self.reduced(total + left[..., start : start + _TERMS] @ right[..., start : start + _TERMS, :])
        return total

    def sum_of_products(self, left: Residues, right: Residues) -> Residues:
        """Over the second of three axes."""
        total = np.zeros((len(left), left.shape[2]))
        for start in range(0, left.shape[1], _TERMS):
            terms = slice(start, start + _TERMS)
            total = self.reduced(total + np.einsum("pmx,pmx->px", left[:, terms], right[:, terms]))
        return total

    def powers(self, bases: Sequence[int], length: int) -> Residues:
        """base^j at [prime, base, j], for j below `length`."""
        table = self.constant(1, (len(bases), length))
        for exponent in range(1, length):
            table[..., exponent] = self.times(table[..., exponent - 1], np.array(bases, dtype=np.float64))
        return table

    def newton_interpolation(self, size: int) -> tuple[Residues, Residues]:
        """Two triangular matrices, which turn the values of a polynomial at 0, 1, … into its coefficients.

        f(x) = Σ_m (Δ^m f)(0)·C(x, m). Row m of the first holds the weights of the values in the m-th difference, and
        row m of the second holds the coefficients of C(x, m).
        """
        differences, binomials = np.zeros((2, len(self.primes), size, size))
        differences[:, 0, 0] = binomials[:, 0, 0] = 1
        for row in range(1, size):
            differences[:, row] = self.reduced(np.roll(differences[:, row - 1], 1, -1) - differences[:, row - 1])
            raised = np.roll(binomials[:, row - 1], 1, -1) - (row - 1) * binomials[:, row - 1]
            binomials[:, row] = self.scaled(self.reduced(raised), 1, row)
        return differences, binomials


def primes_for(bound: int) -> list[int]:
    """Enough primes to tell apart all integers up to `bound` in size."""
    candidates = (number for number in count((1 << PRIME_BITS) - 1, -2) if fmpz(number).is_prime())
    primes = [next(candidates)]
    while prod(primes) <= 2 * bound:
        primes.append(next(candidates))
    return primes


def chinese_remainders(residues: Residues, primes: Sequence[int]) -> list[fmpz]:
    """For each column, the integer of least size that has these residues."""
    modulus = fmpz(prod(primes))
    units = [modulus // prime * pow(int(modulus // prime), -1, prime) for prime in primes]
    combined = fmpz_mat([units]) * fmpz_mat(residues.astype(np.int64).tolist())
    half = modulus // 2
    return [(value + half) % modulus - half for value in combined.entries()]
