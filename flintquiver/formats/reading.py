"""Problems, values and polynomials from text."""

import os
import re
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple, cast

from flintquiver.algebra.expression import Laurent, t, y
from flintquiver.algebra.numbers import read_integer, read_rational, read_sequence
from flintquiver.errors import InputError, quoted
from flintquiver.parsing.reader import read_source, read_text
from flintquiver.parsing.text import Document, plain_characters, read_file, split_vector
from flintquiver.quivers.lattice import Vector
from flintquiver.quivers.quiver import Quiver, QuiverLike
from flintquiver.quivers.vectors import read_dimension_vector, read_stability

_FACTOR = re.compile(r"(\d+(?:/\d+)?)|([yt])(?:\^(-?\d{1,9}))?", re.ASCII)


class LoadedProblem(NamedTuple):
    """In the order in which the branch formulae take them. What the source does not give is None."""

    quiver: Quiver
    dim: Vector | None
    fi: tuple[Fraction, ...] | None


def load_problem(source: str | os.PathLike[str]) -> LoadedProblem:
    """Read a file, or text, in any form of docs/formats.md, with the dim and fi that JSON and TOML can carry.

    >>> load_problem('{"quiver": "1---2", "dim": [2, 3]}')
    LoadedProblem(quiver=Quiver([[0, 3], [0, 0]], labels=['1', '2']), dim=(2, 3), fi=None)
    """
    document = read_source(source) if isinstance(source, str) else read_text(read_file(os.fspath(source)))
    quiver = quiver_of(document)
    dim = None if document.dim is None else read_dimension_vector(document.dim, quiver.node_count, document.fi)
    return LoadedProblem(
        quiver, dim, None if document.fi is None else read_stability(document.fi, quiver.node_count, "fi")
    )


def quiver_of(document: Document) -> Quiver:
    return Quiver(cast(QuiverLike, document.rows), document.labels)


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
    pieces = re.split(r"(?<!\^)([+-])", plain_characters(text).strip())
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
