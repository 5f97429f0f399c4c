"""Exact infinitesimal deformations of a DSZ matrix, which decide the sign of L where it would vanish."""

from itertools import combinations

from flintquiver.quivers.graphs import reachable
from flintquiver.quivers.lattice import Matrix, Vector, as_matrix


def component_order(dsz: Matrix) -> Vector:
    """The nodes, by the topological order of their strongly connected components and then as given.

    A deformation that is positive along this order adds only arrows that point forwards. So it closes no new oriented
    cycle between components, as the paper's footnote to eq. (3.7) advises.
    """
    nodes, ends = range(len(dsz)), reachable(dsz)
    ancestors = [sum(1 << tail for tail in nodes if head in ends[tail]) for head in nodes]
    # As a number, a set is below its proper supersets, and only the nodes of one component share their ancestors.
    return tuple(sorted(nodes, key=ancestors.__getitem__))


def lexicographic(order: Vector, base: int = 2) -> Matrix:
    """An antisymmetric matrix whose entries are falling powers of `base`, over the pairs of nodes taken along `order`.

    In a sum that holds each entry fewer than `base` times, the first pair that does not cancel decides the sign.
    """
    matrix = [[0] * len(order) for _ in order]
    for power, (i, j) in enumerate(reversed(list(combinations(order, 2)))):
        matrix[i][j], matrix[j][i] = base**power, -(base**power)
    return as_matrix(matrix)


def deformation_scale(direction: Matrix, pairs: int = 1) -> int:
    """1/ε, for an ε at which ε·direction moves no L by as much as 1/2 if each entry enters at most `pairs` times."""
    return pairs * sum(abs(entry) for row in direction for entry in row) + 1


def deformed(dsz: Matrix, direction: Matrix, pairs: int = 1) -> Matrix:
    """(dsz + ε·direction)/ε: an integer matrix in which `direction` decides the sign of each L that was zero."""
    scale = deformation_scale(direction, pairs)
    return tuple(
        tuple(scale * entry + nudge for entry, nudge in zip(row, nudges, strict=True))
        for row, nudges in zip(dsz, direction, strict=True)
    )
