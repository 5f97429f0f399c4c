"""The printed Coulomb branch formula with a formal multiplier m on the DSZ matrix."""

from collections import defaultdict

from flintquiver.algebra.expression import Expression, from_symbol, from_terms, terms_of
from flintquiver.algebra.multiplier_formula import MultiplierFormula
from flintquiver.algebra.ratio import Ratio, Row
from flintquiver.algebra.symbols import MULTIPLIER, SINGLE_CENTERED, Symbol
from flintquiver.engine.given import GivenInvariants
from flintquiver.limits import Cost
from flintquiver.literal.coulomb import coulomb_terms
from flintquiver.literal.multiplier import FormalHFactors, period
from flintquiver.quivers.lattice import Vector
from flintquiver.quivers.problem import Problem
from flintquiver.routes.printed import deformed_quiver, printed_cost


def coulomb_with_multiplier(problem: Problem, given: GivenInvariants) -> MultiplierFormula:
    """The Coulomb branch formula, evaluated once for each residue class of m."""
    # Without scaling solutions there is no H, and only the sign of (−y)^m depends on the residue.
    has_h = given.generalized or problem.named_cycle()
    classes = period(problem.ranks) if has_h else 2
    Cost(4 * classes * printed_cost(problem, given).microseconds).require(slow_route="literal")
    quiver = deformed_quiver(problem, None)
    problem.require_no_wall()

    def value(charge: Vector) -> Expression:
        # While t stands for y^m, the user's own y and t must wait inside a symbol.
        known = given.value(embedded := problem.embed(charge))
        is_number = known == known.substitute(y=1, t=1)
        return known if is_number else from_symbol(Symbol(SINGLE_CENTERED, embedded))

    tables = []
    for residue in range(classes):
        h_factors = FormalHFactors(quiver, residue, period(problem.ranks))
        terms = coulomb_terms(h_factors.index, problem.ranks, problem.stability, value, h_factors)
        table = coefficients_by_powers(sum((term.contribution for term in terms), Expression()), residue)
        tables.append({powers: given.substitute(coefficient) for powers, coefficient in table.items()})
    return MultiplierFormula(tables)


def coefficients_by_powers(formula: Expression, residue: int) -> dict[tuple[int, int], Expression]:
    """Split a formula in t = y^m and the symbol m by the powers of u = (−y)^m and of m."""
    table: defaultdict[tuple[int, int], Expression] = defaultdict(Expression)
    for monomial, ratio in terms_of(formula).items():
        symbols = tuple(factor for factor in monomial if factor[0] != MULTIPLIER)
        rows: defaultdict[int, list[Row]] = defaultdict(list)
        for y_power, k, value in ratio.numerator_rows():
            rows[k].append((y_power, 0, -value if k * residue % 2 else value))
        for k, numerator in rows.items():
            coefficient = Ratio.from_rows(numerator) / ratio.denominator
            table[k, dict(monomial).get(MULTIPLIER, 0)] += from_terms({symbols: coefficient})
    return table
