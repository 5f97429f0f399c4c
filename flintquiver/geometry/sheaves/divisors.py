"""Users' divisors, as lists of coefficients or as text such as "2H - E1 - E2"."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import TypeAlias

from flintquiver.algebra.numbers import format_vector, read_rational, read_sequence
from flintquiver.errors import InputError, SurfaceError, quoted
from flintquiver.parsing.text import plain_characters
from flintquiver.quivers.lattice import Vector
from flintquiver.quivers.vectors import StabilityLike

DivisorLike: TypeAlias = StabilityLike | int | str

_TERM = re.compile(r"\s*+([+-])\s*+(?:(\d++(?:/\d++)?)\s*+\*?\s*+)?([A-Za-z]+)_?(\d*)\s*+", re.ASCII)


def is_sum(value: object) -> bool:
    """Whether this is text that names divisors. So "2E1" is never the number 20."""
    return isinstance(value, str) and any(map(str.isalpha, value))


def read_rational_divisor(
    value: object, size: int, basis: Sequence[str], name: str, error: type[InputError], anticanonical: Vector = ()
) -> tuple[Fraction, ...]:
    """The coefficients of a divisor. A single number is 0, or on P² a multiple of H. An empty `basis` has no names.

    With `anticanonical`, text may also name the canonical class K. On F1, f is the fibre H − E1.
    """
    entries = read_sequence(value)
    if is_sum(value):
        named_divisors = {word: tuple(int(word == other) for other in basis) for word in basis}
        if tuple(basis) == ("H", "E1"):
            named_divisors["f"] = (1, -1)
        if anticanonical:
            named_divisors["K"] = tuple(-entry for entry in anticanonical)
        entries = _coefficients(str(value), named_divisors, size)
    elif entries is None and (number := read_rational(value)) is not None and (size == 1 or number == 0):
        entries = [number] * size
    numbers = [number for number in map(read_rational, entries or ()) if number is not None]
    if entries is None or not len(entries) == len(numbers) == size:
        wanted = f"a list of {size} coefficients" if size > 1 else "one coefficient"
        named = f" in the basis {', '.join(basis)}, or text such as '2{'-'.join(basis[:2])}'" if basis else ""
        raise error(f"{name} is {quoted(value)}. Give {wanted}{named}.")
    return tuple(numbers)


def read_divisor(value: object, size: int, basis: Sequence[str], name: str, anticanonical: Vector = ()) -> Vector:
    """A divisor with integer coefficients."""
    numbers = read_rational_divisor(value, size, basis, name, SurfaceError, anticanonical)
    if any(number.denominator != 1 for number in numbers):
        raise SurfaceError(f"{name} is {quoted(value)}. Its coefficients must be integers.")
    return tuple(map(int, numbers))


def format_divisor(divisor: Vector, basis: Sequence[str]) -> str:
    """2H-E1, or (2,-1) if the basis has no names."""
    if not basis:
        return format_vector(divisor)
    terms = (
        f"{'-' if entry < 0 else '+'}{abs(entry) if abs(entry) > 1 else ''}{name}"
        for entry, name in zip(divisor, basis, strict=True)
        if entry
    )
    return "".join(terms).removeprefix("+") or "0"


def _coefficients(text: str, divisors: dict[str, Vector], size: int) -> list[object] | None:
    text = plain_characters(text).strip().replace("σ", "sigma")
    text = text if text.startswith(("+", "-")) else f"+{text}"
    coefficients, position = [Fraction()] * size, 0
    while position < len(text):
        if not (term := _TERM.match(text, position)):
            return None
        name, coefficient = term[3] + term[4], read_rational(term[1] + (term[2] or "1"))
        name = "E1" if name == "E" and size == 2 else name
        if name not in divisors or coefficient is None:
            return None
        coefficients = [old + coefficient * entry for old, entry in zip(coefficients, divisors[name], strict=True)]
        position = term.end()
    return list(coefficients)
