"""The series A on the Coulomb branch, from the one condition A(d) = Ω_S(d)·y + O(y²). docs/proof.md derives it.

With B = A⁻¹ times the degree derivative of A,

    |d| A(d) = Σ_{0<e≤d} (−y)^⟨d−e,e⟩ A(d−e) B(e),      B(e) = Σ_{m | e} ψ_m(b(e/m)) / (y^−m − y^m),

where b(d) is a Laurent polynomial, symmetric under y → 1/y. The condition fixes its powers up to y^0, and the symmetry
gives the others. This module adds up the sum with FLINT's polynomials. It serves small jobs, and is the twin of
`compiled/coulomb.py`.
"""

from dataclasses import dataclass, field
from functools import lru_cache
from math import gcd

from flint import fmpz_poly

from flintquiver.kernel import graded
from flintquiver.kernel.graded import Basis, Graded
from flintquiver.kernel.qseries import inverse_pochhammer, pochhammer_product, reduced_pochhammer
from flintquiver.quivers.lattice import Matrix, Vector, dot
from flintquiver.quivers.orbits import Block, Cells


@dataclass
class SubquiverResult:
    """All that larger quivers need from the sub-quiver d. It is exact, and free of FI parameters."""

    numerator: Graded
    """A(d) · Π_i (q;q)_{d_i}, a Laurent polynomial."""

    logarithm: Graded
    """b(d)."""

    _terms_of_b: dict[tuple[int, int], Graded] = field(default_factory=dict, compare=False)

    def pair(self) -> tuple[Graded, Graded]:
        return self.numerator, self.logarithm

    def term_of_b(self, order: int, power: int, basis: Basis) -> Graded:
        """(1 − q)^power y^m ψ_m(b(d)). For the power 0 it is 1 − q^m times the term that b(d) gives to B(md)."""
        if (order, power) not in self._terms_of_b:
            image = self.logarithm if order == 1 else basis.adams(self.logarithm, order)
            self._terms_of_b[order, power] = graded.times(image, pochhammer_product((1,) * power), order)
        return self._terms_of_b[order, power]

    def raised_by(self, single_centered: Graded, cell: Vector) -> "SubquiverResult":
        """The result with this added to Ω_S(d), which adds Ω_S/(1/y − y) to A(d) and |d|·Ω_S to b(d)."""
        if not single_centered:
            return self
        numerator, logarithm = dict(self.numerator), dict(self.logarithm)
        graded.add(numerator, graded.times(single_centered, reduced_pochhammer(cell), shift=1))
        graded.add(logarithm, graded.times(single_centered, sum(cell)))
        return SubquiverResult(graded.trimmed(numerator), graded.trimmed(logarithm))


class Solved:
    """The results of the sub-quivers of a box, as far as they are known. Any vector of an orbit finds its result."""

    def __init__(self, cells: Cells, basis: Basis) -> None:
        self.cells, self.basis = cells, basis
        self.by_position = {0: SubquiverResult(graded.one(), {})}

    def __getitem__(self, cell: Vector) -> SubquiverResult:
        return self.by_position[self.cells.position(cell)]


def solve_subquiver(cell: Vector, rest: Graded) -> SubquiverResult:
    """The result at d for Ω_S(d) = 0, from the numerator of `rest`, which this uses up.

    `rest` is the right-hand side above without its term b(d)/(1/y − y). Then b(d) = −mirror((1/y − y)·rest).
    """
    denominator = reduced_pochhammer(cell)
    series = inverse_pochhammer(cell, graded.series_length(rest, shift=-1, limit=0))
    series = series.left_shift(1) - series
    logarithm = graded.trimmed(graded.mirror(graded.times_series(rest, series, shift=-1, limit=0)))
    graded.add(rest, graded.times(logarithm, denominator, shift=1))
    return SubquiverResult(graded.divided(graded.trimmed(rest), sum(cell)), logarithm)


