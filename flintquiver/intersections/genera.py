"""The Todd class and the elliptic genus, as products of one power series over the Chern roots x of the tangent bundle.

The elliptic genus is (−y)^−D ∫ Π g(x), with q = y² and

    g(x) = x (1 − q e^−x)/(1 − e^−x) · Π_{n≥1} (1 − q pⁿ e^−x)(1 − pⁿ e^x/q) / ((1 − pⁿ e^−x)(1 − pⁿ e^x)).

If log(g(x)/g(0)) = Σ ℓ_k x^k, then Π g(x) = g(0)^D exp Σ ℓ_k p_k, where p_k is the k-th power sum of the roots.
"""

from collections.abc import Mapping
from functools import cache
from math import factorial

from flint import fmpq, fmpq_poly

from flintquiver.algebra.numbers import divisors
from flintquiver.algebra.ratio import Ratio
from flintquiver.kernel.qseries import inverse_series
from flintquiver.progress import tracked
from flintquiver.quivers.lattice import Vector

_ONE, _Q = fmpq_poly([1]), fmpq_poly([0, 1])


def todd_logarithm(degree: int) -> fmpq:
    """The coefficient of x^k in log(x/(1 − e^−x)), which is −B_k/(k·k!) with the Bernoulli number B_1 = −1/2."""
    return -fmpq.bernoulli(degree) / (degree * factorial(degree)) if degree else fmpq()


def elliptic_genus(power_sum_numbers: Mapping[Vector, int], dimension: int, order: int) -> list[Ratio]:
    """The coefficients of p⁰ … p^order, from ∫ Π p_k over the parts k of each falling partition of the dimension."""
    # Below, pⁿ comes only with the powers q^−n … q^(D+n). So one variable will do, with q^stride standing for p.
    stride = dimension + 2 * order + 2
    length = stride * order + dimension + order + 1

    @cache
    def logarithm(degree: int) -> fmpq_poly:
        """(1 − q)^k ℓ_k. Each factor 1 − a·e^(±x) of g gives −(±1)^k/k! Σ_m m^(k−1) a^m."""
        sign, clearing = (-1) ** degree, (1 - _Q) ** degree
        # The factor with a = q gives a power series, which `clearing` makes a polynomial of degree at most k.
        eulerian = clearing.mul_low(fmpq_poly([0, *(m ** (degree - 1) for m in range(1, degree + 1))]), degree + 1)
        series = fmpq_poly()
        for power in range(order, 0, -1):
            for m in divisors(power):
                series[stride * power] += (1 + sign) * m ** (degree - 1)
                series[stride * power + m] -= sign * m ** (degree - 1)
                series[stride * power - m] -= m ** (degree - 1)
        factors: fmpq_poly = (series * clearing - sign * eulerian) / factorial(degree)
        return factors + clearing * todd_logarithm(degree)

    @cache
    def coefficient(partition: Vector) -> fmpq_poly:
        """That of Π p_k in the exponential, times (1 − q)^Σk."""
        if not partition:
            return _ONE
        return coefficient(partition[1:]).mul_low(logarithm(partition[0]), length) / partition.count(partition[0])

    numerator, denominator = _ONE, _ONE
    for power in range(stride, length, stride):
        numerator = numerator.mul_low((1 - _Q ** (power + 1)) * (1 - _Q ** (power - 1)), length)
        denominator = denominator.mul_low((1 - _Q**power) ** 2, length)
    at_zero = numerator.mul_low(inverse_series(denominator, length), length)  # g(0)/(1 − q)
    terms = (number * coefficient(parts) for parts, number in tracked("Elliptic genus", power_sum_numbers.items()))
    genus = (-1) ** dimension * sum(terms, fmpq_poly()).mul_low(at_zero.pow_trunc(dimension, length), length)
    return [
        Ratio.laurent({(2 * k - dimension, 0): genus[stride * n + k] for k in range(-n, dimension + n + 1)})
        for n in range(order + 1)
    ]
