"""Tables with one row for each arrow, as spreadsheets, pandas and networkx write them. Columns go by their names."""

import re

from flintquiver.errors import InputWarning, QuiverError, SizeLimitError, quoted, warn
from flintquiver.parsing.arrows import Arrow, from_arrows, split_node_line
from flintquiver.parsing.cells import (
    DELIMITERS,
    MISSING,
    THOUSANDS,
    Grid,
    cell_value,
    is_count,
    split_cells,
    table_lines,
)
from flintquiver.parsing.text import Document

_MAX_COLUMNS = 50

_ENDS = (("from", "to"), ("source", "target"), ("tail", "head"))
_COUNTS = ("weight", "count", "arrows", "multiplicity", "number", "n")
_ROW_NUMBERS = ("", "key", "id", "index", "unnamed: 0")
_REMARKS = ("label", "name", "note", "notes", "comment", "description", "type", "color", "colour")


def read_headed_arrows(text: str, *, is_frame: bool = False) -> Document | None:
    """The arrows under a header such as source,target,weight. None if the text has no such header."""
    text, nodes = split_node_line(text)
    lines = table_lines(re.sub(r"^#(?=[,;\t](?i:from|source|tail))", "", text, flags=re.MULTILINE))  # a column named #
    for place, line in enumerate(lines):
        if not re.search(r"from|source|tail", line, re.IGNORECASE):
            continue
        for delimiter in (*DELIMITERS, " "):
            names = [cell.casefold() for cell in split_cells([line], delimiter)[0]]
            if (ends := _find_ends(names, delimiter)) is None:
                continue
            rows = [row for row in split_cells(lines[place + 1 :], delimiter) if any(row)]
            if _is_labelled_matrix(names, rows):
                return None
            if _lacks_index_name(names, rows, is_indented=delimiter == " " and line.startswith("  ")):
                names, ends = ["", *names], (ends[0] + 1, ends[1] + 1)
            return from_arrows(_read_rows(names, ends, rows), nodes, can_list_nodes=not is_frame)
    return None


def read_bare_arrows(grid: Grid, nodes: list[str] | None) -> Document | None:
    """Rows of tail, head and count with no header. None unless the names are no numbers, and some count is one."""
    is_shaped = all(len(row) == 3 and cell_value(row[0]) is None and cell_value(row[1]) is None for row in grid)
    if not is_shaped or all(cell_value(row[2]) is None for row in grid):
        return None
    return from_arrows([_read_arrow(row, number, (0, 1), 2) for number, row in enumerate(grid, 1)], nodes)


def _find_ends(names: list[str], delimiter: str) -> tuple[int, int] | None:
    """The columns of the tails and of the heads."""
    for tail, head in _ENDS:
        if tail in names and head in names:
            # Words with spaces between may be a title, such as "Arrows from row to column".
            is_known = set(names) <= {tail, head, *_COUNTS, *_ROW_NUMBERS, *_REMARKS}
            if delimiter == " " and not is_known and names[:2] != [tail, head]:
                return None
            if names.count(tail) + names.count(head) > 2:
                raise QuiverError(f"the header has {quoted(tail)} or {quoted(head)} twice. Keep one column of each.")
            return names.index(tail), names.index(head)
    return None


def _is_labelled_matrix(names: list[str], rows: Grid) -> bool:
    """Whether "source" and "target" are the labels of nodes, as they are if they head the rows too."""
    firsts = {next(filter(None, row)).casefold() for row in rows if any(cell_value(cell) is not None for cell in row)}
    return len(firsts) > 1 and firsts <= set(names) and any(set(pair) <= firsts for pair in _ENDS)


def _lacks_index_name(names: list[str], rows: Grid, is_indented: bool) -> bool:
    """Whether each row starts with a number that has no cell in the header, as pandas prints it and R writes it."""
    is_wider = rows and all(len(row) == len(names) + 1 and row[-1] for row in rows)
    if not is_wider or not is_count([row[0] for row in rows]):
        return False
    if len(names) == 2 and not is_indented:
        warn(
            "the rows have one cell more than the header, and the last is taken as the number of arrows. The first "
            "may instead number the rows. Name all three columns: source,target,weight or index,source,target.",
            InputWarning,
        )
        return False
    return True


