"""Two kinds of polynomial that look like an index, but whose read-outs would be plausible and wrong."""

from collections.abc import Mapping
from typing import Literal, NamedTuple, TypeAlias

from flintquiver.algebra.numbers import format_vector
from flintquiver.errors import quoted
from flintquiver.wording import spelled

Kind: TypeAlias = Literal["without t", "genus"]

FOR_A_GENUS = (
    'It is the index at t = y, which mixes the degrees. Use coulomb_branch with unknown="generic". The Euler '
    "characteristic is also (−1)^dim times unrefined()."
)


class Caveat(NamedTuple):
    """What the origin of a value means for its read-outs.

    Attributes:
        kind: "genus" for a χ_y genus, and "without t" for a value that rests on an Ω_S which was given without t.
        given: Those Ω_S as text, such as "(1,1,1) = 20", where they are known.
    """

    kind: Kind
    given: str = ""


def listed_values(values: Mapping[tuple[int, ...], object]) -> str:
    """Values by charge, as the `given` of a caveat."""
    return ", ".join(f"{format_vector(charge)} = {quoted(value)}" for charge, value in sorted(values.items()))


def diamond_warning(caveat: Caveat) -> str:
    """An Euler characteristic gives Ω_S at t = 1, and that number makes a plausible but wrong Hodge diamond."""
    others = spelled('unknown="generic" or betti_numbers()', "--unknown generic or --format betti")
    ending = spelled(", and Laurent(index) gives it without this warning.", ".")
    return (
        f"{caveat.given or 'an OmS'} was given without t, as a bare number, so this diamond puts all its states on "
        "the diagonal p = q. If that is only the value at t = 1, the diamond is wrong: give the polynomial, such as "
        f"t^-2+18+t^2 in place of 20, or use {others}. If it is truly free of t, the diamond is right"
        f"{ending}"
    )
