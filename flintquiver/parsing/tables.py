"""Matrices as tables: CSV, TSV and columns of text, with or without labels and titles."""

from flintquiver.errors import InputWarning, QuiverError, quoted, warn
from flintquiver.parsing.arrow_tables import read_bare_arrows
from flintquiver.parsing.arrows import split_node_line
from flintquiver.parsing.cells import DELIMITERS, THOUSANDS, Grid, cell_value, is_count, split_cells, table_lines
from flintquiver.parsing.text import Document, Number, require_few_nodes
from flintquiver.wording import Message, spelled


def read_table(text: str) -> Document:
    """The matrix or the arrows of a table. Each delimiter is tried, and they must not give different matrices."""
    lines, (without_nodes, nodes) = table_lines(text), split_node_line(text)
    # The delimiter that most lines hold is the likeliest, and its complaint is the one to report.
    delimiters = sorted(DELIMITERS, key=lambda delimiter: -sum(delimiter in line for line in lines))
    common = [delimiter for delimiter in delimiters if 2 * sum(delimiter in line for line in lines) >= len(lines)]
    found: list[tuple[Document, Grid]] = []
    errors: list[QuiverError] = []
    for delimiter in (*common, " "):
        try:
            grid = _grid(lines, delimiter)
            arrows = read_bare_arrows(grid if nodes is None else _grid(table_lines(without_nodes), delimiter), nodes)
            document = arrows or _read_grid(_with_diagonal(grid))
        except QuiverError as error:
            errors.append(error)
        else:
            # A stray number among words is not a matrix of one node.
            if len(document.rows) > 1 or not (errors or found) or len(lines) == 1:
                found.append((document, grid))
    if not found:
        raise errors[0]
    if any(document.rows != found[0][0].rows for document, _ in found):
        raise QuiverError("it is unclear which character separates the columns. Use one only, and no decimal commas.")
    _warn_if_arrows(*found[0])
    _warn_if_title(found[0][0], lines)
    return found[0][0]


def _grid(lines: list[str], delimiter: str) -> Grid:
    """The cells, without empty rows and columns."""
    rows = [row for row in split_cells(lines, delimiter) if any(row)]
    used = sorted({column for row in rows for column, cell in enumerate(row) if cell})
    require_few_nodes(len(used) - 1)
    if used and len(used) <= used[-1]:
        rows = [[row[column] for column in used[: len(row)] if column < len(row)] for row in rows]
    for row in rows:
        while not row[-1]:
            row.pop()
    return rows


def _with_diagonal(grid: Grid) -> Grid:
    """The grid with 0 in the blank cells of the diagonal, where labels or the other cells show which those are."""
    places = {}
    for top, header in enumerate(grid[:20]):
        names = list(filter(None, header[1:]))
        start = len(header) - len(names) - 1
        labels = [row[start] for row in grid[top + 1 : top + 1 + len(names)] if len(row) > start]
        is_headed = not header[start] or cell_value(header[start]) is None
        if len(names) > 1 and is_headed and header[start + 1 :] == names and sorted(labels) == sorted(names):
            places = {top + 1 + i: (start + 1 + names.index(label), len(header)) for i, label in enumerate(labels)}
            break
    if not places and all(
        len(row) == len(grid) - (row is grid[-1]) and not any(row[i : i + 1]) for i, row in enumerate(grid)
    ):
        places = {i: (i, len(grid)) for i in range(len(grid))}
    filled = list(grid)
    for i, (column, width) in places.items():
        filled[i] = grid[i] + [""] * (width - len(grid[i]))
        filled[i][column] = filled[i][column] or "0"
        if "" in (entries := filled[i][width - len(places) :]):
            raise QuiverError(
                f"entry [{i - min(places)}][{entries.index('')}] of the matrix is empty. Give a number in every cell "
                "off the diagonal."
            )
    return filled


def _could_be_arrows(grid: Grid) -> bool:
    """Whether each row is two different node numbers, and perhaps a count."""
    is_narrow = len(grid) > 1 and {len(row) for row in grid} in ({2}, {3})
    return is_narrow and all(all(map(str.isdigit, row)) and row[0] != row[1] for row in grid)


