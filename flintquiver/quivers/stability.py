"""Stability: slopes, walls, and exact perturbations.

A stability is held as a vector of integers ζ with ζ·N = 0. Only the signs of ζ·e on the box 0 ≤ e ≤ N matter.
"""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from flintquiver.quivers.lattice import Vector, dot, primitive, unit_vector


def centered(fi: Sequence[Fraction | int], ranks: Vector) -> tuple[Fraction, ...]:
    """ζ − ζ·N/|N|: the FI parameters of the same slope function that vanish on N."""
    slope = Fraction(sum(value * rank for value, rank in zip(fi, ranks, strict=True)), sum(ranks))
    return tuple(value - slope for value in fi)


def integer_multiple(fi: Sequence[Fraction | int]) -> Vector:
    """The smallest positive multiple with integer entries."""
    denominator = lcm(*(value.denominator for value in fi))
    return primitive([int(value.numerator) * (denominator // value.denominator) for value in fi])


def integer_stability(fi: Sequence[Fraction | int], ranks: Vector) -> Vector:
    """The smallest integer FI parameters with this slope that vanish on N."""
    integers, total = integer_multiple(fi), sum(ranks)
    height = dot(integers, ranks)
    return primitive([total * value - height for value in integers])


def moved_towards(stability: Vector, direction: Vector, ranks: Vector) -> Vector:
    """A stability with the signs of ζ + εv on the box: those of ζ, and those of v where ζ·e = 0."""
    scale = dot(map(abs, direction), ranks) + 1
    return tuple(scale * value + nudge for value, nudge in zip(stability, direction, strict=True))


def made_generic(stability: Vector, ranks: Vector, blocks: Sequence[Vector] | None = None) -> Vector:
    """Perturb towards each node in turn, after which the stability vanishes only on the ray of N.

    With `blocks` of twins, perturb towards whole blocks. It then vanishes where their totals are proportional to N's.
    """
    total = sum(ranks)
    for block in (blocks or [(node,) for node in range(len(ranks))])[:-1]:
        rank = sum(ranks[node] for node in block)
        stability = moved_towards(stability, tuple(total * (node in block) - rank for node in range(len(ranks))), ranks)
    return stability


def perturbed_slope(slope: Vector, direction: Vector, bound: Vector) -> Vector:
    """A slope that orders any two cells of the box as ζ + εv does."""
    scale = 2 * sum(bound) * dot(map(abs, direction), bound) + 1
    return tuple(scale * value + nudge for value, nudge in zip(slope, direction, strict=True))


def generic_slope(slope: Vector, bound: Vector) -> Vector:
    """Perturb towards each node in turn, after which only parallel cells have equal slopes."""
    for node in range(len(bound)):
        slope = perturbed_slope(slope, unit_vector(node, len(bound)), bound)
    return slope


def alone_with_their_ray(cells: Sequence[Vector], slope: Vector) -> set[Vector]:
    """The cells of a box that share their slope only with cells on their own ray. They lie on no wall."""
    slopes = [primitive((dot(slope, cell), sum(cell))) for cell in cells]
    rays = Counter(value for value, _ in set(zip(slopes, map(primitive, cells), strict=True)))
    return {cell for cell, value in zip(cells, slopes, strict=True) if rays[value] == 1}


def count_walls(charges: Sequence[Vector], ranks: Vector) -> int:
    """Charges give the same wall if they span the same plane with N."""
    total = sum(ranks)
    normals = (
        integer_multiple([rank * total - whole * sum(charge) for rank, whole in zip(charge, ranks, strict=True)])
        for charge in charges
    )
    return len({max(normal, tuple(-entry for entry in normal)) for normal in normals})
