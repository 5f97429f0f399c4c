"""The pages of the reference, from the public names and the help of the commands."""

import inspect
import sys

import click

import flintquiver as fq
from flintquiver.cli.program import program

# Each page has a title and the modules that feed it. A name goes to the page that matches its module most closely.
PAGES = {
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


def public_objects():
    """Each public name, with the module that defines it."""
    return {
        name: getattr(package, name).__module__
        for package in (fq, fq.steps)
        for name in package.__all__
        if name not in ("__version__", "steps")
    }


def reference_pages():
    """The Markdown of each page, by its file name."""
    pages = {}
    for page, (title, _) in PAGES.items():
        package = "flintquiver.steps" if page == "steps" else "flintquiver"
        objects = sorted((item for item in public_objects().items() if _page_of(item[1]) == page), key=_place)
        entries = [f"::: {module}.{name}" for name, module in objects]
        pages[f"reference-{page}.md"] = "\n\n".join([f"# {title}", f"Import these from `{package}`.", *entries])
    return pages | {"reference-commands.md": _commands()}


def _page_of(module):
    matches = [
        (len(prefix), page)
        for page, (_, prefixes) in PAGES.items()
        for prefix in prefixes.split()
        if module.startswith(f"flintquiver.{prefix}")
    ]
    if not matches:
        raise LookupError(f"no page of the reference takes the public names of {module}. Add it to PAGES.")
    return max(matches)[1]


def _place(item):
    """Functions come before the classes that they return, and each in the order of the source."""
    name, module = item
    names = vars(sys.modules[module])
    return not inspect.isfunction(names[name]), module, list(names).index(name)


def _commands():
    blocks = ["# Commands", "The text of `flintquiver COMMAND --help`, for each command."]

    def describe(command, context):
        blocks.append(f"## {context.command_path}\n\n```text\n{command.get_help(context)}\n```")
        for name in command.list_commands(context) if isinstance(command, click.Group) else ():
            child = command.get_command(context, name)
            describe(child, click.Context(child, context, name))

    describe(program, click.Context(program, info_name="flintquiver", terminal_width=88))
    return "\n\n".join(blocks)
