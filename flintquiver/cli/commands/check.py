"""The command check."""

from typing import Any

import click

from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP, show
from flintquiver.invariants import cross_check


@click.command("check", epilog=QUIVER_HELP)
@options.problem_options
@options.single_centered_options
@options.format_choice("text", "json")
@options.run_options
def command(output_format: str, **arguments: Any) -> int:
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
