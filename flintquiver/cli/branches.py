"""The commands coulomb and higgs."""

import json
from collections.abc import Sequence
from typing import Any

import click

from flintquiver.algebra.expression import Expression, Laurent
from flintquiver.cli.options import QUIVER_HELP, format_option, problem_options, run_options
from flintquiver.errors import InputError
from flintquiver.formats.reading import read_laurent, split_vector
from flintquiver.formats.writing import record
from flintquiver.invariants.branches import coulomb_branch, higgs_branch
from flintquiver.quivers.lattice import Vector
from flintquiver.quivers.vectors import read_charge


@click.command(epilog=QUIVER_HELP)
@problem_options
@click.option(
    "--single-centered",
    "assignments",
    metavar="CHARGE=VALUE",
    multiple=True,
    help="Set one OmS, as in 1,1,1=20 or '1,1,1=t^-2+18+t^2'. May be repeated.",
)
@click.option(
    "--unknown",
    type=click.Choice(["symbolic", "zero"]),
    default="symbolic",
    show_default=True,
    help="What becomes of the other OmS.",
)
@format_option
@run_options
def coulomb(assignments: Sequence[str], output_format: str, **arguments: Any) -> None:
    """The index of any quiver, by the Coulomb branch formula.

    \b
    Example:
      flintquiver coulomb '[[0,4,-4],[-4,0,4],[4,-4,0]]' --dim 1,1,1 --fi 1/2,1/6,-2/3
      y^-2 + 2 + y^2 + OmS(1,1,1)
    """
    arguments["single_centered"] = _read_assignments(assignments, arguments["quiver"].node_count)
    _show("coulomb", arguments, coulomb_branch(**arguments), output_format)


@click.command(epilog=QUIVER_HELP)
@problem_options
@format_option
@run_options
def higgs(output_format: str, **arguments: Any) -> None:
    """The index of a quiver without cycles, by Reineke's formula.

    \b
    Example:
      flintquiver higgs '[[0,3],[-3,0]]' --dim 2,2 --fi 1/2,-1/2
      -y^-5 - y^-3 - y^-1 - y - y^3 - y^5
    """
    _show("higgs", arguments, higgs_branch(**arguments), output_format)


def _read_assignments(assignments: Sequence[str], size: int) -> dict[Vector, Laurent]:
    values: dict[Vector, Laurent] = {}
    for assignment in assignments:
        key, equals, value = assignment.partition("=")
        if not equals:
            raise InputError(f"--single-centered is {assignment!r}. Write a charge and its value, as in 1,1,1=20.")
        charge = read_charge(split_vector(key), size, f"the --single-centered charge {key!r}")
        if charge in values:
            raise InputError(f"--single-centered sets the charge {key!r} twice. Keep one value.")
        values[charge] = read_laurent(value)
    return values


def _show(command: str, arguments: dict[str, Any], result: Expression, output_format: str) -> None:
    click.echo(json.dumps(record(command, arguments, result)) if output_format == "json" else str(result))
