"""Polynomials in the Chern classes c_ik = c_k(U_i) of the universal bundles, and integrals of them.

The U_i are defined only up to a common twist by a line bundle, and every class that we integrate is unchanged by it.
We spend that freedom on c_1(U_o) = 0 at one node o, the *anchor*, which leaves several times fewer monomials.

An *integral* is a linear function on the polynomials of one degree. It is held as the polynomial Σ_m c^m ∫ c^m.
"""

from collections.abc import Callable
from itertools import islice
from operator import sub
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from flintquiver.quivers.lattice import Vector

Class: TypeAlias = fmpq_mpoly
Integral: TypeAlias = fmpq_mpoly


class ChernRing:
    """The polynomials in c_ik for 1 ≤ k ≤ ranks[i], where c_ik has degree k."""

    def __init__(self, ranks: Vector) -> None:
        self.anchor = ranks.index(min(ranks))
        self.context = fmpq_mpoly_ctx.get(("c", sum(ranks)), "lex")
        self.zero, self.one = self.context.constant(0), self.context.constant(1)
        places = iter(range(sum(ranks)))
        self.variables = [dict(enumerate(islice(places, rank), 1)) for rank in ranks]
        """For each node, the place of c_ik among the generators, by k. The anchor has none for k = 1."""
        del self.variables[self.anchor][1]
        self._generators = self.context.gens()

    def chern_class(self, node: int, degree: int) -> Class:
        """c_k(U_i), for any k ≥ 0."""
        if degree == 0:
            return self.one
        place = self.variables[node].get(degree)
        return self.zero if place is None else self._generators[place]


def under_integral(factor: Class) -> Callable[[Integral], Integral]:
    """The map that takes the integral f ↦ ∫ f to the integral f ↦ ∫ factor·f.

    It divides by each monomial of the factor and drops what does not divide. One product does that for all of them.
    """
    context, highest = factor.context(), [max(degree, 0) for degree in factor.degrees()]
    mirrored = context.from_dict({tuple(map(sub, highest, powers)): value for powers, value in factor.terms()})
    divisor = context.term(1, tuple(highest))
    return lambda integral: integral * mirrored // divisor


def evaluated(integral: Integral, integrand: Class) -> fmpq:
    """∫ integrand."""
    return sum((value * integrand[powers] for powers, value in integral.terms()), fmpq())
