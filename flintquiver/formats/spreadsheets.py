"""CSV, as it is for programs, or guarded for a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence

from flint import fmpz

from flintquiver.errors import InputWarning, warn

LONGEST_CELL = 32_767
"""In characters. Excel keeps no more."""

_SAFE_NUMBER = re.compile(r"0|-?[1-9]\d{0,14}", re.ASCII)
"""A spreadsheet rounds longer ones."""
_TAKEN_FOR_MORE_THAN_TEXT = re.compile(r"[-+=@'\s].*|[\d\s(),./:%eE+-]+", re.DOTALL)


def csv_text(rows: Iterable[Sequence[object]], *, guarded: bool) -> str:
    """The rows as CSV, with a warning if a spreadsheet would cut a cell short.

    Args:
        rows: The header and then the cells. None is an empty cell.
        guarded: Put an apostrophe before a cell that a spreadsheet would take for a formula or a date, or would round.
    """
    cells = [[_guarded(value) if guarded else cell_text(value) for value in row] for row in rows]
    too_long = [number for number, row in enumerate(cells, 1) for cell in row if len(cell) > LONGEST_CELL]
    if too_long:
        count = "1 cell is" if len(too_long) == 1 else f"{len(too_long)} cells are"
        warn(
            f"{count} longer than the {LONGEST_CELL:,} characters that a spreadsheet keeps, first in row "
            f"{too_long[0]}. The CSV is whole, so read it with a program, or choose another format.",
            InputWarning,
        )
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(cells)
    return text.getvalue().removesuffix("\n")


def cell_text(value: object) -> str:
    """A value as plain text."""
    # In round brackets, (1,200) would be an accountant's −1200.
    if isinstance(value, list):
        return f"[{', '.join(map(cell_text, value))}]"
    if isinstance(value, Mapping):
        return "; ".join(f"{cell_text(key)} = {cell_text(entry)}" for key, entry in value.items())
    if isinstance(value, bool):
        return str(value).lower()
    # fmpz prints any number of digits, where int stops at 4300.
    return "" if value is None else str(fmpz(value) if isinstance(value, int) else value)


def _guarded(value: object) -> str:
    text = cell_text(value).replace("\r\n", "\n").replace("\r", "\n")
    is_number = not isinstance(value, str) and _SAFE_NUMBER.fullmatch(text)
    return f"'{text}" if not is_number and _TAKEN_FOR_MORE_THAN_TEXT.fullmatch(text) else text
