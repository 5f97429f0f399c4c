"""The command chambers."""

from typing import Any

import click

from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP, show
from flintquiver.formats.plots import plot
from flintquiver.invariants import chambers as chamber_maps


@click.command("chambers", epilog=QUIVER_HELP)
@options.quiver_argument
@options.dim_option
@options.vector_option("--start", "The FI parameters where the segment starts.  [default: the circle of three nodes]")
@options.vector_option("--end", "Those where it ends.")
@options.single_centered_options
@options.format_choice("text", "json")
@options.plot_option("the chambers")
@options.run_options
def command(picture: str | None, output_format: str, **arguments: Any) -> None:
    """The chambers along a segment or round a circle, with the jump at each wall.

    \b
    Example:
      flintquiver chambers '[[0,2],[-2,0]]' --dim 1,1 --start -1,1 --end 3,-3
      chamber at fi = (-1,1): 0
    """
    found = chamber_maps.chambers(**arguments)
    show(output_format, arguments, found, chambers=found.chambers, walls=found.walls)
    if picture:
        plot(found, picture)
