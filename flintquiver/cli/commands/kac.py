"""The command kac."""

from typing import Any

import click

from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP, show
from flintquiver.invariants.counting import kac_polynomial


@click.command("kac", epilog=QUIVER_HELP)
@options.quiver_argument
@options.dim_option
@options.format_choice("text", "json", *options.EQUATION_FORMATS, "unrefined")
@options.run_options
def command(output_format: str, **arguments: Any) -> None:
    """The Kac polynomial, in q = y^2.

    \b
    Example:
      flintquiver kac '[[0,3],[0,0]]' --dim 1,1
      1 + y^2 + y^4
    """
    polynomial = kac_polynomial(**arguments)
    show(output_format, arguments, polynomial, result=polynomial)
