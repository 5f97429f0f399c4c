"""The command chambers."""

from typing import Any

import click

from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP, show
from flintquiver.cli.output import READ_OUTS, note, show_read_outs
from flintquiver.cli.pairs import refuse, without
from flintquiver.formats.plots import plot
from flintquiver.invariants.chamber_graph import ChamberGraph, all_chambers
from flintquiver.invariants.chambers import ChamberMap, chambers
from flintquiver.quivers.lattice import support
from flintquiver.quivers.vectors import read_charge


@click.command("chambers", epilog=QUIVER_HELP)
@options.quiver_argument
@options.dim_option
@options.option("start", "The FI parameters where a segment starts.  [default: all of FI space]")
@options.option("end")
@click.option(
    "--all",
    "as_graph",
    is_flag=True,
    help="List numbered chambers, and then the walls between them.  [default: for four nodes or more]",
)
@options.single_centered_options
@options.option("zero_potential")
@options.format_choice("text", "json", "latex", "latex-page", *READ_OUTS)
@options.plot_option("the chambers of a segment, or of up to three nodes")
@options.run_options
def command(picture: str | None, output_format: str, as_graph: bool, **arguments: Any) -> None:
    """The chambers, everywhere or along a segment, with the jump at each wall.

    \b
    Example:
      flintquiver chambers '[[0,2],[-2,0]]' --dim 1,1
      chamber at fi = (-1,1): 0
        wall at fi = (0,0): (0,1) + (1,0); jump -y^-1 - y
      chamber at fi = (1,-1): -y^-1 - y
    """
    if not arguments["zero_potential"]:
        del arguments["zero_potential"]  # records of the other potentials have never had this field
    is_segment = arguments["start"] is not None or arguments["end"] is not None
    found: ChamberGraph | ChamberMap
    if as_graph or (not is_segment and len(support(read_charge(arguments["dim"], arguments["quiver"], "dim"))) > 3):
        refuse("a list of all chambers", "picture", remedy="Draw a segment, with --start and --end and without --all.")
        found = all_chambers(**without(arguments, "--all", "start", "end"))
    else:
        found = chambers(**arguments)
    if output_format in READ_OUTS:
        show_read_outs(found, output_format)
    else:
        show(output_format, arguments, found, chambers=found.chambers, walls=found.walls)
    if not found.walls and not is_segment:
        note("this charge has no walls: its index is the same for all FI parameters, and the fi shown is one choice.")
    if picture:
        plot(found, picture)
