"""The Coulomb index in 3^n products: the recursion of `intervals.py`, summed over all orderings at once.

For a subset S of the centers, R, M and P become polynomials in q that count the orderings of S by the number of
arrows that point forwards. With h arrows inside S, an ordering with k of them forwards has L = 2k − h. So

    R[S] = Σ_{∅ ≠ A ⊂ S} q^(arrows from A to S − A) M[A] P[S − A],        M[S] = −(the part of R[S] with L < 0).

A tie L = 0 counts as positive if the two lowest labels of S stand in order, which is what the lexicographic
deformation does. Each polynomial is therefore kept twice: for all orderings, and for those in order.

Reversing an ordering of n centers multiplies R by (−1)^n, and takes it out of order or into it. So only the terms
with the lowest label in A are summed, and the others are their mirror image.
"""

from collections import Counter
from math import comb, factorial
from typing import Any, Protocol

import numpy as np
from flint import fmpz, fmpz_mpoly, fmpz_mpoly_ctx

from flintquiver.algebra.ratio import Ratio
from flintquiver.centers.deformation import deformation_scale, deformed
from flintquiver.centers.orderings import index_from_weights
from flintquiver.kernel.packing import bits_for, digit_bias, unpack
from flintquiver.progress import progress
from flintquiver.quivers.lattice import Matrix, Vector, subset_sums


