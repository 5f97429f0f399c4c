"""The command show."""

from typing import Any

import click

from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP
from flintquiver.cli.output import note
from flintquiver.cli.pairs import no_effect
from flintquiver.formats.plots import plot
from flintquiver.formats.writing import describe_input


@click.command("show", epilog=QUIVER_HELP)
@options.shown_quiver_argument
@options.option("dim")
@options.option("fi", "The FI parameters.")
@options.option("central_charges")
@options.format_option
@options.plot_option("the quiver")
def command(output_format: str, picture: str | None, **arguments: Any) -> None:
    """Print how the input was read: nodes, arrows, cycles and expected dimension.

    \b
    Example:
      flintquiver show 'a -> b 3, b -> c 4, c -> a 5' --dim 1,1,2
      nodes, in order: a, b, c
      arrows: 3 from a to b, 4 from b to c, 5 from c to a
      ...
    """
    quiver = arguments["quiver"]
    text, facts = describe_input(**arguments)
    is_matrix = output_format in options.EQUATION_FORMATS
    if is_matrix:
        unused = ("fi", "central_charges") if picture else ("dim", "fi", "central_charges")
        no_effect(f"--format {output_format}, which prints only the quiver", *unused)
    options.show(output_format, arguments, quiver if is_matrix else text, **facts)
    if output_format == "latex" and not "".join(quiver.labels).isascii():
        note("pdflatex may not know the letters in these labels. --format latex-page writes them as commands.")
    if picture:
        plot(quiver, picture, dim=arguments["dim"])
