"""A quiver, with its nodes on a circle. The hub of a star stands in the middle, and a chain lies on a line."""

import cmath
import math
from typing import Any

from matplotlib.patches import Circle, FancyArrowPatch

from flintquiver.formats.figures.style import BLUE, INK, PALE_BLUE, RED, hide_axes, put_text
from flintquiver.quivers.lattice import Vector
from flintquiver.quivers.quiver import Quiver

_LARGEST_RADIUS, _LEGIBLE_RADIUS = 0.17, 0.1
"""Of a node, where the circle of nodes has radius 1. For smaller nodes the page grows, and at last the type shrinks."""

_MOST_WITH_ONES = 12
"""Among more arrows than this, a single one goes without its count."""

_LONGEST_CHAIN, _LINK = 8, 0.9
"""The most nodes on a line, and the distance between them. A longer chain would be wider than a page."""

_MOST_GROWTH = 3
_HEAD_WIDTH = 0.075
"""The room that an arrowhead needs, on a page that has not grown."""

_BOX = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": "none"}


def draw_quiver(figure: Any, quiver: Quiver, ranks: Vector | None) -> None:
    """One arrow for each pair of nodes, with its count. The nodes hold their ranks, or else their labels."""
    axes, size, hub = figure.add_subplot(), quiver.node_count, _hub(quiver)
    radius = min(_LARGEST_RADIUS, 1.4 / size)
    growth = min(_MOST_GROWTH, max(1, _LEGIBLE_RADIUS / radius))
    scale = min(1, growth * radius / _LEGIBLE_RADIUS)
    figure.set_size_inches(growth * figure.get_size_inches())
    is_beside = bool(ranks) or max(map(len, quiver.labels)) > 25 * radius * growth / scale
    chain = _chain(quiver)
    if chain:
        points = [complex(_LINK * (chain.index(node) - (size - 1) / 2)) for node in range(size)]
        figure.set_size_inches(1.3 * _LINK * size, 3)
    else:
        points = _places(size, hub, is_beside)
    is_crowded = sum(count > 0 for row in quiver.adjacency for count in row) > _MOST_WITH_ONES

    for tail, here in enumerate(points):
        for head, there in enumerate(points):
            if not (count := quiver.adjacency[tail][head]):
                continue
            if tail == head:
                place = _draw_loop(axes, here, radius, scale)
            else:
                bend = 0.25 if quiver.adjacency[head][tail] else 0
                bend *= 1 if hub is None else min(1, 4 / size)
                others = [
                    points[node] for node in range(size) if node not in (tail, head) and quiver.adjacency[node][head]
                ]
                room = _distance_apart(here, there, others, _HEAD_WIDTH * scale / growth)
                _draw_arrow(axes, here, there, bend, radius, room, scale)
                # Off the middle, where the diagonals of a polygon would cover each other's counts.
                along = 0.5 if size < 4 or bend or chain else 0.6 if tail == hub else 0.4
                place = here + (there - here) * (along - 0.55j * bend)
            if count > 1 or not is_crowded:
                put_text(axes, place, str(count), color=RED, fontsize=13 * scale, bbox=_BOX)
        axes.add_patch(Circle((here.real, here.imag), radius, facecolor=PALE_BLUE, edgecolor=BLUE, zorder=2))
        if ranks:
            put_text(axes, here, str(ranks[tail]), fontsize=14 * scale)
        label, style = quiver.labels[tail], {"color": BLUE, "fontsize": 12 * scale}
        if not is_beside:
            put_text(axes, here, label, **style)
        elif chain:
            put_text(axes, here - 1.4j * radius, label, va="top", rotation=90 * (len(label) > 12), **style)
        elif tail == hub:
            put_text(axes, -1.4j * radius, label, va="top", rotation=90 * (len(label) > 3), **style)
        else:
            beside = here * (1 + radius * (3.6 if quiver.adjacency[tail][tail] else 1.3))
            put_text(axes, beside, label, **style, **_outwards(here, is_radial=size > 12 and len(label) > 3))
    margin = radius * (4.2 if any(row[i] for i, row in enumerate(quiver.adjacency)) else 2.3) + 0.05 / growth
    hide_axes(axes, max(1, *map(abs, points)) + margin)
    axes.set_ylim(min(point.imag for point in points) - margin, max(point.imag for point in points) + margin)


