"""From one [[job]] table to the checked tasks that it stands for."""

import os
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from flintquiver.algebra.numbers import read_integer, read_sequence
from flintquiver.batch.checks import checked_task, given_fields
from flintquiver.batch.commands import COMMANDS, Command
from flintquiver.batch.families import MAX_JOBS, Choices, Family, Text, read_table, with_choices
from flintquiver.batch.ranges import NAME, exponent_letter
from flintquiver.errors import InputError, InputWarning, quoted, warn
from flintquiver.formats.geometries import read_quiver_source, read_tiling_source
from flintquiver.formats.option_kinds import DIVISOR, NODE
from flintquiver.formats.options import INTEGER, INTEGERS, OPTIONS, RATIONALS, SWITCH, with_order_settled
from flintquiver.formats.reading import quiver_of
from flintquiver.geometry.sheaves.surface import read_surface
from flintquiver.geometry.tilings.indices import warn_of_labels
from flintquiver.geometry.tilings.tiling import Tiling
from flintquiver.parsing.text import read_file
from flintquiver.quivers.quiver import Quiver
from flintquiver.routes.request import require_method

FAMILIES: dict[str, Callable[..., Quiver]] = {
    "kronecker": Quiver.kronecker,
    "cycle": Quiver.cycle,
    "subspace": Quiver.subspace,
    "complete_bipartite": Quiver.complete_bipartite,
}
_OF_ONE_NUMBER = ("kronecker", "subspace")


class Member(NamedTuple):
    """One of the tasks of a table, with the values of the variables and the labels of the nodes."""

    task: dict[str, Any]
    variables: dict[str, int]
    labels: tuple[str, ...]
    given: dict[str, Any]
    """The inputs that the task holds in another form."""


def read_tasks(entry: object, folder: Path, room: int) -> Iterator[Member]:
    """The tasks of a table, if they are no more than `room`. Files that it names lie in `folder`."""
    name = entry.get("command") if isinstance(entry, Mapping) else None
    if not isinstance(entry, Mapping) or not isinstance(name, str) or name not in COMMANDS:
        raise InputError(f"command is {quoted(name)}. Give one of: {', '.join(COMMANDS)}.")
    variables = read_table(entry.get("for", {}))
    fields = _read_fields(name, entry, folder)
    template = {field: value for field, value in fields.items() if _holds_numbers(field)}
    _settle_double_readings(entry, template, variables)
    template = {field: _with_lists_as_choices(field, value, fields) for field, value in template.items()}
    build = None
    if "quiver" in template:
        build, template["quiver"] = _quiver_template(template["quiver"])

    family = Family(variables, template)
    if (size := family.size()) > room:
        raise InputError(
            f"it stands for {quoted(size)} jobs or more, and a file may hold {MAX_JOBS}. Split it, or narrow a range."
        )
    if not size:
        raise InputError("it stands for no job, since a range is empty at every value of the variables. Widen it.")
    if family.unused:
        warn(f"{_described(name)} has the variable {family.unused[0]}, on which nothing in it depends.", InputWarning)
    for choice, values in family:
        arguments = fields | values
        labels: tuple[str, ...] = ()
        if build is not None:
            arguments["quiver"] = build(values["quiver"])
        elif "tiling" in arguments:
            warn_of_labels(arguments["tiling"], arguments["dim"], arguments["fi"], arguments["towards"])
        if nodes := arguments.get("quiver", arguments.get("tiling")):
            quiver = nodes.quiver if isinstance(nodes, Tiling) else nodes
            arguments = with_order_settled(arguments, quiver)
            labels = quiver.labels
            # Ranges that start at 0 are natural, and their one empty dimension vector is no mistake.
            if size > 1 and read_sequence(arguments.get("dim")) == [0] * quiver.node_count:
                continue
        task = checked_task(name, arguments)
        yield Member(task, choice, labels, given_fields(task, arguments))


