"""The arguments and options that commands share."""

from collections.abc import Callable
from typing import Any, TypeAlias

import click

from flintquiver.formats.reading import read_quiver, split_vector
from flintquiver.limits import set_memory_limit
from flintquiver.progress import show_progress

Decorator: TypeAlias = Callable[[Callable[..., Any]], Callable[..., Any]]

QUIVER_HELP = """QUIVER is a file, - for standard input, or a matrix such as '[[0,3],[-3,0]]'. A positive entry [i][j]
is that many arrows from node i to node j. Give the antisymmetric DSZ matrix, or the adjacency matrix."""


def combined(*decorators: Decorator) -> Decorator:
    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


def vector_option(name: str, description: str, *, required: bool = False) -> Decorator:
    return click.option(
        name,
        metavar="LIST",
        required=required,
        help=description,
        callback=lambda context, option, text: None if text is None else split_vector(text),
    )


quiver_argument: Decorator = click.argument("quiver", callback=lambda context, argument, source: read_quiver(source))

problem_options = combined(
    quiver_argument,
    vector_option("--dim", "The dimension vector, such as 1,2,3.", required=True),
    vector_option("--fi", "The FI parameters, such as 1/2,-1/2. Arrows 0 -> 1 bind at (+,-).  [default: canonical]"),
    vector_option("--towards", "A direction that picks one side of a wall."),
)

format_option: Decorator = click.option(
    "--format", "output_format", type=click.Choice(["text", "json"]), default="text", show_default=True
)

run_options = combined(
    click.option(
        "--memory-limit",
        metavar="SIZE",
        expose_value=False,
        callback=lambda context, option, size: set_memory_limit(size),
        help="Refuse a job that is estimated to need more.  [default: 64GB]",
    ),
    click.option(
        "--progress/--no-progress",
        default=None,
        expose_value=False,
        callback=lambda context, option, shown: show_progress(shown),
        help="Show a bar during long work.  [default: on a terminal]",
    ),
)
