"""Rational invariants, in which both tree formulae are written, and the ways to build a charge from leaves."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from math import factorial, gcd, prod
from typing import TypeAlias

from flint import fmpz

from flintquiver.algebra.expression import Expression, total_of, y
from flintquiver.algebra.numbers import divisors
from flintquiver.quivers.lattice import Vector, box, difference

Invariants: TypeAlias = Callable[[Vector], Expression]
"""One invariant for each charge."""

Leaves: TypeAlias = Mapping[Vector, Expression]
"""The rational attractor invariants that are not zero."""


def to_rational(invariants: Invariants, charge: Vector) -> Expression:
    """Ω̄(d) = Σ_{m | d} (y − 1/y) / (m (y^m − y^−m)) · ψ_m Ω(d/m)."""
    return total_of(_cover(invariants, charge, order) for order in divisors(gcd(*charge)))


def to_integer(rational: Invariants, charge: Vector) -> Expression:
    """The inverse of `to_rational`: the same sum, with Möbius's μ(m) in it."""
    signs = {order: fmpz(order).moebius_mu() for order in divisors(gcd(*charge))}
    return total_of(_cover(rational, charge, order) * sign for order, sign in signs.items() if sign)


def leaves_up_to(bound: Vector, attractor: Invariants) -> Leaves:
    """Ω̄_* on a box. The multiples of a node are leaves too, although their Ω_* is zero."""
    return {charge: value for charge in box(bound) if any(charge) and (value := to_rational(attractor, charge))}


def multisets(total: Vector, parts: Sequence[Vector]) -> Iterator[tuple[Vector, ...]]:
    """Each way to add up to `total`, once. The parts must stand in lexicographic order, and so do those of each way."""
    if not any(total):
        yield ()
        return
    first_node = next(node for node, rank in enumerate(total) if rank)
    for place in reversed(range(len(parts))):
        # The largest part must hold the first node that is left.
        if parts[place][first_node] and min(rest := difference(total, parts[place])) >= 0:
            for others in multisets(rest, parts[: place + 1]):
                yield *others, parts[place]


def leaf_factor(charges: Sequence[Vector], leaves: Leaves) -> Expression:
    """Π Ω̄_*(γ_i) / Π (multiplicities)!"""
    symmetries = prod(map(factorial, Counter(charges).values()))
    return prod((leaves[charge] for charge in charges), start=Expression(1)) / symmetries


def _cover(invariants: Invariants, charge: Vector, order: int) -> Expression:
    value = invariants(tuple(rank // order for rank in charge))
    if order == 1 or not value:
        return value
    return value.adams(order) * ((y - 1 / y) / (order * (y**order - y**-order)))