def _warn_if_arrows(document: Document, grid: Grid) -> None:
    """Bare numbers make a doubtful matrix if some had to be taken as labels, or if it has edge loops."""
    if _could_be_arrows(grid) and (document.labels or any(row[i] for i, row in enumerate(document.rows))):
        matrix = str(document.rows).replace(" ", "")
        warn(
            f"the table is taken as {'labels and ' if document.labels else ''}the matrix {matrix}. It may instead be "
            f"{len(grid)} rows of arrows. For those, add the header source,target{',weight' * (len(grid[0]) - 2)} "
            "with the table's own delimiter. For the matrix, write it in brackets.",
            InputWarning,
        )


def _warn_if_title(document: Document, lines: list[str]) -> None:
    """A title with as many words as the matrix has columns looks like their labels, unless the rows repeat them."""
    labels = document.labels or []
    if not any(len(label) > 1 and label.strip(".:").isalpha() for label in labels):
        return
    words = [line.split() for line in lines]
    header = next((row for row in words if row[-len(labels) :] == labels), None)
    if header and "\t" not in "".join(lines) and not set(labels) <= {row[0] for row in words}:
        warn(
            f"the words {quoted(' '.join(labels))} are taken as the labels of the nodes. They may instead be a title. "
            "Start a title with #. For labels, put each before its row too.",
            InputWarning,
        )


def _read_grid(grid: Grid) -> Document:
    if _could_be_arrows(grid) and len(grid) > len(grid[0]) + 1:
        raise QuiverError(
            f"the table has {len(grid)} rows of {len(grid[0])} numbers, so it is no square matrix. If the rows are "
            f"arrows, add the header source,target{',weight' * (len(grid[0]) - 2)}."
        )
    require_few_nodes(len(grid) // 2)
    # A row of the matrix is mostly numbers, perhaps after a label. What stands before or after the rows is text.
    numeric = [2 * list(map(cell_value, row)).count(None) <= len(row) for row in grid]
    width = max((len(row) for row, flag in zip(grid, numeric, strict=True) if flag), default=0)
    body = [
        i
        for i, flag in enumerate(numeric)
        if flag and (len(grid[i]) > 2 or width <= 2 or cell_value(grid[i][0]) is not None)
    ]
    if not body:
        raise QuiverError(
            Message(
                f"found no matrix in {quoted(' '.join(grid[0]) if grid else '')}. Give one such as [[0,3],[-3,0]], "
                "or arrows under a header source,target; see docs/formats.md.",
                spelled(" For a file, use Quiver.from_file.", ""),
            )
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
    is_index = is_count(names) or names == [row[0] for row in rows]
    if not is_index or len(first) not in (size, size + 1):
        return False
    if len(first) == size + 1 and cell_value(first[0]) is not None:
        if size > 1 and names == [row[0] for row in rows] and is_count(first):
            raise QuiverError("it is unclear whether the first row and column are labels. If so, empty the corner.")
        return False
    return len(first) == size or not first[0] or names == [row[0] for row in rows]


def _labelled(rows: Grid, header: list[str] | None) -> Document:
    size, index, names = len(rows), None, [row[0] for row in rows]
    is_wide = all(len(row) == size + 1 for row in rows)
    if (is_wide and (is_count(names) or names == header)) or all(cell_value(name) is None for name in names):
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
    names_given = [labels for labels in (index, header) if labels and not is_count(labels)]
    if len(names_given) == 2:
        raise QuiverError(
            f"the rows are {quoted(index)} but the columns are {quoted(header)}. Give both the same labels."
        )
    labels = names_given[0] if names_given else index or header
    # Text above the matrix with repeated words is a title.
    return Document(matrix, labels if labels and len(set(labels)) == size else None)


def _numbers(rows: Grid) -> list[list[Number]]:
    cells = {cell for row in rows for cell in row}
    doubtful = set(filter(THOUSANDS.fullmatch, cells))
    if any("." in cell or "," in cell for cell in cells - doubtful):
        doubtful = set()  # another cell shows that the table has decimals
    values = {cell: value for cell in cells - doubtful if (value := cell_value(cell)) is not None}
    if len(values) < len(cells):
        i, j, cell = next(
            (i, j, cell) for i, row in enumerate(rows) for j, cell in enumerate(row) if cell not in values
        )
        if cell in doubtful:
            raise QuiverError(
                f"it is unclear whether entry [{i}][{j}], {quoted(cell)}, has decimals or thousands. "
                "Write it without the separator."
            )
        raise QuiverError(f"entry [{i}][{j}] of the matrix is {quoted(cell)}. Give a number in every cell.")
    return [[values[cell] for cell in row] for row in rows]
