"""Unevaluated quantities, as symbols in an Expression. `.adams(m)` gives each at (y^m, t^m)."""

from collections.abc import Iterable, Sequence

from flintquiver.algebra.expression import Expression, charge_symbol, from_symbol
from flintquiver.algebra.numbers import read_sequence
from flintquiver.algebra.symbols import COULOMB_INDEX, H_FACTOR, INDEX, RATIONAL_INDEX, STACK, TOTAL, Symbol
from flintquiver.literal.h_factors import Constituent, total_charge
from flintquiver.quivers.vectors import VectorLike
from flintquiver.routes.h_tables import read_product


def Omega(*charge: int | Sequence[int]) -> Expression:
    """The index Ω(γ) as a symbol. It is the paper's Q(γ; ζ; y) of eq. (3.2).

    Args:
        *charge: The entries of γ, or one list of them.

    Examples:
        >>> Omega(1, 2).adams(2)
        Omega(1,2;y^2,t^2)
    """
    return charge_symbol(INDEX, charge)


def OmegaBar(*charge: int | Sequence[int]) -> Expression:
    """The rational index Ω̄(γ) as a symbol. It is the paper's Q̄(γ; ζ; y) of eq. (3.3).

    Args:
        *charge: The entries of γ, or one list of them.

    Examples:
        >>> OmegaBar(2, 2)
        OmegaBar(2,2)
    """
    return charge_symbol(RATIONAL_INDEX, charge)


def OmegaTot(*charge: int | Sequence[int]) -> Expression:
    """Ω_tot(γ) of eq. (3.4) as a symbol: the single-centered invariant together with its H terms.

    Args:
        *charge: The entries of γ, or one list of them.

    Examples:
        >>> OmegaTot(1, 1, 1)
        OmegaTot(1,1,1)
    """
    return charge_symbol(TOTAL, charge)


def StackInvariant(*charge: int | Sequence[int]) -> Expression:
    """The stack invariant G_Higgs(γ) of eq. (4.2) as a symbol.

    Args:
        *charge: The entries of γ, or one list of them.

    Examples:
        >>> StackInvariant(2, 2)
        StackInvariant(2,2)
    """
    return charge_symbol(STACK, charge)


def CoulombIndex(charges: Sequence[VectorLike]) -> Expression:
    """The Coulomb index g({α_i}) of eq. (2.33) as a symbol. Its FI parameters are left open until `evaluate`.

    Args:
        charges: The charges α_i of the centers, in any order.

    Raises:
        DimensionVectorError: If the charges differ in length, or one is no dimension vector.

    Examples:
        >>> CoulombIndex([(1, 0), (0, 2)])
        CoulombIndex((0,2),(1,0))
    """
    return composite(COULOMB_INDEX, read_product(charges, [1] * len(read_sequence(charges) or ())))


def H(charges: Sequence[VectorLike], multiplicities: VectorLike) -> Expression:
    """The factor H({β_i}; {m_i}) of eq. (3.4) as a symbol.

    Args:
        charges: The charges β_i, in any order.
        multiplicities: The positive integer m_i of each charge.

    Raises:
        DimensionVectorError: If the charges do not fit each other or the multiplicities.

    Examples:
        >>> H([(1, 0, 0), (0, 1, 0), (0, 0, 1)], (2, 1, 1))
        H((0,0,1),(0,1,0),(1,0,0)|1,1,2)
    """
    return composite(H_FACTOR, read_product(charges, multiplicities))


def composite(name: str, constituents: Iterable[Constituent]) -> Expression:
    """A symbol that depends on several charges. They are sorted, so that their order does not matter."""
    product = tuple(sorted(constituents))
    return from_symbol(Symbol(name, total_charge(product), parts=product))
