"""Chambers, along a segment or round the circle."""

import cmath
import math
from typing import Any

from flintquiver.algebra.numbers import format_vector
from flintquiver.formats.figures.style import INK, hide_axes, put_text
from flintquiver.invariants.chambers import ChamberMap
from flintquiver.quivers.lattice import Vector, support


def draw_chambers(figure: Any, found: ChamberMap) -> None:
    """The chambers are lettered, and a legend gives their indices. A circle is drawn with its true angles."""
    axes = figure.add_subplot()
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
            put_text(axes, 0.75 * rim[50], name)
        else:
            left, right = [0, *(float(wall.position or 0) for wall in found.walls), 1][place : place + 2]
            axes.axvspan(left, right, **style)
            put_text(axes, complex((left + right) / 2, 0.5), name)
    for wall in found.walls if is_circle else ():
        tip = cmath.rect(1, _angle(found, wall.fi))
        axes.plot([0, tip.real], [0, tip.imag], color=INK, linewidth=0.8)
        tilt = math.degrees(cmath.phase(tip if tip.real >= 0 else -tip))
        side = "left" if tip.real >= 0 else "right"
        put_text(axes, 1.03 * tip, format_vector(wall.fi), fontsize=7, rotation=tilt, rotation_mode="anchor", ha=side)
    if is_circle:
        hide_axes(axes, 1.4)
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
