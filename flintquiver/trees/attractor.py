"""The attractor tree formula.

It is due to Alexandrov, Manschot and Pioline (arXiv:1910.03098) and to Mozgovoy and Pioline (arXiv:2012.14358), and
needs no perturbation. With sums over the ordered ways d_1 + … + d_k = d with k ≥ 2,

    V(d, ζ) = Σ (−y)^(Σ_{i<j} ⟨d_i,d_j⟩) Π X(d_i) · 2^(1−k) Π_{j<k} sign ζ·(d_1 + … + d_j),
    Ω̄(d, ζ) = (1/y − y) (X(d) + V(d, ζ)).

X does not depend on the stability, and the same equation at the attractor point −dsz·d gives it from Ω̄_*. Where z of
the signs vanish, they count together as 1/(z + 1) if z is even, and as 0 if it is odd. Writing out each X gives the
trees. Each of them has a pole at y = 1, so they are summed and never listed.
"""

from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from functools import cache

from flintquiver.algebra.expression import Expression, total_of, y
from flintquiver.progress import progress
from flintquiver.quivers.lattice import Matrix, Vector, apply, box, box_pairs, difference, dot
from flintquiver.trees.cost import box_triples

POLE = 1 / y - y


class AttractorTrees:
    """X on a box of charges, and from it the rational invariants in any chamber."""

    def __init__(self, dsz: Matrix) -> None:
        self.dsz = dsz
        self.totals: dict[Vector, Expression] = {}
        """X of each charge."""
        self.twist: Callable[[int], Expression] = cache(lambda pairing: (-y) ** pairing)

    def solve(self, bound: Vector, rational_attractor: Callable[[Vector, Expression], Expression]) -> "AttractorTrees":
        """Find X up to the bound. `rational_attractor` gives Ω̄_*(d) from d and from what X(d) would be without it."""
        with progress("attractor trees", box_triples(bound)) as advance:
            for charge in box(bound):
                if any(charge):
                    rest = -self._bound_states(charge, tuple(-value for value in apply(self.dsz, charge)))
                    self.totals[charge] = rational_attractor(charge, rest) / POLE + rest
                advance(box_pairs(charge))
        return self

    def rational_index(self, charge: Vector, stability: Vector) -> Expression:
        """Ω̄, for a stability that vanishes on the charge and lies on no wall."""
        return POLE * (self.totals[charge] + self._bound_states(charge, stability))

    def _bound_states(self, total: Vector, stability: Vector) -> Expression:
        """V, as a sum over paths from 0 to `total`. A path is known by its end and its number of vanishing signs."""
        paths: dict[Vector, dict[int, Expression]] = {}
        for end in list(box(total))[1:]:
            terms: dict[int, list[Expression]] = defaultdict(list, {} if end == total else {0: [self.totals[end]]})
            pull = apply(self.dsz, end)
            for start in box(end):
                if start in paths and (step := self.totals[difference(end, start)]):
                    step *= self.twist(dot(start, pull))
                    for zeros, value in paths[start].items():
                        terms[zeros].append(value * step)
            sums = {zeros: value for zeros, summands in terms.items() if (value := total_of(summands))}
            if end == total:
                break
            height = dot(stability, end)
            half_sign = Fraction(-1 if height < 0 else 1, 2)
            paths[end] = {zeros + (height == 0): value * half_sign for zeros, value in sums.items()}
        return total_of(value / (zeros + 1) for zeros, value in sums.items() if zeros % 2 == 0)
