"""What commands print. Results go to standard output, and notes on them to standard error."""

import json
import sys
from collections.abc import Mapping
from typing import Any

import click

from flintquiver.algebra.expression import Expression
from flintquiver.algebra.numbers import format_vector, read_integer
from flintquiver.errors import InputWarning, warn
from flintquiver.formats.writing import record, written
from flintquiver.quivers.lattice import fits_in

EQUATION_FORMATS = ("latex", "latex-page", "mathematica")
READ_OUTS = ("betti", "hodge", "euler", "unrefined")

LONGEST_ON_A_TERMINAL = 100_000
SHOWN_ON_A_TERMINAL = 2000
"""In characters. Of a longer result, a terminal gets only the start."""


def show(output_format: str, arguments: Mapping[str, Any], subject: object, **outcome: object) -> None:
    """Print a result.

    Args:
        output_format: The value of --format.
        arguments: The arguments of the Python function, for the JSON record.
        subject: What the other formats print. A dict is a list of equations.
        **outcome: The fields of the JSON record that hold the result.
    """
    emit(json_line(arguments, **outcome) if output_format == "json" else written(subject, output_format))
    if output_format == "hodge" and isinstance(subject, Expression) and subject != subject.unrefined():
        _warn_of_values_without_t(arguments)


def json_line(arguments: Mapping[str, Any], **outcome: object) -> str:
    """The record of the running command."""
    return json.dumps(record(click.get_current_context().command.name or "", arguments, **outcome))


def emit(text: str) -> None:
    """Print the text: whole into a file or a pipe, but cut short where it would flood a terminal."""
    if len(text) <= LONGEST_ON_A_TERMINAL or not sys.stdout.isatty():
        click.echo(text)
        return
    # A cut inside a number would show a wrong coefficient.
    start = text[:SHOWN_ON_A_TERMINAL]
    click.echo(start[: max(start.rfind(" "), start.rfind("\n")) + 1] + "...")
    note(f"only the start of {len(text):,} characters is shown. To get them all, add '> FILE' or '| less'.")


def note(message: str) -> None:
    """Tell the user something about the result, without changing what a program reads."""
    click.echo(f"note: {message}", err=True)


def _warn_of_values_without_t(arguments: Mapping[str, Any]) -> None:
    """An Euler characteristic gives Ω_S at t = 1, and that number makes a plausible but wrong Hodge diamond."""
    # The context has the values that the user gave, without those that were computed.
    given = click.get_current_context().params.get("single_centered") or {}
    dim = [read_integer(rank) or 0 for rank in arguments.get("dim") or ()]
    doubtful = [
        f"{format_vector(charge)} = {value}"
        for charge, value in given.items()
        if value and value == value.substitute(t=1) and fits_in(charge, dim) and (sum(charge), value) != (1, 1)
    ]
    if doubtful:
        warn(
            f"the diamond puts all the states of {', '.join(doubtful)} on the diagonal p = q, since no t was given. If "
            "that is only the value at t = 1, the diamond is wrong: give the polynomial, such as t^-2+18+t^2 in place "
            "of 20, or use --unknown generic or --format betti.",
            InputWarning,
        )
