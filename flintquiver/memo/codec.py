"""Values as bytes and back. Equal values give equal bytes, and nothing is pickled."""

import json
import struct
from collections.abc import Callable, Sequence
from typing import Generic, NamedTuple, TypeVar

from flint import fmpz_poly

from flintquiver.algebra.expression import RationalFunction, from_dict, from_ratio, ratio_of
from flintquiver.algebra.graded import Basis, Graded, Part, trimmed
from flintquiver.algebra.packing import pack
from flintquiver.algebra.ratio import Ratio
from flintquiver.algebra.symbols import SINGLE_CENTERED, Symbol

Value = TypeVar("Value")

DECODING_ERRORS = (ArithmeticError, LookupError, RecursionError, TypeError, ValueError, struct.error)

_STRUCT_CODES = {1: "b", 2: "h", 4: "i", 8: "q"}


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

    The bytes are a line of JSON, with a row [symbols, power of t, power of y, width, length] for each polynomial of
    each element, and then all coefficients as little-endian two's complement integers of their width.
    """

    def encode(elements: Sequence[Graded]) -> bytes:
        header: list[list[object]] = []
        blobs = []
        for element in elements:
            rows = [
                (sorted(([s.charge[i] for i in positions], s.adams, power) for s, power in symbols), t, y, polynomial)
                for symbols, t, y, polynomial in basis.parts(trimmed(element))
            ]
            header.append([])
            for *labels, polynomial in sorted(rows, key=lambda row: row[:3]):
                width, blob = _coefficient_bytes(polynomial)
                header[-1].append([*labels, width, len(blob) // width])
                blobs.append(blob)
        return b"".join([_json_bytes(header), b"\n", *blobs])

    def decode(payload: bytes) -> Sequence[Graded]:
        offset = payload.index(b"\n") + 1
        charges: dict[tuple[int, ...], tuple[int, ...]] = {}

        def symbol(stored: tuple[int, ...], adams: int) -> Symbol:
            if stored not in charges:
                ranks = dict(zip(positions, stored, strict=True))
                charges[stored] = tuple(ranks.get(node, 0) for node in range(size))
            return Symbol(SINGLE_CENTERED, charges[stored], adams)

        elements = []
        for rows in json.loads(payload[:offset]):
            parts: list[Part] = []
            for factors, t, y, width, length in rows:
                symbols = tuple(sorted((symbol(tuple(charge), adams), power) for charge, adams, power in factors))
                parts.append((symbols, t, y, _polynomial(payload[offset : offset + width * length], width, length)))
                offset += width * length
            elements.append(basis.from_parts(parts))
        return elements

    return Codec(encode, decode)


def _coefficient_bytes(polynomial: fmpz_poly) -> tuple[int, bytes]:
    needed, length = polynomial.height_bits() // 8 + 1, polynomial.length()
    width = needed if needed > 8 else 1 << (needed - 1).bit_length()
    # Adding half the range to each digit stops all borrowing. Flipping that bit again leaves two's complement.
    bias = int.from_bytes((bytes(width - 1) + b"\x80") * length, "little")
    return width, ((int(pack(polynomial, 8 * width)) + bias) ^ bias).to_bytes(width * length, "little")


def _polynomial(blob: bytes, width: int, length: int) -> fmpz_poly:
    if width < 1 or len(blob) != width * length:
        raise ValueError("the payload is too short")
    if width in _STRUCT_CODES:
        return fmpz_poly(list(struct.unpack(f"<{length}{_STRUCT_CODES[width]}", blob)))
    return fmpz_poly([int.from_bytes(blob[i : i + width], "little", signed=True) for i in range(0, len(blob), width)])
