"""Values as bytes and back. Equal values give equal bytes, and nothing is pickled."""

import json
import struct
from collections.abc import Callable, Sequence
from typing import Generic, NamedTuple, TypeVar

from flintquiver.algebra.expression import RationalFunction, from_dict, from_ratio, ratio_of
from flintquiver.algebra.ratio import Ratio
from flintquiver.algebra.symbols import SINGLE_CENTERED, Symbol
from flintquiver.kernel.graded import Basis, Graded, trimmed
from flintquiver.kernel.packing import coefficient_bytes, polynomial_from_bytes

Value = TypeVar("Value")

DECODING_ERRORS = (ArithmeticError, LookupError, RecursionError, TypeError, ValueError, struct.error)


class Codec(NamedTuple, Generic[Value]):
    encode: Callable[[Value], bytes]
    decode: Callable[[bytes], Value]


def _json_bytes(data: object) -> bytes:
    return json.dumps(data, separators=(",", ":")).encode()


INTEGER: Codec[int] = Codec(lambda value: str(value).encode(), int)
RATIO: Codec[Ratio] = Codec(
    lambda value: _json_bytes(from_ratio(value).to_dict()),
    lambda payload: ratio_of(RationalFunction(from_dict(json.loads(payload)))),
)


def graded_codec(basis: Basis, positions: Sequence[int], size: int) -> Codec[Sequence[Graded]]:
    """For a list of elements whose symbols have charges of length `size`. Only `positions` are stored, in that order.

    The bytes are a line of JSON, [symbols, monomials, elements], and then the coefficients. docs/cache.md has more.
    """

    def encode(elements: Sequence[Graded]) -> bytes:
        listed = [basis.parts(trimmed(element)) for element in elements]
        used = {number: basis.monomial(number) for parts in listed for number, _, _ in parts}
        distinct = {symbol for factors, _ in used.values() for symbol, _ in factors}
        symbols = sorted(([symbol.charge[i] for i in positions], symbol.adams, symbol) for symbol in distinct)
        places = {symbol: place for place, (_, _, symbol) in enumerate(symbols)}
        monomials = sorted(
            (sorted([(places[symbol], power) for symbol, power in factors]), t, number)
            for number, (factors, t) in used.items()
        )
        rows = {number: row for row, (_, _, number) in enumerate(monomials)}
        tables: list[list[int]] = []
        blobs = []
        for parts in listed:
            tables.append([])
            for number, power, polynomial in sorted(parts, key=lambda part: 2 * rows[part[0]] + part[1] % 2):
                width, blob = coefficient_bytes(polynomial)
                tables[-1] += rows[number], power, width, len(blob) // width
                blobs.append(blob)
        header = [[row[:2] for row in symbols], [row[:2] for row in monomials], tables]
        return b"".join([_json_bytes(header), b"\n", *blobs])

    def decode(payload: bytes) -> Sequence[Graded]:
        offset = payload.index(b"\n") + 1
        stored_symbols, monomials, tables = json.loads(payload[:offset])
        symbols = [Symbol(SINGLE_CENTERED, _spread(charge, positions, size), adams) for charge, adams in stored_symbols]
        numbers = [
            basis.number(tuple(sorted([(symbols[place], power) for place, power in factors])), t)
            for factors, t in monomials
        ]
        elements: list[Graded] = []
        for table in tables:
            parts = []
            for place, power, width, length in zip(*[iter(table)] * 4, strict=True):
                parts.append((numbers[place], power, polynomial_from_bytes(payload, offset, width, length)))
                offset += width * length
            elements.append(basis.from_parts(parts))
        return elements

    return Codec(encode, decode)


def _spread(charge: Sequence[int], positions: Sequence[int], size: int) -> tuple[int, ...]:
    ranks = [0] * size
    for position, rank in zip(positions, charge, strict=True):
        ranks[position] = rank
    return tuple(ranks)
