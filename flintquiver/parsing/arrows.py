"""Lists of arrows, and the hyphen strings of QuiverTools."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise, takewhile

from flintquiver.errors import InputWarning, QuiverError, quoted, warn
from flintquiver.parsing.text import Document, Number, number, require_few_nodes, split_outside_brackets

Arrow = tuple[str, str, Number]

NAME = re.compile(r"\w[\w'^]*+(?:\([-+\w,/ ]*\))?(?:\[-?\d+\])?")
"""The label of a node, such as a, v1, O(-1), O(1,0) or O(-1)[2]."""

_COUNTED = re.compile(rf"({NAME.pattern})(?: ?[:*] ?| x?| ?\()(\d+(?:\.0*)?)\)?")
_NODE_LINE = re.compile(r"^ *\"?nodes ?[:=](.*?)(?:;(?=[^;\n]*(?:->|<-))|$)", re.IGNORECASE | re.MULTILINE)
_HYPHEN_STRING = re.compile(r"(?:Quiver(?:\.from_string)?\()?[\"']?(\w++(?:(?:-++| -++ |, ?)\w++)++)[\"']?\)?")
_GRAPH_WITH_OPTIONS = re.compile(r"((?:\w+ ?= ?)?Graph ?\[\s?\{[^{}]*->[^{}]*\})\s?,(.*)\];?", re.DOTALL)
_HARMLESS_OPTION = re.compile(
    r"DirectedEdges ?-> ?True$"
    r"|(?:Vertex(?!Weight)\w+|Edge(?:Style|ShapeFunction)|Graph(?:Layout|Style)|Image\w+|Plot\w+) ?->"
)


def has_arrows(text: str) -> bool:
    """Whether the text may be a list of arrows."""
    return "->" in text or "<-" in text or "\\[DirectedEdge]" in text


def split_node_line(text: str) -> tuple[str, list[str] | None]:
    """The text without its line `nodes: a b c`, and the nodes of that line."""
    if not (listed := _NODE_LINE.search(text)):
        return text, None
    names = split_outside_brackets(listed[1].replace('"', ""), ",; \t")
    return text.replace(listed[0], "", 1), list(filter(None, names))


def read_arrows(text: str, *, by_label: bool = False) -> Document:
    """Items such as `a -> b 3` or `1 -> 2 -> 3`, and perhaps a line `nodes: a b c` that gives their order."""
    body, nodes = split_node_line(text.replace("\\[DirectedEdge]", "->"))
    body = _without_graph_options(_without_title(body.strip()))
    body, is_wrapped = re.subn(r"^(?:\w+ ?= ?)?(?:Graph ?\[|digraph ?\w* ?)?\s?[{\[]", "", body)
    body = re.sub(r"[]}]{1,2};?$", "", body) if is_wrapped else body
    arrows = [arrow for chain in read_items([body], nodes or ()) for arrow in chain]
    if by_label and nodes is None:
        nodes = sorted({name for arrow in arrows for name in arrow[:2]})
    return from_arrows(arrows, nodes)


def _without_title(text: str) -> str:
    """A title stands above the arrows, has a word in it, and names no node. Any other line may be a mistyped arrow."""
    lines = text.split("\n")
    start = next((place for place, line in enumerate(lines) if has_arrows(line) or re.search(r"[\[{]", line)), 0)
    title, body = "\n".join(lines[:start]), "\n".join(lines[start:])
    ends = re.findall(r"(?<!\w)(\w++) ?(?=->|<-)|(?:->|<-) ?(\w+)", body)
    nodes = {name for pair in ends for name in pair}
    for line in title.splitlines():
        # A line such as "dim = 2,3" or "theta: 1 -1" holds data, which must not be dropped.
        is_data = re.search(r"[<>]|--|[:=][ (\[]?-?\d+[ ,]+-?\d", line)
        if is_data or not re.search(r"[^\W\d]{3}", line) or nodes.intersection(_telling_words(line)):
            return text
    return body


def _telling_words(line: str) -> list[str]:
    """The words that would name a node in a mistyped arrow or order: the first and the last two."""
    words = re.findall(r"\w+", line)
    return words[:1] + words[-2:]


def _without_graph_options(text: str) -> str:
    """Mathematica's Graph[{…}, options] without the options, if they change only its picture."""
    if not (graph := _GRAPH_WITH_OPTIONS.fullmatch(text)):
        return text
    for option in split_outside_brackets(graph[2], ","):
        if not _HARMLESS_OPTION.match(option):
            raise QuiverError(
                f"the graph has {quoted(option)}, which may change its arrows. Give the arrows alone, as in "
                "Graph[{1 -> 2, 1 -> 2}], and repeat an arrow to count it."
            )
    return graph[1] + "]"


