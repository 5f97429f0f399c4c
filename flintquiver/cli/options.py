"""The arguments and options that commands share, and their output."""

import json
from collections.abc import Callable, Collection, Mapping
from functools import wraps
from typing import Any, TypeAlias

import click

from flintquiver.formats.options import INTEGER, OPTIONS, RATIONALS, SWITCH, Option
from flintquiver.formats.plots import require_plotting
from flintquiver.formats.reading import quiver_of
from flintquiver.formats.writing import record, written
from flintquiver.invariants.cyclic import plain_cycle_values
from flintquiver.limits import set_memory_limit, set_slow_route_limit, set_time_limit
from flintquiver.memo.location import use_cache
from flintquiver.parsing.reader import read_source
from flintquiver.parsing.text import Document
from flintquiver.progress import show_progress

Decorator: TypeAlias = Callable[[Callable[..., Any]], Callable[..., Any]]

QUIVER_HELP = """QUIVER is a file, - for standard input, or text: a matrix such as '[[0,3],[-3,0]]', or arrows such
as 'a -> b 3'. A positive entry [i][j] is that many arrows from node i to node j. A JSON or TOML file
may also carry dim and fi, which the options override. 'flintquiver show' prints how it was read."""

EQUATION_FORMATS = ("latex", "mathematica")


def show(output_format: str, arguments: Mapping[str, Any], subject: object, **outcome: object) -> None:
    """Print the subject, or the JSON record of the arguments and the outcome."""
    command = click.get_current_context().command.name or ""
    click.echo(
        json.dumps(record(command, arguments, **outcome))
        if output_format == "json"
        else written(subject, output_format)
    )


def combined(*decorators: Decorator) -> Decorator:
    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


def read_with(reader: Callable[[Any], object]) -> Callable[[click.Context, click.Parameter, Any], object]:
    """A click callback that passes a value, if one was given, through the reader."""
    return lambda context, parameter, value: None if value is None else reader(value)


def option(
    name: str | Option, description: str | None = None, *, required: bool = False, choices: Collection[str] = ()
) -> Decorator:
    """The click option for a row of `OPTIONS`. One that is not given falls back on what the quiver's file carries.

    Args:
        name: The name of the row, or an `Option` that only this command has.
        description: The help, where the command needs its own words.
        required: Whether leaving the option out is an error.
        choices: The words that this command takes.
    """
    declared = OPTIONS[name] if isinstance(name, str) else name
    kind, choices = declared.kind, tuple(choices) or declared.choices

    def read(context: click.Context, parameter: click.Parameter, given: Any) -> Any:
        if given is None and required and context.meta.get(declared.flag) is None:
            raise click.MissingParameter(ctx=context, param=parameter)
        return declared._replace(choices=choices).read(context.meta.get(declared.flag) if given is None else given)

    attributes: dict[str, Any] = {"metavar": kind.metavar, "multiple": kind.repeated}
    if kind is SWITCH:
        attributes = {"is_flag": True}
    elif choices or kind is INTEGER:
        attributes = {
            "type": click.Choice(choices) if choices else int,
            "default": declared.default,
            "show_default": True,
        }
    text = (description or declared.help) + " May be repeated." * kind.repeated + "  [required]" * required
    return click.option(declared.flag, declared.name, help=text, callback=read, **attributes)


def vector_option(flag: str, description: str, *, required: bool = False) -> Decorator:
    """An option that takes a list of numbers, by its flag."""
    return option(Option(flag.lstrip("-").replace("-", "_"), flag, RATIONALS, description), required=required)


def source_argument(name: str, convert: Callable[[Document], object]) -> Decorator:
    def read(context: click.Context, argument: click.Parameter, source: str) -> object:
        document = read_source(source)
        context.meta.update({"--dim": document.dim, "--fi": document.fi})
        return convert(document)

    return click.argument(name, metavar="QUIVER", is_eager=True, callback=read)


def plot_option(subject: str) -> Decorator:
    def checked(file: str) -> str:
        require_plotting(file)
        return file

    description = f"Also draw {subject}, as a .png, .pdf or .svg."
    return click.option("--plot", "picture", metavar="FILE", callback=read_with(checked), help=description)


def method_option(methods: Collection[str], description: str | None = None) -> Decorator:
    return option("method", description, choices=methods)


def setting_option(name: str, setter: Callable[[Any], None], **attributes: Any) -> Decorator:
    return click.option(name, expose_value=False, callback=lambda context, option, value: setter(value), **attributes)


def format_choice(*formats: str) -> Decorator:
    return click.option("--format", "output_format", type=click.Choice(formats), default="text", show_default=True)


def cache_options(function: Callable[..., Any]) -> Callable[..., Any]:
    @click.option("--cache", metavar="FOLDER", help="Where results are kept, or off.  [default: see 'cache info']")
    @click.option("--cache-size", metavar="SIZE", help="Evict the oldest entries to stay below this.  [default: none]")
    @click.option("--store-everything", is_flag=True, help="Also keep what is quicker to compute than to write.")
    @wraps(function)
    def with_cache(cache: str | None, cache_size: str | None, store_everything: bool, **arguments: Any) -> Any:
        use_cache(cache, size_limit=cache_size, store_everything=store_everything)
        return function(**arguments)

    return with_cache


quiver_argument = source_argument("quiver", quiver_of)
dim_option = option("dim", required=True)
fi_option = option("fi")
stability_options = combined(fi_option, option("towards"))
problem_options = combined(quiver_argument, dim_option, stability_options)


def single_centered_options(function: Callable[..., Any]) -> Callable[..., Any]:
    @combined(*map(option, ("single_centered", "plain_cycles", "unknown", "r_charges", "generalized")))
    @wraps(function)
    def with_values(plain_cycles: bool, **arguments: Any) -> Any:
        if arguments["r_charges"] is None:
            del arguments["r_charges"]
        if plain_cycles:
            values = plain_cycle_values(arguments["quiver"], arguments["dim"])
            arguments["single_centered"] = values | arguments["single_centered"]
        return function(**arguments)

    return with_values


workers_option = option("workers")
perturbed_option = option("perturbed")

format_option = format_choice("text", "json", *EQUATION_FORMATS)
index_format_option = format_choice("text", "json", *EQUATION_FORMATS, "betti", "hodge")

run_options = combined(
    cache_options,
    setting_option(
        "--memory-limit",
        set_memory_limit,
        metavar="SIZE",
        help="Refuse a job that needs more.  [default: 64GB, or all there is]",
    ),
    setting_option(
        "--slow-route-limit",
        set_slow_route_limit,
        type=int,
        metavar="SECONDS",
        help="Refuse a slow route that needs longer.  [default: 300]",
    ),
    setting_option(
        "--time-limit",
        set_time_limit,
        type=int,
        metavar="SECONDS",
        help="Refuse a job that needs longer.  [default: a week]",
    ),
    setting_option(
        "--progress/--no-progress",
        show_progress,
        default=None,
        help="Show a bar during long work.  [default: on a terminal]",
    ),
)


def without(arguments: Mapping[str, Any], mode: str, *names: str) -> dict[str, Any]:
    """The arguments without those that this mode has no use for. Giving one is an error."""
    for name in names:
        if click.get_current_context().get_parameter_source(name) is click.core.ParameterSource.COMMANDLINE:
            raise click.UsageError(f"--{name.replace('_', '-')} has no meaning with {mode}.")
    return {name: value for name, value in arguments.items() if name not in names}
