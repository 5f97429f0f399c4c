"""The Coulomb index in 3^n products: the recursion of `intervals.py`, summed over all orderings at once.

For a subset S of the centers, R, M and P become polynomials in q that count the orderings of S by the number of
arrows that point forwards. With h arrows inside S, an ordering with k of them forwards has L = 2k − h. So

    R[S] = Σ_{∅ ≠ A ⊂ S} q^(arrows from A to S − A) M[A] P[S − A],        M[S] = −(the part of R[S] with L < 0).

A tie L = 0 counts as positive if the two lowest labels of S stand in order, which is what the lexicographic
deformation does. Each polynomial is therefore kept in two parts: for the orderings in order, and for the others.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from math import factorial
from typing import Protocol, Self, TypeVar

from flint import fmpz, fmpz_mpoly, fmpz_mpoly_ctx

from flintquiver.algebra.packing import bits_for, unpack
from flintquiver.algebra.ratio import Ratio
from flintquiver.centers.deformation import deformation_scale, deformed
from flintquiver.centers.orderings import index_from_weights
from flintquiver.progress import progress
from flintquiver.quivers.lattice import Matrix, Vector


class _Polynomial(Protocol):
    def __add__(self, other: Self, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...
    def __lshift__(self, power: int, /) -> Self: ...


Polynomial = TypeVar("Polynomial", bound=_Polynomial)


def index_by_subsets(dsz: Matrix, fi: Vector, direction: Matrix | None = None) -> Ratio:
    """Ties are broken by dsz + ε·direction first, and then by the labels. No proper subset may have FI sum zero."""
    if direction is None:
        return index_from_weights(_dense_weights(dsz, fi), len(fi))
    scale = deformation_scale(direction)
    generic = deformed(dsz, direction)
    total = _sum_over_orderings(generic, fi, 1, _Sparse(_CONTEXT.constant(1)), _Sparse.below)
    weights: Counter[int] = Counter()
    arrows = arrow_count(generic)
    for (forwards,), weight in total.polynomial.terms():
        # The deformation moves each L by less than 1/2, so rounding undoes it.
        weights[(2 * (2 * int(forwards) - arrows) + scale) // (2 * scale)] += int(weight)
    return index_from_weights(weights, len(fi))


def slot_bits(size: int) -> int:
    """Each of the n! orderings weighs at most as much as there are Schröder trees on it, fewer than 6^n."""
    return bits_for(factorial(size) * 6**size)


def _dense_weights(dsz: Matrix, fi: Vector) -> dict[int, int]:
    bits, arrows = slot_bits(len(fi)), arrow_count(dsz)

    def below(packed: int, power: int) -> int:
        half = 1 << bits * power >> 1
        return (packed + half) % (1 << bits * power) - half

    total = unpack(fmpz(_sum_over_orderings(dsz, fi, bits, 1, below)), bits, arrows + 1)
    return {2 * forwards - arrows: int(weight) for forwards, weight in enumerate(total.coeffs())}


def _sum_over_orderings(
    dsz: Matrix, fi: Vector, unit: int, one: Polynomial, below: Callable[[Polynomial, int], Polynomial]
) -> Polynomial:
    """Σ_orderings F·q^forwards. `<< unit` multiplies by q, and below(p, k) keeps the powers of p below q^k."""
    size, zero = len(fi), one - one
    whole = (1 << size) - 1
    # arrows_into[i][S]: the arrows from center i into the subset S, as a shift.
    arrows_into = [_subset_sums([unit * max(entry, 0) for entry in row]) for row in dsz]
    fi_sums = _subset_sums(list(fi))
    inside = [0] * (whole + 1)
    # All orderings, and those in order. `cuts` sums Π M[block] over the allowed cuts of a subset.
    minus, minus_ordered, plus, plus_ordered = ([one] * (whole + 1) for _ in range(4))
    cuts = [one] + [zero] * whole

    with progress("Subsets", 3**size) as advance:
        for subset in range(1, whole + 1):
            members = [center for center in range(size) if subset >> center & 1]
            parts = _subset_sums([1 << center for center in members])
            outgoing = _subset_sums([arrows_into[center][subset] for center in members])
            inside[subset] = outgoing[-1]
            if len(members) > 1:
                # The two lowest bits of a position in `parts` tell where the two lowest labels are.
                sums = [zero] * 4
                ordered = zero
                for position in range(1, len(parts) - 1):
                    left = parts[position]
                    right, shift, kind = subset ^ left, outgoing[position] - inside[left], position & 3
                    sums[kind] += minus[left] * plus[right] << shift
                    if kind == 3:
                        ordered += minus_ordered[left] * plus[right] << shift
                    elif kind == 0:
                        ordered += minus[left] * plus_ordered[right] << shift
                rest, ordered = sums[0] + sums[1] + sums[2] + sums[3], ordered + sums[1]
                arrows = inside[subset] // unit
                negative_ordered = below(ordered, (arrows + 1) // 2)
                negative = negative_ordered + below(rest - ordered, arrows // 2 + 1)
                minus[subset], minus_ordered[subset] = zero - negative, zero - negative_ordered
                plus[subset], plus_ordered[subset] = rest - negative, ordered - negative_ordered
            if fi_sums[subset] > 0 or subset == whole:
                for left, arrows in zip(parts[:-1], outgoing, strict=False):
                    if not left or fi_sums[left] > 0:
                        cuts[subset] += cuts[left] * minus[subset ^ left] << arrows - inside[left]
            advance(len(parts))
    return cuts[whole]


def _subset_sums(values: list[int]) -> list[int]:
    """The sum over each subset, at the position whose bits are that subset."""
    sums = [0]
    for value in values:
        sums += [total + value for total in sums]
    return sums


def arrow_count(dsz: Matrix) -> int:
    return sum(entry for row in dsz for entry in row if entry > 0)


_CONTEXT = fmpz_mpoly_ctx.get(("q",), "lex")


class _Sparse:
    """A polynomial in q with few terms and huge powers, as a deformed matrix gives."""

    __slots__ = ("polynomial",)

    def __init__(self, polynomial: fmpz_mpoly) -> None:
        self.polynomial = polynomial

    def __add__(self, other: _Sparse) -> _Sparse:
        return _Sparse(self.polynomial + other.polynomial)

    def __sub__(self, other: _Sparse) -> _Sparse:
        return _Sparse(self.polynomial - other.polynomial)

    def __mul__(self, other: _Sparse) -> _Sparse:
        return _Sparse(self.polynomial * other.polynomial)

    def __lshift__(self, power: int) -> _Sparse:
        return _Sparse(self.polynomial * _CONTEXT.term(1, (power,))) if self.polynomial else self

    def below(self, power: int) -> _Sparse:
        return _Sparse(self.polynomial % _CONTEXT.term(1, (power,)))
