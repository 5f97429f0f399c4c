"""Estimates of time and memory for the trees and the scattering diagrams. The constants are fitted to measurements."""

from math import isqrt

from flintquiver.quivers.lattice import box_pairs, box_size
from flintquiver.trees.planes import QuiverPlane


def quiver_diagram_microseconds(plane: QuiverPlane) -> int:
    """Each pair of lines is crossed, and each pair of charges e ≤ d may cost a product of long fractions."""
    bits = _fraction_bits(plane)
    return 2 * box_size(plane.bound) ** 2 + box_pairs(plane.bound) * (10 + bits * isqrt(isqrt(bits)) // 40_000)


def quiver_diagram_memory(plane: QuiverPlane) -> int:
    return box_pairs(plane.bound) * (300 + _fraction_bits(plane) // 40)


def large_volume_microseconds(degree: int) -> int:
    return degree**8 // 20


def large_volume_memory(degree: int) -> int:
    return degree**8


def _fraction_bits(plane: QuiverPlane) -> int:
    """About the length of the longest number. `betti_bits` is too slow to call on a job that must be refused."""
    entries = plane.arrow_entries(plane.bound)
    return entries * min(sum(plane.bound) * entries.bit_length() // 3, 2 * isqrt(len(plane.bound) * entries) + 1)
