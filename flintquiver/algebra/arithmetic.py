"""Arithmetic on polynomials in symbols."""

from collections.abc import Callable, Iterable
from functools import cache
from itertools import chain

from flintquiver.algebra.ratio import ONE, ZERO
from flintquiver.algebra.sizes import monomial_count, power_bits
from flintquiver.algebra.symbols import Symbol, Terms, adams_monomial, collect, monomial_of, monomial_power
from flintquiver.errors import InputError
from flintquiver.limits import Cost, require_memory

_FEW_PAIRS = 10**4
_BYTES_PER_TERM = 1000
_MICROSECONDS_PER_PAIR = 10
_REMEDY = "Use lower powers, or substitute values for the symbols first"


def total(summands: Iterable[Terms]) -> Terms:
    """The sum of any number of polynomials."""
    return collect(chain.from_iterable(summand.items() for summand in summands))


def add(left: Terms, right: Terms) -> Terms:
    """The sum of two polynomials."""
    return collect(chain(left.items(), right.items()))


def negate(terms: Terms) -> Terms:
    """The polynomial with every sign changed."""
    return {monomial: -coefficient for monomial, coefficient in terms.items()}


def multiply(left: Terms, right: Terms) -> Terms:
    """The product of two polynomials."""
    if len(left) * len(right) > _FEW_PAIRS:
        _require_room(len(left) * len(right), _degree(left) + _degree(right), left, right)
    return collect((monomial_of(m + n) if m and n else m + n, a * b) for m, a in left.items() for n, b in right.items())


def power(terms: Terms, exponent: int) -> Terms:
    """A whole power. Raises InputError for a negative power of a polynomial that holds symbols."""
    if not any(terms):
        value = terms.get((), ZERO) ** exponent
        return {(): value} if value else {}
    if exponent < 0:
        raise InputError("cannot divide by an expression that holds symbols. Substitute values for them first.")
    if len(terms) == 1 and exponent:
        return {monomial_power(key, exponent): value**exponent for key, value in terms.items()}
    if exponent > 2:
        _require_power(terms, exponent)
    result: Terms = {(): ONE}
    for _ in range(exponent):
        result = multiply(result, terms)
    return result


def adams(terms: Terms, order: int) -> Terms:
    """ψ_m: y → y^m and t → t^m, inside the symbols too."""
    return {adams_monomial(monomial, order): coefficient.adams(order) for monomial, coefficient in terms.items()}


def replace(terms: Terms, rule: Callable[[Symbol], Terms | None]) -> Terms:
    """Put in values for symbols.

    Args:
        terms: The polynomial.
        rule: Gives the value of a symbol at (y, t), or None to keep the symbol. The same symbol at (y^m, t^m) is
            replaced by ψ_m of that value.
    """
    values: dict[Symbol, Terms | None] = {}

    def value_of(symbol: Symbol) -> Terms | None:
        if symbol not in values:
            values[symbol] = rule(symbol) if symbol.adams == 1 else value_of(symbol._replace(adams=1))
        return values[symbol]

    @cache
    def image(symbol: Symbol, exponent: int) -> Terms | None:
        value = value_of(symbol)
        return None if value is None else power(adams(value, symbol.adams), exponent)

    summands = []
    for monomial, coefficient in terms.items():
        # The symbols that stay go in at once. One by one, they would cost the square of their number.
        kept = tuple(factor for factor in monomial if value_of(factor[0]) is None)
        product: Terms = {kept: coefficient}
        for factor in monomial:
            if product and (value := image(*factor)) is not None:
                product = multiply(product, value)
        summands.append(product)
    return total(summands)


def _degree(terms: Terms) -> int:
    return max((sum(exponent for _, exponent in monomial) for monomial in terms), default=0)


def _require_room(terms: int, degree: int, *factors: Terms) -> int:
    """Raise SizeLimitError if a product of this degree is too large. Returns a bound on its number of terms."""
    symbols = {symbol for factor in factors for monomial in factor for symbol, _ in monomial}
    terms = monomial_count(len(symbols) + 1, degree, at_most=terms)
    require_memory(terms * _BYTES_PER_TERM, _REMEDY)
    return terms


def _require_power(base: Terms, exponent: int) -> None:
    """Each step on the way to a power is small, so that none of them would be refused."""
    if (terms := monomial_count(len(base), exponent, at_most=2**100)) * exponent > _FEW_PAIRS:
        terms = _require_room(terms, exponent * _degree(base), base)
        # The average coefficient is like one of these powers, times a multinomial coefficient.
        tops = (power_bits(value.top, exponent // len(base)) for value in base.values())
        bottoms = (power_bits(value.bottom, exponent // len(base)) for value in base.values())
        require_memory(terms * (max(*tops, *bottoms) + exponent) // 4, _REMEDY)
        if (cost := Cost(terms * exponent * _MICROSECONDS_PER_PAIR)).is_long:
            cost.require(_REMEDY)
