"""Giving the symbols their values on a quiver."""

from collections import Counter
from collections.abc import Collection, Mapping
from math import prod
from typing import Any

from flintquiver.algebra.expression import (
    Expression,
    OmS,
    Operand,
    from_ratio,
    from_symbol,
    from_terms,
    replace_symbols,
    terms_of,
    y,
)
from flintquiver.algebra.symbols import (
    COULOMB_INDEX,
    H_FACTOR,
    INDEX,
    RATIONAL_INDEX,
    SINGLE_CENTERED,
    STACK,
    TOTAL,
    Symbol,
    collect,
)
from flintquiver.errors import InputError, quoted
from flintquiver.invariants.branches import coulomb_branch, stack_invariant
from flintquiver.invariants.collinear import RationalMatrixLike
from flintquiver.invariants.printed_formula import deformed_quiver, minimal_modification
from flintquiver.limits import require_time
from flintquiver.literal.cost import coulomb_microseconds
from flintquiver.literal.h_factors import Constituent, HFactors
from flintquiver.literal.indices import DeformedQuiver
from flintquiver.quivers.lattice import Vector, find_cycle, has_cycle_on, support
from flintquiver.quivers.problem import read_dsz_quiver, read_problem
from flintquiver.quivers.quiver import Quiver, QuiverLike
from flintquiver.quivers.vectors import StabilityLike, VectorLike, read_charge
from flintquiver.steps.conversions import expand_totals, rational_to_integer

EVALUATED = (INDEX, RATIONAL_INDEX, TOTAL, COULOMB_INDEX, H_FACTOR, STACK)


def evaluate(
    expression: Operand,
    quiver: QuiverLike,
    fi: StabilityLike | None = None,
    *,
    towards: StabilityLike | None = None,
    perturbed: "RationalMatrixLike | None" = None,
    only: str | Collection[str] = EVALUATED,
) -> Expression:
    """Replace every symbol but OmS by its value, or only those with the names in `only`, such as "CoulombIndex".

    `fi` is a slope, and so serves each charge; None gives each its own canonical stability. The Coulomb indices and
    the H factors share the one deformation of `coulomb_breakdown`.
    """
    quiver = read_dsz_quiver(quiver)
    names = {only} if isinstance(only, str) else set(only)
    if not names <= set(EVALUATED):
        raise InputError(f"only is {quoted(only)}. Give names among: {', '.join(EVALUATED)}.")
    formula = rational_to_integer(expression) if RATIONAL_INDEX in names else Expression(expression)
    formula = expand_totals(formula) if TOTAL in names else formula
    deformed = _deformed(formula, quiver, perturbed)
    h_factors = HFactors(deformed)

    def value(symbol: Symbol) -> Expression | None:
        if symbol.name not in names:
            return None
        if symbol.name in (INDEX, STACK):
            return (coulomb_branch if symbol.name == INDEX else stack_invariant)(
                quiver, symbol.charge, fi, towards=towards
            )
        require_time(coulomb_microseconds(tuple(Counter(symbol.parts).values())), "literal")
        if symbol.name == H_FACTOR:
            return h_factors(tuple(map(Constituent._make, symbol.parts)))
        problem = read_problem(quiver, symbol.charge, fi, towards)
        problem.require_no_wall()
        return from_ratio(deformed.index([charge for charge, _ in symbol.parts], problem.embed(problem.stability)))

    return replace_symbols(formula, value)


def evaluate_three_center_h(
    expression: Operand, quiver: QuiverLike, *, perturbed: "RationalMatrixLike | None" = None
) -> Expression:
    """Replace each H of three charges with multiplicities (1,1,1) by its closed form.

    It is zero unless the three DSZ products a, b, c form an oriented triangle and obey the triangle inequalities. Then
    it is −2/(y − 1/y)² if a + b + c is even, and (y + 1/y)/(y − 1/y)² if that is odd.
    """
    formula = Expression(expression)
    deformed = _deformed(formula, read_dsz_quiver(quiver), perturbed)

    def value(symbol: Symbol) -> Expression | None:
        if symbol.name != H_FACTOR or [multiplicity for _, multiplicity in symbol.parts] != [1, 1, 1]:
            return None
        exact, generic = deformed.products([charge for charge, _ in symbol.parts])
        sides = [abs(generic[i - 1][i]) for i in range(3)]
        if not find_cycle(generic) or 2 * max(sides) > sum(sides):
            return Expression(0)
        return (y + 1 / y if sum(exact[i - 1][i] for i in range(3)) % 2 else -2) / (y - 1 / y) ** 2

    return replace_symbols(formula, value)


