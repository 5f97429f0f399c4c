"""Known answers, computed without the package's engine. The benchmark checks against them too."""

from collections import Counter
from math import comb, prod

from flint import fmpz

from flintquiver import Laurent, y


def grassmannian(k, n):
    """The index of the Grassmannian of k-planes in n-space."""
    return (-y) ** (-k * (n - k)) * prod((1 - y ** (2 * (n - i))) / (1 - y ** (2 * (i + 1))) for i in range(k))


def three_kronecker_euler(n):
    """The Euler characteristic of the 3-Kronecker quiver at (n − 1, n)."""
    return 2 * comb(4 * n + 1, n - 1) // (n * (n + 1))


def hilbert_scheme(n):
    """Hilb^n(P²), by Göttsche's formula Σ_n P_n x^n = Π_k Π_{i=0,1,2} 1/(1 − y^(2k−2+2i) x^k)."""
    series = [Counter({0: 1})] + [Counter() for _ in range(n)]
    for k in range(1, n + 1):
        for degree in (2 * k - 2, 2 * k, 2 * k + 2):
            for points in range(k, n + 1):
                series[points].update({power + degree: count for power, count in series[points - k].items()})
    return Laurent({power - 2 * n: count for power, count in series[n].items()})


def three_kronecker_diagonal(n):
    """Ω(n, n) of the 3-Kronecker quiver at y = 1: Σ_{e | n} μ(n/e) (−1)^(e+1) C(4e − 1, e)/n²."""
    terms = (fmpz(n // e).moebius_mu() * (-1) ** (e + 1) * comb(4 * e - 1, e) for e in range(1, n + 1) if n % e == 0)
    return int(sum(terms)) // n**2


def points_on_a_line(n):
    """The index of an odd number n of ordered points on P¹, modulo PGL(2), by Kirwan's Betti numbers.

    b_2j = Σ_{ν ≤ min(j, n − 3 − j)} C(n − 1, ν). Kirwan, Cohomology of Quotients in Symplectic and Algebraic Geometry.
    """
    return Laurent({2 * j - n + 3: sum(comb(n - 1, v) for v in range(min(j, n - 3 - j) + 1)) for j in range(n - 2)})
