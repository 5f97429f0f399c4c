"""Matrices as tables: CSV, TSV and columns of text, with or without labels and titles."""

import csv
import re
from fractions import Fraction

from flintquiver.errors import QuiverError, quoted
from flintquiver.parsing.arrows import from_arrows
from flintquiver.parsing.text import Document, number, require_few_nodes

Grid = list[list[str]]

_DELIMITERS = "\t;|,"
_ARROW_HEADS = (["from", "to"], ["source", "target"], ["tail", "head"])
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_BORDERS = str.maketrans(dict.fromkeys("⎡⎢⎣⎤⎥⎦⎛⎜⎝⎞⎟⎠", " "))


def read_table(text: str) -> Document:
    """Try each delimiter. They must not give different matrices."""
    lines = [
        line
        for line in text.translate(_BORDERS).splitlines()
        if line.strip(" \t|:-=+") and not re.match(r"\s*(?:#|%|//|sep=)", line)
    ]
    require_few_nodes(len(lines) // 2)
    # The delimiter that most lines hold is the likeliest, and its complaint is the one to report.
    delimiters = sorted(_DELIMITERS, key=lambda delimiter: -sum(delimiter in line for line in lines))
    common = [delimiter for delimiter in delimiters if 2 * sum(delimiter in line for line in lines) >= len(lines)]
    found, errors = [], []
    for delimiter in (*common, " "):
        try:
            found.append(_read_grid(_grid(lines, delimiter)))
        except QuiverError as error:
            errors.append(error)
    if not found:
        raise errors[0]
    if any(document.rows != found[0].rows for document in found):
        raise QuiverError("it is unclear which character separates the columns. Use one only, and no decimal commas.")
    return found[0]


def _grid(lines: list[str], delimiter: str) -> Grid:
    """The cells, without empty rows and columns."""
    if delimiter == " ":
        lines = [" ".join(line.split()) for line in lines]
    try:
        rows = [[cell.strip() for cell in row] for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True)]
    except csv.Error as error:
        raise QuiverError(f"cannot read the table: {error}. Check its quotation marks.") from None
    used = sorted({column for row in rows for column, cell in enumerate(row) if cell})
    require_few_nodes(len(used) - 1)
    rows = [[row[column] for column in used if column < len(row)] for row in rows if any(row)]
    for row in rows:
        while not row[-1]:
            row.pop()
    return rows


def _value(cell: str) -> Fraction | None:
    return number(cell.replace(",", "."))


def _read_grid(grid: Grid) -> Document:
    if (arrows := _read_arrow_table(grid)) is not None:
        return arrows
    # A row of the matrix is mostly numbers, perhaps after a label. What stands before or after the rows is text.
    numeric = [2 * sum(_value(cell) is not None for cell in row) >= len(row) for row in grid]
    width = max((len(row) for row, flag in zip(grid, numeric, strict=True) if flag), default=0)
    body = [
        i
        for i, flag in enumerate(numeric)
        if flag and (len(grid[i]) > 2 or width <= 2 or _value(grid[i][0]) is not None)
    ]
    if not body:
        raise QuiverError(
            f"found no matrix in {quoted(' '.join(grid[0]) if grid else '')}. Give one such as [[0,3],[-3,0]], "
            "or see docs/formats.md. For a file, Python has Quiver.from_file."
        )
    rows, above = grid[body[0] : body[-1] + 1], grid[body[0] - 1] if body[0] else []
    # A title may stand further left than the table.
    indent = min(next(column for column, cell in enumerate(row) if cell) for row in rows)
    rows, above, header = [row[indent:] for row in rows], above[indent:], None
    if len(rows) > 1 and _is_header(rows[0], rows[1:]):
        header, *rows = rows
    elif len(above) in (len(rows), len(rows) + 1) and len(above) > 1:
        header = above
    return _labelled(rows, header and header[-len(rows) :])


