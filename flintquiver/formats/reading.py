"""Problems, values and polynomials from text."""

import os
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple, cast

from flintquiver.algebra.expression import Expression
from flintquiver.algebra.numbers import format_vector, read_integer, read_sequence
from flintquiver.algebra.symbols import INDEX, SINGLE_CENTERED
from flintquiver.errors import InputError, quoted
from flintquiver.parsing.reader import read_source, read_text
from flintquiver.parsing.text import Document, read_file
from flintquiver.parsing.values import key_entries, marked_if_without_t, read_value, split_equations
from flintquiver.quivers.lattice import Vector
from flintquiver.quivers.quiver import Quiver, QuiverLike
from flintquiver.quivers.vectors import read_dimension_vector, read_stability


class LoadedProblem(NamedTuple):
    """In the order in which the branch formulae take them. What the source does not give is None."""

    quiver: Quiver
    dim: Vector | None
    fi: tuple[Fraction, ...] | None


def load_problem(source: str | os.PathLike[str]) -> LoadedProblem:
    """Read a quiver, together with the dim and fi that JSON, TOML and Mathematica input can carry.

    Args:
        source: A file, or text, in any form of docs/formats.md.

    Returns:
        The quiver, its dimension vector and its FI parameters. Those that the source does not give are None.

    Raises:
        QuiverError: The source describes no quiver, or is unclear.
        DimensionVectorError: Its dim does not fit the quiver.
        StabilityError: Its fi does not.

    Examples:
        >>> load_problem('{"quiver": "1---2", "dim": [2, 3]}')
        LoadedProblem(quiver=Quiver([[0, 3], [0, 0]], labels=['1', '2']), dim=(2, 3), fi=None)
    """
    document = read_source(source) if isinstance(source, str) else read_text(read_file(os.fspath(source)))
    quiver = quiver_of(document)
    dim = None if document.dim is None else read_dimension_vector(document.dim, quiver, document.fi)
    return LoadedProblem(quiver, dim, None if document.fi is None else read_stability(document.fi, quiver, "fi", dim))


def quiver_of(document: Document) -> Quiver:
    """The quiver of what the reader found."""
    return Quiver(cast(QuiverLike, document))


def read_expression(source: object) -> Expression:
    r"""Read a value back from what flintquiver prints as text, LaTeX or Mathematica, or from sympy.

    It takes numbers, y, t and symbols such as OmS(1,1,1), with + - * /, whole powers and brackets. No code is run.

    Args:
        source: The text, a sympy expression in symbols named y and t, or a number.

    Returns:
        The value, in the narrowest of the types Laurent, RationalFunction and Expression.

    Raises:
        InputError: The text is no such expression, or has two readings, as 1/2y has.
        SizeLimitError: It is past a limit of docs/formats.md, such as that of 10^6 on a power of y.

    Examples:
        >>> read_expression("1/t^2 + 18 + t**2")
        t^-2 + 18 + t^2
        >>> read_expression(r"\frac{y^{2} - 1}{y - 1} \Omega_{\mathrm{S}}(1,1,1)")
        (1 + y)*OmS(1,1,1)
    """
    return read_value(source, "the expression")


def read_assignments(
    assignments: Iterable[str | tuple[object, object]], symbol: str = SINGLE_CENTERED
) -> dict[Vector, Expression]:
    """Values keyed by charge, before the quiver is known.

    Args:
        assignments: Pairs such as ("1,1,1", "t^-2 + 18 + t^2"), or texts of equations such as "OmS(1,1,1) = 20".
        symbol: The symbol that a key may be: "OmS", "OmAtt", or "Omega" for indices.

    Raises:
        InputError: A charge or a value cannot be read, or a charge is given twice.
    """
    values: dict[Vector, Expression] = {}
    for assignment in assignments:
        for key, value in split_equations(assignment) if isinstance(assignment, str) else [assignment]:
            entries = read_sequence(key_entries(key, symbol)) or [key]
            charge = tuple(rank for rank in map(read_integer, entries) if rank is not None)
            if len(charge) < len(entries) or value == "":
                raise InputError(f"cannot read the charge {quoted(key)} and its value. Write them as in 1,1,1=20.")
            if charge in values:
                raise InputError(f"the charge {quoted(key)} is given twice. Keep one value.")
            values[charge] = read_value(value, f"the value at {format_vector(charge)}")
            if symbol != INDEX and not isinstance(value, Expression):
                values[charge] = marked_if_without_t(values[charge])
    return values
