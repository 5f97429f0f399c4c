"""The chambers and the walls of a `ChamberMap` or a `ChamberGraph`, as tables for LaTeX and Jupyter."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from flintquiver.algebra.expression import Expression
from flintquiver.algebra.notebook import html_note, html_table
from flintquiver.algebra.numbers import format_vector
from flintquiver.algebra.tables import Formula, aligned, latex_table
from flintquiver.quivers.lattice import Vector

FI = Formula(r"\zeta")


class Crossing(NamedTuple):
    """A wall, with the places of the chambers on its two sides. `position` is its s, if it lies on a segment."""

    before: int
    after: int
    fi: Vector
    decays: tuple[tuple[Vector, Vector], ...]
    jump: Expression
    position: Fraction | None = None


class ChamberTables:
    """One table of chambers, which are numbered from `first`, and one of walls."""

    def __init__(self, chambers: Sequence[tuple[Vector, Expression]], walls: Iterable[Crossing], first: int) -> None:
        self._chambers = chambers
        names = [rf"\mathcal{{C}}_{{{first + place}}}" for place in range(len(chambers))]
        rows: list[list[object]] = [[Formula(name), *chamber] for name, chamber in zip(names, chambers, strict=True)]
        self._tables = [(["chamber", FI, Formula(r"\Omega")], rows)]
        if walls := list(walls):
            is_segment = walls[0].position is not None
            header = ["wall", *([Formula("s")] if is_segment else []), FI, "decays", Formula(r"\Delta\Omega")]
            rows = [
                [
                    Formula(rf"{names[wall.before]} \to {names[wall.after]}"),
                    *([wall.position] if is_segment else []),
                    wall.fi,
                    Formula(r",\ ".join(" + ".join(map(format_vector, decay)) for decay in wall.decays)),
                    wall.jump,
                ]
                for wall in walls
            ]
            self._tables.append((header, rows))

    def to_latex(self, page: bool) -> str:
        if page:
            return "\n\n".join(latex_table(*table) for table in self._tables)
        return aligned(rf"\Omega(\zeta = {format_vector(fi)}) &= {index.to_latex()}" for fi, index in self._chambers)

    def to_html(self, dim: Vector, labels: Sequence[str] = ()) -> str:
        is_labelled = tuple(labels) != tuple(map(str, range(len(labels))))
        nodes = f", on the nodes {', '.join(labels)}" if is_labelled else ""
        title = html_note(f"Dimension vector {format_vector(dim)}{nodes}")
        return title + "".join(html_table(*table) for table in self._tables)