def index_by_subsets(dsz: Matrix, fi: Vector, direction: Matrix | None = None) -> Ratio:
    """The Coulomb index of eq. (2.33). No proper subset of the centers may have FI sum zero.

    Ties are broken by dsz + ε·direction first, and then by the labels.
    """
    weights: Counter[int] = Counter()
    if direction is None:
        bits, arrows = slot_bits(len(fi)), arrow_count(dsz)
        for forwards, weight in enumerate(
            unpack(_sum_over_orderings(dsz, fi, _Packed(bits)), bits, arrows + 1).coeffs()
        ):
            weights[2 * forwards - arrows] = int(weight)
    else:
        scale, generic = deformation_scale(direction), deformed(dsz, direction)
        arrows = arrow_count(generic)
        for (forwards,), weight in _sum_over_orderings(generic, fi, _Sparse()).polynomial.terms():
            # The deformation moves each L by less than 1/2, so rounding undoes it.
            weights[(2 * (2 * int(forwards) - arrows) + scale) // (2 * scale)] += int(weight)
    return index_from_weights(weights, len(fi))


def slot_bits(size: int) -> int:
    """The bits that one coefficient of a packed polynomial needs.

    Each of the n! orderings weighs at most the Catalan number C_n, since only one of M and P is not zero.
    """
    return bits_for(factorial(size) * comb(2 * size, size) // (size + 1))


def arrow_count(dsz: Matrix) -> int:
    return sum(entry for row in dsz for entry in row if entry > 0)


class _Ring(Protocol):
    """Polynomials in q. They have +, − and *, and shifting one by `unit` multiplies or divides it by q."""

    unit: int
    one: Any

    def below(self, polynomial: Any, power: int) -> Any:
        """The terms below q^power."""

    def reverse(self, polynomial: Any, degree: int) -> Any:
        """q^degree · polynomial(1/q)."""


def _sum_over_orderings(dsz: Matrix, fi: Vector, ring: _Ring) -> Any:
    """Σ F·q^k over the orderings, where k is the number of arrows that point forwards."""
    size, unit, one = len(fi), ring.unit, ring.one
    zero, whole = one - one, (1 << size) - 1
    # arrows_into[i][S]: the arrows from center i into the subset S, as a shift.
    arrows_into = [subset_sums([unit * max(entry, 0) for entry in row]) for row in dsz]
    fi_sums = subset_sums(list(fi))
    inside = [0] * (whole + 1)
    # P has no power below half the arrows, so it is held without that shift, `lowest`.
    lowest = [0] * (whole + 1)
    minus, minus_ordered, plus = ([one] * (whole + 1) for _ in range(3))
    # `cuts` sums Π M[block] over the allowed cuts of a subset.
    cuts = [one] + [zero] * whole

    with progress("Subsets", 3**size) as advance:
        for subset in range(1, whole + 1):
            members = [center for center in range(size) if subset >> center & 1]
            parts = subset_sums([1 << center for center in members])
            outgoing = subset_sums([arrows_into[center][subset] for center in members])
            inside[subset] = outgoing[-1]
            if len(members) > 1:
                # The two lowest bits of a position in `parts` tell where the two lowest labels are.
                apart = together = together_ordered = zero
                for left, shift in zip(parts[1::4], outgoing[1::4], strict=True):
                    if minus[left] and plus[right := subset ^ left]:
                        apart += minus[left] * plus[right] << shift - inside[left] + lowest[right]
                for left, shift in zip(parts[3:-1:4], outgoing[3::4], strict=False):
                    if plus[right := subset ^ left] and (minus[left] or minus_ordered[left]):
                        shift += lowest[right] - inside[left]
                        together += minus[left] * plus[right] << shift
                        together_ordered += minus_ordered[left] * plus[right] << shift
                arrows = inside[subset] // unit
                ordered, unordered = apart + together_ordered, together - together_ordered
                mirrored = [
                    ring.reverse(half if len(members) % 2 == 0 else zero - half, arrows)
                    for half in (unordered, ordered)
                ]
                ordered, unordered = ordered + mirrored[0], unordered + mirrored[1]
                minus_ordered[subset] = zero - ring.below(ordered, (arrows + 1) // 2)
                minus[subset] = minus_ordered[subset] - ring.below(unordered, arrows // 2 + 1)
                lowest[subset] = unit * (arrows // 2)
                plus[subset] = ordered + unordered + minus[subset] >> lowest[subset]
            if fi_sums[subset] > 0 or subset == whole:
                total = zero
                for left, shift in zip(parts[:-1], outgoing, strict=False):
                    if cuts[left] and minus[subset ^ left]:
                        total += cuts[left] * minus[subset ^ left] << shift - inside[left]
                cuts[subset] = total
            advance(len(parts))
    return cuts[whole]


class _Packed:
    """Dense polynomials, each packed into one integer."""

    def __init__(self, bits: int) -> None:
        self.unit, self.one = bits, fmpz(1)

    def below(self, polynomial: fmpz, power: int) -> fmpz:
        modulus = self.one << self.unit * power
        return ((polynomial + (modulus >> 1)) & (modulus - 1)) - (modulus >> 1)

    def reverse(self, polynomial: fmpz, degree: int) -> fmpz:
        width, bias = self.unit // 8, digit_bias(self.unit, degree + 1)
        digits = np.frombuffer((int(polynomial) + bias).to_bytes(width * (degree + 1), "little"), f"V{width}")
        return fmpz(int.from_bytes(digits[::-1].tobytes(), "little") - bias)


_CONTEXT = fmpz_mpoly_ctx.get(("q",), "lex")


class _Sparse:
    """Polynomials with few terms and huge powers, as a deformed matrix gives."""

    def __init__(self) -> None:
        self.unit, self.one = 1, _Shiftable(_CONTEXT.constant(1))

    def below(self, polynomial: "_Shiftable", power: int) -> "_Shiftable":
        return _Shiftable(polynomial.polynomial % _CONTEXT.term(1, (power,)))

    def reverse(self, polynomial: "_Shiftable", degree: int) -> "_Shiftable":
        return _Shiftable(
            _CONTEXT.from_dict({(degree - power,): value for (power,), value in polynomial.polynomial.terms()})
        )


class _Shiftable:
    __slots__ = ("polynomial",)

    def __init__(self, polynomial: fmpz_mpoly) -> None:
        self.polynomial = polynomial

    def __bool__(self) -> bool:
        return bool(self.polynomial)

    def __add__(self, other: "_Shiftable") -> "_Shiftable":
        return _Shiftable(self.polynomial + other.polynomial)

    def __sub__(self, other: "_Shiftable") -> "_Shiftable":
        return _Shiftable(self.polynomial - other.polynomial)

    def __mul__(self, other: "_Shiftable") -> "_Shiftable":
        return _Shiftable(self.polynomial * other.polynomial)

    def __lshift__(self, power: int) -> "_Shiftable":
        return _Shiftable(self.polynomial * _CONTEXT.term(1, (power,)))

    def __rshift__(self, power: int) -> "_Shiftable":
        return _Shiftable(self.polynomial / _CONTEXT.term(1, (power,)))
