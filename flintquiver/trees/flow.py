"""The flow tree formula (Alexandrov and Pioline, arXiv:1804.06928; proved by Argüz and Bousseau, arXiv:2102.11200).

    Ω̄(d) = Σ W(all leaves, c) Π Ω̄_*(γ_i) / Π (multiplicities)!        over the multisets γ_1 + … + γ_n = d.

Here c_i = ζ·γ_i, and W = 1 on one leaf. A larger set S flows towards its attractor point, and splits into L and S − L
where c(L) has fallen to zero:

    W(S, c) = Σ κ(m) W(L, c') W(S − L, c')        over the L with m = ⟨γ_L, γ_S⟩ > 0 and c(L) > 0,
    c'_i = m c_i − c(L) ⟨γ_i, γ_S⟩,        κ(m) = (−y)^(1−m) (1 + q + … + q^(m−1)).

The c_i are perturbed so that every split is into two (Mozgovoy, arXiv:2101.07636). W is held as the polynomial in q
that is (−y)^D W, with D from `Flow.dimension`. Its coefficients are positive, so trees never cancel.
"""

from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import NamedTuple, TypeAlias

from flint import fmpz_poly

from flintquiver.algebra.expression import Expression, from_ratio, total_of
from flintquiver.algebra.ratio import Ratio
from flintquiver.progress import progress
from flintquiver.quivers.lattice import Matrix, Vector, bilinear, dot, subset_sums
from flintquiver.trees.cost import multiset_steps
from flintquiver.trees.rational import Leaves, leaf_factor, multisets

Centers: TypeAlias = tuple[tuple[Vector, ...], tuple[int, ...]]
"""The charges γ_i of some leaves, in order, and their c_i."""

_ONE = fmpz_poly([1])


class Split(NamedTuple):
    """One term of W(S, c)."""

    smaller: Centers
    larger: Centers
    pairing: int
    height: int
    """c(L) before the flow, which measures how far S flows before it splits."""


class _LeafSet:
    """What is known of a multiset of leaves. A subset is a bit mask."""

    def __init__(self, dsz: Matrix, charges: tuple[Vector, ...]) -> None:
        total = tuple(map(sum, zip(*charges, strict=True)))
        self.pairings = [bilinear(dsz, charge, total) for charge in charges]
        self.binding = {subset: pairing for subset, pairing in enumerate(subset_sums(self.pairings)) if pairing > 0}
        self.dimension = sum(abs(bilinear(dsz, *pair)) for pair in combinations(charges, 2)) - len(charges) + 1
        self.weights: dict[tuple[int, ...], fmpz_poly] = {}
        """W in each chamber that was met. A chamber is known by the subsets that can split off in it."""


