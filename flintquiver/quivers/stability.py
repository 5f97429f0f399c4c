"""Stability: slopes, walls, and exact perturbations.

A stability is held as an integer form ζ with ζ·N = 0. Only the signs of ζ·e on the box 0 ≤ e ≤ N matter.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import gcd, lcm

from flintquiver.quivers.lattice import Vector, box_cell, box_values, dot


def centered(fi: Sequence[Fraction | int], dimension_vector: Vector) -> tuple[Fraction, ...]:
    """ζ − ζ·N/|N|: the FI parameters of the same slope function that vanish on N."""
    slope = Fraction(sum(value * rank for value, rank in zip(fi, dimension_vector, strict=True)), sum(dimension_vector))
    return tuple(value - slope for value in fi)


def integer_form(fi: Sequence[Fraction | int]) -> Vector:
    """The smallest positive multiple with integer entries."""
    denominator = lcm(*(value.denominator for value in fi))
    entries = [int(value * denominator) for value in fi]
    divisor = gcd(*entries) or 1
    return tuple(entry // divisor for entry in entries)


def perturbed(form: Vector, direction: Vector, dimension_vector: Vector) -> Vector:
    """A form with the signs of ζ + εv on the box: those of ζ, and those of v where ζ·e = 0."""
    scale = dot(map(abs, direction), dimension_vector) + 1
    return tuple(scale * value + nudge for value, nudge in zip(form, direction, strict=True))


def generic(form: Vector, dimension_vector: Vector) -> Vector:
    """Perturb towards each node in turn, after which the form vanishes only on the ray of N."""
    total = sum(dimension_vector)
    for node, rank in enumerate(dimension_vector[:-1]):
        direction = tuple(total * (other == node) - rank for other in range(len(form)))
        form = perturbed(form, direction, dimension_vector)
    return form


def perturbed_slope(slope: Vector, direction: Vector, bound: Vector) -> Vector:
    """A slope that orders any two cells of the box as ζ + εv does."""
    scale = 2 * sum(bound) * dot(map(abs, direction), bound) + 1
    return tuple(scale * value + nudge for value, nudge in zip(slope, direction, strict=True))


def generic_slope(slope: Vector, bound: Vector) -> Vector:
    """Perturb towards each node in turn, after which only parallel cells have equal slopes."""
    for node in range(len(bound)):
        slope = perturbed_slope(slope, tuple(int(other == node) for other in range(len(bound))), bound)
    return slope


def wall_charges(form: Vector, canonical: Vector, dimension_vector: Vector) -> list[Vector]:
    """The charges e of the box with ζ·e = 0 and ⟨e,N⟩ = canonical·e ≠ 0."""
    heights = box_values(form, dimension_vector)
    level = (box_cell(position, dimension_vector) for position, height in enumerate(heights) if not height)
    return [charge for charge in level if dot(canonical, charge)]


def count_walls(charges: Sequence[Vector], dimension_vector: Vector) -> int:
    """Charges give the same wall if they span the same plane with N."""
    total = sum(dimension_vector)
    normals = (
        integer_form([rank * total - whole * sum(charge) for rank, whole in zip(charge, dimension_vector, strict=True)])
        for charge in charges
    )
    return len({max(normal, tuple(-entry for entry in normal)) for normal in normals})


def adjacent_chambers(form: Vector, canonical: Vector, dimension_vector: Vector) -> tuple[Vector, Vector]:
    """Small integer forms with the signs of ζ ± ε·canonical. They lie on no wall, because canonical·e = ⟨e,N⟩."""
    pairs = zip(box_values(form, dimension_vector), box_values(canonical, dimension_vector), strict=True)
    scale = 1 + max((abs(pairing) // abs(height) for height, pairing in pairs if height), default=0)
    above, below = (
        integer_form([scale * value + sign * nudge for value, nudge in zip(form, canonical, strict=True)])
        for sign in (1, -1)
    )
    return above, below
