"""The output of the commands that give a table of indices."""

from typing import Any

from flintquiver.algebra.tables import indices_to_latex, indices_to_mathematica
from flintquiver.cli import options
from flintquiver.cli.output import EQUATION_FORMATS, READ_OUTS, emit, json_line, note, show_read_outs
from flintquiver.formats.writing import CSV_FORMATS, table_csv
from flintquiver.invariants.table import Table

TABLE_FORMATS = ("text", *CSV_FORMATS, "json", "jsonl", *EQUATION_FORMATS, *READ_OUTS)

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
    elif output_format == "json":
        emit(json_line(arguments, bound=rows[-1][0], rows=[{"dim": dim, **_outcome(index)} for dim, index in rows]))
    elif output_format == "jsonl":
        emit(
            "\n".join(json_line({**arguments, "dim": dim}, bound=rows[-1][0], **_outcome(index)) for dim, index in rows)
        )
    elif output_format in CSV_FORMATS:
        emit(table_csv(table, output_format))
    elif output_format in READ_OUTS:
        show_read_outs(table, output_format)
    else:
        emit(str(table))
    if drops_walls and table.walls:
        note(f"the rows on a wall are left out, {len(table.walls)} in all. Add --mark-walls to list them.")


def _outcome(index: object) -> dict[str, object]:
    return {"status": "wall"} if index is None else {"status": "ok", "result": index}
