"""The command higgs."""

from typing import Any

import click

from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP, show
from flintquiver.cli.pairs import no_effect, refuse
from flintquiver.formats.plots import plot
from flintquiver.invariants.branches import higgs_branch
from flintquiver.invariants.counting import framed_invariant
from flintquiver.parallel import read_workers
from flintquiver.quivers.lattice import has_cycle_on
from flintquiver.quivers.vectors import read_dimension_vector
from flintquiver.routes.table import HIGGS_METHODS


@click.command("higgs", epilog=QUIVER_HELP)
@options.problem_options
@options.option("zero_potential")
@options.option("framing", "Give the smooth model with this many framing arrows to each node, and no potential.")
@options.method_option(HIGGS_METHODS)
@options.index_format_option
@options.plot_option("the Betti numbers")
@options.workers_option
@click.option("--scheduler", metavar="ADDRESS", help="Compute the pieces of the problem on this Dask cluster.")
@options.run_options
def command(
    workers: int, scheduler: str | None, picture: str | None, framing: Any, output_format: str, **arguments: Any
) -> None:
    """The index of a quiver without cycles, by Reineke's formula.

    \b
    Example:
      flintquiver higgs '[[0,3],[-3,0]]' --dim 2,2 --fi 1/2,-1/2
      -y^-5 - y^-3 - y^-1 - y - y^3 - y^5
    """
    if read_workers(workers) > 1 and (framing is not None or arguments["method"] != "auto"):
        no_effect("a slow route" if framing is None else "--framing", "workers")
    elif workers > 1 and arguments["zero_potential"]:
        quiver = arguments["quiver"]
        if has_cycle_on(quiver.adjacency, read_dimension_vector(arguments["dim"], quiver, arguments["fi"])):
            no_effect("--zero-potential on an oriented cycle", "workers")
    if framing is None:
        index = higgs_branch(**arguments, workers=workers, scheduler=scheduler)
    elif arguments["method"] != "auto":
        raise click.UsageError("--framing has only the fast route.")
    else:
        refuse("--framing", "scheduler")
        arguments = {name: arguments[name] for name in ("quiver", "dim", "fi", "towards")} | {"framing": framing}
        index = framed_invariant(**arguments)
    show(output_format, arguments, index, result=index)
    if picture:
        plot(index, picture)
