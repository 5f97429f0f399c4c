"""Reading the result file, which has one line of JSON for each job. docs/batch.md describes the format."""

import os
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from flintquiver.batch.records import restore, warning_class
from flintquiver.batch.result_file import LINE_START, ResultFile as ResultFile, scan
from flintquiver.errors import CacheWarning, InputError, LongRunWarning, SizeLimitError, quoted, warn

OK = "ok"


def read_results(path: str | os.PathLike[str]) -> list[dict[str, Any]]:
    """The records of a result file, in the order in which the jobs ended. A run may still be writing to it.

    Each warning that jobs gave about their results is given again, once.

    Args:
        path: The `out` of `run_batch`. A torn last line is left out.

    Returns:
        A dict for each job, with the fields that docs/batch.md lists. Each "result", and each "value" of the list
        "values", is an `Expression`.

    Raises:
        InputError: If the file cannot be read, or has a line that is damaged or is no result.

    Examples:
        >>> import flintquiver as fq, tempfile
        >>> scan = {"command": "higgs", "quiver": {"kronecker": "1..2"}, "dim": [1, 1]}
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     summary = fq.run_batch({"job": [scan]}, f"{folder}/scan.jsonl")
        ...     print([record["result"] for record in read_results(f"{folder}/scan.jsonl")])
        [1, -y^-1 - y]
    """
    records = list(plain_records(path := read_path(path, "the result file")))
    for number, record in enumerate(records, 1):
        try:
            restore(record)
        except SizeLimitError as error:
            raise SizeLimitError(
                f"cannot read line {number} of {path}: {error} Remove it, or raise the limit."
            ) from None
        except InputError as error:
            raise InputError(
                f"line {number} of {path} is damaged: {error} Remove that line, and run the batch again."
            ) from None
    warned = Counter(
        (entry["category"], entry["message"]) for record in records for entry in record.get("warnings", ())
    )
    for (name, message), count in warned.items():
        # The state of the cache and the length of a run say nothing about a result.
        if (category := warning_class(name)) not in (CacheWarning, LongRunWarning):
            warn(f"from {count} of the jobs in {path}: {message}", category)
    return records


def plain_records(path: Path) -> Iterator[dict[str, Any]]:
    try:
        with path.open("rb") as file:
            yield from (record for record, _ in scan(file, path))
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}. Give the result file of a batch.") from None


def read_path(path: object, name: str) -> Path:
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError(f"{name} is {quoted(path)}. Give the name of a file.")
    return Path(path)


def holds_results(path: Path) -> bool:
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return file.read(len(LINE_START)) == LINE_START
    return False
