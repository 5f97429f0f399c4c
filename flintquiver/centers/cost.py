"""Rough running times, in microseconds, and memory, in bytes, of the routes to F, G and the Coulomb index."""

from math import factorial

from flintquiver.centers.subsets import arrow_count, slot_bits
from flintquiver.quivers.lattice import Matrix


def recursion_microseconds(size: int) -> int:
    """The time of the paper's recursions at worst, when most intervals give a jump. Typical input is much faster."""
    return 20 << size


def orderings_microseconds(size: int) -> int:
    """The time of the sum over all orderings, eq. (2.33)."""
    return factorial(size) * size**2


def subsets_microseconds(dsz: Matrix) -> int:
    """One product of packed polynomials for each pair of a subset and a part of it."""
    size = len(dsz)
    return int(3**size * (400 + (arrow_count(dsz) * slot_bits(size) // 100) ** 3 // 1000 + 4 * size**2) // 1000)


def deformed_subsets_microseconds(size: int) -> int:
    """The time of the recursion on subsets under a user's deformation, where each ordering has its own power of q."""
    return int(15 * 3**size + factorial(size) // 2)


def subsets_memory(dsz: Matrix) -> int:
    """The memory of the recursion on subsets, which keeps a few packed polynomials for each subset."""
    size = len(dsz)
    return (200 + 8 * size + arrow_count(dsz) * slot_bits(size) // 16 << size) + 500 * arrow_count(dsz)
