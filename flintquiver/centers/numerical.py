"""Collinear equilibria in floating point: the critical points of eqs. (1.7) and (2.34), and the indices they give."""

import random
import sys
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, permutations
from math import log10
from typing import NamedTuple, TypeAlias

import numpy as np

from flintquiver.algebra.ratio import Ratio
from flintquiver.algebra.tuples import WithAttributes
from flintquiver.centers.homotopy import System, real_critical_points
from flintquiver.centers.intervals import from_wall_coordinates, interval_sums, intervals, wall_coordinates
from flintquiver.centers.orderings import index_from_weights, level
from flintquiver.errors import SizeLimitError, UncertainError
from flintquiver.progress import progress
from flintquiver.quivers.lattice import Matrix, Vector, submatrix

MAX_CENTERS = 6
_BATCH = 20

Configuration: TypeAlias = tuple[Matrix, Vector | None]
"""A DSZ matrix and FI parameters. Without those, the scaling solutions are meant."""


class Equilibrium(NamedTuple):
    """One collinear solution."""

    positions: tuple[float, ...]
    """The position of each center. The leftmost is at 0."""
    hessian_sign: int
    """The sign of det W'', with which the solution counts in F or G."""


class _Solutions(NamedTuple):
    solutions: tuple[Equilibrium, ...]
    complete: bool


class Equilibria(WithAttributes, _Solutions):
    """The solutions that `collinear_solutions` or `scaling_solutions` found. `plot` draws them.

    Attributes:
        solutions: The solutions, sorted by their positions.
        complete: False if the solver cannot be sure that it found every solution.
    """

    _kind = "collinear"
    """Or "scaling", for the title of the picture. It is no part of the tuple."""

    def signed_count(self) -> int:
        """The sum of the Hessian signs, which for one ordering of the centers is the index F or G.

        Raises:
            UncertainError: If the list is not known to be complete.
        """
        if not self.complete:
            raise UncertainError(
                "the numerical solver cannot be sure that it found every solution: the input is too close to a "
                "degenerate one. Use an exact method."
            )
        return sum(solution.hessian_sign for solution in self.solutions)


def solve(configurations: Sequence[Configuration], unit: Fraction | None = None) -> list[Equilibria]:
    """The equilibria of configurations of one size and kind, with positions multiplied by `unit`.

    Without a unit they keep the solver's own scale, which floats can always hold. That serves for counting them.
    """
    size, scaling = len(configurations[0][0]), configurations[0][1] is None
    free = size - 1 - scaling
    if not free:
        return [Equilibria((Equilibrium((0.0, 1.0)[:size], 1),), True)] * len(configurations)
    results = []
    with progress("Equilibria", len(configurations)) as advance:
        for start in range(0, len(configurations), _BATCH):
            products, fi, margins, lengths = zip(
                *(_normalized(*item) for item in configurations[start : start + _BATCH]), strict=True
            )
            found = real_critical_points(System(np.array(products), np.array(fi)), free, np.array(margins))
            for (points, complete), length in zip(found, lengths, strict=True):
                scale = Fraction(1) if unit is None else length * unit
                scaled = (Equilibrium(_positions(x.tolist(), scale), sign) for x, sign in points)
                results.append(Equilibria(tuple(sorted(scaled)), complete))
            advance(len(found))
    return results


def solve_all_orderings(dsz: Matrix, fi: Vector, unit: Fraction) -> Equilibria:
    """The equilibria with the centers in any order. Half of the orderings are solved, and the rest are reflections."""
    orderings = _up_to_reflection(len(fi))
    results = solve([(submatrix(dsz, order), tuple(fi[i] for i in order)) for order in orderings], unit)
    solutions = set()
    for order, result in zip(orderings, results, strict=True):
        for line, sign in result.solutions:
            positions = tuple(line[order.index(center)] for center in range(len(fi)))
            solutions.add(Equilibrium(positions, sign))
            solutions.add(Equilibrium(tuple(line[-1] - x for x in positions), sign * (-1) ** (len(fi) - 1)))
    return Equilibria(tuple(sorted(solutions)), all(result.complete for result in results))


