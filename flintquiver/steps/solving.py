"""Finding the H factors from an expanded index, by the minimal modification hypothesis."""

from collections.abc import Mapping
from math import prod
from typing import Any

from flintquiver.algebra.expression import (
    Expression,
    OmS,
    Operand,
    from_symbol,
    from_terms,
    terms_of,
)
from flintquiver.algebra.symbols import (
    H_FACTOR,
    SINGLE_CENTERED,
    collect,
)
from flintquiver.errors import InputError
from flintquiver.invariants.printed_formula import minimal_modification
from flintquiver.parsing.values import ValueLike, read_value
from flintquiver.quivers.vectors import VectorLike, read_charge


def h_coefficients(expression: ValueLike, dim: VectorLike) -> dict[Expression, Expression]:
    """The coefficients that fix the H factors of one total charge.

    H({β_i}; {m_i}) multiplies Π Ω_S(β_i; y^m_i) in eq. (3.4). The minimal modification hypothesis is a condition on
    the whole coefficient of that product in the index.

    Args:
        expression: The index at `dim`, after `expand_totals` and before `set_nodes`.
        dim: The total charge Σ m_i β_i.

    Returns:
        For each symbol `H` of that charge, the coefficient of its product. `solve_h` takes this.

    Examples:
        >>> from flintquiver.steps import OmegaTot, expand_totals
        >>> h_coefficients(expand_totals(OmegaTot(1, 1, 1)), (1, 1, 1))
        {H((0,0,1),(0,1,0),(1,0,0)|1,1,1): H((0,0,1),(0,1,0),(1,0,0)|1,1,1)}
    """
    terms = terms_of(read_value(expression, "the expression"))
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
    """Find H factors by the minimal modification hypothesis.

    If the coefficient of a product is f + H, then H is the minimal modification of f, eq. (A.1), minus f.

    Args:
        coefficients: The result of `h_coefficients`, with the Coulomb indices evaluated.
        known: The values of the H of smaller charges, as this function returns them.

    Returns:
        The value of each symbol `H`.

    Raises:
        InputError: If a coefficient holds a symbol other than its own H and the known ones.

    Examples:
        >>> from flintquiver import Quiver
        >>> from flintquiver.steps import coulomb_formula, evaluate, expand_totals
        >>> index = evaluate(expand_totals(coulomb_formula((1, 1, 1))), Quiver.cycle(4, 4, 4), only="CoulombIndex")
        >>> solve_h(h_coefficients(index, (1, 1, 1)))
        {H((0,0,1),(0,1,0),(1,0,0)|1,1,1): -2*y^2/(1 - 2*y^2 + y^4)}
    """
    values = {}
    for h, coefficient in coefficients.items():
        rest = (coefficient - h).substitute(symbols=known)
        if symbols := rest.symbols():
            raise InputError(f"the equation for {h} still holds {symbols[0]}. Evaluate it, or give it in known.")
        values[h] = minimal_modification(rest) - rest
    return values
