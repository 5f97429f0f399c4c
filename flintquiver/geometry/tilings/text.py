"""Tilings as text: a potential in named arrows, after the ends of those arrows if they are to be chosen.

a, b: 0 -> 1
c, d: 1 -> 0
W = a c b d - a d b c

A plain potential has only names, signs, and spaces or * between the names. Its nodes stand in the order in which it
reaches them. In any other, the indices of the arrows are the nodes.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from flintquiver.errors import TilingError, quoted
from flintquiver.geometry.tilings import notation
from flintquiver.geometry.tilings.node_indices import ends_by_indices, warn_of_digits
from flintquiver.geometry.tilings.notation import Word
from flintquiver.geometry.tilings.potential import Potential, Term, implied_arrows, require_small
from flintquiver.parsing.text import require_short, split_outside_brackets
from flintquiver.quivers.graphs import Edge

_PLAIN_NAME = re.compile(r"[^\W\d_][\w'^{}]*")
_ENDS = re.compile(r"([^:]*):\s*([0-9]{1,9})\s*->\s*([0-9]{1,9})")


def read_text(text: str) -> tuple[tuple[Edge, ...], Potential]:
    """The ends of the arrows, counted from 0, and the potential."""
    require_short(text)
    declarations, formula = _split_statements(notation.without_typesetting(text))
    plain_words = _plain_words(formula)
    declared = _read_declarations(declarations, is_plain=plain_words is not None)
    potential = _potential_of(plain_words or notation.multiplied_out(formula), formula, list(declared) or None)
    ends: Sequence[Edge]
    if declared:
        ends = list(declared.values())
    elif plain_words:
        ends = implied_arrows(potential)
        warn_of_digits(ends, potential.names)
    else:
        ends, potential = ends_by_indices(potential)
    first = 1 if min(map(min, ends)) > 0 else 0
    return tuple((source - first, target - first) for source, target in ends), replace(potential, first_node=first)


def read_potential(formula: str, names: Sequence[str]) -> Potential:
    """A potential in these arrows."""
    return _potential_of(notation.multiplied_out(formula), formula, names)


def written_potential(potential: Potential) -> str:
    plus, minus = (map(potential.shown_arrows, terms) for terms in (potential.plus, potential.minus))
    return " - ".join([" + ".join(plus), *minus])


def _split_statements(text: str) -> tuple[list[str], str]:
    """The declarations, and the formula without its left side. Other lines above "W =" are a title."""
    lines = [line.strip() for line in re.split(r"[;\n]", text.replace(":=", "="))]
    left_sides = {place: line.partition("=")[0].strip() for place, line in enumerate(lines) if "=" in line}
    heads = [place for place, side in left_sides.items() if re.search(r"\bW(?![^\W_])", side)]
    heads = heads or [place for place, side in left_sides.items() if side.isidentifier()]
    start = heads[0] if heads else 0
    declarations, formula, names = [], [], set(re.findall(r"\w+", " ".join(lines[start:]).partition("=")[2]))
    for place, line in enumerate(lines):
        if heads and place == start:
            formula.append(line.partition("=")[2])
        elif "->" in line or re.search(r": ?[0-9]" if place < start else ":", line):
            declarations.append(line)
        elif place >= start:
            formula.append(line)
        elif (words := re.findall(r"\w+", line)) and words[0] in names and re.search("[0-9]", line):
            declarations.append(line)  # a mistyped one, which must not be dropped as a title
    return declarations, " ".join(" ".join(formula).split())


def _read_declarations(lines: list[str], *, is_plain: bool) -> dict[str, Edge]:
    ends: dict[str, Edge] = {}
    for line in lines:
        if not (match := _ENDS.fullmatch(line)):
            raise TilingError(f"cannot read {quoted(line)}. Declare arrows as in 'a, b: 0 -> 1', one a line.")
        for word in filter(None, split_outside_brackets(match[1], ", ")):
            if (name := word if is_plain and _PLAIN_NAME.fullmatch(word) else notation.arrow_name(word)) is None:
                raise notation.not_an_arrow(word)
            if name in ends:
                raise TilingError(f"arrow {name} is declared twice. Give each arrow a name of its own.")
            ends[name] = int(match[2]), int(match[3])
    return ends


def _plain_words(formula: str) -> list[Word] | None:
    """The terms of a plain potential, and None for any other."""
    pieces = re.split(r"([+-])", formula if formula.startswith(("+", "-")) else "+" + formula)
    terms = [re.sub(r"[*·]", " ", piece).split() for piece in pieces[2::2]]
    counts = Counter(name for term in terms for name in term)
    if not all(terms) or not all(map(_PLAIN_NAME.fullmatch, counts)):
        return None
    is_traced = terms[0][0] in notation.TRACES and not any(terms[0][0] in term[1:] for term in terms)
    # Each arrow of a tiling occurs twice. If the words do, then one such as a1b is a name and no product.
    has_products = set(counts.values()) != {2} and any(map(notation.is_product, counts))
    return None if is_traced or has_products else list(zip(pieces[1::2], terms, strict=True))


def _potential_of(words: list[Word], formula: str, names: Sequence[str] | None) -> Potential:
    """Without `names`, the arrows are numbered in the order in which they first appear."""
    used = list(dict.fromkeys(name for _, term in words for name in term))
    require_small(0, len(used))
    if all(len(term) == 1 for _, term in words):
        raise TilingError(
            f"each term of {quoted(formula)} is one word. Put spaces between the arrows, as in 'x y z - x z y'."
        )
    numbers = {name: number for number, name in enumerate(used if names is None else names)}
    if unknown := [name for name in used if name not in numbers]:
        raise TilingError(f"the potential has an arrow {unknown[0]} whose ends are not given. Declare every arrow.")
    terms: dict[str, list[Term]] = {"+": [], "-": []}
    for sign, term in words:
        terms[sign].append(tuple(numbers[name] for name in term))
    return Potential(tuple(terms["+"]), tuple(terms["-"]), tuple(numbers))
