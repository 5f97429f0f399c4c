"""Scattering diagrams. A place is a complex number, in printer's points from the middle of the page."""

import cmath
import math
from itertools import combinations, pairwise
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.patches import Rectangle
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator

from flintquiver.algebra.numbers import format_vector
from flintquiver.formats.figures.labels import Labels
from flintquiver.formats.figures.scattering_pages import (
    HALF_HEIGHT,
    HALF_WIDTH,
    RADIUS,
    Page,
    large_volume_page,
    round_page,
)
from flintquiver.formats.figures.style import GREY, INK, RED, put_math
from flintquiver.quivers.lattice import Vector, primitive
from flintquiver.trees.rays import ScatteringDiagram, ScatteringRay

_FONT, _SMALL_FONT, _INNER_FONT = 13, 11, 10
"""In points. The picture is about 7 inches wide, and must stay legible when it is printed 5 inches wide."""
_TIP_GAP = 8
_MOST_MULTIPLES = 6
_MOST_TO_PART = 80
"""With more lines than this the rim is full, and longer rays would only meet others."""

_LEADERS = [(gap, 0.0) for gap in (0, 12, 24, 36, 48)]
_LEADERS += [(gap, turn) for gap in (6, 18, 30, 48, 66, 84) for turn in (0.3, -0.3, 0.6, -0.6, 0.9, -0.9)]
_LEADERS += [
    (gap, side * turn) for gap in (6, 18, 30, 48, 66, 84, 102) for turn in (0.15, 0.45, 0.75, 1.2) for side in (1, -1)
]
"""The length of the dotted line from a tip to its label, and its angle with the ray, from the best to the worst."""

_COLOURS = LinearSegmentedColormap.from_list("cost", colormaps["viridis"](np.linspace(0.12, 0.85, 32)))


def draw_scattering_diagram(figure: Any, diagram: ScatteringDiagram) -> None:
    """Initial rays are bold, the ray of the bound is red, and the others are coloured by cost."""
    figure.set_layout_engine("none")
    width, height = (RADIUS + 60, RADIUS + 90) if diagram.quiver else (HALF_WIDTH + 15, HALF_HEIGHT + 80)
    figure.set_size_inches(width / 36, height / 36)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(-width, width), ylim=(-height, height))
    axes.axis("off")
    page = round_page(diagram) if diagram.quiver else large_volume_page(axes, diagram)
    paths = {ray.charge: _path(ray, page, ray.initial and bool(diagram.quiver)) for ray in diagram.rays}

    if diagram.quiver:
        _part_tips(diagram, paths, page)

    costs = [float(ray.cost) for ray in diagram.rays if not ray.initial]
    scale = ScalarMappable(Normalize(min(costs), max(costs)), _COLOURS)
    dots = _draw_rays(axes, diagram, paths, scale)
    labels = Labels(axes)
    if page.origin is not None:
        axes.plot(page.origin.real, page.origin.imag, "*", color=RED, markerfacecolor="white", markersize=10, zorder=6)
        labels.reserve([page.origin], 5)
    left_out = _label_rays(axes, labels, diagram, paths, page, dots)

    bottom = min(labels.lowest(), -RADIUS if diagram.quiver else -HALF_HEIGHT - 18) - 22
    note = r"Numbers are $\Omega$ at $y=1$."
    note += "" if page.origin is None else " The star marks the FI parameters."
    if left_out:
        note += f"\n{left_out} {'label is' if left_out == 1 else 'labels are'} left out for lack of room."
    put_math(axes, complex(15 - width, bottom), note, ha="left", fontsize=_FONT - 1)
    if len(set(costs)) > 1:
        bar = axes.inset_axes((width - 105, bottom - 2, 90, 5), transform=axes.transData)
        figure.colorbar(scale, cax=bar, orientation="horizontal", ticks=MaxNLocator(5, integer=True))
        bar.tick_params(labelsize=_SMALL_FONT, length=2)
        bar.set_title("total rank" if diagram.quiver else "$c - rv$ at the start", fontsize=_FONT - 1, pad=3)


