"""The commands attractor, cross, solve, chambers and kac."""

from typing import Any

import click

from flintquiver.algebra.expression import OmS
from flintquiver.algebra.numbers import format_vector
from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP, assignments_option, show
from flintquiver.cli.overnight import TABLE_FORMATS, show_table
from flintquiver.formats.plots import plot
from flintquiver.invariants import chambers as chamber_maps
from flintquiver.invariants.attractors import attractor_invariant
from flintquiver.invariants.counting import kac_polynomial
from flintquiver.invariants.inverse import solve_single_centered
from flintquiver.invariants.wall_crossing import wall_crossing


@click.command(epilog=QUIVER_HELP)
@options.quiver_argument
@options.dim_option
@options.single_centered_options
@options.format_option
@options.run_options
def attractor(output_format: str, **arguments: Any) -> None:
    """The attractor invariant. For the converse, see coulomb --from-attractor.

    \b
    Example:
      flintquiver attractor '[[0,3,-3],[-3,0,3],[3,-3,0]]' --dim 1,1,1
      -y^-1 - y + OmS(1,1,1)
    """
    index = attractor_invariant(**arguments)
    show(output_format, arguments, index, result=index)


@click.command(epilog=QUIVER_HELP)
@options.quiver_argument
@assignments_option("--index", "spectrum", "One index at the first slope, as in 1,0=1. Those left out are zero.")
@options.vector_option("--from-fi", "The slope of the given indices.", required=True)
@options.vector_option("--to-fi", "The slope of the wanted ones.", required=True)
@options.vector_option("--from-towards", "A direction that takes the first slope off its walls.")
@options.vector_option("--to-towards", "The same for the second.")
@options.vector_option("--dim", "The largest dimension vector.  [default: as far as the given indices go]")
@click.option("--unrefined", is_flag=True, help="The indices are the values at y = 1.")
@options.format_choice(*TABLE_FORMATS)
@options.run_options
def cross(dim: Any, output_format: str, **arguments: Any) -> None:
    """Carry a table of indices from one slope to another.

    \b
    Example:
      flintquiver cross '[[0,2],[-2,0]]' --index 1,0=1 --index 0,1=1 --from-fi -1,1 --to-fi 1,-1 --dim 2,2
      (0,1)  1
    """
    show_table(wall_crossing(bound=dim, **arguments), output_format, arguments)


@click.command(epilog=QUIVER_HELP)
@options.quiver_argument
@assignments_option("--index", "indices", "One known index, as in '1,1,1=y^-2+22+y^2'.")
@assignments_option("--euler", "euler_characteristics", "One known Euler characteristic, as in 1,1,1=24.")
@options.stability_options
@assignments_option("--single-centered", "single_centered", "One OmS that is known already.")
@click.option("--generalized", is_flag=True, help="Leave every OmS free, those of the nodes included.")
@click.option("--depend-on-y", is_flag=True, help="Accept an OmS that depends on y.")
@options.format_option
@options.run_options
def solve(output_format: str, **arguments: Any) -> None:
    """The single-centered invariants that give known indices.

    \b
    Example:
      flintquiver solve '[[0,4,-4],[-4,0,4],[4,-4,0]]' --euler 1,1,1=24
      OmS(1,1,1) = 20
    """
    if not (arguments["indices"] or arguments["euler_characteristics"]):
        raise click.UsageError("Give at least one --index or --euler.")
    values = solve_single_centered(**arguments)
    text = "\n".join(f"OmS{format_vector(charge)} = {value}" for charge, value in values.items())
    rows = [{"charge": charge, "value": value} for charge, value in values.items()]
    equations = {OmS(charge): value for charge, value in values.items()}
    subject = (
        equations if output_format in options.EQUATION_FORMATS else text or "The data are consistent, and fix no OmS."
    )
    show(output_format, arguments, subject, values=rows)


@click.command(epilog=QUIVER_HELP)
@options.quiver_argument
@options.dim_option
@options.vector_option("--start", "The FI parameters where the segment starts.  [default: the circle of three nodes]")
@options.vector_option("--end", "Those where it ends.")
@options.single_centered_options
@options.format_choice("text", "json")
@options.plot_option("the chambers")
@options.run_options
def chambers(picture: str | None, output_format: str, **arguments: Any) -> None:
    """The chambers along a segment or round a circle, with the jump at each wall.

    \b
    Example:
      flintquiver chambers '[[0,2],[-2,0]]' --dim 1,1 --start -1,1 --end 3,-3
      chamber at fi = (-1,1): 0
    """
    found = chamber_maps.chambers(**arguments)
    show(output_format, arguments, found, chambers=found.chambers, walls=found.walls)
    if picture:
        plot(found, picture)


@click.command(epilog=QUIVER_HELP)
@options.quiver_argument
@options.dim_option
@options.format_option
@options.run_options
def kac(output_format: str, **arguments: Any) -> None:
    """The Kac polynomial, in q = y^2.

    \b
    Example:
      flintquiver kac '[[0,3],[0,0]]' --dim 1,1
      1 + y^2 + y^4
    """
    polynomial = kac_polynomial(**arguments)
    show(output_format, arguments, polynomial, result=polynomial)