def _is_header(first: list[str], rows: Grid) -> bool:
    """Whether a row of numbers is the labels of the columns below it."""
    size, names = len(rows), first[-len(rows) :]
    is_index = _is_count(names) or names == [row[0] for row in rows]
    if not is_index or len(first) not in (size, size + 1):
        return False
    if len(first) == size + 1 and _value(first[0]) is not None:
        if size > 1 and names == [row[0] for row in rows] and _is_count(first):
            raise QuiverError("it is unclear whether the first row and column are labels. If so, empty the corner.")
        return False
    return len(first) == size or not first[0] or names == [row[0] for row in rows]


def _labelled(rows: Grid, header: list[str] | None) -> Document:
    size, index, names = len(rows), None, [row[0] for row in rows]
    is_wide = all(len(row) == size + 1 for row in rows)
    if (is_wide and (_is_count(names) or names == header)) or all(_value(name) is None for name in names):
        index, rows = names, [row[1:] for row in rows]
    for i, row in enumerate(rows):
        if len(row) != size:
            raise QuiverError(
                f"row {i} of the table, {quoted(' '.join(row))}, has {len(row)} entries, but there are {size} rows. "
                "Give a square matrix with a number in every cell."
            )
    matrix = _numbers(rows)
    if header and index and sorted(header) == sorted(index):
        return Document([[row[header.index(name)] for name in index] for row in matrix], index)
    if header and index and [name.casefold() for name in header] == [name.casefold() for name in index]:
        header = None
    names_given = [labels for labels in (index, header) if labels and not _is_count(labels)]
    if len(names_given) == 2:
        raise QuiverError(
            f"the rows are {quoted(index)} but the columns are {quoted(header)}. Give both the same labels."
        )
    labels = names_given[0] if names_given else index or header
    # Text above the matrix with repeated words is a title.
    return Document(matrix, labels if labels and len(set(labels)) == size else None)


def _numbers(rows: Grid) -> list[list[Fraction]]:
    has_decimals = any(re.search(r"[.,]", cell) and not _THOUSANDS.fullmatch(cell) for row in rows for cell in row)
    matrix: list[list[Fraction]] = []
    for i, row in enumerate(rows):
        matrix.append([])
        for j, cell in enumerate(row):
            if (value := _value(cell)) is None:
                raise QuiverError(f"entry [{i}][{j}] of the matrix is {quoted(cell)}. Give a number in every cell.")
            if _THOUSANDS.fullmatch(cell) and not has_decimals:
                raise QuiverError(
                    f"it is unclear whether entry [{i}][{j}], {quoted(cell)}, has decimals or thousands. "
                    "Write it without the separator."
                )
            matrix[-1].append(value)
    return matrix


def _is_count(cells: list[str]) -> bool:
    """0, 1, 2, … or 1, 2, 3, …, as pandas and R number rows and columns."""
    names = [cell.removeprefix("V") for cell in cells]
    return any(names == [str(start + place) for place in range(len(cells))] for start in (0, 1))


def _read_arrow_table(grid: Grid) -> Document | None:
    """Rows of tail, head and perhaps a count: under a heading that says so, or with names that are not numbers."""
    headed = [i for i, row in enumerate(grid) if len(row) <= 3 and [cell.lower() for cell in row[:2]] in _ARROW_HEADS]
    rows = grid[headed[0] + 1 :] if headed else grid
    if not headed and not (rows and all(len(row) == 3 and list(map(_value, row[:2])) == [None] * 2 for row in rows)):
        return None
    arrows = []
    for row in rows:
        if len(row) not in (2, 3) or _value([*row, "1"][2]) is None:
            if not headed:
                return None
            raise QuiverError(f"cannot read {quoted(' '.join(row))} as an arrow. Give its tail, its head and a count.")
        arrows.append((row[0], row[1], _numbers([[[*row, "1"][2]]])[0][0]))
    return from_arrows(arrows)
