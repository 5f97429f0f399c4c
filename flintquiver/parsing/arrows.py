"""Lists of arrows, and the hyphen strings of QuiverTools."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise

from flintquiver.errors import QuiverError, quoted
from flintquiver.parsing.text import Document, number, require_few_nodes

Arrow = tuple[str, str, Fraction]

_COUNT = re.compile(r"(\w+)(?: ?[:*] ?| x?| ?\()(\d+(?:\.0*)?)\)?")
_HYPHEN_STRING = re.compile(r"(?:Quiver(?:\.from_string)?\()?[\"']?(\w++(?:(?:-++| -++ |, ?)\w++)++)[\"']?\)?")


def has_arrows(text: str) -> bool:
    return bool(re.search(r"->|<-|\\\[DirectedEdge\]", text))


def read_arrows(text: str) -> Document:
    """Items such as `a -> b 3` or `1 -> 2 -> 3`, and perhaps a line `nodes: a b c` that gives their order."""
    listed = re.search(r"^nodes ?[:=](.*)$", text, re.IGNORECASE | re.MULTILINE)
    body = (text.replace(listed[0], "", 1) if listed else text).replace("\\[DirectedEdge]", "->")
    body = re.sub(r"^(?:\w+ ?= ?)?(?:Graph ?\[|digraph ?\w* ?)?\s?[{\[]|[]}]{1,2};?$", "", body.strip())
    arrows: list[Arrow] = []
    for item in filter(None, map(str.strip, re.split(r"[,;\n]", body.replace('"', "")))):
        *pieces, last = map(str.strip, re.split(r"(->|<-)", item))
        counted = _COUNT.fullmatch(last) if len(pieces) == 2 else None
        names = [*pieces[::2], counted[1] if counted else last]
        if not pieces or not all(re.fullmatch(r"\w+", name) for name in names):
            raise QuiverError(f"cannot read {quoted(item)} as an arrow. Write it as a -> b, or a -> b 3 for three.")
        count = number(counted[2] if counted else "1") or Fraction()
        for (left, right), sign in zip(pairwise(names), pieces[1::2], strict=True):
            arrows.append((left, right, count) if sign == "->" else (right, left, count))
    return from_arrows(arrows, listed[1].replace(",", " ").split() if listed else None)


def from_arrows(arrows: Sequence[Arrow], nodes: list[str] | None = None) -> Document:
    named = list(dict.fromkeys(name for tail, head, _ in arrows for name in (tail, head)))
    if nodes is None:
        nodes = _natural_order(named)
    elif missing := sorted(set(named) - set(nodes)):
        raise QuiverError(f"the line of nodes leaves out {quoted(missing)}. List every node in it.")
    return _document(arrows, nodes)


def hyphen_string(text: str) -> str | None:
    """The string itself, if the text is one such as 1---2--3,1-3."""
    match = _HYPHEN_STRING.fullmatch(text)
    return match[1] if match and "-" in match[1] else None


def read_hyphens(string: str) -> Document:
    """Each hyphen is an arrow from left to right. Nodes stand in the order of their first appearance."""
    chains = [re.split(r"(-+)", chain) for chain in string.replace(" ", "").split(",")]
    arrows = (
        (tail, head, Fraction(len(hyphens)))
        for chain in chains
        for (tail, head), hyphens in zip(pairwise(chain[::2]), chain[1::2], strict=True)
    )
    return _document(arrows, list(dict.fromkeys(name for chain in chains for name in chain[::2])))


def _natural_order(names: list[str]) -> list[str]:
    """Numbered nodes go by their numbers, and others by their first appearance."""
    numbered = [re.fullmatch(r"(\D*)([0-9]{1,9})", name) for name in names]
    if len({match and match[1] for match in numbered}) == 1 and None not in numbered:
        return [name for _, name in sorted((int(match[2]), match[0]) for match in numbered if match)]
    if all(len(name) == 1 for name in names) and names != sorted(names):
        raise QuiverError(
            f"the order of the nodes is unclear: they appear as {' '.join(names)}, which is not alphabetical. "
            f"Add a first line such as 'nodes: {' '.join(sorted(names))}'."
        )
    return names


def _document(arrows: Iterable[Arrow], nodes: list[str]) -> Document:
    require_few_nodes(len(nodes))
    places = {name: place for place, name in enumerate(nodes)}
    rows = [[Fraction()] * len(nodes) for _ in nodes]
    for tail, head, count in arrows:
        if count < 0:
            raise QuiverError(f"there are {count} arrows from {quoted(tail)} to {quoted(head)}. Turn the arrow round.")
        rows[places[tail]][places[head]] += count
    return Document(rows, nodes)
