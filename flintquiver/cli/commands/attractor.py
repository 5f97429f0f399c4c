"""The command attractor."""

from typing import Any

import click

from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP, show
from flintquiver.invariants.attractors import attractor_invariant


@click.command("attractor", epilog=QUIVER_HELP)
@options.quiver_argument
@options.dim_option
@options.single_centered_options
@options.option("zero_potential")
@options.index_format_option
@options.run_options
def command(output_format: str, zero_potential: bool, **arguments: Any) -> None:
    """The attractor invariant. For the converse, see coulomb --from-attractor.

    \b
    Example:
      flintquiver attractor '[[0,3,-3],[-3,0,3],[3,-3,0]]' --dim 1,1,1
      -y^-1 - y + OmS(1,1,1)
    """
    if zero_potential:
        arguments["zero_potential"] = True
    index = attractor_invariant(**arguments)
    show(output_format, arguments, index, result=index)
