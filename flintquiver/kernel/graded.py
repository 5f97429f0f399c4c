"""The working ring of the fast route: Laurent polynomials, or truncated series, in y with symbols and t.

It holds the same values as Expression, in a form made for speed:

- The even and the odd powers of y are kept apart, each as a polynomial in q = y². One of the two is usually zero.
- A monomial Π OmS(γ; y^m, t^m)^k stands for itself divided by z = Π m^k k!. These are the denominators that
  plethystic exponentials make, so every coefficient is an integer.
- Monomials are numbered by a `Basis`, which remembers their products.

Functions that take `total` change it in place. No other function changes an argument.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache
from math import factorial, prod
from typing import NamedTuple, TypeAlias

from flint import fmpz, fmpz_poly

from flintquiver.algebra.ratio import Ratio
from flintquiver.algebra.symbols import Monomial, Symbol, Terms, adams_monomial, collect, monomial_of
from flintquiver.kernel.packing import coefficient_bytes, pack, polynomial_from_bytes, unpack

Graded: TypeAlias = dict[int, tuple[int, fmpz_poly]]
"""Maps 2·(number of a monomial) + (parity of p) to (p, f), which stands for the monomial times y^p · f(y²)."""


class Part(NamedTuple):
    """One summand, symbols · t^t_power · y^y_power · f(y²), in the form that the cache and the compiled kernel read."""

    symbols: Monomial
    t_power: int
    y_power: int
    width: int
    coefficients: bytes
    """Those of f, as `packing.coefficient_bytes` gives them."""


class Basis:
    """Numbers the monomials in the symbols and t that one computation meets. Number 0 is the monomial 1."""

    def __init__(self) -> None:
        self._numbers: dict[tuple[Monomial, int], int] = {}
        self._monomials: list[tuple[Monomial, int]] = []
        self._denominators: list[int] = []
        self._products: defaultdict[int, dict[int, tuple[int, int]]] = defaultdict(dict)
        """What `_multiply` gave, by its left and its right argument."""
        # Products are found on words, which list the number of each factor's symbol, since those are quick to sort.
        self._letters: dict[Symbol, int] = {}
        self._words: dict[int, list[int]] = {}
        self._numbers_by_word: dict[tuple[tuple[int, ...], int], int] = {}
        self.number((), 0)

    def from_terms(self, terms: Terms) -> Graded:
        """Convert a polynomial in symbols whose coefficients are Laurent polynomials over the integers."""
        total: Graded = {}
        for symbols, coefficient in terms.items():
            for y_power, t_power, value in coefficient.numerator_rows():
                number = self.number(symbols, t_power)
                constant = fmpz_poly([value.p * self._denominators[number] / value.q])
                add(total, {2 * number + y_power % 2: (y_power, constant)})
        return total

    def to_terms(self, element: Graded) -> Terms:
        terms = []
        for key, (power, polynomial) in element.items():
            (symbols, t_power), denominator = self._monomials[key >> 1], self._denominators[key >> 1]
            terms.append((symbols, Ratio.from_q_polynomial(polynomial, power, t_power, denominator)))
        return collect(terms)

    def to_parts(self, element: Graded) -> list[Part]:
        """The summands that are not zero."""
        return [
            Part(*self._monomials[key >> 1], power, *coefficient_bytes(polynomial))
            for key, (power, polynomial) in trimmed(element).items()
        ]

    def from_parts(self, parts: Iterable[Part]) -> Graded:
        """The inverse of `to_parts`."""
        return {
            2 * self.number(symbols, t_power) + power % 2: (power, polynomial_from_bytes(width, coefficients))
            for symbols, t_power, power, width, coefficients in parts
        }

    def adams(self, element: Graded, order: int) -> Graded:
        """ψ_m: y → y^m and t → t^m, inside the symbols too."""
        total: Graded = {}
        for key, (power, polynomial) in element.items():
            symbols, t_power = self._monomials[key >> 1]
            number = self.number(adams_monomial(symbols, order), t_power * order)
            factor = self._denominators[number] // self._denominators[key >> 1]
            add(total, {2 * number + power * order % 2: (power * order, polynomial.inflate(order) * factor)})
        return total

    def relabelled(
        self, elements: Iterable[Graded], move: Callable[[tuple[int, ...]], tuple[int, ...]]
    ) -> list[Graded]:
        """The elements with the charges in their symbols moved. They share their polynomials with the originals."""
        moved = cache(lambda symbol: symbol._replace(charge=move(symbol.charge)))

        @cache
        def image(number: int) -> int:
            symbols, t_power = self._monomials[number]
            return self.number(tuple(sorted([(moved(symbol), power) for symbol, power in symbols])), t_power)

        return [{2 * image(key >> 1) + (key & 1): part for key, part in element.items()} for element in elements]

    def add_product(
        self, total: Graded, left: Graded, right: Graded, twist: int, limit: int | None = None, count: int = 1
    ) -> None:
        """Add count · (−y)^twist · left · right, leaving out the powers of y above `limit`."""
        subtract, count = (twist + (count < 0)) & 1, abs(count)
        for left_key, (left_power, left_polynomial) in left.items():
            products = self._products[left_key >> 1]
            for right_key, (right_power, right_polynomial) in right.items():
                power = left_power + right_power + twist
                if limit is None:
                    product = left_polynomial * right_polynomial
                elif power <= limit:
                    product = left_polynomial.mul_low(right_polynomial, (limit - power) // 2 + 1)
                else:
                    continue
                number, factor = products.get(right_key >> 1) or self._multiply(left_key >> 1, right_key >> 1)
                if factor != 1 or count != 1:
                    product *= factor * count
                _accumulate(total, 2 * number + (power & 1), power, product, subtract)

    def number(self, symbols: Monomial, t_power: int) -> int:
        number = self._numbers.setdefault((symbols, t_power), len(self._monomials))
        if number == len(self._monomials):
            self._monomials.append((symbols, t_power))
            self._denominators.append(prod(symbol.adams**power * factorial(power) for symbol, power in symbols))
        return number

    def _multiply(self, left: int, right: int) -> tuple[int, int]:
        """The product of two basis elements, as a third and an integer factor."""
        (left_symbols, left_t), (right_symbols, right_t) = self._monomials[left], self._monomials[right]
        word = tuple(sorted(self._word(left) + self._word(right))), left_t + right_t
        if (number := self._numbers_by_word.get(word)) is None:
            number = self._numbers_by_word[word] = self.number(monomial_of(left_symbols + right_symbols), word[1])
        factor = self._denominators[number] // (self._denominators[left] * self._denominators[right])
        self._products[left][right] = number, factor
        return number, factor

    def _word(self, number: int) -> list[int]:
        if number not in self._words:
            letters, (symbols, _) = self._letters, self._monomials[number]
            self._words[number] = [letters.setdefault(symbol, len(letters)) for symbol, n in symbols for _ in range(n)]
        return self._words[number]


def scalar(polynomial: fmpz_poly, power: int = 0) -> Graded:
    """y^power · polynomial(y²), free of symbols and t."""
    return {power % 2: (power, polynomial)}


def one() -> Graded:
    return scalar(fmpz_poly([1]))


def add(total: Graded, element: Graded, *, subtract: bool = False) -> None:
    for key, (power, polynomial) in element.items():
        _accumulate(total, key, power, polynomial, subtract)


def multiply_by_one_minus(total: Graded, step: int) -> None:
    """Multiply by 1 − q^step."""
    for key, (power, polynomial) in total.items():
        total[key] = power, polynomial - polynomial.left_shift(step)


def times(element: Graded, factor: fmpz_poly | int, shift: int = 0) -> Graded:
    """y^shift · factor(y²) · element."""
    return {key ^ (shift & 1): (power + shift, polynomial * factor) for key, (power, polynomial) in element.items()}


def shifted(element: Graded, shift: int) -> Graded:
    """y^shift · element."""
    return {key ^ (shift & 1): (power + shift, polynomial) for key, (power, polynomial) in element.items()}


def times_series(element: Graded, series: fmpz_poly, shift: int, limit: int) -> Graded:
    """y^shift · series(y²) · element, up to y^limit. `series_length` tells how much of the series this reads."""
    return {
        key ^ (shift & 1): (power + shift, polynomial.mul_low(series, (limit - power - shift) // 2 + 1))
        for key, (power, polynomial) in element.items()
        if power + shift <= limit
    }


def series_length(element: Graded, shift: int, limit: int) -> int:
    return max(0, (limit - valuation(element) - shift) // 2 + 1) if element else 0


def divided(element: Graded, divisor: fmpz_poly | int) -> Graded:
    """The exact quotient. FLINT raises on a remainder, which makes every division a check of the mathematics."""
    return {key: (power, polynomial / divisor) for key, (power, polynomial) in element.items()}


def mirror(element: Graded) -> Graded:
    """The Laurent polynomial, symmetric under y → 1/y, that has the same powers up to y^0."""
    result: Graded = {}
    for key, (power, polynomial) in element.items():
        if power <= 0:
            length = -power // 2 + 1
            low = polynomial.truncate(length).coeffs()
            low += [fmpz()] * (length - len(low))
            result[key] = power, fmpz_poly(low + low[::-1] if power % 2 else low + low[-2::-1])
    return result


def trimmed(element: Graded) -> Graded:
    """The same value without zero parts, and with each power raised to the first term that is not zero."""
    result: Graded = {}
    for key, (power, polynomial) in element.items():
        if polynomial:
            zeros = 0
            while not polynomial[zeros]:
                zeros += 1
            result[key] = power + 2 * zeros, polynomial.right_shift(zeros) if zeros else polynomial
    return result


def truncated(element: Graded, limit: int) -> Graded:
    """Without the powers of y above `limit`."""
    return {
        key: (power, polynomial.truncate((limit - power) // 2 + 1))
        for key, (power, polynomial) in element.items()
        if power <= limit
    }


def carried(element: Graded, bits: int, limit: int) -> Graded:
    """Up to y^limit, the element with the same value at q = 2^bits whose coefficients fit in that many bits."""
    return {
        key: (power, unpack(pack(polynomial, bits), bits, (limit - power) // 2 + 1))
        for key, (power, polynomial) in element.items()
    }


def valuation(element: Graded) -> int:
    """A lower bound on the powers of y in an element that is not empty. It is sharp once the element is trimmed."""
    return min(power for power, _ in element.values())


def _accumulate(total: Graded, key: int, power: int, polynomial: fmpz_poly, subtract: int) -> None:
    if key not in total:
        total[key] = power, -polynomial if subtract else polynomial
        return
    old_power, old = total[key]
    if power > old_power:
        polynomial, power = polynomial.left_shift((power - old_power) >> 1), old_power
    elif power < old_power:
        old = old.left_shift((old_power - power) >> 1)
    total[key] = power, old - polynomial if subtract else old + polynomial
