"""The command single-centered."""

from typing import Any

import click

from flintquiver.algebra.expression import OmS
from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP, show
from flintquiver.invariants.generic import single_centered_invariants


@click.command("single-centered", epilog=QUIVER_HELP)
@options.quiver_argument
@options.option("dim", "The largest rank of each node.", required=True)
@options.option("r_charges")
@options.format_option
@options.run_options
def command(output_format: str, **arguments: Any) -> None:
    """The single-centered invariants of a generic superpotential.

    It lists each charge up to --dim whose support has an oriented cycle.

    \b
    Example:
      flintquiver single-centered '[[0,8,-4],[-8,0,4],[4,-4,0]]' --dim 1,1,2
      OmS(1,1,1) = 0
      OmS(1,1,2) = t^-3 + 34*t^-1 + 34*t + t^3
    """
    values = single_centered_invariants(**arguments)
    equations = {OmS(charge): value for charge, value in values.items()}
    text = "\n".join(f"{symbol} = {value}" for symbol, value in equations.items())
    text = text or "No charge has an oriented cycle, so there is no OmS to find."
    rows = [{"charge": charge, "value": value} for charge, value in values.items()]
    show(output_format, arguments, equations if output_format in options.EQUATION_FORMATS else text, values=rows)
