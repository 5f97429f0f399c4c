"""Symbols such as OmS(1,1,1), their monomials, and sums of monomials with coefficients in Q(y, t)."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple, TypeAlias

from flintquiver.algebra.ratio import Ratio

SINGLE_CENTERED = "OmS"


class Symbol(NamedTuple):
    """name(charge; y^adams, t^adams)."""

    name: str
    charge: tuple[int, ...]
    adams: int = 1

    def __str__(self) -> str:
        fugacities = f";y^{self.adams},t^{self.adams}" if self.adams > 1 else ""
        return f"{self.name}({','.join(map(str, self.charge))}{fugacities})"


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


def adams_monomial(monomial: Monomial, order: int) -> Monomial:
    return tuple((symbol._replace(adams=symbol.adams * order), power) for symbol, power in monomial)


def collect(terms: Iterable[tuple[Monomial, Ratio]]) -> Terms:
    """The sum of the terms."""
    total: dict[Monomial, Ratio] = {}
    for monomial, coefficient in terms:
        total[monomial] = total[monomial] + coefficient if monomial in total else coefficient
    return {monomial: coefficient for monomial, coefficient in total.items() if coefficient}


def in_order(terms: Terms) -> list[tuple[Monomial, Ratio]]:
    """The terms by rising degree in the symbols: the one order in which they are printed and listed."""
    return sorted(terms.items(), key=lambda term: (sum(power for _, power in term[0]), term[0]))
