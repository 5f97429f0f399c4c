"""The command cross."""

from typing import Any

import click

from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP
from flintquiver.cli.pairs import refuse
from flintquiver.cli.tables import show_table, table_output_options
from flintquiver.formats.writing import READ_OUT_FORMATS
from flintquiver.invariants.wall_crossing import wall_crossing


@click.command("cross", epilog=QUIVER_HELP)
@options.quiver_argument
@options.option("spectrum")
@options.option("from_fi")
@options.option("to_fi")
@options.option("from_central_charges")
@options.option("to_central_charges")
@options.option("from_towards")
@options.option("to_towards")
@options.option("dim", "The largest dimension vector.  [default: as far as the given indices go]")
@options.option("unrefined")
@table_output_options
@options.run_options
def command(dim: Any, output_format: str, mark_walls: bool, **arguments: Any) -> None:
    """Carry a table of indices from one slope to another.

    One --index may hold all that 'table' prints as text, csv, latex or mathematica: --index "$(cat table.txt)".

    \b
    Example:
      flintquiver cross '[[0,2],[-2,0]]' --index 1,0=1 --index 0,1=1 --from-fi -1,1 --to-fi 1,-1 --dim 2,2
      (0,1)  1
      (0,2)  0
      (1,0)  1
      (1,1)  -y^-1 - y
      ...
    """
    if READ_OUT_FORMATS.get(output_format) in ("betti", "hodge", "euler"):
        lost = "its sign" if output_format.startswith("euler") else "these numbers"
        refuse(f"--format {output_format}", "unrefined", remedy=f"The values at y = 1 do not fix {lost}.")
    for end in ("from", "to"):
        if arguments[f"{end}_fi"] is None and arguments[f"{end}_central_charges"] is None:
            raise click.UsageError(f"Missing option '--{end}-fi', or '--{end}-central-charges'.")
    show_table(wall_crossing(bound=dim, **arguments), output_format, arguments, mark_walls=mark_walls)
