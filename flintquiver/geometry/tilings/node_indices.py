"""The nodes that the names of arrows give: X_{12}, X^a_{1,2} and Phi[1,2,k] are arrows 1 → 2."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from flintquiver.errors import InputWarning, TilingError, warn
from flintquiver.geometry.tilings.potential import Potential, Term, implied_arrows
from flintquiver.quivers.graphs import Edge, components

_PAIR = r"([0-9]{1,9}),([0-9]{1,9})"
_INDICES = re.compile(rf"\[{_PAIR}[],]|_\{{{_PAIR}[,}}]|_\{{([0-9])([0-9])\}}|\^\{{([0-9])([0-9])\}}")
_DIGITS = re.compile(r"[^0-9]+([0-9])([0-9])(?![0-9]).*")

_LONGEST_SEARCH = 24
"""The most arrows in a term that passes a node twice and whose order is still searched for."""


def ends_by_indices(potential: Potential) -> tuple[Sequence[Edge], Potential]:
    """The ends of the arrows in the numbers of their indices, and the potential with each term in the order of travel.

    Arrows without two indices, such as phi_1, get their ends from their neighbors in the terms.
    """
    indices = [_indices(name) for name in potential.names]
    ends = [pair for pair in indices if pair]
    if len(ends) == len(indices) and any(map(_INDICES.search, potential.names)):
        return ends, _in_order_of_travel(ends, potential)
    arrows = implied_arrows(potential)
    if numbers := _numbers_of_nodes(arrows, indices):
        return [(numbers[source], numbers[target]) for source, target in arrows], potential
    if any(map(_INDICES.search, potential.names)) or digits_of_nodes(arrows, potential.names):
        warn(
            "the indices of the arrows do not fit the nodes, which count from 0 as the potential reaches them. To "
            "number them yourself, write X_{12} for an arrow 1 -> 2, and each term in the order of travel.",
            InputWarning,
        )
    return arrows, potential


def digits_of_nodes(arrows: Sequence[Edge], names: Sequence[str]) -> list[int]:
    """What names such as X12 call each node, read forwards or backwards. Empty if their digits are no nodes."""
    indices = [_indices(name) for name in names]
    return _numbers_of_nodes(arrows, indices) or _numbers_of_nodes(arrows, [pair and pair[::-1] for pair in indices])


def warn_of_digits(arrows: Sequence[Edge], names: Sequence[str]) -> None:
    """Whoever copies names such as X12 from a paper may expect them to number the nodes."""
    if (digits := digits_of_nodes(arrows, names)) != sorted(digits):
        warn(
            f"the nodes stand as the potential reaches them, which the digits call {', '.join(map(str, digits))}. For "
            "the order of the digits, write Tr(...) round it, with X12 for 1 -> 2. For any other, declare the arrows.",
            InputWarning,
        )


def _indices(name: str) -> Edge | None:
    if not (match := _INDICES.search(name) or _DIGITS.fullmatch(name)):
        return None
    source, target = (int(group) for group in match.groups() if group)
    return source, target


def _numbers_of_nodes(arrows: Sequence[Edge], indices: Sequence[Edge | None]) -> list[int]:
    """The index of each node, if every node has exactly one and no two share it. Else empty."""
    pairs = {
        pair for ends, named in zip(arrows, indices, strict=True) if named for pair in zip(ends, named, strict=True)
    }
    numbers = dict(sorted(pairs))
    fits = len(pairs) == len(numbers) == len(set(numbers.values())) == 1 + max(map(max, arrows))
    return list(numbers.values()) if fits else []


def _in_order_of_travel(ends: Sequence[Edge], potential: Potential) -> Potential:
    """Mathematica sorts the factors of a product. So if one term is no closed path, the order of none is trusted."""

    def is_closed(term: Term) -> bool:
        return all(ends[term[place - 1]][1] == ends[arrow][0] for place, arrow in enumerate(term))

    def is_sorted(term: Term) -> bool:
        keys = [(re.split(r"[^A-Za-z]", potential.names[arrow])[0], ends[arrow]) for arrow in term]
        return keys == sorted(keys)

    if all(map(is_closed, potential.terms)):
        return potential
    if all(is_closed(term[::-1]) for term in potential.terms) and not all(map(is_sorted, potential.terms)):
        warn(
            "X_{ij} is taken as an arrow i -> j, so the terms are read from right to left. If it is an arrow j -> i, "
            "which gives the opposite quiver, exchange the indices. Otherwise reverse each term.",
            InputWarning,
        )
        terms = [term[::-1] for term in potential.terms]
    else:
        terms = [_only_order(ends, potential, number) for number in range(len(potential.terms))]
    return replace(potential, plus=tuple(terms[: len(potential.plus)]), minus=tuple(terms[len(potential.plus) :]))


def _only_order(ends: Sequence[Edge], potential: Potential, number: int) -> Term:
    term, shown = potential.terms[number], potential.shown_term(number)
    sources, targets = (sorted(ends[arrow][side] for arrow in term) for side in (0, 1))
    if sources != targets or not _is_connected(ends, term):
        raise TilingError(f"the indices in the term {shown} make no closed path, in any order. Check them.")
    if len(set(sources)) < len(term) > _LONGEST_SEARCH:
        raise TilingError(f"the term {shown} is too long to be put in order. Write each term in the order of travel.")
    first, *others = islice(_closed_paths(ends, term[:1], term[1:]), 2)
    if others:
        raise TilingError(
            f"the term {shown} has two orders of travel, ({potential.shown_arrows(first)}) and "
            f"({potential.shown_arrows(others[0])}). Write every term in the order of travel, in Mathematica with ** "
            "between the arrows."
        )
    return first


def _closed_paths(ends: Sequence[Edge], path: Term, unused: Term) -> Iterator[Term]:
    """The ways to go on through all the unused arrows. A step that would cut some of them off is not taken."""
    if not unused:
        yield path
    for place, arrow in enumerate(unused):
        rest = unused[:place] + unused[place + 1 :]
        if ends[arrow][0] == ends[path[-1]][1] and _is_connected(ends, rest, ends[arrow][1]):
            yield from _closed_paths(ends, (*path, arrow), rest)


def _is_connected(ends: Sequence[Edge], arrows: Term, *nodes: int) -> bool:
    edges = [ends[arrow] for arrow in arrows]
    return len(components({*nodes, *(node for edge in edges for node in edge)}, edges)) == 1
