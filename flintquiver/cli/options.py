"""The rows of `formats/options.py` as click options, and the groups of options that commands share."""

from collections.abc import Callable, Collection
from functools import wraps
from operator import gt
from typing import Any, TypeAlias

import click
from click.shell_completion import CompletionItem

from flintquiver.algebra.numbers import format_vector
from flintquiver.cli.output import EQUATION_FORMATS as EQUATION_FORMATS, READ_OUTS, note, show as show
from flintquiver.cli.pairs import no_effect, refuse, without as without
from flintquiver.errors import InputError, InputWarning, warn
from flintquiver.formats.geometries import read_quiver_source
from flintquiver.formats.options import INTEGER, MATRIX, OPTIONS, SWITCH, with_order_settled
from flintquiver.formats.reading import quiver_of
from flintquiver.invariants.cyclic import plain_cycle_values
from flintquiver.limits import set_memory_limit, set_slow_route_limit, set_time_limit
from flintquiver.memo.disk import Disk
from flintquiver.memo.location import current_store, use_cache
from flintquiver.parsing.text import Document
from flintquiver.progress import show_progress
from flintquiver.quivers.node_order import settled, warn_of_order
from flintquiver.quivers.quiver import Quiver
from flintquiver.quivers.vectors import read_charge
from flintquiver.routes.request import require_compatible

Decorator: TypeAlias = Callable[[Callable[..., Any]], Callable[..., Any]]

QUIVER_HELP = """QUIVER is a file, - for standard input, or text: a matrix such as '[[0,3],[-3,0]]', or arrows such
as 'a -> b 3'. It may also name a surface or a tiling: F0, or tiling:F0.
A positive entry [i][j] is that many arrows from node i to node j. A JSON or TOML file
may also carry dim and fi, which the options override. A LIST has one entry for each node, in order
or by label: 2,3 or a=2,b=3. 'flintquiver show' prints how it was all read."""


def combined(*decorators: Decorator) -> Decorator:
    """One decorator that stands for these, written one above the other."""

    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


def ranks_wanted(node_count: int) -> str:
    """What to add where --dim is missing."""
    return f"Give a rank for each node: the quiver has {node_count}."


def complete_files(context: click.Context, parameter: click.Parameter, start: str) -> list[CompletionItem]:
    """For click's `shell_complete`: let the shell offer the names of files."""
    return [CompletionItem(start, type="dir" if parameter.metavar == "FOLDER" else "file")]


def option(
    name: str,
    description: str | None = None,
    *,
    required: bool = False,
    choices: Collection[str] = (),
    is_eager: bool = False,
) -> Decorator:
    """The click option for a row of `OPTIONS`. One that is not given falls back on what the quiver's file carries.

    Args:
        name: The name of the row.
        description: The help, where the command needs its own words.
        required: Whether leaving the option out is an error.
        choices: The words that this command takes.
        is_eager: Read it before the others, whose reading depends on it.
    """
    declared = OPTIONS[name]
    declared = declared._replace(choices=tuple(choices) or declared.choices)
    kind = declared.kind

    def read(context: click.Context, parameter: click.Parameter, given: Any) -> Any:
        if context.resilient_parsing:  # while the shell completes a word, no file and no standard input is read
            return None
        if given is None:
            given = context.meta.get(declared.flag)
        if given in (None, ()) and required:
            document = context.meta.get("document") if name == "dim" else None
            raise click.MissingParameter(document and ranks_wanted(len(document.rows)), context, parameter)
        if given is not None:
            given = kind.from_flag(given)
        is_attractor = declared.name == "single_centered" and context.params.get("from_attractor")
        return (OPTIONS["attractor"] if is_attractor else declared).read(given)

    attributes: dict[str, Any] = {"metavar": kind.metavar, "multiple": kind.repeated}
    if kind is SWITCH:
        attributes = {"is_flag": True}
    elif kind is MATRIX:
        attributes["shell_complete"] = complete_files
    elif declared.choices or kind is INTEGER:
        value_type = click.Choice(declared.choices) if declared.choices else int
        attributes = {"type": value_type, "default": declared.default, "show_default": True}
    text = description or declared.help
    if kind.repeated:
        text += " May be repeated."
    if required:
        text += "  [required]"
    return click.option(declared.flag, declared.name, help=text, callback=read, is_eager=is_eager, **attributes)


