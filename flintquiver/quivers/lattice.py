"""Charges, bilinear forms and oriented cycles, on plain tuples."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import product
from math import gcd, prod
from operator import le, mul, sub
from typing import TypeAlias

Vector: TypeAlias = tuple[int, ...]
Matrix: TypeAlias = tuple[Vector, ...]


def as_matrix(rows: Iterable[Iterable[int]]) -> Matrix:
    return tuple(map(tuple, rows))


def dot(left: Iterable[int], right: Iterable[int]) -> int:
    total: int = sum(map(mul, left, right))
    return total


def apply(matrix: Matrix, vector: Vector) -> Vector:
    return tuple([sum(map(mul, row, vector)) for row in matrix])


def bilinear(matrix: Matrix, left: Vector, right: Vector) -> int:
    """Σ matrix[i][j] left_i right_j. With the DSZ matrix this is ⟨left, right⟩."""
    return dot(left, apply(matrix, right))


def pairings(matrix: Matrix, charges: Sequence[Vector]) -> Matrix:
    return tuple(tuple(bilinear(matrix, left, right) for right in charges) for left in charges)


def difference(left: Vector, right: Vector) -> Vector:
    return tuple(map(sub, left, right))


def fits_in(charge: Iterable[int], bound: Iterable[int]) -> bool:
    """Whether charge ≤ bound at every node."""
    return all(map(le, charge, bound))


def unit_vector(node: int, size: int) -> Vector:
    return tuple(int(other == node) for other in range(size))


def primitive(vector: Sequence[int]) -> Vector:
    """The vector divided by the greatest common divisor of its entries. Zero stays zero."""
    divisor = gcd(*vector) or 1
    return tuple(entry // divisor for entry in vector)


def subset_sums(values: Iterable[int]) -> list[int]:
    """The sum of each subset, at the position whose bit i says whether it holds value i."""
    sums = [0]
    for value in values:
        sums += [total + value for total in sums]
    return sums


def antisymmetrized(adjacency: Matrix) -> Matrix:
    return tuple(map(difference, adjacency, zip(*adjacency, strict=True)))


def submatrix(matrix: Matrix, nodes: Sequence[int]) -> Matrix:
    return tuple([tuple(map(matrix[i].__getitem__, nodes)) for i in nodes])


def classes(colours: Iterable[Hashable]) -> tuple[Vector, ...]:
    """The nodes of each colour, in the order in which the colours first appear."""
    found: dict[Hashable, list[int]] = {}
    for node, colour in enumerate(colours):
        found.setdefault(colour, []).append(node)
    return as_matrix(found.values())


def support(vector: Vector) -> Vector:
    return tuple(node for node, rank in enumerate(vector) if rank)


def expected_dimension(adjacency: Matrix, ranks: Vector) -> int:
    """1 − χ(d,d): the complex dimension of the moduli space at zero potential, if it is not empty."""
    return 1 + bilinear(adjacency, ranks, ranks) - dot(ranks, ranks)


def ray(ranks: Vector) -> list[Vector]:
    """The multiples of the primitive vector below N, up to N."""
    count = gcd(*ranks)
    return [tuple(rank // count * multiple for rank in ranks) for multiple in range(1, count + 1)]


def box(bound: Vector) -> Iterator[Vector]:
    """Every 0 ≤ d ≤ bound, in lexicographic order. So each d comes after all that lie below it."""
    return product(*(range(rank + 1) for rank in bound))


def up_to_total_rank(nodes: int, size: int) -> list[Vector]:
    """Every d ≥ 0 with |d| ≤ size, by rising total rank."""
    vectors: list[Vector] = [()]
    for _ in range(nodes):
        vectors = [(*vector, rank) for vector in vectors for rank in range(size - sum(vector) + 1)]
    return sorted(vectors, key=sum)


def box_size(bound: Vector) -> int:
    return prod(rank + 1 for rank in bound)


def box_pairs(bound: Vector) -> int:
    """The number of pairs 0 ≤ e ≤ d ≤ bound."""
    return prod((rank + 1) * (rank + 2) // 2 for rank in bound)


def box_strides(bound: Vector) -> Vector:
    """d stands at position strides·d of the box, and so d − e at the difference of the two positions."""
    return tuple(box_size(bound[axis + 1 :]) for axis in range(len(bound)))


def box_values(weights: Vector, bound: Vector) -> list[int]:
    """weights·d for every d of the box, in its order."""
    values = [0]
    for weight, rank in zip(reversed(weights), reversed(bound), strict=True):
        values = [step + value for step in [weight * k for k in range(rank + 1)] for value in values]
    return values


def topological_order(arrows: Matrix) -> Vector:
    """The nodes with the tail of every arrow before its head. Positive entries are arrows. May raise CycleError."""
    tails = {head: [tail for tail, row in enumerate(arrows) if row[head] > 0] for head in range(len(arrows))}
    return tuple(TopologicalSorter(tails).static_order())


def find_cycle(arrows: Matrix) -> Vector:
    """The nodes along one oriented cycle, with the first repeated at the end. Empty if there is none."""
    try:
        topological_order(arrows)
    except CycleError as error:
        return tuple(error.args[1])
    return ()


def has_cycle_on(arrows: Matrix, charge: Vector) -> bool:
    """Whether the support of the charge has an oriented cycle."""
    nodes = list(support(charge))
    # A node that no arrow leaves lies on no cycle. Once none is left, every path can go on for ever.
    while len(kept := [tail for tail in nodes if max(map(arrows[tail].__getitem__, nodes)) > 0]) < len(nodes):
        nodes = kept
    return bool(nodes)
