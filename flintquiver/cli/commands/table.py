"""The command table."""

from typing import Any

import click

from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP
from flintquiver.cli.output import note
from flintquiver.cli.pairs import is_given, refuse
from flintquiver.cli.tables import show_table, table_output_options
from flintquiver.invariants import table as tables


@click.command("table", epilog=QUIVER_HELP)
@options.table_quiver_argument
@options.option("dim", "The largest dimension vector, such as 3,4.", required=True)
@options.stability_options
@options.option("central_charges", "In place of --fi, order the charges by the phase of Z.d, as in -1+i,1/2+i.")
@options.option("own_stability")
@options.option("branch")
@options.single_centered_options
@options.option("zero_potential")
@table_output_options
@options.run_options
def command(dim: Any, output_format: str, mark_walls: bool, **arguments: Any) -> None:
    """The index of every dimension vector up to a bound, under one slope.

    \b
    Example:
      flintquiver table '[[0,3],[-3,0]]' --dim 1,1 --fi 1,-1 --format csv
      d0,d1,status,index
      0,1,ok,1
      1,0,ok,1
      1,1,ok,y^-2 + 1 + y^2
    """
    if arguments["own_stability"]:
        refuse("--own-stability", "fi", "central_charges", "towards")
        arguments["fi"] = None  # the quiver's file may carry one
    table = tables.table(bound=dim, **arguments)
    # Programs compare records, so a plain table keeps the fields of format version 1. Both branches give its indices.
    if not arguments["zero_potential"]:
        del arguments["zero_potential"]
        arguments["branch"] = arguments["branch"] if is_given("branch") else "coulomb"
    show_table(table, output_format, arguments, mark_walls=mark_walls)
    if table.slope is not None and arguments["fi"] is None:
        origin = "the canonical stability of --dim"
        _note_slope(table, f"{origin}, moved by --towards" if is_given("towards") else origin)


def _note_slope(table: tables.Table, origin: str) -> None:
    message = f"the slope is --fi {','.join(map(str, table.slope or ()))}, {origin}."
    if table.walls:
        message += (
            f" It lies on a wall for {len(table.walls)} of the {len(table.rows())} rows. Move it with --towards, or "
            "give each row a stability with --own-stability."
        )
    note(message)
