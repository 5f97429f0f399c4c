"""FI parameters from the central charges of the nodes."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from numbers import Complex, Real
from typing import Any, TypeAlias

from flintquiver.algebra.numbers import read_rational, read_sequence
from flintquiver.errors import InputWarning, StabilityError, quoted, warn
from flintquiver.parsing.text import plain_characters
from flintquiver.quivers.quiver import Quiver, QuiverLike
from flintquiver.quivers.vectors import VectorLike, node_entries, read_charge

_Complex: TypeAlias = tuple[Fraction, Fraction]

# A real part, an imaginary part such as 3i, 1/2*I or 3*I/2, or both.
_TEXT = re.compile(r"([+-]?[\d./]+(?=[+-]|$))?(?:([+-]?)(?:([\d./]+)\*?)?[iIj](/\d+)?)?")


def fi_from_central_charges(
    quiver: QuiverLike, dim: VectorLike, central_charges: Sequence[Any] | Mapping[str, Any]
) -> tuple[Fraction, ...]:
    """The FI parameters that the central charges Z_i of the nodes give to the total charge d:

        ζ_i = Im(Z_i · conj(Z·d)),        Z·d = Σ_i d_i Z_i.

    So ζ·d = 0, and ζ_i > 0 where Z_i is turned anticlockwise from Z·d. Arrows i → j then bind if Z_i has the larger
    phase; for the opposite convention, conjugate every Z_i. The result serves d and its multiples, and no other charge.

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
    entries = node_entries(central_charges, quiver, "central_charges", StabilityError, needed=ranks)
    charges = [_read_complex(entry, node) for node, entry in enumerate(entries)]
    real, imaginary = (
        sum((rank * charge[part] for rank, charge in zip(ranks, charges, strict=True)), Fraction()) for part in (0, 1)
    )
    if not (real or imaginary):
        raise StabilityError("the total central charge is zero, so it has no phase. Check the central charges.")
    if not _share_a_half_plane([charge for charge, rank in zip(charges, ranks, strict=True) if rank]):
        warn(
            "the central charges of the nodes lie in no open half-plane, so this quiver may not describe the states "
            "at that point. Check them, or mutate the quiver.",
            InputWarning,
        )
    return tuple(_cross((real, imaginary), charge) for charge in charges)


def _cross(left: _Complex, right: _Complex) -> Fraction:
    """Im(conj(left) · right), which is positive if `right` is less than half a turn anticlockwise from `left`."""
    return left[0] * right[1] - left[1] * right[0]


def _share_a_half_plane(charges: list[_Complex]) -> bool:
    """Whether from one of them, every other is less than half a turn anticlockwise."""

    def follows(first: _Complex, other: _Complex) -> bool:
        turn = _cross(first, other)
        return turn > 0 if turn else first[0] * other[0] + first[1] * other[1] > 0

    return any(all(follows(first, other) for other in charges) for first in charges)


def _read_complex(value: Any, node: int) -> _Complex:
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
            f"central_charges[{node}] is {quoted(value)}. Give a complex number with rational parts, such as "
            '"-1/2+3i" or (-1, 3). Round an irrational one yourself.'
        )
    return numbers[0], numbers[1]


def _split_text(text: str) -> Sequence[object]:
    compact = re.sub(r"(?<![\d.]) | (?![\d.])", "", " ".join(plain_characters(text).split()))
    if not compact or not (match := _TEXT.fullmatch(compact)):
        return ()
    real, sign, factor, divisor = match.groups()
    return real or 0, 0 if sign is None else f"{sign}{factor or 1}{divisor or ''}"
