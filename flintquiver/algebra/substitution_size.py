"""The memory that it takes to put in values for y and t, estimated before FLINT is asked for it."""

from math import comb, prod

from flint import fmpq

from flintquiver.algebra.ratio import Ratio


def substitution_bytes(value: Ratio, y: Ratio, t: Ratio) -> int:
    """The size of the highest powers of these y and t that `value` needs."""
    terms, bits = 1, 0
    for axis, (base, lowest) in enumerate(((y, value.y_power), (t, value.t_power))):
        exponent = max(abs(lowest), abs(lowest + int(value.top.degrees()[axis])), int(value.bottom.degrees()[axis]))
        for polynomial in (base.top, base.bottom):
            if count := len(polynomial):
                box = prod(exponent * int(degree) + 1 for degree in polynomial.degrees())
                terms *= min(box, comb(exponent + count - 1, count - 1)) if count < 4 else box
                # No coefficient of a power is above that power of the sum of the absolute values.
                total = sum(map(abs, polynomial.coeffs()), fmpq())
                bits += exponent * int((total.p - 1).bit_length() + (total.q - 1).bit_length())
    return terms * (16 + bits // 8)
