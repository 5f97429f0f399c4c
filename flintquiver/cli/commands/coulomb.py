"""The command coulomb."""

from typing import Any

import click

from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP, show
from flintquiver.cli.pairs import no_effect, refuse
from flintquiver.formats.plots import plot
from flintquiver.invariants import attractors
from flintquiver.invariants.attractors import ATTRACTOR_METHODS
from flintquiver.invariants.branches import coulomb_branch
from flintquiver.invariants.printed_formula import coulomb_breakdown
from flintquiver.parallel import read_workers
from flintquiver.routes.table import COULOMB_METHODS


@click.command("coulomb", epilog=QUIVER_HELP)
@options.problem_options
@options.single_centered_options
@options.method_option(
    dict.fromkeys([*COULOMB_METHODS, *ATTRACTOR_METHODS]),
    "auto is the fast route, plain the same without short cuts, and literal the formula as printed. The tree formulae "
    "go with --from-attractor.",
)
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
    if read_workers(workers) > 1 and (from_attractor or explain or method == "literal"):
        no_effect("--from-attractor" if from_attractor else "the literal route", "workers")
    if from_attractor:
        refuse("--from-attractor", "explain", remedy="The command 'trees' lists the terms of that formula.")
        refuse("--from-attractor", "r_charges")
        if method not in ATTRACTOR_METHODS:
            raise click.UsageError(f"--from-attractor has the methods {', '.join(ATTRACTOR_METHODS)}.")
        keywords = {name: value for name, value in arguments.items() if name != "single_centered"}
        index = attractors.from_attractor(**keywords, attractor=arguments["single_centered"], method=method)
        route = {} if method == "auto" else {"method": method}
        show(output_format, arguments, index, from_attractor=True, **route, result=index)
    elif method not in COULOMB_METHODS:
        raise click.UsageError(f"--method {method} starts from attractor invariants. Add --from-attractor.")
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
