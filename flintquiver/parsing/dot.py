"""Directed graphs in the DOT language of Graphviz."""

import re

from flintquiver.errors import InputWarning, QuiverError, quoted, warn
from flintquiver.parsing.arrows import NAME, Arrow, from_arrows, natural_order, read_items
from flintquiver.parsing.text import Document, Number, number

_STRING = r'"(?:[^"\\]|\\.)*+"'
# A string that is never closed is passed over too, or each quote inside it would start the search again.
_COMMENT = re.compile(rf"({_STRING}?)|/\*(?:.*?\*/|.*)|(?://|#)[^\n]*", re.DOTALL)
_GRAPH = re.compile(rf"\s*+(strict\s+)?(di)?graph\b\s*+(?:\w+|{_STRING})?\s*+\{{(.*)\}}[\s;]*", re.DOTALL)
_STATEMENT = re.compile(rf'((?:{_STRING}|[^][;\n"])*+)((?:\[(?:{_STRING}|[^]["])*+\][ \t]*)*+)([;\n]?)')
_ATTRIBUTE = re.compile(rf'\b(\w++)\s*=\s*({_STRING}|[^][\s,;"]+)')


def read_dot(text: str) -> Document | None:
    """The arrows of a digraph. A number as an edge's label or weight counts them. None if the text is not DOT."""
    if "graph" not in text or not (graph := _GRAPH.fullmatch(_COMMENT.sub(lambda match: match[1] or "", text))):
        return None
    if not graph[2]:
        raise QuiverError("the graph is undirected, so its arrows have no direction. Write digraph and a -> b.")
    declared: list[str] = []
    defaults: dict[str, str] = {}
    edges: list[tuple[str, Number | None]] = []
    for subject, attributes in _statements(graph[3]):
        if subject == "edge":
            defaults |= {name: attributes[name] for name in attributes.keys() & {"dir", "label", "weight"}}
        elif "->" in subject or "<-" in subject:
            edges.append((subject, _count(subject, defaults | attributes)))
        elif subject not in ("node", "graph") and not re.fullmatch(r"\w+ ?=[^{}]*", subject):
            if not NAME.fullmatch(subject):
                raise QuiverError(f"cannot read {quoted(subject)} in the digraph. Keep to nodes and edges a -> b.")
            declared.append(subject)

    arrows: list[Arrow] = []
    numbered = []
    for (_, count), chain in zip(edges, read_items([edge for edge, _ in edges], declared), strict=True):
        arrows += [(tail, head, own * (1 if count is None else count)) for tail, head, own in chain]
        numbered += [arrow[:2] for arrow in chain if count is not None]
    if graph[1] and len({arrow[:2] for arrow in arrows}) < len(arrows):
        raise QuiverError("a strict digraph merges the edges that it repeats. Delete the word strict, or the repeats.")
    if len(set(numbered)) < len(numbered):
        warn(
            "parallel edges have numbers as labels, which are added up as counts of arrows. They may instead be names. "
            "Give one edge with the total, or take the labels off.",
            InputWarning,
        )
    nodes = list(dict.fromkeys([*declared, *(name for arrow in arrows for name in arrow[:2])]))
    order = nodes if len(nodes) == len(set(declared)) else natural_order(nodes)
    return from_arrows(arrows, order)._replace(appearance=nodes if nodes != order else None)


def _statements(body: str) -> list[tuple[str, dict[str, str]]]:
    """What each statement is about, and its attributes."""
    found, place = [], 0
    while place < len(body):
        match = _STATEMENT.match(body, place)
        if match is None or match.end() == place or (match[2] and not match[1].strip()):
            raise QuiverError(f"cannot read {quoted(body[place:])} in the digraph. Check its brackets and quotes.")
        place = match.end()
        if subject := " ".join(match[1].replace('"', "").split()).strip(", "):
            attributes = {name: value.strip('" ') for name, value in _ATTRIBUTE.findall(match[2])}
            found.append((subject, attributes))
    return found


def _count(edge: str, attributes: dict[str, str]) -> Number | None:
    if attributes.get("dir", "forward") != "forward":
        raise QuiverError(f"the edge {quoted(edge)} has dir={attributes['dir']}. Write each arrow from tail to head.")
    counts = set()
    for name in ("label", "weight"):
        if (count := number(word := attributes.get(name, ""))) is not None:
            counts.add(count)
        elif word and (name == "weight" or re.search(r"^[(×*$]*\d|\s\d", word)):
            raise QuiverError(f"the edge {quoted(edge)} has the {name} {quoted(word)}. Give a bare number of arrows.")
    if len(counts) > 1:
        raise QuiverError(f"it is unclear whether the label or the weight of {quoted(edge)} counts arrows. Keep one.")
    return counts.pop() if counts else None
