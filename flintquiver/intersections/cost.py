"""Estimates for the integrals. They count monomials in the Chern classes, and are fitted to measured runs."""

from collections.abc import Sequence
from math import comb, isqrt

from flint import fmpz, fmpz_mat

from flintquiver.kernel.qseries import inverse_pochhammer
from flintquiver.limits import Cost
from flintquiver.quivers.lattice import Vector, box, box_size, dot
from flintquiver.quivers.merged import MergedQuiver

_TERM_BYTES = 100
_MOST_LISTED_CELLS = 20_000
_HOPELESS_TERMS = 10**12
_MOST_VERTICES = 100
_HIGHEST_COUNTED_RANK = 40
_HIGHEST_COUNTED_DEGREE = 1000


def pass_cost(quiver: MergedQuiver) -> Cost:
    """Each bracket sweeps over the monomials up to the weight of its cell, once for each arrow and variable."""
    size = box_size(quiver.ranks)
    top = _monomials_up_to(quiver.ranks, max(quiver.expected_dimension(quiver.ranks), 0))
    is_listed = size <= _MOST_LISTED_CELLS and top < _HOPELESS_TERMS
    cells = list(box(quiver.ranks)) if is_listed else [quiver.ranks]
    neighbours = _links(quiver, range(len(quiver.ranks)))
    microseconds, memory = 0, 0
    for cell in cells:
        if (weight := quiver.expected_dimension(cell)) >= 0:
            terms = _monomials_up_to(cell, weight) * _words(weight)
            for rank, whole, arrows in zip(cell, quiver.ranks, neighbours, strict=True):
                brackets, sweeps = whole - rank, dot(arrows, cell) + 4 * rank + 1
                microseconds += 20 + brackets * sweeps * (weight + terms // 2) // 16
            microseconds += sum(cell) * (weight + terms // 10)
            memory += _TERM_BYTES * (len(cell) * _monomials(cell, weight) * _words(weight) + weight)
    return Cost(microseconds * size // len(cells), memory * size // len(cells) + 2 * _TERM_BYTES * top)


def localization_cost(quiver: MergedQuiver) -> Cost:
    """Every set of edges of the right size is tried, and about one spanning tree in four is stable."""
    if sum(quiver.ranks) > _MOST_VERTICES:
        return Cost(2**_MOST_VERTICES)
    homes = [node for node, rank in enumerate(quiver.ranks) for _ in range(rank)]
    links = _links(quiver, homes)
    laplacian = [[sum(row) if i == j else -count for j, count in enumerate(row)][1:] for i, row in enumerate(links)][1:]
    trees, arrows = int(fmpz_mat(laplacian).det()), sum(map(sum, links)) // 2
    candidates = comb(sum(count > 0 for row in links for count in row) // 2, len(homes) - 1)
    terms = _monomials_up_to(quiver.ranks, max(quiver.expected_dimension(quiver.ranks), 0))
    each_tree = 50 + terms * (1 + arrows**2 // 1000) + arrows**4 // 10**5
    return Cost(2 * len(homes) * candidates + trees * each_tree // 4, terms * (_TERM_BYTES + arrows**2 // 8))


def degree_cost(ranks: Vector, dimension: int) -> Cost:
    """Of putting a class of degree 1 under the integral, as often as the dimension."""
    return Cost(dimension + len(ranks) * _monomials_up_to(ranks, dimension) * _words(dimension) // 20)


def classes_cost(ranks: Vector, dimension: int, degree: int) -> Cost:
    """Of the Chern or Todd classes up to a degree, and of putting one under an integral of this dimension."""
    half, terms = _monomials(ranks, degree // 2), _monomials_up_to(ranks, degree)
    products = degree**2 * (len(ranks) + 1) * (3 + half**2 * _words(degree) // 400)
    integration = _monomials(ranks, degree) * _monomials(ranks, dimension) // 100 if degree < dimension else 0
    return Cost(products + integration + 10 * terms, 4 * _TERM_BYTES * terms * _words(degree))


def values_cost(dimension: int, order: int) -> Cost:
    """Of the values of a Hilbert polynomial from 0 to the order."""
    return Cost(
        (order + 1) * (dimension + 2) * _words(dimension), (order + 1) * (100 + dimension * order.bit_length() // 8)
    )


def numbers_cost(ranks: Vector, dimension: int) -> Cost:
    """Of the characteristic numbers, one for each partition of the dimension."""
    partitions = _partitions(dimension)
    products = _monomials_up_to(ranks, dimension) * _monomials(ranks, dimension // 2) * _words(dimension)
    walk = partitions * (20 + 2 * _monomials(ranks, dimension // 3)) + products // 2
    return classes_cost(ranks, dimension, dimension).plus(Cost(walk, partitions * (300 + 12 * dimension)))


def elliptic_cost(dimension: int, order: int) -> Cost:
    """Of the step from the characteristic numbers to the genus: two products of series for each partition."""
    size = (order + 1) * (dimension + 2 * order + 2) * (_words(dimension) + isqrt(order * dimension) // 20)
    products = 2 * _partitions(dimension) + 2 * order + 20
    return Cost(products * (5 + size // 5), 20 * size * (_partitions(dimension) + dimension + 20))


def _links(quiver: MergedQuiver, nodes: Sequence[int]) -> list[list[int]]:
    """The number of arrows between each two of the nodes, in either direction."""
    return [[quiver.arrows[tail][head] + quiver.arrows[head][tail] for head in nodes] for tail in nodes]


def _monomials_up_to(ranks: Vector, degree: int) -> int:
    """Those of at most this degree, without the anchor's c_1. They are as many as those of this degree with it."""
    if degree > _HIGHEST_COUNTED_DEGREE:
        # The count grows as the power Σ ranks − 1 of the degree.
        growth: int = (degree // _HIGHEST_COUNTED_DEGREE + 1) ** min(sum(ranks) - 1, 100)
        return growth * _monomials_up_to(ranks, _HIGHEST_COUNTED_DEGREE)
    return int(inverse_pochhammer((min(rank, _HIGHEST_COUNTED_RANK) for rank in ranks), degree + 1)[degree])


def _monomials(ranks: Vector, degree: int) -> int:
    """Those of exactly this degree."""
    return max(1, _monomials_up_to(ranks, degree) - (_monomials_up_to(ranks, degree - 1) if degree else 0))


def _partitions(number: int) -> int:
    """Past the cut-off any job is hopeless."""
    return int(fmpz(min(number, _HIGHEST_COUNTED_DEGREE)).partitions_p())


def _words(degree: int) -> int:
    """How much longer arithmetic takes for the size of the coefficients, which is about that of degree!."""
    return 1 + degree * degree.bit_length() // 500
