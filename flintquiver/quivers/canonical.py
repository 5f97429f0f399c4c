"""An order of the nodes that does not depend on how they were labelled."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from flintquiver.quivers.lattice import Matrix, Vector, submatrix, support


def canonical_form(arrows: Matrix, dim: Vector, colours: Sequence[object]) -> tuple[Vector, dict[str, Any]]:
    """The nodes of positive rank in canonical order, and the arrows and ranks in that order."""
    present = support(dim)
    order = canonical_order(submatrix(arrows, present), [colours[node] for node in present])
    nodes = tuple(present[position] for position in order)
    return nodes, {"arrows": submatrix(arrows, nodes), "dim": [dim[node] for node in nodes]}


def canonical_order(matrix: Matrix, colours: Sequence[Any]) -> Vector:
    """Sort the nodes by colour, then by the colours of their neighbours, and so on; colours are any sortable values.

    Where nodes stay alike, the first is singled out and the sorting goes on. That is canonical whenever a symmetry
    exchanges those nodes. In the rare other cases two labellings may give different orders: a missed match, which
    is the price of never searching.
    """
    nodes = range(len(matrix))
    classes = _ranks(colours)
    while (count := max(classes) + 1) < len(matrix):
        refined = _ranks(
            [(classes[i], sorted(zip(classes, matrix[i], (row[i] for row in matrix), strict=True))) for i in nodes]
        )
        if max(refined) + 1 == count:
            alike = min(label for label in classes if classes.count(label) > 1)
            first = classes.index(alike)
            # Nodes with the same arrows can be exchanged one for one, so they are all singled out at once.
            twins = {i for i in nodes if classes[i] == alike and _are_twins(matrix, first, i)}
            refined = _ranks([(classes[i], i if i in twins else len(matrix)) for i in nodes])
        classes = refined
    return tuple(sorted(nodes, key=classes.__getitem__))


def _are_twins(matrix: Matrix, first: int, second: int) -> bool:
    return matrix[first] == matrix[second] and all(row[first] == row[second] for row in matrix)


def _ranks(values: Sequence[Any]) -> list[int]:
    order = sorted(range(len(values)), key=values.__getitem__)
    ranks = [0] * len(values)
    for previous, position in pairwise(order):
        ranks[position] = ranks[previous] + (values[position] != values[previous])
    return ranks
