"""Chambers, along a segment or round the circle. They are numbered, and a legend gives their indices."""

import cmath
import math
import re
from typing import Any

from flintquiver.formats.figures.style import BLUE, INK, hide_axes, put_math, typeset, typeset_vector
from flintquiver.invariants.chambers import ChamberMap
from flintquiver.quivers.lattice import Vector, support

_SHADES = ("#ffffff", "#dceaf6", "#c4c4c4")
"""They differ in lightness, so they survive printing in grey."""

_MOST_IN_LEGEND = 30
_LINE_HEIGHT = 0.24
"""In inches."""

_NARROWEST_SECTOR, _NARROWEST_STRIP = 0.07, 0.025
"""A narrower chamber has no room for its name, or for labels on both its walls."""


def draw_chambers(figure: Any, found: ChamberMap) -> None:
    """A circle for the plane of three nodes, and a strip for any other path."""
    axes, count = figure.add_subplot(), len(found.chambers)
    names = [rf"$\mathcal{{C}}_{{{place + 1}}}$" for place in range(count)]
    # Only its walls tell a circle from a segment. A path without any is drawn as a strip, which is true of both.
    is_circle = bool(found.walls) and found.walls[0].position is None and len(support(found.dim)) == 3
    (_draw_circle if is_circle else _draw_strip)(axes, found, names)
    title = f"Chambers of $d = ${typeset_vector(found.dim)}"
    if is_circle:
        title += r", with $\zeta$ on each wall"
    if found._labels != tuple(map(str, range(len(found._labels)))):
        title += f"\nNodes: {_as_text(', '.join(found._labels))}"
    axes.set_title(title)

    rows = []
    for name, chamber in zip(names[:_MOST_IN_LEGEND], found.chambers, strict=False):
        first, *others = typeset(chamber.index).split("\n")
        rows += [f"{name}:  {first}", *(" " * 8 + line for line in others)]
    if count > _MOST_IN_LEGEND:
        rows.append(f"and {count - _MOST_IN_LEGEND} more chambers")
    figure.set_figheight((5 if is_circle else 1.9) + _LINE_HEIGHT * len(rows))
    blanks = [axes.plot([], [], linestyle="none")[0] for _ in rows]
    figure.legend(blanks, rows, loc="outside lower center", handlelength=0, labelspacing=0.3, fontsize=10)


def _as_text(label: str) -> str:
    return label.replace("$", r"\$")


def _of_node(found: ChamberMap, node: int, *symbols: str) -> str:
    """The product of these symbols at a node. Only a plain label can be a subscript: another goes below, as text."""
    label = found._labels[node] if found._labels else str(node)
    if not re.fullmatch("[A-Za-z0-9α-ω]{1,4}", label):
        return f"${' '.join(symbols)}$ of\n{_as_text(label)}"
    subscript = label if label.isdigit() else rf"\mathrm{{{label}}}"
    return f"${''.join(f'{symbol}_{{{subscript}}}' for symbol in symbols)}$"


def _shade(place: int, count: int) -> str:
    """Neighbours differ, the last and the first included."""
    return _SHADES[2 if place == count - 1 and place % 2 == 0 and place else place % 2]


def _draw_strip(axes: Any, found: ChamberMap, names: list[str]) -> None:
    cuts = [0, *(0.5 if wall.position is None else float(wall.position) for wall in found.walls), 1]
    for place, name in enumerate(names):
        left, right = cuts[place : place + 2]
        axes.axvspan(left, right, facecolor=_SHADES[place % 2], edgecolor=INK, linewidth=0.8)
        if right - left >= _NARROWEST_STRIP:
            put_math(axes, complex((left + right) / 2, 0.5), name, fontsize=12 if right - left > 0.05 else 7)
    axes.set(xlim=(0, 1), ylim=(0, 1), yticks=[])
    axes.spines[:].set_visible(True)
    if not found.walls:
        axes.set(xticks=[], xlabel="The path meets no wall.")
    elif found.walls[0].position is None:
        name = _of_node(found, support(found.dim)[0], r"\zeta")
        axes.set(xticks=[0.5], xticklabels=["$0$"], xlabel=f"{name}, rising to the right")
    else:
        axes.set_xlabel(r"$s$, at $\zeta = (1 - s)\,\zeta_{\mathrm{start}} + s\,\zeta_{\mathrm{end}}$")


def _draw_circle(axes: Any, found: ChamberMap, names: list[str]) -> None:
    for place, name in enumerate(names):
        start, sweep = _sector(found, place)
        rim = [cmath.rect(1, start + sweep * step / 100) for step in range(101)]
        outline = [0, *(point.real for point in rim)], [0, *(point.imag for point in rim)]
        axes.fill(*outline, facecolor=_shade(place, len(names)), edgecolor=INK, linewidth=0.8)
        if abs(sweep) >= _NARROWEST_SECTOR:
            put_math(axes, 0.88 * rim[50], name, fontsize=12 if abs(sweep) > 2 * _NARROWEST_SECTOR else 8)
    labelled: list[complex] = []
    for wall in found.walls:
        tip = cmath.rect(1, _angle(found, wall.fi))
        if all(abs(tip - other) >= _NARROWEST_SECTOR for other in labelled):
            labelled.append(tip)
            side, outwards = ("left", tip) if tip.real >= -1e-9 else ("right", -tip)
            tilt = {"rotation": math.degrees(cmath.phase(outwards)), "rotation_mode": "anchor", "ha": side}
            put_math(axes, 1.03 * tip, typeset_vector(wall.fi), fontsize=9, **tilt)
    for place, node in enumerate(support(found.dim)):
        direction = cmath.rect(1, math.tau * place / 3)
        arrow = {"arrowstyle": "-|>", "color": BLUE, "linewidth": 1.2, "shrinkA": 0}
        axes.annotate("", (0.45 * direction.real, 0.45 * direction.imag), (0, 0), arrowprops=arrow)
        box = {"boxstyle": "round,pad=0.1", "facecolor": "white", "edgecolor": "none"}
        put_math(axes, 0.57 * direction, _of_node(found, node, "d", r"\zeta"), color=BLUE, bbox=box)
    hide_axes(axes, 1.45)


def _angle(found: ChamberMap, fi: Vector) -> float:
    """The direction of ζ, when the three terms d_i ζ_i, which add up to zero, lie along axes at 120°."""
    terms = [fi[node] * found.dim[node] for node in support(found.dim)]
    largest = max(map(abs, terms))
    return cmath.phase(sum(cmath.rect(term / largest, math.tau * place / 3) for place, term in enumerate(terms)))


def _sector(found: ChamberMap, place: int) -> tuple[float, float]:
    """The angle at which the chamber starts, and the signed angle through it to its other wall."""
    start, inside, end = (
        _angle(found, item.fi) for item in (found.walls[place - 1], found.chambers[place], found.walls[place])
    )
    sweep = (end - start) % math.tau
    return start, sweep if (inside - start) % math.tau < sweep else sweep - math.tau
