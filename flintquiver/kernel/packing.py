"""Kronecker packing: a polynomial in q as the one integer that it gives at q = 2^bits.

Sums and shifts of polynomials are then single big-integer operations. Evaluation is a ring homomorphism from
Z[q]/(q^length) onto the integers modulo 2^(bits·length), so coefficients may overflow on the way: only those of
the polynomial that is unpacked at the end must fit.
"""

import struct

import numpy as np
from flint import fmpq, fmpz, fmpz_poly

from flintquiver.algebra.expression import Laurent

_STRUCT_CODES = {1: "b", 2: "h", 4: "i", 8: "q"}


def bits_for(bound: int) -> int:
    """Whole bytes, in bits, that hold every coefficient of either sign up to `bound` in size."""
    return 8 * (bound.bit_length() // 8 + 1)


def pack(polynomial: fmpz_poly, bits: int) -> fmpz:
    return polynomial(fmpz(1) << bits)


def digit_bias(bits: int, length: int) -> int:
    """Half the range in every digit. Adding it makes them all non-negative, so that none borrows from the next."""
    return int.from_bytes((bytes(bits // 8 - 1) + b"\x80") * length, "little")


def unpack(packed: fmpz, bits: int, length: int) -> fmpz_poly:
    """The polynomial modulo q^length, with coefficients in [−2^(bits−1), 2^(bits−1)), that packs to this value."""
    width, half = bits // 8, 1 << (bits - 1)
    bias = digit_bias(bits, length)
    digits = ((int(packed) + bias) & ((1 << bits * length) - 1)).to_bytes(width * length, "little")
    if width < 8 < length:
        padded = np.zeros((length, 8), np.uint8)
        padded[:, :width] = np.frombuffer(digits, np.uint8).reshape(length, width)
        return fmpz_poly((padded.view("<i8").ravel() - half).tolist())
    starts = range(0, width * length, width)
    return fmpz_poly([int.from_bytes(digits[start : start + width], "little") - half for start in starts])


def coefficient_bytes(polynomial: fmpz_poly) -> tuple[int, bytes]:
    """The width of a coefficient in bytes, and all coefficients in little-endian two's complement."""
    needed, length = polynomial.height_bits() // 8 + 1, polynomial.length()
    width = needed if needed > 8 else 1 << (needed - 1).bit_length()
    # Flipping the top bit of each biased digit leaves two's complement.
    bias = digit_bias(8 * width, length)
    return width, ((int(pack(polynomial, 8 * width)) + bias) ^ bias).to_bytes(width * length, "little")


def polynomial_from_bytes(width: int, coefficients: bytes) -> fmpz_poly:
    """The inverse of `coefficient_bytes`."""
    if width in _STRUCT_CODES:
        return fmpz_poly(list(struct.unpack(f"<{len(coefficients) // width}{_STRUCT_CODES[width]}", coefficients)))
    starts = range(0, len(coefficients), width)
    return fmpz_poly([int.from_bytes(coefficients[start : start + width], "little", signed=True) for start in starts])


def index_from_value(value: fmpq, y_bits: int, dimension: int) -> Laurent:
    """The symmetric Laurent polynomial Σ b_p (−y)^(2p − dimension) that has this value at y = 2^y_bits.

    No b_p may pass y²/4 in size. That margin, and Poincaré duality, check that no digit has overflowed.
    """
    if not value:
        return Laurent(0)
    scaled, bits = value * fmpq(-1 << y_bits) ** dimension, 2 * y_bits
    half, length = 1 << (bits - 1), max(dimension + 1, 0)
    # With half the base added to each digit, none borrows from the next, and they can be cut from the binary form.
    biased = int(scaled.p) + int(format(half, "b") * length or "0", 2)
    binary = format(biased, f"0{bits * length}b")
    digits = [int(binary[place * bits : (place + 1) * bits], 2) - half for place in range(length)]
    fits = scaled.q == 1 and biased >= 0 and len(binary) == bits * length
    if not fits or digits != digits[::-1] or 2 * max(map(abs, digits)) > half:
        raise ArithmeticError("an index is past its expected size. Please report the input.")
    sign = -1 if dimension % 2 else 1
    return Laurent({2 * power - dimension: sign * digit for power, digit in enumerate(digits)})
