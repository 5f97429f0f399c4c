"""The command cross."""

from typing import Any

import click

from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP
from flintquiver.cli.tables import TABLE_FORMATS, show_table
from flintquiver.invariants.wall_crossing import wall_crossing


@click.command("cross", epilog=QUIVER_HELP)
@options.quiver_argument
@options.option("spectrum")
@options.option("from_fi", required=True)
@options.option("to_fi", required=True)
@options.option("from_towards")
@options.option("to_towards")
@options.option("dim", "The largest dimension vector.  [default: as far as the given indices go]")
@options.option("unrefined")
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
