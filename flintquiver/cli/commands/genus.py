"""The command genus."""

from typing import Any

import click

from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP, show
from flintquiver.invariants.generic import GENUS_METHODS, chi_y_genus


@click.command("genus", epilog=QUIVER_HELP)
@options.problem_options
@options.option("r_charges")
@options.method_option(GENUS_METHODS, "localization is proved, but serves few chambers. auto takes the cheaper.")
@options.format_choice("text", "json", *options.EQUATION_FORMATS, "unrefined")
@options.run_options
def command(output_format: str, **arguments: Any) -> None:
    """The chi_y genus with a generic superpotential: the index at t = y.

    \b
    Example:
      flintquiver genus '[[0,4,-4],[-4,0,4],[4,-4,0]]' --dim 1,1,1 --fi 2,-1,-1
      2*y^-2 + 20 + 2*y^2
    """
    genus = chi_y_genus(**arguments)
    show(output_format, arguments, genus, result=genus)
