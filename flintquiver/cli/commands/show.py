"""The command show."""

from typing import Any

import click

from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP
from flintquiver.formats.plots import plot
from flintquiver.formats.writing import describe_input


@click.command("show", epilog=QUIVER_HELP)
@options.quiver_argument
@options.option("dim")
@options.option("fi", "The FI parameters.")
@options.format_choice("text", "json", "latex", "mathematica")
@options.plot_option("the quiver")
def command(output_format: str, picture: str | None, **arguments: Any) -> None:
    """Print how the input was read: nodes, arrows, cycles and expected dimension.

    \b
    Example:
      flintquiver show 'a -> b 3, b -> c 4, c -> a 5' --dim 1,1,2
      nodes, in order: a, b, c
    """
    quiver = arguments["quiver"]
    text, facts = describe_input(**arguments)
    options.show(output_format, arguments, quiver if output_format in ("latex", "mathematica") else text, **facts)
    if picture:
        plot(quiver, picture, dim=arguments["dim"])
