"""What commands print. Results go to standard output, and notes on them to standard error."""

import json
import sys
from collections import Counter
from collections.abc import Mapping
from typing import Any

import click

from flintquiver.algebra.read_outs import ReadOuts
from flintquiver.errors import ReadoutError
from flintquiver.formats.writing import READ_OUT_FORMATS, record, written, written_read_out

EQUATION_FORMATS = ("latex", "latex-page", "mathematica")
READ_OUTS = tuple(READ_OUT_FORMATS)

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


def show_read_outs(result: Any, output_format: str) -> None:
    """Print one of `READ_OUTS` for each index of a table or of chambers. It is an error only if none has it."""
    values: ReadOuts = result.read_out(READ_OUT_FORMATS[output_format])
    # A row on a wall has no index to read, and so no remedy here.
    failures = [reason for reason in values.reasons.values() if reason.remedy]
    if failures and not values:
        raise ReadoutError(f"{failures[0].cause}. {failures[0].remedy}")
    emit(written_read_out(values, output_format))
    for remedy, count in Counter(reason.remedy for reason in failures).items():
        note(f"{'1 row has' if count == 1 else f'{count} rows have'} a reason in place of a value. {remedy}")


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
