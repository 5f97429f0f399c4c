"""A brane tiling: its toric diagram, and its periodic quiver."""

import math
from itertools import product
from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch, Polygon

from flintquiver.formats.figures.style import BLUE, GREY, INK, PALE_BLUE, RED, put_text
from flintquiver.geometry.tilings import Tiling

_PANEL_POINTS = 300
"""About the width of the periodic quiver on the page."""


def draw_tiling(figure: Any, tiling: Tiling) -> None:
    """The toric diagram with the number of perfect matchings at each point, beside the periodic quiver."""
    scale = min(2, max(1, math.sqrt(tiling.node_count / 25)))
    figure.set_size_inches(8.6 * scale, 5 * scale)
    left, right = figure.subplots(1, 2, width_ratios=(3, 4))
    _toric_diagram(left, tiling)
    _periodic_quiver(right, tiling, _PANEL_POINTS * scale)
    if tiling.name:
        figure.suptitle(tiling.name, parse_math=False)


def _toric_diagram(axes: Any, tiling: Tiling) -> None:
    diagram = tiling.toric_diagram
    xs, ys = (range(min(values), max(values) + 1) for values in zip(*diagram, strict=True))
    extent = max(len(xs), len(ys))
    axes.add_patch(Polygon(tiling.corners, facecolor=PALE_BLUE, edgecolor=BLUE, linewidth=1.5))
    axes.scatter(*zip(*product(xs, ys), strict=True), s=min(6, 40 / extent), color=GREY, linewidths=0)
    axes.scatter(*zip(*diagram, strict=True), s=min(40, 200 / extent), color=INK, zorder=3)
    size, normals = max(5, min(13, 80 / extent)), {complex(*zigzag.winding) for zigzag in tiling.zigzags}
    heights = {normal: max(x * normal.real + y * normal.imag for x, y in tiling.corners) for normal in normals}
    for (x, y), count in diagram.items():
        # A number on the boundary goes outside, clear of the sides.
        away = sum(side / abs(side) for side in normals if x * side.real + y * side.imag == heights[side]) or 1j
        offset = 0.85 * size * away / abs(away)
        style = {"color": RED, "fontsize": size, "ha": "center", "va": "center", "textcoords": "offset points"}
        axes.annotate(_short(count), (x, y), (offset.real, offset.imag), **style)
    pad = max(0.5, extent / 12)
    axes.set(xlim=(xs[0] - pad, xs[-1] + pad), ylim=(ys[0] - pad, ys[-1] + pad), aspect="equal")
    for axis, values in ((axes.xaxis, xs), (axes.yaxis, ys)):
        axis.set_ticks(values[:: 1 + extent // 10])
    axes.set_title("Toric diagram, with multiplicities", fontsize=12)


def _periodic_quiver(axes: Any, tiling: Tiling, width: float) -> None:
    places, steps, (first, second) = periodic_layout(tiling)
    cell = np.array([0, first, first + second, second]) + places[0]
    center, arrow = cell.mean(), abs(steps).mean()
    # The window is a square round one period, unless that would repeat a narrow period many times.
    height = 0.5 * max(np.ptp(cell.real), np.ptp(cell.imag)) + 0.8 * arrow
    reach = complex(min(height, 0.5 * np.ptp(cell.real) + 3 * arrow), height)

    def copies(point: complex, margin: float) -> list[complex]:
        """The translates of the point that lie within this margin of the window."""
        found = []
        for row in _multiples(second.imag, (center - point).imag, reach.imag + margin):
            start = point + row * second
            columns = _multiples(first.real, (center - start).real, reach.real + margin)
            found += [start + column * first for column in columns]
        return found

    for terms, color in ((tiling.plus, PALE_BLUE), (tiling.minus, "white")):
        faces = [
            start + np.cumsum(steps[list(term)])
            for term in terms
            for start in copies(places[tiling.arrows[term[0]][0]], abs(steps[list(term)]).sum() / 2)
        ]
        outlines = [np.column_stack([face.real, face.imag]) for face in faces]
        axes.add_collection(PolyCollection(outlines, facecolors=color, edgecolors=INK, linewidths=0.8))
    unit = width / (2 * height)
    diameter = min(17, 0.42 * unit * abs(steps).min())
    for (source, _), step in zip(tiling.arrows, steps, strict=True):
        head = step / abs(step) * 0.5 * diameter / unit * np.array([0.6, -0.5 + 0.35j, -0.25, -0.5 - 0.35j])
        # Off the middle, where the two arrows of a mass term would cover each other's heads.
        heads = [middle + head for middle in copies(places[source] + 0.57 * step, 0)]
        axes.add_collection(PolyCollection([np.column_stack([h.real, h.imag]) for h in heads], color=INK, linewidths=0))
    period = Polygon(np.column_stack([cell.real, cell.imag]), fill=False, edgecolor=RED, linestyle="--", linewidth=1.6)
    axes.add_patch(period)
    for node, place in enumerate(places):
        for point in copies(place, -0.5 * diameter / unit):
            axes.plot(point.real, point.imag, "o", markersize=diameter, color=BLUE, markerfacecolor="white")
            put_text(axes, point, tiling.quiver.labels[node], fontsize=0.65 * diameter, va="center_baseline")

    low, high = center - reach, center + reach
    axes.set(xlim=(low.real, high.real), ylim=(low.imag, high.imag))
    axes.set(aspect="equal", xticks=[], yticks=[])
    axes.spines[:].set(visible=True, color=GREY)
    axes.set_title("Periodic quiver", fontsize=12)
    keys = [Patch(facecolor=PALE_BLUE, edgecolor=INK), Patch(facecolor="white", edgecolor=INK), period]
    axes.legend(keys, ["+ term", "− term", "one period"], loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3)


def periodic_layout(tiling: Tiling) -> tuple[Any, Any, tuple[complex, complex]]:
    """The place of each node, the step along each arrow and two shortest periods, as complex numbers.

    Each node sits at the mean of its neighbors, which makes the terms convex (Tutte's embedding). The plane is then
    stretched so that the arrows favor no direction. The first period is real and positive, the second points up.
    """
    incidence = np.zeros((len(tiling.arrows), tiling.node_count))
    for arrow, (source, target) in enumerate(tiling.arrows):
        incidence[arrow, source] -= 1
        incidence[arrow, target] += 1
    shifts = np.array(tiling.shifts, dtype=float)
    places = np.linalg.lstsq(incidence, -shifts, rcond=None)[0]
    steps = incidence @ places + shifts
    periods = np.linalg.cholesky(np.linalg.inv(steps.T @ steps)) @ np.array([1, 1j])
    # Lagrange's reduction of the lattice of periods.
    first, second = periods
    while abs(second := second - round((second / first).real) * first) < 0.999 * abs(first):
        first, second = second, first
    periods, second = periods / first, second / first
    return places @ periods, steps @ periods, (1, second if second.imag > 0 else -second)


def _short(count: int) -> str:
    digits, _, power = f"{count:.1e}".partition("e")
    return str(count) if count < 10**5 else rf"${digits}{{\cdot}}10^{{{int(power)}}}$"


def _multiples(period: float, middle: float, reach: float) -> range:
    """The k for which k·period is within reach of the middle."""
    return range(math.ceil((middle - reach) / period), math.floor((middle + reach) / period) + 1)
