"""Sums over indices of products of tensors, modulo primes, as a sequence of matrix products."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from math import prod
from typing import NamedTuple

from flintquiver.potential.modular import Moduli, Residues
from flintquiver.quivers.lattice import Vector


class Merge(NamedTuple):
    """Multiply two tensors, and sum over the indices that no other has. The result joins the end of the list."""

    left: int
    right: int
    shared: Vector
    """The indices that both have, and that others still need."""
    left_only: Vector
    summed: Vector
    right_only: Vector

    @property
    def indices(self) -> Vector:
        return self.shared + self.left_only + self.right_only


def plan_merges(indices: Sequence[Vector], sizes: Mapping[int, int]) -> list[Merge]:
    """An order for tensors with these indices, each of which is in two or more. The smallest result comes first."""
    waiting = dict(enumerate(indices))

    def merge_of(left: int, right: int) -> Merge:
        needed = {index for place, own in waiting.items() if place not in (left, right) for index in own}
        first, second = set(waiting[left]), set(waiting[right])
        groups = first & second & needed, first - second, (first & second) - needed, second - first
        return Merge(left, right, *(tuple(sorted(group)) for group in groups))

    def cost(merge: Merge) -> tuple[bool, int, int]:
        is_outer_product = bool(merge.left_only and merge.right_only and not merge.shared + merge.summed)
        return is_outer_product, prod(map(sizes.__getitem__, merge.indices)), prod(map(sizes.__getitem__, merge.summed))

    merges: list[Merge] = []
    while len(waiting) > 1:
        merge = min((merge_of(*pair) for pair in combinations(waiting, 2)), key=cost)
        del waiting[merge.left], waiting[merge.right]
        waiting[len(indices) + len(merges)] = merge.indices
        merges.append(merge)
    return merges


def contract(moduli: Moduli, tensors: Sequence[tuple[Vector, Residues]], merges: Sequence[Merge]) -> Residues:
    """The sum over all indices. Each tensor has the axes [prime, T] and then one for each of its indices."""
    waiting = dict(enumerate(tensors))
    for place, merge in enumerate(merges, len(tensors)):
        left, right = waiting.pop(merge.left), waiting.pop(merge.right)
        sizes = {index: size for own, array in (left, right) for index, size in zip(own, array.shape[2:], strict=True)}
        rows = _grouped(*left, sizes, merge.shared, merge.left_only, merge.summed)
        columns = _grouped(*right, sizes, merge.shared, merge.summed, merge.right_only)
        result = moduli.matrix_product(rows, columns) if merge.summed else moduli.times(rows, columns)
        waiting[place] = merge.indices, result.reshape(*result.shape[:2], *(sizes[index] for index in merge.indices))
    return waiting.popitem()[1][1]


def _grouped(indices: Vector, array: Residues, sizes: Mapping[int, int], *groups: Vector) -> Residues:
    """The tensor with one axis for each group of indices."""
    moved = array.transpose(0, 1, *[2 + indices.index(index) for group in groups for index in group])
    return moved.reshape(*array.shape[:2], *[prod([sizes[index] for index in group]) for group in groups])
