"""Rank 1, by Göttsche's formula (Math. Ann. 286 (1990) 193).

A torsion-free sheaf of rank 1 is a line bundle times the ideal of n = c2 points, and is stable for every polarization.
So the moduli space is the Hilbert scheme of n points. On a rational surface of Picard rank ρ,

    Σ_n Ω t^n = Π_{k≥1} 1/((1 − t^k/y²) (1 − t^k)^ρ (1 − y² t^k)).
"""

from functools import partial
from itertools import count
from math import isqrt

from flint import fmpz_poly

from flintquiver.algebra.expression import Laurent
from flintquiver.geometry.sheaves.moduli import Moduli
from flintquiver.kernel.qseries import inverse_series
from flintquiver.limits import Cost
from flintquiver.routes.plan import Plan


def plan_hilbert_scheme(moduli: Moduli) -> Plan[Laurent]:
    picard_rank, points = moduli.lattice.rank, moduli.c2
    if points < 0:
        return Plan(Cost(), Laurent)
    # The Betti numbers have under 4√((ρ + 2) n) bits each. The factors are fitted.
    size = points * (isqrt((picard_rank + 2) * points) // 2 + 32)
    return Plan(Cost(size // 3, 20 * size), partial(_hilbert_scheme, picard_rank, points), "Use a smaller c2")


def _hilbert_scheme(picard_rank: int, points: int) -> Laurent:
    """Each Betti number is a short sum of partition numbers, so no series in two variables is needed.

    In partial fractions, the coefficient of y^(±2m) in Göttsche's product is

        Π_k (1 − t^k)^−(ρ + 2) · Σ_{j≥1} (−1)^(j−1) t^(j(j−1)/2 + jm) (1 − t^j).
    """
    partitions = _coloured_partitions(picard_rank + 2, points)
    terms = {}
    for m in range(points + 1):
        betti = 0
        for j in count(1):
            if (rest := points - j * (j - 1) // 2 - j * m) < 0:
                break
            term = partitions[rest] - (partitions[rest - j] if rest >= j else 0)
            betti += term if j % 2 else -term
        terms[2 * m] = terms[-2 * m] = betti
    return Laurent(terms)


def _coloured_partitions(colours: int, highest: int) -> list[int]:
    """The coefficients of Π_k (1 − t^k)^−colours up to t^highest, from Euler's pentagonal number theorem."""
    length, reach = highest + 1, isqrt(highest)
    euler = [0] * length
    for j in range(-reach, reach + 1):
        if (power := j * (3 * j - 1) // 2) < length:
            euler[power] = -1 if j % 2 else 1
    return list(map(int, inverse_series(fmpz_poly(euler).pow_trunc(colours, length), length).coeffs()))
