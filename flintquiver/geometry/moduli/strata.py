"""The types of the Harder–Narasimhan strata of all representations, and of the Luna strata of the moduli space."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby
from operator import add
from typing import TypeAlias

from flintquiver.geometry.moduli.generic import GenericRepresentations
from flintquiver.quivers.lattice import Matrix, Vector, box, difference, support
from flintquiver.quivers.merged import MergedQuiver, splittings

LunaType: TypeAlias = tuple[tuple[Vector, int], ...]
"""For each distinct stable summand of a polystable representation, its dimension vector and its multiplicity."""


def harder_narasimhan_types(
    generic: GenericRepresentations, most_codimension: int | None = None
) -> Iterator[tuple[tuple[Vector, ...], int]]:
    """Each list of semistable dᵏ with sum d and falling slopes, with its codimension −Σ_{k<l} χ(dᵏ,dˡ) (Reineke).

    No term of that sum is negative, so a list is given up as soon as it passes `most_codimension`.
    """
    quiver, slope = generic.quiver, generic.slope
    semistable = {cell for cell in box(quiver.ranks) if any(cell) and generic.is_semistable(cell)}
    first_parts: dict[Vector, list[tuple[Vector, Vector, int]]] = {}
    pending: list[tuple[tuple[Vector, ...], Vector, int]] = [((), quiver.ranks, 0)]
    while pending:
        parts, cell, codimension = pending.pop()
        if not any(cell):
            yield parts, codimension
            continue
        if cell not in first_parts:
            # Some representation of the rest has only smaller slopes if and only if the generic one has.
            first_parts[cell] = [
                (part, rest, -quiver.euler_form(part, rest))
                for part, rest in splittings(cell, semistable)
                if generic.steepest_slope(rest) < slope[part]
            ]
        for part, rest, step in first_parts[cell]:
            is_falling = not parts or slope[part] < slope[parts[-1]]
            if is_falling and (most_codimension is None or codimension + step <= most_codimension):
                pending.append(((*parts, part), rest, codimension + step))


def count_harder_narasimhan_types(generic: GenericRepresentations) -> int:
    """Their number, without listing them. A type has at most one part of each slope."""
    whole = generic.quiver.ranks
    origin, *semistable = sorted(filter(generic.is_semistable, box(whole)), key=generic.slope.__getitem__)
    counts = Counter({origin: 1})
    for _, parts in groupby(semistable, generic.slope.__getitem__):
        longer = Counter[Vector]()
        for part in parts:
            for rest in box(difference(whole, part)):
                longer[tuple(map(add, part, rest))] += counts[rest]
        counts.update(longer)
    return counts[whole]


def luna_types(generic: GenericRepresentations) -> Iterator[LunaType]:
    """Each multiset of pairs (e, n) with Σ n·e = d, e stable and ζ·e = 0, as a falling tuple."""
    quiver = generic.quiver
    pairs = defaultdict(list)
    for pair in _luna_pairs(generic):
        pairs[_multiple(*pair)].append(pair)
    pending: list[tuple[LunaType, Vector]] = [((), quiver.ranks)]
    while pending:
        chosen, cell = pending.pop()
        if not any(cell):
            yield chosen
            continue
        # The parts fall, so if the next one is zero at the first node that is left, all the later ones are too.
        first_node = support(cell)[0]
        for total, rest in splittings(cell, pairs):
            if total[first_node] and generic.is_semistable(rest):
                pending += [((*chosen, pair), rest) for pair in pairs[total] if _may_follow(quiver, chosen, pair)]


def count_luna_types(generic: GenericRepresentations) -> int:
    """Their number, without listing them."""
    quiver = generic.quiver
    counts = {(0,) * len(quiver.ranks): 1} | dict.fromkeys(quiver.level, 0)
    for part, multiplicity in _luna_pairs(generic):
        # The one pair (e, n) of a rigid part is counted as n pairs (e, 1).
        if multiplicity == 1 or not _is_rigid(quiver, part):
            total = _multiple(part, multiplicity)
            for cell, _ in splittings(difference(quiver.ranks, total), counts):
                counts[tuple(map(add, cell, total))] += counts[cell]
    return counts[quiver.ranks]


def local_quiver(quiver: MergedQuiver, luna_type: LunaType) -> tuple[Matrix, Vector]:
    """The arrows δ_kl − χ(e_k,e_l) and the ranks n_k of the quiver whose moduli space at ζ = 0 is the local model."""
    parts, ranks = zip(*luna_type, strict=True)
    arrows = [[-quiver.euler_form(tail, head) for head in parts] for tail in parts]
    for node, part in enumerate(parts):
        arrows[node][node] = quiver.expected_dimension(part)
    return tuple(map(tuple, arrows)), ranks


def _luna_pairs(generic: GenericRepresentations) -> Iterator[tuple[Vector, int]]:
    quiver = generic.quiver
    for part in generic.polystable_parts:
        # A twin of rank 1 lies in one summand only.
        most = 1 if quiver.twins_in(part) else min(quiver.ranks[node] // part[node] for node in support(part))
        for multiplicity in range(1, most + 1):
            yield part, multiplicity


def _may_follow(quiver: MergedQuiver, chosen: LunaType, pair: tuple[Vector, int]) -> bool:
    if not chosen:
        return True
    if pair[0] == chosen[-1][0] and _is_rigid(quiver, pair[0]):
        return False
    return pair <= chosen[-1]


def _is_rigid(quiver: MergedQuiver, part: Vector) -> bool:
    """Whether there is only one stable representation. Parts that take different twins are different."""
    return quiver.expected_dimension(part) == 0 and not quiver.twins_in(part)


def _multiple(part: Vector, multiplicity: int) -> Vector:
    return tuple(multiplicity * rank for rank in part)
