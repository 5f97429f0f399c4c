"""The output of the commands that give a table of indices."""

from typing import Any

from flintquiver.algebra.numbers import format_vector
from flintquiver.algebra.tables import ON_A_WALL, indices_to_latex, indices_to_mathematica
from flintquiver.cli import options
from flintquiver.cli.output import EQUATION_FORMATS, emit, json_line, note
from flintquiver.errors import ReadoutError
from flintquiver.formats.writing import table_csv, written
from flintquiver.invariants.table import Table

TABLE_FORMATS = ("text", "csv", "jsonl", *EQUATION_FORMATS, "euler", "unrefined")

table_output_options = options.combined(options.format_choice(*TABLE_FORMATS), options.option("mark_walls"))


def show_table(table: Table, output_format: str, arguments: dict[str, Any], *, mark_walls: bool = False) -> None:
    """Print a table.

    Args:
        table: The indices.
        output_format: One of `TABLE_FORMATS`.
        arguments: The arguments of the Python function, for the JSON records.
        mark_walls: Keep the rows on a wall in the formats latex and mathematica. The others always keep them.
    """
    rows = table.rows()
    drops_walls = output_format in ("latex", "mathematica") and not mark_walls
    if drops_walls:
        rows = list(table.items())
    if output_format == "mathematica":
        emit(indices_to_mathematica(rows))
    elif output_format in EQUATION_FORMATS:
        emit(indices_to_latex(rows, page=output_format == "latex-page"))
    elif output_format == "jsonl":
        outcomes = {
            dim: {"status": "wall"} if index is None else {"status": "ok", "result": index} for dim, index in rows
        }
        emit("\n".join(json_line({**arguments, "dim": dim}, bound=rows[-1][0], **outcomes[dim]) for dim in outcomes))
    elif output_format == "csv":
        emit(table_csv(table))
    else:
        emit("\n".join(_line(format_vector(dim), index, output_format) for dim, index in rows))
    if drops_walls and table.walls:
        note(f"the rows on a wall are left out, {len(table.walls)} in all. Add --mark-walls to list them.")


def _line(name: str, index: object, output_format: str) -> str:
    try:
        return f"{name}  {ON_A_WALL if index is None else written(index, output_format)}"
    except ReadoutError as error:
        raise ReadoutError(f"at {name}, {error}") from None
