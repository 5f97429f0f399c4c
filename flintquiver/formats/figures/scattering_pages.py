"""Where a scattering diagram goes on the page. A place is a complex number, in printer's points from the middle."""

import math
from collections.abc import Callable
from fractions import Fraction
from operator import mul
from typing import Any, NamedTuple

import numpy as np

from flintquiver.formats.figures.style import GREY, INK, put_math
from flintquiver.trees.planes import Point
from flintquiver.trees.rays import ScatteringDiagram

RADIUS, HALF_WIDTH, HALF_HEIGHT = 175, 225, 150


class Page(NamedTuple):
    place: Callable[[Point], complex]
    """An affine map from the plane of stability conditions."""
    heading: Callable[[tuple[int, int]], complex]
    """The unit vector of a direction."""
    room: Callable[[complex, complex], float]
    """How far a ray can go from a point, in a direction, before it leaves the picture."""
    anchor: Point
    """A point in the picture."""
    origin: complex | None = None
    """The place of the given FI parameters, if they are shown."""


def round_page(diagram: ScatteringDiagram) -> Page:
    """A disc round all the vertices, in a metric in which the directions of the nodes are spread evenly.

    The first node runs to the right.
    """
    rows = [ray.direction for ray in diagram.rays if ray.initial]
    directions = np.array(rows, float) / max(abs(entry) for row in rows for entry in row)
    spread, axes = np.linalg.eigh(directions.T @ directions)
    across, up = (complex(*column) for column in (axes / np.sqrt(spread) @ axes.T).T)
    first = across * directions[0][0] + up * directions[0][1]
    across, up = across / first, up / first
    # Exact differences come first, since the vertices may lie close together and far from (0, 0).
    vertices = sorted({point for ray in diagram.rays if not ray.initial for point, _ in ray.jumps})
    corner, origin, has_one_vertex = vertices[0], (Fraction(), Fraction()), len(vertices) == 1

    def distance(point: Point) -> Fraction:
        return max(abs(point[0] - corner[0]), abs(point[1] - corner[1]))

    # The FI parameters are shown if the bound has its index there, unless they would dwarf the vertices.
    has_line = any(ray.charge == diagram.bound for ray in diagram.rays)
    unit = max(map(distance, vertices)) or distance(origin) or 1
    shows_origin = has_line and not sum(map(mul, diagram.fi_at(origin), diagram.bound)) and distance(origin) <= 3 * unit

    def linear(u: float, v: float) -> complex:
        return complex(across * u + up * v)

    def unscaled(point: Point) -> complex:
        return linear(float((point[0] - corner[0]) / unit), float((point[1] - corner[1]) / unit))

    def heading(direction: tuple[int, int]) -> complex:
        vector = linear(*direction)
        return vector / abs(vector)

    places = np.array([unscaled(point) for point in vertices + [origin] * shows_origin])
    if has_one_vertex:
        # Every ray leaves this vertex within one wedge, so the vertex makes room for it.
        wedge = sum(map(heading, rows))
        zoom = 0.35 * RADIUS / (abs(places[-1]) or 1)
        middle = 0.62 * RADIUS / zoom * wedge / max(abs(wedge), 1)
    else:
        middle = _middle(places)
        zoom = 0.72 * RADIUS / abs(places - middle).max()

    def room(point: complex, heading: complex) -> float:
        turned = point / heading
        return math.sqrt(max(0.0, RADIUS**2 - turned.imag**2)) - turned.real

    def place(point: Point) -> complex:
        return complex(zoom * (unscaled(point) - middle))

    return Page(place, heading, room, corner, place(origin) if shows_origin else None)


def _middle(places: Any) -> complex:
    """Nearly the centre of the smallest disc round the points: ever shorter steps towards the farthest one."""
    middle = complex(places.mean())
    for step in range(2, 400):
        middle += (places[abs(places - middle).argmax()] - middle) / step
    return middle


def large_volume_page(axes: Any, diagram: ScatteringDiagram) -> Page:
    """v runs to the right. Upwards is u, sheared as by a twist, so that the ray of the curves tops the parabola."""
    axis = next(ray.start[1] for ray in diagram.rays if ray.charge == diagram.bound)

    def height(point: Point) -> Fraction:
        return point[0] + axis * point[1] - axis * axis / 2

    # The widest wall of the curves, of half-width degree/2, is at the height degree²/8.
    reach = diagram.bound[1] / 2 + 0.7
    low, high = -reach * reach / 2, 1.15 * diagram.bound[1] ** 2 / 8 + 0.3
    bundles = sorted({ray.start for ray in diagram.rays if ray.initial and abs(ray.start[1] - axis) < reach})
    across, up = HALF_WIDTH / reach, 2 * HALF_HEIGHT / (high - low)

    def place(point: Point) -> complex:
        return complex(across * float(point[1] - axis), up * (float(height(point)) - low) - HALF_HEIGHT)

    def heading(direction: tuple[int, int]) -> complex:
        vector = complex(across * direction[1], up * float(direction[0] + axis * direction[1]))
        return vector / abs(vector)

    def room(point: complex, heading: complex) -> float:
        sides = (HALF_WIDTH, point.real, heading.real), (HALF_HEIGHT, point.imag, heading.imag)
        return min((math.copysign(half, step) - at) / step for half, at, step in sides if abs(step) > 1e-12)

    offsets = np.linspace(-reach, reach, 201)
    rim = up * (-(offsets**2) / 2 - low) - HALF_HEIGHT
    axes.fill_between(across * offsets, -HALF_HEIGHT, rim, color=GREY, alpha=0.22, linewidth=0)
    axes.plot([-HALF_WIDTH, HALF_WIDTH], [-HALF_HEIGHT] * 2, color=INK, linewidth=0.7)
    put_math(axes, complex(HALF_WIDTH + 7, -HALF_HEIGHT), "$v$", fontsize=14)
    for point in bundles:
        at = place(point)
        axes.plot([at.real] * 2, [-HALF_HEIGHT, at.imag], color=GREY, linewidth=0.4, linestyle=":")
        axes.plot(at.real, at.imag, "o", color=INK, markerfacecolor="white", markersize=4.5, zorder=4)
        name = rf"$\mathcal{{O}}({point[1]})$"
        put_math(axes, complex(at.real, -HALF_HEIGHT - 5), name, va="top", fontsize=min(13, across / 2.6))
    return Page(place, heading, room, bundles[0])