def set_nodes(expression: Operand, *, nodes: bool = True, multiples: bool = True) -> Expression:
    """Set Ω_S to 1 on the nodes, and to 0 on their other multiples. Each rule can be turned off."""

    def value(symbol: Symbol) -> Expression | None:
        if symbol.name != SINGLE_CENTERED or len(support(symbol.charge)) > 1:
            return None
        is_node = sum(symbol.charge) == 1
        return Expression(int(is_node)) if (nodes if is_node else multiples) else None

    return replace_symbols(Expression(expression), value)


def drop_without_cycles(
    expression: Operand, quiver: QuiverLike, *, perturbed: "RationalMatrixLike | None" = None
) -> Expression:
    """Set to zero each OmS, OmegaTot and H whose support has no oriented cycle, nodes aside.

    An OmegaTot or an H stays if the deformation closes a cycle there: the Coulomb indices then need it.
    """
    quiver, formula = read_dsz_quiver(quiver), Expression(expression)
    generic = _deformed(formula, quiver, perturbed).generic_dsz

    def value(symbol: Symbol) -> Expression | None:
        if symbol.name not in (SINGLE_CENTERED, TOTAL, H_FACTOR) or sum(symbol.charge) == 1:
            return None
        return (
            None
            if has_cycle_on(quiver.dsz if symbol.name == SINGLE_CENTERED else generic, symbol.charge)
            else Expression(0)
        )

    return replace_symbols(formula, value)


def h_coefficients(expression: Operand, dim: VectorLike) -> dict[Expression, Expression]:
    """For each H of total charge `dim` in an expanded index, the coefficient there of its product of OmS."""
    terms = terms_of(expression)
    found = {}
    for symbol in sorted({symbol for monomial in terms for symbol, _ in monomial}):
        if (
            symbol.name == H_FACTOR
            and symbol.adams == 1
            and symbol.charge == read_charge(dim, len(symbol.charge), "dim")
        ):
            (product,) = terms_of(prod(OmS(charge, adams=multiplicity) for charge, multiplicity in symbol.parts))
            coefficient = collect(
                (tuple(factor for factor in monomial if factor not in product), ratio)
                for monomial, ratio in terms.items()
                if tuple(factor for factor in monomial if factor[0].name == SINGLE_CENTERED) == product
            )
            found[from_symbol(symbol)] = from_terms(coefficient)
    return found


def solve_h(
    coefficients: Mapping[Expression, Expression], known: Mapping[Any, Operand] | None = None
) -> dict[Expression, Expression]:
    """The values, by the minimal modification hypothesis, of the H that `h_coefficients` listed.

    `known` has the H of smaller charges. The Coulomb indices must have been evaluated.
    """
    values = {}
    for h, coefficient in coefficients.items():
        rest = (coefficient - h).substitute(symbols=known)
        if symbols := rest.symbols():
            raise InputError(f"the equation for {h} still holds {symbols[0]}. Evaluate it, or give it in known.")
        values[h] = minimal_modification(rest) - rest
    return values


def _deformed(formula: Expression, quiver: Quiver, perturbed: object) -> DeformedQuiver:
    """The whole quiver, deformed finely enough for every symbol of the formula."""
    bound: Vector = (1,) * quiver.node_count
    for symbol in {symbol for monomial in terms_of(formula) for symbol, _ in monomial}:
        bound = tuple(map(max, bound, read_charge(symbol.charge, quiver.node_count, f"the charge of {symbol}")))
    return deformed_quiver(read_problem(quiver, bound, None, None), perturbed)
