"""Results as plain data, fit for JSON. docs/formats.md describes the format."""

from collections.abc import Mapping
from itertools import zip_longest
from typing import Any, NoReturn, get_args

from flint import fmpq

from flintquiver.algebra.caveats import Caveat, Kind
from flintquiver.algebra.numbers import read_rational, read_sequence
from flintquiver.algebra.ratio import Ratio, Row
from flintquiver.algebra.symbols import (
    COULOMB_INDEX,
    H_FACTOR,
    NAMES,
    Monomial,
    Symbol,
    Terms,
    collect,
    in_order,
    monomial_of,
)
from flintquiver.errors import InputError, quoted


def write_terms(terms: Terms) -> dict[str, Any]:
    """The polynomial as dicts, lists, ints and text, with its terms in the order of printing."""
    return {"terms": [_write_term(monomial, coefficient) for monomial, coefficient in in_order(terms)]}


def read_terms(data: object) -> Terms:
    """The inverse of `write_terms`. Raises InputError for data of any other shape."""
    return collect(_read_term(term) for term in _list(_fields(data, {"terms"}, optional=("caveat",))["terms"]))


def write_caveat(caveat: Caveat | None) -> dict[str, Any]:
    """The field that stands beside the terms, if there is a caveat."""
    return {"caveat": caveat._asdict()} if caveat else {}


def read_caveat(data: Mapping[str, Any]) -> Caveat | None:
    """The inverse of `write_caveat`."""
    if "caveat" not in data:
        return None
    fields = _fields(data["caveat"], {"kind", "given"})
    if fields["kind"] not in get_args(Kind) or not isinstance(fields["given"], str):
        _refuse(fields, 'a caveat of the kind "genus" or "without t"')
    return Caveat(**data["caveat"])


def _write_term(monomial: Monomial, coefficient: Ratio) -> dict[str, Any]:
    symbols = [_write_factor(symbol, power) for symbol, power in monomial]
    term = {"symbols": symbols, "numerator": _write_rows(coefficient.numerator_rows())}
    return term if coefficient.is_laurent else {**term, "denominator": _write_rows(coefficient.denominator_rows())}


def _write_factor(symbol: Symbol, power: int) -> dict[str, Any]:
    factor = {"name": symbol.name, "charge": list(symbol.charge), "adams": symbol.adams, "power": power}
    if symbol.parts:
        factor["parts"] = [{"charge": list(charge), "multiplicity": count} for charge, count in symbol.parts]
    return factor if symbol.fugacities == "yt" else {**factor, "fugacities": symbol.fugacities}


def _write_rows(rows: list[Row]) -> list[list[int | str]]:
    return [[y_power, t_power, str(value)] for y_power, t_power, value in rows]


def _read_term(data: object) -> tuple[Monomial, Ratio]:
    term = _fields(data, {"numerator"}, optional=("symbols", "denominator"))
    numerator, denominator = (
        Ratio.from_rows(map(_read_row, _list(rows)))
        for rows in (term["numerator"], term.get("denominator", [[0, 0, 1]]))
    )
    if not denominator:
        _refuse(term["denominator"], "a denominator other than zero")
    return monomial_of(map(_read_factor, _list(term.get("symbols", [])))), numerator / denominator


def _read_factor(data: object) -> tuple[Symbol, int]:
    factor = _fields(data, {"name", "charge", "adams", "power"}, optional=("parts", "fugacities"))
    name, fugacities, charge = factor["name"], factor.get("fugacities", "yt"), _read_charge(factor["charge"])
    if name not in NAMES:
        _refuse(name, f"one of the names {', '.join(NAMES)}")
    if fugacities not in ("yt", "y", "t", ""):
        _refuse(fugacities, 'the fugacities "yt", "y", "t" or ""')
    fields = [_fields(part, {"charge", "multiplicity"}) for part in _list(factor.get("parts", []))]
    parts = sorted((_read_charge(part["charge"]), _integer(part["multiplicity"], minimum=1)) for part in fields)
    total = tuple(map(sum, zip_longest(*([count * rank for rank in part] for part, count in parts), fillvalue=-1)))
    if total != (charge if name in (COULOMB_INDEX, H_FACTOR) else ()):
        _refuse(factor.get("parts"), "parts only for a Coulomb index or an H, which add up to its charge")
    symbol = Symbol(str(name), charge, 1, tuple(parts), str(fugacities))
    return symbol.under_adams(_integer(factor["adams"], minimum=1)), _integer(factor["power"], minimum=1)


def _read_charge(data: object) -> tuple[int, ...]:
    charge = tuple(_integer(rank, minimum=0) for rank in _list(data))
    return charge if any(charge) else _refuse(data, "a charge other than zero")


def _read_row(data: object) -> Row:
    row = _list(data)
    if len(row) != 3 or isinstance(row[2], float) or (value := read_rational(row[2])) is None:
        _refuse(data, 'a row [power of y, power of t, exact coefficient] such as [-2, 0, "1/2"]')
    return _integer(row[0]), _integer(row[1]), fmpq(value.numerator, value.denominator)


def _fields(data: object, required: set[str], optional: tuple[str, ...] = ()) -> Mapping[str, object]:
    # An unknown field is refused: a misspelt "denominator" must not turn into a wrong value.
    if not isinstance(data, Mapping) or set(data) - set(optional) != required:
        _refuse(data, f"an object with the fields {', '.join([*sorted(required), *optional])}")
    return data


def _list(data: object) -> list[object]:
    entries = read_sequence(data)
    return _refuse(data, "a list") if entries is None else entries


def _integer(data: object, minimum: int | None = None) -> int:
    if type(data) is not int or (minimum is not None and data < minimum):
        _refuse(data, "an integer" if minimum is None else f"an integer of at least {minimum}")
    return data


def _refuse(found: object, expected: str) -> NoReturn:
    raise InputError(
        f"found {quoted(found)} where a result has {expected}. "
        'Pass what to_dict() returned, or the "result" field of the JSON output.'
    )
