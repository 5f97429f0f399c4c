"""The command check."""

from typing import Any

import click

from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP, show
from flintquiver.cli.output import READ_OUTS, emit
from flintquiver.formats.writing import written
from flintquiver.invariants import cross_check


@click.command("check", epilog=QUIVER_HELP)
@options.problem_options
@options.single_centered_options
@options.option("zero_potential")
@options.format_choice("text", "json", *READ_OUTS)
@options.run_options
def command(output_format: str, **arguments: Any) -> int:
    """Compute one index by every route that applies, and compare.

    The exit status is 0 if they agree, 1 if they do not, and 3 if only one could run.

    \b
    Example:
      flintquiver check '[[0,3],[-3,0]]' --dim 2,3
      6 routes agree: coulomb auto, coulomb literal, higgs auto, higgs literal, higgs abelianization, flow trees
      y^-6 + y^-4 + 3*y^-2 + 3 + 3*y^2 + y^4 + y^6
    """
    if not arguments["zero_potential"]:
        del arguments["zero_potential"]  # records of the other potentials have never had this field
    report = cross_check.check(**arguments)
    if output_format in ("text", "json") or report.verdict == "disagree":
        # Indices that disagree are shown whole, since they may well agree at y = 1.
        caveat = {"assumes_compactness": True} if report.assumes_compactness else {}
        outcome = {"verdict": report.verdict, **caveat, **report._asdict()}
        show("json" if output_format == "json" else "text", arguments, report, **outcome)
    else:
        index = next(iter(report.results.values()))
        emit(str(report).removesuffix(str(index)) + written(index, output_format))
    return {"agree": 0, "disagree": 1, "unconfirmed": 3}[report.verdict]
