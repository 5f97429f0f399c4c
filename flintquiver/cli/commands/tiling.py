"""The command tiling."""

from typing import Any

import click

from flintquiver.algebra.expression import Laurent
from flintquiver.cli import options
from flintquiver.cli.output import EQUATION_FORMATS, emit, json_line, show
from flintquiver.cli.pairs import refuse
from flintquiver.formats.geometries import read_tiling_source
from flintquiver.formats.options import in_node_order
from flintquiver.formats.plots import plot
from flintquiver.formats.tilings import describe_tiling, written_series
from flintquiver.formats.writing import CSV_FORMATS
from flintquiver.geometry.tilings import Tiling, crystal_series, ncdt_series, tiling_attractor, tiling_index
from flintquiver.geometry.tilings.arguments import read_node
from flintquiver.geometry.tilings.indices import warn_of_labels
from flintquiver.geometry.tilings.series import METHODS

TILING_HELP = f"""TILING is a name: {", ".join(Tiling.names())}; or C3/Z7(1,2,4), C2/Z4xC, Y(5,2), L(2,5,3) and their
like. P2 and dP0 are C3/Z3, and dP1 is F1. Or it is a potential such as 'x y z - x z y', as text, in a file, or - for
standard input. The indices of arrows such as Phi[1,2,1] are the nodes. To choose the numbers of the nodes otherwise,
declare the arrows: 'a, b: 0 -> 1; c, d: 1 -> 0; a c b d - a d b c'."""

_SERIES_OPTIONS = ("size", "framed_node", "method", "crystals", "unsigned")
_INDEX_OPTIONS = ("dim", "fi", "towards", "at_attractor")
_COHOMOLOGY = ("betti", "betti-latex", "euler", "euler-latex")
_SERIES_FORMATS = (*CSV_FORMATS, "totals")


@click.command("tiling", epilog=TILING_HELP)
@click.argument("source", metavar="TILING", shell_complete=options.complete_files)
@options.option("size")
@options.option("framed_node")
@options.method_option(METHODS, "The route to the refined series. crystals rests on no conjecture.")
@options.option("crystals")
@options.option("unsigned")
@options.option("dim", "Give the index of this dimension vector, without framing.")
@options.stability_options
@options.option("at_attractor")
@options.option("slope")
@options.format_choice("text", "json", *EQUATION_FORMATS, *_COHOMOLOGY, "unrefined", *_SERIES_FORMATS)
@options.plot_option("the toric diagram and the periodic quiver")
@options.run_options
def command(source: str, output_format: str, picture: str | None, **given: Any) -> None:
    """A brane tiling: its arrows and toric diagram, its series, or an index.

    \b
    Example:
      flintquiver tiling conifold --size 2
      (0,0)  1
      (1,0)  1
      (1,1)  -y - y^3
    """
    tiling = read_tiling_source(source)
    warn_of_labels(tiling, given["dim"], given["fi"], given["towards"])
    given = in_node_order(given, tiling.quiver)
    inputs = {"tiling": {"arrows": tiling.arrows, "plus": tiling.plus, "minus": tiling.minus}}
    if given["size"] is not None:
        refuse("--size", *_INDEX_OPTIONS)
        _show_series(tiling, inputs, output_format, given)
    elif given["dim"] is not None:
        refuse("--dim", *_SERIES_OPTIONS)
        _show_index(tiling, inputs, output_format, given)
    else:
        remedy = "Add --size for a series, or --dim for an index."
        refuse("the tiling alone", *_SERIES_OPTIONS, *_INDEX_OPTIONS, "slope", remedy=remedy)
        if output_format not in ("text", "json"):
            raise click.UsageError(f"the tiling alone prints as text or json, not as {output_format}. {remedy}")
        text, facts = describe_tiling(tiling)
        show(output_format, inputs, text, **facts)
    if picture:
        plot(tiling, picture)


def _show_series(tiling: Tiling, inputs: dict[str, Any], output_format: str, given: dict[str, Any]) -> None:
    if output_format in _COHOMOLOGY:
        raise click.UsageError(f"--format {output_format} is for one index, and --size gives a series. Use --dim.")
    size, node = given["size"], given["framed_node"]
    if given["crystals"]:
        refuse("--crystals", "method")
        kind, choices = "crystals", {"signed": not given["unsigned"], "slope": given["slope"]}
        series = crystal_series(tiling, size, node=node, **choices)
    else:
        refuse("the refined NCDT series", "slope", "unsigned", remedy="Add --crystals, or leave it out.")
        kind, choices = "ncdt", {"method": given["method"]}
        series = ncdt_series(tiling, size, node=node, **choices)
    if output_format == "json":
        position = read_node(node, tiling.quiver)
        rows = [{"dim": dim, "result": Laurent(value)} for dim, value in series.items()]
        emit(json_line(inputs | choices, kind=kind, size=size, node=position, series=rows))
    else:
        emit(written_series(series, output_format))


def _show_index(tiling: Tiling, inputs: dict[str, Any], output_format: str, given: dict[str, Any]) -> None:
    if output_format in _SERIES_FORMATS:
        raise click.UsageError(f"--format {output_format} is for a series, and --dim gives one index. Leave it out.")
    if given["at_attractor"]:
        refuse("--attractor", "fi", "towards")
        if output_format in _COHOMOLOGY:
            remedy = "The variant does not show the dimension of the moduli space. Use --format unrefined."
            refuse(f"--format {output_format}", "slope", remedy=remedy)
        kind, choices = "attractor", {name: given[name] for name in ("dim", "slope")}
        index = tiling_attractor(tiling, **choices)
    else:
        refuse("the index in a chamber", "slope", remedy="Add --attractor, or give FI parameters with --fi.")
        kind, choices = "index", {name: given[name] for name in ("dim", "fi", "towards")}
        index = tiling_index(tiling, **choices)
    show(output_format, inputs | choices, index, kind=kind, result=index)
