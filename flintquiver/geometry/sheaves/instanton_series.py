"""Series in the instanton-counting variable t at one numerical value of y, and the products that the ruled route needs.

This t is not the t of Hodge numbers.
"""

from fractions import Fraction
from math import floor, isqrt
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from flintquiver.kernel.qseries import inverse_series


class Series(NamedTuple):
    """t^offset times a polynomial in t, with 0 ≤ offset < 1. Series that are added have the same offset."""

    offset: Fraction
    terms: fmpq_poly

    def times(self, factor: fmpq_poly, power: Fraction, highest: Fraction) -> "Series":
        """self·factor·t^power, up to t^highest. The power is not negative."""
        shift, offset = divmod(self.offset + power, 1)
        length = floor(highest - offset) + 1 - shift
        # mul_low aborts the interpreter on a negative length.
        return Series(offset, self.terms.mul_low(factor, length).left_shift(shift) if length > 0 else fmpq_poly())

    def plus(self, other: "Series") -> "Series":
        return Series(self.offset if self.terms else other.offset, self.terms + other.terms)

    def coefficient(self, power: Fraction) -> fmpq:
        return self.terms[floor(power)] if power % 1 == self.offset else fmpq()


ZERO = Series(Fraction(), fmpq_poly())
ONE = Series(Fraction(), fmpq_poly([1]))


def euler_product(x: fmpq, length: int) -> fmpq_poly:
    """Π_{k≥1} (1 − x t^k), from Euler's sum Σ_j (−x)^j t^(j(j+1)/2)/(t;t)_j, which has only √(2·length) terms."""
    term = total = fmpq_poly([1])
    for j in range(1, isqrt(2 * length) + 1):
        term = term.left_shift(j).mul_low(geometric(fmpq(1), j, length), length)
        total += term * (-x) ** j
    return total


def geometric(ratio: fmpq, step: int, length: int) -> fmpq_poly:
    """1/(1 − ratio·t^step)."""
    return fmpq_poly([0 if power % step else ratio ** (power // step) for power in range(length)])


def fibre_series(rank: int, y: fmpq, length: int) -> fmpq_poly:
    """H_r, which counts the sheaves on a ruled surface that are trivial on the generic fibre.

    With q = y² and the zeta function Z(u) = 1/((1 − u)(1 − qu)) of P¹ (Manschot, arXiv:1109.4861),

        H_r = (−y)^(r²)/(q − 1) · Π_{0<i<r} Z(q^i) · Π_{k≥1} Π_{−r≤i<r} Z(q^i t^k).
    """
    q, denominator = y * y, fmpq_poly([1])
    constant = (-y) ** (rank * rank) / (q - 1)
    for i in range(1, rank):
        constant /= (1 - q**i) * (1 - q ** (i + 1))
    for i in range(-rank, rank + 1):
        factor = euler_product(q**i, length)
        denominator = denominator.mul_low(factor if abs(i) == rank else factor.mul_low(factor, length), length)
    return inverse_series(denominator, length) * constant


def inverse_blow_up_factor(rank: int, y: fmpq, length: int) -> fmpq_poly:
    """What turns a count on F1 into that on P²: Π_k (1 − t^k)^r over Σ t^(Σ a_i²/2) y^(2 Σ i a_i), for Σ a_i = 0."""
    reach, by_sum = isqrt(2 * length), {0: fmpq_poly([1])}
    for i in range(rank):
        longer: dict[int, fmpq_poly] = {}
        for total, terms in by_sum.items():
            for a in range(-reach, reach + 1) if i < rank - 1 else (-total,):
                # Σ a_i = 0, so a(a − 1)/2 can stand for a²/2, and keeps the powers whole.
                if term := terms.left_shift(a * (a - 1) // 2).truncate(length):
                    longer[total + a] = longer.get(total + a, fmpq_poly()) + term * y ** (2 * i * a)
        by_sum = longer
    factor, euler = inverse_series(by_sum[0], length), euler_product(fmpq(1), length)
    return factor.mul_low(euler.pow_trunc(rank, length), length)
