"""Estimates for the strata and the point counts, fitted to measured runs."""

from math import comb, prod

from flintquiver.limits import Cost
from flintquiver.quivers.lattice import bilinear, box_pairs, box_size, dot
from flintquiver.quivers.merged import MergedQuiver
from flintquiver.quivers.orbits import single_nodes
from flintquiver.series.point_count import plain_count_cost

_TERM_BYTES = 100


def schofield_cost(quiver: MergedQuiver) -> Cost:
    """A step in Python for each pair e ≤ f, and one in numpy for each triple, with few along the last node."""
    ranks, pairs = quiver.ranks, box_pairs(quiver.ranks)
    triples = prod(comb(rank + 3, 3) for rank in ranks[:-1]) * box_pairs(ranks[-1:])
    microseconds = 50 * box_size(ranks) + pairs // 4 + triples * (len(ranks) + 2) // 1000
    return Cost(microseconds, 500 * box_size(ranks) + 5 * pairs)


def counts_cost(quiver: MergedQuiver, level_cells: int) -> Cost:
    """Reineke's pass, and then a few products for each pair of the cells with ζ·e = 0."""
    length = _length(quiver)
    pairs = min(level_cells**2 // 2, box_pairs(quiver.ranks))
    products = Cost(pairs * (30 + length * sum(quiver.ranks) // 30), 200 * length * level_cells)
    return _pass_cost(quiver).plus(products)


def harder_narasimhan_cost(quiver: MergedQuiver, types: int) -> Cost:
    """A pass for each part, and a polynomial for each type."""
    passes = _pass_cost(quiver).microseconds * min(types * sum(quiver.ranks), box_size(quiver.ranks)) // 10
    return Cost(passes + types * (50 + 2 * _length(quiver)), types * (1000 + _TERM_BYTES * _length(quiver) // 4))


def luna_cost(quiver: MergedQuiver, types: int, parts: int) -> Cost:
    return Cost(types * (50 + parts // 8 + 4 * sum(quiver.ranks)), types * (300 + 50 * sum(quiver.ranks)))


def _pass_cost(quiver: MergedQuiver) -> Cost:
    return plain_count_cost(quiver.arrows, quiver.ranks, single_nodes(len(quiver.ranks)))


def _length(quiver: MergedQuiver) -> int:
    """A bound on the number of terms of a count."""
    return bilinear(quiver.arrows, quiver.ranks, quiver.ranks) + dot(quiver.ranks, quiver.ranks)
