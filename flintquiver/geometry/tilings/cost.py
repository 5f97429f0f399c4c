"""Estimates of time and memory for the series of a tiling, so that a size that would not finish is refused at once.

The outlines of the sweep are much like partitions, and so their number grows as exp(c·√size). The constant c depends
on the tiling and the node, and is measured by two small sweeps. The factors are fitted to measured times.
"""

from decimal import Context, Decimal, localcontext
from math import comb
from typing import NamedTuple

from flintquiver.geometry.tilings.crystals import Sweep
from flintquiver.geometry.tilings.torus import Torus
from flintquiver.limits import Cost

REMEDY = "Use a smaller size"

_HOPELESS = 10**6
"""Every larger size is estimated as this one, which is past any limit."""

_ENOUGH_WORK = 2000
"""A trial sweep that does this much is large enough to show the growth."""


class _Growth(NamedTuple):
    work: int
    """That of a sweep without a slope."""
    terms: int
    """The number of dimension vectors that have a crystal."""


def crystals_cost(torus: Torus, node: int, size: int, *, weighted: bool) -> Cost:
    work, terms = _growth(torus, node, size)
    if weighted:
        return Cost(5 * work, 20 * work + _series_bytes(terms, size))
    return Cost(3 * work // 2, 5 * work + 600 * terms)


def refined_crystals_cost(torus: Torus, node: int, size: int) -> Cost:
    work, terms = _growth(torus, node, size)
    return Cost(5 * work + _central_microseconds(torus, terms, size), 20 * work + _series_bytes(terms, size))


def wall_crossing_cost(torus: Torus, node: int, size: int) -> Cost:
    size, nodes = min(size, _HOPELESS), torus.node_count
    terms = _growth(torus, node, size).terms
    microseconds, memory = _central_microseconds(torus, terms, size), _series_bytes(terms, size)
    if not torus.interior_points:
        return Cost(microseconds, memory)
    # The engine solves every d with |d| ≤ size, from the pairs e ≤ d.
    cells, pairs = comb(size + nodes, nodes), comb(size + 2 * nodes, 2 * nodes)
    microseconds += 200 * cells + pairs * (8 + size**3 // (100 * nodes))
    return Cost(microseconds, memory + cells * (2000 + size**3))


def _central_microseconds(torus: Torus, terms: int, size: int) -> int:
    size = min(size, _HOPELESS)
    return terms * size * (2 + (size // (40 * torus.node_count)) ** 2)


def _series_bytes(terms: int, size: int) -> int:
    size = min(size, _HOPELESS)
    return terms * (1300 + 30 * size + size**2 // 8)


def _growth(torus: Torus, node: int, size: int) -> _Growth:
    def measured(trial: int) -> _Growth:
        sweep = Sweep(torus, node, trial, None)
        terms = len(sweep.run(0))
        return _Growth(sweep.work, terms)

    size, trial = min(size, _HOPELESS), 4
    if size <= trial:
        return measured(size)
    smaller, larger = measured(trial // 2), measured(trial)
    while 3 * trial <= size and larger.work < _ENOUGH_WORK:
        trial *= 2
        smaller, larger = larger, measured(trial)
    # Decimals give the same estimate on every machine, and do not overflow.
    with localcontext(Context(prec=10)):
        low, high, goal = (Decimal(number).sqrt() for number in (trial // 2, trial, size))
        steps = (goal - high) / (high - low)
        work, terms = (int(new * (Decimal(new) / old) ** steps) for old, new in zip(smaller, larger, strict=True))
    return _Growth(work, min(terms, comb(size + torus.node_count, torus.node_count)))