class Flow:
    """The attractor flow of one quiver."""

    def __init__(self, dsz: Matrix) -> None:
        self.dsz = dsz
        self._sets: dict[tuple[Vector, ...], _LeafSet] = {}

    def rational_index(self, total: Vector, stability: Vector, leaves: Leaves) -> Expression:
        """Ω̄, for a stability that vanishes on `total` and lies on no wall."""
        terms = []
        for charges, splits, _ in self.roots(total, stability, leaves):
            if weight := self._total(charges, splits):
                terms.append(self.as_laurent(charges, weight) * leaf_factor(charges, leaves))
        return total_of(terms)

    def roots(
        self, total: Vector, stability: Vector, leaves: Leaves
    ) -> Iterator[tuple[tuple[Vector, ...], Iterator[Split], int]]:
        """Each multiset of leaves, its first splits, and a size that no part of the perturbation ever reaches."""
        ways = list(multisets(total, sorted(leaves)))
        with progress("flow trees", sum(map(multiset_steps, ways))) as advance:

            def tracked(centers: Centers) -> Iterator[Split]:
                subsets = self._splitting_subsets(centers)
                steps = multiset_steps(centers[0])
                for split in self._splits(centers, subsets):
                    yield split
                    advance(steps // len(subsets))
                advance(steps % len(subsets) if subsets else steps)

            for charges in ways:
                heights, small = self._perturbed(charges, stability)
                yield charges, tracked((charges, heights)), small

    def weight(self, centers: Centers) -> fmpz_poly:
        """W. The single trees depend on more than the chamber of c, but their sum is an index, and does not."""
        if len(centers[0]) == 1:
            return _ONE
        subsets, known = self._splitting_subsets(centers), self._leaf_set(centers[0]).weights
        if subsets not in known:
            known[subsets] = self._total(centers[0], self._splits(centers, subsets))
        return known[subsets]

    def splits(self, centers: Centers) -> Iterator[Split]:
        return self._splits(centers, self._splitting_subsets(centers))

    def vertex_factor(self, charges: tuple[Vector, ...], split: Split) -> fmpz_poly:
        """κ(m), with the power of y that goes with the way W is held."""
        spare = self.dimension(charges) - self.dimension(split.smaller[0]) - self.dimension(split.larger[0])
        return fmpz_poly([0] * ((spare - split.pairing + 1) // 2) + [1] * split.pairing)

    def dimension(self, charges: tuple[Vector, ...]) -> int:
        """D = Σ_{i<j} |⟨γ_i,γ_j⟩| − n + 1."""
        return self._leaf_set(charges).dimension

    def as_laurent(self, charges: tuple[Vector, ...], weight: fmpz_poly) -> Expression:
        dimension = self.dimension(charges)
        return from_ratio(Ratio.from_q_polynomial(-weight if dimension % 2 else weight, -dimension))

    def _total(self, charges: tuple[Vector, ...], splits: Iterable[Split]) -> fmpz_poly:
        total = fmpz_poly([int(len(charges) == 1)])
        for split in splits:
            if (smaller := self.weight(split.smaller)) and (larger := self.weight(split.larger)):
                total += self.vertex_factor(charges, split) * smaller * larger
        return total

    def _splitting_subsets(self, centers: Centers) -> tuple[int, ...]:
        heights = subset_sums(centers[1])
        return tuple([subset for subset in self._leaf_set(centers[0]).binding if heights[subset] > 0])

    def _splits(self, centers: Centers, subsets: Iterable[int]) -> Iterator[Split]:
        leaf_set = self._leaf_set(centers[0])
        leaves = list(enumerate(zip(*centers, leaf_set.pairings, strict=True)))
        for subset in subsets:
            pairing = leaf_set.binding[subset]
            height = sum([own for place, own in enumerate(centers[1]) if subset >> place & 1])
            sides: tuple[list[tuple[Vector, int]], ...] = [], []
            for place, (charge, own, pull) in leaves:
                sides[subset >> place & 1].append((charge, pairing * own - height * pull))
            smaller, larger = sorted(sides, key=len)
            yield Split(_as_centers(smaller), _as_centers(larger), pairing, height)

    def _perturbed(self, charges: tuple[Vector, ...], stability: Vector) -> tuple[tuple[int, ...], int]:
        """The c_i, as large multiples of ζ·γ_i plus 1, B, B², … and minus their sum, and a bound on those small parts.

        At any depth, c(L) is a combination of the first c_i whose coefficients are far below B. So its small part is
        not zero, and is outweighed by its real part unless that is zero.
        """
        count = len(charges)
        base = 4 * (2 + 2 * (self.dimension(charges) + count - 1)) ** count
        nudges = [base**place for place in range(count - 1)]
        small = base**count
        heights = (2 * small * dot(stability, charge) for charge in charges)
        return tuple(map(sum, zip(heights, [*nudges, -sum(nudges)], strict=True))), small

    def _leaf_set(self, charges: tuple[Vector, ...]) -> _LeafSet:
        return self._sets.get(charges) or self._sets.setdefault(charges, _LeafSet(self.dsz, charges))


def _as_centers(leaves: list[tuple[Vector, int]]) -> Centers:
    # Equal charges are sorted by c, so that a chamber is recognized however its leaves are numbered.
    charges, heights = zip(*sorted(leaves), strict=True)
    return charges, heights
