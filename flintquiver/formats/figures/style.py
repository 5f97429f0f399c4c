"""The look that all pictures share: fit for a journal, and legible without colour."""

import io
import textwrap
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from flintquiver.algebra.expression import Expression, terms_of
from flintquiver.algebra.printing import Latex

INK, GREY, BLUE, PALE_BLUE, RED = "#222222", "#999999", "#2b6ca3", "#dceaf6", "#b5432e"
MARKERS = "os^DvP*X"
"""Shapes that tell points apart in black and white."""

_SETTINGS: Any = {
    # Journals refuse Type 3 fonts, which are matplotlib's default. Type 42 is TrueType.
    "pdf.fonttype": 42,
    "ps.fonttype": 42,
    "font.family": ["STIXGeneral", "DejaVu Sans"],
    "mathtext.fontset": "stix",
    "font.size": 12,
    "text.usetex": False,
    "legend.frameon": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
}


_turn = threading.RLock()


@contextmanager
def paper_style() -> Iterator[None]:
    """Our settings hold inside this, and the user's own again after it.

    matplotlib has one set of settings for all threads, so they take turns. Its rc_context would also undo whatever
    another thread changes meanwhile.
    """
    with _turn:
        own = {name: matplotlib.rcParams[name] for name in _SETTINGS}
        try:
            matplotlib.rcParams.update(_SETTINGS)
            yield
        finally:
            matplotlib.rcParams.update(own)


class PaperFigure(Figure):
    """A Figure that keeps our settings whenever it is saved: matplotlib reads the type of font only then."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        """As `Figure.savefig`, but the page fits the drawing, so that no label is cut off."""
        with paper_style():
            super().savefig(*arguments, **{"bbox_inches": "tight", **options})

    def _repr_png_(self) -> bytes:
        """A notebook shows this even if pyplot was never imported."""
        self.savefig(buffer := io.BytesIO(), format="png")
        return buffer.getvalue()


def put_text(axes: Any, point: complex, text: str, **style: Any) -> Any:
    """Centre plain text on the point x + iy. A user's label stays text, whatever dollar signs it holds."""
    return put_math(axes, point, text, parse_math=False, **style)


def put_math(axes: Any, point: complex, text: str, **style: Any) -> Any:
    """Centre text on the point x + iy, and typeset what stands between dollar signs."""
    return axes.text(point.real, point.imag, text, **{"ha": "center", "va": "center", **style})


def hide_axes(axes: Any, reach: float) -> None:
    """Show the square within `reach` of the origin, without a frame."""
    axes.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    axes.axis("off")


def typeset_vector(vector: Iterable[object]) -> str:
    """A charge or FI parameters, between dollar signs."""
    return f"$({','.join(f'{{{entry}}}' for entry in vector)})$"


def typeset(index: Expression, width: int = 110, lines: int = 3) -> str:
    """An index between dollar signs, in lines of about `width` characters of LaTeX. Dots mark what does not fit."""
    source = Latex().terms(terms_of(index)).replace(r"\left", "").replace(r"\right", "")
    # A line may break only before a sign that stands outside all braces.
    depth, letters = 0, []
    for place, letter in enumerate(source[: 2 * width * lines]):
        depth += (letter == "{") - (letter == "}")
        can_break = not depth and source[place + 1 : place + 3] in ("+ ", "- ")
        letters.append("~" if letter == " " and not can_break else letter)
    summands = "".join(letters) if len(letters) == len(source) else "".join(letters).rpartition(" ")[0]
    rows = textwrap.wrap(summands, width, break_long_words=False, break_on_hyphens=False)
    if len(rows) > lines or len(summands) < len(source):
        rows = rows[:lines] or [""]
        is_open = sum(row.count("(") - row.count(")") for row in rows)
        rows[-1] += r" + \cdots)\cdots" if is_open else r" + \cdots"
    return "\n".join(f"${'{}' if number else ''}{row.replace('~', ' ')}$" for number, row in enumerate(rows))
