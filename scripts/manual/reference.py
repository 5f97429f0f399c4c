"""Writes the pages of the reference to docs/generated/, from the public names and the help of the commands."""

import inspect
import sys

import click
from docstrings import PUBLIC
from sphinx.util.osutil import FileAvoidWrite

from flintquiver.cli.program import program

# Each page has a title and the modules that feed it. A name goes to the page that matches its module most closely.
TOPICS = {
    "indices": ("Indices", "invariants"),
    "quivers": ("Quivers", "quivers formats.reading invariants.mutation invariants.central_charges"),
    "results": ("Results and pictures", "algebra parsing formats"),
    "walls": (
        "Walls, attractors and trees",
        "invariants.attractors invariants.chamber invariants.scattering invariants.trees invariants.wall trees",
    ),
    "centers": (
        "Centers and H factors",
        "centers literal invariants.collinear invariants.coulomb_index invariants.printed_formula",
    ),
    "steps": ("The formula step by step", "steps"),
    "geometry": ("Moduli spaces, surfaces and tilings", "geometry"),
    "running": ("Settings, cache and batches", "limits progress memo batch invariants.cache"),
    "errors": ("Errors and warnings", "errors"),
}


def setup(app):
    (folder := app.srcdir / "docs/generated").mkdir(exist_ok=True)
    overview = [".. automodule:: flintquiver", ".. data:: __version__", ".. toctree::\n   :titlesonly:"]
    pages = {"python": ["Python", *overview, *(f"   {topic}" for topic in TOPICS)]}
    pages |= {topic: [title, *_entries(topic)] for topic, (title, _) in TOPICS.items()}
    context = click.Context(program, info_name="flintquiver", terminal_width=88, **program.context_settings)
    pages["commands"] = ["Commands", "The text of ``flintquiver COMMAND --help``, for each command.", *_help(context)]
    for page, (title, *blocks) in pages.items():
        with FileAvoidWrite(folder / f"{page}.rst") as file:
            file.write("\n\n".join([f"{title}\n{'=' * len(title)}", *blocks]))


def _entries(topic):
    package = "flintquiver.steps" if topic == "steps" else "flintquiver"
    yield f"Import these from ``{package}``.\n\n.. {'auto' if topic == 'steps' else 'current'}module:: {package}"
    for name in sorted((name for name in PUBLIC if _topic_of(PUBLIC[name].__module__) == topic), key=_place):
        if inspect.isclass(value := PUBLIC[name]):
            bases = ":show-inheritance:" if value.__base__.__name__ in PUBLIC or issubclass(value, Exception) else ""
            yield f".. autoclass:: {name}\n   :members:\n   :special-members: __call__\n   {bases}"
        else:
            yield f".. autofunction:: {name}" if callable(value) else f".. data:: {name}\n   :type: Laurent"


def _topic_of(module):
    matches = [
        (len(prefix), topic)
        for topic, (_, prefixes) in TOPICS.items()
        for prefix in prefixes.split()
        if module.startswith(f"flintquiver.{prefix}")
    ]
    if not matches:
        raise LookupError(f"no page of the reference takes the public names of {module}. Add it to TOPICS.")
    return max(matches)[1]


def _place(name):
    """Functions come before the classes that they return, and each in the order of the source."""
    module = PUBLIC[name].__module__
    return not inspect.isfunction(PUBLIC[name]), module, list(vars(sys.modules[module])).index(name)


def _help(context):
    command, title = context.command, context.command_path
    yield f"{title}\n{'-' * len(title)}\n\n::\n\n  " + command.get_help(context).replace("\n", "\n  ")
    for name in command.list_commands(context) if isinstance(command, click.Group) else ():
        yield from _help(click.Context(command.get_command(context, name), context, name))
