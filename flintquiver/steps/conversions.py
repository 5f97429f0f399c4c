"""Rewriting one kind of symbol in terms of another. Nothing here needs the quiver."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from math import factorial, gcd, prod

from flint import fmpz

from flintquiver.algebra.expression import (
    Expression,
    OmS,
    replace_symbols,
    total_of,
    y,
)
from flintquiver.algebra.symbols import (
    COULOMB_INDEX,
    H_FACTOR,
    INDEX,
    RATIONAL_INDEX,
    STACK,
    TOTAL,
)
from flintquiver.limits import Cost
from flintquiver.literal.h_factors import Constituent
from flintquiver.literal.partitions import automorphisms
from flintquiver.literal.rational_invariants import cover_weight, covers, inverse_cover_weight
from flintquiver.parsing.values import ValueLike, read_value
from flintquiver.quivers.lattice import Vector, ray
from flintquiver.quivers.vectors import VectorLike, read_any_charge
from flintquiver.steps.fugacities import drop_fugacities, restore_fugacities  # noqa: F401 - pickles from release 0.1 look here
from flintquiver.steps.symbols import Omega, OmegaBar, OmegaTot, StackInvariant, composite
from flintquiver.steps.utilities import partitions, partitions_with_multiplicities


def coulomb_formula(dim: VectorLike, *, rational: bool = False) -> Expression:
    """The Coulomb branch formula, eq. (3.3), with its Coulomb indices and Ω_tot left as symbols.

        Ω̄(γ) = Σ_{α_1+…+α_n=γ} g({α_i})/|Aut| · Π Ω̄_tot(α_i).

    Args:
        dim: The dimension vector γ.
        rational: Give the rational index Ω̄(γ) in place of Ω(γ). They differ only if γ is not primitive.

    Returns:
        A polynomial in the symbols `CoulombIndex` and `OmegaTot`, which holds for any quiver with that many nodes.

    Raises:
        SizeLimitError: If γ has too many partitions.

    Examples:
        >>> coulomb_formula((1, 1))
        OmegaTot(1,1) + CoulombIndex((0,1),(1,0))*OmegaTot(0,1)*OmegaTot(1,0)
    """

    def summand(centers: tuple[Vector, ...]) -> Expression:
        index = composite(COULOMB_INDEX, (Constituent(charge, 1) for charge in centers)) if len(centers) > 1 else 1
        return prod(map(rational_total, centers), start=Expression(index)) / automorphisms(centers)

    total = read_any_charge(dim)
    # Each center whose charge is not primitive about doubles the terms of its set.
    cost = Cost(sum(500 << sum(gcd(*charge) > 1 for charge in centers) for centers in partitions(total)))
    cost.require(slow_route="literal")
    start = OmegaBar(total) if rational else integer_to_rational(Omega(total))
    return _rewrite(start, RATIONAL_INDEX, lambda charge: total_of(map(summand, partitions(charge))))


def rational_total(charge: VectorLike) -> Expression:
    """The weight of one center in eq. (3.3),

        Ω̄_tot(γ) = Σ_{m | γ} (y − 1/y)/(m (y^m − y^−m)) Ω_tot(γ/m; y^m).

    Args:
        charge: The charge γ.

    Returns:
        The sum, in the symbols `OmegaTot`.

    Raises:
        SizeLimitError: If the entries of γ have too large a common factor.

    Examples:
        >>> rational_total((2, 0))
        1/2*y*OmegaTot(1,0;y^2,t^2)/(1 + y^2) + OmegaTot(2,0)
    """
    return total_of(cover_weight(m) * OmegaTot(root).adams(m) for m, root in _covers(read_any_charge(charge)))


def expand_totals(expression: ValueLike) -> Expression:
    """Write each Ω_tot in terms of single-centered invariants and H factors, by eq. (3.4),

        Ω_tot(α) = Ω_S(α) + Σ H({β_i}; {m_i}) Π Ω_S(β_i; y^m_i).

    The sum runs over the ways to write α = Σ m_i β_i with three or more terms.

    Args:
        expression: An expression, or its text.

    Returns:
        The expression without `OmegaTot`.

    Raises:
        SizeLimitError: If a charge has too many partitions.

    Examples:
        >>> expand_totals(OmegaTot(1, 1, 1))
        OmS(1,1,1) + H((0,0,1),(0,1,0),(1,0,0)|1,1,1)*OmS(0,0,1)*OmS(0,1,0)*OmS(1,0,0)
    """

    def expanded(charge: Vector) -> Expression:
        products = (parts for parts in partitions_with_multiplicities(charge) if len(parts) >= 3)
        return OmS(charge) + total_of(
            prod((OmS(beta, adams=m) for beta, m in parts), start=composite(H_FACTOR, map(Constituent._make, parts)))
            for parts in products
        )

    return _rewrite(expression, TOTAL, expanded)


def integer_to_rational(expression: ValueLike) -> Expression:
    """Write each index in terms of rational indices, by the first line of eq. (3.3),

        Ω(γ) = Σ_{m | γ} μ(m) (y − 1/y)/(m (y^m − y^−m)) Ω̄(γ/m; y^m).

    Args:
        expression: An expression, or its text.

    Returns:
        The expression with `OmegaBar` in place of `Omega`.

    Raises:
        SizeLimitError: If the entries of a charge have too large a common factor.

    Examples:
        >>> integer_to_rational(Omega(2, 2))
        -1/2*y*OmegaBar(1,1;y^2,t^2)/(1 + y^2) + OmegaBar(2,2)
    """
    return _rewrite(
        expression,
        INDEX,
        lambda charge: total_of(
            inverse_cover_weight(m) * OmegaBar(root).adams(m) for m, root in _covers(charge, square_free=True)
        ),
    )


def rational_to_integer(expression: ValueLike) -> Expression:
    """Write each rational index in terms of integer ones. This undoes the first line of eq. (3.3):

        Ω̄(γ) = Σ_{m | γ} (y − 1/y)/(m (y^m − y^−m)) Ω(γ/m; y^m).

    Args:
        expression: An expression, or its text.

    Returns:
        The expression with `Omega` in place of `OmegaBar`.

    Raises:
        SizeLimitError: If the entries of a charge have too large a common factor.

    Examples:
        >>> rational_to_integer(OmegaBar(2, 2))
        1/2*y*Omega(1,1;y^2,t^2)/(1 + y^2) + Omega(2,2)
    """
    return _rewrite(
        expression,
        RATIONAL_INDEX,
        lambda charge: total_of(cover_weight(m) * Omega(root).adams(m) for m, root in _covers(charge)),
    )


def stack_to_rational(expression: ValueLike) -> Expression:
    """Write each stack invariant in terms of rational indices, by eq. (4.5),

        G_Higgs(γ) = Σ (−1)^(k−1)/(k! (y − 1/y)^(k−1)) Π Ω̄(α_i).

    The sum runs over the ordered partitions of γ into k parallel charges α_i.

    Args:
        expression: An expression, or its text.

    Returns:
        The expression with `OmegaBar` in place of `StackInvariant`.

    Raises:
        SizeLimitError: If the entries of a charge have too large a common factor.

    Examples:
        >>> stack_to_rational(StackInvariant(2, 2))
        OmegaBar(2,2) + 1/2*y*OmegaBar(1,1)^2/(1 - y^2)
    """
    return _rewrite(expression, STACK, lambda charge: _over_the_ray(charge, OmegaBar, lambda k: (-1) ** (k - 1)))


def rational_to_stack(expression: ValueLike) -> Expression:
    """Write each rational index in terms of stack invariants, by the second line of eq. (4.1),

        Ω̄(γ) = Σ 1/(k (y − 1/y)^(k−1)) Π G_Higgs(α_i).

    The sum runs over the ordered partitions of γ into k parallel charges α_i.

    Args:
        expression: An expression, or its text.

    Returns:
        The expression with `StackInvariant` in place of `OmegaBar`.

    Raises:
        SizeLimitError: If the entries of a charge have too large a common factor.

    Examples:
        >>> rational_to_stack(OmegaBar(2, 2))
        StackInvariant(2,2) - 1/2*y*StackInvariant(1,1)^2/(1 - y^2)
    """
    return _rewrite(
        expression, RATIONAL_INDEX, lambda charge: _over_the_ray(charge, StackInvariant, lambda k: factorial(k - 1))
    )


def _rewrite(expression: ValueLike, name: str, rule: Callable[[Vector], Expression]) -> Expression:
    """Replace each symbol with this name by rule(its charge)."""
    return replace_symbols(
        read_value(expression, "the expression"), lambda symbol: rule(symbol.charge) if symbol.name == name else None
    )


def _covers(charge: Vector, *, square_free: bool = False) -> Iterator[tuple[int, Vector]]:
    """`covers`, once the weights are known to fit the limits: that of m has m terms. μ(m) needs square-free m only."""
    largest = gcd(*charge)
    if square_free:
        # Large primes are not looked for, which is slow. A factor that stays whole only adds terms with μ(m) = 0.
        largest = prod(int(prime) for prime, _ in fmpz(largest).factor_smooth(20))
    # The divisors of a number add up to a small multiple of it.
    Cost(2 * largest, 400 * largest).require("Use a charge whose entries have a smaller common factor")
    return ((order, tuple(entry // order for entry in charge)) for order, _ in covers((largest,)))


def _over_the_ray(charge: Vector, symbol: Callable[[Vector], Expression], weight: Callable[[int], int]) -> Expression:
    """Σ weight(k)/(|Aut| (y − 1/y)^(k−1)) Π symbol(α_i), over unordered partitions into k parallel charges."""
    splittings = partitions((gcd(*charge),))
    Cost(sum(30 * len(parts) for parts in splittings), 3000 * len(splittings)).require("Use a smaller charge")
    symbols = list(map(symbol, ray(charge)))
    return total_of(
        prod((symbols[multiple - 1] for (multiple,) in parts), start=(y - 1 / y) ** (1 - len(parts)))
        * Fraction(weight(len(parts)), automorphisms(parts))
        for parts in splittings
    )
