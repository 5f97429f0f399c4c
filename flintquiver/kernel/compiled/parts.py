"""Between rows and the parts of `graded.py`, whose coefficients are bytes. The cache and FLINT both read those.

A part is y^k·f(q) and a row is z^k·f(q), so the sign of f changes where k is odd.
"""

from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import NDArray

from flintquiver.kernel.compiled.jit import Floats, Integers, Record, Records, compiled, inline, signed
from flintquiver.kernel.compiled.job import UNBOUNDED
from flintquiver.kernel.compiled.lanes import LANES, broadcast, new_vectors, store, vectors_for
from flintquiver.kernel.compiled.monomials import Monomials
from flintquiver.kernel.compiled.primes import DIGIT_BITS
from flintquiver.kernel.compiled.rows import ROW, Rows, integer_norm_bits, vector_counts
from flintquiver.kernel.graded import Part

_DIGIT_BYTES = DIGIT_BITS // 8


def to_parts(rows: Rows, monomials: Monomials, shift: int = 0) -> list[Part]:
    """One part for each row, times y^shift."""
    table = rows.table
    planes = table["planes"].astype(np.int64)
    widths, blob = (
        np.empty(len(table), np.int64),
        np.empty(int((_DIGIT_BYTES * planes + 2) @ table["length"]), np.uint8),
    )
    used = _write_bytes(table, rows.digits, np.empty(planes.max(initial=0) + 1, np.int64), widths, blob)
    payload, ends = blob[:used].data, accumulate((widths * table["length"]).tolist(), initial=0)
    coefficients = [payload[start:end].tobytes() for start, end in pairwise(ends)]
    symbols, y_powers = map(monomials.symbols, table["monomial"].tolist()), (table["lowest"] + shift).tolist()
    return list(map(Part, symbols, table["t_power"].tolist(), y_powers, widths.tolist(), coefficients))


def from_parts(parts: Sequence[Part], slots: Sequence[int] | int, monomials: Monomials, shift: int = 0) -> Rows:
    """One row for each part, times y^shift. Raises LookupError or ValueError on a part that no row can hold."""
    table = np.zeros(len(parts), ROW)
    if not parts:
        return Rows(table, new_vectors(0))
    symbols, t_powers, y_powers, widths, coefficients = zip(*parts, strict=True)
    if max(map(abs, t_powers + y_powers)) > UNBOUNDED // 4:
        raise ValueError("a power is too high for the kernel")
    table["slot"], table["t_power"], table["lowest"] = slots, t_powers, np.add(y_powers, shift)
    table["monomial"] = monomials.numbers(symbols)
    table["code"] = monomials.tree.nodes["code"][table["monomial"]]
    table["length"] = np.floor_divide(list(map(len, coefficients)), widths)
    table["planes"] = np.floor_divide(widths, _DIGIT_BYTES) + 1
    digits, blob = new_vectors(int(vector_counts(table).sum())), np.frombuffer(b"".join(coefficients), np.uint8)
    _read_bytes(table, np.array(widths), blob, monomials.tree.nodes, digits)
    return Rows(table, digits)


@inline
def _read_digits(row: Record, digits: Floats, i: int, sign: int, result: Integers) -> None:
    """Coefficient i times the sign, in two's complement: digits from 0 to 2^48 − 1, and a last one of either sign."""
    step, carry = LANES * vectors_for(row.length), 0
    for plane in range(row.planes):
        carry += sign * signed(digits[LANES * row.start + plane * step + i])
        result[plane], carry = carry & ((1 << DIGIT_BITS) - 1), carry >> DIGIT_BITS
    result[row.planes] = carry


@inline
def _width(row: Record, digits: Floats, scratch: Integers) -> int:
    """The bytes that hold the largest size and a sign bit, rounded up to 1, 2, 4 or 8 if they are fewer than 8."""
    bits = 0
    for i in range(row.length):
        _read_digits(row, digits, i, 1, scratch)
        if scratch[row.planes] < 0:
            _read_digits(row, digits, i, -1, scratch)
        for plane in range(bits // DIGIT_BITS, row.planes):
            while scratch[plane] >> max(bits - DIGIT_BITS * plane, 0):
                bits += 1
    width = bits // 8 + 1
    while width < 8 and width & (width - 1):
        width += 1
    return width


@compiled
def _write_bytes(table: Records, digits: Floats, scratch: Integers, widths: Integers, blob: NDArray[np.uint8]) -> int:
    used = 0
    for index, row in enumerate(table):
        width = widths[index] = _width(row, digits, scratch)
        for i in range(row.length):
            _read_digits(row, digits, i, -1 if row.lowest & 1 else 1, scratch)
            for byte in range(width):
                plane = min(byte // _DIGIT_BYTES, row.planes)
                blob[used + byte] = scratch[plane] >> 8 * (byte - _DIGIT_BYTES * plane) & 255
            used += width
    return used


@compiled
def _read_bytes(table: Records, widths: Integers, blob: NDArray[np.uint8], nodes: Records, digits: Floats) -> None:
    used = read = 0
    for index, row in enumerate(table):
        width, step, sign = widths[index], vectors_for(row.length), -1 if row.lowest & 1 else 1
        row.start, planes = used, 0
        for vector in range(row.planes * step):
            store(digits, used + vector, broadcast(0.0))
        for i in range(row.length):
            carry = 0
            for plane in range(row.planes):
                for byte in range(_DIGIT_BYTES * plane, min(_DIGIT_BYTES * (plane + 1), width)):
                    value = signed(blob[read + byte])
                    if byte == width - 1 and value >= 128:
                        value -= 256
                    carry += value << 8 * (byte - _DIGIT_BYTES * plane)
                higher = (carry + (1 << DIGIT_BITS - 1)) >> DIGIT_BITS
                digit, carry = carry - (higher << DIGIT_BITS), higher
                digits[LANES * (used + plane * step) + i] = sign * digit
                if digit:
                    planes = max(planes, plane + 1)
            read += width
        row.planes, used = planes, used + planes * step
        if planes:
            row.norm_bits = integer_norm_bits(row, digits) - nodes[row.monomial].denominator_bits
        else:
            row.length = 0
