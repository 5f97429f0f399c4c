"""Pictures, with matplotlib. They need no screen, and leave pyplot's state alone."""

import cmath
import io
import math
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from flintquiver.algebra.expression import Expression
from flintquiver.algebra.numbers import format_vector
from flintquiver.centers.numerical import Equilibria
from flintquiver.errors import InputError, quoted
from flintquiver.extras import import_extra
from flintquiver.invariants.chambers import ChamberMap
from flintquiver.quivers.lattice import Vector, support
from flintquiver.quivers.quiver import Quiver, QuiverLike
from flintquiver.quivers.vectors import VectorLike, read_charge

FILE_TYPES = (".png", ".pdf", ".svg")

_INK, _BLUE, _RED = "#222222", "#2b6ca3", "#b5432e"


def plot(
    subject: "QuiverLike | Expression | Equilibria | ChamberMap",
    file: str | os.PathLike[str] | None = None,
    *,
    dim: VectorLike | None = None,
) -> Any:
    """Draw a quiver (with the ranks `dim`), the Betti numbers of an index, collinear solutions, or chambers.

    Returns the matplotlib Figure, and also saves it if `file` is a .png, .pdf or .svg.
    """
    require_plotting(file)
    figure = import_extra("matplotlib.figure", "plot").Figure(figsize=(6.4, 4.8), layout="constrained")
    axes = figure.add_subplot()
    if isinstance(subject, Expression):
        _betti_numbers(axes, subject.betti_numbers())
    elif isinstance(subject, Equilibria):
        _solutions(axes, subject)
    elif isinstance(subject, ChamberMap):
        _chambers(axes, subject)
    else:
        quiver = Quiver(subject)
        _quiver(axes, quiver, None if dim is None else read_charge(dim, quiver.node_count, "dim"))

    def as_png() -> bytes:
        figure.savefig(buffer := io.BytesIO(), format="png")
        return buffer.getvalue()

    figure._repr_png_ = as_png  # a notebook shows it even if pyplot was never imported
    if file is not None:
        try:
            figure.savefig(file, dpi=130)
        except OSError as error:
            raise InputError(f"cannot write {file}: {error.strerror}. Choose another place.") from None
    return figure


def require_plotting(file: str | os.PathLike[str] | None) -> None:
    """Raise what would otherwise be found only after a long computation."""
    import_extra("matplotlib.figure", "plot")
    if file is not None and (Path(file).suffix.lower() not in FILE_TYPES or not Path(file).parent.is_dir()):
        raise InputError(
            f"cannot save a picture as {quoted(os.fspath(file))}. Give a .png, .pdf or .svg in a folder that exists."
        )


def _text(axes: Any, point: complex, text: str, **style: Any) -> None:
    axes.text(point.real, point.imag, text, parse_math=False, **{"ha": "center", "va": "center", **style})


def _blank(axes: Any, reach: float) -> None:
    axes.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    axes.axis("off")


def _quiver(axes: Any, quiver: Quiver, ranks: Vector | None) -> None:
    size, patches = quiver.node_count, import_extra("matplotlib.patches", "plot")
    radius = min(0.17, 1.1 / size)
    points = [cmath.rect(1, math.pi / 2 + math.pi / size - 2 * math.pi * node / size) for node in range(size)]
    box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": "none"}

    def arrow(start: complex, end: complex, bend: float) -> None:
        ends = (start.real, start.imag), (end.real, end.imag)
        style = {"arrowstyle": "-|>", "mutation_scale": 18, "color": _INK, "shrinkA": 0, "shrinkB": 0}
        axes.add_patch(patches.FancyArrowPatch(*ends, connectionstyle=f"arc3,rad={bend}", **style))

    for tail, here in enumerate(points):
        for head, there in enumerate(points):
            if not (count := quiver.adjacency[tail][head]):
                continue
            if tail == head:
                center = here * (1 + 1.5 * radius)
                axes.add_patch(patches.Circle((center.real, center.imag), 0.85 * radius, fill=False, color=_INK))
                start, end = (center + 0.85 * radius * here * cmath.rect(1, angle) for angle in (1.1, 1.8))
                arrow(start, end, 0)
                _text(axes, center + 0.85 * radius * here, str(count), color=_RED, fontsize=13, bbox=box)
                continue
            step, bend = (there - here) / abs(there - here), 0.25 if quiver.adjacency[head][tail] else 0
            arrow(
                here + radius * step * cmath.rect(1, -2 * bend), there - radius * step * cmath.rect(1, 2 * bend), bend
            )
            # Off the middle, where the diagonals of a polygon would cover each other's counts.
            along = 0.5 if size < 4 or bend else 0.4
            _text(axes, here + (there - here) * (along - 0.55j * bend), str(count), color=_RED, fontsize=13, bbox=box)
        axes.add_patch(patches.Circle((here.real, here.imag), radius, facecolor="#dceaf6", edgecolor=_BLUE))
        if ranks:
            _text(axes, here, str(ranks[tail]), fontsize=14)
        beside = here * (1 + radius * (3.2 if quiver.adjacency[tail][tail] else 1.7))
        _text(axes, beside if ranks else here, quiver.labels[tail], color=_BLUE)
    _blank(axes, 1 + radius * (3.8 if any(row[i] for i, row in enumerate(quiver.adjacency)) else 2.3))


