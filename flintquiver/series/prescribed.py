"""The series A from prescribed indices, in place of prescribed Ω_S.

In every chamber Ω(d) is Ω_S(d) plus terms from smaller charges. So solve the sub-quiver d with Ω_S(d) = 0, read its
chamber, and add what is missing. That need not be a true Ω_S: any Laurent polynomial symmetric under y → 1/y will do.
"""

from flintquiver.kernel import graded
from flintquiver.kernel.graded import Graded
from flintquiver.quivers.lattice import Vector
from flintquiver.series.chamber import Series, read_chamber
from flintquiver.series.coulomb import SubquiverResult


def with_index(
    result: SubquiverResult, series: Series, cell: Vector, stability: Vector, index: Graded
) -> SubquiverResult:
    """The result at d, changed so that Ω(d) is `index` at this stability. `series` must hold all e < d."""
    series.put(series.cells.position(cell), result.numerator)
    missing = dict(index)
    graded.add(missing, read_chamber(series, cell, stability)[-1], subtract=True)
    return result.raised_by(graded.trimmed(missing), cell)
