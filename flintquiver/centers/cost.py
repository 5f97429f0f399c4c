"""Rough running times, in microseconds, and memory, in bytes, of the routes to F, G and the Coulomb index."""

from math import factorial

from flintquiver.centers.subsets import arrow_count, slot_bits
from flintquiver.quivers.lattice import Matrix


def recursion_microseconds(size: int) -> int:
    """The worst case, where most intervals cross zero. Typical input is much faster."""
    return 20 << size


def orderings_microseconds(size: int) -> int:
    return factorial(size) * size**2


def deformed_subsets_microseconds(size: int) -> int:
    """A generic deformation gives every ordering its own L, so terms no longer merge."""
    return int(15 * 3**size + factorial(size) // 2)


def subsets_memory(dsz: Matrix) -> int:
    size = len(dsz)
    return (200 + 8 * size + arrow_count(dsz) * slot_bits(size) // 16 << size) + 500 * arrow_count(dsz)
