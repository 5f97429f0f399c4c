"""The chambers of FI space, and the walls between them where Ω really jumps."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import count, islice, pairwise
from math import floor
from operator import le
from typing import Any, Literal, NamedTuple

from flintquiver.algebra.expression import Expression, Operand
from flintquiver.algebra.numbers import format_vector
from flintquiver.engine.given import GivenInvariants
from flintquiver.engine.indices import CoulombEngine, Engine, HiggsEngine
from flintquiver.errors import DimensionVectorError
from flintquiver.progress import tracked
from flintquiver.quivers.lattice import Vector, apply, box, difference, dot
from flintquiver.quivers.problem import Problem, read_problem, read_slope
from flintquiver.quivers.quiver import QuiverLike
from flintquiver.quivers.stability import centered, generic_slope, integer_multiple, wall_charges
from flintquiver.quivers.vectors import StabilityLike, VectorLike, read_stability

Point = tuple[Fraction, ...]


class Chamber(NamedTuple):
    fi: Vector
    """Integer FI parameters inside it."""
    index: Expression  # type: ignore[assignment]  # the field's own word hides tuple.index


class Wall(NamedTuple):
    fi: Vector
    """Integer FI parameters at which it is met."""
    position: Fraction | None
    """On a segment, the s at which (1 − s)·start + s·end lies on it."""
    decays: tuple[tuple[Vector, Vector], ...]
    """The splittings into two charges that are both made of states on the wall."""
    jump: Expression
    """The index after it, less the index before."""


class ChamberMap(NamedTuple):
    """walls[i] lies between chambers[i] and the next. On a circle the last wall leads back to the first chamber."""

    dim: Vector
    chambers: tuple[Chamber, ...]
    walls: tuple[Wall, ...]

    def __str__(self) -> str:
        lines = []
        for position, chamber in enumerate(self.chambers):
            lines.append(f"chamber at fi = {format_vector(chamber.fi)}: {chamber.index}")
            for wall in self.walls[position : position + 1]:
                place = "" if wall.position is None else f"s = {wall.position}, "
                decays = ", ".join(" + ".join(map(format_vector, decay)) for decay in wall.decays)
                lines.append(f"  wall at {place}fi = {format_vector(wall.fi)}: {decays}; jump {wall.jump}")
        return "\n".join(lines)


def chambers(
    quiver: QuiverLike,
    dim: VectorLike,
    start: StabilityLike | None = None,
    end: StabilityLike | None = None,
    *,
    single_centered: Mapping[Any, Operand] | None = None,
    unknown: Literal["symbolic", "zero"] = "symbolic",
    generalized: bool = False,
) -> ChamberMap:
    """The chambers and the walls strictly between two FI parameters. Walls where Ω does not jump are left out.

    Without `start` and `end`, and for three nodes of positive rank, it goes once round the whole circle.

    >>> print(chambers([[0, 2], [-2, 0]], (1, 1), start=(-1, 1), end=(3, -3)))
    chamber at fi = (-1,1): 0
      wall at s = 1/4, fi = (0,0): (0,1) + (1,0); jump -y^-1 - y
    chamber at fi = (1,-1): -y^-1 - y
    """
    whole = read_problem(quiver, dim, None, None)
    rules = GivenInvariants(whole.quiver, single_centered, unknown, generalized)
    is_circle = start is None and end is None
    if is_circle and len(whole.nodes) != 3:
        raise DimensionVectorError(
            f"the FI parameters of {len(whole.nodes)} nodes of positive rank form no circle. Give a start and an end."
        )
    engine = CoulombEngine.checked(whole, rules) if generalized or whole.named_cycle() else HiggsEngine.checked(whole)
    corners = _square(whole) if is_circle else [_point(whole, start, "start"), _point(whole, end, "end")]

    found: list[Chamber] = []
    walls: list[Wall] = []
    for first, last in pairwise(corners):
        cuts = [Fraction(0), *_crossings(whole, first, last), Fraction(1)]
        for before, after in tracked("Chambers", list(pairwise(cuts))):
            inside = _between(whole, first, last, _simplest_between(before, after))
            problem = read_problem(whole.quiver, whole.dim, inside, None)
            index = problem.across_wall(engine.index)
            if found and index != found[-1].index:
                fi = _between(whole, first, last, before)
                decays = _decays(whole, engine, fi, inside)
                walls.append(Wall(fi, None if is_circle else before, decays, index - found[-1].index))
            if len(found) == len(walls):
                found.append(Chamber(inside, index))
    # The circle ends in the chamber where it began.
    return ChamberMap(whole.dim, tuple(found[:-1] if is_circle and walls else found), tuple(walls))


def _point(whole: Problem, fi: object, name: str) -> Point:
    entries = read_stability(fi, whole.quiver.node_count, name)
    return centered([entries[node] for node in whole.nodes], whole.ranks)


def _square(whole: Problem) -> list[Point]:
    """A closed path round the origin, whose corners are small vectors on no wall."""
    ranks = whole.ranks
    candidates = (centered((step, 1, 0), ranks) for step in count(2))
    canonical = apply(whole.dsz, ranks)
    first, second = islice((fi for fi in candidates if not wall_charges(integer_multiple(fi), canonical, ranks)), 2)
    return [
        tuple(sign * value for value in fi)
        for sign, fi in ((1, first), (1, second), (-1, first), (-1, second), (1, first))
    ]


def _simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """The fraction of smallest denominator in the open interval, by continued fractions."""
    whole = floor(low)
    if whole + 1 < high:
        return Fraction(whole + 1)
    if low == whole:
        return whole + Fraction(1, floor(1 / (high - whole)) + 1)
    return whole + 1 / _simplest_between(1 / (high - whole), 1 / (low - whole))


def _crossings(whole: Problem, first: Point, last: Point) -> list[Fraction]:
    canonical, positions = apply(whole.dsz, whole.ranks), set()
    both = integer_multiple([*first, *last])
    for charge in box(whole.ranks):
        before, after = dot(both[: len(first)], charge), dot(both[len(first) :], charge)
        if before * after < 0 and dot(canonical, charge):
            positions.add(Fraction(before, before - after))
    return sorted(positions)


def _between(whole: Problem, first: Point, last: Point, position: Fraction) -> Vector:
    return whole.embed(integer_multiple([a + position * (b - a) for a, b in zip(first, last, strict=True)]))


def _decays(whole: Problem, engine: Engine, fi: Vector, side: Sequence[int]) -> tuple[tuple[Vector, Vector], ...]:
    total = whole.dim
    slope = generic_slope(read_slope(whole, fi, side), total)
    # The charges on the wall that are sums of states. Whether one is does not depend on the side.
    sums: list[Vector] = []
    for charge in box(total):
        if any(charge) and charge != total and not dot(fi, charge):
            is_sum = any(all(map(le, part, charge)) and difference(charge, part) in sums for part in sums)
            if is_sum or engine.index(read_problem(whole.quiver, charge, slope, None)):
                sums.append(charge)
    canonical = apply(whole.quiver.dsz, total)
    pairs = ((charge, difference(total, charge)) for charge in sums if dot(canonical, charge))
    return tuple((charge, rest) for charge, rest in pairs if charge < rest and rest in sums)
