"""Indices that are not symmetric under y → 1/y: zero potential with cycles, and Kac polynomials.

Both are exact plethystic logarithms of a series in commuting variables.
"""

from collections.abc import Callable
from functools import cache
from math import prod

from flint import fmpz_poly

from flintquiver.algebra.ratio import ONE, ZERO, Ratio, T, Y
from flintquiver.kernel import graded
from flintquiver.kernel.graded import Basis, Graded
from flintquiver.kernel.qseries import gaussian_binomial, pochhammer, pochhammer_product
from flintquiver.progress import progress
from flintquiver.quivers.lattice import Matrix, Vector, antisymmetrized, bilinear, box, difference, dot, ray
from flintquiver.series.coulomb import Solved, SubquiverResult, lower_terms, reduced_denominator, subquiver_work
from flintquiver.series.point_count import plain_counts


def zero_potential_index(adjacency: Matrix, ranks: Vector, stability: Vector) -> Ratio:
    """Ω(N) of any quiver without potential. `stability` may vanish only on the ray of N."""

    def numerator(cell: Vector, count: fmpz_poly, sign: int) -> Graded:
        """(−y)^(±a(d,d)) y^|d| count."""
        arrows = bilinear(adjacency, cell, cell)
        return graded.scalar((-1) ** arrows * count, sum(cell) + sign * arrows)

    if not any(map(any, antisymmetrized(adjacency))):
        # All of the torus commutes, so there is one chamber, and A itself is the exponential.
        return _logarithm(ranks, lambda cell: numerator(cell, fmpz_poly([1]), +1))
    multiples = ray(ranks)
    counts = plain_counts(adjacency, ranks, stability, multiples)
    parts: dict[Vector, Graded] = {
        (k,): graded.trimmed(numerator(cell, count * pochhammer(k) / pochhammer_product(cell), -1))
        for k, (cell, count) in enumerate(zip(multiples, counts, strict=True), 1)
    }
    return _logarithm((len(multiples),), parts.__getitem__)


def kac_ratio(adjacency: Matrix, ranks: Vector) -> Ratio:
    """The Kac polynomial in q = y², by Hua's formula. With p = 1/q and the Euler form χ,

        Exp( Σ_d A_d(q) x^d/(q − 1) ) = Σ_{c_1 ≥ c_2 ≥ …} Π_k x^(c_k) p^χ(c_k,c_k) / Π_i (p;p)_{c_ki − c_(k+1)i}.

    The left side has the form of a ray with y² = p and Ω = y·A_d.
    """
    binomial = cache(gaussian_binomial)
    origin = (0,) * len(ranks)
    # chains[d][c]: the chains that add up to d and start with c, times Π (p;p)_{c_i}.
    chains: dict[Vector, dict[Vector, Graded]] = {origin: {origin: graded.one()}}

    def numerator(cell: Vector) -> Graded:
        chains[cell], total = {}, Graded()
        for first in list(box(cell))[1:]:
            tails: Graded = {}
            shift = 2 * (dot(first, first) - bilinear(adjacency, first, first))
            for second, tail in chains[difference(cell, first)].items():
                if min(difference(first, second)) >= 0:
                    graded.add(
                        tails, graded.times(tail, prod(map(binomial, first, second), start=fmpz_poly([1])), shift)
                    )
            if tails:
                chains[cell][first] = tails
                graded.add(total, graded.times(tails, pochhammer_product(cell) / pochhammer_product(first)))
        return graded.trimmed(total)

    return (_logarithm(ranks, numerator) / Y).substitute(ONE / Y, T)


def _logarithm(bound: Vector, numerator: Callable[[Vector], Graded]) -> Ratio:
    """Ω(bound), where Exp(Σ Ω(d) x^d/(1/y − y)) = Σ numerator(d) x^d/Π (q;q)_{d_i}. Cells are asked for in order.

    This is the recurrence of `coulomb.py` with A known and b(d) = |d| Ω(d) unknown.
    """
    basis, commuting = Basis(), ((0,) * len(bound),) * len(bound)

    solved, cells = Solved(bound), list(box(bound))[1:]
    with progress("Logarithm", sum(map(subquiver_work, cells))) as advance:
        for cell in cells:
            known = numerator(cell)
            excess = graded.times(known, sum(cell))
            graded.add(excess, lower_terms(commuting, cell, solved, basis), subtract=True)
            logarithm = graded.divided(graded.trimmed(graded.shifted(excess, -1)), reduced_denominator(cell))
            solved[cell] = SubquiverResult(known, logarithm)
            advance(subquiver_work(cell))
    return basis.to_terms(graded.divided(solved[bound].logarithm, sum(bound))).get((), ZERO)
