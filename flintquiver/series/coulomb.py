"""The series A on the Coulomb branch, from the one condition A(d) = Ω_S(d)·y + O(y²). docs/proof.md derives it.

With B = A⁻¹ times the degree derivative of A,

    |d| A(d) = Σ_{0<e≤d} (−y)^⟨d−e,e⟩ A(d−e) B(e),      B(e) = Σ_{m | e} ψ_m(b(e/m)) / (y^−m − y^m),

where b(d) is a Laurent polynomial, symmetric under y → 1/y. The condition fixes its powers up to y^0, and the symmetry
gives the others. This module adds up the sum with FLINT's polynomials. `packed_terms.py` is faster where there are
many terms.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import lru_cache, partial
from itertools import count
from math import gcd
from typing import Generic, Protocol, TypeVar

from flint import fmpz_poly

from flintquiver.kernel import graded
from flintquiver.kernel.graded import Basis, Graded
from flintquiver.kernel.qseries import inverse_pochhammer, pochhammer_product, reduced_pochhammer
from flintquiver.quivers.lattice import Matrix, Vector, dot
from flintquiver.quivers.orbits import Block, Cells

Total = TypeVar("Total")
Part = TypeVar("Part")
Scalar = TypeVar("Scalar")


class Sums(Protocol, Generic[Total, Part, Scalar]):  # type: ignore[misc]
    """The arithmetic of a convolution: that of a `Basis` on polynomials, or that of `PackedSums` on integers."""

    def add_product(self, total: dict[int, Total], left: Part, right: Part, twist: int, /) -> None: ...
    def multiply_by_one_minus(self, total: dict[int, Total], step: int, /) -> None: ...
    def horner_sum(self, steps: Iterable[tuple[int, Part | None, Part | None, int]], /) -> dict[int, Total]: ...
    def add(self, total: dict[int, Total], other: dict[int, Total], /) -> None: ...
    def times(self, element: dict[int, Total], factor: Scalar, /) -> dict[int, Total]: ...


@dataclass
class SubquiverResult:
    """All that larger quivers need from the sub-quiver d. It is exact, and free of FI parameters."""

    numerator: Graded
    """A(d) · Π_i (q;q)_{d_i}, a Laurent polynomial."""

    logarithm: Graded
    """b(d)."""

    _images: dict[int, Graded] = field(default_factory=dict, compare=False)

    def pair(self) -> tuple[Graded, Graded]:
        return self.numerator, self.logarithm

    def term_of_b(self, order: int, basis: Basis) -> Graded:
        """y^m ψ_m(b(d)), which is 1 − q^m times the term that b(d) gives to B(md)."""
        if order not in self._images:
            image = self.logarithm if order == 1 else basis.adams(self.logarithm, order)
            self._images[order] = graded.shifted(image, order)
        return self._images[order]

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

    def __init__(self, cells: Cells) -> None:
        self.cells = cells
        self.by_position = {0: SubquiverResult(graded.one(), {})}

    def __getitem__(self, cell: Vector) -> SubquiverResult:
        return self.by_position[self.cells.position(cell)]


class Factors(Generic[Part]):
    """The factors of the terms of the recursion, in the form that some arithmetic takes. Each is made on first use."""

    def __init__(self, solved: Solved, basis: Basis, convert: Callable[[Graded], Part]) -> None:
        self.cells, self._results, self._basis, self._convert = solved.cells, solved.by_position, basis, convert
        self.numerators = _Lookup(self._numerator)
        """Those of A, by position. None for a cell that is not solved."""
        self.logarithms = _Lookup(lambda order: _Lookup(partial(self._logarithm, order)))
        """logarithms[m][position + k·(number of cells)] is (1 − q)^k y^m ψ_m(b), or None likewise."""

    def make(self, position: int) -> tuple[Part | None, Part | None]:
        """The two factors of this cell that most terms use."""
        return self.numerators[position], self.logarithms[1][position]

    def _numerator(self, position: int) -> Part | None:
        return self._convert(self._results[position].numerator) if position in self._results else None

    def _logarithm(self, order: int, key: int) -> Part | None:
        power, position = divmod(key, self.cells.size)
        if position not in self._results:
            return None
        term = self._results[position].term_of_b(order, self._basis)
        return self._convert(graded.times(term, pochhammer_product((1,) * power)) if power else term)


class _Lookup(dict[int, Part]):
    def __init__(self, make: Callable[[int], Part]) -> None:
        self._make = make

    def __missing__(self, key: int) -> Part:
        if (value := self._make(key)) is not None:
            self[key] = value
        return value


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


def lower_terms(dsz: Matrix, cell: Vector, factors: Factors[Graded], basis: Basis) -> Graded:
    """The numerator of `rest` at a cell that is not solved yet. Any other cell that is not solved counts as zero."""
    rest: Graded = {}
    for order in range(1, max(cell) + 1):
        terms = convolution(dsz, cell, order, factors, basis, twin_terms)
        # Each term of the sum holds at least m consecutive factors 1 − q^k, so 1 − q^m divides it.
        graded.add(rest, graded.divided(terms, 1 - fmpz_poly([1]).left_shift(order)))
    return graded.trimmed(rest)


def convolution(
    dsz: Matrix,
    cell: Vector,
    order: int,
    factors: Factors[Part],
    sums: Sums[Total, Part, Scalar],
    block_terms: Callable[[Block, int, int], list[tuple[int, int, int, Scalar]]],
) -> dict[int, Total]:
    """Σ_e (−y)^⟨d,me⟩ A(d − me) y^m ψ_m(b(e)) · Π_i (q;q)_{d_i}, over 0 < me ≤ d with e ≠ d, for the order m.

    A(f) is held over Π (q;q)_{f_i}, so each term lacks some factors. The sum is nested by blocks of twins, and each
    level puts in the factors of its block. For a single node Horner's rule does that with shifts and subtractions.
    """
    cells, numerators, logarithms = factors.cells, factors.numerators, factors.logarithms[order]
    products = {nodes[0]: dot(dsz[nodes[0]], cell) for nodes in cells.nodes}
    axes, choices = [], [(0, 0, 0)]
    for level in zip(cells.blocks, cells.places(cells.position(cell)), cells.strides, cells.nodes, strict=True):
        _, place, stride, nodes = level
        if place == len(nodes) == 1:
            # A node of rank 1 needs no level: where it lies in e, its factor 1 − q goes with b(e).
            step, turn = stride + cells.size, products[nodes[0]]
            in_e = [(root + step, remainder, twist - turn) for root, remainder, twist in choices if order == 1]
            choices = [(root, remainder + stride, twist) for root, remainder, twist in choices] + in_e
        elif place:
            axes.append(level)
    # The innermost level takes the most steps, so it should be a long one, and a single node, whose steps are cheap.
    axes.sort(key=lambda level: (len(level[3]) == 1, level[0].totals[level[1]]))
    add_product, multiply_by_one_minus = sums.add_product, sums.multiply_by_one_minus

    def add_terms(total: dict[int, Total], depth: int, root: int, remainder: int, twist: int) -> dict[int, Total]:
        """Add the terms whose e and d − me, on the levels before this one, stand at these positions."""
        if depth == len(axes):
            for in_root, in_remainder, turn in choices:
                if (left := numerators[remainder + in_remainder]) and (right := logarithms[root + in_root]):
                    add_product(total, left, right, twist + turn)
            return total
        block, place, stride, nodes = axes[depth]
        own: dict[int, Total] = {}
        product = products[nodes[0]]
        if len(nodes) == len(choices) == len(axes) - depth == 1:
            # The loop below, for the innermost level. It takes most of the time, and so is handed over whole.
            kept_ranks = range(place % order, place + 1)
            lefts = map(numerators.__getitem__, count(remainder + choices[0][1] + stride * kept_ranks.start, stride))
            rights: list[Part | None] = [None] * len(kept_ranks)
            rights[::order] = map(logarithms.__getitem__, range(root + stride * (place // order), root - 1, -stride))
            twists = count(twist - product * (place - kept_ranks.start), product)
            own = sums.horner_sum(zip(kept_ranks, lefts, rights, twists, strict=False))
        elif len(nodes) == 1:
            for kept in range(place % order, place + 1):
                if own:
                    multiply_by_one_minus(own, kept)
                if (taken := place - kept) % order == 0:
                    steps = root + stride * (taken // order), remainder + stride * kept
                    add_terms(own, depth + 1, *steps, twist - product * taken)
        else:
            for part, kept, taken, factor in block_terms(block, place, order):
                steps = root + stride * part, remainder + stride * kept
                if not taken:
                    add_terms(own, depth + 1, *steps, twist)
                elif inner := add_terms({}, depth + 1, *steps, twist - product * taken):
                    sums.add(own, sums.times(inner, factor))
        if not total:
            total.update(own)
        else:
            sums.add(total, own)
        return total

    return add_terms({}, 0, 0, 0, 0)


@lru_cache(maxsize=1024)
def twin_terms(block: Block, place: int, order: int) -> list[tuple[int, int, int, fmpz_poly]]:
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
