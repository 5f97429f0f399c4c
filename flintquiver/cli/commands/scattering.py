"""The command scattering."""

from typing import Any

import click

from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP, show
from flintquiver.cli.output import note
from flintquiver.cli.pairs import refuse
from flintquiver.formats.geometries import read_quiver_source
from flintquiver.formats.options import in_node_order
from flintquiver.formats.plots import plot
from flintquiver.formats.reading import quiver_of
from flintquiver.invariants.scattering import plane_curves_diagram, scattering_diagram


@click.command("scattering", epilog=QUIVER_HELP)
@click.argument("source", metavar="[QUIVER]", required=False, shell_complete=options.complete_files)
@options.option("dim", "The largest dimension vector to follow.  [required with QUIVER]")
@options.option(
    "fi",
    "The FI parameters at the point (0,0) of the plane. They are taken as a slope, so that this point lies on the "
    "line of --dim if it has one.  [default: a plane in which the lines of the nodes stay apart]",
)
@click.option(
    "--plane-curves",
    "degree",
    type=int,
    metavar="DEGREE",
    help="In place of QUIVER: P2 at large volume, up to sheaves on curves of this degree.",
)
@click.option("--chi", type=int, default=1, show_default=True, help="The Euler characteristic of those sheaves.")
@options.format_choice("text", "json")
@options.plot_option("the diagram")
@options.run_options
def command(
    source: str | None, dim: Any, fi: Any, degree: int | None, chi: int, picture: str | None, output_format: str
) -> None:
    """The scattering diagram of a quiver whose DSZ matrix has rank 2, or of P2.

    Each ray is listed with its charge, its direction, and the index from each jump on.

    \b
    Example:
      flintquiver scattering '[[0,2],[-2,0]]' --dim 1,1 --fi 1,-1
      (1,0) along (2,0), initial, at (0,-1/2): 1
      (0,1) along (0,2), initial, at (-1/2,0): 1
      (1,1) along (2,2)
        from (-1/2,-1/2): -y^-1 - y
    """
    arguments: dict[str, Any]
    if degree is not None and source is None:
        refuse("--plane-curves", "dim", "fi")
        arguments, diagram = {"degree": degree, "chi": chi}, plane_curves_diagram(degree, chi)
    elif source is not None:
        refuse("a quiver", "degree", "chi")
        document = read_quiver_source(source, note)
        quiver, dim, fi = quiver_of(document), document.dim if dim is None else dim, document.fi if fi is None else fi
        if dim is None:
            raise click.UsageError(
                f"QUIVER needs --dim, the largest dimension vector to follow. {options.ranks_wanted(quiver.node_count)}"
            )
        diagram = scattering_diagram(quiver, dim, fi)
        arguments = in_node_order({"quiver": quiver, "dim": dim, "fi": fi}, quiver)
    else:
        raise click.UsageError("give a QUIVER, or --plane-curves with a degree.")
    show(output_format, arguments, diagram, rays=diagram.rays)
    if picture:
        plot(diagram, picture)
