"""The indices F and G of centers on a line, and the solutions that they count (arXiv:1302.5498, section 2.3)."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Literal, TypeAlias

from flintquiver.centers import numerical, recursions
from flintquiver.centers.cost import recursion_cost
from flintquiver.centers.intervals import interval_sums, intervals
from flintquiver.centers.numerical import Equilibria
from flintquiver.centers.stored import CollinearIndexEntry, ScalingIndexEntry
from flintquiver.errors import QuiverError, TieError
from flintquiver.quivers.lattice import Matrix, Vector
from flintquiver.quivers.quiver import Quiver, QuiverLike
from flintquiver.quivers.rational_dsz import read_rational_dsz
from flintquiver.quivers.stability import centered, integer_multiple
from flintquiver.quivers.vectors import StabilityLike, read_stability
from flintquiver.routes.centers import require_few_centers
from flintquiver.routes.request import require_method

RationalMatrixLike: TypeAlias = "QuiverLike | Sequence[StabilityLike]"

COLLINEAR_METHODS: dict[str, Callable[[Matrix, Vector], int]] = {
    "auto": lambda dsz, fi: CollinearIndexEntry(dsz, fi).value(),
    "literal": recursions.first_recursion,
    "second_recursion": recursions.second_recursion,
    "numerical": numerical.signed_count,
}
SCALING_METHODS: dict[str, Callable[[Matrix], int]] = {
    "auto": lambda dsz: ScalingIndexEntry(dsz).value(),
    "literal": recursions.scaling_recursion,
    "numerical": numerical.signed_count,
}


def collinear_index(
    dsz: RationalMatrixLike,
    fi: StabilityLike,
    *,
    method: Literal["auto", "literal", "second_recursion", "numerical"] = "auto",
) -> int:
    """The collinear index F: the signed number of equilibria of centers that stand on a line in the given order.

        F = Σ sign det W'',        W = −Σ_{i<j} α_ij log(x_j − x_i) − Σ c_i x_i.

    The sum runs over the critical points with x_0 < x_1 < … of the potential W, eq. (1.7). F is the weight of this
    ordering in the Coulomb index, eq. (2.33).

    Args:
        dsz: The DSZ products α_ij of the centers. They may be rational.
        fi: The FI parameter c_i of each center. If their sum is not zero, their mean is subtracted.
        method: "auto" is a closed form. "literal" is the recursion of eq. (2.20), and "second_recursion" that of
            eq. (4.34). "numerical" finds the critical points, for up to 6 centers.

    Returns:
        The integer F.

    Raises:
        TieError: If the α_ij within an interval of centers add up to zero, or the first few c_i do.
        UncertainError: If the numerical solver cannot be sure that it found every critical point.
        SizeLimitError: If there are too many centers for the method.

    Examples:
        >>> collinear_index([[0, 2, -9], [-2, 0, 3], [9, -3, 0]], fi=(-2, 1, 1))
        -1
    """
    require_method(method, COLLINEAR_METHODS)
    matrix, stability, _ = _read_centers(dsz, fi)
    _require_affordable(method, len(matrix))
    _require_no_tie(matrix, "F", spared=None)
    for last, partial_sum in enumerate(accumulate(stability[:-1])):
        if not partial_sum:
            raise TieError(
                f"F is not defined: the FI parameters add up to zero on the interval of centers 0 to {last}. "
                "Move them slightly."
            )
    return COLLINEAR_METHODS[method](matrix, stability)


def scaling_index(dsz: RationalMatrixLike, *, method: Literal["auto", "literal", "numerical"] = "auto") -> int:
    """The scaling index G: the signed number of scaling solutions on a line, with the centers in the given order.

        G = Σ sign det Ŵ'',        Ŵ = −Σ_{i<j} α_ij log(z_j − z_i).

    The sum runs over the critical points with 0 = z_0 < z_1 < … = 1 of the potential Ŵ, eq. (2.34). G gives the jump
    of F where these centers can come together, eq. (2.32).

    Args:
        dsz: The DSZ products α_ij of two or more centers. They may be rational, and need Σ_{i<j} α_ij = 0.
        method: "auto" is a closed form, and "literal" the recursion of eq. (2.38). "numerical" finds the critical
            points, for up to 6 centers.

    Returns:
        The integer G, which is 1 for two centers.

    Raises:
        QuiverError: If the α_ij with i < j do not add up to zero.
        TieError: If those within a shorter interval of centers do. G is not defined there.
        UncertainError: If the numerical solver cannot be sure that it found every critical point.
        SizeLimitError: If there are too many centers for the method.

    Examples:
        >>> scaling_index([[0, 2, -5], [-2, 0, 3], [5, -3, 0]])
        1
    """
    require_method(method, SCALING_METHODS)
    matrix = _read_scaling(dsz)
    _require_affordable(method, len(matrix))
    _require_no_tie(matrix, "G", spared=(0, len(matrix) - 1))
    return SCALING_METHODS[method](matrix)


def collinear_solutions(dsz: RationalMatrixLike, fi: StabilityLike, *, all_orderings: bool = False) -> Equilibria:
    """The equilibrium positions of centers on a line, in floating point. They solve eq. (1.5),

        Σ_{j≠i} α_ij/|x_i − x_j| = c_i.

    Args:
        dsz: The DSZ products α_ij of up to 6 centers. They may be rational.
        fi: The FI parameter c_i of each center. If their sum is not zero, their mean is subtracted.
        all_orderings: Let the centers stand in any order. By default they stand in the given one, as for F.

    Returns:
        The solutions with the signs of their Hessians, and whether the solver is sure that it found them all.

    Raises:
        SizeLimitError: If there are more than 6 centers, or floating point cannot hold their distances.

    Examples:
        >>> (solution,), complete = collinear_solutions([[0, 3], [-3, 0]], fi=(2, -2))
        >>> [round(x, 9) for x in solution.positions], solution.hessian_sign, complete
        ([0.0, 1.5], 1, True)
    """
    matrix, stability, unit = _read_centers(dsz, fi)
    _require_affordable("numerical", len(matrix))
    if all_orderings:
        return numerical.solve_all_orderings(matrix, stability, unit)
    return numerical.solve([(matrix, stability)], unit)[0]


def scaling_solutions(dsz: RationalMatrixLike) -> Equilibria:
    """The scaling solutions that G counts, in floating point: the critical points of eq. (2.34).

    Args:
        dsz: The DSZ products α_ij of 2 to 6 centers. They may be rational, and need Σ_{i<j} α_ij = 0.

    Returns:
        The solutions, with the first center at 0 and the last at 1, and whether the solver is sure that it found all.

    Raises:
        QuiverError: If the α_ij with i < j do not add up to zero.
        SizeLimitError: If there are more than 6 centers.

    Examples:
        >>> (solution,), complete = scaling_solutions([[0, 2, -5], [-2, 0, 3], [5, -3, 0]])
        >>> [round(z, 9) for z in solution.positions]
        [0.0, 0.4, 1.0]
    """
    matrix = _read_scaling(dsz)
    _require_affordable("numerical", len(matrix))
    return numerical.solve([(matrix, None)])[0]


def _read_centers(dsz: object, fi: object) -> tuple[Matrix, Vector, Fraction]:
    """Integer multiples of the matrix and of the FI parameters, and the factor that restores the user's lengths."""
    matrix, denominator = read_rational_dsz(dsz)
    centers = dsz if isinstance(dsz, Quiver) else len(matrix)
    parameters = centered(read_stability(fi, centers, "fi"), (1,) * len(matrix))
    stability = integer_multiple(parameters)
    return matrix, stability, Fraction(max(stability) or 1) / (max(parameters) or 1) / denominator


def _read_scaling(dsz: object) -> Matrix:
    matrix, denominator = read_rational_dsz(dsz)
    if len(matrix) < 2:
        raise QuiverError("a scaling solution needs two or more centers. Give a larger matrix.")
    if total := interval_sums(matrix)[0][-1]:
        raise QuiverError(
            "scaling solutions need the entries above the diagonal to add up to 0, "
            f"not {Fraction(total, denominator)}. Change an entry, or use the collinear index F."
        )
    return matrix


def _require_no_tie(dsz: Matrix, name: str, spared: tuple[int, int] | None) -> None:
    """Raise TieError if L vanishes on any interval but `spared`."""
    sums = interval_sums(dsz)
    for first, last in intervals(len(dsz)):
        if not sums[first][last] and (first, last) != spared:
            raise TieError(
                f"{name} is not defined: the DSZ products add up to zero on the interval of centers {first} to {last}. "
                "Move the entries slightly; they may be rational."
            )


def _require_affordable(method: str, size: int) -> None:
    if method == "numerical":
        require_few_centers(size)
    elif method != "auto":
        recursion_cost(size).require(slow_route=method)
