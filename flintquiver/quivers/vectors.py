"""Reading users' dimension vectors and FI parameters."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from flint import fmpq
from numpy.typing import NDArray

from flintquiver.algebra.numbers import read_integer, read_rational, read_sequence, shown_number
from flintquiver.errors import DimensionVectorError, InputError, StabilityError, quoted
from flintquiver.quivers.lattice import Vector

VectorLike: TypeAlias = Sequence[int] | NDArray[Any]
StabilityLike: TypeAlias = Sequence[int | Fraction | fmpq | str | float] | NDArray[Any]


def read_charge(value: object, size: int, name: str) -> Vector:
    """One non-negative integer for each node, not all zero."""
    ranks = []
    for node, entry in enumerate(_entries(value, size, name, DimensionVectorError)):
        if (rank := read_integer(entry)) is None or rank < 0:
            raise DimensionVectorError(f"{name}[{node}] is {shown_number(entry)}. Ranks must be non-negative integers.")
        ranks.append(rank)
    if not any(ranks):
        raise DimensionVectorError(f"{name} is all zero. Give at least one node a positive rank.")
    return tuple(ranks)


def read_any_charge(value: object) -> Vector:
    """A charge where no quiver tells its length."""
    return read_charge(value, len(read_sequence(value) or [value]), "the charge")


def read_integers(value: object, size: int, name: str) -> Vector:
    """One integer of either sign for each node."""
    numbers = [read_integer(entry) for entry in _entries(value, size, name, DimensionVectorError)]
    if None in numbers:
        raise DimensionVectorError(f"{name} is {quoted(value)}. Give integers.")
    return tuple(number or 0 for number in numbers)


def read_dimension_vector(dim: object, size: int, fi: object) -> Vector:
    """`read_charge`, with a hint if `fi` would make a dimension vector where `dim` does not."""
    try:
        return read_charge(dim, size, "dim")
    except DimensionVectorError as error:
        try:
            read_charge(fi, size, "fi")
            read_stability(dim, size, "dim")
        except InputError:
            raise error from None
        raise DimensionVectorError(
            f"{error} Did you swap dim and fi? Here dim comes first, while CoulombHiggs takes the FI parameters first."
        ) from None


def read_stability(value: object, size: int, name: str) -> tuple[Fraction, ...]:
    """One rational number for each node."""
    numbers = []
    for node, entry in enumerate(_entries(value, size, name, StabilityError)):
        if (number := read_rational(entry)) is None:
            raise StabilityError(
                f"{name}[{node}] is {shown_number(entry)}. Give a rational number, such as 2, -1/6 or 0.25."
            )
        numbers.append(number)
    return tuple(numbers)


def _entries(value: object, size: int, name: str, error: type[InputError]) -> list[object]:
    if (entries := read_sequence(value)) is None:
        raise error(f"{name} is {quoted(value)}. Give a list of {size} numbers, one for each node.")
    if len(entries) != size:
        raise error(f"{name} has length {len(entries)}, but the number of nodes is {size}. Give one entry a node.")
    return entries
