"""The series A on the Coulomb branch, from the one condition A(d) = Ω_S(d)·y + O(y²).

With B = A⁻¹ times the degree derivative of A,

    |d| A(d) = Σ_{0<e≤d} (−y)^⟨d−e,e⟩ A(d−e) B(e),      B(e) = Σ_{m | e} ψ_m(b(e/m)) / (y^−m − y^m),

where b(d) is a Laurent polynomial, symmetric under y → 1/y. The condition fixes its powers up to y^0, and so all.
"""

from collections.abc import Callable, Mapping
from math import prod
from typing import NamedTuple

from flint import fmpz_poly

from flintquiver.algebra import graded
from flintquiver.algebra.graded import Basis, Graded
from flintquiver.algebra.qseries import inverse_series, pochhammer_product
from flintquiver.progress import progress
from flintquiver.quivers.lattice import Matrix, Vector, apply, box, support

_ONE_MINUS_Q = fmpz_poly([1, -1])


class SubquiverResult(NamedTuple):
    """All that larger quivers need from the sub-quiver d. It is exact, and free of FI parameters."""

    numerator: Graded
    """A(d) · Π_i (q;q)_{d_i}, a Laurent polynomial."""

    logarithm: Graded
    """b(d)."""


def solve_box(
    bound: Vector, solve: Callable[[Vector, Mapping[Vector, SubquiverResult]], SubquiverResult]
) -> dict[Vector, SubquiverResult]:
    """The result of each sub-quiver in the box of `bound`. `solve` gets each, with the results of those before it."""
    origin, *cells = box(bound)
    results = {origin: SubquiverResult(graded.one(), {})}
    with progress("Sub-quivers", sum(map(_work, cells))) as advance:
        for cell in cells:
            results[cell] = solve(cell, results)
            advance(_work(cell))
    return results


def solve_subquiver(
    dsz: Matrix,
    dimension_vector: Vector,
    single_centered: Graded,
    smaller: Mapping[Vector, SubquiverResult],
    basis: Basis,
) -> SubquiverResult:
    """The result at d, from Ω_S(d) and the results at all e < d.

    With `rest` the right-hand side above without its term b(d)/(1/y − y),

        b(d) = |d| Ω_S(d) − mirror((1/y − y)·rest).
    """
    rest = lower_terms(dsz, dimension_vector, smaller, basis)
    degree, denominator = sum(dimension_vector), reduced_denominator(dimension_vector)
    series = inverse_series(denominator, graded.series_length(rest, shift=-1, limit=0))
    logarithm = graded.times(single_centered, degree)
    graded.add(logarithm, graded.mirror(graded.times_series(rest, series, shift=-1, limit=0)), subtract=True)
    logarithm = graded.trimmed(logarithm)

    graded.add(rest, graded.times(logarithm, denominator, shift=1))
    return SubquiverResult(graded.divided(graded.trimmed(rest), degree), logarithm)


def reduced_denominator(dimension_vector: Vector) -> fmpz_poly:
    """Π_i (q;q)_{d_i}/(1 − q). So y times this is the numerator of 1/(1/y − y)."""
    return pochhammer_product(dimension_vector) / _ONE_MINUS_Q


def lower_terms(
    dsz: Matrix, dimension_vector: Vector, smaller: Mapping[Vector, SubquiverResult], basis: Basis
) -> Graded:
    """The numerator of `rest`."""
    rest: Graded = {}
    for order in range(1, max(dimension_vector) + 1):
        # Each term of the sum holds at least m consecutive factors 1 − q^k, so 1 − q^m divides it.
        terms = _convolution(dsz, dimension_vector, order, smaller, basis)
        graded.add(rest, graded.divided(terms, 1 - fmpz_poly([1]).left_shift(order)))
    return graded.trimmed(rest)


def _convolution(
    dsz: Matrix, dimension_vector: Vector, order: int, smaller: Mapping[Vector, SubquiverResult], basis: Basis
) -> Graded:
    """Σ_e (−y)^⟨d,me⟩ y^m A(d − me) ψ_m(b(e)) · Π_i (q;q)_{d_i}, over 0 < me ≤ d with e ≠ d.

    A(f) is held over Π (q;q)_{f_i}. The missing factors go in by Horner's rule along one axis after another.
    """
    twists = apply(dsz, dimension_vector)
    # The innermost axis takes the most steps, and each further level costs one more addition of its partial sums.
    axes = sorted(support(dimension_vector), key=dimension_vector.__getitem__)
    remainder, charge = list(dimension_vector), [0] * len(dimension_vector)

    def horner(depth: int, twist: int) -> Graded:
        axis = axes[depth]
        rank = dimension_vector[axis]
        total: Graded = {}
        for kept in range(rank + 1):
            if total:
                total = graded.times_one_minus(total, kept)
            if (rank - kept) % order:
                continue
            remainder[axis], charge[axis] = kept, (rank - kept) // order
            inner_twist = twist - twists[axis] * (rank - kept)
            if depth + 1 < len(axes):
                graded.add(total, horner(depth + 1, inner_twist))
            elif (key := tuple(charge)) != dimension_vector and (logarithm := smaller[key].logarithm):
                factor = logarithm if order == 1 else basis.adams(logarithm, order)
                basis.add_product(total, smaller[tuple(remainder)].numerator, factor, inner_twist)
        return total

    return graded.times(horner(0, 0), 1, shift=order)


def _work(cell: Vector) -> int:
    """The number of products at a cell, times a rough length for them."""
    return prod(rank + 1 for rank in cell) * sum(cell) ** 2