def source_argument(
    name: str, convert: Callable[[Document], object], *, is_for_table: bool = False, shows_order: bool = False
) -> Decorator:
    """The argument QUIVER. The command gets its vectors in the order of the nodes, and --central-charges as `fi`.

    Args:
        name: The keyword under which the command gets it.
        convert: Makes the argument from what the reader found.
        is_for_table: The command serves many dimension vectors, and so gets --central-charges as they are.
        shows_order: Voice a doubt about the order of the nodes even if no vector is given.
    """

    def read(context: click.Context, argument: click.Parameter, source: str) -> object:
        if context.resilient_parsing:
            return None
        document = read_quiver_source(source, note)
        context.meta.update({"--dim": document.dim, "--fi": document.fi, "document": document})
        return convert(document)

    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        @click.argument(name, metavar="QUIVER", is_eager=True, callback=read, shell_complete=complete_files)
        @wraps(function)
        def with_nodes(**arguments: Any) -> Any:
            if not isinstance(nodes := arguments[name], Quiver):
                document = click.get_current_context().meta["document"]
                nodes = quiver_of(document._replace(rows=[[0] * len(nodes)] * len(nodes)))
            if shows_order and arguments["dim"] is None and arguments["fi"] is None:
                warn_of_order(nodes)
            if arguments.get("central_charges") is not None:
                refuse("--central-charges, which set the FI parameters", "fi")
                arguments["fi"] = None  # the quiver's file may carry one
            arguments, nodes = with_order_settled(arguments, nodes), settled(nodes)
            if not is_for_table and (central_charges := arguments.pop("central_charges", None)) is not None:
                arguments["fi"] = _fi_of(central_charges, nodes, arguments.get("dim", (1,) * nodes.node_count))
            _warn_of_unused_values(arguments, nodes)
            return function(**arguments)

        return with_nodes

    return decorate


def _warn_of_unused_values(arguments: dict[str, Any], nodes: Quiver) -> None:
    """Only the invariants of charges up to --dim enter a result, so one beyond it may be a slip."""
    try:
        dim = read_charge(arguments.get("dim"), nodes, "dim")
    except InputError:
        return  # the command has no --dim, or says itself what is wrong with it
    for name in ("single_centered", "attractor"):
        given = arguments.get(name) or ()
        if outside := [charge for charge in given if len(charge) == len(dim) and any(map(gt, charge, dim))]:
            warn(
                f"{OPTIONS[name].flag} has no effect at {', '.join(map(format_vector, outside))}: only charges up to "
                f"--dim {format_vector(dim)} enter. Check the order of the nodes.",
                InputWarning,
            )


def _fi_of(central_charges: Any, nodes: Quiver, dim: Any) -> object:
    from flintquiver.invariants.central_charges import fi_from_central_charges

    if dim is None:
        raise click.UsageError(f"--central-charges needs --dim. {ranks_wanted(nodes.node_count)}")
    return fi_from_central_charges(nodes, dim, central_charges)


def plot_option(subject: str) -> Decorator:
    """The option --plot, which fails before the work if no picture can be made."""

    def check(context: click.Context, parameter: click.Parameter, file: str | None) -> str | None:
        from flintquiver.formats.plots import require_plotting

        if file is not None and not context.resilient_parsing:
            require_plotting(file)
        return file

    description = f"Also draw {subject}, as a .png, .pdf or .svg."
    return click.option(
        "--plot", "picture", metavar="FILE", callback=check, shell_complete=complete_files, help=description
    )


def method_option(methods: Collection[str], description: str | None = None) -> Decorator:
    return option("method", description, choices=methods)


def format_choice(*formats: str) -> Decorator:
    hints = {
        "latex": "latex is for math mode",
        "latex-page": "latex-page breaks into lines and pages",
        "euler": "euler is the Euler characteristic",
        "unrefined": "unrefined is the value at y = 1",
        "spreadsheet": "spreadsheet is csv with an apostrophe before what would be taken for a formula",
    }
    description = "; ".join(["The form of the output", *(hints[name] for name in formats if name in hints)]) + "."
    return click.option(
        "--format", "output_format", type=click.Choice(formats), default="text", show_default=True, help=description
    )


