"""The commands table and batch."""

from typing import Any

import click

from flintquiver.batch.run import run_batch
from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP
from flintquiver.formats.writing import table_csv
from flintquiver.invariants import table as tables
from flintquiver.steps import Omega

TABLE_FORMATS = ("text", "csv", "jsonl", *options.EQUATION_FORMATS)


@click.command(epilog=QUIVER_HELP)
@options.quiver_argument
@options.vector_option("--dim", "The largest dimension vector, such as 3,4.", required=True)
@options.stability_options
@click.option("--branch", type=click.Choice(tables.BRANCHES), default="coulomb", show_default=True)
@options.single_centered_options
@options.format_choice(*TABLE_FORMATS)
@options.run_options
def table(dim: Any, output_format: str, **arguments: Any) -> None:
    """The index of every dimension vector up to a bound, under one slope.

    \b
    Example:
      flintquiver table '[[0,3],[-3,0]]' --dim 2,3 --fi 1,-1 --format csv
      d0,d1,status,index
    """
    show_table(tables.table(bound=dim, **arguments), output_format, arguments)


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


@click.command()
@click.argument("jobs")
@click.option("--out", required=True, metavar="FILE", help="The result file. A run goes on from what it holds.")
@options.workers_option
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster instead.")
@click.option("--timeout", type=float, metavar="SECONDS", help="Stop a job after this long.")
@click.option("--worker-memory", metavar="SIZE", help="Stop a job whose process needs more.")
@click.option("--retry-failed", is_flag=True, help="Run the jobs again that failed in an earlier run.")
@options.run_options
def batch(**arguments: Any) -> int:
    """Run the jobs of a TOML file, and append each result to a file.

    The exit status is 1 if any job has failed.

    \b
    Example:
      flintquiver batch scripts/jobs/kronecker.toml --out results.jsonl --workers 2
    """
    summary = run_batch(**arguments)
    click.echo(str(summary))
    return 0 if summary else 1
