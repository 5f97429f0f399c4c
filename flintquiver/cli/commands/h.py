"""The command h."""

from typing import Any

import click

from flintquiver.algebra.numbers import format_vector
from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP, show, without
from flintquiver.cli.pairs import no_effect
from flintquiver.formats.writing import h_rows
from flintquiver.invariants.printed_formula import h_factor, h_factors
from flintquiver.steps import H


@click.command("h", epilog=QUIVER_HELP)
@options.quiver_argument
@options.option("dim", "List every H that is not zero and can enter the index at this dimension vector.")
@options.single_centered_options
@options.option("charges")
@options.option("multiplicities")
@options.perturbed_option
@options.format_option
@options.run_options
def command(output_format: str, **arguments: Any) -> None:
    """H factors of the Coulomb branch formula.

    \b
    Example:
      flintquiver h '[[0,4,-4],[-4,0,4],[4,-4,0]]' --dim 1,1,1
      H((0,0,1) (0,1,0) (1,0,0); 1,1,1) = -2*y^2/(1 - 2*y^2 + y^4)
    """
    if arguments["charges"]:
        arguments = without(arguments, "--charge", "dim", "single_centered", "generalized", "r_charges")
        no_effect("--charge, since an H does not depend on the OmS", "unknown", "plain_cycles")
        del arguments["unknown"]
        arguments["multiplicities"] = arguments["multiplicities"] or [1] * len(arguments["charges"])
        value = h_factor(**arguments)
        show(output_format, arguments, value, result=value)
    elif arguments["dim"]:
        arguments = without(arguments, "--dim", "charges", "multiplicities")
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
