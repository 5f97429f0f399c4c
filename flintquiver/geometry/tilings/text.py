"""Tilings as text: a potential in named arrows, after the ends of those arrows if they are to be chosen.

a, b: 0 -> 1
c, d: 1 -> 0
W = a c b d - a d b c
"""

import re
from collections.abc import Sequence

from flintquiver.errors import InputWarning, TilingError, quoted, warn
from flintquiver.geometry.tilings.potential import Potential, Term, implied_arrows, require_small
from flintquiver.quivers.graphs import Edge

ARROW_NAME = re.compile(r"[^\W\d_][\w'^{}]*")

_ENDS = re.compile(r"([^:]*):\s*([0-9]{1,9})\s*(?:->|→)\s*([0-9]{1,9})")
_SUBSCRIPTS = re.compile(r"[^0-9]+([0-9])([0-9])(?![0-9]).*")


def read_text(text: str) -> tuple[tuple[Edge, ...], Potential]:
    """The ends of the arrows, and the potential."""
    ends: dict[str, Edge] = {}
    formula = []
    for line in re.split(r"[;\n]", re.sub(r"#.*", "", text)):
        if ":" not in line:
            formula.append(line)
            continue
        if not (match := _ENDS.fullmatch(line.strip())):
            raise TilingError(f"cannot read {quoted(line.strip())}. Declare arrows as in 'a, b: 0 -> 1', one a line.")
        for name in match[1].replace(",", " ").split():
            if read_arrow_name(name) in ends:
                raise TilingError(f"arrow {name} is declared twice. Give each arrow a name of its own.")
            ends[name] = int(match[2]), int(match[3])
    potential = read_potential(" ".join(formula), list(ends) or None)
    if ends:
        return tuple(ends.values()), potential
    arrows = implied_arrows(potential)
    _warn_of_subscripts(arrows, potential.names)
    return arrows, potential


def read_potential(text: str, names: Sequence[str] | None) -> Potential:
    """Without `names`, the arrows are numbered in the order in which they first appear."""
    formula = re.sub(r"^W\s*=\s*", "", text.strip()).replace("−", "-").replace("–", "-")
    pieces = re.split(r"([+-])", formula if formula.startswith(("+", "-")) else "+" + formula)
    words = [re.sub(r"[*·]", " ", piece).split() for piece in pieces[2::2]]
    if not all(words):
        raise TilingError(f"the potential {quoted(text)} has an empty term. Write it as in 'x y z - x z y'.")
    used = list(dict.fromkeys(read_arrow_name(word) for term in words for word in term))
    require_small(0, len(used))
    if all(len(term) == 1 for term in words):
        raise TilingError(
            f"each term of {quoted(text)} is one word. Put spaces between the arrows, as in 'x y z - x z y'."
        )
    numbers = {name: number for number, name in enumerate(used if names is None else names)}
    if unknown := [name for name in used if name not in numbers]:
        raise TilingError(f"the potential has an arrow {unknown[0]} whose ends are not given. Declare every arrow.")
    terms: dict[str, list[Term]] = {"+": [], "-": []}
    for sign, term in zip(pieces[1::2], words, strict=True):
        terms[sign].append(tuple(numbers[word] for word in term))
    return Potential(tuple(terms["+"]), tuple(terms["-"]), tuple(numbers))


def read_arrow_name(name: object) -> str:
    if not isinstance(name, str) or not ARROW_NAME.fullmatch(name):
        raise TilingError(
            f"{quoted(name)} is not the name of an arrow. Start a name with a letter, as in x, a1 or X_12, and write "
            "the potential multiplied out, with no coefficients, brackets or trace."
        )
    return name


def written_potential(potential: Potential) -> str:
    plus, minus = (map(potential.shown_arrows, terms) for terms in (potential.plus, potential.minus))
    return " - ".join([" + ".join(plus), *minus])


def _warn_of_subscripts(arrows: Sequence[Edge], names: Sequence[str]) -> None:
    """Papers call an arrow 1 → 2 X12. Whoever copies such names may expect them to number the nodes."""
    matches = [match for name in names if (match := _SUBSCRIPTS.fullmatch(name))]
    if len(matches) < len(names):
        return
    digits = [(int(match[1]), int(match[2])) for match in matches]
    forwards, backwards = (
        {pair for ends, named in zip(arrows, digits, strict=True) for pair in zip(ends, named[::step], strict=True)}
        for step in (1, -1)
    )
    pairs = sorted(forwards if len(forwards) <= len(backwards) else backwards)
    if len(pairs) == len(dict(pairs)) > 1 and any(node != digit for node, digit in pairs):
        warn(
            "the digits in the names of the arrows were not taken as nodes. The nodes count from 0 as the potential "
            f"reaches them, and are those that the names call {', '.join(str(digit) for _, digit in pairs)}, in this "
            f"order. To choose the order, declare every arrow. For that of the digits, put this before the potential: "
            f"'{_declaration(arrows, names, dict(pairs))}'",
            InputWarning,
        )


def _declaration(arrows: Sequence[Edge], names: Sequence[str], digits: dict[int, int]) -> str:
    """The ends of all the arrows, with the nodes counted from 0 in the order of their digits."""
    order = sorted(digits, key=digits.__getitem__)
    groups: dict[Edge, list[str]] = {}
    for (source, target), name in zip(arrows, names, strict=True):
        groups.setdefault((order.index(source), order.index(target)), []).append(name)
    return " ".join(f"{', '.join(group)}: {ends[0]} -> {ends[1]};" for ends, group in sorted(groups.items()))
