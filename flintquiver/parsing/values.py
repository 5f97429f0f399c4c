"""Users' values and the charges that they belong to, in whatever form they come."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from flintquiver.algebra.bounded import require_small_powers
from flintquiver.algebra.expression import Expression, Number, from_terms, terms_of, with_caveat
from flintquiver.algebra.numbers import read_rational
from flintquiver.algebra.symbols import INDEX, SINGLE_CENTERED
from flintquiver.algebra.tables import ON_A_WALL
from flintquiver.errors import InputError, quoted
from flintquiver.parsing.expressions import parse_expression
from flintquiver.parsing.text import plain_characters, split_vector
from flintquiver.parsing.tokens import without_layout

ValueLike: TypeAlias = Expression | Number | str
"""A sympy expression serves too."""

_EQUALS = re.compile(r":?=|->")
_TEXT_ROW = re.compile(r"\(([0-9]+(?:, ?[0-9]+)*)\)\s+(\S.*)")
_CSV_HEADER = re.compile(r"(?:d[0-9]+,)+status,index")
_CSV_ROW = re.compile(r'([0-9]+(?:,[0-9]+)*),(?:ok,"?([^"]+)"?|wall,)')


def read_value(value: object, name: str = "the value") -> Expression:
    """Turn a user's value into an Expression, within the limits on its powers.

    Args:
        value: An Expression, a number, a sympy expression, or text as we print it: plain, LaTeX or Mathematica.
        name: What a message calls it, such as "the value of OmS(1,1,1)".

    Raises:
        InputError: It is none of these.
        SizeLimitError: It is past a limit.

    Examples:
        >>> read_value("-(t + 1/t)")
        -t^-1 - t
    """
    if isinstance(value, Expression):
        require_small_powers(terms_of(value))
        return value
    if (number := read_rational(value)) is not None:
        return Expression(number)
    if not isinstance(value, str) and not _is_sympy(value):
        raise InputError(f'{name} is {quoted(value)}. Give a number, an Expression, or text such as "t^-2 + 18 + t^2".')
    try:
        # An exported CSV cell may start with an apostrophe, which makes a spreadsheet keep it as text.
        return from_terms(parse_expression(value.removeprefix("'") if isinstance(value, str) else _sympy_text(value)))
    except InputError as error:
        raise type(error)(f"cannot read {quoted(value)} as {name}: {error}") from None


def marked_if_without_t(value: Expression) -> Expression:
    """For an Ω_S that was typed. If it holds no t, it may be only the value at t = 1, and gets that caveat."""
    ratios = terms_of(value).values()
    has_t = any(ratio.t_power or ratio.top.degrees()[1] or ratio.bottom.degrees()[1] for ratio in ratios)
    return with_caveat(value, "without t") if value and not has_t and not value.symbols() else value


def key_entries(key: object, symbol: str = SINGLE_CENTERED) -> object:
    """The entries of the charge that a key names. They are checked against the quiver by `quivers.vectors.read_key`.

    Args:
        key: A sequence, text such as "1,1,1", or a symbol such as OmS(1,1,1): ours, sympy's, or as text.
        symbol: The name of the only symbol that may stand here. An OmS is no attractor invariant and no index.

    Raises:
        InputError: The key is another symbol, or a longer expression.

    Examples:
        >>> key_entries("OmS[{1,1,2},y,t]")
        (1, 1, 2)
    """
    if isinstance(key, str) and not re.match(r"\s*(?:[A-Za-z]+ ?[(\[]|\\)", key := without_layout(key)):
        return split_vector(key)
    if not isinstance(key, str | Expression) and not _is_sympy(key):
        return key
    value = read_value(key, "the key")
    found = next(iter(terms_of(value)))[0][0] if value.symbols() == (value,) else None
    if found is None or found.name != symbol or found.adams != 1:
        raise InputError(
            f"the key {quoted(value)} does not fit: these are values of {symbol}. "
            f"Give a charge such as (1,1,1), or {symbol}(1,1,1)."
        )
    return found.charge


def split_equations(text: str) -> list[tuple[str, str]]:
    """The two sides of each equation in a text, such as "1,1,1=20" or all that `solve` prints in any text format.

    A table of indices, as text or CSV, gives an equation for each row.

    Raises:
        InputError: The text is not a list of equations.

    Examples:
        >>> split_equations("{OmS[{1,1,1},y,t] -> 20, OmS[{1,1,2},y,t] -> 0}")
        [('OmS[{1,1,1},y,t]', '20'), ('OmS[{1,1,2},y,t]', '0')]
    """
    if rows := _table_rows(text):
        return rows
    body = without_layout(plain_characters(text).replace("\\\\", "\n")).strip()
    if re.match(r"\{\s*Om", body) and body.endswith("}"):
        body = body[1:-1]
    equations: list[list[str]] = []
    for line in re.split(r"\n|[,;] *(?=Om|\\Omega)", body):
        if equations and not _EQUALS.search(line):
            equations[-1].append(line)  # a long sum goes on
        else:
            equations.append([line])
    sides = [[side.strip().rstrip(",;") for side in _EQUALS.split(" ".join(lines))] for lines in equations]
    if not all(len(pair) == 2 and all(pair) for pair in sides):
        raise InputError(f"cannot read {quoted(text)} as a charge and its value. Write them as in 1,1,1=20.")
    return [(key, value) for key, value in sides]


def _table_rows(text: str) -> list[tuple[str, str]]:
    """The rows of a printed table, or none for any other text. The keys say that the values are indices."""
    lines = [line.strip() for line in plain_characters(text).splitlines() if line.strip()]
    is_csv = bool(lines and _CSV_HEADER.fullmatch(lines[0]))
    rows = [row for line in lines[is_csv:] if (row := (_CSV_ROW if is_csv else _TEXT_ROW).fullmatch(line))]
    if len(rows) < len(lines) - is_csv or _EQUALS.search(text):
        return []
    for row in rows:
        if row[2] in (None, ON_A_WALL):
            raise InputError(
                f"the table has no index at ({row[1]}), which lies on a wall. Make it again under a slope that lies "
                "on none, or with a direction that moves the slope off its walls."
            )
    return [(f"{INDEX}({row[1]})", row[2]) for row in rows]


def keyed_pairs(data: object, name: str) -> Iterable[tuple[object, object]]:
    """The keys and values of a dict, or of text that `split_equations` reads. None has none."""
    if isinstance(data, str):
        return split_equations(data)
    if data is not None and not isinstance(data, Mapping):
        raise InputError(f"{name} is {quoted(data)}. Give a dict such as {{(1, 1, 1): 20}}.")
    return (data or {}).items()


def _is_sympy(value: object) -> bool:
    return hasattr(value, "free_symbols") and hasattr(value, "as_expr")


def _sympy_text(value: Any) -> str:
    expression = value.as_expr()
    for atom in expression.atoms():
        if not (atom.is_Rational or (atom.is_Symbol and atom.name in ("y", "t"))):
            raise InputError(f"it holds {quoted(atom)}. Use only integers, Rationals and symbols named y and t.")
    try:
        return str(expression)
    except ValueError:  # Python refuses to print an int of more than 4300 digits
        raise InputError("sympy cannot print a number in it. Build the value from flintquiver's y and t.") from None
