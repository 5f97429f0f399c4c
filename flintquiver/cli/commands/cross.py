"""The command cross."""

from typing import Any

import click

from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP, assignments_option
from flintquiver.cli.tables import TABLE_FORMATS, show_table
from flintquiver.invariants.wall_crossing import wall_crossing


@click.command("cross", epilog=QUIVER_HELP)
@options.quiver_argument
@assignments_option("--index", "spectrum", "One index at the first slope, as in 1,0=1. Those left out are zero.")
@options.vector_option("--from-fi", "The slope of the given indices.", required=True)
@options.vector_option("--to-fi", "The slope of the wanted ones.", required=True)
@options.vector_option("--from-towards", "A direction that takes the first slope off its walls.")
@options.vector_option("--to-towards", "The same for the second.")
@options.vector_option("--dim", "The largest dimension vector.  [default: as far as the given indices go]")
@click.option("--unrefined", is_flag=True, help="The indices are the values at y = 1.")
@options.format_choice(*TABLE_FORMATS)
@options.run_options
def command(dim: Any, output_format: str, **arguments: Any) -> None:
    """Carry a table of indices from one slope to another.

    \b
    Example:
      flintquiver cross '[[0,2],[-2,0]]' --index 1,0=1 --index 0,1=1 --from-fi -1,1 --to-fi 1,-1 --dim 2,2
      (0,1)  1
    """
    show_table(wall_crossing(bound=dim, **arguments), output_format, arguments)
