"""The command table."""

from typing import Any

import click

from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP
from flintquiver.cli.tables import TABLE_FORMATS, show_table
from flintquiver.invariants import table as tables


@click.command("table", epilog=QUIVER_HELP)
@options.quiver_argument
@options.option("dim", "The largest dimension vector, such as 3,4.", required=True)
@options.stability_options
@click.option("--branch", type=click.Choice(tables.BRANCHES), default="coulomb", show_default=True)
@options.single_centered_options
@options.format_choice(*TABLE_FORMATS)
@options.run_options
def command(dim: Any, output_format: str, **arguments: Any) -> None:
    """The index of every dimension vector up to a bound, under one slope.

    \b
    Example:
      flintquiver table '[[0,3],[-3,0]]' --dim 2,3 --fi 1,-1 --format csv
      d0,d1,status,index
    """
    show_table(tables.table(bound=dim, **arguments), output_format, arguments)
