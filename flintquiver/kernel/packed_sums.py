"""Sums of products in the working ring, with each polynomial packed into one integer (see `packing.py`).

A shift or an addition of packed values is several times quicker than that of FLINT's polynomials. Nothing is cut off,
so the integers are the exact values at q = 2^bits. Only the final sum must have coefficients that fit in `bits`.

Powers are those of −y, in which the twist of the quantum torus carries no sign.
"""

from collections.abc import Iterable
from typing import TypeAlias

from flint import fmpz, fmpz_poly

from flintquiver.kernel.graded import Basis, Graded
from flintquiver.kernel.packing import pack, unpack

Factor: TypeAlias = list[tuple[int, int, fmpz]]
"""The summands of an element: the number of a monomial, a power p, and the packed f of (−y)^p · f(q)."""

PackedSum: TypeAlias = dict[int, fmpz]
"""Maps 2·(number of a monomial) + r, with r = 0 or 1, to the packed f of (−y)^(lowest + r) · f(q)."""


def packed_factor(element: Graded, bits: int) -> Factor:
    return [(key >> 1, power, pack(-part if power & 1 else part, bits)) for key, (power, part) in element.items()]


def norm(element: Graded, basis: Basis) -> int:
    """A number such that no product of two elements has a sum of sizes of coefficients above that of their norms.

    The product of two basis elements carries a product of binomials, which is at most 2^(the number of its symbols).
    """
    # Among many short polynomials, listing the coefficients would cost more than the wider slots do.
    size = size_bound if len(element) > 2 else sum_of_sizes
    return sum(size(part) << basis.degree(key >> 1) for key, (_, part) in element.items())


def size_bound(polynomial: fmpz_poly) -> int:
    """At least the sum of the sizes of the coefficients."""
    return polynomial.length() << polynomial.height_bits()


def sum_of_sizes(polynomial: fmpz_poly) -> int:
    """That sum itself, unless the polynomial is very long."""
    return size_bound(polynomial) if polynomial.length() > 1500 else int(sum(map(abs, polynomial.coeffs())))


class PackedSums:
    """The operations of `graded.py` that a convolution needs, on sums with no power of y below `lowest`."""

    def __init__(self, basis: Basis, bits: int, lowest: int) -> None:
        self._basis, self.bits, self._lowest = basis, bits, lowest

    def add_product(self, total: PackedSum, left: Factor, right: Factor, twist: int) -> None:
        bits, basis = self.bits, self._basis
        for left_number, left_power, left_value in left:
            products, offset = basis.products[left_number], left_power + twist - self._lowest
            for right_number, right_power, right_value in right:
                number, factor = products.get(right_number) or basis.multiply(left_number, right_number)
                power, value = offset + right_power, left_value * right_value
                value = (value if factor == 1 else value * factor) << (power >> 1) * bits
                key = 2 * number + (power & 1)
                total[key] = total[key] + value if key in total else value

    def multiply_by_one_minus(self, total: PackedSum, step: int) -> None:
        shift = step * self.bits
        for key, value in total.items():
            total[key] = value - (value << shift)

    def horner_sum(self, steps: Iterable[tuple[int, Factor | None, Factor | None, int]]) -> PackedSum:
        total: PackedSum = {}
        # Without symbols and t the sum is one integer, and a dict would take longer than the arithmetic.
        bits, lowest, value, parity = self.bits, self._lowest, None, 0
        for step, left, right, twist in steps:
            if value is not None:
                value -= value << step * bits
            if total:
                self.multiply_by_one_minus(total, step)
            if left and right:
                (left_number, left_power, left_value), (right_number, right_power, right_value) = left[0], right[0]
                power = left_power + right_power + twist - lowest
                if left_number or right_number or len(left) + len(right) > 2:
                    self.add_product(total, left, right, twist)
                elif value is None:
                    value, parity = left_value * right_value << (power >> 1) * bits, power & 1
                elif parity == power & 1:
                    value += left_value * right_value << (power >> 1) * bits
                else:
                    self.add_product(total, left, right, twist)
        if value is not None:
            total[parity] = total[parity] + value if parity in total else value
        return total

    def add(self, total: PackedSum, other: PackedSum) -> None:
        for key, value in other.items():
            total[key] = total[key] + value if key in total else value

    def times(self, element: PackedSum, factor: fmpz) -> PackedSum:
        return {key: value * factor for key, value in element.items()}

    def divided(self, element: PackedSum, divisor: fmpz_poly) -> PackedSum:
        """The exact quotient. FLINT raises on a remainder."""
        packed = pack(divisor, self.bits)
        return {key: value / packed for key, value in element.items()}

    def unpacked(self, element: PackedSum) -> Graded:
        parts = []
        for key, value in element.items():
            if value:
                zeros = ((value & -value).bit_length() - 1) // self.bits
                value, power = value >> zeros * self.bits, self._lowest + (key & 1) + 2 * zeros
                polynomial = unpack(-value if power & 1 else value, self.bits, value.bit_length() // self.bits + 2)
                parts.append((key >> 1, power, polynomial))
        return self._basis.from_parts(parts)