def signed_count(dsz: Matrix, fi: Vector | None = None) -> int:
    """F, or G if fi is None, for input without ties."""
    return _signed_counts([(dsz, fi)])[0]


def numerical_index(dsz: Matrix, generic_dsz: Matrix, fi: Vector, generic_fi: Vector) -> Ratio:
    """The Coulomb index by eq. (1.9), with ties broken as in the generic matrix and FI parameters."""
    size = len(fi)
    orderings = _up_to_reflection(size)
    configurations = []
    for order in orderings:
        exact, generic = (
            wall_coordinates(submatrix(matrix, order), tuple(parameters[i] for i in order))
            for matrix, parameters in ((dsz, fi), (generic_dsz, generic_fi))
        )
        # Floats cannot hold an infinitesimal, so each tie moves a quarter of a unit off zero.
        untied = [4 * value or (side > 0) - (side < 0) for value, side in zip(exact, generic, strict=True)]
        configurations.append(from_wall_coordinates(untied, size))
    weights: Counter[int] = Counter()
    for order, count in zip(orderings, _signed_counts(configurations), strict=True):
        weights[level(dsz, order)] += count
        if size > 1:
            weights[-level(dsz, order)] += count * (-1) ** (size - 1)
    return index_from_weights(weights, size)


def _signed_counts(configurations: Sequence[Configuration]) -> list[int]:
    """F or G of each configuration.

    Small integers can make a critical point degenerate, so that the solver is unsure. It then runs again on other
    parameters with no wall in between, which have the same index.
    """
    noise = random.Random(0)
    counts = []
    for (dsz, fi), result in zip(configurations, solve(configurations), strict=True):
        if not result.complete:
            moved = [value * noise.randrange(7000, 10000) for value in wall_coordinates(dsz, fi)]
            (result,) = solve([from_wall_coordinates(moved, len(dsz))])
        counts.append(result.signed_count())
    return counts


def _positions(line: list[float], scale: Fraction) -> tuple[float, ...]:
    """The positions in the user's units. Floats must neither overflow, nor put two centers at 0."""
    positions = [Fraction(x) * scale for x in line]
    for position in filter(None, positions):
        if not sys.float_info.min <= position <= sys.float_info.max:
            power = round(log10(position.numerator) - log10(position.denominator))
            raise SizeLimitError(
                f"the centers are about 10^{power} apart, which floating point cannot hold. Multiply the FI "
                f"parameters by 10^{power}: that divides every distance by the same factor."
            )
    return tuple(map(float, positions))


def _up_to_reflection(size: int) -> list[Vector]:
    """One ordering of each mirror pair. Reflecting the line maps solutions to solutions, and W to −W."""
    return [order for order in permutations(range(size)) if order[0] <= order[-1]]


def _normalized(dsz: Matrix, fi: Vector | None) -> tuple[list[list[float]], list[float], float, Fraction]:
    """The problem rescaled for floating point.

    Returns the DSZ products and the FI parameters, each with largest entry 1; a distance well short of the nearest
    wall; and the unit of length that results.
    """
    size, sums = len(dsz), interval_sums(dsz)
    dsz_scale, fi_scale = max(map(max, dsz)) or 1, max(map(abs, fi or [0])) or 1
    distances = [Fraction(abs(sums[first][last]), dsz_scale) for first, last in intervals(size)]
    distances += [Fraction(abs(partial_sum), fi_scale) for partial_sum in accumulate(fi or [])]
    margin = max(float(min(filter(None, distances), default=1)) * 1e-4, 1e-300)
    products = [[dsz[min(i, j)][max(i, j)] / dsz_scale for j in range(size)] for i in range(size)]
    length = Fraction(1) if fi is None else Fraction(dsz_scale, fi_scale)
    return products, [value / fi_scale for value in fi or [0] * size], margin, length
