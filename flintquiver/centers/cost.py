"""Rough costs of the routes to F, G and the Coulomb index."""

from math import factorial

from flintquiver.centers.subsets import arrow_count, slot_bits
from flintquiver.limits import Cost
from flintquiver.quivers.lattice import Matrix


def recursion_cost(size: int) -> Cost:
    """The paper's recursions at worst, when most intervals give a jump. Typical input is much faster."""
    return Cost(20 << size)


def orderings_cost(size: int) -> Cost:
    """The sum over all orderings, eq. (2.33)."""
    return Cost(factorial(size) * size**2)


def subsets_cost(dsz: Matrix) -> Cost:
    """A few packed polynomials for each subset, and one product for each pair of a subset and a part of it."""
    size, arrows = len(dsz), arrow_count(dsz)
    bits = arrows * slot_bits(size)
    microseconds = int(3**size * (400 + (bits // 100) ** 3 // 1000 + 4 * size**2) // 1000)
    return Cost(microseconds, (200 + 8 * size + bits // 16 << size) + 500 * arrows)


def deformed_subsets_cost(size: int) -> Cost:
    """The recursion on subsets under a user's deformation, where each ordering has its own power of q."""
    return Cost(int(15 * 3**size + factorial(size) // 2))
