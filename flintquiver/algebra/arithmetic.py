"""Arithmetic on polynomials in symbols."""

from collections.abc import Callable, Iterable
from functools import cache
from itertools import chain

from flintquiver.algebra.ratio import ONE, ZERO
from flintquiver.algebra.symbols import Symbol, Terms, adams_monomial, collect, monomial_of
from flintquiver.errors import InputError


def total(summands: Iterable[Terms]) -> Terms:
    """The sum of any number of polynomials."""
    return collect(chain.from_iterable(summand.items() for summand in summands))


def add(left: Terms, right: Terms) -> Terms:
    """The sum of two polynomials."""
    return total((left, right))


def negate(terms: Terms) -> Terms:
    """The polynomial with every sign changed."""
    return {monomial: -coefficient for monomial, coefficient in terms.items()}


def multiply(left: Terms, right: Terms) -> Terms:
    """The product of two polynomials."""
    return collect((monomial_of(m + n) if m and n else m + n, a * b) for m, a in left.items() for n, b in right.items())


def power(terms: Terms, exponent: int) -> Terms:
    """A whole power. Raises InputError for a negative power of a polynomial that holds symbols."""
    if not any(terms):
        return collect([((), terms.get((), ZERO) ** exponent)])
    if exponent < 0:
        raise InputError("cannot divide by an expression that holds symbols. Substitute values for them first.")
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
    rule = cache(rule)

    @cache
    def image(symbol: Symbol, exponent: int) -> Terms:
        value = rule(symbol._replace(adams=1))
        return {((symbol, exponent),): ONE} if value is None else power(adams(value, symbol.adams), exponent)

    summands = []
    for monomial, coefficient in terms.items():
        product: Terms = {(): coefficient}
        for factor in monomial:
            product = product and multiply(product, image(*factor))
        summands.append(product)
    return total(summands)
