"""Rewriting one kind of symbol in terms of another. Nothing here needs the quiver."""

from collections.abc import Callable
from fractions import Fraction
from math import factorial, gcd, prod

from flintquiver.algebra.expression import (
    Expression,
    OmS,
    Operand,
    from_symbol,
    from_terms,
    replace_symbols,
    terms_of,
    total_of,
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
    monomial_of,
)
from flintquiver.errors import InputError
from flintquiver.limits import require_time
from flintquiver.literal.h_factors import Constituent
from flintquiver.literal.partitions import automorphisms
from flintquiver.literal.rational_invariants import cover_weight, covers, inverse_cover_weight
from flintquiver.quivers.lattice import Vector, ray
from flintquiver.quivers.vectors import VectorLike, read_any_charge
from flintquiver.steps.symbols import Omega, OmegaBar, OmegaTot, StackInvariant, composite
from flintquiver.steps.utilities import partitions, partitions_with_multiplicities


def coulomb_formula(dim: VectorLike, *, rational: bool = False) -> Expression:
    """Ω(dim), or Ω̄(dim), as the sum Ω̄ = Σ g({α_i})/|Aut| · Π Ω̄_tot(α_i) (arXiv:1302.5498, section 3.1)."""

    def summand(centers: tuple[Vector, ...]) -> Expression:
        index = composite(COULOMB_INDEX, (Constituent(charge, 1) for charge in centers)) if len(centers) > 1 else 1
        return prod(map(rational_total, centers), start=Expression(index)) / automorphisms(centers)

    total = read_any_charge(dim)
    # Each center whose charge is not primitive about doubles the terms of its set.
    require_time(sum(500 << sum(gcd(*charge) > 1 for charge in centers) for centers in partitions(total)), "literal")
    start = OmegaBar(total) if rational else integer_to_rational(Omega(total))
    return _rewrite(start, RATIONAL_INDEX, lambda charge: total_of(map(summand, partitions(charge))))


def rational_total(charge: VectorLike) -> Expression:
    """Ω̄_tot(γ) = Σ_{m | γ} (y − 1/y)/(m (y^m − y^−m)) Ω_tot(γ/m; y^m).

    >>> rational_total((2, 0))
    1/2*y*OmegaTot(1,0;y^2,t^2)/(1 + y^2) + OmegaTot(2,0)
    """
    return total_of(cover_weight(m) * OmegaTot(root).adams(m) for m, root in covers(read_any_charge(charge)))


def expand_totals(expression: Operand) -> Expression:
    """Ω_tot(α) → Ω_S(α) + Σ H({β_i}; {m_i}) Π Ω_S(β_i; y^m_i), over Σ m_i β_i = α with three or more terms."""

    def expanded(charge: Vector) -> Expression:
        products = (parts for parts in partitions_with_multiplicities(charge) if len(parts) >= 3)
        return OmS(charge) + total_of(
            prod((OmS(beta, adams=m) for beta, m in parts), start=composite(H_FACTOR, map(Constituent._make, parts)))
            for parts in products
        )

    return _rewrite(expression, TOTAL, expanded)


def integer_to_rational(expression: Operand) -> Expression:
    """Ω(γ) → Σ_{m | γ} μ(m) (y − 1/y)/(m (y^m − y^−m)) Ω̄(γ/m; y^m)."""
    return _rewrite(
        expression,
        INDEX,
        lambda charge: total_of(inverse_cover_weight(m) * OmegaBar(root).adams(m) for m, root in covers(charge)),
    )


def rational_to_integer(expression: Operand) -> Expression:
    """Ω̄(γ) → Σ_{m | γ} (y − 1/y)/(m (y^m − y^−m)) Ω(γ/m; y^m)."""
    return _rewrite(
        expression,
        RATIONAL_INDEX,
        lambda charge: total_of(cover_weight(m) * Omega(root).adams(m) for m, root in covers(charge)),
    )


def stack_to_rational(expression: Operand) -> Expression:
    """G_Higgs(γ) → Σ (−1)^(k−1)/(k! (y − 1/y)^(k−1)) Π Ω̄(α_i), over ordered partitions into k parallel charges."""
    return _rewrite(expression, STACK, lambda charge: _over_the_ray(charge, OmegaBar, lambda k: (-1) ** (k - 1)))


def rational_to_stack(expression: Operand) -> Expression:
    """Ω̄(γ) → Σ 1/(k (y − 1/y)^(k−1)) Π G_Higgs(α_i), over ordered partitions into k parallel charges."""
    return _rewrite(
        expression, RATIONAL_INDEX, lambda charge: _over_the_ray(charge, StackInvariant, lambda k: factorial(k - 1))
    )


def drop_fugacities(expression: Operand, fugacities: str = "y") -> Expression:
    """Take each OmS to be independent of "y", of "t" or of both, "yt".

    >>> both = OmS(1, 1, 1) + OmS(1, 1, 1, adams=2)
    >>> drop_fugacities(both), drop_fugacities(both, "yt")
    (OmS(1,1,1;t) + OmS(1,1,1;t^2), 2*OmS(1,1,1;1))
    """
    if fugacities not in ("y", "t", "yt"):
        raise InputError(f'fugacities is {fugacities!r}. Give "y", "t" or "yt".')

    def dropped(symbol: Symbol) -> Expression:
        return from_symbol(symbol._replace(fugacities="".join(f for f in symbol.fugacities if f not in fugacities)))

    return replace_symbols(Expression(expression), lambda s: dropped(s) if s.name == SINGLE_CENTERED else None)


def restore_fugacities(expression: Operand) -> Expression:
    """Ω_S(γ; y^m) or Ω_S(γ; t^m) → Ω_S(γ; y^m, t^m)."""

    def restored(symbol: Symbol) -> Symbol:
        if not symbol.fugacities:
            raise InputError(f"{symbol} has lost both fugacities, and with them its m. Drop only one of them.")
        return symbol._replace(fugacities="yt")

    terms = terms_of(expression).items()
    return from_terms(collect((monomial_of((restored(s), power) for s, power in key), value) for key, value in terms))


def _rewrite(expression: Operand, name: str, rule: Callable[[Vector], Expression]) -> Expression:
    return replace_symbols(Expression(expression), lambda symbol: rule(symbol.charge) if symbol.name == name else None)


def _over_the_ray(charge: Vector, symbol: Callable[[Vector], Expression], weight: Callable[[int], int]) -> Expression:
    """Σ weight(k)/(|Aut| (y − 1/y)^(k−1)) Π symbol(α_i), over unordered partitions into k parallel charges."""
    splittings = partitions((gcd(*charge),))
    symbols = list(map(symbol, ray(charge)))
    return total_of(
        prod((symbols[multiple - 1] for (multiple,) in parts), start=(y - 1 / y) ** (1 - len(parts)))
        * Fraction(weight(len(parts)), automorphisms(parts))
        for parts in splittings
    )
