"""Tables and trees for Jupyter, cut short when they are long.

They are plain HTML without MathJax, so that a long sum wraps, and every front end shows them alike.
"""

import html
import re
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import islice
from typing import TypeVar

from flint import fmpz

from flintquiver.algebra.cohomology import BettiNumbers, HodgeNumbers
from flintquiver.algebra.expression import Expression, terms_of
from flintquiver.algebra.numbers import format_vector
from flintquiver.algebra.printing import SHOWN_SUMMANDS, Latex, Notation
from flintquiver.algebra.tables import Formula

Node = TypeVar("Node")

SHOWN_ROWS = 30
SHOWN_TREES = 10
_SHOWN_CHILDREN = 12
_LARGEST_DIAMOND = 12
_LONGEST_TEXT = 600

_SIGNS = {r"\Omega": "Ω", r"\Delta": "Δ", r"\zeta": "ζ", r"\chi": "χ", r"\dots": "…", r"\to": "→", "\\ ": " "}
_SIGNS |= {r"\mathcal{C}": "<i>C</i>", r"\mathcal{M}": "<i>M</i>", "-": "−"}
_MATH = "font-family: 'STIX Two Text', 'Cambria', 'Times New Roman', serif; font-size: 1.25em"
_CELL = "text-align: left; vertical-align: middle; max-width: none"


class _Inline(Latex):
    """The part of LaTeX that `_typeset` knows: no fractions, and no brackets that grow."""

    def number(self, value: object) -> str:
        # Without brackets, 1/2 y could be read as 1/(2y).
        return self.group(str(value)) if "/" in str(value) else str(value)

    group = Notation.group
    quotient = Notation.quotient
    quotient_of_sums = Notation.quotient_of_sums
    omission = Notation.omission


def html_text(text: str) -> str:
    """Words, perhaps a user's, that stay words. MathJax sees no formula whose signs stand in elements of their own."""
    return re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(_cut_short(text)))


def html_value(value: object) -> str:
    """A cell, as in `latex_table`."""
    if isinstance(value, HodgeNumbers):
        return _diamond(value)
    if isinstance(value, BettiNumbers):
        rest = [f"({len(value) - SHOWN_SUMMANDS} more)"] if len(value) > SHOWN_SUMMANDS else []
        return _typeset(", ".join([*(str(fmpz(count)) for count in value[:SHOWN_SUMMANDS]), *rest]) or "all zero")
    if isinstance(value, Expression | Fraction) or type(value) is int:
        return _typeset(_Inline(shortened=True).terms(terms_of(value)))
    if isinstance(value, tuple) and all(isinstance(entry, int | Fraction) for entry in value):
        return _typeset(format_vector(value))
    if isinstance(value, Formula):
        return _typeset(_cut_short(value))
    return "" if value is None else html_text(str(value))


def html_table(header: Sequence[object], rows: Sequence[Sequence[object]]) -> str:
    """The first rows under their header, and the number of those that are left out."""

    def line(tag: str, row: Sequence[object]) -> str:
        return "<tr>" + "".join(f'<{tag} style="{_CELL}">{html_value(cell)}</{tag}>' for cell in row) + "</tr>"

    body = "".join(line("td", row) for row in rows[:SHOWN_ROWS])
    table = f'<table style="margin-left: 0"><thead>{line("th", header)}</thead><tbody>{body}</tbody></table>'
    return table + _left_out(len(rows), SHOWN_ROWS, "rows")


def html_trees(
    roots: Sequence[Node], label: Callable[[Node, bool], str], children: Callable[[Node], Sequence[Node]]
) -> str:
    """The first trees, with lines that join each node to its children. `label` is told whether a node is a root."""

    def branch(node: Node, is_root: bool) -> str:
        below = children(node)
        twigs = "".join(branch(child, False) for child in below[:_SHOWN_CHILDREN])
        twigs += _left_out(len(below), _SHOWN_CHILDREN, "parts")
        stem = f'<div style="margin-left: 1.2em; border-left: 1px solid gray">{twigs}</div>' if below else ""
        if is_root:
            return f'<div style="margin-bottom: 0.8em">{label(node, True)}{stem}</div>'
        twig = (
            '<span style="flex: none; width: 1em; height: 0.8em; margin-right: 0.3em; border-bottom: 1px solid gray">'
        )
        return f'<div style="display: flex">{twig}</span><div>{label(node, False)}{stem}</div></div>'

    return "".join(branch(root, True) for root in roots[:SHOWN_TREES]) + _left_out(len(roots), SHOWN_TREES, "trees")


def html_note(text: str) -> str:
    """A line of words above or below a table."""
    return f"<p>{html_text(text)}</p>"


def _left_out(count: int, shown: int, things: str) -> str:
    return html_note(f"The first {shown} of {count:,} {things}. print() shows all.") if count > shown else ""


def _cut_short(text: str) -> str:
    # A cut inside a number would show a wrong one.
    return text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT].rpartition(" ")[0].rstrip("\\") + " …"


def _typeset(source: str) -> str:
    """Our own LaTeX, which is only letters, signs, subscripts and superscripts."""
    text = html.escape(source, quote=False)
    text = re.sub(r"(?<![A-Za-z\\])(?<!mathcal\{)(?<!mathrm\{)[A-Za-z](?![A-Za-z])", r"<i>\g<0></i>", text)
    text = re.sub(r"\\mathrm\{(\w+)\}", r"\1", text).replace(r"\bar{\Omega}", "Ω\u0304")
    for command, sign in _SIGNS.items():
        text = text.replace(command, sign)
    for mark, tag in (("_", "sub"), (r"\^", "sup")):
        text = re.sub(mark + r"(?:\{([^{}]*)\}|(\d))", rf"<{tag}>\1\2</{tag}>", text)
    # A line breaks only before a sign, and not inside a product.
    text = re.sub(r"(?<!,) (?![+−] )", "\u00a0", text)
    return f'<span style="{_MATH}">{text}</span>'


def _diamond(numbers: HodgeNumbers) -> str:
    if not numbers:
        return "all zero"
    if len(numbers) > _LARGEST_DIAMOND:
        entries: Iterator[str] = (f"h^{{{p},{q}}} = {fmpz(count)}" for p, q, count in numbers.entries())
        *shown, last = islice(entries, SHOWN_SUMMANDS + 1)
        return _typeset(", ".join([*shown, last if len(shown) < SHOWN_SUMMANDS else r"\dots"]))
    cells = "".join(f"<span>{cell}</span>" for row in numbers.diamond_rows() for cell in row)
    grid = f"display: inline-grid; grid-template-columns: repeat({2 * len(numbers) - 1}, 1fr); text-align: center"
    return f'<div style="{grid}; line-height: 1.1; {_MATH}">{cells}</div>'
