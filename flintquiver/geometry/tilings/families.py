"""The tilings of C³/Γ, L^{a,b,c} and Y^{p,q}, which are quotients of C³ or C⁴ by an Abelian group.

All follow one recipe. The nodes are characters of the group. An arrow is a product of coordinates, and adds their
charge. The terms are the cycles that use each coordinate once, and two terms that share an arrow have opposite signs.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import count, product
from math import gcd, prod
from typing import TypeAlias

from flintquiver.algebra.numbers import format_vector, read_integer, read_sequence
from flintquiver.errors import TilingError, quoted
from flintquiver.geometry.tilings.potential import Potential, Term, require_small
from flintquiver.quivers.graphs import Edge, components
from flintquiver.quivers.lattice import Vector

Recipe: TypeAlias = tuple[tuple[Edge, ...], Potential, str]
"""The arrows, the potential and the name."""

_Arrow: TypeAlias = tuple[int, int, str]
"""The source, the target, and the coordinates of which it is the product, one letter each."""


def orbifold(order: object, charges: object) -> Recipe:
    """C³/Γ for Γ = Z_order, or for a product of such groups."""
    orders = _integers(order, "the order of the group")
    if not orders or min(orders) < 1:
        raise TilingError(f"the order of the group is {quoted(order)}. Give a positive integer, or a list of them.")
    require_small(prod(orders))
    weights = [_integers(charge, "a charge") for charge in read_sequence(charges) or ()]
    if len(weights) != 3 or any(len(weight) != len(orders) for weight in weights):
        raise TilingError(
            f"the charges are {quoted(charges)}. Give those of x, y and z, each with one integer for each factor of "
            "the group, such as (1, 1, 3) for Z5 or ((1, 0), (0, 1), (1, 1)) for Z2 x Z2."
        )
    if any(sum(column) % modulus for *column, modulus in zip(*weights, orders, strict=True)):
        raise TilingError(
            f"the charges {quoted(charges)} do not add up to 0 modulo {quoted(order)}, so the quotient is not "
            "Calabi-Yau. Take the third to be minus the sum of the other two."
        )
    weights = [tuple(entry % modulus for entry, modulus in zip(weight, orders, strict=True)) for weight in weights]
    nodes = {character: node for node, character in enumerate(product(*map(range, orders)))}
    arrows = [
        (node, nodes[tuple((a + b) % n for a, b, n in zip(character, weight, orders, strict=True))], letter)
        for character, node in nodes.items()
        for letter, weight in zip("xyz", weights, strict=True)
    ]
    if len(parts := components(nodes.values(), (arrow[:2] for arrow in arrows))) > 1:
        raise TilingError(
            f"with the charges {quoted(charges)} a subgroup of order {len(parts)} acts trivially. Divide it out: "
            f"the group that acts has order {len(parts[0])}."
        )
    factors = (f"Z{modulus}{format_vector(column)}" for *column, modulus in zip(*weights, orders, strict=True))
    return *_with_potential(arrows, "xyz"), "C3/" + "x".join(factors)


def labc(*numbers: object) -> Recipe:
    """L^{a,b,c}, the quotient of C⁴ by the C* with charges a, b, −c and c − a − b."""
    a, b, c = _integers(numbers, "(a, b, c)")
    require_small(a + b)
    if not 0 <= a <= c <= b or not 0 < c < a + b:
        raise TilingError(f"there is no L^(a,b,c) for {quoted((a, b, c))}. Give 0 <= a <= c <= b, with 0 < c < a + b.")
    if (divisor := gcd(a, b, c)) > 1:
        raise TilingError(
            f"a, b and c = {a}, {b} and {c} have the common factor {divisor}, so they fit several orbifolds of "
            f"L({a // divisor},{b // divisor},{c // divisor}). If you mean a Y^(p,q), ask for that; otherwise write "
            "out the potential."
        )
    return *_quotient_of_c4(a, b, min(c, a + b - c), 1, (0, 0, 0, 0)), f"L({a},{b},{c})"


def ypq(*numbers: object) -> Recipe:
    """Y^{p,q}, which is L^{p−q,p+q,p}. If these have a common factor g, it is a Z_g orbifold of a smaller one."""
    p, q = _integers(numbers, "(p, q)")
    require_small(2 * p)
    if not 0 <= q <= p or not p:
        raise TilingError(f"there is no Y^(p,q) for {quoted((p, q))}. Give 0 <= q <= p, with p > 0.")
    g = gcd(p, q)
    # This choice makes Z_g act faithfully, and keeps the SU(2) that turns the last two coordinates.
    twist = next(twist for twist in count() if gcd((twist * (p - q) + p) // g, g) == 1)
    return *_quotient_of_c4((p - q) // g, (p + q) // g, p // g, g, (1, -1 - 2 * twist, twist, twist)), f"Y({p},{q})"


def _quotient_of_c4(a: int, b: int, c: int, order: int, twists: Vector) -> tuple[tuple[Edge, ...], Potential]:
    """The nodes are the C* charges 0 … a + b − 1, each with every character of Z_order."""
    charges = dict(zip("abcd", zip((a, b, -c, c - a - b), twists, strict=True), strict=True))
    arrows = []
    for level, character in product(range(a + b), range(order)):
        # A product is an arrow of its own only where it is not a path of two arrows.
        blocked = {letter for letter, (step, _) in charges.items() if not 0 <= level + step < a + b}
        for letters in (*charges, *(pair for pair in ("ac", "ad", "bc", "bd") if blocked.issuperset(pair))):
            step, twist = map(sum, zip(*map(charges.__getitem__, letters), strict=True))
            if 0 <= level + step < a + b:
                arrows.append(
                    (level * order + character, (level + step) * order + (character + twist) % order, letters)
                )
    return _with_potential(arrows, "abcd")


def _with_potential(arrows: Sequence[_Arrow], coordinates: str) -> tuple[tuple[Edge, ...], Potential]:
    leaving: dict[int, list[int]] = {}
    for number, (source, _, _) in enumerate(arrows):
        leaving.setdefault(source, []).append(number)
    starts = [number for number, arrow in enumerate(arrows) if coordinates[0] in arrow[2]]
    terms = [term for start in starts for term in _completions((start,), set(coordinates), arrows, leaving)]
    names = tuple(f"{letters}{source}" for source, _, letters in arrows)
    is_plus = Potential(tuple(terms), (), names).alternating_signs()
    plus, minus = (
        tuple(term for number, term in enumerate(terms) if is_plus[number] == sign) for sign in (True, False)
    )
    return tuple(arrow[:2] for arrow in arrows), Potential(plus, minus, names)


def _completions(
    path: Term, unused: set[str], arrows: Sequence[_Arrow], leaving: Mapping[int, list[int]]
) -> Iterator[Term]:
    """The ways to go on, in lexicographic order. All the charges add up to 0, so each way closes."""
    _, target, letters = arrows[path[-1]]
    if not (unused := unused.difference(letters)):
        yield path
    for arrow in leaving[target]:
        if unused.issuperset(arrows[arrow][2]):
            yield from _completions((*path, arrow), unused, arrows, leaving)


def _integers(value: object, name: str) -> Vector:
    """A list of integers, or one alone."""
    entries = read_sequence(value)
    numbers = [read_integer(entry) for entry in ([value] if entries is None else entries)]
    if None in numbers:
        raise TilingError(f"{name} is {quoted(value)}. Give integers.")
    return tuple(number or 0 for number in numbers)
