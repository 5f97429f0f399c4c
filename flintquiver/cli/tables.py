"""The output of the commands that give a table of indices."""

from typing import Any

import click

from flintquiver.cli import options
from flintquiver.formats.writing import table_csv
from flintquiver.invariants import table as tables
from flintquiver.steps import Omega

TABLE_FORMATS = ("text", "csv", "jsonl", *options.EQUATION_FORMATS)


def show_table(result: tables.Table, output_format: str, arguments: dict[str, Any]) -> None:
    if output_format in options.EQUATION_FORMATS:
        options.show(output_format, arguments, {Omega(cell): index for cell, index in result.items()})
    elif output_format == "jsonl":
        rows = result.rows()
        for cell, index in rows:
            outcome = {"status": "wall"} if index is None else {"status": "ok", "result": index}
            options.show("json", {**arguments, "dim": cell}, None, bound=rows[-1][0], **outcome)
    else:
        click.echo(table_csv(result) if output_format == "csv" else repr(result))
