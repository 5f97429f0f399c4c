"""Known generating functions for sheaves, expanded without the package's routes. The benchmark uses them too."""

from flint import fmpz_poly

from flintquiver import Laurent

PICARD_RANKS = {"P2": 1, "F0": 2, **{f"dP{points}": points + 1 for points in range(1, 9)}, "F1": 2}


def _hilbert_series(picard_rank, points, copies=1):
    """The coefficients, in q, of a power of Π_k 1/((1 − q^(k−1) x^k)(1 − q^k x^k)^ρ (1 − q^(k+1) x^k))."""
    series = [fmpz_poly([1])] + [fmpz_poly() for _ in range(points)]
    for k in range(1, points + 1):
        for degree in (k - 1, *[k] * picard_rank, k + 1) * copies:
            for n in range(k, points + 1):
                series[n] += series[n - k].left_shift(degree)
    return series


def _centered(poincare, dimension):
    return Laurent({2 * p - dimension: int(count) for p, count in enumerate(poincare.coeffs())})


def goettsche(picard_rank, points):
    """The Hilbert scheme of points on a rational surface (Göttsche, Math. Ann. 286 (1990) 193)."""
    return _centered(_hilbert_series(picard_rank, points)[points], 2 * points)


def universal_anticanonical_curve(degree):
    """Rank 0 and c1 = −K where K² is the degree: the pairs of a point and a curve through it.

    They are a bundle of P^(K² − 1) over the surface. On dP8 the curves share a point, and the pairs are its blow-up.
    """
    surface = fmpz_poly([1, 10 - degree, 1])
    pairs = fmpz_poly([1, 10, 1]) if degree == 1 else surface * fmpz_poly([1] * degree)
    return (-1) ** (degree + 1) * _centered(pairs, degree + 1)


def yoshioka(c2):
    """Rank 2 and c1 = −1 on P², by Yoshioka's series. With Z the series of Hilbert schemes, taken at qx,

    Σ P(c2) x^c2 = Z²/((q − 1) Σ_n q^(n(2n−1)) x^(n²))
                   · Σ_{b≥0} (q^((b+1)(2b+1))/(1 − q^(4b+4) x^(2b+1)) − q^(b(2b+5))/(1 − q^(4b) x^(2b+1))) x^((b+1)²).
    """
    q, hilbert = fmpz_poly([0, 1]), _hilbert_series(1, c2, copies=2)
    series = [fmpz_poly() for _ in range(c2 + 1)]
    for b in range(c2):
        for j, start in enumerate(range((b + 1) ** 2, c2 + 1, 2 * b + 1)):
            term = q ** ((b + 1) * (2 * b + 1) + j * (4 * b + 4)) - q ** (b * (2 * b + 5) + 4 * b * j)
            for n in range(c2 + 1 - start):
                series[start + n] += term * hilbert[n] * q**n
    for power in range(c2 + 1):
        for n in range(-c2, c2 + 1):
            if 0 < n * n <= power:
                series[power] -= series[power - n * n] * q ** (n * (2 * n - 1))
    return _centered(series[c2] / (q - 1), 4 * c2 - 4)
