"""Symbols with their arguments: OmS(1,1,1;y^2,t^2) as text, OmS[{1,1,1},y^2,t^2] or sympy's OmS((1, 1, 1), y, t)."""

from typing import Any

from flintquiver.algebra import symbols
from flintquiver.algebra.symbols import Symbol
from flintquiver.errors import InputError
from flintquiver.parsing.tokens import Tokens

CLOSING = {"(": ")", "[": "]", "{": "}"}

SYMBOL_NAMES = {name: name for name in symbols.NAMES} | {
    "Om": symbols.INDEX,
    "Omb": symbols.RATIONAL_INDEX,
    "OmT": symbols.TOTAL,
    "HiggsG": symbols.STACK,
    "Coulombg": symbols.COULOMB_INDEX,
    "CoulombH": symbols.H_FACTOR,
}
"""Our own names, and those of CoulombHiggs."""


def read_symbol(tokens: Tokens) -> Symbol:
    """Take a symbol's name and its arguments."""
    name, opening = SYMBOL_NAMES[tokens.take()], tokens.next
    if not tokens.skip("(", "["):
        raise tokens.unexpected(f"the charge of {name}, in brackets,")
    arguments = _read_list(tokens)
    if tokens.skip("|"):
        arguments = [arguments, _read_list(tokens)]
    has_semicolon = tokens.skip(";")
    fugacities = [] if has_semicolon and tokens.skip("1") else _read_fugacities(tokens)
    tokens.expect(CLOSING[opening])

    letters, orders = "".join(letter for letter, _ in fugacities), {order for _, order in fugacities} or {1}
    if letters not in ("yt", "y", "t", "") or len(orders) > 1 or 0 in orders:
        raise InputError(f"the fugacities of {name} do not fit. Give y and t to the same positive power: y^2,t^2.")
    # Plain text leaves out "y,t". In CoulombHiggs only OmS shows its t.
    if name != symbols.SINGLE_CENTERED if opening == "[" else not (letters or has_semicolon):
        letters = "yt"
    charge, parts = _read_charges(name, arguments)
    return Symbol(name, charge, orders.pop(), parts, letters)


def _read_list(tokens: Tokens, depth: int = 0) -> list[Any]:
    """Whole numbers and lists of them, up to a closing bracket or the first fugacity."""
    entries: list[Any] = []
    while True:
        if (opening := tokens.next) in CLOSING and depth < 2:
            tokens.take()
            entries.append(_read_list(tokens, depth + 1))
            tokens.expect(CLOSING[opening])
        else:
            entries.append(_read_count(tokens))
        if not tokens.skip(",") or tokens.next in ("y", "t", "y_", "t_", ")"):
            return entries


def _read_count(tokens: Tokens) -> int:
    if not (tokens.next.isascii() and tokens.next.isdigit() and len(tokens.next) < 100):
        raise tokens.unexpected("a non-negative integer")
    return int(tokens.take())


def _read_fugacities(tokens: Tokens) -> list[tuple[str, int]]:
    found = []
    while tokens.next in ("y", "t", "y_", "t_"):
        letter, order = tokens.take()[0], 1
        if tokens.skip("^"):
            is_braced = tokens.skip("{")
            order = _read_count(tokens)
            if is_braced:
                tokens.expect("}")
        found.append((letter, order))
        tokens.skip(",")
    return found


def _read_charges(name: str, arguments: list[Any]) -> tuple[tuple[int, ...], tuple[tuple[tuple[int, ...], int], ...]]:
    """The total charge, and for a Coulomb index or an H also its parts."""
    if name not in (symbols.COULOMB_INDEX, symbols.H_FACTOR):
        charge = arguments[0] if len(arguments) == 1 and isinstance(arguments[0], list) else arguments
        if not _is_charge(charge):
            raise InputError(f"{name} needs one charge that is not zero. Write it as in {name}(1,1,1).")
        return tuple(charge), ()
    if name == symbols.H_FACTOR:
        charges, counts = arguments if len(arguments) == 2 else ([], [])
    else:
        charges = arguments[0] if len(arguments) == 1 and not _is_charge(arguments[0]) else arguments
        counts = [1] * len(charges) if isinstance(charges, list) else []
    is_fit = _is_charge(counts) and all(counts) and isinstance(charges, list) and all(map(_is_charge, charges))
    if not is_fit or len(charges) != len(counts) or len(set(map(len, charges))) != 1:
        raise InputError(
            f"the charges of {name} do not fit. Write them as in CoulombIndex((0,2),(1,0)) or H((0,1),(1,0)|1,2)."
        )
    parts = tuple(sorted(zip(map(tuple, charges), counts, strict=True)))
    return tuple(sum(count * part[node] for part, count in parts) for node in range(len(charges[0]))), parts


def _is_charge(entries: object) -> bool:
    return isinstance(entries, list) and all(isinstance(entry, int) for entry in entries) and any(entries)
