"""Unevaluated quantities, as symbols in an Expression. `.adams(m)` gives each at (y^m, t^m)."""

from collections.abc import Iterable, Sequence

from flintquiver.algebra.expression import Expression, charge_symbol, from_symbol
from flintquiver.algebra.numbers import read_sequence
from flintquiver.algebra.symbols import COULOMB_INDEX, H_FACTOR, INDEX, RATIONAL_INDEX, STACK, TOTAL, Symbol
from flintquiver.invariants.printed_formula import read_product
from flintquiver.literal.h_factors import Constituent, total_charge
from flintquiver.quivers.vectors import VectorLike


def Omega(*charge: int | Sequence[int]) -> Expression:
    """The index Ω(γ)."""
    return charge_symbol(INDEX, charge)


def OmegaBar(*charge: int | Sequence[int]) -> Expression:
    """The rational index Ω̄(γ)."""
    return charge_symbol(RATIONAL_INDEX, charge)


def OmegaTot(*charge: int | Sequence[int]) -> Expression:
    """Ω_tot(γ): the single-centered invariant together with its H terms."""
    return charge_symbol(TOTAL, charge)


def StackInvariant(*charge: int | Sequence[int]) -> Expression:
    """The stack invariant G_Higgs(γ)."""
    return charge_symbol(STACK, charge)


def CoulombIndex(charges: Sequence[VectorLike]) -> Expression:
    """The Coulomb index g({α_i}), whose FI parameters are left open.

    >>> CoulombIndex([(1, 0), (0, 2)])
    CoulombIndex((0,2),(1,0))
    """
    return composite(COULOMB_INDEX, read_product(charges, [1] * len(read_sequence(charges) or ())))


def H(charges: Sequence[VectorLike], multiplicities: VectorLike) -> Expression:
    """The factor H({β_i}; {m_i}).

    >>> H([(1, 0, 0), (0, 1, 0), (0, 0, 1)], (2, 1, 1))
    H((0,0,1),(0,1,0),(1,0,0)|1,1,2)
    """
    return composite(H_FACTOR, read_product(charges, multiplicities))


def composite(name: str, constituents: Iterable[Constituent]) -> Expression:
    product = tuple(sorted(constituents))
    return from_symbol(Symbol(name, total_charge(product), parts=product))
