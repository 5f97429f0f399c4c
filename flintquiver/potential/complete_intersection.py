"""Hirzebruch's χ_y genus of complete intersections in products of projective spaces."""

from collections.abc import Sequence
from math import factorial

from flint import fmpq, fmpq_poly

from flintquiver.kernel.qseries import inverse_series


def complete_intersection_genus(sizes: Sequence[int], divisors: int) -> list[fmpq]:
    """χ(Ω^p) for p = 0, …, dim, on the intersection of this many divisors of degree (1, …, 1) in Π P^(size − 1).

    By Hirzebruch–Riemann–Roch, Σ_p χ(Ω^p) z^p = ∫ Π_i (h_i/R(h_i))^size_i · R(Σ h_i)^divisors, where
    R(x) = (e^(x(1+z)) − 1)/(e^(x(1+z)) + z). It is evaluated at dim + 1 integers z, and interpolated.
    """
    ambient = sum(sizes) - len(sizes)
    genus, vanishing = fmpq_poly(), fmpq_poly([1])
    for z in range(ambient - divisors + 1):
        genus += vanishing * ((_genus_at(z, sizes, divisors, ambient + 1) - genus(z)) / vanishing(z))
        vanishing *= fmpq_poly([-z, 1])
    return [genus[p] for p in range(ambient - divisors + 1)]


def _genus_at(z: int, sizes: Sequence[int], divisors: int, length: int) -> fmpq:
    # R(x) = x·growth/(1 + x·growth).
    growth = fmpq_poly([fmpq((1 + z) ** k, factorial(k + 1)) for k in range(length)])
    tangent = inverse_series(growth, length) + fmpq_poly([0, 1])
    normal = inverse_series(tangent, length - divisors).pow_trunc(divisors, length - divisors)
    # (Σ h_i)^k/k! expands into Π h_i^j/j!, so the integrals over the factors multiply as exponential series.
    integrals = fmpq_poly([1])
    for size in sizes:
        factor = tangent.pow_trunc(size, size)
        integrals *= fmpq_poly([factor[size - 1 - j] / factorial(j) for j in range(size)])
    return sum((normal[k - divisors] * integrals[k] * factorial(k) for k in range(divisors, length)), fmpq())
