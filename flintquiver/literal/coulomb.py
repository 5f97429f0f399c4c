"""The Coulomb branch formula as printed: `essp1` and `essp2`."""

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
    """One set of centers in `essp1`.

    contribution = μ(m) (y − 1/y)/(m (y^m − y^−m)) · ψ_m(coulomb_index · symmetry_factor · weight), with m = cover.
    """

    centers: tuple[Vector, ...]
    """Charges that add up to the dimension vector divided by `cover`."""
    coulomb_index: RationalFunction
    symmetry_factor: Fraction
    """1/|Aut|."""
    weight: Expression
    """The product of the centers' rational invariants Ω̄_tot."""
    cover: int
    """1, except in the terms that turn the rational index of a non-primitive vector into the integer one."""
    contribution: Expression


def constituents(bound: Vector, single_centered: Callable[[Vector], object]) -> dict[Constituent, Vector]:
    """Each Ω_S(β; y^m) that is not zero and fits in the box, in order, with its charge mβ."""
    found = {
        Constituent(root, order): charge
        for charge in box(bound)
        if any(charge)
        for order, root in covers(charge)
        if single_centered(root)
    }
    return dict(sorted(found.items()))


def products(charge: Vector, factors: dict[Constituent, Vector]) -> Iterator[Product]:
    """The products of three or more of the factors that have this total charge."""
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
    """The terms of `essp1` in which no center has Ω̄_tot = 0."""
    factors = constituents(ranks, single_centered)

    @cache
    def total(charge: Vector) -> Expression:
        """`essp2`."""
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
