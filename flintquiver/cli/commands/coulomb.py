"""The command coulomb."""

from typing import Any

import click

from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP, show
from flintquiver.formats.plots import plot
from flintquiver.invariants.attractors import from_attractor
from flintquiver.invariants.branches import COULOMB_METHODS, coulomb_branch
from flintquiver.invariants.printed_formula import coulomb_breakdown


@click.command("coulomb", epilog=QUIVER_HELP)
@options.problem_options
@options.single_centered_options
@options.method_option(COULOMB_METHODS)
@click.option("--explain", is_flag=True, help="Show each set of centers and what it adds. Takes the literal route.")
@click.option(
    "--from-attractor", "attractors", is_flag=True, help="Take the given and unknown invariants as attractor ones."
)
@options.index_format_option
@options.plot_option("the Betti numbers")
@options.workers_option
@options.run_options
def command(
    workers: int,
    picture: str | None,
    explain: bool,
    attractors: bool,
    method: Any,
    output_format: str,
    **arguments: Any,
) -> None:
    """The index of any quiver, by the Coulomb branch formula.

    \b
    Example:
      flintquiver coulomb '[[0,4,-4],[-4,0,4],[4,-4,0]]' --dim 1,1,1 --fi 1/2,1/6,-2/3
      y^-2 + 2 + y^2 + OmS(1,1,1)
    """
    if attractors:
        if explain or method != "auto":
            raise click.UsageError("--from-attractor has only the fast route.")
        options_only = {name: value for name, value in arguments.items() if name != "single_centered"}
        index = from_attractor(**options_only, attractor=arguments["single_centered"])
        show(output_format, arguments, index, from_attractor=True, result=index)
    elif explain:
        if output_format not in ("text", "json"):
            raise click.UsageError("--explain has the formats text and json.")
        breakdown = coulomb_breakdown(**arguments)
        index = breakdown.total
        show(output_format, arguments, breakdown, method="literal", terms=breakdown.terms, result=index)
    else:
        index = coulomb_branch(**arguments, method=method, workers=workers)
        show(output_format, arguments, index, method=method, result=index)
    if picture:
        plot(index, picture)
