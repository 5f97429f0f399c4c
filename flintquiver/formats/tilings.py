"""A tiling and its series, as the command `tiling` prints them."""

from typing import Any

from flintquiver.algebra.numbers import format_vector
from flintquiver.algebra.tables import Formula, latex_table
from flintquiver.formats.spreadsheets import csv_text
from flintquiver.formats.writing import written
from flintquiver.geometry.tilings import Tiling, TilingSeries


def describe_tiling(tiling: Tiling) -> tuple[str, dict[str, Any]]:
    """As text, which `Tiling` reads back since all but the arrows and the potential are comments, and as data."""
    zigzags = [
        f"  {format_vector(zigzag.winding)}  {' '.join(tiling.arrow_names[arrow] for arrow in zigzag.arrows)}"
        for zigzag in tiling.zigzags
    ]
    diagram = tiling.toric_diagram
    remarks = [
        f"DSZ matrix: {[list(row) for row in tiling.quiver.dsz]}",
        f"toric diagram: {tiling.boundary_points} points on the boundary, {tiling.interior_points} inside",
        f"perfect matchings: {', '.join(f'{count} at {format_vector(point)}' for point, count in diagram.items())}",
        "zig-zags, with their classes:",
        *zigzags,
    ]
    facts = {
        "name": tiling.name,
        "arrow_names": tiling.arrow_names,
        "dsz": tiling.quiver.dsz,
        "shifts": tiling.shifts,
        "zigzags": tiling.zigzags,
        "toric_diagram": [{"point": point, "matchings": count} for point, count in diagram.items()],
        "boundary_points": tiling.boundary_points,
        "interior_points": tiling.interior_points,
    }
    return "\n".join([tiling.to_text(), *(f"# {remark}" for remark in remarks)]), facts


def written_series(series: TilingSeries[Any], output_format: str) -> str:
    """The series in one of the text formats."""
    match output_format:
        case "totals":
            return "\n".join(f"{size}  {total}" for size, total in enumerate(series.totals()))
        case "unrefined":
            return str(series.unrefined())
        case "latex-page":
            return latex_table((Formula("d"), Formula("Z(d)")), series.items())
        case "csv" | "spreadsheet":
            header = [*(f"d{node}" for node in range(len(next(iter(series))))), "coefficient"]
            rows = [[*dim, value] for dim, value in series.items()]
            return csv_text([header, *rows], guarded=output_format == "spreadsheet")
    return written(series, output_format)
