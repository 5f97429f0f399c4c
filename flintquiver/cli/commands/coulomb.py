"""The command coulomb."""

from typing import Any

import click

from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP, show
from flintquiver.cli.pairs import no_effect, refuse
from flintquiver.formats.plots import plot
from flintquiver.invariants import attractors
from flintquiver.invariants.branches import COULOMB_METHODS, coulomb_branch
from flintquiver.invariants.printed_formula import coulomb_breakdown
from flintquiver.parallel import read_workers


@click.command("coulomb", epilog=QUIVER_HELP)
@options.problem_options
@options.single_centered_options
@options.method_option(COULOMB_METHODS)
@click.option("--explain", is_flag=True, help="Show each set of centers and what it adds. Takes the literal route.")
@options.option("from_attractor", is_eager=True)
@options.index_format_option
@options.plot_option("the Betti numbers")
@options.workers_option
@options.run_options
def command(
    workers: int,
    picture: str | None,
    explain: bool,
    from_attractor: bool,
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
    if read_workers(workers) > 1 and (from_attractor or explain or method != "auto"):
        no_effect("--from-attractor" if from_attractor else "the literal route", "workers")
    if from_attractor:
        if explain or method != "auto":
            raise click.UsageError("--from-attractor has only the fast route.")
        if arguments["unknown"] == "generic":
            refuse("--unknown generic", "from_attractor", remedy="Without it you get the index of that potential.")
        refuse("--from-attractor", "r_charges")
        options_only = {name: value for name, value in arguments.items() if name != "single_centered"}
        index = attractors.from_attractor(**options_only, attractor=arguments["single_centered"])
        show(output_format, arguments, index, from_attractor=True, result=index)
    elif explain:
        if method != "literal":
            no_effect("--explain, which takes the literal route", "method")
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