def _read_rows(names: list[str], ends: tuple[int, int], rows: Grid) -> list[Arrow]:
    if not rows:
        raise QuiverError("the table has a header but no arrows. Add a row for each.")
    width = 1 + max(column for row in (names, *rows) for column, cell in enumerate(row) if cell)
    if width > _MAX_COLUMNS:
        raise SizeLimitError(f"the table has {width} columns, and the limit is {_MAX_COLUMNS}. Three are enough.")
    names, *rows = [row[:width] + [""] * (width - len(row)) for row in (names, *rows)]
    if "type" in names and any(row[names.index("type")].casefold() == "undirected" for row in rows):
        raise QuiverError("the table has undirected edges. Give each arrow a direction.")
    count = _find_count(names, ends, rows)
    if count is not None and not names[count]:
        rows = [[*row[:count], row[count] or "1", *row[count + 1 :]] for row in rows]  # a,b beside a,b,3
    return _with_plain_numbers([_read_arrow(row, number, ends, count) for number, row in enumerate(rows, 1)])


def _with_plain_numbers(arrows: list[Arrow]) -> list[Arrow]:
    """Node numbers that a spreadsheet wrote as 1.0 become 1, so that one node does not get two names."""
    names = {name: re.fullmatch(r"([0-9]+)(?:[.,]0{1,2})?", name) for arrow in arrows for name in arrow[:2]}
    plain = {name: match[1] for name, match in names.items() if match}
    return [(plain[tail], plain[head], count) for tail, head, count in arrows] if len(plain) == len(names) else arrows


def _find_count(names: list[str], ends: tuple[int, int], rows: Grid) -> int | None:
    """The column with the numbers of arrows. Without one, each row is one arrow."""
    named = [column for column, name in enumerate(names) if name in _COUNTS]
    if len(named) > 1:
        raise QuiverError(f"the columns {quoted([names[i] for i in named])} could each count the arrows. Keep one.")
    filled = [column for column in range(len(names)) if column not in ends and any(row[column] for row in rows)]
    unnamed = [column for column in filled if not names[column] and column > max(ends)]
    if named and named[0] + 1 in unnamed:
        row = next(row for row in rows if row[named[0] + 1])
        raise QuiverError(f"the row {quoted(','.join(row))} has more cells than the header. Name every column.")
    if named:
        return named[0]
    others = [column for column in filled if column in unnamed or names[column] not in _ROW_NUMBERS]
    numeric = [column for column in others if any(re.match(r"[-+]?\d", row[column]) for row in rows)]
    if numeric and (numeric != others or numeric != [max(ends) + 1]):
        raise QuiverError(
            f"it is unclear whether the column {quoted(names[numeric[0]])} counts the arrows. "
            "If it does, name it weight. If not, leave it out."
        )
    for column in others:
        if names[column] and (numeric or names[column] not in _REMARKS):
            taken = "is taken as the number of arrows" if numeric else "is ignored, so each row is one arrow"
            warn(
                f"the column {quoted(names[column])} {taken}. Name it weight if it counts the arrows, "
                "and leave it out if it does not.",
                InputWarning,
            )
    return numeric[0] if numeric else None


def _read_arrow(row: list[str], number: int, ends: tuple[int, int], column: int | None) -> Arrow:
    place = f"row {number} of the arrows, {quoted(','.join(row))},"
    tail, head, cell = row[ends[0]], row[ends[1]], "1" if column is None else row[column]
    if not (tail and head):
        raise QuiverError(f"{place} has no {'head' if tail else 'tail'}. Fill it in, or delete a row that is no arrow.")
    if missing := next(filter(MISSING.fullmatch, (tail, head)), None):
        raise QuiverError(f"{place} has {quoted(missing)} in place of a node. Fill it in.")
    if not cell:
        raise QuiverError(f"{place} has no count. Fill it in, even if it is 1.")
    if THOUSANDS.fullmatch(cell):
        raise QuiverError(f"it is unclear whether {quoted(cell)} in {place} has decimals or thousands. Write it plain.")
    if (count := cell_value(cell)) is None:
        raise QuiverError(f"{place} has the count {quoted(cell)}. Give a number. A header reads source,target,weight.")
    return tail, head, count
