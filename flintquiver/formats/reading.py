"""Quivers, vectors and polynomials from text."""

import json
import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from flintquiver.algebra.expression import Laurent, t, y
from flintquiver.algebra.numbers import read_integer, read_rational, read_sequence
from flintquiver.errors import InputError, QuiverError, SizeLimitError, quoted
from flintquiver.quivers.lattice import Vector

MAX_FILE_BYTES = 16 * 10**6

_BARE_FRACTION = re.compile(r'(?<![\d"-])-?\d+/\d+(?![\d"])')
_FACTOR = re.compile(r"(\d+(?:/\d+)?)|([yt])(?:\^(-?\d{1,9}))?", re.ASCII)


def read_matrix(source: str, folder: Path = Path()) -> Any:
    """The rows of a matrix, not yet checked, from a literal such as [[0,3],[-3,0]], a file, or "-"."""
    text = source if source.lstrip().startswith("[") else read_file(source if source == "-" else str(folder / source))
    try:
        # Numbers stay text, so that the quiver's own reader sees each exactly as it was typed.
        return json.loads(_BARE_FRACTION.sub(r'"\g<0>"', text), parse_float=str, parse_int=str)
    except (json.JSONDecodeError, RecursionError) as error:
        place = f" at line {error.lineno}, column {error.colno}" if isinstance(error, json.JSONDecodeError) else ""
        raise QuiverError(f"cannot read the matrix{place}. Write it as a list of rows: [[0,3],[-3,0]].") from None


def split_vector(text: str) -> list[str]:
    """The entries of "1,2,3". They are checked where they are used."""
    return text.split(",")


def read_assignments(assignments: Iterable[tuple[object, object]]) -> dict[Vector, Laurent]:
    """Values keyed by charge, from pairs such as ("1,1,1", "t^-2 + 18 + t^2")."""
    values: dict[Vector, Laurent] = {}
    for key, value in assignments:
        entries = read_sequence(key) or split_vector(str(key))
        charge = tuple(rank for rank in map(read_integer, entries) if rank is not None)
        if len(charge) < len(entries) or value == "":
            raise InputError(f"cannot read the charge {quoted(key)} and its value. Write them as in 1,1,1=20.")
        if charge in values:
            raise InputError(f"the charge {quoted(key)} is given twice. Keep one value.")
        values[charge] = value if isinstance(value, Laurent) else read_laurent(str(value))
    return values


def read_laurent(text: str) -> Laurent:
    """A sum of products of numbers and powers of y and t, as results are printed.

    >>> read_laurent("t^-2 + 18 - 1/2*y*t^2")
    t^-2 + 18 - 1/2*y*t^2
    """
    pieces = re.split(r"(?<!\^)([+-])", text.strip())
    pieces = pieces[1:] if len(pieces) > 1 and not pieces[0] else ["+", *pieces]
    total = Laurent(0)
    for sign, summand in zip(pieces[::2], pieces[1::2], strict=True):
        product = Laurent(-1 if sign == "-" else 1)
        for factor in summand.split("*"):
            match = _FACTOR.fullmatch(factor.strip())
            if not match or (number := read_rational(match[1] or 1)) is None:
                raise InputError(f"cannot read {quoted(text)}. Write a number, or a sum such as t^-2 + 18 + t^2.")
            product = Laurent(product * number * {"y": y, "t": t, None: Laurent(1)}[match[2]] ** int(match[3] or 1))
        total = Laurent(total + product)
    return total


def read_file(name: str) -> str:
    try:
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise QuiverError(f"cannot read the file {name!r}: {error.strerror}. Check the name.") from None
    if len(content) > MAX_FILE_BYTES:
        raise SizeLimitError(f"{name!r} is over {MAX_FILE_BYTES // 10**6} MB. Give a smaller one.")
    return content.decode("utf-8-sig", errors="replace")
