"""Estimates of time and memory for the trees and the scattering diagrams. The constants are fitted to measurements."""

from collections import Counter
from collections.abc import Callable, Iterable
from fractions import Fraction
from math import comb, isqrt, prod

from flintquiver.limits import ENDLESS, Cost, slow_route_limit
from flintquiver.quivers.lattice import Vector, box_pairs, box_size, box_strides, box_values, difference, dot
from flintquiver.trees.planes import QuiverPlane, arrow_entries

LISTING_FACTOR = 6
"""How much more it costs to list the flow trees than to add them up."""

_LARGEST_DEGREE = 200
_GROWTH = Fraction(11, 5)


def multiset_steps(charges: Iterable[Vector]) -> int:
    """The work for one multiset of leaves: a leaf that occurs k times gives a factor (k + 1)·2.2^k."""
    return _steps(Counter(charges).values())


def flow_steps(ranks: Vector, leaves: Callable[[], Iterable[Vector]]) -> int:
    """The sum of `multiset_steps`. The leaves are asked for only if the nodes alone are not past the limit already."""
    if sum(ranks) > _LARGEST_DEGREE:
        return ENDLESS
    if (nodes_alone := _steps(ranks)) // 4 > max(slow_route_limit(), 1) * 10**6:
        return nodes_alone * min(max(ranks) ** 2, 10)
    # Σ (k + 1) z^k = 1/(1 − z)², so each leaf is offered twice.
    return _weighted_sums(ranks, 2 * list(leaves()), _GROWTH)[-1]


def flow_cost(steps: int, entries: int) -> Cost:
    """`entries` is the number of entries in the matrices of the arrows, which bounds the degree in y²."""
    work = steps * (400 + entries)
    return Cost(work // 1200 + 20 * entries, work // 60 + 500 * entries)


def attractor_cost(ranks: Vector, entries: int, symbols: Callable[[], Iterable[Vector]]) -> Cost:
    """A product of rational functions for each triple of charges, and more where the invariants of some are symbols."""
    microseconds = box_triples(ranks) * (75 + entries // 15)
    if microseconds <= max(slow_route_limit(), 1) * 10**6:
        monomials = sum(_weighted_sums(ranks, symbols(), Fraction(1)))
        microseconds = microseconds * (6 + isqrt(monomials)) // 6
    return Cost(microseconds, 500 * box_size(ranks) * (entries + 1))


def box_triples(bound: Vector) -> int:
    """The number of triples 0 ≤ f ≤ e ≤ d ≤ bound."""
    return prod(comb(rank + 3, 3) for rank in bound)


def quiver_diagram_cost(plane: QuiverPlane) -> Cost:
    """Each pair of lines is crossed, and each pair of charges e ≤ d may cost a product of long fractions."""
    bits, pairs, terms = _fraction_bits(plane), box_pairs(plane.bound), _index_terms(plane)
    products = pairs * (10 + bits * isqrt(isqrt(bits)) // 40_000)
    memory = pairs * (300 + bits // 40) + 150 * terms + 400 * arrow_entries(plane.dsz, plane.bound)
    return Cost(2 * box_size(plane.bound) ** 2 + products + 9 * terms, memory)


def large_volume_cost(degree: int) -> Cost:
    return Cost(degree**8 // 20, degree**8)


def _index_terms(plane: QuiverPlane) -> int:
    """The terms of the indices on all the rays. The average charge has a quarter of the entries of the bound."""
    return box_size(plane.bound) * arrow_entries(plane.dsz, plane.bound) // 4


def _fraction_bits(plane: QuiverPlane) -> int:
    """About the length of the longest number. `betti_bits` is too slow to call on a job that must be refused."""
    entries = arrow_entries(plane.dsz, plane.bound)
    return entries * min(sum(plane.bound) * entries.bit_length() // 3, 2 * isqrt(len(plane.bound) * entries) + 1)


def _steps(multiplicities: Iterable[int]) -> int:
    return int(prod((count + 1) * _GROWTH**count for count in multiplicities))


def _weighted_sums(bound: Vector, parts: Iterable[Vector], weight: Fraction) -> list[int]:
    """For each charge of the box, about Σ weight^(number of parts) over the multisets of parts that add up to it."""
    unit, strides = 1000, box_strides(bound)
    counts = [unit] + [0] * (box_size(bound) - 1)
    for part in parts:
        offset = dot(strides, part)
        for position in box_values(strides, difference(bound, part)):
            counts[position + offset] += counts[position] * weight.numerator // weight.denominator
    return [count // unit for count in counts]