def _hub(quiver: Quiver) -> int | None:
    """The node that every arrow between two nodes touches, if it has no edge loop, and four arms or more."""
    rows = quiver.adjacency
    pairs = {frozenset((i, j)) for i, row in enumerate(rows) for j, count in enumerate(row) if count and i != j}
    common = frozenset.intersection(*pairs) if len(pairs) >= 4 else ()
    return next((node for node in common if not rows[node][node]), None)


def _chain(quiver: Quiver) -> list[int]:
    """The nodes from one end to the other, if three or more form a chain, whichever way its arrows point."""
    rows, nodes = quiver.adjacency, range(quiver.node_count)
    if not 3 <= len(nodes) <= _LONGEST_CHAIN or any(rows[node][node] for node in nodes):
        return []
    neighbours = [{other for other in nodes if rows[node][other] or rows[other][node]} for node in nodes]
    chain = [node for node in nodes if len(neighbours[node]) == 1][:1]
    while chain and len(onward := neighbours[chain[-1]] - set(chain)) == 1:
        chain += onward
    return chain if len(chain) == len(nodes) else []


def _places(size: int, hub: int | None, is_beside: bool) -> list[complex]:
    """Clockwise. The arms of a star leave a wedge free below the hub, if its label is to stand there."""
    if hub is None:
        return [cmath.rect(1, math.pi / 2 + math.pi / size - math.tau * node / size) for node in range(size)]
    wedge = max(math.tau / (size - 1), 1.0 * is_beside)
    step = (math.tau - wedge) / (size - 2)
    rim = [cmath.rect(1, -math.pi / 2 - wedge / 2 - step * place) for place in range(size - 1)]
    return [*rim[:hub], 0j, *rim[hub:]]


def _distance_apart(here: complex, there: complex, others: list[complex], width: float) -> float:
    """How far before `there` the arrow from `here` is still `width` away from those that come from the others."""
    angle = min((abs(cmath.phase((other - there) / (here - there))) for other in others), default=math.pi)
    return min(width / angle, 0.42 * abs(there - here))


def _draw_arrow(
    axes: Any, here: complex, there: complex, bend: float, radius: float, room: float, scale: float
) -> None:
    """A straight arrow has its head `room` before the node, where it would merge with others if it went on."""
    step = (there - here) / abs(there - here)
    start, end = here + radius * step * cmath.rect(1, -2 * bend), there - radius * step * cmath.rect(1, 2 * bend)
    if not bend and room > radius:
        axes.plot([start.real, end.real], [start.imag, end.imag], color=INK, linewidth=scale, zorder=1)
        end = there - room * step
    _add_arrow(axes, start, end, bend, scale)


def _draw_loop(axes: Any, here: complex, radius: float, scale: float) -> complex:
    """Returns the place for its count."""
    center = here * (1 + 1.5 * radius)
    axes.add_patch(Circle((center.real, center.imag), 0.85 * radius, fill=False, color=INK))
    start, end = (center + 0.85 * radius * here * cmath.rect(1, angle) for angle in (1.1, 1.8))
    _add_arrow(axes, start, end, 0, scale)
    return center + 0.85 * radius * here


def _add_arrow(axes: Any, start: complex, end: complex, bend: float, scale: float) -> None:
    style: dict[str, Any] = {"arrowstyle": "-|>", "mutation_scale": 18 * scale, "shrinkA": 0, "shrinkB": 0}
    ends = (start.real, start.imag), (end.real, end.imag)
    axes.add_patch(FancyArrowPatch(*ends, connectionstyle=f"arc3,rad={bend}", color=INK, linewidth=scale, **style))


def _outwards(direction: complex, is_radial: bool) -> dict[str, Any]:
    """The alignment of a text that is to extend from its anchor in this direction."""
    if is_radial:
        side, along = ("left", direction) if direction.real >= 0 else ("right", -direction)
        return {"ha": side, "rotation": math.degrees(cmath.phase(along)), "rotation_mode": "anchor"}
    return {
        "ha": "center" if abs(direction.real) < 0.3 else "left" if direction.real > 0 else "right",
        "va": "center" if abs(direction.imag) < 0.5 else "bottom" if direction.imag > 0 else "top",
    }
