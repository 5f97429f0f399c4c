"""Checks on the arguments from which users build expressions."""

from flint import fmpq

from flintquiver.algebra.numbers import as_exact, read_integer, read_sequence
from flintquiver.errors import DimensionVectorError, InputError, quoted


def read_term(key: object, value: object) -> tuple[int, int, fmpq]:
    """One entry of the dict that makes a Laurent polynomial, as (power of y, power of t, coefficient)."""
    powers = [read_integer(power) for power in read_sequence(key) or (key, 0)]
    if len(powers) != 2 or powers[0] is None or powers[1] is None or (number := as_exact(value)) is None:
        raise InputError(
            f"{quoted(key)}: {quoted(value)} is not a term. Map a power of y, or (power of y, power of t), "
            "to an int or a Fraction."
        )
    return powers[0], powers[1], number


def read_symbol_charge(value: object) -> tuple[int, ...]:
    """The charge of a symbol: non-negative integers, not all zero. Raises DimensionVectorError otherwise."""
    entries = [read_integer(entry) for entry in read_sequence(value) or ()]
    charge = tuple(entry for entry in entries if entry is not None and entry >= 0)
    if len(charge) < len(entries) or not any(charge):
        raise DimensionVectorError(f"{quoted(value)} is not a charge. Give non-negative integers, not all zero.")
    return charge


def read_adams_order(value: object) -> int:
    """The m of an Adams operation ψ_m: a positive integer. Raises InputError otherwise."""
    if (order := read_integer(value)) is None or order < 1:
        raise InputError(f"{quoted(value)} is not the order of an Adams operation. Give a positive integer.")
    return order
