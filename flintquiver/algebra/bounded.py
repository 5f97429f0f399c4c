"""Arithmetic on what users type, where a few characters such as (1+y+t)^99999 could ask for terabytes.

The size of each result is estimated first, in machine words, and the operation is refused if it is past the limit.
"""

from collections.abc import Iterable, Sequence
from math import lcm
from typing import NamedTuple

from flintquiver.algebra.ratio import ONE, ZERO, Ratio
from flintquiver.algebra.symbols import Monomial, Terms, monomial_of, monomial_power
from flintquiver.errors import InputError, SizeLimitError, quoted

MAX_POWER = 10**6
"""Of y and of t. The engine holds a coefficient for every power of y up to the highest."""

MAX_SYMBOL_POWER = 1000

_WORDS_AT_ONCE = 10**7
_WORDS_PER_CHARACTER = 1000
_WORDS_PER_STEP = 400
"""What one step in Python costs, whatever its size."""
_WORDS_PER_SYMBOL = 10
_GCD_FACTOR = 10


class _Shape(NamedTuple):
    """Upper bounds for a numerator and its denominator together."""

    terms: int
    y_degree: int
    t_degree: int
    bits: int


class BoundedArithmetic:
    """Sums, products and powers that share one allowance of work, which grows with the length of the text."""

    def __init__(self, characters: int) -> None:
        self._allowance = _WORDS_AT_ONCE + _WORDS_PER_CHARACTER * characters

    def total(self, summands: Iterable[Terms]) -> Terms:
        """The sum."""
        return self._collect(term for summand in summands for term in summand.items())

    def product(self, factors: Sequence[Terms]) -> Terms:
        """The product of one or more factors."""
        # Multiplying in halves keeps the factors short; a running product would cost the square of the length.
        if len(factors) == 1:
            return factors[0]
        left, right = self.product(factors[: len(factors) // 2]), self.product(factors[len(factors) // 2 :])
        symbols = len(right) * sum(map(len, left)) + len(left) * sum(map(len, right))
        self._spend(_WORDS_PER_STEP * len(left) * len(right) + _WORDS_PER_SYMBOL * symbols)
        return self._collect((monomial_of(m + n), self._times(a, b)) for m, a in left.items() for n, b in right.items())

    def power(self, base: Terms, exponent: int) -> Terms:
        """A power, which may be negative only if the base is free of symbols and is not zero."""
        has_symbols = any(base)
        _require_power(exponent, MAX_SYMBOL_POWER if has_symbols else MAX_POWER)
        if exponent < 0 and (has_symbols or not base):
            raise InputError(f"it divides by {'a symbol' if base else 'zero'}. Divide only by functions of y and t.")
        if has_symbols and len(base) == 1 and exponent:
            ((monomial, coefficient),) = base.items()
            return {monomial_power(monomial, exponent): self.power({(): coefficient}, exponent)[()]}
        if has_symbols:
            result: Terms = {(): ONE}
            for _ in range(exponent):
                result = self.product([result, base])
            return result
        ratio, count = base.get((), ZERO), abs(exponent)
        shape = _shape(ratio)
        terms = (count * shape.y_degree + 1) * (count * shape.t_degree + 1)
        terms = min(terms, (count + 1) ** min(shape.terms - 1, 64))
        self._spend(terms * (1 + count * (shape.bits + (shape.terms - 1).bit_length()) // 64))
        return self._collect([((), ratio**exponent)])

    def _collect(self, terms: Iterable[tuple[Monomial, Ratio]]) -> Terms:
        groups: dict[Monomial, list[Ratio]] = {}
        for monomial, ratio in terms:
            groups.setdefault(monomial, []).append(ratio)
        return {monomial: total for monomial, ratios in groups.items() if (total := self._sum(ratios))}

    def _sum(self, ratios: list[Ratio]) -> Ratio:
        # Adding in halves keeps the sums short; a running total would cost the square of the length.
        if len(ratios) == 1:
            return ratios[0]
        left, right = self._sum(ratios[: len(ratios) // 2]), self._sum(ratios[len(ratios) // 2 :])
        a, b = _shape(left), _shape(right)
        terms = a.terms + b.terms
        if not (left.is_laurent and right.is_laurent):
            terms = _GCD_FACTOR * _box(a, b, abs(left.y_power - right.y_power), abs(left.t_power - right.t_power))
        self._spend(terms * (1 + (a.bits + b.bits) // 64))
        return left + right

    def _times(self, left: Ratio, right: Ratio) -> Ratio:
        a, b = _shape(left), _shape(right)
        # Cancelling can fill the whole box of powers, as in (1 − y^1000)/(1 − y). A single term cancels nothing.
        can_cancel = (len(left.top) > 1 and not right.is_laurent) or (len(right.top) > 1 and not left.is_laurent)
        terms = _GCD_FACTOR * _box(a, b) if can_cancel else min(a.terms * b.terms, _box(a, b))
        self._spend(terms * (1 + (a.bits + b.bits) // 64))
        return left * right

    def _spend(self, words: int) -> None:
        self._allowance -= words
        if words > _WORDS_AT_ONCE or self._allowance < 0:
            raise SizeLimitError("multiplied out, the value is past the limit on size. Check its exponents.")


def require_small_powers(terms: Terms) -> None:
    """Raise SizeLimitError if a power of y, of t or of a symbol is past its limit."""
    for monomial, ratio in terms.items():
        for symbol, power in monomial:
            _require_power(power, MAX_SYMBOL_POWER)
            _require_power(symbol.adams, MAX_POWER)
        for lowest, top, bottom in zip(
            (ratio.y_power, ratio.t_power), ratio.top.degrees(), ratio.bottom.degrees(), strict=True
        ):
            _require_power(max(lowest, lowest + int(top), int(bottom), key=abs), MAX_POWER)


def _require_power(power: int, limit: int) -> None:
    if abs(power) > limit:
        raise SizeLimitError(f"a value has the power {quoted(power)}, and the limit is {limit}. Check its exponents.")


def _shape(ratio: Ratio) -> _Shape:
    terms = y_degree = t_degree = bits = 0
    for polynomial in (ratio.top,) if ratio.is_laurent else (ratio.top, ratio.bottom):
        if coefficients := polynomial.coeffs():
            in_y, in_t = polynomial.degrees()
            terms, y_degree, t_degree = terms + len(coefficients), y_degree + int(in_y), t_degree + int(in_t)
            bits += max(number.p.bit_length() for number in coefficients) - 1
            bits += lcm(*{int(number.q) for number in coefficients}).bit_length() - 1
    return _Shape(max(terms, 1), y_degree, t_degree, bits)


def _box(a: _Shape, b: _Shape, y_gap: int = 0, t_gap: int = 0) -> int:
    return (a.y_degree + b.y_degree + y_gap + 1) * (a.t_degree + b.t_degree + t_gap + 1)
