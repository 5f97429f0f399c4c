"""The commands coulomb, higgs and check."""

from typing import Any

import click

from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP, show
from flintquiver.formats.plots import plot
from flintquiver.invariants import cross_check
from flintquiver.invariants.attractors import from_attractor
from flintquiver.invariants.branches import COULOMB_METHODS, HIGGS_METHODS, coulomb_branch, higgs_branch
from flintquiver.invariants.counting import framed_invariant
from flintquiver.invariants.printed_formula import coulomb_breakdown


@click.command(epilog=QUIVER_HELP)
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
def coulomb(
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


@click.command(epilog=QUIVER_HELP)
@options.problem_options
@click.option("--zero-potential", is_flag=True, help="Allow oriented cycles and edge loops, with no potential.")
@options.vector_option("--framing", "Give the smooth model with this many framing arrows to each node.")
@options.method_option(HIGGS_METHODS)
@options.index_format_option
@options.plot_option("the Betti numbers")
@options.workers_option
@options.run_options
def higgs(workers: int, picture: str | None, framing: Any, output_format: str, **arguments: Any) -> None:
    """The index of a quiver without cycles, by Reineke's formula.

    \b
    Example:
      flintquiver higgs '[[0,3],[-3,0]]' --dim 2,2 --fi 1/2,-1/2
      -y^-5 - y^-3 - y^-1 - y - y^3 - y^5
    """
    if framing is None:
        index = higgs_branch(**arguments, workers=workers)
    elif arguments["method"] != "auto":
        raise click.UsageError("--framing has only the fast route.")
    else:
        arguments = {name: arguments[name] for name in ("quiver", "dim", "fi", "towards")} | {"framing": framing}
        index = framed_invariant(**arguments)
    show(output_format, arguments, index, result=index)
    if picture:
        plot(index, picture)


@click.command(epilog=QUIVER_HELP)
@options.problem_options
@options.single_centered_options
@options.format_choice("text", "json")
@options.run_options
def check(output_format: str, **arguments: Any) -> int:
    """Compute one index by every route that applies, and compare.

    The exit status is 0 if they agree, 1 if they do not, and 3 if only one could run.

    \b
    Example:
      flintquiver check '[[0,3],[-3,0]]' --dim 2,3
      5 routes agree: coulomb auto, coulomb literal, higgs auto, higgs literal, higgs abelianization
    """
    report = cross_check.check(**arguments)
    show(output_format, arguments, report, verdict=report.verdict, **report._asdict())
    return {"agree": 0, "disagree": 1, "unconfirmed": 3}[report.verdict]
