"""Attractor invariants from single-centered ones, so that the flow trees can check the Coulomb branch with cycles too.

All chambers share one series A = (1 + X/2)/(1 − X/2), with the X of the attractor trees, and the Coulomb branch formula
amounts to A(d) = Ω_S(d)·y + O(y²). Ω_*(d) enters A(d) only through the term Ω_*(d)/(1/y − y), and is symmetric under
y → 1/y, so that condition fixes it. The fast route rests on the same condition, but solves it in another way.
"""

from flint import fmpq

from flintquiver.algebra.expression import Expression, from_terms, terms_of, total_of
from flintquiver.algebra.ratio import Ratio, Row
from flintquiver.algebra.symbols import collect
from flintquiver.quivers.lattice import Matrix, Vector, bilinear, box, difference
from flintquiver.trees.attractor import POLE, AttractorTrees
from flintquiver.trees.rational import Invariants, to_rational


def attractor_invariants(dsz: Matrix, bound: Vector, single_centered: Invariants) -> dict[Vector, Expression]:
    """Ω_* on a box, from values of Ω_S that do not depend on y."""
    trees = AttractorTrees(dsz)
    attractor: dict[Vector, Expression] = {}
    series: dict[Vector, Expression] = {}

    def rational_attractor(charge: Vector, rest: Expression) -> Expression:
        products = total_of(
            series[head] * trees.totals[difference(charge, head)] * trees.twist(bilinear(dsz, head, charge))
            for head in box(charge)
            if head in series
        )
        attractor[charge] = Expression(0)
        covers = to_rational(attractor.__getitem__, charge)
        known = covers + POLE * (rest + products / 2)
        mirrored = collect((monomial, _mirrored(value)) for monomial, value in terms_of(known).items())
        attractor[charge] = single_centered(charge) - from_terms(mirrored)
        series[charge] = (known + attractor[charge]) / POLE
        return covers + attractor[charge]

    trees.solve(bound, rational_attractor)
    return attractor


def _mirrored(value: Ratio) -> Ratio:
    """The symmetric Laurent polynomial that differs from the value by O(y). The denominator must be free of t."""
    length = 1 - value.y_power
    bottom = [(power, coefficient) for power, _, coefficient in value.denominator_rows() if power]
    series: dict[int, list[fmpq]] = {}
    for y_power, t_power, coefficient in value.numerator_rows():
        if y_power <= 0:
            series.setdefault(t_power, [fmpq()] * length)[y_power - value.y_power] = coefficient
    rows: list[Row] = []
    for t_power, coefficients in series.items():
        for place in range(length):
            coefficients[place] -= sum(
                factor * coefficients[place - power] for power, factor in bottom if power <= place
            )
            y_power = value.y_power + place
            rows += [(power, t_power, coefficients[place]) for power in {y_power, -y_power}]
    return Ratio.from_rows(rows)
