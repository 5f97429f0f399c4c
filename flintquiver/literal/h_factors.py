"""The factors H of eq. (3.4), by the minimal modification hypothesis.

Each H multiplies one product of single-centered invariants. The coefficient of that product in the index is H plus
terms that hold only smaller H. The hypothesis takes the one H that makes this coefficient a Laurent polynomial, is
symmetric under y → 1/y, and vanishes at y = 0.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from math import prod
from typing import Any, NamedTuple, Self, TypeAlias

from flintquiver.algebra.expression import Expression, RationalFunction, from_ratio, ratio_of
from flintquiver.algebra.ratio import Ratio
from flintquiver.literal.indices import DeformedQuiver
from flintquiver.literal.minimal_modification import minimal_modification
from flintquiver.literal.partitions import automorphisms, partitions
from flintquiver.literal.rational_invariants import cover_weight, covers, inverse_cover_weight
from flintquiver.memo.codec import RATIO, Codec
from flintquiver.memo.entry import Entry
from flintquiver.quivers.lattice import Vector, apply


class Constituent(NamedTuple):
    """The factor Ω_S(charge; y^multiplicity)."""

    charge: Vector
    multiplicity: int


Product: TypeAlias = tuple[Constituent, ...]
"""A product of Ω_S, sorted. Each product of three or more has an H."""


def total_charge(product: Product) -> Vector:
    """Σ m_i β_i."""
    return tuple(
        map(sum, zip(*([multiplicity * rank for rank in charge] for charge, multiplicity in product), strict=True))
    )


class HFactors:
    """Finds each H from the coefficient of its product in eq. (3.3), with every Ω_S still a free symbol."""

    def __init__(self, quiver: DeformedQuiver, stability: Callable[[Vector], Vector] | None = None) -> None:
        """`stability` gives the FI parameters to use at each total charge. H does not depend on them."""
        self.quiver = quiver
        self._stability = stability or (lambda charge: apply(quiver.dsz, charge))
        self._values: dict[Product, Expression] = {}
        self._rational_totals: dict[Product, Expression] = {}

    def __call__(self, product: Product) -> Expression:
        if product not in self._values:
            self._values[product] = self._find(product) if len(product) >= 3 else Expression()
        return self._values[product]

    def index(self, charges: Sequence[Vector], stability: Vector) -> RationalFunction:
        """The Coulomb index of the charges, under the deformation that these H were found with."""
        return from_ratio(self.quiver.index(charges, stability))

    def _find(self, product: Product) -> Expression:
        return from_ratio(HFactorEntry(self, product).value())

    def rest(self, product: Product) -> Expression:
        """The coefficient of the product in the index, without the term H itself.

        That term comes from the configuration in which one center carries the whole charge.
        """
        stability = self._stability(total_charge(product))
        rest = self._multi_centered(product, stability) + self._covers_of_total(product, lowest=2)
        for order, root in _roots(product):
            if order > 1:
                rational = self._multi_centered(root, stability) + self._rational_total(root)
                rest += inverse_cover_weight(order) * rational.adams(order)
        return rest

    def _multi_centered(self, product: Product, stability: Vector) -> Expression:
        """The coefficient of the product in the terms of Q̄ with two or more centers."""
        copies = Counter(product)

        def block(counts: Vector) -> Product:
            return tuple(chain.from_iterable([factor] * count for factor, count in zip(copies, counts, strict=True)))

        whole = tuple(copies.values())
        total = Expression()
        for sharing in partitions(whole, lambda counts: counts != whole and self._rational_total(block(counts))):
            blocks = list(map(block, sharing))
            index = self.index(tuple(map(total_charge, blocks)), stability)
            total += prod(map(self._rational_total, blocks), start=index / automorphisms(sharing))
        return total

    def _rational_total(self, product: Product) -> Expression:
        """The coefficient of the product in Σ_{m | α} (y − 1/y)/(m (y^m − y^−m)) Ω_tot(α/m; y^m)."""
        if product not in self._rational_totals:
            self._rational_totals[product] = self._covers_of_total(product, lowest=1)
        return self._rational_totals[product]

    def _covers_of_total(self, product: Product, lowest: int) -> Expression:
        """The terms with m ≥ lowest of the sum in `_rational_total`."""
        total = Expression()
        for order, root in _roots(product):
            if order >= lowest:
                coefficient = Expression(1) if len(root) == 1 and root[0].multiplicity == 1 else self(root)
                total += cover_weight(order) * coefficient.adams(order)
        return total


@dataclass
class HFactorEntry(Entry[Ratio]):
    """The H of one product, under the deformation of its quiver."""

    kind = "H"

    factors: HFactors
    product: Product

    def describe(self) -> object:
        return self.factors.quiver.describe(*zip(*self.product, strict=True))

    @classmethod
    def from_description(cls, description: Any) -> Self:
        product = tuple(Constituent(tuple(charge), multiplicity) for charge, multiplicity in description["charges"])
        return cls(HFactors(DeformedQuiver.from_description(description, sum(total_charge(product)))), product)

    def codec(self) -> Codec[Ratio]:
        return RATIO

    def compute(self) -> Ratio:
        rest = ratio_of(RationalFunction(self.factors.rest(self.product)))
        return minimal_modification(rest) - rest


def _roots(product: Product) -> Iterator[tuple[int, Product]]:
    """Each m that divides all the multiplicities, together with the product that has them divided by m."""
    charges, multiplicities = zip(*product, strict=True)
    return ((order, tuple(map(Constituent, charges, divided))) for order, divided in covers(multiplicities))
