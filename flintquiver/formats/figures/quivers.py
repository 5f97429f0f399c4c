"""A quiver, with its nodes on a circle."""

import cmath
import math
from typing import Any

from flintquiver.extras import import_extra
from flintquiver.formats.figures.style import BLUE, INK, PALE_BLUE, RED, hide_axes, put_text
from flintquiver.quivers.lattice import Vector
from flintquiver.quivers.quiver import Quiver


def draw_quiver(figure: Any, quiver: Quiver, ranks: Vector | None) -> None:
    """One arrow for each pair of nodes, with its count. The nodes hold their ranks, or else their labels."""
    axes = figure.add_subplot()
    size, patches = quiver.node_count, import_extra("matplotlib.patches", "plot")
    radius = min(0.17, 1.1 / size)
    points = [cmath.rect(1, math.pi / 2 + math.pi / size - 2 * math.pi * node / size) for node in range(size)]
    box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": "none"}

    def arrow(start: complex, end: complex, bend: float) -> None:
        ends = (start.real, start.imag), (end.real, end.imag)
        style = {"arrowstyle": "-|>", "mutation_scale": 18, "color": INK, "shrinkA": 0, "shrinkB": 0}
        axes.add_patch(patches.FancyArrowPatch(*ends, connectionstyle=f"arc3,rad={bend}", **style))

    for tail, here in enumerate(points):
        for head, there in enumerate(points):
            if not (count := quiver.adjacency[tail][head]):
                continue
            if tail == head:
                center = here * (1 + 1.5 * radius)
                axes.add_patch(patches.Circle((center.real, center.imag), 0.85 * radius, fill=False, color=INK))
                start, end = (center + 0.85 * radius * here * cmath.rect(1, angle) for angle in (1.1, 1.8))
                arrow(start, end, 0)
                put_text(axes, center + 0.85 * radius * here, str(count), color=RED, fontsize=13, bbox=box)
                continue
            step, bend = (there - here) / abs(there - here), 0.25 if quiver.adjacency[head][tail] else 0
            arrow(
                here + radius * step * cmath.rect(1, -2 * bend), there - radius * step * cmath.rect(1, 2 * bend), bend
            )
            # Off the middle, where the diagonals of a polygon would cover each other's counts.
            along = 0.5 if size < 4 or bend else 0.4
            put_text(axes, here + (there - here) * (along - 0.55j * bend), str(count), color=RED, fontsize=13, bbox=box)
        axes.add_patch(patches.Circle((here.real, here.imag), radius, facecolor=PALE_BLUE, edgecolor=BLUE))
        if ranks:
            put_text(axes, here, str(ranks[tail]), fontsize=14)
        if ranks or max(map(len, quiver.labels)) > 25 * radius:
            beside = here * (1 + radius * (3.2 if quiver.adjacency[tail][tail] else 1.6))
            side = "center" if abs(here.real) < 0.3 else "left" if here.real > 0 else "right"
            put_text(axes, beside, quiver.labels[tail], color=BLUE, ha=side)
        else:
            put_text(axes, here, quiver.labels[tail], color=BLUE)
    margin = radius * (3.8 if any(row[i] for i, row in enumerate(quiver.adjacency)) else 2.3)
    hide_axes(axes, 1 + margin)
    axes.set_ylim(min(point.imag for point in points) - margin, max(point.imag for point in points) + margin)
