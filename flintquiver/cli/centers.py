"""The commands index and h."""

from collections.abc import Mapping
from typing import Any

import click

from flintquiver.algebra.expression import Laurent
from flintquiver.algebra.numbers import format_vector
from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP, read_with, show
from flintquiver.formats.plots import plot
from flintquiver.formats.writing import h_rows
from flintquiver.invariants.collinear import (
    COLLINEAR_METHODS,
    collinear_index,
    collinear_solutions,
    scaling_index,
    scaling_solutions,
)
from flintquiver.invariants.coulomb_index import INDEX_METHODS, coulomb_index
from flintquiver.invariants.printed_formula import h_factor, h_factors
from flintquiver.parsing.text import split_vector
from flintquiver.steps import H


@click.command(epilog=QUIVER_HELP + " For F and G the entries may be fractions.")
@options.source_argument("dsz", lambda document: document.rows)
@click.option(
    "--kind",
    type=click.Choice(["coulomb", "F", "G"]),
    default="coulomb",
    show_default=True,
    help="The Coulomb index, or for the centers in the given order the collinear index F or the scaling index G.",
)
@options.stability_options
@options.perturbed_option
@options.method_option(dict.fromkeys([*INDEX_METHODS, *COLLINEAR_METHODS]))
@options.format_option
@options.plot_option("the solutions on a line, for up to 6 centers")
@options.run_options
def index(picture: str | None, kind: str, output_format: str, **arguments: Any) -> None:
    """The Coulomb index of distinguishable centers, or F, or G.

    \b
    Example:
      flintquiver index '[[0,4,-4],[-4,0,4],[4,-4,0]]' --fi 3,1,-4
      (y^-2 + y^6)/(1 - 2*y^2 + y^4)
    """
    if kind != "G" and arguments["fi"] is None and (picture or kind == "F"):
        raise click.UsageError(f"{'--plot' if picture else '--kind F'} needs --fi.")
    if kind == "coulomb":
        value = coulomb_index(**arguments)
    elif kind == "F":
        value = Laurent(collinear_index(**_without(arguments, "--kind F", "towards", "perturbed")))
    else:
        value = Laurent(scaling_index(**_without(arguments, "--kind G", "fi", "towards", "perturbed")))
    show(output_format, arguments, value, kind=kind, result=value)
    if picture and kind == "G":
        plot(scaling_solutions(arguments["dsz"]), picture)
    elif picture:
        plot(collinear_solutions(arguments["dsz"], arguments["fi"], all_orderings=kind == "coulomb"), picture)


@click.command(epilog=QUIVER_HELP)
@options.quiver_argument
@options.vector_option("--dim", "List every H that is not zero and can enter the index at this dimension vector.")
@options.single_centered_options
@click.option(
    "--charge",
    "charges",
    metavar="LIST",
    multiple=True,
    callback=read_with(lambda texts: [split_vector(text) for text in texts]),
    help="Give the one H of these charges instead. Repeat it for each.",
)
@options.vector_option("--multiplicities", "One for each --charge.  [default: all 1]")
@options.perturbed_option
@options.format_option
@options.run_options
def h(output_format: str, **arguments: Any) -> None:
    """H factors of the Coulomb branch formula.

    \b
    Example:
      flintquiver h '[[0,4,-4],[-4,0,4],[4,-4,0]]' --dim 1,1,1
      H((0,0,1) (0,1,0) (1,0,0); 1,1,1) = -2*y^2/(1 - 2*y^2 + y^4)
    """
    if arguments["charges"]:
        del arguments["unknown"]
        arguments = _without(arguments, "--charge", "dim", "single_centered", "generalized")
        arguments["multiplicities"] = arguments["multiplicities"] or [1] * len(arguments["charges"])
        value = h_factor(**arguments)
        show(output_format, arguments, value, result=value)
    elif arguments["dim"]:
        arguments = _without(arguments, "--dim", "charges", "multiplicities")
        table = h_factors(**arguments)
        lines = (
            f"H({' '.join(map(format_vector, charges))}; {','.join(map(str, multiplicities))}) = {value}"
            for (charges, multiplicities), value in table.items()
        )
        equations = {H(*key): value for key, value in table.items()}
        subject = equations if output_format in options.EQUATION_FORMATS else "\n".join(lines) or "Every H is 0."
        show(output_format, arguments, subject, factors=h_rows(table))
    else:
        raise click.UsageError("Give --dim to list every H, or --charge for one.")


def _without(arguments: Mapping[str, Any], mode: str, *names: str) -> dict[str, Any]:
    """The arguments without those that this mode has no use for. Giving one is an error."""
    for name in names:
        if click.get_current_context().get_parameter_source(name) is click.core.ParameterSource.COMMANDLINE:
            raise click.UsageError(f"--{name.replace('_', '-')} has no meaning with {mode}.")
    return {name: value for name, value in arguments.items() if name not in names}
