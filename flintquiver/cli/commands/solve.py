"""The command solve."""

from typing import Any

import click

from flintquiver.algebra.expression import OmS
from flintquiver.algebra.numbers import format_vector
from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP, show
from flintquiver.invariants.inverse import solve_single_centered


@click.command("solve", epilog=QUIVER_HELP)
@options.quiver_argument
@options.option("indices")
@options.option("euler_characteristics")
@options.stability_options
@options.option("single_centered", "One OmS that is known already.")
@options.option("generalized")
@options.option("depend_on_y")
@options.format_option
@options.run_options
def command(output_format: str, **arguments: Any) -> None:
    """The single-centered invariants that give known indices.

    \b
    Example:
      flintquiver solve '[[0,4,-4],[-4,0,4],[4,-4,0]]' --euler 1,1,1=24
      OmS(1,1,1) = 20
    """
    if not (arguments["indices"] or arguments["euler_characteristics"]):
        raise click.UsageError("Give at least one --index or --euler.")
    values = solve_single_centered(**arguments)
    text = "\n".join(f"OmS{format_vector(charge)} = {value}" for charge, value in values.items())
    rows = [{"charge": charge, "value": value} for charge, value in values.items()]
    equations = {OmS(charge): value for charge, value in values.items()}
    subject = (
        equations if output_format in options.EQUATION_FORMATS else text or "The data are consistent, and fix no OmS."
    )
    show(output_format, arguments, subject, values=rows)
