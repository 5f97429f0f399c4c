"""From lines of text to the cells of a table."""

import csv
import re
from functools import lru_cache

from flintquiver.errors import QuiverError
from flintquiver.parsing.text import Number, number

Grid = list[list[str]]

DELIMITERS = "\t;|,"
THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
"""A cell such as 1.000, which is 1 or 1000 by the writer's country."""

MISSING = re.compile(r"#(?:DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!)|NaN|nan|[Nn]/[Aa]")
"""What a spreadsheet or pandas writes in a cell that has no value."""

_BORDERS = re.compile("[⎡⎢⎣⎤⎥⎦⎛⎜⎝⎞⎟⎠]")


def table_lines(text: str) -> list[str]:
    """The lines, without rules, comments and tall brackets."""
    lines = _BORDERS.sub(" ", text).splitlines()
    return [
        line
        for line in lines
        if line.strip(" \t|:-=+") and (MISSING.match(line.lstrip()) or not re.match(r"\s*(?:#|%|//|sep=)", line))
    ]


def split_cells(lines: list[str], delimiter: str) -> Grid:
    """The stripped cells of each line. A space stands for any run of white space."""
    if delimiter == " ":
        lines = [" ".join(line.split()) for line in lines]
    try:
        return [list(map(str.strip, row)) for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True)]
    except csv.Error as error:
        raise QuiverError(f"cannot read the table: {error}. Check its quotation marks.") from None


@lru_cache(maxsize=256)
def cell_value(cell: str) -> Number | None:
    """The number in a cell, which may have a decimal comma."""
    return number(cell.replace(",", "."))


def is_count(cells: list[str]) -> bool:
    """Whether the cells are 0, 1, 2, … or 1, 2, 3, …, as pandas and R number rows and columns."""
    names = [cell.removeprefix("V") for cell in cells]
    return any(names == [str(start + place) for place in range(len(cells))] for start in (0, 1))