def _path(ray: ScatteringRay, page: Page, whole_line: bool) -> list[complex]:
    """The jumps of a ray, and then its end."""
    heading = page.heading(ray.direction)
    if whole_line:
        # The start of a whole line may be too far away for floats, so move along it exactly.
        (u, v), (du, dv) = ray.start, ray.direction
        step = (ray.time(page.anchor) - ray.time(ray.start)) / (du * du + dv * dv)
        near = page.place((u + step * du, v + step * dv))
        return [near - heading * page.room(near, -heading), near + heading * page.room(near, heading)]
    places = [page.place(point) for point, _ in ray.jumps]
    last = places[-1]
    length = max(0.0, page.room(last, heading))
    if ray.end is not None:
        length = min(length, abs(page.place(ray.end) - last))
    return [*places, last + heading * length]


def _part_tips(diagram: ScatteringDiagram, paths: dict[Vector, list[complex]], page: Page) -> None:
    """Prolong two rays that end at one place until they are apart, so that a label there names only one."""
    lines = {primitive(ray.charge): ray for ray in diagram.rays}
    if len(lines) > _MOST_TO_PART:
        return
    tips = {line: paths[ray.charge][-1] for line, ray in lines.items()}
    for pair in combinations(lines, 2):
        for extra in range(0, 48, 4):
            first, second = (tips[line] + extra * page.heading(lines[line].direction) for line in pair)
            if abs(first - second) > (_TIP_GAP if extra else _TIP_GAP / 2):
                tips.update(zip(pair, (first, second), strict=True))
                break
    for charge, path in paths.items():
        path[-1] = tips[primitive(charge)]


def _draw_rays(axes: Any, diagram: ScatteringDiagram, paths: dict[Vector, list[complex]], scale: Any) -> list[complex]:
    """Draw the lines, with a dot at each jump, and return the places of the dots."""
    thin = min(0.9, max(0.2, 7 / math.sqrt(len(paths))))
    rays = sorted(diagram.rays, key=lambda ray: (ray.charge == diagram.bound, ray.initial, -ray.cost))
    lines = LineCollection(
        [[(place.real, place.imag) for place in (paths[ray.charge][0], paths[ray.charge][-1])] for ray in rays],
        colors=[
            INK if ray.initial else RED if ray.charge == diagram.bound else scale.to_rgba(float(ray.cost))
            for ray in rays
        ],
        linewidths=[0.7 + thin if ray.initial or ray.charge == diagram.bound else thin for ray in rays],
    )
    axes.add_collection(lines)
    dots = list(dict.fromkeys(place for ray in rays if not ray.initial for place in paths[ray.charge][:-1]))
    if not diagram.quiver:
        lines.set_clip_path(
            Rectangle((-HALF_WIDTH, -HALF_HEIGHT), 2 * HALF_WIDTH, 2 * HALF_HEIGHT, transform=axes.transData)
        )
        dots = [place for place in dots if abs(place.real) < HALF_WIDTH and abs(place.imag) < HALF_HEIGHT]
    axes.plot(np.real(dots), np.imag(dots), "o", color=INK, markersize=3.8 * thin, markeredgewidth=0)
    return dots


def _label_rays(
    axes: Any,
    labels: Labels,
    diagram: ScatteringDiagram,
    paths: dict[Vector, list[complex]],
    page: Page,
    dots: list[complex],
) -> int:
    """The charge and its last Ω stand past the end of a ray. Where labels would collide, the cheaper ray wins.

    Returns:
        The number of labels that found no room.
    """
    lines: dict[Vector, list[ScatteringRay]] = {}
    for ray in diagram.rays:
        # On the projective plane only the curves are followed to the edge of the picture.
        if diagram.quiver or (ray.end is None and abs(paths[ray.charge][0].real) < HALF_WIDTH):
            lines.setdefault(primitive(ray.charge), []).append(ray)

    def leader(rays: list[ScatteringRay]) -> ScatteringRay:
        return next((ray for ray in rays if ray.charge == diagram.bound), rays[0])

    for rays in lines.values() if diagram.quiver else ():
        # A ray that was prolonged past the rim must not run through a label.
        end, heading = paths[rays[0].charge][-1], page.heading(rays[0].direction)
        labels.reserve([place for step in range(2, 48, 4) if abs(place := end - heading * step) > RADIUS], 0)

    named = []
    waiting = sorted(lines.values(), key=lambda rays: (not rays[0].initial, leader(rays).charge != diagram.bound))
    # Every ray first gets the chance of a straight label, which a turned one could block.
    for leaders in (_LEADERS[:5], _LEADERS[5:]) if diagram.quiver else (_LEADERS[:1],):
        tried, waiting = waiting, []
        for rays in tried:
            ray = leader(rays)
            text, heading, end = _line_label(rays, ray), page.heading(ray.direction), paths[ray.charge][-1]
            size, colour = _FONT if ray.initial else _SMALL_FONT, RED if ray.charge == diagram.bound else INK
            if any(
                _label_tip(axes, labels, text, end, heading * cmath.rect(1, turn), gap, size, colour)
                for gap, turn in leaders
            ):
                named.append((ray, heading, colour))
            else:
                waiting.append(rays)
    for ray, heading, colour in named:
        if ray.charge == diagram.bound:
            _label_stretches(labels, ray, paths[ray.charge], heading, colour, [])
    labels.reserve(dots, 1.5)
    for ray, heading, colour in named:
        if diagram.quiver and ray.charge != diagram.bound and len(ray.jumps) > 1:
            line = primitive(ray.charge)
            others = [(path[0], path[-1]) for charge, path in paths.items() if primitive(charge) != line]
            _label_stretches(labels, ray, paths[ray.charge], heading, colour, others)
    return len(waiting)


