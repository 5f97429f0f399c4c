"""Job files: reading them, and checking every job before any work starts."""

import json
import tomllib
from collections.abc import Callable, Iterator, Mapping
from hashlib import blake2b
from itertools import product
from math import prod
from pathlib import Path
from typing import Any, NamedTuple

from flintquiver.batch import families
from flintquiver.batch.commands import COMMANDS
from flintquiver.engine.given import GivenInvariants
from flintquiver.errors import InputError, JobFileError, quoted
from flintquiver.formats.reading import quiver_of, read_assignments
from flintquiver.formats.writing import input_fields
from flintquiver.invariants.routes import require_method
from flintquiver.parsing.reader import read_source
from flintquiver.parsing.text import read_file, split_vector
from flintquiver.quivers.problem import read_problem
from flintquiver.quivers.quiver import Quiver

MAX_JOBS = 10**6

FAMILIES: dict[str, Callable[..., Quiver]] = {
    "kronecker": Quiver.kronecker,
    "cycle": Quiver.cycle,
    "subspace": Quiver.subspace,
    "complete_bipartite": Quiver.complete_bipartite,
}

_VECTORS = ("dim", "fi", "towards")
_SWITCHES = ("generalized", "zero_potential")
_DEFAULTS = {"single_centered": {}, "unknown": "symbolic"}


class Job(NamedTuple):
    id: str
    """A digest of the task. Equal tasks are one job, whatever their names."""
    name: str
    task: dict[str, Any]


def read_jobs(source: Path | Mapping[str, Any]) -> list[Job]:
    """The jobs of a TOML file, or of the dict that such a file holds."""
    if isinstance(source, Path):
        try:
            document: Mapping[str, Any] = tomllib.loads(read_file(str(source)))
        except (InputError, RecursionError, ValueError) as error:
            raise JobFileError(f"the job file {source} cannot be used: {error}") from None
    else:
        document = source
    entries = document.get("job")
    if set(document) != {"job"} or not entries or not isinstance(entries, list):
        raise JobFileError(f"the job file has {quoted(list(document))}. It must hold [[job]] tables and nothing else.")

    jobs: dict[str, Job] = {}
    for number, entry in enumerate(entries, 1):
        name = str(entry.get("name", "")) if isinstance(entry, Mapping) else ""
        try:
            for task in _tasks(entry, source.parent if isinstance(source, Path) else Path(), MAX_JOBS - len(jobs)):
                digest = blake2b(json.dumps(task, sort_keys=True).encode(), digest_size=12).hexdigest()
                jobs.setdefault(digest, Job(digest, name, task))
        except InputError as error:
            raise JobFileError(f"job {number}{f' ({name!r})' if name else ''}: {error}") from None
    return list(jobs.values())


def _tasks(entry: object, folder: Path, room: int) -> Iterator[dict[str, Any]]:
    name = entry.get("command") if isinstance(entry, Mapping) else None
    if not isinstance(entry, Mapping) or not isinstance(name, str) or name not in COMMANDS:
        raise InputError(f"command is {quoted(name)}. Give one of: {', '.join(COMMANDS)}.")
    command = COMMANDS[name]
    allowed = ["name", "command", "for", "quiver", *command.fields, *(["method"] if command.methods else [])]
    for key in entry:
        if key not in allowed:
            raise InputError(f"{quoted(key)} is no field of a {name} job. The fields are: {', '.join(allowed)}.")
    if isinstance(entry.get("quiver"), str):
        document = read_source(entry["quiver"], folder)
        carried: dict[Any, Any] = {
            key: value for key in ("dim", "fi") if key in allowed and (value := getattr(document, key))
        }
        entry = {**carried, **entry, "quiver": quiver_of(document)}
    for key in ("quiver", "dim"):
        if key in allowed and key not in entry:
            raise InputError(f"{key} is missing. Add it.")

    options = {field: entry.get(field, default) for field, default in _DEFAULTS.items() if field in command.fields}
    if "single_centered" in options:
        if not isinstance(given := options["single_centered"], Mapping):
            raise InputError(f'single_centered is {quoted(given)}. Give a table such as {{ "1,1,1" = 20 }}.')
        options["single_centered"] = read_assignments(given.items())
    # A switch that is off stays out of the task, so that new switches do not change the ids of old jobs.
    for switch in _SWITCHES:
        if not isinstance(entry.get(switch, False), bool):
            raise InputError(f"{switch} is {quoted(entry[switch])}. Give true or false.")
        if entry.get(switch):
            options[switch] = True
    if command.methods:
        options["method"] = entry.get("method", "auto")
        require_method(options["method"], command.methods)

    build, parameters = _quiver_template(entry["quiver"])
    vectors = [field for field in _VECTORS if field in command.fields]
    template = [
        parameters,
        *(split_vector(value) if isinstance(value, str) else value for value in map(entry.get, vectors)),
    ]
    variables = families.read_variables(entry.get("for", {}))
    if (size := families.count(template) * prod(map(len, variables.values()))) > room:
        raise InputError(f"it stands for {size} jobs, and a file may hold {MAX_JOBS}. Split it, or narrow the ranges.")

    for choice in product(*variables.values()):
        for numbers, *values in families.expand(template, dict(zip(variables, choice, strict=True))):
            arguments = {"quiver": build(numbers), **dict(zip(vectors, values, strict=True)), **options}
            # Ranges that start at 0 are natural, and their one empty dimension vector is no mistake.
            if size > 1 and arguments.get("dim") == [0] * arguments["quiver"].node_count:
                continue
            _check(name, arguments)
            yield {"command": name, **input_fields(arguments)}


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


def _check(command: str, arguments: Mapping[str, Any]) -> None:
    """Raise what is a mistake in the input. Walls and size limits are not: they fail one job of a family."""
    quiver = arguments["quiver"]
    dim = arguments.get("dim", (1,) * quiver.node_count)
    problem = read_problem(quiver, dim, arguments.get("fi"), arguments.get("towards"))
    if command == "higgs" and "zero_potential" not in arguments:
        problem.require_no_cycle()
    elif command not in ("higgs", "stack", "kac"):
        problem.require_dsz_quiver()
    if "unknown" in arguments:
        GivenInvariants(quiver, arguments["single_centered"], arguments["unknown"], "generalized" in arguments)