def _betti_numbers(axes: Any, numbers: Sequence[int]) -> None:
    degrees = [degree for degree, count in enumerate(numbers) if count]
    # Betti numbers soon outgrow floats, so large ones are drawn by their logarithms.
    large = max(numbers, default=0) > 10**4
    heights = [math.log10(numbers[degree]) if large else numbers[degree] for degree in degrees]
    bars = axes.bar(degrees, heights, width=2 if len(degrees) > 60 else 0.8, color=_BLUE)
    if len(degrees) <= 25 and not large:
        axes.bar_label(bars)
    axes.set(xlabel="degree $p$", ylabel=r"$\log_{10} b_p$" if large else "$b_p$")
    axes.set_title("Betti numbers" if degrees else "The moduli space is empty")
    axes.locator_params(integer=True)
    axes.margins(y=0.1)
    axes.spines[["top", "right"]].set_visible(False)


def _solutions(axes: Any, equilibria: Equilibria) -> None:
    solutions = equilibria.solutions
    axes.figure.set_figheight(1.6 + 0.4 * len(solutions))
    for row, (positions, _) in enumerate(solutions):
        axes.plot([0, max(positions)], [row, row], color="#bbbbbb", zorder=1)
        for center, position in enumerate(positions):
            axes.scatter(position, row, s=70, color=f"C{center}", zorder=2, label=None if row else f"center {center}")
    axes.set_yticks(range(len(solutions)), ["+" if solution.hessian_sign > 0 else "−" for solution in solutions])
    axes.set(xlabel="position", ylabel="sign of the Hessian", ylim=(len(solutions) - 0.4, -0.6))
    axes.set_title(f"{len(solutions)} collinear solutions" + ("" if equilibria.complete else ", and perhaps more"))
    axes.spines[["top", "right"]].set_visible(False)
    if solutions:
        axes.figure.legend(loc="outside right upper", frameon=False)


def _chambers(axes: Any, found: ChamberMap) -> None:
    """The chambers are lettered, and a legend gives their indices. A circle is drawn with its true angles."""
    is_circle = len(support(found.dim)) == 3 and all(wall.position is None for wall in found.walls)
    names = [
        chr(ord("A") + place) if len(found.chambers) <= 26 else str(place + 1) for place in range(len(found.chambers))
    ]
    for place, (name, chamber) in enumerate(zip(names, found.chambers, strict=True)):
        index = str(chamber.index)
        label = f"{name}: {index if len(index) <= 60 else index[:56] + ' ...'}"
        style = {"color": f"C{place % 10}", "alpha": 0.35, "linewidth": 0, "label": label}
        if is_circle:
            start, sweep = _sector(found, place)
            rim = [cmath.rect(1, start + sweep * step / 100) for step in range(101)]
            axes.fill([0, *(point.real for point in rim)], [0, *(point.imag for point in rim)], **style)
            _text(axes, 0.75 * rim[50], name)
        else:
            left, right = [0, *(float(wall.position or 0) for wall in found.walls), 1][place : place + 2]
            axes.axvspan(left, right, **style)
            _text(axes, complex((left + right) / 2, 0.5), name)
    for wall in found.walls if is_circle else ():
        tip = cmath.rect(1, _angle(found, wall.fi))
        axes.plot([0, tip.real], [0, tip.imag], color=_INK, linewidth=0.8)
        tilt = math.degrees(cmath.phase(tip if tip.real >= 0 else -tip))
        side = "left" if tip.real >= 0 else "right"
        _text(axes, 1.03 * tip, format_vector(wall.fi), fontsize=7, rotation=tilt, rotation_mode="anchor", ha=side)
    if is_circle:
        _blank(axes, 1.4)
    else:
        axes.set(xlim=(0, 1), xlabel="s, from start to end", yticks=[])
    axes.set_title(f"Chambers of {format_vector(found.dim)}")
    axes.figure.set_figheight((5 if is_circle else 2) + 0.2 * len(names))
    axes.figure.legend(loc="outside lower center", frameon=False, fontsize=8)


def _angle(found: ChamberMap, fi: Vector) -> float:
    """With the three terms ζ_i d_i, which add up to zero, along axes at 120°."""
    terms = [fi[node] * found.dim[node] for node in support(found.dim)]
    largest = max(map(abs, terms))
    return cmath.phase(sum(cmath.rect(term / largest, 2 * math.pi * place / 3) for place, term in enumerate(terms)))


def _sector(found: ChamberMap, place: int) -> tuple[float, float]:
    """Where the chamber starts, and the signed angle to its other wall that passes through it."""
    if not found.walls:
        return 0, 2 * math.pi
    start, inside, end = (
        _angle(found, item.fi) for item in (found.walls[place - 1], found.chambers[place], found.walls[place])
    )
    sweep = (end - start) % math.tau
    return start, sweep if (inside - start) % math.tau < sweep else sweep - math.tau