def read_items(texts: Sequence[str], nodes: Iterable[str]) -> list[list[Arrow]]:
    """The arrows of each text. `nodes` are labels that are known already."""
    items = [
        [list(map(str.strip, re.split(r"(->|<-)", item))) for item in split_outside_brackets(text, ",;\n") if item]
        for text in (text.replace('"', "") for text in texts)
    ]
    # A last word b(3) is a count, unless other labels show that brackets belong to the names here.
    words = [word for text in items for pieces in text for word in pieces[:-1]]
    lasts = [pieces[-1] for text in items for pieces in text]
    words += [match[1] if (match := _COUNTED.fullmatch(last)) else last for last in lasts]
    has_twists = any("(" in word for word in (*nodes, *words))
    return [[arrow for pieces in text for arrow in _read_chain(pieces, has_twists)] for text in items]


def _read_chain(pieces: list[str], has_twists: bool) -> list[Arrow]:
    *names, last = pieces[::2]
    is_name = bool(NAME.fullmatch(last))
    counted = _COUNTED.fullmatch(last) if len(names) == 1 and not (is_name and has_twists) else None
    names.append(counted[1] if counted else last)
    if len(names) < 2 or not all(map(NAME.fullmatch, names)):
        raise QuiverError(
            f"cannot read {quoted(' '.join(pieces))} as an arrow. Write it as a -> b, or a -> b 3 for three."
        )
    if counted and is_name:
        warn(
            f"{quoted(last)} is taken as the node {counted[1]} with the count {counted[2]}. It may instead be a label. "
            f"Write '{counted[1]} {counted[2]}' for the count, or '{last} 1' for one arrow to that label.",
            InputWarning,
        )
    count = number(counted[2] if counted else "1") or 0
    return [
        (left, right, count) if sign == "->" else (right, left, count)
        for (left, right), sign in zip(pairwise(names), pieces[1::2], strict=True)
    ]


def from_arrows(arrows: Sequence[Arrow], nodes: list[str] | None = None, *, can_list_nodes: bool = True) -> Document:
    """The matrix of these arrows, over the listed nodes or else in their `natural_order`."""
    named = list(dict.fromkeys(name for tail, head, _ in arrows for name in (tail, head)))
    appearance = None
    if nodes is None:
        nodes = natural_order(named, can_list_nodes=can_list_nodes)
        appearance = named if named != nodes else None
    elif missing := sorted(set(named) - set(nodes)):
        raise QuiverError(f"the list of nodes leaves out {quoted(missing)}. List every node in it.")
    require_few_nodes(len(nodes))
    places = {name: place for place, name in enumerate(nodes)}
    rows: list[list[Number]] = [[0] * len(nodes) for _ in nodes]
    for tail, head, count in arrows:
        if count < 0:
            raise QuiverError(f"there are {count} arrows from {quoted(tail)} to {quoted(head)}. Turn the arrow round.")
        rows[places[tail]][places[head]] += count
    return Document(rows, nodes, appearance=appearance)


def natural_order(names: list[str], *, can_list_nodes: bool = True) -> list[str]:
    """Numbered nodes go by their numbers, and others by their first appearance.

    Single letters out of alphabetical order are refused, or only warned of if the source has no way to list its nodes.
    """
    numbered = [re.fullmatch(r"(\D*)([0-9]{1,9})", name) for name in names]
    if len({match and match[1] for match in numbered}) == 1 and None not in numbered:
        return [name for _, name in sorted((int(match[2]), match[0]) for match in numbered if match)]
    if all(len(name) == 1 for name in names) and names != sorted(names):
        doubt = f"the order of the nodes is unclear: they appear as {' '.join(names)}, which is not alphabetical."
        if can_list_nodes:
            raise QuiverError(
                f"{doubt} Start with 'nodes: {' '.join(names)};' to keep that order, or with "
                f"'nodes: {' '.join(sorted(names))};'."
            )
        warn(f"{doubt} They stay in that order. Give dim and fi by label to be safe.", InputWarning)
    return names


def hyphen_string(text: str) -> str | None:
    """The string itself, if the text is one such as 1---2--3,1-3."""
    match = _HYPHEN_STRING.fullmatch(text)
    return match[1] if match and "-" in match[1] else None


def read_hyphens(string: str) -> Document:
    """Each hyphen is an arrow from left to right. Nodes stand in the order of their first appearance."""
    chains = [re.split(r"(-+)", chain) for chain in string.replace(" ", "").split(",")]
    arrows: list[Arrow] = [
        (tail, head, len(hyphens))
        for chain in chains
        for (tail, head), hyphens in zip(pairwise(chain[::2]), chain[1::2], strict=True)
    ]
    nodes = list(dict.fromkeys(name for chain in chains for name in chain[::2]))
    document = from_arrows(arrows, nodes)
    listed = {chain[0] for chain in takewhile(lambda chain: len(chain) == 1, chains)}
    is_numbered = all(re.fullmatch(r"[0-9]{1,9}", name) for name in nodes)
    if is_numbered and len(listed) < len(nodes) and (by_number := sorted(nodes, key=int)) != nodes:
        warn(
            f"the nodes stand in the order of their first appearance, {quoted(','.join(nodes))}. Julia's QuiverTools "
            f"and msinvar go by number instead, {quoted(','.join(by_number))}. To choose, list the nodes first, "
            "as in '1,2,3,1-3,2-3'.",
            InputWarning,
        )
    return document
