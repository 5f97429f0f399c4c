"""The series A on the Coulomb branch, from the one condition A(d) = Ω_S(d)·y + O(y²).

With B = A⁻¹ times the degree derivative of A,

    |d| A(d) = Σ_{0<e≤d} (−y)^⟨d−e,e⟩ A(d−e) B(e),      B(e) = Σ_{m | e} ψ_m(b(e/m)) / (y^−m − y^m),

where b(d) is a Laurent polynomial, symmetric under y → 1/y. The condition fixes its powers up to y^0, and so all.
"""

from dataclasses import dataclass, field

from flint import fmpz_poly

from flintquiver.kernel import graded
from flintquiver.kernel.graded import Basis, Graded
from flintquiver.kernel.qseries import inverse_series, pochhammer_product
from flintquiver.quivers.lattice import Matrix, Vector, apply, box_size, box_strides, box_values, dot

_ONE_MINUS_Q = fmpz_poly([1, -1])


@dataclass
class SubquiverResult:
    """All that larger quivers need from the sub-quiver d. It is exact, and free of FI parameters."""

    numerator: Graded
    """A(d) · Π_i (q;q)_{d_i}, a Laurent polynomial."""

    logarithm: Graded
    """b(d)."""

    factors: dict[tuple[int, int], Graded] = field(default_factory=dict)
    """ψ_m(b(d))·(1 − q)^k, for each (m, k) that has been needed."""

    def pair(self) -> tuple[Graded, Graded]:
        return self.numerator, self.logarithm


class Solved:
    """The results of the sub-quivers of a box, as far as they are known."""

    def __init__(self, bound: Vector) -> None:
        self.strides = box_strides(bound)
        self.by_position = {0: SubquiverResult(graded.one(), {})}

    def __contains__(self, cell: Vector) -> bool:
        return dot(self.strides, cell) in self.by_position

    def __getitem__(self, cell: Vector) -> SubquiverResult:
        return self.by_position[dot(self.strides, cell)]

    def __setitem__(self, cell: Vector, result: SubquiverResult) -> None:
        self.by_position[dot(self.strides, cell)] = result


def solve_subquiver(
    dsz: Matrix,
    ranks: Vector,
    single_centered: Graded,
    smaller: Solved,
    basis: Basis,
) -> SubquiverResult:
    """The result at d, from Ω_S(d) and the results at all e < d.

    With `rest` the right-hand side above without its term b(d)/(1/y − y),

        b(d) = |d| Ω_S(d) − mirror((1/y − y)·rest).
    """
    rest = lower_terms(dsz, ranks, smaller, basis)
    degree, denominator = sum(ranks), reduced_denominator(ranks)
    series = inverse_series(denominator, graded.series_length(rest, shift=-1, limit=0))
    logarithm = graded.times(single_centered, degree)
    graded.add(logarithm, graded.mirror(graded.times_series(rest, series, shift=-1, limit=0)), subtract=True)
    logarithm = graded.trimmed(logarithm)

    graded.add(rest, graded.times(logarithm, denominator, shift=1))
    return SubquiverResult(graded.divided(graded.trimmed(rest), degree), logarithm)


def reduced_denominator(ranks: Vector) -> fmpz_poly:
    """Π_i (q;q)_{d_i}/(1 − q). So y times this is the numerator of 1/(1/y − y)."""
    return pochhammer_product(ranks) / _ONE_MINUS_Q


def lower_terms(dsz: Matrix, ranks: Vector, smaller: Solved, basis: Basis) -> Graded:
    """The numerator of `rest`."""
    rest: Graded = {}
    for order in range(1, max(ranks) + 1):
        # Each term of the sum holds at least m consecutive factors 1 − q^k, so 1 − q^m divides it.
        terms = _convolution(dsz, ranks, order, smaller, basis)
        graded.add(rest, graded.divided(terms, 1 - fmpz_poly([1]).left_shift(order)))
    return graded.trimmed(rest)


def _convolution(dsz: Matrix, ranks: Vector, order: int, smaller: Solved, basis: Basis) -> Graded:
    """Σ_e (−y)^⟨d,me⟩ y^m A(d − me) ψ_m(b(e)) · Π_i (q;q)_{d_i}, over 0 < me ≤ d with e ≠ d.

    A(f) is held over Π (q;q)_{f_i}. The missing factors go in by Horner's rule along one axis after another. An axis
    of rank 1 has just the factor 1 − q, which is cheaper to keep with b(e) once and for all.
    """
    twists, strides, results = apply(dsz, ranks), smaller.strides, smaller.by_position
    whole = dot(strides, ranks)
    # The innermost axis takes the most steps, and each further level costs one more addition of its partial sums.
    axes = sorted((axis for axis, rank in enumerate(ranks) if rank > 1), key=ranks.__getitem__)
    # Each choice of e on the axes of rank 1, as its position, its twist and its (m, k). For m > 1 there is only 0.
    units = tuple(int(rank == order == 1) for rank in ranks)
    kinds = ((order, count) for count in box_values(units, units))
    choices = list(zip(box_values(strides, units), box_values(twists, units), kinds, strict=True))

    def add_terms(total: Graded, position: int, twist: int) -> None:
        for offset, unit_twist, kind in choices:
            if (charge := position + offset) != whole and (part := results[charge]).logarithm:
                if (factor := part.factors.get(kind)) is None:
                    factor = part.logarithm if order == 1 else basis.adams(part.logarithm, order)
                    factor = part.factors[kind] = graded.times(factor, _ONE_MINUS_Q ** kind[1]) if kind[1] else factor
                basis.add_product(total, results[whole - order * charge].numerator, factor, twist - unit_twist)

    def horner(depth: int, position: int, twist: int) -> Graded:
        total: Graded = {}
        if not axes:
            add_terms(total, position, twist)
            return total
        axis = axes[depth]
        rank = ranks[axis]
        for taken in range(rank, -1, -1):
            graded.multiply_by_one_minus(total, rank - taken)
            if taken % order == 0:
                inner = position + strides[axis] * (taken // order), twist - twists[axis] * taken
                if depth + 1 < len(axes):
                    graded.add(total, horner(depth + 1, *inner))
                else:
                    add_terms(total, *inner)
        return total

    return graded.shifted(horner(0, 0, 0), order)


def subquiver_work(cell: Vector) -> int:
    """The number of products at a cell, times a rough length for them."""
    return box_size(cell) * sum(cell)
