"""The Coulomb branch formula as printed: eqs. (3.3) and (3.4)."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from math import prod
from typing import NamedTuple

from flintquiver.algebra.expression import Expression, RationalFunction
from flintquiver.literal.h_factors import Constituent, Product
from flintquiver.literal.partitions import automorphisms, partitions, unordered_sums
from flintquiver.literal.rational_invariants import cover_weight, covers, inverse_cover_weight
from flintquiver.progress import progress
from flintquiver.quivers.lattice import Vector, box


class CoulombTerm(NamedTuple):
    """One set of centers in the Coulomb branch formula, eq. (3.3).

    With m = `cover`, and ψ_m the substitution y → y^m, t → t^m,

        contribution = μ(m) (y − 1/y)/(m (y^m − y^−m)) · ψ_m(coulomb_index · symmetry_factor · weight).
    """

    centers: tuple[Vector, ...]
    """Charges that add up to the dimension vector divided by `cover`."""
    coulomb_index: RationalFunction
    """The Coulomb index of the centers, eq. (2.33)."""
    symmetry_factor: Fraction
    """1/|Aut|, where Aut permutes the centers of equal charge."""
    weight: Expression
    """The product of the centers' rational invariants Ω̄_tot."""
    cover: int
    """1, except in the terms that turn the rational index of a non-primitive vector into the integer one."""
    contribution: Expression
    """What the term adds to the index."""


def constituents(bound: Vector, single_centered: Callable[[Vector], object]) -> dict[Constituent, Vector]:
    """The factors Ω_S(β; y^m) that can occur in eq. (3.4): those with Ω_S(β) ≠ 0 and mβ ≤ bound, each with mβ."""
    found = {
        Constituent(root, order): charge
        for charge in box(bound)
        if any(charge)
        for order, root in covers(charge)
        if single_centered(root)
    }
    return dict(sorted(found.items()))


def products(charge: Vector, factors: dict[Constituent, Vector]) -> Iterator[Product]:
    """The products that eq. (3.4) sums over: three or more of the factors, whose charges add up to `charge`."""
    listed = list(factors)
    sums = unordered_sums(charge, list(factors.values()))
    return (tuple(listed[position] for position in positions) for positions in sums if len(positions) >= 3)


def coulomb_terms(
    coulomb_index: Callable[[Sequence[Vector], Vector], RationalFunction],
    ranks: Vector,
    stability: Vector,
    single_centered: Callable[[Vector], Expression],
    h_factor: Callable[[Product], Expression],
) -> list[CoulombTerm]:
    """The terms of eq. (3.3), without those that vanish because some center has Ω̄_tot = 0.

    Args:
        coulomb_index: Gives the Coulomb index of a set of charges at a stability.
        ranks: The dimension vector.
        stability: The FI parameters, as integers with stability·ranks = 0.
        single_centered: Gives Ω_S of a charge.
        h_factor: Gives the H of a product. It must use the same deformation as `coulomb_index`.
    """
    factors = constituents(ranks, single_centered)

    @cache
    def total(charge: Vector) -> Expression:
        """Ω_tot(charge), by eq. (3.4)."""
        value = single_centered(charge)
        for product in products(charge, factors):
            if h := h_factor(product):
                value += prod((single_centered(beta).adams(m) for beta, m in product), start=h)
        return value

    charges = list(box(ranks))[1:]
    rational_totals = {}
    with progress("H factors", sum(3 ** sum(charge) for charge in charges)) as advance:
        for charge in charges:
            summands = (cover_weight(order) * total(root).adams(order) for order, root in covers(charge))
            rational_totals[charge] = sum(summands, Expression())
            advance(3 ** sum(charge))

    terms = []
    for order, root in covers(ranks):
        if moebius := inverse_cover_weight(order):
            for centers in partitions(root, rational_totals.__getitem__):
                index, symmetry = coulomb_index(centers, stability), Fraction(1, automorphisms(centers))
                weight = prod(map(rational_totals.__getitem__, centers), start=Expression(1))
                contribution = moebius * (index * symmetry * weight).adams(order)
                terms.append(CoulombTerm(centers, index, symmetry, weight, order, contribution))
    return terms
