"""The cells of a box of dimension vectors, up to exchanging twin nodes, and the ways to split a cell in two.

Nodes are *twins* if they have the same arrows to and from every node. Exchanging twins changes none of the quantities
that the engine computes, so it visits one cell of each orbit: the one whose ranks fall along each block of twins. With
n twins of rank 1 that is n + 1 cells in place of 2^n. Where every block is a single node, the cells are the plain box.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from functools import lru_cache
from itertools import chain, combinations_with_replacement, product
from math import comb, factorial, prod
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from flintquiver.quivers.lattice import Matrix, Vector, classes, dot

Blocks: TypeAlias = tuple[Vector, ...]
"""A partition of the nodes into blocks of twins."""


def twin_blocks(arrows: Matrix, colours: Iterable[Hashable] | None = None) -> Blocks:
    """The largest blocks of twins. With `colours`, such as the FI parameters, twins must also share their colour.

    >>> twin_blocks(((0, 0, 1), (0, 0, 1), (0, 0, 0)))
    ((0, 1), (2,))
    """
    return classes(zip(arrows, zip(*arrows, strict=True), colours or [0] * len(arrows), strict=True))


def single_nodes(size: int) -> Blocks:
    """The blocks that give the plain box."""
    return tuple((node,) for node in range(size))


def refined(blocks: Blocks, colours: Sequence[Hashable]) -> Blocks:
    """The blocks, split where the colours of their nodes differ."""
    homes = {node: place for place, block in enumerate(blocks) for node in block}
    return classes((homes[node], colour) for node, colour in enumerate(colours))


def cell_count(bound: Vector, blocks: Blocks) -> int:
    """The number of cells, without listing them. It is too large where twins have different ranks."""
    return prod(comb(rank + twins, twins) for rank, twins in _groups(bound, blocks))


def splitting_count(bound: Vector, blocks: Blocks) -> int:
    """The number of splittings of all the cells, likewise."""
    return prod(comb(comb(rank + 2, 2) + twins - 1, twins) for rank, twins in _groups(bound, blocks))


def _groups(bound: Vector, blocks: Blocks) -> Iterable[tuple[int, int]]:
    return chain.from_iterable(Counter(bound[node] for node in block).items() for block in blocks)


class BlockSplitting(NamedTuple):
    """The ranks of one block as a sum of two. Both are given by their place in `Block.states`."""

    first: int
    second: int
    ways: int
    """The number of splittings that differ from this one by an exchange of twins."""


class Block:
    """The falling tuples of ranks that one block of twins can have, in lexicographic order."""

    def __init__(self, bounds: Vector) -> None:
        states: list[Vector] = [()]
        for bound in bounds:
            states = [(*state, rank) for state in states for rank in range(min((bound, *state[-1:])) + 1)]
        self.states = states
        self.places = {state: place for place, state in enumerate(states)}
        self.totals = list(map(sum, states))
        self._splittings: dict[int, list[BlockSplitting]] = {}
        self._tables: dict[int, NDArray[np.int64]] = {}

    def place(self, ranks: Iterable[int]) -> int:
        return self.places[tuple(sorted(ranks, reverse=True))]

    def splittings(self, place: int) -> list[BlockSplitting]:
        """From 0 + state to state + 0. The list is shared: do not change it."""
        if place not in self._splittings:
            self._splittings[place] = self._list_splittings(place)
        return self._splittings[place]

    def table(self, place: int) -> NDArray[np.int64]:
        """The splittings in three rows: the first parts, the second parts, and the total rank of the first."""
        if place not in self._tables:
            rows = [(first, second, self.totals[first]) for first, second, _ in self.splittings(place)]
            self._tables[place] = np.array(rows).T
        return self._tables[place]

    def _list_splittings(self, place: int) -> list[BlockSplitting]:
        """Among the twins of one rank, only the multiset of what they give up matters."""
        state = self.states[place]
        if len(state) == 1:
            return [BlockSplitting(taken, place - taken, 1) for taken in range(place + 1)]
        groups = (combinations_with_replacement(range(rank + 1), twins) for rank, twins in Counter(state).items())
        found: Counter[tuple[int, int]] = Counter()
        for choice in product(*groups):
            taken = list(chain.from_iterable(choice))
            left = [rank - part for rank, part in zip(state, taken, strict=True)]
            found[self.place(taken), self.place(left)] += prod(map(_arrangements, choice))
        return [BlockSplitting(*pair, ways) for pair, ways in sorted(found.items())]


@lru_cache(maxsize=4096)
def _arrangements(values: Vector) -> int:
    return factorial(len(values)) // prod(map(factorial, Counter(values).values()))


_block = lru_cache(maxsize=32)(Block)


class Splittings(NamedTuple):
    """The ways to write a cell d as e + f, from 0 + d to d + 0, as arrays of equal length."""

    first: NDArray[np.int64]
    """The position of e."""
    second: NDArray[np.int64]
    """The position of f."""
    twists: NDArray[np.int64]
    """⟨e,f⟩."""
    ways: NDArray[Any]
    """The number of splittings that each stands for. With twins these are Python's own integers."""

    def where(self, chosen: Any) -> "Splittings":
        return Splittings(self.first[chosen], self.second[chosen], self.twists[chosen], self.ways[chosen])


