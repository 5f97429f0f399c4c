"""Users' numbers as exact ones, and a little number theory."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import isqrt
from numbers import Integral, Rational, Real

import numpy as np
from flint import fmpq, fmpz

from flintquiver.errors import quoted

# The exponent is kept short because Fraction("1e999999999") would never return.
_NUMBER = re.compile(r"([+-]?\d++)(?:\s*+/\s*+(\d++))?|[+-]?(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d{1,3})?", re.ASCII)

_TOO_LONG = 10**4300


class LongInteger(int):
    """A result with more digits than Python prints. It prints all the same, and JSON holds it as text."""

    def __repr__(self) -> str:
        return str(fmpz(self))


def printable(number: int) -> int:
    """An equal int that prints, however long it is."""
    return number if abs(number) < _TOO_LONG else LongInteger(number)


def as_exact(value: object) -> fmpq | None:
    """An integer or a fraction, from Python, numpy or FLINT, as an fmpq. None for anything else, floats included."""
    if isinstance(value, int | fmpz | fmpq):
        return fmpq(value)
    if isinstance(value, Integral):
        return fmpq(int(value))
    if isinstance(value, Rational):
        return fmpq(int(value.numerator), int(value.denominator))
    return None


def as_fraction(number: fmpq) -> Fraction:
    """FLINT's rational number as Python's. The two do not compare equal."""
    return Fraction(int(number.p), int(number.q))


def read_rational(value: object) -> Fraction | None:
    """An exact number, text such as "-1/6" or "0.25", or a float as its shortest decimal. None for anything else."""
    if isinstance(value, bool):
        return None
    if (exact := as_exact(value)) is not None:
        return as_fraction(exact)
    text = str(value).strip().replace("−", "-") if isinstance(value, str | Real) else ""
    if not (match := _NUMBER.fullmatch(text)):
        return None
    try:
        if match[1] is None:
            return Fraction(text)
        # fmpz reads any number of digits, where int stops at 4300.
        return Fraction(int(fmpz(match[1].lstrip("+"))), int(fmpz(match[2] or 1)))
    except (ValueError, ZeroDivisionError):
        return None


def read_integer(value: object) -> int | None:
    """The value as an int, if `read_rational` reads it as a whole number. None otherwise."""
    if type(value) is int:
        return value
    number = read_rational(value)
    return number.numerator if number is not None and number.denominator == 1 else None


def read_sequence(value: object) -> list[object] | None:
    """The entries of a list, a tuple, a range or a numpy array. None for text, sets, mappings and single values."""
    if isinstance(value, str | bytes):
        return None
    if isinstance(value, Sequence):
        return list(value)
    if isinstance(value, np.ndarray) and value.ndim:
        # tolist would widen a float32, and so change its shortest decimal.
        return list(value) if value.ndim == 1 else list(value.tolist())
    return None


def divisors(number: int) -> list[int]:
    """The positive divisors, in rising order."""
    small = [divisor for divisor in range(1, isqrt(number) + 1) if number % divisor == 0]
    return sorted({*small, *(number // divisor for divisor in small)})


def format_vector(vector: Iterable[object]) -> str:
    """A vector as text such as (1,2,3), which --dim and --fi take back."""
    return f"({','.join(map(str, vector))})"


def shown_number(value: object) -> str:
    """A user's value for a message: a number as one writes it, and anything else in quotes."""
    number = read_rational(value)
    return quoted(value) if number is None else quoted(fmpq(number.numerator, number.denominator))
