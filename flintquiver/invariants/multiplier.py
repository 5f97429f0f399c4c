"""Indices as closed forms in a multiplier m on the DSZ matrix."""

import inspect
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import Any

from flintquiver.algebra.expression import Expression, from_ratio, from_symbol, from_terms, ratio_of, terms_of
from flintquiver.algebra.multiplier_formula import MultiplierFormula
from flintquiver.algebra.ratio import Ratio, Row
from flintquiver.algebra.symbols import MULTIPLIER, SINGLE_CENTERED, Symbol
from flintquiver.engine.given import GivenInvariants
from flintquiver.errors import InputError, quoted
from flintquiver.invariants.branches import coulomb_branch, higgs_branch, stack_invariant
from flintquiver.invariants.coulomb_index import coulomb_index
from flintquiver.limits import Cost
from flintquiver.literal.cost import reineke_cost
from flintquiver.literal.coulomb import coulomb_terms
from flintquiver.literal.higgs import index_from_stack_invariants, reineke
from flintquiver.literal.multiplier import FormalHFactors, arrow_weight, period, scaled_index
from flintquiver.quivers.lattice import Vector
from flintquiver.quivers.problem import Problem, read_problem
from flintquiver.quivers.quiver import Quiver
from flintquiver.routes.printed import deformed_quiver, printed_cost


def with_multiplier(function: Callable[..., Expression], /, *arguments: Any, **options: Any) -> MultiplierFormula:
    """An index with every arrow replaced by m arrows, as one formula for all integers m ≥ 1.

    The formula is a Laurent polynomial in u = (−y)^m and a polynomial in m, on each residue class of m. It comes from
    eqs. (2.33), (3.3) and (4.2) as printed, and so reaches only their ranks. Each Ω_S is the same for all m.

    Args:
        function: One of `coulomb_index`, `stack_invariant`, `higgs_branch` and `coulomb_branch`.
        *arguments: The arguments of that function, for m = 1.
        **options: Its keywords. A generic superpotential is refused, since its Ω_S depend on m.

    Returns:
        The formula. Call it with a number m to get that index.

    Raises:
        InputError: If the function or an option takes no multiplier. The function's own errors apply too.
        SizeLimitError: If the printed formula is estimated to pass the limit on slow routes.

    Examples:
        >>> projective_space = with_multiplier(higgs_branch, Quiver.kronecker(1), dim=(1, 1))
        >>> projective_space
        -y*u^-1/(1 - y^2) + y*u/(1 - y^2)
        with u = (-y)^m, for integers m >= 1
        >>> projective_space(3)
        y^-2 + 1 + y^2
    """
    if function not in (coulomb_index, stack_invariant, higgs_branch, coulomb_branch):
        raise InputError(
            f"{quoted(function)} takes no multiplier. "
            "Give coulomb_index, stack_invariant, higgs_branch or coulomb_branch."
        )
    call = inspect.signature(function).bind(*arguments, **options)
    call.apply_defaults()
    named = call.arguments
    if function is coulomb_index:
        index = scaled_index(ratio_of(coulomb_index(**named)), Quiver(named["dsz"]).node_count, residue=0)
        return MultiplierFormula([_coefficients(from_ratio(index), residue=0)])
    if named["method"] not in ("auto", "literal"):
        raise InputError(f"method is {quoted(named['method'])}, which takes no multiplier. Leave it out.")
    problem = read_problem(named["quiver"], named["dim"], named["fi"], named["towards"])
    if function is coulomb_branch:
        if named["unknown"] == "generic" or named["r_charges"] is not None:
            raise InputError(
                "the single-centered invariants of a generic superpotential depend on the multiplier. "
                'Leave out unknown="generic" and r_charges, and substitute the values for each m afterwards.'
            )
        given = GivenInvariants(problem.quiver, named["single_centered"], named["unknown"], named["generalized"])
        return _coulomb(problem, given)
    if function is higgs_branch and not named["zero_potential"]:
        problem.require_no_cycle()
    Cost(2 * reineke_cost(problem.ranks).microseconds).require(slow_route="literal")
    problem.require_no_wall()

    def higgs(residue: int) -> Ratio:
        stack = partial(reineke, arrow=arrow_weight(residue))
        if function is stack_invariant:
            return stack(problem.adjacency, problem.ranks, problem.stability)
        return index_from_stack_invariants(stack, problem.adjacency, problem.ranks, problem.generic_stability)

    return MultiplierFormula([_coefficients(from_ratio(higgs(residue)), residue) for residue in (0, 1)])


def _coulomb(problem: Problem, given: GivenInvariants) -> MultiplierFormula:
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
        table = _coefficients(sum((term.contribution for term in terms), Expression()), residue)
        tables.append({powers: given.substitute(coefficient) for powers, coefficient in table.items()})
    return MultiplierFormula(tables)


def _coefficients(formula: Expression, residue: int) -> dict[tuple[int, int], Expression]:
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
