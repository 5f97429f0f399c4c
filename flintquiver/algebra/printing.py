"""Results as plain text, the way a physicist writes them."""

from collections.abc import Iterable

from flintquiver.algebra.ratio import Ratio, Row
from flintquiver.algebra.symbols import Monomial, Terms, in_order


def format_terms(terms: Terms) -> str:
    return format_sum(in_order(terms))


def format_sum(terms: Iterable[tuple[Monomial, Ratio]]) -> str:
    return _sum(_term(monomial, coefficient) for monomial, coefficient in terms)


def _term(monomial: Monomial, coefficient: Ratio) -> str:
    rows = coefficient.numerator_rows()
    factors = [_power(str(symbol), power) for symbol, power in monomial]
    if len(rows) == 1:
        text = _product(rows[0], factors)
    elif not factors and coefficient.is_laurent:
        text = _polynomial(rows)
    elif all(value < 0 for _, _, value in rows):
        return "-" + _term(monomial, -coefficient)
    else:
        text = "*".join([f"({_polynomial(rows)})", *factors])
    return text if coefficient.is_laurent else f"{text}/({_polynomial(coefficient.denominator_rows())})"


def _polynomial(rows: list[Row]) -> str:
    return _sum(_product(row, []) for row in rows)


def _product(row: Row, symbols: list[str]) -> str:
    y_power, t_power, value = row
    factors = [_power(name, power) for name, power in (("y", y_power), ("t", t_power)) if power] + symbols
    if abs(value) != 1 or not factors:
        factors.insert(0, str(abs(value)))
    return ("-" if value < 0 else "") + "*".join(factors)


def _power(base: str, power: int) -> str:
    return base if power == 1 else f"{base}^{power}"


def _sum(summands: Iterable[str]) -> str:
    return " + ".join(summands).replace("+ -", "- ") or "0"
