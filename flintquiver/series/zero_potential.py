"""Indices that are not symmetric under y → 1/y: zero potential with cycles, and Kac polynomials.

Both are exact plethystic logarithms of a series in commuting variables.
"""

from collections.abc import Callable, Sequence
from functools import cache
from math import comb, prod

from flint import fmpz_poly

from flintquiver.algebra.ratio import ZERO, Ratio
from flintquiver.kernel import graded
from flintquiver.kernel.graded import Basis, Graded
from flintquiver.kernel.qseries import gaussian_binomial, pochhammer_product, reduced_pochhammer
from flintquiver.limits import Cost
from flintquiver.progress import progress
from flintquiver.quivers.lattice import Matrix, Vector, antisymmetrized, bilinear, box, box_pairs, difference, dot
from flintquiver.quivers.orbits import Blocks, Cells, single_nodes
from flintquiver.quivers.stability import made_generic
from flintquiver.series.cost import POLYNOMIAL_BYTES, TERM_BYTES
from flintquiver.series.coulomb import Solved, SubquiverResult, lower_terms
from flintquiver.series.higgs import free_numerator, semistable_numerator
from flintquiver.series.point_count import plain_count_cost, plain_counts


def zero_potential_index(adjacency: Matrix, ranks: Vector, stability: Vector, blocks: Blocks) -> Ratio:
    """Ω(N) of any quiver without potential. The twins in `blocks` have equal FI parameters."""
    cells = Cells(ranks, blocks)
    if not any(map(any, antisymmetrized(adjacency))):
        # All of the torus commutes, so there is one chamber, and A itself is the exponential.
        return _logarithm(cells, range(1, cells.size), lambda at: free_numerator(adjacency, cells.cell(at)))
    stability = made_generic(stability, ranks, blocks)
    level = [position for position, height in enumerate(cells.values(stability)) if position and not height]
    counts = dict(zip(level, plain_counts(adjacency, cells, stability, level), strict=True))
    return _logarithm(cells, level, lambda at: semistable_numerator(adjacency, cells.cell(at), counts[at]))


def zero_potential_cost(adjacency: Matrix, ranks: Vector, blocks: Blocks) -> Cost:
    counts = plain_count_cost(adjacency, ranks, blocks)
    # Each term of the result takes about a microsecond to build.
    return counts.plus(counts).plus(Cost(bilinear(adjacency, ranks, ranks)))


def kac_ratio(adjacency: Matrix, ranks: Vector) -> Ratio:
    """The Kac polynomial in q = y², by Hua's formula. With p = 1/q and the Euler form χ,

        Exp( Σ_d A_d(q) x^d/(q − 1) ) = Σ_{c_1 ≥ c_2 ≥ …} Π_k x^(c_k) p^χ(c_k,c_k) / Π_i (p;p)_{c_ki − c_(k+1)i}.

    The left side has the form of a ray with y² = p and Ω = y·A_d.
    """
    binomial = cache(gaussian_binomial)
    origin = (0,) * len(ranks)
    # chains[d][c]: the chains that add up to d and start with c, times Π (p;p)_{c_i}.
    chains: dict[Vector, dict[Vector, Graded]] = {origin: {origin: graded.one()}}

    cells = Cells(ranks, single_nodes(len(ranks)))

    def numerator(position: int) -> Graded:
        cell = cells.cell(position)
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

    in_p = _logarithm(cells, range(1, cells.size), numerator)
    # Dividing by y and turning p into q only moves the terms, which is far quicker than a substitution.
    return Ratio.from_rows([(1 - y_power, t_power, value) for y_power, t_power, value in in_p.numerator_rows()])


def kac_cost(adjacency: Matrix, ranks: Vector) -> Cost:
    """Hua's sum holds a polynomial for each pair of cells, and takes a step for each triple and for each term."""
    length = bilinear(adjacency, ranks, ranks) + dot(ranks, ranks)
    size, triples = length * (2 + sum(ranks) // 8) // 8, prod(comb(rank + 3, 3) for rank in ranks)
    microseconds = triples * (1000 + 5 * size) // 1000 + 40 * box_pairs(ranks) + 5 * length
    return Cost(microseconds, box_pairs(ranks) * (POLYNOMIAL_BYTES + size) + length * TERM_BYTES)


def _logarithm(cells: Cells, positions: Sequence[int], numerator: Callable[[int], Graded]) -> Ratio:
    """Ω at the last position, where Exp(Σ Ω(d) x^d/(1/y − y)) = Σ numerator(d) x^d/(q;q)_d over the given positions.

    This is the recursion of `coulomb.py` with A known and b(d) = |d| Ω(d) unknown. It asks for numerators in order.
    """
    solved, commuting = Solved(cells, Basis()), ((0,) * len(cells.bound),) * len(cells.bound)
    with progress("Logarithm", sum(map(cells.splitting_count, positions))) as advance:
        for position in positions:
            cell, known = cells.cell(position), numerator(position)
            excess = graded.times(known, sum(cell))
            graded.add(excess, lower_terms(commuting, cell, solved), subtract=True)
            logarithm = graded.divided(graded.trimmed(graded.shifted(excess, -1)), reduced_pochhammer(cell))
            solved.by_position[position] = SubquiverResult(known, logarithm)
            advance(cells.splitting_count(position))
    return solved.basis.to_terms(graded.divided(logarithm, sum(cells.bound))).get((), ZERO)
