"""A quiver with ranks and a stability, in which twin nodes of rank 1 may stand together as one node.

n twins of rank 1 have 2^n dimension vectors below them, but most questions see only how many of the twins are taken.
So they are merged into one node of rank n, whose gauge group is the torus U(1)^n and not U(n). The two parts of a
splitting then share none of the twins, and the Euler form loses its term e_i f_i at that node.
"""

from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from flintquiver.quivers.canonical import canonical_order
from flintquiver.quivers.lattice import Matrix, Vector, bilinear, box, box_size, difference, dot, submatrix
from flintquiver.quivers.orbits import Blocks, twin_blocks


@dataclass(frozen=True)
class MergedQuiver:
    """Every vector here runs over the nodes after merging, all of which have positive rank."""

    arrows: Matrix
    ranks: Vector
    stability: Vector
    """ζ, with ζ·d = 0 for d = `ranks`."""
    blocks: Blocks
    """For each node, the nodes that it stands for."""

    def is_merged(self, node: int) -> bool:
        return len(self.blocks[node]) > 1

    @cached_property
    def euler_matrix(self) -> Matrix:
        """δ_ij − a_ij, without the δ at merged nodes."""
        rows = [[-count for count in row] for row in self.arrows]
        for node, row in enumerate(rows):
            if not self.is_merged(node):
                row[node] += 1
        return tuple(map(tuple, rows))

    def euler_form(self, left: Vector, right: Vector) -> int:
        """χ(e,f) = e·f − Σ a_ij e_i f_j, for two vectors that share no twin."""
        return bilinear(self.euler_matrix, left, right)

    def twins_in(self, cell: Vector) -> int:
        """The total rank on the merged nodes."""
        return sum(rank for node, rank in enumerate(cell) if self.is_merged(node))

    def expected_dimension(self, cell: Vector) -> int:
        """D(e) = 1 − χ(e,e), the dimension of the space of stable representations if there are any."""
        return 1 - self.euler_form(cell, cell) - self.twins_in(cell)

    @cached_property
    def level(self) -> list[Vector]:
        """The 0 < e ≤ d with ζ·e = 0, in lexicographic order."""
        return [cell for cell in box(self.ranks) if any(cell) and dot(self.stability, cell) == 0]

    def unmerged(self, parts: Iterable[Vector]) -> list[Vector]:
        """The parts of a sum that is at most d, on the nodes before merging. The twins are handed out in order."""
        unused, vectors = list(map(iter, self.blocks)), []
        for part in parts:
            vector = [0] * sum(map(len, self.blocks))
            for node, rank in enumerate(part):
                if self.is_merged(node):
                    for twin in islice(unused[node], rank):
                        vector[twin] = 1
                else:
                    vector[self.blocks[node][0]] = rank
            vectors.append(tuple(vector))
        return vectors

    def on_blocks(self, vector: Sequence[int]) -> Vector:
        """A vector that is constant on each block, such as a line bundle, on the nodes after merging."""
        return tuple(vector[block[0]] for block in self.blocks)


def merge_twins(arrows: Matrix, ranks: Vector, stability: Vector, *colours: Iterable[Hashable]) -> MergedQuiver:
    """Merge the twins of rank 1 that agree in ζ and in each list of `colours`, and sort the nodes canonically."""
    apart = [node if rank > 1 else None for node, rank in enumerate(ranks)]
    blocks = twin_blocks(arrows, zip(stability, apart, *colours, strict=True))
    firsts = [block[0] for block in blocks]
    sizes = [(ranks[block[0]], len(block), stability[block[0]]) for block in blocks]
    blocks = tuple(blocks[place] for place in canonical_order(submatrix(arrows, firsts), sizes))
    firsts = [block[0] for block in blocks]
    totals = tuple(sum(ranks[node] for node in block) for block in blocks)
    return MergedQuiver(submatrix(arrows, firsts), totals, tuple(stability[node] for node in firsts), blocks)


def splittings(cell: Vector, parts: Collection[Vector]) -> Iterator[tuple[Vector, Vector]]:
    """Each (e, cell − e) with e ≤ cell among the parts, which are a set or the keys of a dict. Rising keys stay so."""
    for part in parts if len(parts) < box_size(cell) else filter(parts.__contains__, box(cell)):
        if min(rest := difference(cell, part)) >= 0:
            yield part, rest
