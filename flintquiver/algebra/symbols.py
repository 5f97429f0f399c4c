"""Symbols such as OmS(1,1,1), their monomials, and sums of monomials with coefficients in Q(y, t)."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple, TypeAlias

from flintquiver.algebra.numbers import format_vector
from flintquiver.algebra.ratio import Ratio

SINGLE_CENTERED, INDEX, RATIONAL_INDEX, TOTAL, STACK = "OmS", "Omega", "OmegaBar", "OmegaTot", "StackInvariant"
ATTRACTOR, COULOMB_INDEX, H_FACTOR = "OmAtt", "CoulombIndex", "H"
NAMES = (SINGLE_CENTERED, ATTRACTOR, INDEX, RATIONAL_INDEX, TOTAL, STACK, COULOMB_INDEX, H_FACTOR)


class Symbol(NamedTuple):
    """name(charge; y^adams, t^adams)."""

    name: str
    charge: tuple[int, ...]
    adams: int = 1
    parts: tuple[tuple[tuple[int, ...], int], ...] = ()
    """For a Coulomb index or an H: the sorted charges, each with its multiplicity. They add up to `charge`."""
    fugacities: str = "yt"
    """Those of y and t on which it depends."""

    def under_adams(self, order: int) -> "Symbol":
        """The symbol at y^order and t^order. One that depends on neither stays as it is."""
        return self._replace(adams=self.adams * order) if self.fugacities else self

    def __str__(self) -> str:
        if not self.charge:
            return self.name
        text = ",".join(format_vector(charge) for charge, _ in self.parts) or ",".join(map(str, self.charge))
        if self.name == H_FACTOR:
            text += "|" + ",".join(str(multiplicity) for _, multiplicity in self.parts)
        if self.adams > 1 or self.fugacities != "yt":
            power = f"^{self.adams}" if self.adams > 1 else ""
            text += ";" + (",".join(name + power for name in self.fugacities) or "1")
        return f"{self.name}({text})"


MULTIPLIER = Symbol("m", (), fugacities="")

Monomial: TypeAlias = tuple[tuple[Symbol, int], ...]
"""Distinct symbols in sorted order, each with its positive power."""

Terms: TypeAlias = Mapping[Monomial, Ratio]
"""A polynomial in symbols. No coefficient is zero."""


def monomial_of(factors: Iterable[tuple[Symbol, int]]) -> Monomial:
    """The product of these powers of symbols."""
    powers: dict[Symbol, int] = {}
    for symbol, power in factors:
        powers[symbol] = powers.get(symbol, 0) + power
    return tuple(sorted(powers.items()))


def monomial_power(monomial: Monomial, exponent: int) -> Monomial:
    """A positive power of the monomial."""
    return tuple((symbol, power * exponent) for symbol, power in monomial)


def adams_monomial(monomial: Monomial, order: int) -> Monomial:
    """The monomial under the Adams operation ψ_order."""
    return tuple((symbol.under_adams(order), power) for symbol, power in monomial)


def collect(terms: Iterable[tuple[Monomial, Ratio]]) -> Terms:
    """The sum of the terms."""
    total: dict[Monomial, Ratio] = {}
    for monomial, coefficient in terms:
        total[monomial] = total[monomial] + coefficient if monomial in total else coefficient
    return {monomial: coefficient for monomial, coefficient in total.items() if coefficient}


def in_order(terms: Terms) -> list[tuple[Monomial, Ratio]]:
    """The terms by rising degree in the symbols: the one order in which they are printed and listed."""
    return sorted(terms.items(), key=lambda term: (sum(power for _, power in term[0]), term[0]))