class Cells:
    """The cells 0 ≤ d ≤ bound. Each has a position, and comes after all the cells that lie below it."""

    def __init__(self, bound: Vector, blocks: Blocks) -> None:
        self.bound = bound
        self.nodes = tuple(tuple(sorted(block, key=lambda node: -bound[node])) for block in blocks)
        self.blocks = [_block(tuple(bound[node] for node in nodes)) for nodes in self.nodes]
        self.has_twins = len(blocks) < len(bound)
        sizes = [len(block.states) for block in self.blocks]
        self.strides = [prod(sizes[axis + 1 :]) for axis in range(len(sizes))]
        self.size = prod(sizes)
        self._axes = list(zip(self.strides, sizes, strict=True))
        self._node_strides = (
            None if self.has_twins else [stride for _, stride in sorted(zip(self.nodes, self.strides, strict=True))]
        )

    def position(self, vector: Vector) -> int:
        """That of the cell in the orbit of this dimension vector."""
        if self._node_strides:
            return dot(self._node_strides, vector)
        return sum(
            stride * (block.place(vector[node] for node in nodes) if len(nodes) > 1 else vector[nodes[0]])
            for stride, block, nodes in zip(self.strides, self.blocks, self.nodes, strict=True)
        )

    def places(self, position: int) -> list[int]:
        """The state of each block."""
        return [position // stride % size for stride, size in self._axes]

    def cell(self, position: int) -> Vector:
        ranks = [0] * len(self.bound)
        for nodes, block, place in zip(self.nodes, self.blocks, self.places(position), strict=True):
            for node, rank in zip(nodes, block.states[place], strict=True):
                ranks[node] = rank
        return tuple(ranks)

    def values(self, weights: Sequence[int]) -> list[int]:
        """weights·d at every position. Twins must have equal weights."""
        values = [0]
        for nodes, block in zip(reversed(self.nodes), reversed(self.blocks), strict=True):
            values = [
                step + value for step in [weights[nodes[0]] * total for total in block.totals] for value in values
            ]
        return values

    def layers(self, size: int) -> list[list[int]]:
        """The positions of the cells of each total rank 1, …, size. No cell of higher rank is visited."""
        cells = [(0, 0)]
        for stride, block in zip(self.strides, self.blocks, strict=True):
            steps = [(place * stride, total) for place, total in enumerate(block.totals) if total <= size]
            cells = [(at + step, rank + total) for at, rank in cells for step, total in steps if rank + total <= size]
        layers: list[list[int]] = [[] for _ in range(size + 1)]
        for position, rank in cells:
            layers[rank].append(position)
        return layers[1:]

    def positions_of(self, other: "Cells") -> list[int]:
        """The position here of each cell of a box that lies inside this one."""
        if self._node_strides and not other.has_twins:
            return other.values(self._node_strides)
        return [self.position(other.cell(position)) for position in range(other.size)]

    def splitting_count(self, position: int) -> int:
        places = self.places(position)
        return prod(len(block.splittings(place)) for block, place in zip(self.blocks, places, strict=True))

    def splittings(self, position: int, dsz: Matrix | None) -> Splittings:
        """Those of the cell d at this position. Without a DSZ matrix all their twists are zero."""
        cell = self.cell(position)
        # Only a box that is cut off at some total rank can be too large for numpy's integers.
        kind = np.int64 if self.size < 2**62 else object
        table: NDArray[Any] = np.zeros((3, 1), kind)
        ways: NDArray[Any] = np.ones(1, object)
        for nodes, block, stride, place in zip(
            self.nodes, self.blocks, self.strides, self.places(position), strict=True
        ):
            if place:
                steps = block.table(place) * np.array(
                    ((stride,), (stride,), (dot(dsz[nodes[0]], cell) if dsz else 0,)), kind
                )
                table = (table[:, :, None] + steps[:, None, :]).reshape(3, -1)
                if self.has_twins:
                    own = np.array([splitting.ways for splitting in block.splittings(place)], object)
                    ways = np.multiply.outer(ways, own).ravel()
        twists = table[2].astype(np.int64, copy=False)
        return Splittings(table[0], table[1], twists, ways if self.has_twins else np.ones(len(twists), np.int64))
