"""Giving the symbols their values on a quiver."""

from collections import Counter
from collections.abc import Collection

from flintquiver.algebra.expression import (
    Expression,
    from_ratio,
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
)
from flintquiver.errors import InputError, quoted
from flintquiver.invariants.branches import coulomb_branch, stack_invariant
from flintquiver.invariants.collinear import RationalMatrixLike
from flintquiver.literal.cost import coulomb_cost
from flintquiver.literal.h_factors import Constituent, HFactors
from flintquiver.literal.indices import DeformedQuiver
from flintquiver.parsing.values import ValueLike, read_value
from flintquiver.quivers.lattice import Vector, find_cycle, has_cycle_on, support
from flintquiver.quivers.problem import read_dsz_quiver, read_problem
from flintquiver.quivers.quiver import Quiver, QuiverLike
from flintquiver.quivers.vectors import StabilityLike, read_charge
from flintquiver.routes.printed import deformed_quiver
from flintquiver.steps.conversions import expand_totals, rational_to_integer
from flintquiver.steps.solving import h_coefficients, solve_h  # noqa: F401 - pickles from release 0.1 look here

EVALUATED = (INDEX, RATIONAL_INDEX, TOTAL, COULOMB_INDEX, H_FACTOR, STACK)


def evaluate(
    expression: ValueLike,
    quiver: QuiverLike,
    fi: StabilityLike | None = None,
    *,
    towards: StabilityLike | None = None,
    perturbed: "RationalMatrixLike | None" = None,
    only: str | Collection[str] = EVALUATED,
) -> Expression:
    """Replace the symbols of an expression, other than `OmS`, by their values on a quiver.

    The Coulomb indices and the H factors share one deformation, that of `coulomb_breakdown`.

    Args:
        expression: Any expression in the symbols of this module.
        quiver: A `Quiver`, or anything that makes one.
        fi: The FI parameters. They are a slope, and so serve every charge. By default each charge takes its own
            canonical stability.
        towards: A direction v. The stability is then fi + εv, which picks one side of a wall.
        perturbed: A rational DSZ matrix that breaks ties, eq. (3.7).
        only: The name of one kind of symbol to evaluate, such as "CoulombIndex", or several names. By default all.

    Returns:
        The expression with those values put in.

    Raises:
        WallError: If the FI parameters lie on a wall of some symbol's charge.
        DimensionVectorError: If the charge of a symbol does not fit the quiver.
        SizeLimitError: If a symbol is estimated to pass the limit on slow routes.

    Examples:
        >>> from flintquiver.steps import CoulombIndex
        >>> evaluate(CoulombIndex([(1, 0), (0, 1)]), Quiver.kronecker(3), fi=(1, -1))
        y^-2 + 1 + y^2
    """
    quiver = read_dsz_quiver(quiver)
    names = {only} if isinstance(only, str) else set(only)
    if not names <= set(EVALUATED):
        raise InputError(f"only is {quoted(only)}. Give names among: {', '.join(EVALUATED)}.")
    formula = rational_to_integer(expression) if RATIONAL_INDEX in names else read_value(expression, "the expression")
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
        coulomb_cost(tuple(Counter(symbol.parts).values())).require(slow_route="literal")
        if symbol.name == H_FACTOR:
            return h_factors(tuple(map(Constituent._make, symbol.parts)))
        problem = read_problem(quiver, symbol.charge, fi, towards)
        problem.require_no_wall()
        return from_ratio(deformed.index([charge for charge, _ in symbol.parts], problem.embed(problem.stability)))

    return replace_symbols(formula, value)


def evaluate_three_center_h(
    expression: ValueLike, quiver: QuiverLike, *, perturbed: "RationalMatrixLike | None" = None
) -> Expression:
    """Replace each H of three charges with multiplicities (1,1,1) by its closed form.

    It is zero unless the three DSZ products a, b, c form an oriented triangle and obey the triangle inequalities. Then

        H = −2/(y − 1/y)² if a + b + c is even,        H = (y + 1/y)/(y − 1/y)² if it is odd.

    Args:
        expression: An expression, or its text.
        quiver: A `Quiver`, or anything that makes one.
        perturbed: A rational DSZ matrix that breaks ties, eq. (3.7), such as a + b = c.

    Returns:
        The expression with those values put in. Other H stay symbols.

    Examples:
        >>> from flintquiver.steps import H
        >>> evaluate_three_center_h(H([(1, 0, 0), (0, 1, 0), (0, 0, 1)], (1, 1, 1)), Quiver.cycle(3, 3, 3))
        (y + y^3)/(1 - 2*y^2 + y^4)
    """
    formula = read_value(expression, "the expression")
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


def set_nodes(expression: ValueLike, *, nodes: bool = True, multiples: bool = True) -> Expression:
    """Set Ω_S to 1 on the nodes, and to 0 on their other multiples.

    Section 3.1 does so only after the H factors are found, since those need every Ω_S as a symbol.

    Args:
        expression: An expression, or its text.
        nodes: Set Ω_S(γ_i) = 1 for each node γ_i.
        multiples: Set Ω_S(kγ_i) = 0 for k ≥ 2.

    Returns:
        The expression with those values put in.

    Examples:
        >>> from flintquiver import OmS
        >>> both = OmS(1, 0) + OmS(2, 0)
        >>> set_nodes(both), set_nodes(both, multiples=False), set_nodes(both, nodes=False)
        (1, 1 + OmS(2,0), OmS(1,0))
    """

    def value(symbol: Symbol) -> Expression | None:
        if symbol.name != SINGLE_CENTERED or len(support(symbol.charge)) > 1:
            return None
        is_node = sum(symbol.charge) == 1
        return Expression(int(is_node)) if (nodes if is_node else multiples) else None

    return replace_symbols(read_value(expression, "the expression"), value)


def drop_without_cycles(
    expression: ValueLike, quiver: QuiverLike, *, perturbed: "RationalMatrixLike | None" = None
) -> Expression:
    """Set to zero each `OmS`, `OmegaTot` and `H` whose support has no oriented cycle, apart from those of the nodes.

    Such charges have no scaling solutions. An `OmegaTot` or an `H` stays if the deformation closes a cycle on its
    support, because the deformed Coulomb indices then need it.

    Args:
        expression: An expression, or its text.
        quiver: A `Quiver`, or anything that makes one.
        perturbed: The rational DSZ matrix that `evaluate` will be given, if any.

    Returns:
        The expression without those symbols.

    Examples:
        >>> from flintquiver import OmS
        >>> drop_without_cycles(OmS(1, 1, 0) + OmS(1, 1, 1), Quiver.cycle(3, 3, 3))
        OmS(1,1,1)
    """
    quiver, formula = read_dsz_quiver(quiver), read_value(expression, "the expression")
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


def _deformed(formula: Expression, quiver: Quiver, perturbed: object) -> DeformedQuiver:
    """The whole quiver, deformed finely enough for every symbol of the formula."""
    bound: Vector = (1,) * quiver.node_count
    for symbol in {symbol for monomial in terms_of(formula) for symbol, _ in monomial}:
        bound = tuple(map(max, bound, read_charge(symbol.charge, quiver.node_count, f"the charge of {symbol}")))
    return deformed_quiver(read_problem(quiver, bound, None, None), perturbed)
