"""Job files: reading them, and checking every job before any work starts."""

import json
import os
import re
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from hashlib import blake2b
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from flintquiver.batch.families import MAX_JOBS
from flintquiver.batch.results import read_path
from flintquiver.batch.tasks import read_tasks
from flintquiver.errors import InputError, InputWarning, JobFileError, quoted, warn
from flintquiver.limits import refusing_long_numbers
from flintquiver.parsing.text import plain_characters, read_file
from flintquiver.wording import wording

JobsLike: TypeAlias = str | os.PathLike[str] | Mapping[str, Any]


class Job(NamedTuple):
    """One computation.

    Attributes:
        id: A digest of the task. Equal tasks are one job, whatever their names, labels and variables.
        task: The command and its input, as plain data.
        origins: The "name" and any "for" values, "labels" and "given" inputs of each place that asks for it.
    """

    id: str
    task: dict[str, Any]
    origins: list[dict[str, Any]]

    def fields(self) -> dict[str, Any]:
        """The part of its record that is known before it runs."""
        first, *others = self.origins
        return {"id": self.id, **first, **({"also": others} if others else {}), **self.task}


@refusing_long_numbers()
@wording(in_job=True)
def read_jobs(source: JobsLike) -> list[Job]:
    """The jobs of a TOML file, or of the dict that such a file holds."""
    if isinstance(source, Mapping):
        document, folder = source, Path()
    else:
        path = read_path(source, "the job file")
        document, folder = _read_toml(path), path.parent
    entries = document.get("job")
    if set(document) != {"job"} or not entries or not isinstance(entries, list):
        found = f"has {quoted(list(document))}" if document else "is empty"
        raise JobFileError(f"the job file {found}. It must hold tables headed [[job]], and nothing else.")

    jobs: dict[str, Job] = {}
    seen: set[tuple[str, str]] = set()
    for number, entry in enumerate(entries, 1):
        name = str(entry.get("name", "")) if isinstance(entry, Mapping) else ""
        try:
            for task, variables, labels, given in read_tasks(entry, folder, MAX_JOBS - len(jobs)):
                digest = blake2b(json.dumps(task, sort_keys=True).encode(), digest_size=12).hexdigest()
                origin: dict[str, Any] = {"name": name, "for": variables} if variables else {"name": name}
                if labels != tuple(map(str, range(len(labels)))):
                    origin["labels"] = list(labels)
                if given:
                    origin["given"] = given
                if (digest, str(origin)) not in seen:
                    seen.add((digest, str(origin)))
                    jobs.setdefault(digest, Job(digest, task, [])).origins.append(origin)
        except InputError as error:
            raise JobFileError(f"job {number}{f' ({name!r})' if name else ''}: {error}") from None
    return list(jobs.values())


def holds_jobs(path: Path) -> bool:
    """Whether the file is meant as a job file, even one with a mistake."""
    with suppress(InputError):
        return path.is_file() and bool(re.search(r"^\s*(\[\[\s*job\s*\]\]|job\s*=)", read_file(str(path)), re.M))
    return False


def _read_toml(path: Path) -> Mapping[str, Any]:
    text = ""
    try:
        text = read_file(str(path))
        if not text.isascii() and path.is_file() and path.read_bytes().decode("cp1252", errors="replace") == text:
            warn(
                f"{path} is not UTF-8, and is read as Windows-1252. If names look wrong, save it as UTF-8.",
                InputWarning,
            )
        with suppress(tomllib.TOMLDecodeError):
            return tomllib.loads(text)
        # What is pasted from a page or a mail has typographic quotes, signs and spaces, or a fence round it.
        text = re.sub(r"^```.*$", "", plain_characters(text), flags=re.MULTILINE)
        return tomllib.loads(text)
    except (InputError, RecursionError, ValueError) as error:
        place = re.search(r"\(at line (\d+)", str(error))
        line = text.split("\n")[int(place[1]) - 1].strip()[:200] if place else ""
        hint = ' Ranges, expressions and words need quotes, as in "1..8".' if "=" in line else ""
        where = f", in {line!r}.{hint}" if line else ""
        raise JobFileError(f"the job file {path} cannot be used: {error}{where}") from None
