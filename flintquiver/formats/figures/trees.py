"""Flow trees, side by side, each above its contribution. Lengths are in points."""

import math
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from flintquiver.errors import InputError, ReadoutError
from flintquiver.formats.figures.scattering import draw_scattering_diagram
from flintquiver.formats.figures.style import BLUE, INK, PALE_BLUE, put_math, typeset, typeset_vector
from flintquiver.trees.listing import FlowTree

__all__ = ["draw_flow_trees", "draw_scattering_diagram"]

MOST_TREES = 24
_PAGE_WIDTH, _LEVEL, _GAP, _MARGIN = 500, 50, 12, 22
_FONT, _SMALL_FONT, _LINE = 10, 8.5, 18


class _Branch(NamedTuple):
    """A tree with its labels, and the room that it needs."""

    charge: str
    note: str
    children: tuple["_Branch", ...]
    width: float
    height: float


class _Panel(NamedTuple):
    """A tree above its contribution."""

    branch: _Branch
    value: str
    width: float
    height: float


def draw_flow_trees(figure: Any, subject: FlowTree | Sequence[FlowTree]) -> None:
    """The flow runs downwards. Each vertex has its charge, and below that the FI parameters at which it splits."""
    trees = [subject] if isinstance(subject, FlowTree) else list(subject)
    if not all(isinstance(tree, FlowTree) for tree in trees):
        raise InputError("the list holds flow trees and other things. Give only flow trees.")
    rows = _in_rows([_panel(tree) for tree in trees[:MOST_TREES]])
    figure.set_layout_engine("none")
    axes, top = figure.add_axes((0, 0, 1, 1)), -_MARGIN / 1.5
    for row in rows:
        left = -sum(panel.width for panel in row) / 2
        for panel in row:
            root = complex(left + panel.width / 2, top)
            _draw_branch(axes, panel.branch, root)
            put_math(axes, root - 1j * panel.branch.height, panel.value, va="top", fontsize=_FONT, color=INK)
            left += panel.width
        top -= max(panel.height for panel in row)
    if len(trees) > MOST_TREES:
        put_math(axes, top * 1j, f"These are the first {MOST_TREES} of {len(trees)} trees.", fontsize=_FONT)
        top -= 1.5 * _MARGIN
    width, height = max(sum(panel.width for panel in row) for row in rows), -top - _MARGIN
    axes.set(xlim=(-width / 2, width / 2), ylim=(-height, 0))
    axes.axis("off")
    figure.set_size_inches(width / 72, height / 72)


def _panel(tree: FlowTree) -> _Panel:
    branch = _measured(tree, is_root=True)
    value = _contribution(tree, branch.width)
    height = branch.height + _LINE * len(value.splitlines()) + 1.6 * _MARGIN
    return _Panel(branch, value, max(branch.width, _width(value, _FONT)) + _MARGIN, height)


def _in_rows(panels: list[_Panel]) -> list[list[_Panel]]:
    """Rows as wide as a page, or wider if the picture would otherwise be much taller than a page."""
    page_width = max(_PAGE_WIDTH, 1.1 * math.sqrt(sum(panel.width * panel.height for panel in panels)))
    rows: list[list[_Panel]] = [[]]
    for panel in panels:
        if rows[-1] and sum(other.width for other in rows[-1]) + panel.width > page_width:
            rows.append([])
        rows[-1].append(panel)
    return rows


def _contribution(tree: FlowTree, width: float) -> str:
    """A contribution that is too long to write out also has its value at y = 1."""
    text = typeset(tree.contribution, width=max(100, int(width / 1.6)))
    if r"\cdots" in text:
        with suppress(ReadoutError):
            return f"{text}\n{typeset(tree.contribution.unrefined(), width=100, lines=1)} at $y=1$"
    return text


def _measured(tree: FlowTree, is_root: bool = False) -> _Branch:
    children = tuple(map(_measured, tree.children))
    if tree.fi is not None:
        note = rf"$\zeta=({','.join(map(_fraction, tree.fi))})$"
    else:
        note = "" if is_root or tree.contribution == 1 else typeset(tree.contribution, width=60, lines=1)
    charge = typeset_vector(tree.charge)
    width = max(max(_width(charge, _FONT), _width(note, _SMALL_FONT)) + _GAP, sum(child.width for child in children))
    height = max((child.height + _LEVEL for child in children), default=2 * _LINE if note else _LINE)
    return _Branch(charge, note, children, width, height)


def _draw_branch(axes: Any, branch: _Branch, place: complex) -> None:
    box = {"boxstyle": "round,pad=0.25", "linewidth": 0.7, "edgecolor": BLUE}
    put_math(
        axes, place, branch.charge, fontsize=_FONT, bbox=box | {"facecolor": "white" if branch.children else PALE_BLUE}
    )
    if branch.note:
        put_math(axes, place - 10.5j, branch.note, va="top", fontsize=_SMALL_FONT, color=INK)
    fork = place - 26j
    left = place.real - sum(child.width for child in branch.children) / 2
    for child in branch.children:
        below = complex(left + child.width / 2, place.imag - _LEVEL)
        axes.plot([fork.real, below.real], [fork.imag, below.imag + 7], color=BLUE, linewidth=0.9, zorder=1)
        _draw_branch(axes, child, below)
        left += child.width
    if branch.children:
        axes.plot(fork.real, fork.imag, "o", color=BLUE, markersize=3)


def _fraction(value: Fraction) -> str:
    return "{" + str(value).replace("/", "{/}") + "}"


def _width(text: str, size: float) -> float:
    font = FontProperties(size=size)
    return max(
        (text_to_path.get_text_width_height_descent(line, font, True)[0] for line in text.splitlines()), default=0
    )
