"""Tables of results for LaTeX and Mathematica."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import zip_longest
from typing import TypeAlias

from flint import fmpz

from flintquiver.algebra.cohomology import BettiNumbers, HodgeNumbers
from flintquiver.algebra.expression import Expression, charge_symbol, terms_of
from flintquiver.algebra.numbers import format_vector
from flintquiver.algebra.page import BREAK, PageLatex, page_text, split_formula, width
from flintquiver.algebra.symbols import INDEX

IndexRows: TypeAlias = Iterable[tuple[tuple[int, ...], Expression | None]]
"""Dimension vectors with their indices. None stands for a vector on a wall."""

ON_A_WALL = "on a wall"

_FIXED_WIDTH = 22
"""In em: what the columns that do not wrap may take together. The text of an article is 34 em wide."""

_COLUMN_GAP = 1.2
_LINES_IN_A_ROW = 16


class Formula(str):
    """A cell that is LaTeX for math mode already."""


def latex_table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    """A table that fits the width of the page and breaks across pages. It needs the packages amsmath and longtable.

    Args:
        header: The title of each column, which is repeated on each page.
        rows: The cells. A result, a read-out, a number, a list of numbers or a `Formula` is set as mathematics, None
            is an empty cell, and anything else stays text.
    """
    values = [header, *rows]
    cells = [[_cell(value) for value in row] for row in values]
    widths = [max(map(width, column)) + _COLUMN_GAP for column in zip(*cells, strict=True)]
    # The widest columns wrap, and share the room that the others leave.
    fixed = sorted(range(len(widths)), key=widths.__getitem__)
    while sum(widths[column] for column in fixed) > _FIXED_WIDTH:
        fixed.pop()
    taken, wrapping = sum(widths[column] for column in fixed), max(1, len(widths) - len(fixed))
    share = rf"p{{\dimexpr(\linewidth-{taken:.1f}em)/{wrapping}-2\tabcolsep\relax}}"
    if (room := (34 - taken) / wrapping - 3) < 18:
        cells = [[_cell(value, room) for value in row] for row in values]

    # No page can end inside a row, so a long sum goes on in further rows. An em holds about 3 characters of source.
    longest = int(3 * _LINES_IN_A_ROW * (34 - taken) / wrapping)
    lines = []
    for row in cells:
        parts = [[cell] if column in fixed else _wrapped(cell, longest) for column, cell in enumerate(row)]
        lines.append("\n".join(" & ".join(line) + r" \tabularnewline" for line in zip_longest(*parts, fillvalue="")))
    columns = "".join("l" if column in fixed else share for column in range(len(widths)))
    return "\n".join(
        [
            r"{\renewcommand{\arraystretch}{1.3}",
            rf"\begin{{longtable}}{{{columns}}}",
            lines[0] + r" \hline \endhead",
            *lines[1:],
            r"\end{longtable}}",
        ]
    )


def latex_equations(pairs: Iterable[tuple[Expression, Expression | None]]) -> str:
    """Aligned equations for math mode, one to a line. None on the right marks a wall."""
    lines = (
        f"{left.to_latex()} &" + (rf"\quad \text{{{ON_A_WALL}}}" if right is None else f"= {right.to_latex()}")
        for left, right in pairs
    )
    return aligned(lines)


def aligned(lines: Iterable[str]) -> str:
    """Lines for math mode, each with an & at which they are aligned."""
    return "\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}"


def mathematica_rules(pairs: Iterable[tuple[Expression, Expression | None]]) -> str:
    """A list of rules, one to a line. None on the right marks a wall."""
    rules = (
        f"{left.to_mathematica()} -> " + ('Missing["OnAWall"]' if right is None else right.to_mathematica())
        for left, right in pairs
    )
    return "{" + ",\n ".join(rules) + "}"


def indices_to_latex(rows: IndexRows, *, page: bool = True) -> str:
    """The rows of a `Table` as a table that breaks across pages or, without `page`, as equations for math mode."""
    if page:
        header = Formula("d"), Formula(r"\Omega(d)")
        return latex_table(header, [(dim, ON_A_WALL if index is None else index) for dim, index in rows])
    return latex_equations((charge_symbol(INDEX, dim), index) for dim, index in rows)


def indices_to_mathematica(rows: IndexRows) -> str:
    """The rows of a `Table` as rules Om[d,y] -> index, with Missing["OnAWall"] on a wall."""
    return mathematica_rules((charge_symbol(INDEX, dim), index) for dim, index in rows)


def quiver_to_page(labels: Sequence[str], matrix: Sequence[Sequence[int]]) -> str:
    """The matrix of a quiver with its labels round it or, if that is too wide for a page, the list of its arrows."""
    rows: list[list[object]] = [["", *labels]]
    rows += [[label, *row] for label, row in zip(labels, matrix, strict=True)]
    if sum(max(width(_cell(value)) for value in column) + _COLUMN_GAP for column in zip(*rows, strict=True)) > 34:
        joined = {node for i, row in enumerate(matrix) for j, count in enumerate(row) if count for node in (i, j)}
        arrows = [
            (labels[i], labels[j], count) for i, row in enumerate(matrix) for j, count in enumerate(row) if count > 0
        ]
        alone = [(label, None, 0) for node, label in enumerate(labels) if node not in joined]
        return latex_table(("from", "to", "arrows"), [*arrows, *alone])
    head, *body = (" & ".join(map(_cell, row)) + r" \tabularnewline" for row in rows)
    begin = rf"\begin{{center}}\begin{{tabular}}{{l|{'r' * len(labels)}}}"
    return "\n".join([begin, head + r" \hline", *body, r"\end{tabular}\end{center}"])


def _cell(value: object, room: float = 18) -> str:
    if isinstance(value, HodgeNumbers):
        formula = value.latex_within(room)
        if formula.startswith(r"\begin"):
            # Close rows within a diamond, and space round it, set it apart from the next one.
            formula = rf"\vcenter{{\kern1ex\hbox{{\def\arraystretch{{0.8}}\({formula}\)}}\kern1ex}}"
        return f"${formula}$"
    if isinstance(value, BettiNumbers):
        return f"${f',{BREAK}'.join(PageLatex().number(fmpz(count)) for count in value)}$" if value else "{all zero}"
    if isinstance(value, Expression | Fraction | int) and not isinstance(value, bool):
        return f"${PageLatex(room).terms(terms_of(value))}$"
    if isinstance(value, tuple | list) and all(isinstance(entry, int | Fraction) for entry in value):
        return f"${format_vector(value).replace(',', ',' + BREAK * (len(value) > 4))}$"
    if isinstance(value, Formula):
        return f"${value}$"
    # The braces keep a leading [ or * from being read as an argument of the row before.
    return "" if value is None else f"{{{page_text(str(value))}}}"


def _wrapped(cell: str, longest: int) -> list[str]:
    parts = [f"${part}$" for part in split_formula(cell[1:-1], longest)] if cell.startswith("$") else [cell]
    return [rf"\raggedright {part}" for part in parts]
