"""The command sheaves."""

import json
import tomllib
from typing import Any

import click

from flintquiver.algebra.numbers import format_vector
from flintquiver.cli import options
from flintquiver.cli.options import show
from flintquiver.cli.pairs import refuse
from flintquiver.errors import SurfaceError, quoted
from flintquiver.formats.plots import plot
from flintquiver.geometry.sheaves.dictionary import SheafQuiver, quiver_problem
from flintquiver.geometry.sheaves.divisors import format_divisor
from flintquiver.geometry.sheaves.index import SHEAF_METHODS, sheaf_index
from flintquiver.geometry.sheaves.moduli import Moduli, read_moduli
from flintquiver.parsing.text import read_file

SURFACE_HELP = """SURFACE is P2, F0, F1, one of dP1 to dP8, or a .toml or .json file with the form, anticanonical and
bundles of your own collection. A divisor is a sum such as 2H-E1-E2, or its coefficients, 2,-1,-1. The basis is H, E1,
E2, ..., and on F0 it is sigma, f. A sum may also hold the canonical class K."""


def _read_surface(source: str) -> object:
    if not source.lower().endswith((".toml", ".json")):
        return source
    text = read_file(source)
    try:
        return json.loads(text) if source.lower().endswith(".json") else tomllib.loads(text)
    except (RecursionError, ValueError) as error:
        raise SurfaceError(f"cannot read {quoted(source)}: {error}. Correct the file.") from None


@click.command("sheaves", epilog=SURFACE_HELP)
@click.argument("surface", shell_complete=options.complete_files)
@options.option("rank", required=True)
@options.option("c1")
@options.option("c2")
@options.option("chi")
@options.option("polarization")
@options.method_option(
    SHEAF_METHODS,
    "ruled is the closed formula on P2, F0 and F1, scattering is for plane curves, and auto takes the cheapest.",
)
@click.option("--show-quiver", is_flag=True, help="Give the quiver, its nodes, dim and fi, in place of the index.")
@options.index_format_option
@options.plot_option("the Betti numbers")
@options.run_options
def command(show_quiver: bool, picture: str | None, method: Any, output_format: str, **given: Any) -> None:
    """The index of sheaves on a del Pezzo surface, from their Chern classes.

    \b
    Example:
      flintquiver sheaves P2 --rank 2 --c1 -1 --c2 2 --format betti
      b_0 = 1, b_2 = 2, b_4 = 3, b_6 = 2, b_8 = 1
    """
    given["surface"] = _read_surface(given["surface"])
    moduli = read_moduli(**given)
    if not show_quiver:
        index = sheaf_index(**given, method=method)
        show(output_format, moduli.arguments(), index, method=method, result=index)
        if picture:
            plot(index, picture)
        return
    refuse("--show-quiver", "picture")
    if method not in ("auto", "quiver"):
        refuse("--show-quiver", "method")
    if output_format not in ("text", "json"):
        raise click.UsageError("--show-quiver has the formats text and json.")
    problem = quiver_problem(moduli)
    fields = problem and {**problem._asdict(), "nodes": problem.nodes}
    show(output_format, moduli.arguments(), _described(moduli, problem), problem=fields)


def _described(moduli: Moduli, problem: SheafQuiver | None) -> str:
    """The class, the class of each node, and the command that gives the index."""
    basis, (rank, c1, chi) = moduli.surface.basis, moduli.sheaf
    lines = [
        f"class: rank {rank}, c1 = {format_divisor(c1, basis)}, c2 = {moduli.c2}, chi = {chi}",
        f"expected dimension: {moduli.dimension}",
    ]
    if problem is None:
        return "\n".join([*lines, "no sheaf is stable, so there is no quiver and the index is 0"])
    if rank == 0:
        lines.append(f"the quiver is that of chi = {-problem.dim[0]}, and every chi has the same index")
    for place, node in enumerate(problem.nodes):
        lines.append(f"node {place}: rank {node[0]}, c1 = {format_divisor(node[1:-1], basis)}, chi = {node[-1]}")
    matrix = json.dumps(problem.quiver.dsz, separators=(",", ":"))
    dim, fi = (format_vector(vector).strip("()") for vector in (problem.dim, problem.fi))
    return "\n".join([*lines, f"flintquiver coulomb '{matrix}' --dim {dim} --fi {fi} --unknown zero"])
