"""FI parameters, and an order of all charges, from the central charges of the nodes."""

import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from numbers import Complex, Real
from typing import Any, TypeAlias

from flintquiver.algebra.numbers import read_rational, read_sequence
from flintquiver.errors import InputError, InputWarning, StabilityError, quoted, warn
from flintquiver.parsing.text import plain_characters
from flintquiver.quivers.lattice import Vector, box
from flintquiver.quivers.phases import Ordering, by_phase, phase_fi
from flintquiver.quivers.problem import Problem, read_slope
from flintquiver.quivers.quiver import Quiver, QuiverLike
from flintquiver.quivers.rounding import warn_of_rounding
from flintquiver.quivers.stability import integer_multiple
from flintquiver.quivers.vectors import VectorLike, node_entries, read_charge, read_stability
from flintquiver.wording import Message, option_name

CentralChargesLike: TypeAlias = Sequence[Any] | Mapping[str, Any]

_Complex: TypeAlias = tuple[Fraction, Fraction]

# A real part, an imaginary part such as 3i, 1/2*I or 3*I/2, or both.
_TEXT = re.compile(r"([+-]?[\d./]+(?=[+-]|$))?(?:([+-]?)(?:([\d./]+)\*?)?[iIj](/\d+)?)?")


def fi_from_central_charges(
    quiver: QuiverLike, dim: VectorLike, central_charges: CentralChargesLike
) -> tuple[Fraction, ...]:
    """The FI parameters that the central charges Z_i of the nodes give to the total charge d:

        ζ_i = Im(Z_i · conj(Z·d)),        Z·d = Σ_i d_i Z_i.

    So ζ·d = 0, and ζ_i > 0 where Z_i is turned anticlockwise from Z·d. Arrows i → j then bind if Z_i has the larger
    phase; for the opposite convention, conjugate every Z_i. The result serves d and its multiples, and no other charge.
    For all charges at once, give the central charges to `table` or `wall_crossing`.

    Args:
        quiver: The quiver.
        dim: The dimension vector d.
        central_charges: One complex number for each node, in order or by label. Each is a pair (real part, imaginary
            part), text such as "-1/2+3i", a sympy number with rational parts, or a Python number. A float stands for
            its shortest decimal.

    Returns:
        The exact ζ_i, to pass as `fi`.

    Raises:
        StabilityError: A central charge is not a complex number with rational parts, or Z·d is zero.

    Warns:
        InputWarning: The central charges of the nodes of positive rank lie in no open half-plane, so that they are not
            a stability condition on the quiver.

    Examples:
        >>> fi_from_central_charges("1---2", (2, 3), ["-1+i", "1/2+i"])
        (Fraction(9, 2), Fraction(-3, 1))
    """
    quiver = Quiver(quiver)
    ranks = read_charge(dim, quiver, "dim")
    parts = _read_parts(central_charges, quiver, "central_charges", ranks, [ranks])
    if not any(sum(part * rank for part, rank in zip(parts[side::2], ranks, strict=True)) for side in (0, 1)):
        raise StabilityError("the total central charge is zero, so it has no phase. Check the central charges.")
    if not _share_a_half_plane(parts, ranks):
        warn(
            "the central charges of the nodes lie in no open half-plane, so this quiver may not describe the states "
            "at that point. Check them, or mutate the quiver.",
            InputWarning,
        )
    return phase_fi(parts, ranks)


def read_ordering(whole: Problem, fi: object, central_charges: object, towards: object, prefix: str = "") -> Ordering:
    """The order of the charges in the box of `whole`: by the slope `fi`, or by the phase of the central charge.

    `prefix` starts the names of these arguments, as in from_fi.
    """
    if central_charges is None:
        return read_slope(whole, fi, towards, f"{prefix}fi")
    name, quiver, bound = f"{prefix}central_charges", whole.users_quiver, whole.dim
    if fi is not None:
        both = option_name(f"{prefix}fi"), " and ", option_name(name)
        raise InputError(Message(*both, " each set the stability. Leave one of them out."))
    parts = _read_parts(central_charges, quiver, name, bound, box(bound))
    if not _share_a_half_plane(parts, bound):
        raise StabilityError(
            "the central charges of the nodes lie in no open half-plane, so their phases do not order the charges. "
            "Check them, or mutate the quiver."
        )
    if towards is None:
        return by_phase(parts, (0,) * len(bound))
    return by_phase(parts, integer_multiple(read_stability(towards, quiver, f"{prefix}towards", bound)))


def _read_parts(value: object, quiver: Quiver, name: str, needed: Vector, dims: Iterable[Vector]) -> list[Fraction]:
    """The real and the imaginary part of each central charge in turn. `dims` are the charges that they will serve."""
    entries = node_entries(value, quiver, name, StabilityError, needed=needed)
    pairs = [_read_complex(entry, f"{name}[{node}]") for node, entry in enumerate(entries)]
    given, parts = [part for pair, _ in pairs for part in pair], [part for _, pair in pairs for part in pair]
    warn_of_rounding(name, given, parts, quiver.dsz, dims, phase_fi)
    return parts


def _cross(left: _Complex, right: _Complex) -> Fraction:
    """Im(conj(left) · right), which is positive if `right` is less than half a turn anticlockwise from `left`."""
    return left[0] * right[1] - left[1] * right[0]


def _share_a_half_plane(parts: list[Fraction], ranks: Vector) -> bool:
    """Whether from one node of positive rank, every other is less than half a turn anticlockwise."""
    charges = [(parts[2 * node], parts[2 * node + 1]) for node, rank in enumerate(ranks) if rank]

    def follows(first: _Complex, other: _Complex) -> bool:
        turn = _cross(first, other)
        return turn > 0 if turn else first[0] * other[0] + first[1] * other[1] > 0

    return any(all(follows(first, other) for other in charges) for first in charges)


def _read_complex(value: Any, name: str) -> tuple[Sequence[object], _Complex]:
    """The two parts as they were given, and as exact numbers."""
    parts: Sequence[object] = read_sequence(value) or (value, 0)
    if isinstance(value, str):
        parts = _split_text(value)
    elif hasattr(value, "as_real_imag"):
        parts = [part if part.is_Rational else None for part in value.as_real_imag()]
    elif isinstance(value, Complex) and not isinstance(value, Real):
        parts = value.real, value.imag
    numbers = [number for number in map(read_rational, parts) if number is not None]
    if len(parts) != 2 or len(numbers) != 2:
        raise StabilityError(
            f"{name} is {quoted(value)}. Give a complex number with rational parts, such as "
            '"-1/2+3i" or (-1, 3). Round an irrational one yourself.'
        )
    return parts, (numbers[0], numbers[1])


def _split_text(text: str) -> Sequence[object]:
    compact = re.sub(r"(?<![\d.]) | (?![\d.])", "", " ".join(plain_characters(text).split()))
    if not compact or not (match := _TEXT.fullmatch(compact)):
        return ()
    real, sign, factor, divisor = match.groups()
    return real or 0, 0 if sign is None else f"{sign}{factor or 1}{divisor or ''}"
