"""F and G in closed form, from the signs of L on intervals.

Put P = M = 1 on single centers, and on longer intervals

    R[k,l] = Σ_j M[k,j] P[j+1,l],        M[k,l] = −R[k,l] if L < 0 else 0,        P = R + M.

Then G = R[whole], and F = Σ Π M[block] over the cuts into blocks whose partial FI sums are all positive. Theorem 2 of
docs/proof.md shows that these solve the paper's recursions, eqs. (2.20) and (2.38).
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from flintquiver.quivers.lattice import Matrix, Vector, as_matrix


def interval_sums(dsz: Sequence[Sequence[int]]) -> list[list[int]]:
    """sums[k][l] = L of the centers k, …, l. It is 0 for l ≤ k."""
    size = len(dsz)
    sums = [[0] * size for _ in range(size + 1)]
    for first in reversed(range(size)):
        for last, row_sum in enumerate(accumulate(dsz[first][first + 1 :]), first + 1):
            sums[first][last] = sums[first + 1][last] + row_sum
    return sums[:-1]


def intervals(size: int) -> Iterator[tuple[int, int]]:
    """(first, last) for each interval of two or more centers, shortest first."""
    return ((first, first + width) for width in range(1, size) for first in range(size - width))


def wall_coordinates(dsz: Matrix, fi: Vector | None) -> list[int]:
    """The L of the intervals, then the partial FI sums. F and G jump only where one of these passes through zero."""
    sums = interval_sums(dsz)
    return [*(sums[first][last] for first, last in intervals(len(dsz))), *accumulate(fi or [])]


def from_wall_coordinates(coordinates: list[int], size: int) -> tuple[Matrix, Vector | None]:
    """The inverse of `wall_coordinates`: the DSZ matrix, and the FI parameters if there are coordinates for them."""
    sums = Counter(dict(zip(intervals(size), coordinates, strict=False)))
    matrix = [[0] * size for _ in range(size)]
    for i, j in intervals(size):
        matrix[i][j] = sums[i, j] - sums[i + 1, j] - sums[i, j - 1] + sums[i + 1, j - 1]
        matrix[j][i] = -matrix[i][j]
    fi = tuple(after - before for before, after in pairwise([0, *coordinates[len(sums) :]]))
    return as_matrix(matrix), fi or None


def collinear_closed_form(dsz: Matrix, fi: Sequence[int]) -> int:
    """The collinear index F of the centers in their given order."""
    blocks, _ = _blocks(dsz)
    # cuts[k] sums over the ways to cut the first k centers into blocks, if a cut may fall after them.
    cuts = [1]
    for last, partial_sum in enumerate(accumulate(fi)):
        allowed = partial_sum > 0 or last == len(fi) - 1
        cuts.append(sum(cuts[first] * blocks[first][last] for first in range(last + 1)) if allowed else 0)
    return cuts[-1]


def scaling_closed_form(dsz: Matrix) -> int:
    """The scaling index G of the centers in their given order."""
    return _blocks(dsz)[1]


def _blocks(dsz: Matrix) -> tuple[list[list[int]], int]:
    """The table M, and R[whole]."""
    sums, size = interval_sums(dsz), len(dsz)
    minus = [[1] * size for _ in range(size)]
    plus = [[1] * size for _ in range(size)]
    rest = 1
    for first, last in intervals(size):
        rest = sum(minus[first][cut] * plus[cut + 1][last] for cut in range(first, last))
        minus[first][last], plus[first][last] = (-rest, 0) if sums[first][last] < 0 else (0, rest)
    return minus, rest
