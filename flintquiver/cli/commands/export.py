"""The command export."""

from typing import Any

import click

from flintquiver.algebra.read_outs import READ_OUTS
from flintquiver.batch.export import FORMATS, export_results
from flintquiver.cli import options
from flintquiver.cli.output import emit


@click.command("export")
@click.argument("results", shell_complete=options.complete_files)
@click.option("--out", metavar="FILE", shell_complete=options.complete_files, help="Write the table here.")
@click.option(
    "--format", type=click.Choice(list(FORMATS)), help="The kind of table.  [default: by the ending of --out, or csv]"
)
@click.option(
    "--value",
    type=click.Choice(list(READ_OUTS)),
    help="In place of each result, give its Betti numbers, Hodge numbers, Euler characteristic or value at y = 1.",
)
@click.option(
    "--jobs",
    metavar="FILE",
    shell_complete=options.complete_files,
    help="Take the rows, their names and their variables from this job file.",
)
def command(**arguments: Any) -> None:
    """The result file of 'batch' as a table, with a column for each variable.

    In CSV, a cell that a spreadsheet would take for a formula or a date, or would round, starts with an apostrophe.

    The LaTeX is a fragment, to be included in a document of one column that loads the packages amsmath and longtable.

    The example goes on from that of 'flintquiver batch --help', which writes results.jsonl.

    \b
    Example:
      flintquiver export results.jsonl
      n,dim,status,result
      1,"[1, 1]",ok,y^-2 + 1 + y^2
      2,"[1, 2]",ok,y^-2 + 1 + y^2
    """
    table = export_results(**arguments)
    if arguments["out"] is None:
        emit(table)
