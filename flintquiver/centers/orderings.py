"""The Coulomb index as a sum over orderings of the centers."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from itertools import combinations, permutations
from math import factorial

from flintquiver.algebra.ratio import ONE, Ratio, Y
from flintquiver.progress import tracked
from flintquiver.quivers.lattice import Matrix, Vector, submatrix


def index_from_weights(weights: Mapping[int, int], size: int) -> Ratio:
    """Eq. (2.33): (1/y − y)^(1−n) Σ_L weight(L)·(−y)^L, where weight(L) sums F over the orderings with that L."""
    numerator = Ratio.laurent({(level, 0): -weight if level % 2 else weight for level, weight in weights.items()})
    return numerator / (ONE / Y - Y) ** (size - 1)


def level(dsz: Matrix, ordering: Vector) -> int:
    """L of all the centers in this ordering."""
    return sum(dsz[i][j] for i, j in combinations(ordering, 2))


def index_by_orderings(
    dsz: Matrix, generic_dsz: Matrix, fi: Vector, collinear_index: Callable[[Matrix, Sequence[int]], int]
) -> Ratio:
    """The Coulomb index by eq. (2.33), one ordering at a time.

    As section 3.2 prescribes, F comes from `generic_dsz`, a deformation without ties, and the power of y from `dsz`.
    """
    weights: Counter[int] = Counter()
    for ordering in tracked("Orderings", permutations(range(len(fi))), factorial(len(fi))):
        weights[level(dsz, ordering)] += collinear_index(submatrix(generic_dsz, ordering), [fi[i] for i in ordering])
    return index_from_weights(weights, len(fi))
