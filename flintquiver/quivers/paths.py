"""Paths through FI space, and where they cross possible walls. Vectors run over the nodes of positive rank."""

from collections import Counter
from fractions import Fraction
from itertools import count, islice
from math import floor
from typing import TypeAlias

from flintquiver.quivers.lattice import Vector, box_values
from flintquiver.quivers.stability import centered, integer_multiple
from flintquiver.quivers.walls import Walls

Point: TypeAlias = tuple[Fraction, ...]


def whole_path(canonical: Vector, ranks: Vector) -> list[Point]:
    """The corners of a path that meets every chamber of up to three nodes. They are small vectors on no wall.

    For two nodes FI space is a line. For three it is a plane, and the path is a square round the origin.
    """
    if len(ranks) < 3:
        end = centered((1, 0)[: len(ranks)], ranks)
        return [_opposite(end), end]
    candidates = (centered((step, 1, 0), ranks) for step in count(2))
    first, second = islice((fi for fi in candidates if not Walls(integer_multiple(fi), canonical, ranks)), 2)
    return [first, second, _opposite(first), _opposite(second), first]


def crossings(canonical: Vector, ranks: Vector, first: Point, last: Point) -> Counter[Fraction]:
    """The 0 < s < 1 at which `point_between` crosses ζ·e = 0, each with its number of e with canonical·e ≠ 0."""
    both, positions = integer_multiple([*first, *last]), Counter[Fraction]()
    values = (box_values(weights, ranks) for weights in (both[: len(first)], both[len(first) :], canonical))
    for (before, after, product), charges in Counter(zip(*values, strict=True)).items():
        if before * after < 0 and product:
            positions[Fraction(before, before - after)] += charges
    return positions


def point_between(first: Point, last: Point, position: Fraction) -> Vector:
    """(1 − s)·first + s·last at s = `position`, scaled to integers."""
    return integer_multiple([a + position * (b - a) for a, b in zip(first, last, strict=True)])


def simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """The fraction of smallest denominator in the open interval, by continued fractions."""
    whole = floor(low)
    if whole + 1 < high:
        return Fraction(whole + 1)
    if low == whole:
        return whole + Fraction(1, floor(1 / (high - whole)) + 1)
    return whole + 1 / simplest_between(1 / (high - whole), 1 / (low - whole))


def _opposite(point: Point) -> Point:
    return tuple(-value for value in point)