def lower_terms(dsz: Matrix, cell: Vector, solved: Solved) -> Graded:
    """The numerator of `rest` at a cell that is not solved yet. Any other cell that is not solved counts as zero."""
    rest: Graded = {}
    for order in range(1, max(cell) + 1):
        terms = _convolution(dsz, cell, order, solved)
        # Each term of the sum holds at least m consecutive factors 1 − q^k, so 1 − q^m divides it.
        graded.add(rest, graded.divided(terms, 1 - fmpz_poly([1]).left_shift(order)))
    return graded.trimmed(rest)


def _convolution(dsz: Matrix, cell: Vector, order: int, solved: Solved) -> Graded:
    """Σ_e (−y)^⟨d,me⟩ A(d − me) y^m ψ_m(b(e)) · Π_i (q;q)_{d_i}, over 0 < me ≤ d with e ≠ d, for the order m.

    A(f) is held over Π (q;q)_{f_i}, so each term lacks some factors. The sum is nested by blocks of twins, and each
    level puts in the factors of its block. For a single node Horner's rule does that with shifts and subtractions.
    """
    cells, results, basis = solved.cells, solved.by_position, solved.basis
    axes = []
    # A node of rank 1 needs no level: where it lies in e, its factor 1 − q goes with b(e). Each choice for those nodes
    # has the positions of e and of d − me, the twist, and the number of such factors.
    choices = [(0, 0, 0, 0)]
    for block, place, stride, nodes in zip(
        cells.blocks, cells.places(cells.position(cell)), cells.strides, cells.nodes, strict=True
    ):
        product = dot(dsz[nodes[0]], cell)
        if place == len(nodes) == 1:
            in_e = [(root + stride, left, twist - product, power + 1) for root, left, twist, power in choices]
            choices = [(root, left + stride, twist, power) for root, left, twist, power in choices]
            choices += in_e if order == 1 else []
        elif place:
            axes.append((block, place, stride, product))
    # The innermost level takes the most steps, so it should be a long one, and a single node, whose steps are cheap.
    axes.sort(key=lambda axis: (len(axis[0].states[0]) == 1, axis[0].totals[axis[1]]))

    def add_terms(total: Graded, depth: int, root: int, remainder: int, twist: int) -> Graded:
        """Add the terms whose e and d − me, on the levels before this one, stand at these positions."""
        if depth == len(axes):
            for in_root, in_remainder, turn, power in choices:
                if (left := results.get(remainder + in_remainder)) and (right := results.get(root + in_root)):
                    basis.add_product(total, left.numerator, right.term_of_b(order, power, basis), twist + turn)
            return total
        block, place, stride, product = axes[depth]
        own: Graded = {}
        if len(block.states[0]) == 1:
            for kept in range(place % order, place + 1):
                graded.multiply_by_one_minus(own, kept)
                if (taken := place - kept) % order == 0:
                    steps = root + stride * (taken // order), remainder + stride * kept
                    add_terms(own, depth + 1, *steps, twist - product * taken)
        else:
            for part, kept, taken, factor in _twin_terms(block, place, order):
                steps = root + stride * part, remainder + stride * kept
                if not taken:
                    add_terms(own, depth + 1, *steps, twist)
                elif inner := add_terms({}, depth + 1, *steps, twist - product * taken):
                    graded.add(own, graded.times(inner, factor))
        graded.add(total, own)
        return total

    return add_terms({}, 0, 0, 0, 0)


@lru_cache(maxsize=1024)
def _twin_terms(block: Block, place: int, order: int) -> list[tuple[int, int, int, fmpz_poly]]:
    """For each splitting d = me + f of one block: the places of e and f, |me|, and its count times (q;q)_d/(q;q)_f."""
    states = block.states
    return [
        (
            block.place(rank // order for rank in states[first]),
            second,
            block.totals[first],
            ways * (pochhammer_product(states[place]) / pochhammer_product(states[second])),
        )
        for first, second, ways in block.splittings(place)
        if gcd(*states[first]) % order == 0
    ]
