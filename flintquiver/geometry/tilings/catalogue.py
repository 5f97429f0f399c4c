"""The tilings that have a name. Results are keyed by node, so the order of nodes and arrows here must never change."""

import re
from math import gcd, lcm
from string import ascii_lowercase

from flintquiver.errors import TilingError, quoted
from flintquiver.geometry.tilings.families import Recipe, labc, orbifold, ypq
from flintquiver.geometry.tilings.text import read_potential
from flintquiver.parsing.names import bare_name
from flintquiver.parsing.text import plain_characters

CATALOGUE: dict[str, str | tuple[str, str]] = {
    "C3": "C3/Z1(0,0,0)",
    "conifold": "L(1,1,1)",
    "C2/Z2xC": "C3/Z2(1,1,0)",
    "C2/Z3xC": "C3/Z3(1,2,0)",
    "SPP": "L(1,2,1)",
    "L131": "L(1,3,1)",
    "C3/Z2xZ2": "C3/Z2(1,0,1)xZ2(0,1,1)",
    "C3/Z3": "C3/Z3(1,1,1)",
    "F0": "Y(2,0)",
    "F0.b": ("01 01 02 02 13 13 23 23 30 30 30 30", "bfi + chj + dgk + ael - dhi - bej - afk - cgl"),
    "F1": "Y(2,1)",
    "F2": "C3/Z4(1,1,2)",
    "dP2": ("01 01 12 12 13 23 24 30 34 40 41", "adfh + bcgj + eik - beh - acfij - dgk"),
    "dP2.b": ("01 02 13 13 23 23 30 34 34 34 40 41 42", "beg + adik + chl + fjm - acg - bfhk - djl - eim"),
    "dP3": ("01 02 12 13 23 24 34 35 40 45 50 51", "bfi + acegjk + dhl - adgi - behk - cfjl"),
    "dP3.b": ("01 01 02 12 13 14 23 24 30 35 40 45 50 51", "bei + chk + adgjm + fln - cgi - afk - bdhlm - ejn"),
    "dP3.c": ("01 01 02 03 12 13 24 25 34 35 40 40 50 50", "cgk + behn + dil + afjm - bfik - djn - aegl - chm"),
    "dP3.d": (
        "01 01 01 02 02 02 13 14 15 23 24 25 30 30 40 40 50 50",
        "agm + djn + cho + fkp + biq + elr - ejm - bgn - dko - ahp - flq - cir",
    ),
    "C3/Z5": "C3/Z5(1,1,3)",
    "C3/Z6(1,1,4)": "C3/Z6(1,1,4)",
    "C3/Z6(1,2,3)": "C3/Z6(1,2,3)",
    "Y30": "Y(3,0)",
    "Y31": "Y(3,1)",
    "Y32": "Y(3,2)",
    "Y42": "Y(4,2)",
    "L152": "L(1,5,2)",
}
"""A member of a family, or else the source and target of the arrows a, b, c, … and the potential."""

OTHER_NAMES = {"P2": "C3/Z3", "dP0": "C3/Z3", "dP1": "F1", "P1xP1": "F0"}

_NUMBER = r"(-?[0-9]{1,9})"
_FACTOR = rf"z{_NUMBER}\({_NUMBER},{_NUMBER},{_NUMBER}\)"


def looks_like_name(text: str) -> bool:
    """A potential has a sign between its terms, or a commutator or a sum. A name has signs only on its charges."""
    return not re.search(r"[-+:=\[]|\\(?:var)?epsilon|\\sum", re.sub(r"[(,]\s*-(?=[0-9])", "", plain_characters(text)))


def named_recipe(name: object) -> Recipe:
    """Capitals, spaces and typesetting do not matter."""
    if isinstance(name, str) and (recipe := find_recipe(name)):
        return recipe
    raise TilingError(
        f"there is no tiling named {quoted(name)}. Give one of {', '.join(CATALOGUE)}; a member of a family, such as "
        "C3/Z7(1,2,4), C2/Z4xC, Y(5,2) or L(2,5,3); or a potential, such as 'x y z - x z y'."
    )


def find_recipe(name: str) -> Recipe | None:
    """None if the name is neither in the catalogue nor of a family."""
    key = re.sub(r"^c3/\((z.*)\)$", r"c3/\1", bare_name(name))
    key = re.sub(r"^cx(c2/z[0-9]+)$|^\((c2/z[0-9]+)\)xc$", r"\1\2xc", key)
    key = next((title.lower() for other, title in OTHER_NAMES.items() if key == other.lower()), key)
    for title, entry in CATALOGUE.items():
        if key == title.lower():
            if isinstance(entry, str):
                member = _family_member(entry.lower())
                return member and (*member[:2], title)
            arrows = tuple((int(ends[0]), int(ends[1])) for ends in entry[0].split())
            return arrows, read_potential(" ".join(entry[1]), ascii_lowercase[: len(arrows)]), title
    return _family_member(key)


def _family_member(key: str) -> Recipe | None:
    key = re.sub(r"^([yl])([0-9]+(?:,[0-9]+)+)$", r"\1(\2)", key)
    if match := re.fullmatch(rf"y\({_NUMBER},{_NUMBER}\)", key) or re.fullmatch("y([0-9])([0-9])", key):
        return ypq(*match.groups())
    if match := re.fullmatch(rf"l\({_NUMBER},{_NUMBER},{_NUMBER}\)", key) or re.fullmatch("l" + "([0-9])" * 3, key):
        return labc(*_in_standard_order(*map(int, match.groups())))
    if match := re.fullmatch(rf"c2/z{_NUMBER}xc", key):
        return orbifold(match[1], (1, -1, 0))
    if re.fullmatch(rf"c3/{_FACTOR}(?:x{_FACTOR})*", key):
        orders, *charges = zip(*re.findall(_FACTOR, key), strict=True)
        return orbifold(orders, charges)
    if match := re.fullmatch(r"c3/z([1-9][0-9]{0,8})(?:xz([1-9][0-9]{0,8}))?", key):
        return _only_orbifold([int(order) for order in match.groups() if order])
    return None


def _in_standard_order(a: int, b: int, c: int) -> tuple[int, int, int]:
    """L^{a,b,c} is unchanged by exchanging a with b, c with d = a + b − c, or the two pairs. That gives a ≤ c ≤ b."""
    if a <= c <= b or min(a, b) < 1 or not 0 < c < a + b:
        return a, b, c
    least, second, _, greatest = sorted((a, b, c, a + b - c))
    return least, greatest, second


def _only_orbifold(orders: list[int]) -> Recipe:
    """C³/Z_n or C³/(Z_m × Z_n) without charges, if the group has only one action up to the order of the coordinates.

    The group holds all the elements of order gcd(m, n) of the torus. So its actions are those of the cyclic quotient,
    of order k = lcm(m, n)/gcd(m, n). From k = 3 on, (1, 1, −2) and (1, −1, 0) are two different ones.
    """
    if len(orders) == 1:
        if (order := orders[0]) <= 2:
            return orbifold(order, (1, -1, 0))
        examples = f"C3/Z{order}(1,1,{order - 2}) or C3/Z{order}(1,{order - 1},0)"
    else:
        first, second = orders
        if lcm(first, second) <= 2 * gcd(first, second):
            return orbifold(orders, ((1, 0), (0, 1), (-1, -1)))
        examples = f"C3/Z{first}(1,0,{first - 1})xZ{second}(0,1,{second - 1})"
    group = "x".join(f"Z{order}" for order in orders)
    raise TilingError(f"{group} acts on C3 in more than one way. Give the charges, as in {examples}.")
