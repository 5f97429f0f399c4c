"""An order of all charges: by a slope, or by the phase of the central charge Z·d."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from flintquiver.quivers.lattice import Vector, dot
from flintquiver.quivers.stability import integer_multiple, integer_stability, moved_towards


class NodePhase(NamedTuple):
    """A node's central charge, in a scale that makes all of them integers, and its entry in a direction v."""

    real: int
    imaginary: int
    nudge: int


Ordering: TypeAlias = tuple[Any, ...]
"""One entry for each node: the integers of a slope, or else a `NodePhase`. Equal phases go by the slope v."""


def by_phase(parts: Sequence[Fraction], direction: Vector) -> Ordering:
    """`parts` has the real and the imaginary part of each central charge in turn."""
    integers = integer_multiple(parts)
    return tuple(map(NodePhase, integers[::2], integers[1::2], direction))


def phase_fi(parts: Sequence[Fraction], dim: Vector) -> tuple[Fraction, ...]:
    """ζ_i = Im(Z_i · conj(Z·d)), for `parts` as in `by_phase`."""
    reals, imaginaries = parts[::2], parts[1::2]
    real, imaginary = (sum(part * rank for part, rank in zip(side, dim, strict=True)) for side in (reals, imaginaries))
    return tuple(real * up - imaginary * along for along, up in zip(reals, imaginaries, strict=True))


def fi_under(ordering: Ordering, dim: Vector) -> Vector:
    """FI parameters that compare every e ≤ d with d as the ordering does."""
    if not isinstance(ordering[0], NodePhase):
        return ordering
    reals, imaginaries, direction = zip(*ordering, strict=True)
    real, imaginary = dot(reals, dim), dot(imaginaries, dim)
    fi = tuple(real * node.imaginary - imaginary * node.real for node in ordering)
    return moved_towards(fi, integer_stability(direction, dim), dim)


def described_ordering(ordering: Ordering) -> Sequence[object]:
    """As plain data, in one form for all the slopes that give the same order."""
    if isinstance(ordering[0], NodePhase):
        return list(map(list, ordering))
    return integer_stability(ordering, (1,) * len(ordering))


def restored_ordering(entries: Sequence[Any]) -> Ordering:
    """The inverse of `described_ordering`."""
    return tuple(entry if isinstance(entry, int) else NodePhase(*entry) for entry in entries)
