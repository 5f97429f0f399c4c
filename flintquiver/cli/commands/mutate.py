"""The command mutate."""

from typing import Any

import click

from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP, show
from flintquiver.invariants import mutation


@click.command("mutate", epilog=QUIVER_HELP)
@options.quiver_argument
@options.dim_option
@options.fi_option
@options.option("central_charges")
@options.option("node", required=True)
@options.option("side")
@options.option("multiplicity")
@options.option("allow_negative")
@options.format_choice("text", "json")
def command(output_format: str, **arguments: Any) -> None:
    """Mutate a quiver, with its dimension vector and FI parameters.

    The output can be pasted after another command. The index stays the same under a right mutation at a node whose
    FI parameter is negative, and under a left one where it is positive.

    \b
    Example:
      flintquiver mutate '[[0,3],[-3,0]]' --dim 2,5 --fi 5,-2 --node 1
      '[[0,-3],[3,0]]' --dim 2,1 --fi -1,2
    """
    mutated = mutation.mutate(**arguments)
    matrix = str([list(row) for row in mutated.quiver.dsz]).replace(" ", "")
    dim, fi = (",".join(map(str, vector)) for vector in mutated[1:])
    show(output_format, arguments, f"'{matrix}' --dim {dim} --fi {fi}", mutated=mutated)