def _read_fields(name: str, entry: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """The arguments of the function, with their defaults, and still with their ranges and variables."""
    command = COMMANDS[name]
    names = [*command.fields, *(["method"] if command.methods else [])]
    for key in entry:
        if key not in (allowed := ["name", "command", "for", *names]):
            raise InputError(f"{quoted(key)} is no field of {_described(name)}. The fields are: {', '.join(allowed)}.")
    if isinstance(entry.get("quiver"), str):
        entry = _with_quiver_read(command, entry, folder)
    for key in command.required:
        if entry.get(key) is None:
            raise InputError(f"{key} is missing. Add it.")

    fields = {}
    for field in names:
        value, option = entry.get(field), OPTIONS.get(field)
        if field == "r_charges" and isinstance(value, str):
            # It stays text until there is a quiver to match its labels with.
            value = read_file(str(folder / value)) if os.path.isfile(folder / value) else value
        elif field == "tiling":
            value = _read_tiling(value, folder)
        elif option:
            value = option.read(value)
        # A switch that is off stays out of the task, so that new switches do not change the ids of old jobs.
        if not (option and option.kind is SWITCH and not value):
            fields[field] = value
    if command.methods:
        require_method(fields["method"], command.methods)
    return fields


def _read_tiling(value: Any, folder: Path) -> Tiling:
    if isinstance(value, Mapping) and set(value) == {"arrows", "plus", "minus"}:
        return Tiling(**value)
    return read_tiling_source(value, folder) if isinstance(value, str) else Tiling(value)


def _note_name(note: str) -> None:
    warn(f"{note} Start the name with surface: or tiling: to say which is meant.", InputWarning)


def _with_quiver_read(command: Command, entry: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """A quiver's file may carry dim and fi, which the job's own override."""
    document = read_quiver_source(entry["quiver"], _note_name, folder)
    if "dim" not in command.fields and any(read_integer(rank) != 1 for rank in document.dim or ()):
        warn(
            f"the dim in {quoted(entry['quiver'])} has no effect on an index job: each node is one center.",
            InputWarning,
        )
    carried = {key: value for key in command.fields if key in ("dim", "fi") and (value := getattr(document, key))}
    return {**carried, **entry, "quiver": quiver_of(document)}


def _described(command: str) -> str:
    return f"{'an' if command in ('attractor', 'h', 'index') else 'a'} {command} job"


def _holds_numbers(field: str) -> bool:
    kinds = (INTEGER, NODE, INTEGERS, RATIONALS, DIVISOR)
    return field == "quiver" or (field in OPTIONS and OPTIONS[field].kind in kinds)


def _with_lists_as_choices(field: str, value: Any, fields: Mapping[str, Any]) -> Any:
    """Wherever a range may stand, so may a list."""
    if field == "quiver":
        if not isinstance(value, Mapping):
            return with_choices(value, 2)
        return {
            family: with_choices(numbers, 0) if family in _OF_ONE_NUMBER else _vector_with_choices(family, numbers)
            for family, numbers in value.items()
        }
    kind = OPTIONS[field].kind
    if kind in (INTEGER, NODE) or (kind is DIVISOR and len(read_surface(fields["surface"]).form) == 1):
        return with_choices(value, 0)
    return _vector_with_choices(field, value)


def _vector_with_choices(field: str, value: Any) -> Any:
    template, lengths = with_choices(value, 1), set[int]()
    if isinstance(template, list) and len(template) > 1 and all(isinstance(entry, Choices) for entry in template):
        lengths = {len(entry.entries) for entry in template}
    # Cycles can have any length from three on, while the other vectors of one job have the same.
    if lengths and (lengths == {len(template)} or (field == "cycle" and min(lengths) >= 3)):
        raise InputError(
            f"{field} is {quoted(value)}, which may be a list of vectors, or the values of each entry. For vectors, "
            'write a job for each. For the entries, name them: for = { a = [1, 2], b = [2, 3] } and ["a", "b"].'
        )
    return template


def _settle_double_readings(entry: Mapping[str, Any], template: dict[str, Any], variables: Mapping[str, Any]) -> None:
    """A variable may be named like the e of 2e+1, like a divisor, or like a fugacity t or y."""
    for field, value in template.items():
        kind = OPTIONS[field].kind if field in OPTIONS else None
        if kind is DIVISOR and isinstance(value, str):
            names = set(NAME.findall(value))
            if clash := sorted(
                names & variables.keys() & {"K", "H", "E", "sigma", "f", *(f"E{i}" for i in range(1, 9))}
            ):
                raise InputError(f"{clash[0]} in {field} may be the variable or the divisor. Rename the variable.")
            if names and not names & variables.keys() and ".." not in value:
                template[field] = Text(value)
        if field == "polarization" or kind is RATIONALS:
            for text in value.values() if isinstance(value, Mapping) else read_sequence(value) or [value]:
                if isinstance(text, str) and (letter := exponent_letter(text.rpartition("=")[2])) in variables:
                    raise InputError(
                        f"{quoted(text)} in {field} may be a number with a power of ten, or an expression in {letter}. "
                        f"Write the number as a fraction, or put * before {letter}."
                    )
    given = entry.get("single_centered")
    names = set(NAME.findall(" ".join(map(str, given.values())) if isinstance(given, Mapping) else str(given)))
    if clash := sorted(names & variables.keys() & {"t", "y"}):
        warn(f"{clash[0]} in single_centered is the fugacity, not the variable of that name in for.", InputWarning)


def _quiver_template(quiver: object) -> tuple[Callable[[Any], Quiver], object]:
    """What makes a quiver, and the numbers that it is made from."""
    if not isinstance(quiver, Mapping):
        return Quiver, quiver
    if len(quiver) != 1 or (family := next(iter(quiver))) not in FAMILIES:
        raise InputError(f"quiver is {quoted(quiver)}. Give a matrix, a file, or one of: {', '.join(FAMILIES)}.")

    def build(numbers: Any) -> Quiver:
        try:
            return FAMILIES[family](*numbers) if isinstance(numbers, list) else FAMILIES[family](numbers)
        except TypeError:
            raise InputError(f"{family} does not take {quoted(numbers)}. See help(Quiver.{family}).") from None

    return build, quiver[family]
