"""Expanding the ranges and the variables of a job into the values that they stand for."""

import re
from collections.abc import Iterator, Mapping
from itertools import product
from math import prod
from typing import Any

from flintquiver.errors import InputError, quoted

_RANGE = re.compile(r"\s*(-?\d{1,18})\s*\.\.\s*(-?\d{1,18})\s*", re.ASCII)
_NAME = re.compile(r"[A-Za-z]\w*", re.ASCII)
_TERM = r"(?:(?:\d{1,18}\*?)?[A-Za-z]\w*|\d{1,18})"
_LINEAR = re.compile(rf"[+-]?{_TERM}(?:[+-]{_TERM})*", re.ASCII)
_SIGNED_TERM = re.compile(r"(?=.)([+-]?)(\d*)\*?(\w*)", re.ASCII)
_DECIMAL = re.compile(r"[+-]?\d+[eE][+-]?\d+", re.ASCII)


def read_variables(table: object) -> dict[str, range | list[int]]:
    """The values of each variable in a job's `for` table."""
    if not isinstance(table, Mapping):
        raise InputError(f'for is {quoted(table)}. Give a table such as {{ n = "1..8" }}.')
    variables = {}
    for name, values in table.items():
        listed = values if isinstance(values, list) and all(type(value) is int for value in values) else None
        if not _NAME.fullmatch(str(name)) or not (choices := _range(values) or listed):
            raise InputError(
                f'for has {name} = {quoted(values)}. Give a name, and a range "1..8" or a list of integers.'
            )
        variables[name] = choices
    return variables


def count(template: Any) -> int:
    """How many values `expand` gives."""
    if isinstance(template, list | tuple):
        return prod(map(count, template))
    return len(_range(template) or [template])


def expand(template: Any, variables: Mapping[str, int]) -> Iterator[Any]:
    """Every value of a nested list in which "a..b" stands for each integer from a to b, and "2n-1" for its value."""
    if isinstance(template, list | tuple):
        return map(list, product(*(expand(entry, variables) for entry in template)))
    return iter(_range(template) or [_evaluate(template, variables)])


def _range(entry: object) -> range | None:
    if not (isinstance(entry, str) and (match := _RANGE.fullmatch(entry))):
        return None
    if not (values := range(int(match[1]), int(match[2]) + 1)):
        raise InputError(f"the range {quoted(entry)} is empty. Put the smaller end first.")
    return values


def _evaluate(entry: object, variables: Mapping[str, int]) -> object:
    text = entry.replace(" ", "") if isinstance(entry, str) else ""
    if not (_LINEAR.fullmatch(text) and _NAME.search(text)) or _DECIMAL.fullmatch(text):
        return entry
    total = 0
    for sign, factor, name in _SIGNED_TERM.findall(text):
        if name and name not in variables:
            raise InputError(f'{quoted(entry)} uses {name}, which has no values. Add for = {{ {name} = "1..8" }}.')
        total += int(sign + (factor or "1")) * variables.get(name, 1)
    return total
