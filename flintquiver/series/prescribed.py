"""The series A from prescribed indices, in place of prescribed Ω_S.

In every chamber Ω(d) is Ω_S(d) plus terms from smaller charges. So solve the sub-quiver d with Ω_S(d) = 0, read its
chamber, and add what is missing. That need not be a true Ω_S: any Laurent polynomial symmetric under y → 1/y will do.
"""

from flintquiver.kernel import graded
from flintquiver.kernel.graded import Graded
from flintquiver.quivers.lattice import Vector
from flintquiver.series.chamber import Series, semistable_parts
from flintquiver.series.coulomb import Solved, SubquiverResult, reduced_denominator, solve_subquiver
from flintquiver.series.plethystic_logarithm import indices_on_ray


def solve_for_index(
    series: Series, ranks: Vector, stability: Vector, index: Graded, smaller: Solved
) -> SubquiverResult:
    """The result at d for which Ω(d) is `index` at the generic stability `stability`. `series` must hold all e < d."""
    numerator, logarithm = solve_subquiver(series.dsz, ranks, {}, smaller, series.basis).pair()
    series.put(ranks, numerator)
    missing = dict(index)
    graded.add(missing, indices_on_ray(semistable_parts(series, ranks, stability), series.basis)[-1], subtract=True)

    numerator, logarithm = dict(numerator), dict(logarithm)
    graded.add(numerator, graded.times(missing, reduced_denominator(ranks), shift=1))
    graded.add(logarithm, graded.times(missing, sum(ranks)))
    return SubquiverResult(graded.trimmed(numerator), graded.trimmed(logarithm))
