"""The field Q(y, t), in which every coefficient of a result lies."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cache, partial
from itertools import count, repeat
from math import ceil
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz, fmpz_poly

from flintquiver.algebra import sizes
from flintquiver.algebra.shear import within_limit
from flintquiver.algebra.sizes import BITS_PER_TERM, SMALL_BITS

Row: TypeAlias = tuple[int, int, fmpq]
"""A power of y, a power of t and their coefficient."""

_CONTEXT = fmpq_mpoly_ctx.get(("y", "t"), "lex")
_ONE = _CONTEXT.constant(1)

_ROUGH_BITS = 4096
"""Up to here `bits` may overstate the coefficients, and small arithmetic is no slower for it."""


class Ratio:
    """y^y_power · t^t_power · top / bottom, never changed once made.

    The form is unique: the polynomials top and bottom are coprime, y and t divide neither, and the lowest term of
    bottom has coefficient 1. So a Laurent polynomial is a polynomial and an offset, with bottom = 1.

    Arithmetic raises SizeLimitError where its result would pass the limit on memory. To measure the operands each time
    would cost more than small arithmetic does. So `bits` carries a rough length of the coefficients from one operation
    to the next, and only what may be large by that is measured.
    """

    __slots__ = ("bits", "bottom", "t_power", "top", "y_power")

    def __init__(
        self, top: fmpq_mpoly, bottom: fmpq_mpoly = _ONE, y_power: int = 0, t_power: int = 0, bits: int = 64
    ) -> None:
        """`bottom` must already be coprime to `top`, and to y and t."""
        if top.is_zero():
            bottom, y_power, t_power = _ONE, 0, 0
        elif not (content := top.term_content()).is_one():
            extra_y, extra_t = content.monomial(0)
            top, y_power, t_power = top / content, y_power + int(extra_y), t_power + int(extra_t)
        if bottom is not _ONE and (lowest := bottom.coefficient(len(bottom) - 1)) != 1:
            top, bottom = top / lowest, bottom / lowest
        self.top, self.bottom, self.y_power, self.t_power = top, bottom, y_power, t_power
        self.bits = bits

    @classmethod
    def monomial(cls, coefficient: int | fmpq, y_power: int = 0, t_power: int = 0) -> Ratio:
        """coefficient · y^y_power · t^t_power."""
        return cls(_CONTEXT.constant(coefficient), _ONE, y_power, t_power, _length(coefficient))

    @classmethod
    def laurent(cls, coefficients: Mapping[tuple[int, int], int | fmpz | fmpq]) -> Ratio:
        """The Laurent polynomial with these coefficients, keyed by (power of y, power of t)."""
        y_power = min((y for y, _ in coefficients), default=0)
        t_power = min((t for _, t in coefficients), default=0)
        top = _CONTEXT.from_dict({(y - y_power, t - t_power): value for (y, t), value in coefficients.items()})
        return cls(top, _ONE, y_power, t_power, max(map(_length, coefficients.values()), default=0))

    @classmethod
    def from_q_polynomial(cls, polynomial: fmpz_poly, y_power: int = 0, t_power: int = 0, divisor: int = 1) -> Ratio:
        """y^y_power · t^t_power · polynomial(y²) / divisor."""
        top = _CONTEXT.from_dict(dict(zip(zip(count(0, 2), repeat(0)), polynomial.coeffs(), strict=False)))
        return cls(top / divisor, _ONE, y_power, t_power)

    @classmethod
    def from_rows(cls, rows: Iterable[Row]) -> Ratio:
        """The Laurent polynomial that is the sum of the rows."""
        coefficients: dict[tuple[int, int], fmpq] = {}
        for y, t, value in rows:
            coefficients[y, t] = coefficients.get((y, t), 0) + value
        return cls.laurent(coefficients)

    def numerator_rows(self) -> list[Row]:
        """The terms of y^y_power · t^t_power · top, by rising powers."""
        return _rows(self.top, self.y_power, self.t_power)

    def denominator_rows(self) -> list[Row]:
        """The terms of bottom, by rising powers."""
        return _rows(self.bottom, 0, 0)

    @property
    def numerator(self) -> Ratio:
        """The Laurent polynomial y^y_power · t^t_power · top."""
        return Ratio(self.top, _ONE, self.y_power, self.t_power, self.bits)

    @property
    def denominator(self) -> Ratio:
        """The polynomial bottom."""
        return Ratio(self.bottom, bits=self.bits)

    @property
    def is_laurent(self) -> bool:
        """Whether the denominator is 1."""
        return self.bottom.is_one()

    def as_number(self) -> fmpq | None:
        """The value, if it depends on neither y nor t."""
        if self.y_power or self.t_power or not self.is_laurent or not self.top.is_constant():
            return None
        return self.top.coefficient(0) if self else fmpq()

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Ratio):
            return NotImplemented
        same_offset = self.y_power == other.y_power and self.t_power == other.t_power
        return same_offset and self.top == other.top and self.bottom == other.bottom

    def __hash__(self) -> int:
        return hash((*self.numerator_rows(), *self.denominator_rows()))

    def __neg__(self) -> Ratio:
        return Ratio(-self.top, self.bottom, self.y_power, self.t_power, self.bits)

    def __add__(self, other: Ratio) -> Ratio:
        if self.top.is_zero():
            return other
        if other.top.is_zero():
            return self
        y_power, t_power = min(self.y_power, other.y_power), min(self.t_power, other.t_power)
        left, right = self._top_over(y_power, t_power), other._top_over(y_power, t_power)
        bits = max(self.bits, other.bits, 1)
        if self.bottom.is_one() and other.bottom.is_one():
            return Ratio(_sum(left, right, bits), _ONE, y_power, t_power, bits)
        left_only, right_only, common = _split(self.bottom, other.bottom, bits)
        top = _sum(_product(left, right_only, bits), _product(right, left_only, bits), bits)
        top, common, _ = _split(top, common, bits)
        return Ratio(top, _product(_product(left_only, right_only, bits), common, bits), y_power, t_power, bits)

    def __sub__(self, other: Ratio) -> Ratio:
        return self + -other

    def __mul__(self, other: Ratio) -> Ratio:
        y_power, t_power, bits = self.y_power + other.y_power, self.t_power + other.t_power, self.bits + other.bits
        # Only at a new power of two, so that coefficients that really are long are seldom measured.
        if bits > _ROUGH_BITS and bits.bit_length() > max(self.bits, other.bits).bit_length():
            bits = self._measure() + other._measure()
        if self.bottom.is_one() and other.bottom.is_one():
            return Ratio(_product(self.top, other.top, bits), _ONE, y_power, t_power, bits)
        left_top, right_bottom, _ = _split(self.top, other.bottom, bits)
        right_top, left_bottom, _ = _split(other.top, self.bottom, bits)
        top, bottom = _product(left_top, right_top, bits), _product(left_bottom, right_bottom, bits)
        return Ratio(top, bottom, y_power, t_power, bits)

    def __truediv__(self, other: Ratio) -> Ratio:
        return self * other**-1

    def __pow__(self, exponent: int) -> Ratio:
        if exponent < 0 and not self:
            raise ZeroDivisionError("division by zero")
        top, bottom = (self.top, self.bottom) if exponent >= 0 else (self.bottom, self.top)
        if (count := abs(exponent)) != 1:
            if self.bits * count > _ROUGH_BITS:
                self._measure()
            top, bottom = _power(top, count, self.bits), _power(bottom, count, self.bits)
        return Ratio(top, bottom, self.y_power * exponent, self.t_power * exponent, self.bits * count)

    def adams(self, order: int) -> Ratio:
        """ψ_m: y → y^m and t → t^m."""
        top, bottom = self.top.inflate([order, order]), self.bottom.inflate([order, order])
        return Ratio(top, bottom, self.y_power * order, self.t_power * order, self.bits)

    def substitute(self, y: Ratio, t: Ratio) -> Ratio:
        """The value at these y and t. Raises ZeroDivisionError at a pole."""
        return _evaluate(self.numerator_rows(), y, t) / _evaluate(self.denominator_rows(), y, t)

    def _measure(self) -> int:
        """Store the true `bits`, which cancelling may have left far below the rough ones. The value stays the same."""
        self.bits = ceil(max(sizes.measured_bits(self.top), sizes.measured_bits(self.bottom)))
        return self.bits

    def _top_over(self, y_power: int, t_power: int) -> fmpq_mpoly:
        if self.y_power == y_power and self.t_power == t_power:
            return self.top
        return self.top * _CONTEXT.term(1, (self.y_power - y_power, self.t_power - t_power))


def _length(number: int | fmpz | fmpq) -> int:
    """Zero for ±1, whose powers do not grow."""
    return max(0, int(number.height_bits() if isinstance(number, fmpq) else number.bit_length()) - 1)


ZERO = Ratio.monomial(0)
ONE = Ratio.monomial(1)
Y = Ratio.monomial(1, y_power=1)
T = Ratio.monomial(1, t_power=1)


def _rows(polynomial: fmpq_mpoly, y_power: int, t_power: int) -> list[Row]:
    terms = zip(polynomial.monoms(), polynomial.coeffs(), strict=True)
    return [(int(y) + y_power, int(t) + t_power, value) for (y, t), value in terms][::-1]


def _sum(left: fmpq_mpoly, right: fmpq_mpoly, bits: int) -> fmpq_mpoly:
    if (len(left) + len(right)) * (bits + BITS_PER_TERM) > SMALL_BITS:
        sizes.require_sum(left, right)
    return left + right


def _product(left: fmpq_mpoly, right: fmpq_mpoly, bits: int) -> fmpq_mpoly:
    if right is _ONE:
        return left
    if left is _ONE:
        return right
    if len(left) * len(right) * (bits + BITS_PER_TERM) > SMALL_BITS:
        require = partial(sizes.require_product, rough_bits=bits)
        return within_limit(require, lambda one, other: [one * other], left, right)[0]
    return left * right


def _power(base: fmpq_mpoly, exponent: int, bits: int) -> fmpq_mpoly:
    if base.is_one() or not exponent:
        return _ONE
    if base.is_zero():
        return base
    terms = sizes.monomial_count(len(base), exponent, at_most=SMALL_BITS)
    if terms * (exponent * bits + BITS_PER_TERM) > SMALL_BITS:
        return within_limit(partial(sizes.require_power, exponent=exponent), lambda one: [one**exponent], base)[0]
    return base**exponent


def _split(left: fmpq_mpoly, right: fmpq_mpoly, bits: int) -> tuple[fmpq_mpoly, fmpq_mpoly, fmpq_mpoly]:
    """Each without their greatest common divisor, and that divisor. Neither y nor t may divide `right`."""
    if len(left) == 1 or len(right) == 1 or left.is_zero():
        return left, right, _ONE
    if (int(left.total_degree() + right.total_degree()) + 1) ** 2 * (bits + BITS_PER_TERM) > SMALL_BITS:
        left, right, common = within_limit(partial(sizes.require_cancelling, rough_bits=bits), _cancelled, left, right)
        return left, right, common
    return _cancelled(left, right)


def _cancelled(left: fmpq_mpoly, right: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly, fmpq_mpoly]:
    common = left.gcd(right)
    return (left, right, _ONE) if common.is_one() else (left / common, right / common, common)


def _evaluate(rows: list[Row], y: Ratio, t: Ratio) -> Ratio:
    y_to, t_to = cache(y.__pow__), cache(t.__pow__)
    terms = [Ratio.monomial(value) * y_to(y_power) * t_to(t_power) for y_power, t_power, value in rows]
    # Adding in pairs keeps the sums short; a running total would cost the square of the length.
    while len(terms) > 1:
        terms = [sum(terms[start : start + 2], ZERO) for start in range(0, len(terms), 2)]
    return terms[0] if terms else ZERO
