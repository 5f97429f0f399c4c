"""The command trees."""

from math import gcd
from typing import Any

import click

from flintquiver.algebra.expression import total_of
from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP, show
from flintquiver.cli.output import note
from flintquiver.formats.plots import plot
from flintquiver.invariants.trees import flow_trees
from flintquiver.quivers.vectors import read_charge


@click.command("trees", epilog=QUIVER_HELP)
@options.problem_options
@options.option("attractor")
@options.option("unknown", "What the other attractor invariants are.", choices=("symbolic", "zero"))
@options.option("generalized", "Leave every attractor invariant free, those of the nodes included.")
@click.option("--binary", is_flag=True, help="Perturb the FI parameters, so that every split is into two.")
@options.format_choice("text", "json")
@options.plot_option("the trees")
@options.run_options
def command(picture: str | None, output_format: str, **arguments: Any) -> None:
    """The flow trees: which bound states make up an index, and where each splits.

    \b
    Example:
      flintquiver trees 'a -> b 2; b -> c 1' --dim 1,1,1 --fi 2,1,-3
      (1,1,1) splits at fi = (0,2,-2): -y^-1 - y
        (1,0,0)
        (0,1,1) splits at fi = (-4,0,0)
          (0,1,0)
          (0,0,1)
      total: -y^-1 - y
    """
    trees = flow_trees(**arguments)
    total = total_of(tree.contribution for tree in trees)
    show(output_format, arguments, "\n".join([*map(str, trees), f"total: {total}"]), trees=trees, total=total)
    if gcd(*read_charge(arguments["dim"], arguments["quiver"], "dim")) > 1:
        note("dim is not primitive, so the total is the rational invariant. 'coulomb --from-attractor' has the index.")
    if picture and trees:
        plot(trees, picture)
    elif picture:
        note("no tree contributes in this chamber, so no picture was written.")
