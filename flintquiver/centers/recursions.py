"""The paper's recursions for F and G, on exact rationals. Indices here count from 0; the paper's count from 1.

Each follows a straight line in the space of DSZ matrices, from a point where the answer is known (the parameter 0)
to the given matrix (the parameter 1), and adds a jump wherever L passes through zero on an interval.
"""

import random
from collections.abc import Callable, Sequence
from itertools import accumulate, combinations
from typing import TypeAlias

from flint import fmpq

from flintquiver.centers.intervals import intervals
from flintquiver.quivers.lattice import Matrix

Products: TypeAlias = dict[tuple[int, int], fmpq]
"""α_ij for i < j."""


def first_recursion(dsz: Matrix, fi: Sequence[int]) -> int:
    """F by eqs. (2.20) and (2.32), which scale α_ij for |i − j| ≥ 2."""
    return _first(_in_general_position(dsz), list(fi))


def second_recursion(dsz: Matrix, fi: Sequence[int]) -> int:
    """F by eq. (4.34), which scales the charge of the last center. docs/misprints.md lists the corrections to it."""
    return _second(_in_general_position(dsz), list(fi))


def scaling_recursion(dsz: Matrix) -> int:
    """G by eq. (2.38), with the jumps of eqs. (2.45) to (2.47). G = 1 for two centers makes eq. (2.54) one of those."""
    products, last = _in_general_position(dsz), len(dsz) - 1
    products[0, last] -= _total(products, 0, last)
    return _scaling(products, len(dsz))


def nearest_neighbour_index(dsz: Matrix, fi: Sequence[int]) -> int:
    """F_0 of eq. (2.9), which is F itself when there is no oriented cycle."""
    return _nearest([dsz[k][k + 1] for k in range(len(fi) - 1)], fi)


def _nearest(neighbours: Sequence[fmpq | int], fi: Sequence[int]) -> int:
    index = 1
    for product, partial_sum in zip(neighbours, accumulate(fi), strict=False):
        index *= _sign(product) * _step(product * partial_sum)
    return index


def _first(products: Products, fi: list[int]) -> int:
    size = len(fi)
    start = {(i, j): value if j == i + 1 else fmpq() for (i, j), value in products.items()}
    index = _nearest([products[k, k + 1] for k in range(size - 1)], fi)
    for first, last in intervals(size):
        if last - first >= 2:
            index += _collinear_jump(start, products, fi, first, last, _first)
    return index


def _second(products: Products, fi: list[int]) -> int:
    last = len(fi) - 1
    if last == 0:
        return 1
    start = {(i, j): fmpq() if j == last else value for (i, j), value in products.items()}
    index = _sign(products[last - 1, last]) * _step(-products[last - 1, last] * fi[last])
    if index:
        index *= _second(_part(products, 0, last - 1), [*fi[:-2], fi[-2] + fi[-1]])
    return index + sum(_collinear_jump(start, products, fi, first, last, _second) for first in range(last - 1))


def _scaling(products: Products, size: int) -> int:
    if size == 2:
        return 1
    if size == 3:
        return _sign(products[1, 2]) * _step(products[0, 1] * products[1, 2])
    last = size - 1
    probe = sum((products[i, last] for i in range(last)), fmpq())
    start = {(i, j): fmpq() if j == last else value for (i, j), value in products.items()}
    start[last - 3, last - 1] += probe
    index = _sign(products[last - 1, last]) * _step(-products[last - 1, last] * probe)
    if index:
        index *= _scaling(_part(start, 0, last - 1), last)
    # The intervals that hold the last center give eqs. (2.45) and (2.46), and those that end before it eq. (2.47).
    for first, end in [*((k, last) for k in range(1, last - 1)), *((k, last - 1) for k in range(1, last - 2))]:
        weight, merged = _crossing(start, products, first, end)
        if weight:
            index += weight * _scaling(merged, size - (end - first))
    return index


def _collinear_jump(
    start: Products, end: Products, fi: list[int], first: int, last: int, index: Callable[[Products, list[int]], int]
) -> int:
    """The jump of F, eq. (2.32), where the centers from `first` to `last` form a scaling solution."""
    weight, merged = _crossing(start, end, first, last)
    return weight and weight * index(merged, [*fi[:first], sum(fi[first : last + 1]), *fi[last + 1 :]])


def _crossing(start: Products, end: Products, first: int, last: int) -> tuple[int, Products]:
    """The point between `start` and `end` where L of the interval passes through zero.

    Returns sign(dL)·G of the interval there, and the products with the interval merged into one center. The first is
    0 if L keeps its sign.
    """
    before, after = _total(start, first, last), _total(end, first, last)
    if not _step(-before * after):
        return 0, {}
    parameter = before / (before - after)
    critical = {pair: value + parameter * (end[pair] - value) for pair, value in start.items()}
    merged: Products = {}
    for pair, value in critical.items():
        i, j = (center if center < first else max(first, center - (last - first)) for center in pair)
        if i != j:
            merged[i, j] = merged.get((i, j), 0) + value
    return _sign(after - before) * _scaling(_part(critical, first, last), last - first + 1), merged


def _in_general_position(dsz: Matrix) -> Products:
    """The matrix with fixed noise, too small to change the sign of any L that is not zero.

    The recursions meet sums that are not those of intervals, and integers would make some of them vanish.
    """
    noise, scale = random.Random(0), 2**64 * len(dsz) ** 2
    return {(i, j): fmpq(dsz[i][j] * scale + noise.getrandbits(64)) for i, j in combinations(range(len(dsz)), 2)}


def _total(products: Products, first: int, last: int) -> fmpq:
    """L of the interval."""
    return sum(_part(products, first, last).values(), fmpq())


def _part(products: Products, first: int, last: int) -> Products:
    """The products within the interval, with its centers numbered from 0."""
    return {(i - first, j - first): products[i, j] for i, j in combinations(range(first, last + 1), 2)}


def _sign(value: fmpq | int) -> int:
    if not value:
        raise ArithmeticError("a recursion met a tie in spite of its perturbation. Please report this input.")
    return 1 if value > 0 else -1


def _step(value: fmpq | int) -> int:
    return int(_sign(value) > 0)
