"""A quiver with a potential, and the checks that its terms glue into a torus."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from flintquiver.errors import SizeLimitError, TilingError
from flintquiver.quivers.graphs import Edge, components, cycles_of, spanning_tree, tree_walk

Term: TypeAlias = tuple[int, ...]
"""The numbers of the arrows of a closed path, in the order of travel."""

MOST_NODES = 200
MOST_ARROWS = 2000


@dataclass(frozen=True)
class Potential:
    """W = Σ plus − Σ minus. The terms are numbered through `plus` and then through `minus`."""

    plus: tuple[Term, ...]
    minus: tuple[Term, ...]
    names: tuple[str, ...]
    """What messages call each arrow."""
    first_node: int = 0
    """What the user calls node 0: papers count from 1."""

    @property
    def terms(self) -> tuple[Term, ...]:
        return self.plus + self.minus

    @cached_property
    def after_in_plus(self) -> dict[int, int]:
        """L(a), the arrow that follows a in its + term."""
        return _successors(self.plus)

    @cached_property
    def after_in_minus(self) -> dict[int, int]:
        """R(a), the arrow that follows a in its − term."""
        return _successors(self.minus)

    @cached_property
    def terms_of(self) -> list[list[int]]:
        """For each arrow, the numbers of the terms that hold it."""
        holders: list[list[int]] = [[] for _ in self.names]
        for number, term in enumerate(self.terms):
            for arrow in term:
                holders[arrow].append(number)
        return holders

    def fans(self) -> list[tuple[int, ...]]:
        """The cycles of L(a) → R(a). Each lists the arrows that leave one vertex of the glued surface."""
        return cycles_of({left: self.after_in_minus[arrow] for arrow, left in self.after_in_plus.items()})

    def alternating_signs(self) -> dict[int, bool]:
        """Whether each term is +, if the first is and signs alternate across arrows. Each arrow must be in two terms.

        Terms that no chain of shared arrows joins to the first are left out.
        """
        is_plus = {0: True}
        for _, known, other in tree_walk(spanning_tree(self.dual_edges())):
            is_plus[other] = not is_plus[known]
        return is_plus

    def dual_edges(self) -> dict[int, Edge]:
        """Each arrow as an edge between its two terms, from the + term to the − term."""
        return {arrow: (first, second) for arrow, (first, second) in enumerate(self.terms_of)}

    def light_arrows(self) -> list[int]:
        """The arrows that are left once the masses, which are the terms of two arrows, are integrated out.

        The relations of m P + M Q − m M turn it into the one term P Q. That may be a mass again. In a consistent tiling
        the three terms are distinct.
        """
        terms = dict(enumerate(map(set, self.terms)))
        while (mass := next((number for number, term in terms.items() if len(term) == 2), None)) is not None:
            heavy = terms.pop(mass)
            first, second = (number for number, term in terms.items() if term & heavy)
            terms[first] = (terms[first] | terms.pop(second)) - heavy
        return sorted(set().union(*terms.values()))

    def shown_arrows(self, arrows: Iterable[int]) -> str:
        return " ".join(self.names[arrow] for arrow in arrows)

    def shown_term(self, number: int) -> str:
        return f"{'+' if number < len(self.plus) else '-'}({self.shown_arrows(self.terms[number])})"


def require_small(nodes: int, arrows: int = 0) -> None:
    if nodes > MOST_NODES or arrows > MOST_ARROWS:
        excess = f"{MOST_NODES} nodes" if nodes > MOST_NODES else f"{MOST_ARROWS} arrows"
        raise SizeLimitError(f"this tiling has more than {excess}, which is the limit. Take a smaller one.")


def implied_arrows(potential: Potential) -> tuple[Edge, ...]:
    """The source and target of each arrow, with the nodes numbered in the order of the first arrow to leave each."""
    _require_both_signs(potential)
    source = {arrow: node for node, fan in enumerate(potential.fans()) for arrow in fan}
    return tuple((source[arrow], source[potential.after_in_plus[arrow]]) for arrow in range(len(potential.names)))


def require_torus(arrows: Sequence[Edge], potential: Potential) -> None:
    """Raise TilingError unless the terms, glued along their arrows, make a torus whose vertices are the nodes."""
    nodes, first = 1 + max(map(max, arrows)), potential.first_node
    require_small(nodes, len(arrows))
    for number in range(len(potential.terms)):
        _require_closed_path(arrows, potential, number)
    _require_both_signs(potential)
    if unused := set(range(nodes)).difference(*arrows):
        raise TilingError(f"no arrow meets node {min(unused) + first}. Number the nodes from {first}, without gaps.")
    if len(parts := components(range(nodes), arrows)) > 1:
        raise TilingError(
            f"the quiver is not connected: no arrows lead from node {first} to node {min(parts[1]) + first}. "
            "Give one part at a time."
        )
    seen: dict[int, tuple[int, ...]] = {}
    for fan in potential.fans():
        node = arrows[fan[0]][0]
        if seen.setdefault(node, fan) != fan:
            raise TilingError(
                f"the terms do not close into one disc round node {node + first}: they join its outgoing arrows "
                f"({potential.shown_arrows(seen[node])}) and ({potential.shown_arrows(fan)}) into separate fans. "
                "Check the order of the arrows in the terms through that node: arrows do not commute."
            )
    if euler := nodes - len(arrows) + len(potential.terms):
        raise TilingError(
            f"the terms glue into a surface of genus {1 - euler // 2}, not a torus: nodes - arrows + terms is "
            f"{nodes} - {len(arrows)} + {len(potential.terms)} = {euler}, not 0. Check the order of the arrows in each "
            "term: arrows do not commute."
        )


def _successors(terms: Iterable[Term]) -> dict[int, int]:
    return {term[place - 1]: arrow for term in terms for place, arrow in enumerate(term)}


def _require_closed_path(arrows: Sequence[Edge], potential: Potential, number: int) -> None:
    def breaks(term: Term) -> list[Edge]:
        steps = zip(term, term[1:] + term[:1], strict=True)
        return [(first, second) for first, second in steps if arrows[first][1] != arrows[second][0]]

    term = potential.terms[number]
    if found := breaks(term):
        first, second = found[0]
        if not breaks(term[::-1]):
            remedy = "It is one when read backwards: write each term in the order of travel."
        elif sorted(arrows[arrow][0] for arrow in term) == sorted(arrows[arrow][1] for arrow in term):
            remedy = "Arrows do not commute: write them in the order of travel."
        else:
            remedy = "Check the arrows of this term, and their ends."
        raise TilingError(
            f"the term {potential.shown_term(number)} is not a closed path: arrow {potential.names[first]} ends at "
            f"node {arrows[first][1] + potential.first_node}, but arrow {potential.names[second]} starts at node "
            f"{arrows[second][0] + potential.first_node}. {remedy}"
        )


def _require_both_signs(potential: Potential) -> None:
    rule = "Each arrow must occur once in a + term and once in a - term."
    for name, holders in zip(potential.names, potential.terms_of, strict=True):
        if len(holders) != 2:
            count = {0: "in no term", 1: "only once, in "}.get(len(holders), f"{len(holders)} times, in ")
            listed = ", ".join(map(potential.shown_term, list(dict.fromkeys(holders))[:4]))
            raise TilingError(f"arrow {name} occurs {count}{listed}. {rule}")
        if holders[0] == holders[1]:
            raise TilingError(f"arrow {name} occurs twice in the term {potential.shown_term(holders[0])}. {rule}")
    for name, (first, second) in zip(potential.names, potential.terms_of, strict=True):
        if (first < len(potential.plus)) == (second < len(potential.plus)):
            raise TilingError(
                f"arrow {name} occurs twice with the same sign, in {potential.shown_term(first)} and "
                f"{potential.shown_term(second)}. {rule} {_remedy_for_signs(potential)}"
            )


def _remedy_for_signs(potential: Potential) -> str:
    """Terms that share an arrow have opposite signs, so the sign of one term fixes all the others."""
    numbers, is_plus = range(len(potential.terms)), potential.alternating_signs()
    if len(is_plus) < len(numbers):
        return "The terms also fall into groups that share no arrow: check the list."
    if any(is_plus[first] == is_plus[second] for first, second in potential.terms_of):
        return "No choice of signs does that for these terms: check their arrows."
    wrong = [number for number in numbers if is_plus[number] != (number < len(potential.plus))]
    if 2 * len(wrong) > len(numbers):
        wrong = [number for number in numbers if number not in wrong]
    return f"To get that, change the sign of {' and of '.join(map(potential.shown_term, wrong))}."
