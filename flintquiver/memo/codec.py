"""Values as bytes and back. Equal values give equal bytes, and nothing is pickled."""

import json
import struct
from collections.abc import Callable, Sequence
from typing import Generic, NamedTuple, TypeVar

from flintquiver.algebra.expression import RationalFunction, from_dict, from_ratio, ratio_of
from flintquiver.algebra.ratio import Ratio
from flintquiver.algebra.symbols import SINGLE_CENTERED, Symbol
from flintquiver.kernel.graded import Basis, Graded, Part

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
    """For elements whose symbols have charges of length `size`. Only `positions` are stored, in that order."""
    return Codec(
        lambda elements: encode_parts(list(map(basis.to_parts, elements)), positions),
        lambda payload: list(map(basis.from_parts, decode_parts(payload, positions, size))),
    )


def encode_parts(elements: Sequence[Sequence[Part]], positions: Sequence[int]) -> bytes:
    """A line of JSON, [symbols, monomials, elements], and then the coefficients. docs/cache.md has more."""
    used = {part[:2] for parts in elements for part in parts}
    distinct = {symbol for factors, _ in used for symbol, _ in factors}
    symbols = sorted(([symbol.charge[i] for i in positions], symbol.adams, symbol) for symbol in distinct)
    places = {symbol: place for place, (_, _, symbol) in enumerate(symbols)}
    monomials = sorted((sorted([(places[symbol], power) for symbol, power in key[0]]), key[1], key) for key in used)
    rows = {key: row for row, (_, _, key) in enumerate(monomials)}
    tables: list[list[int]] = []
    blobs = []
    for parts in elements:
        tables.append([])
        for row, _, (_, _, power, width, blob) in sorted((rows[part[:2]], part.y_power % 2, part) for part in parts):
            tables[-1] += row, power, width, len(blob) // width
            blobs.append(blob)
    header = [[row[:2] for row in symbols], [row[:2] for row in monomials], tables]
    return b"".join([_json_bytes(header), b"\n", *blobs])


def decode_parts(payload: bytes, positions: Sequence[int], size: int) -> list[list[Part]]:
    offset = payload.index(b"\n") + 1
    stored_symbols, stored_monomials, tables = json.loads(payload[:offset])
    symbols = [Symbol(SINGLE_CENTERED, _spread(charge, positions, size), adams) for charge, adams in stored_symbols]
    monomials = [
        (tuple(sorted([(symbols[place], power) for place, power in factors])), t) for factors, t in stored_monomials
    ]
    elements: list[list[Part]] = []
    for table in tables:
        elements.append([])
        for row, power, width, length in zip(*[iter(table)] * 4, strict=True):
            end = offset + width * length
            if width < 1 or length < 1 or end > len(payload):
                raise ValueError("the payload is too short")
            factors, t_power = monomials[row]
            elements[-1].append(Part(factors, t_power, power, width, payload[offset:end]))
            offset = end
    return elements


def _spread(charge: Sequence[int], positions: Sequence[int], size: int) -> tuple[int, ...]:
    ranks = [0] * size
    for position, rank in zip(positions, charge, strict=True):
        ranks[position] = rank
    return tuple(ranks)
