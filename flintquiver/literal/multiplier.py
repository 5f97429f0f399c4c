"""The printed formulae with the DSZ matrix multiplied by a formal m, on one residue class of m.

Scaling the matrix changes no F, so m enters the Coulomb indices only through y^m. Here the variable t stands for
y^m: ψ_n acts on the two alike. The H factors are polynomials in m, which is a symbol.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from flint import fmpq_poly

from flintquiver.algebra.expression import Expression, RationalFunction, from_ratio, from_symbol, from_terms, terms_of
from flintquiver.algebra.ratio import ONE, Ratio, T, Y
from flintquiver.algebra.symbols import MULTIPLIER
from flintquiver.literal.h_factors import HFactors, Product
from flintquiver.literal.indices import DeformedQuiver
from flintquiver.quivers.lattice import Vector


def arrow_weight(residue: int) -> Ratio:
    """(−y)^m for m in this residue class, with t standing for y^m."""
    return -T if residue % 2 else T


def scaled_index(index: Ratio, centers: int, residue: int) -> Ratio:
    """From g = (1/y − y)^(1−n) Σ F·(−y)^L to the same with (−y)^(mL)."""
    denominator = (ONE / Y - Y) ** (centers - 1)
    return (index * denominator).substitute(-arrow_weight(residue), T) / denominator


def period(ranks: Vector) -> int:
    """A period of the formula in m. Every pole is a root of y^(2n) = 1 with n at most a rank, so of y^period = 1."""
    return 2 * lcm(*range(1, max(ranks) + 1))


class FormalHFactors(HFactors):
    """H for every m ≡ residue modulo a period in which all poles are roots of y^period = 1."""

    def __init__(self, quiver: DeformedQuiver, residue: int, period: int) -> None:
        super().__init__(quiver)
        self._residue, self._period = residue, period

    def index(self, charges: Sequence[Vector], stability: Vector) -> RationalFunction:
        return from_ratio(scaled_index(self.quiver.index(charges, stability), len(charges), self._residue))

    def _find(self, product: Product) -> Expression:
        """H is minus the polar part of the other terms at the roots of unity.

        For a symmetric function that is the same as the minimal modification, and it needs no expansion about y = 0,
        whose length would depend on m.
        """
        terms = terms_of(self.rest(product))
        return -sum((from_terms({key: ONE}) * self._polar_part(ratio) for key, ratio in terms.items()), Expression())

    def _polar_part(self, ratio: Ratio) -> Expression:
        """(numerator mod denominator)/denominator, as a polynomial in m.

        With the residue r and the period P, put t^k = y^(km) = y^(kr) Σ_j C(k(m − r)/P, j) (y^P − 1)^j. Only finitely
        many terms of this sum are not multiples of the denominator.
        """
        denominator = fmpq_poly()
        for power, _, value in ratio.denominator_rows():
            denominator[power] = value
        if denominator.degree() == 0:
            return Expression()
        variable = fmpq_poly([0, 1])
        inverse = variable.xgcd(denominator)[1]

        # The numerators of the powers of t, with t already set to y^r.
        numerators: dict[int, fmpq_poly] = {}
        for y_power, k, value in ratio.numerator_rows():
            power = y_power + k * self._residue
            term = value * _power_mod(variable if power >= 0 else inverse, abs(power), denominator)
            numerators[k] = numerators.get(k, 0) + term

        turns = (from_symbol(MULTIPLIER) - self._residue) / self._period
        total = Expression()
        for k, numerator in numerators.items():
            binomial, order = Expression(1), 0
            # The denominator divides a power of y^P − 1, so this ends.
            while numerator := numerator % denominator:
                remainder = Ratio.laurent({(power, 0): value for power, value in enumerate(numerator.coeffs())})
                total += binomial * from_ratio(remainder)
                binomial, order = binomial * (k * turns - order) * Fraction(1, order + 1), order + 1
                numerator *= variable**self._period - 1
        return total / from_ratio(ratio.denominator)


def _power_mod(base: fmpq_poly, exponent: int, modulus: fmpq_poly) -> fmpq_poly:
    result = fmpq_poly([1])
    for bit in f"{exponent:b}":
        result = result * result * (base if bit == "1" else 1) % modulus
    return result