def single_centered_options(function: Callable[..., Any]) -> Callable[..., Any]:
    """The options that fix the Ω_S. The command gets the values of --plain-cycles among `single_centered`."""

    @combined(*map(option, ("single_centered", "plain_cycles", "unknown", "r_charges", "generalized")))
    @wraps(function)
    def with_values(plain_cycles: bool, **arguments: Any) -> Any:
        if arguments["r_charges"] is None:
            del arguments["r_charges"]
        if arguments.get("zero_potential"):
            # Only here is --plain-cycles still apart from its values, of which there may be none.
            require_compatible(plain_cycles=plain_cycles, **arguments)
        if arguments.get("from_attractor"):
            refuse(
                "--from-attractor", "plain_cycles", remedy="It gives single-centered invariants, not attractor ones."
            )
        if plain_cycles:
            values = plain_cycle_values(arguments["quiver"], arguments["dim"])
            given = arguments["single_centered"]
            if replaced := [
                format_vector(charge) for charge in values if given.get(charge, values[charge]) != values[charge]
            ]:
                no_effect(f"--single-centered at {', '.join(replaced)}, where your value is used", "plain_cycles")
            arguments["single_centered"] = values | given
        return function(**arguments)

    return with_values


def cache_options(function: Callable[..., Any]) -> Callable[..., Any]:
    """The options that choose the cache. The command does not get them."""

    @click.option(
        "--cache",
        metavar="FOLDER",
        shell_complete=complete_files,
        help="Where results are kept, or off.  [default: see 'cache info']",
    )
    @click.option("--cache-size", metavar="SIZE", help="Evict the oldest entries to stay below this.  [default: none]")
    @click.option("--store-everything", is_flag=True, help="Also keep what is quicker to compute than to write.")
    @wraps(function)
    def with_cache(cache: str | None, cache_size: str | None, store_everything: bool, **arguments: Any) -> Any:
        use_cache(cache, size_limit=cache_size, store_everything=store_everything)
        if cache == "off":
            no_effect("--cache off", "cache_size", "store_everything")
        try:
            return function(**arguments)
        except KeyboardInterrupt:
            if (store := current_store()) and store.has_lasting_work:
                store.flush()
                if isinstance(store.backend, Disk) and not store.backend.trouble:
                    note("the steps that have ended are in the cache. The same command goes on from there.")
            raise

    return with_cache


def _setting(flag: str, setter: Callable[[Any], None], description: str, **attributes: Any) -> Decorator:
    return click.option(
        flag, expose_value=False, callback=lambda context, option, value: setter(value), help=description, **attributes
    )


quiver_argument = source_argument("quiver", quiver_of)
table_quiver_argument = source_argument("quiver", quiver_of, is_for_table=True)
shown_quiver_argument = source_argument("quiver", quiver_of, shows_order=True)
dim_option = option("dim", required=True)
fi_option = option("fi")
stability_options = combined(fi_option, option("towards"))
problem_options = combined(quiver_argument, dim_option, fi_option, option("central_charges"), option("towards"))
workers_option = option("workers")
perturbed_option = option("perturbed")

format_option = format_choice("text", "json", *EQUATION_FORMATS)
index_format_option = format_choice("text", "json", *EQUATION_FORMATS, *READ_OUTS)

_SECONDS: dict[str, Any] = {"type": int, "metavar": "SECONDS"}
run_options = combined(
    cache_options,
    _setting(
        "--memory-limit", set_memory_limit, "Refuse a job that needs more.  [default: up to 64GB]", metavar="SIZE"
    ),
    _setting("--time-limit", set_time_limit, "Refuse a job that needs longer.  [default: a week]", **_SECONDS),
    _setting("--slow-route-limit", set_slow_route_limit, "The same for a slow route.  [default: 300]", **_SECONDS),
    _setting(
        "--progress/--no-progress",
        show_progress,
        "Show a bar during long work.  [default: on a terminal]",
        default=None,
    ),
)
