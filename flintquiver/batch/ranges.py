"""The two kinds of text that may stand for a number in a job: a linear expression "2n-1", and a range "a..2a+1"."""

import re
from collections.abc import Collection, Mapping
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from flintquiver.errors import InputError, quoted
from flintquiver.parsing.text import plain_characters

NAME = re.compile(r"[A-Za-z]\w*", re.ASCII)

_TERM = r"(?:(?:\d{1,18} *(?:\* *)?)?[A-Za-z]\w*|\d{1,18})"
_LINEAR = re.compile(rf"(?:[+-] *)?{_TERM}(?: *[+-] *{_TERM})*", re.ASCII)
_SIGNED_TERM = re.compile(r"(?=.)([+-]?)(\d*)\*?(\w*)", re.ASCII)
_EXPONENT_FORM = re.compile(r"[+-]?[\d.]+([eE]\d*)(?:[+-]\d+)?(?<=\d)", re.ASCII)
_OTHER_RANGE = re.compile(r"(-?\d{1,18}) *(?:-|:|to|\.\.\.|…) *(-?\d{1,18})", re.ASCII)

Linear: TypeAlias = tuple[tuple[int, str], ...]
"""A sum of coefficients times variables. The constant term has the name ""."""


class Span(NamedTuple):
    """The integers from `first` to `last`. A linear expression alone has them equal."""

    first: Linear
    last: Linear

    @property
    def names(self) -> set[str]:
        return {name for _, name in self.first + self.last if name}

    def values(self, variables: Mapping[str, int]) -> range:
        first, last = (sum(factor * variables.get(name, 1) for factor, name in end) for end in self)
        return range(first, last + 1)


def read_span(entry: object, variables: Collection[str]) -> Span | None:
    """None for anything else, a plain number included. "2e+1" is the number 20 unless e is a variable."""
    if not isinstance(entry, str):
        return None
    text = plain_characters(entry).strip()
    first, dots, last = text.partition("..")
    if not dots and (not NAME.search(text) or exponent_letter(text) not in (None, *variables)):
        return None
    start, end = _linear(first.strip()), _linear((last if dots else first).strip())
    return Span(start, end) if start and end else None


def refuse_other_range(entry: object) -> None:
    """Raise InputError at a range in another spelling, such as "1-5" or "1:5"."""
    if isinstance(entry, str) and (ends := _OTHER_RANGE.fullmatch(plain_characters(entry).strip())):
        first, last = sorted(ends.groups(), key=int)
        raise InputError(f'{quoted(entry)} is no number. For a range with both its ends, write "{first}..{last}".')


def exponent_letter(text: str) -> str | None:
    """For a number written like 2e+1 or 1E3, the name that it would hold as an expression: "e", or "E3"."""
    match = _EXPONENT_FORM.fullmatch(plain_characters(text).strip())
    return match[1] if match else None


@lru_cache(maxsize=1024)
def _linear(text: str) -> Linear:
    if not _LINEAR.fullmatch(text):
        return ()
    terms = _SIGNED_TERM.findall(text.replace(" ", ""))
    return tuple((int(sign + (factor or "1")), name) for sign, factor, name in terms)
