"""Polynomials modulo a prime at the points a·r^i of a geometric progression, by one product each way.

Since i·k = C(i+k, 2) − C(i, 2) − C(k, 2), the sums Σ_i c_i r^(ik) for all k are one convolution: the chirp transform.
"""

from collections.abc import Sequence

from flint import nmod_poly


def progression(first: int, ratio: int, count: int, prime: int) -> list[int]:
    terms = []
    for _ in range(count):
        terms.append(first)
        first = first * ratio % prime
    return terms


def evaluate(coefficients: Sequence[int], first: int, ratio: int, count: int, prime: int) -> list[int]:
    """The values of a polynomial at first·ratio^k, for k < count."""
    length = len(coefficients)
    chirp, inverse_chirp = (
        _chirp(ratio, length + count, prime),
        _chirp(pow(ratio, -1, prime), max(length, count), prime),
    )
    factors = zip(coefficients, progression(1, first, length, prime), inverse_chirp, strict=False)
    scaled = [value * power * weight % prime for value, power, weight in factors]
    product = nmod_poly(scaled[::-1], prime).mul_low(nmod_poly(chirp, prime), length + count - 1)
    return [int(product[length - 1 + k]) * inverse_chirp[k] % prime for k in range(count)]


def highest_coefficients(values: Sequence[int], first: int, ratio: int, count: int, prime: int) -> list[int]:
    """The coefficients of x^(n−1), x^(n−2), … in the polynomial with these n values at x_i = first·ratio^i.

    By Lagrange's formula it is M(x)·Σ_i w_i/(x − x_i), with M = Π (x − x_i) and w_i = value_i/M′(x_i). At large x the
    sum is Σ_k x^(−k−1)·Σ_i w_i x_i^k. The order of the ratio must be above n.
    """
    size = len(values)
    factorials, inverses = _factorials(ratio, size, prime)
    # M′(x_i) = (−1)^i first^(n−1) ratio^(i(n−2) − C(i,2)) (r;r)_i (r;r)_(n−1−i)
    scales = progression(pow(first, 1 - size, prime), -pow(ratio, 2 - size, prime), size, prime)
    chirp = _chirp(ratio, size, prime)
    weights = [values[i] * scales[i] * chirp[i] * inverses[i] * inverses[size - 1 - i] % prime for i in range(size)]
    sums = evaluate(weights, 1, ratio, count, prime)
    powers = progression(1, first, count, prime)
    series = [total * power % prime for total, power in zip(sums, powers, strict=True)]
    # The q-binomial theorem gives the coefficients of M.
    reversed_product = [
        (-1) ** k * powers[k] * chirp[k] * factorials[size] * inverses[k] * inverses[size - k] % prime
        for k in range(count)
    ]
    product = nmod_poly(series, prime).mul_low(nmod_poly(reversed_product, prime), count)
    return [int(product[k]) for k in range(count)]


def _chirp(ratio: int, count: int, prime: int) -> list[int]:
    """ratio^C(k,2), for k < count."""
    terms, term, power = [], 1, 1
    for _ in range(count):
        terms.append(term)
        term, power = term * power % prime, power * ratio % prime
    return terms


def _factorials(ratio: int, size: int, prime: int) -> tuple[list[int], list[int]]:
    """(r;r)_k and its inverse, for k ≤ size."""
    factors, factorials = [1 - power for power in progression(ratio, ratio, size, prime)], [1]
    for factor in factors:
        factorials.append(factorials[-1] * factor % prime)
    inverses = [pow(factorials[-1], -1, prime)]
    for factor in reversed(factors):
        inverses.append(inverses[-1] * factor % prime)
    return factorials, inverses[::-1]
