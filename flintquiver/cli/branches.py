"""The commands coulomb, higgs and check."""

from typing import Any

import click

from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP, show
from flintquiver.invariants import cross_check
from flintquiver.invariants.branches import COULOMB_METHODS, HIGGS_METHODS, coulomb_branch, higgs_branch
from flintquiver.invariants.printed_formula import coulomb_breakdown


@click.command(epilog=QUIVER_HELP)
@options.problem_options
@options.single_centered_options
@options.method_option(COULOMB_METHODS)
@click.option("--explain", is_flag=True, help="Show each set of centers and what it adds. Takes the literal route.")
@options.format_option
@options.run_options
def coulomb(explain: bool, method: Any, output_format: str, **arguments: Any) -> None:
    """The index of any quiver, by the Coulomb branch formula.

    \b
    Example:
      flintquiver coulomb '[[0,4,-4],[-4,0,4],[4,-4,0]]' --dim 1,1,1 --fi 1/2,1/6,-2/3
      y^-2 + 2 + y^2 + OmS(1,1,1)
    """
    if explain:
        breakdown = coulomb_breakdown(**arguments)
        show(output_format, arguments, breakdown, method="literal", terms=breakdown.terms, result=breakdown.total)
    else:
        index = coulomb_branch(**arguments, method=method)
        show(output_format, arguments, index, method=method, result=index)


@click.command(epilog=QUIVER_HELP)
@options.problem_options
@options.method_option(HIGGS_METHODS)
@options.format_option
@options.run_options
def higgs(output_format: str, **arguments: Any) -> None:
    """The index of a quiver without cycles, by Reineke's formula.

    \b
    Example:
      flintquiver higgs '[[0,3],[-3,0]]' --dim 2,2 --fi 1/2,-1/2
      -y^-5 - y^-3 - y^-1 - y - y^3 - y^5
    """
    index = higgs_branch(**arguments)
    show(output_format, arguments, index, result=index)


@click.command(epilog=QUIVER_HELP)
@options.problem_options
@options.single_centered_options
@options.format_option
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
