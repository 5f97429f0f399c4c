"""The tilings that have a name. Results are keyed by node, so the order of nodes and arrows here must never change."""

import re
from string import ascii_lowercase

from flintquiver.errors import TilingError, quoted
from flintquiver.geometry.tilings.families import Recipe, labc, orbifold, ypq
from flintquiver.geometry.tilings.text import read_potential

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

OTHER_NAMES = {"P2": "C3/Z3", "dP0": "C3/Z3", "dP1": "F1"}

_NUMBER = r"(-?[0-9]{1,9})"
_FACTOR = rf"z{_NUMBER}\({_NUMBER},{_NUMBER},{_NUMBER}\)"


def looks_like_name(text: str) -> bool:
    """A potential has a sign between its terms, where a name has signs only on its charges."""
    return not re.search(r"[-+−–:]", re.sub(r"[(,]\s*[-−](?=[0-9])", "", text))


def named_recipe(name: object) -> Recipe:
    """Capitals and spaces do not matter."""
    key = "".join(name.split()).lower().replace("−", "-") if isinstance(name, str) else ""
    key = next((title.lower() for other, title in OTHER_NAMES.items() if key == other.lower()), key)
    for title, entry in CATALOGUE.items():
        if key == title.lower():
            if isinstance(entry, str):
                return *_family_member(entry.lower(), name)[:2], title
            arrows = tuple((int(ends[0]), int(ends[1])) for ends in entry[0].split())
            return arrows, read_potential(" ".join(entry[1]), ascii_lowercase[: len(arrows)]), title
    return _family_member(key, name)


def _family_member(key: str, name: object) -> Recipe:
    if match := re.fullmatch(rf"y\({_NUMBER},{_NUMBER}\)", key) or re.fullmatch("y([0-9])([0-9])", key):
        return ypq(*match.groups())
    if match := re.fullmatch(rf"l\({_NUMBER},{_NUMBER},{_NUMBER}\)", key) or re.fullmatch("l" + "([0-9])" * 3, key):
        return labc(*match.groups())
    if match := re.fullmatch(rf"c2/z{_NUMBER}xc", key):
        return orbifold(match[1], (1, -1, 0))
    if re.fullmatch(rf"c3/{_FACTOR}(?:x{_FACTOR})*", key):
        orders, *charges = zip(*re.findall(_FACTOR, key), strict=True)
        return orbifold(orders, charges)
    raise TilingError(
        f"there is no tiling named {quoted(name)}. Give one of {', '.join(CATALOGUE)}; a member of a family, such as "
        "C3/Z7(1,2,4), C2/Z4xC, Y(5,2) or L(2,5,3); or a potential, such as 'x y z - x z y'."
    )
