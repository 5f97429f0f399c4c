"""Expanding the ranges and the variables of a job into the values that they stand for."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, product
from math import prod
from typing import Any, NamedTuple

from flintquiver.batch.ranges import NAME, Span, read_span, refuse_other_range
from flintquiver.errors import InputError, quoted

MAX_JOBS = 10**6


class _Labelled(NamedTuple):
    """An entry such as "a=1..3"."""

    label: str
    span: Span


class Choices(NamedTuple):
    """A list where one number is wanted. It stands for each of its entries."""

    entries: Sequence[Any]


class Family:
    """A job's `for` table, together with a template: lists and tables in which some text stands for numbers.

    Attributes:
        unused: The variables on which nothing depends.
    """

    def __init__(self, table: object, template: Any) -> None:
        self._variables: dict[str, list[Span]] = {}
        self._used: set[str] = set()
        self._deciding: set[str] = set()
        """The variables that can change how many values something else has."""
        self._steps = 0
        for name, values in read_table(table).items():
            self._variables[name] = self._read_variable(name, values, table)
        self._deciding |= self._used
        self._template = self._compiled(template)
        self.unused = [name for name in self._variables if name not in self._used]

    def size(self) -> int:
        """How many members it has. Where they must be counted one by one, the count stops once past MAX_JOBS."""
        self._steps = 0
        return self._size(list(self._variables), {})

    def __iter__(self) -> Iterator[tuple[dict[str, int], Any]]:
        """Each choice of the variables, with each value that the template then has."""
        for choice in self._choices(list(self._variables), {}):
            for value in _expand(self._template, choice):
                yield choice, value

    def _read_variable(self, name: str, values: object, table: Any) -> list[Span]:
        spans = []
        for value in values if isinstance(values, list | tuple | range) and values else [values]:
            refuse_other_range(value)
            if type(value) is int:
                spans.append(Span(((value, ""),), ((value, ""),)))
            elif (span := read_span(value, table)) and span.names <= table.keys():
                if later := sorted(span.names & (table.keys() - self._variables.keys())):
                    raise InputError(f"in for, {name} depends on {later[0]}. A variable may use only those before it.")
                spans.append(self._checked(span, value))
            else:
                raise InputError(
                    f'for has {name} = {quoted(values)}. Give a list of integers, or a range such as "1..8". It may '
                    'use the variables before it, as in { a = "1..5", b = "a..5" }.'
                )
        return spans

    def _compiled(self, template: Any) -> Any:
        if isinstance(template, Choices):
            return Choices(self._compiled(template.entries))
        if isinstance(template, list | tuple):
            return [self._compiled(entry) for entry in template]
        if isinstance(template, dict):
            return {key: self._compiled(entry) for key, entry in template.items()}
        label, sign, text = template.rpartition("=") if type(template) is str else ("", "", None)
        if (span := read_span(text, self._variables)) is None:
            refuse_other_range(text)
            return template
        if span.first != span.last:
            self._deciding |= span.names
        return _Labelled(label, self._checked(span, template)) if sign else self._checked(span, template)

    def _checked(self, span: Span, text: object) -> Span:
        if missing := sorted(span.names - self._variables.keys()):
            name = missing[0]
            raise InputError(f'{quoted(text)} uses {name}, which has no values. Add for = {{ {name} = "1..8" }}.')
        if not span.names and not span.values({}):
            raise InputError(f"the range {quoted(text)} is empty. Put the smaller end first.")
        self._used |= span.names
        return span

    def _size(self, names: list[str], choice: dict[str, int]) -> int:
        if not names:
            return _count(self._template, choice)
        name, total = names[0], 0
        ranges = [span.values(choice) for span in self._variables[name]]
        if name not in self._deciding:
            return sum(map(_length, ranges)) * self._size(names[1:], choice)
        self._steps += sum(map(_length, ranges))
        if self._steps > MAX_JOBS:
            raise InputError(f"its variables have over {MAX_JOBS} combinations, the limit. Narrow the ranges.")
        for value in (value for values in ranges for value in values):
            if (total := total + self._size(names[1:], choice | {name: value})) > MAX_JOBS:
                break
        return total

    def _choices(self, names: list[str], choice: dict[str, int]) -> Iterator[dict[str, int]]:
        self._steps = 0
        if not names:
            if _count(self._template, choice):
                yield choice
        elif self._size(names, choice):  # else a long range would be run through for nothing
            for span in self._variables[names[0]]:
                for value in span.values(choice):
                    yield from self._choices(names[1:], choice | {names[0]: value})


class Text(str):
    """Text in a template that stands for itself."""


def with_choices(template: Any, depth: int) -> Any:
    """The template with `Choices` for the lists that stand in place of numbers, which lie `depth` lists deep."""
    if isinstance(template, Mapping) and depth:
        return {key: with_choices(entry, depth - 1) for key, entry in template.items()}
    if not isinstance(template, list | tuple | range):
        return template
    if depth:
        return [with_choices(entry, depth - 1) for entry in template]
    if not template or any(isinstance(entry, list | tuple | Mapping) for entry in template):
        raise InputError(f"{quoted(template)} stands in place of a number. Give one, or a list such as [1, 2, 3].")
    return Choices(list(template))


def read_table(table: object) -> Mapping[str, object]:
    """A `for` table, once its keys are known to be names."""
    if not isinstance(table, Mapping):
        raise InputError(f'for is {quoted(table)}. Give a table such as {{ n = "1..8" }}.')
    for name in table:
        if not (isinstance(name, str) and NAME.fullmatch(name)):
            raise InputError(f"for has {quoted(name)}, which is no name. Use letters from a to z, and then digits.")
    return table


def _length(values: range) -> int:
    return max(0, values.stop - values.start)  # len() overflows


def _count(template: Any, variables: Mapping[str, int]) -> int:
    if isinstance(template, Span):
        return _length(template.values(variables)) if template.first != template.last else 1
    if isinstance(template, Choices):
        return sum(_count(entry, variables) for entry in template.entries)
    if isinstance(template, _Labelled):
        return _count(template.span, variables)
    entries = template.values() if isinstance(template, dict) else template if isinstance(template, list) else ()
    return prod(_count(entry, variables) for entry in entries)


def _expand(template: Any, variables: Mapping[str, int]) -> Iterator[Any]:
    if isinstance(template, Span):
        return iter(template.values(variables))
    if isinstance(template, Choices):
        return chain.from_iterable(_expand(entry, variables) for entry in template.entries)
    if isinstance(template, _Labelled):
        return (f"{template.label}={value}" for value in template.span.values(variables))
    if isinstance(template, dict):
        return (dict(zip(template, values, strict=True)) for values in _expand([*template.values()], variables))
    if isinstance(template, list):
        return map(list, product(*(_expand(entry, variables) for entry in template)))
    return iter([template])
