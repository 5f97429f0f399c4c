"""The command index."""

from typing import Any

import click

from flintquiver.algebra.expression import Laurent
from flintquiver.algebra.numbers import read_integer
from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP, show, without
from flintquiver.cli.pairs import refuse
from flintquiver.errors import InputWarning, warn
from flintquiver.formats.plots import plot
from flintquiver.invariants.collinear import (
    COLLINEAR_METHODS,
    collinear_index,
    collinear_solutions,
    scaling_index,
    scaling_solutions,
)
from flintquiver.invariants.coulomb_index import INDEX_METHODS, coulomb_index


@click.command("index", epilog=QUIVER_HELP + " For F and G the entries may be fractions.")
@options.source_argument("dsz", lambda document: document.rows)
@click.option(
    "--kind",
    type=click.Choice(["coulomb", "F", "G"]),
    default="coulomb",
    show_default=True,
    help="The Coulomb index, or for the centers in the given order the collinear index F or the scaling index G.",
)
@options.fi_option
@options.option("central_charges")
@options.option("towards")
@options.perturbed_option
@options.method_option(dict.fromkeys([*INDEX_METHODS, *COLLINEAR_METHODS]))
@options.format_choice("text", "json", *options.EQUATION_FORMATS, "euler", "unrefined")
@options.plot_option("the solutions on a line, for up to 6 centers")
@options.run_options
def command(picture: str | None, kind: str, output_format: str, **arguments: Any) -> None:
    """The Coulomb index of distinguishable centers, or F, or G.

    \b
    Example:
      flintquiver index '[[0,4,-4],[-4,0,4],[4,-4,0]]' --fi 3,1,-4
      (y^-2 + y^6)/(1 - 2*y^2 + y^4)
    """
    if kind != "G" and arguments["fi"] is None and (picture or kind == "F"):
        raise click.UsageError(f"{'--plot' if picture else '--kind F'} needs --fi.")
    if picture:
        refuse("--plot, which solves for the matrix and the FI parameters as they are", "towards", "perturbed")
    if (dim := click.get_current_context().meta["--dim"]) and any(read_integer(rank) != 1 for rank in dim):
        warn("the dim of the file has no effect: each node is one center. For ranks, use 'coulomb'.", InputWarning)
    if kind == "coulomb":
        value = coulomb_index(**arguments)
    elif kind == "F":
        value = Laurent(collinear_index(**without(arguments, "--kind F", "towards", "perturbed")))
    else:
        value = Laurent(
            scaling_index(**without(arguments, "--kind G", "fi", "central_charges", "towards", "perturbed"))
        )
    show(output_format, arguments, value, kind=kind, result=value)
    if picture and kind == "G":
        plot(scaling_solutions(arguments["dsz"]), picture)
    elif picture:
        plot(collinear_solutions(arguments["dsz"], arguments["fi"], all_orderings=kind == "coulomb"), picture)
