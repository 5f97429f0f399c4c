"""What can be read from an index: Betti numbers, Hodge numbers, the Euler characteristic and the value at y = 1.

Every result, command and export takes its read-outs from `READ_OUTS`.
"""

import textwrap
from collections.abc import Callable, Iterator, Mapping
from typing import Any, Literal, NamedTuple, TypeAlias

from flintquiver.algebra.expression import Expression, caveat_of
from flintquiver.algebra.notebook import html_table
from flintquiver.algebra.numbers import format_vector
from flintquiver.algebra.tables import ON_A_WALL, Formula, IndexRows, latex_table
from flintquiver.errors import InputError, ReadoutError, SizeLimitError, quoted

ReadOutName: TypeAlias = Literal["betti", "hodge", "euler", "unrefined"]
Describe: TypeAlias = Callable[[Callable[[Expression], object]], str]


class ReadOut(NamedTuple):
    """One thing to read from an index, and the heading of its column."""

    read: Callable[[Expression], Any]
    heading: Formula


READ_OUTS = {
    "betti": ReadOut(Expression.betti_numbers, Formula(r"b_0, b_1, \dots")),
    "hodge": ReadOut(Expression.hodge_numbers, Formula("h^{p,q}")),
    # An Expression prints any number of digits, where an int stops at 4300.
    "euler": ReadOut(lambda index: Expression(index.euler_characteristic()), Formula(r"\chi(\mathcal{M})")),
    "unrefined": ReadOut(Expression.unrefined, Formula(r"\Omega(y = 1)")),
}


class Reason(NamedTuple):
    """Why a row has no value. A table prints the cause in the row, and the remedy once."""

    cause: str
    remedy: str = ""

    def __str__(self) -> str:
        return self.cause


def require_read_out(name: object) -> None:
    if not isinstance(name, str) or name not in READ_OUTS:
        raise InputError(f"value is {quoted(name)}. Give one of: {', '.join(READ_OUTS)}.")


def value_or_reason(index: Expression, name: str) -> Any:
    """The read-out of one row, whose failure must not stop the other rows."""
    try:
        return READ_OUTS[name].read(index)
    except (ReadoutError, SizeLimitError) as error:
        cause, _, remedy = str(error).partition(". ")
        return Reason(cause, remedy)


def beside(label: str, value: object) -> str:
    """The value after its label. One of several lines, such as a diamond, stands below it."""
    text = str(value)
    return f"{label.rstrip()}\n{textwrap.indent(text, '    ')}" if "\n" in text else label + text


class ReadOuts(Mapping[tuple[int, ...], Any]):
    """One read-out of many indices, as the method `read_out` of a table or of chambers gives it.

    It maps each dimension vector, or the FI parameters of each chamber, to the value. A row that has no such read-out
    is in `reasons` instead. It prints as a table, in Jupyter too.

    Examples:
        >>> from flintquiver import table
        >>> numbers = table([[0, 3], [-3, 0]], bound=(1, 1), fi=(1, -1)).read_out("betti")
        >>> numbers
        (0,1)  b_0 = 1
        (1,0)  b_0 = 1
        (1,1)  b_0 = 1, b_2 = 1, b_4 = 1
        >>> numbers[1, 1]
        [1, 0, 1, 0, 1]
    """

    def __init__(
        self, name: str, key: Formula, rows: IndexRows, describe: Describe | None = None, *, has_warned: bool = False
    ) -> None:
        require_read_out(name)
        self._header, self._describe = (key, READ_OUTS[name].heading), describe
        self._cells: dict[tuple[int, ...], Any] = {}
        for vector, index in rows:
            # One warning of values without t serves for all the diamonds.
            if index is not None and name == "hodge" and caveat_of(index) == "without t":
                cell = value_or_reason(Expression(index) if has_warned else index, name)
                has_warned |= not isinstance(cell, Reason) and len(cell) > 1
            else:
                cell = Reason(ON_A_WALL) if index is None else value_or_reason(index, name)
            self._cells[vector] = cell

    @property
    def reasons(self) -> dict[tuple[int, ...], Reason]:
        """The rows without a value, each with its `cause` and its `remedy`."""
        return {vector: cell for vector, cell in self._cells.items() if isinstance(cell, Reason)}

    def __getitem__(self, vector: tuple[int, ...]) -> Any:
        if isinstance(cell := self._cells[vector], Reason):
            raise KeyError(f"{format_vector(vector)} has no value: {cell.cause}. {cell.remedy}".rstrip())
        return cell

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        return (vector for vector, cell in self._cells.items() if not isinstance(cell, Reason))

    def __len__(self) -> int:
        return len(self._cells) - len(self.reasons)

    def to_latex(self) -> str:
        """A table for text mode, which breaks across pages. It needs the packages amsmath and longtable."""
        return latex_table(self._header, self._cells.items())

    def __repr__(self) -> str:
        if self._describe:
            # It asks for the value of each row in turn.
            cells = iter(self._cells.values())
            return self._describe(lambda index: next(cells))
        return "\n".join(beside(f"{format_vector(vector)}  ", cell) for vector, cell in self._cells.items())

    def _repr_html_(self) -> str:
        return html_table(self._header, list(self._cells.items()))