def _label_tip(
    axes: Any, labels: Labels, text: str, end: complex, heading: complex, gap: int, size: float, colour: str
) -> bool:
    """Write the label `gap` past the end of a ray, if there is room, with a dotted line that leads to it."""
    way, tip = [end + heading * step for step in range(0, gap, 4)], end + heading * gap
    middle = tip + heading * (3 + labels.length(text, size) / 2)
    if not (labels.is_free(way, 0.5) and labels.put(text, middle, heading, size, color=colour)):
        return False
    axes.plot([end.real, tip.real], [end.imag, tip.imag], ":", color=GREY, linewidth=0.6, clip_on=False)
    labels.reserve(way, 0.5)
    return True


def _line_label(rays: list[ScatteringRay], leader: ScatteringRay) -> str:
    """The multiples of a charge share a line, and are written as k(1,1): 3, −6, 18."""
    count = math.gcd(*leader.charge)
    if len(rays) == 1 or count > _MOST_MULTIPLES:
        return format_vector(leader.charge) + ("" if leader.initial else f": {leader.jumps[-1][1].unrefined()}")
    indices = {math.gcd(*ray.charge): ray.jumps[-1][1].unrefined() for ray in rays}
    values = [str(indices.get(multiple, 0)) for multiple in range(1, min(max(indices), _MOST_MULTIPLES) + 1)]
    more = ", …" if max(indices) > _MOST_MULTIPLES else ""
    return f"k{format_vector(primitive(leader.charge))}: {', '.join(values)}{more}"


def _label_stretches(
    labels: Labels,
    ray: ScatteringRay,
    path: list[complex],
    heading: complex,
    colour: str,
    others: list[tuple[complex, complex]],
) -> None:
    """Ω between two jumps stands beside the ray, where none of the others is nearer. On it, a minus would be lost."""
    tails, heads = np.array(others, complex).reshape(-1, 2).T

    def is_clear(place: complex, distance: float) -> bool:
        along = np.clip(((place - tails) / (heads - tails)).real, 0, 1)
        return bool((abs(tails + along * (heads - tails) - place) > distance).all())

    halo = [withStroke(linewidth=2.5, foreground="white")]
    for (start, end), (_, index) in zip(pairwise(path[:-1]), ray.jumps, strict=False):
        number = str(index.unrefined())
        # A number beside a steep ray stays level, so that it does not run along the neighbours.
        is_steep, length = abs(heading.imag) > 0.99, labels.length(number, _INNER_FONT)
        if abs(end - start) < (_INNER_FONT if is_steep else length) + 2:
            continue
        aside = heading * 1j * (length / 2 + 2.5 if is_steep else _INNER_FONT / 2 + 0.5)
        for middle in (start + (end - start) * share + side for share in (0.5, 0.3, 0.7) for side in (aside, -aside)):
            if is_clear(middle, abs(aside)) and labels.put(
                number, middle, 1 if is_steep else heading, _INNER_FONT, color=colour, path_effects=halo
            ):
                break
