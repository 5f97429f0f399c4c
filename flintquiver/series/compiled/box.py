"""The cells of a box, up to exchanging twins, as the arrays that the kernel reads."""

from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import permutations
from math import lgamma, log, log2

import numpy as np

from flintquiver.kernel.compiled.jit import Floats, Integers, Records
from flintquiver.kernel.compiled.primes import centered_residue, prime
from flintquiver.kernel.compiled.splittings import CELL, SPLITTING, BoxArrays
from flintquiver.kernel.qseries import pochhammer, reduced_pochhammer
from flintquiver.quivers.lattice import Matrix, Vector
from flintquiver.quivers.orbits import Block, Blocks, Cells

MOST_AXES_FOR_SYMMETRIES = 6
"""The symmetries of a quiver are found by trying every order of its blocks of twins."""


class Box:
    """The cells 0 ≤ d ≤ bound with |d| ≤ size, one from each orbit under exchanges of twins.

    Attributes:
        nodes: Those of each axis, by falling bound.
        ranks: At [cell, node].
        totals: |d| for each cell.
        splitting_counts: For each cell.
    """

    def __init__(self, dsz: Matrix, bound: Vector, blocks: Blocks, size: int | None = None) -> None:
        self.dsz, self.bound, self.size = dsz, bound, sum(bound) if size is None else size
        # With the twins first, splittings that stand for equally many come together, and the kernel joins them in runs.
        cells = Cells(bound, tuple(sorted(blocks, key=lambda block: len(block) == 1)))
        self.nodes, self._blocks = cells.nodes, cells.blocks
        self._offsets, places = self._number_cells()
        self.ranks = np.zeros((len(places), len(bound)), np.int64)
        for nodes, block, column in zip(self.nodes, self._blocks, places.T, strict=True):
            self.ranks[:, nodes] = np.array(block.states)[column]
        self.totals: Integers = self.ranks.sum(1)
        self._ways = [1]
        splittings, starts = self._list_axis_splittings()
        self.splitting_counts: Integers = np.diff(starts)[np.arange(len(self.nodes)), places].prod(1)
        pairings = self.ranks @ np.array([dsz[nodes[0]] for nodes in self.nodes]).T
        tables = places, pairings, self._roots(), self._offsets, splittings, starts
        self.arrays = BoxArrays(self._cell_records(), self.ranks, *map(np.ascontiguousarray, tables))
        self.ways = cache(self._ways_modulo)

    def __len__(self) -> int:
        return len(self.ranks)

    def cell(self, number: int) -> Vector:
        return tuple(self.ranks[number].tolist())

    def number(self, vector: Vector) -> int:
        """The cell in the orbit of this dimension vector, which must lie in the box."""
        number = total = 0
        for axis, (nodes, block) in enumerate(zip(self.nodes, self._blocks, strict=True)):
            place = block.place([vector[node] for node in nodes])
            number, total = number + self._offsets.item(axis, total, place), total + block.totals[place]
        return number

    def numbers(self, vectors: Integers) -> Integers:
        """`number` for many vectors at once."""
        numbers, totals = np.zeros((2, len(vectors)), np.int64)
        for axis, (nodes, block) in enumerate(zip(self.nodes, self._blocks, strict=True)):
            ranks = vectors[:, nodes]
            places = ranks[:, 0] if len(nodes) == 1 else np.array(list(map(block.place, ranks.tolist())), np.int64)
            numbers += self._offsets[axis, totals, places]
            totals += ranks.sum(1)
        return numbers

    def symmetries(self) -> Iterator[list[int]]:
        """The relabellings of the nodes, apart from the identity, that keep the arrows and exchange whole axes."""
        if len(self.nodes) <= MOST_AXES_FOR_SYMMETRIES:
            dsz, sizes, homes = np.array(self.dsz), list(map(len, self.nodes)), np.concatenate(self.nodes).argsort()
            for axes in permutations(self.nodes):
                if axes != self.nodes and list(map(len, axes)) == sizes:
                    order = np.concatenate(axes)[homes]
                    if (dsz[order][:, order] == dsz).all():
                        yield order.tolist()

    def _number_cells(self) -> tuple[Integers, Integers]:
        """The `offsets` and the `places` of `BoxArrays`."""
        used = np.arange(self.size + 1)[:, None]
        offsets = np.zeros((len(self.nodes), self.size + 1, max(len(block.states) for block in self._blocks)), np.int64)
        # completions[r] counts the ways to fill the later axes, if the earlier ones have the total rank r.
        completions = np.ones(self.size + 1, np.int64)
        for axis, block in reversed(list(enumerate(self._blocks))):
            totals = used + block.totals
            counts = np.where(totals <= self.size, completions[np.minimum(totals, self.size)], 0)
            offsets[axis, :, : len(block.states)], completions = counts.cumsum(1) - counts, counts.sum(1)
        places, totals = np.zeros((1, 0), np.int64), np.zeros(1, np.int64)
        for block in self._blocks:
            earlier, place = np.nonzero(totals[:, None] + block.totals <= self.size)
            places, totals = np.column_stack((places[earlier], place)), totals[earlier] + np.array(block.totals)[place]
        return offsets, places

    def _list_axis_splittings(self) -> tuple[Records, Integers]:
        """The `axis_splittings` and the `starts` of `BoxArrays`. Also lists every product of the axes' counts."""
        starts, tables = np.zeros((len(self.nodes), self._offsets.shape[2] + 1), np.int64), list[Records]()
        for axis, block in enumerate(self._blocks):
            table, lengths, counts = _axis_table(block)
            starts[axis, : len(lengths) + 1] = np.cumsum([sum(map(len, tables)), *lengths])
            tables.append(table.copy())
            tables[-1]["ways"] *= len(self._ways)
            self._ways = [count * earlier for count in counts for earlier in self._ways]
        return np.concatenate(tables, dtype=SPLITTING), starts

    def _ways_modulo(self, prime_index: int) -> Floats:
        modulus = prime(prime_index)
        return np.array([centered_residue(ways, modulus) for ways in self._ways], float)

    def _roots(self) -> Integers:
        roots, divisors = np.zeros((len(self), max(self.bound) + 1), np.int64), np.gcd.reduce(self.ranks, 1)
        multiples = np.flatnonzero(divisors > 1)
        chosen, orders = np.nonzero(divisors[multiples, None] % np.arange(2, roots.shape[1]) == 0)
        roots[multiples[chosen], orders + 2] = self.numbers(self.ranks[multiples[chosen]] // (orders[:, None] + 2))
        return roots

    def _cell_records(self) -> Records:
        factorials, pochhammers, reduced = np.array(list(map(_bits_of_rank, range(max(self.bound) + 1)))).T
        records = np.empty(len(self), CELL)
        records["total"], records["degree"] = self.totals, (self.ranks * (self.ranks + 1)).sum(1)
        records["splittings"] = self.splitting_counts
        records["factorial_bits"] = factorials[self.ranks].sum(1)
        records["pochhammer_bits"] = pochhammers[self.ranks].sum(1)
        # The factor 1 − q is taken from any one node. Young's inequality bounds the norm of the product.
        records["reduced_bits"] = records["pochhammer_bits"] + (reduced - pochhammers)[self.ranks].min(1)
        return records


@lru_cache(maxsize=32)
def _axis_table(block: Block) -> tuple[Records, list[int], list[int]]:
    """The splittings of all places of a block, how many each place has, and the distinct counts that they stand for."""
    listed = list(map(block.splittings, range(len(block.states))))
    first, second, ways = zip(*(splitting for splittings in listed for splitting in splittings), strict=True)
    positions = {count: position for position, count in enumerate(sorted(set(ways)))}
    table, totals = np.zeros(len(ways), SPLITTING), np.array(block.totals)
    table["first"], table["second"] = first, second
    table["first_total"], table["second_total"] = totals[table["first"]], totals[table["second"]]
    table["ways"], table["ways_bits"] = list(map(positions.__getitem__, ways)), list(map(log2, ways))
    return table, list(map(len, listed)), list(positions)


@cache
def _bits_of_rank(rank: int) -> tuple[float, float, float]:
    """log₂ of r!, of the sum of the sizes of the coefficients of (q;q)_r, and of the norm of (q;q)_r/(1 − q)."""
    if not rank:
        return 0.0, 0.0, np.inf
    sizes = sum(map(abs, pochhammer(rank).coeffs()))
    squares = sum(coefficient**2 for coefficient in reduced_pochhammer((rank,)).coeffs())
    return lgamma(rank + 1) / log(2), log2(int(sizes)), log2(int(squares)) / 2
