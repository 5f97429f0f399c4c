"""A result file as a table, for a spreadsheet, a paper or Mathematica."""

import csv
import io
import os
import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Literal, TypeAlias

from flintquiver.algebra.expression import Expression
from flintquiver.algebra.page import page_text
from flintquiver.algebra.printing import mathematica_text
from flintquiver.algebra.tables import latex_table
from flintquiver.batch.columns import Record, laid_out, scan_rows, scans_apart
from flintquiver.batch.jobs import JobsLike, read_jobs
from flintquiver.batch.results import OK, holds_results, read_path, read_results
from flintquiver.errors import BatchError, InputError, quoted
from flintquiver.wording import Message, option_name

Rows: TypeAlias = Sequence[Record]

SUFFIXES = {".csv": "csv", ".tex": "latex", ".m": "mathematica", ".wl": "mathematica"}

_SAFE_NUMBER = re.compile(r"0|-?[1-9]\d{0,14}", re.ASCII)
"""A spreadsheet rounds longer ones."""
_TAKEN_FOR_MORE_THAN_TEXT = re.compile(r"[-+=@'\s].*|[\d\s(),./:%eE+-]+", re.DOTALL)


def export_results(
    results: str | os.PathLike[str],
    out: str | os.PathLike[str] | None = None,
    *,
    format: Literal["csv", "latex", "mathematica"] | None = None,
    jobs: JobsLike | None = None,
) -> str:
    """A result file as a table with a row for each job, and a column for each variable of its `for` table.

    The other columns are the name, the dimension vector, any other input that differs between the jobs, the status,
    and the result. In CSV, a cell that a spreadsheet would take for a formula or a date, or would round, starts with
    an apostrophe. LaTeX gets a table for each scan, and needs the packages amsmath and longtable. For Mathematica it
    is a list of associations.

    Args:
        results: The `out` of `run_batch`. The run need not have ended.
        out: A file to write the table to.
        format: "csv", "latex" or "mathematica". By default that of the ending of `out` (.csv, .tex, .m, .wl), or CSV.
        jobs: A job file, or a dict like one. The rows are then its jobs, with its names and variables, and one that
            has not run has the status "pending". Results of release 0.1 do not hold their variables, and need this.

    Returns:
        The table, as text.

    Raises:
        InputError: If `results` is no result file, `format` contradicts `out`, or `out` holds results or jobs.
        JobFileError: If `jobs` has a mistake.
        BatchError: If `out` cannot be written.

    Examples:
        >>> import flintquiver as fq, tempfile
        >>> scan = {"command": "higgs", "quiver": "a -> b 2", "dim": [1, "n"], "for": {"n": "1..2"}}
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     summary = fq.run_batch({"job": [scan]}, f"{folder}/scan.jsonl")
        ...     print(export_results(f"{folder}/scan.jsonl"))
        n,dim,status,result
        1,"[1, 1]",ok,'-y^-1 - y
        2,"[1, 2]",ok,1
    """
    path = None if out is None else read_path(out, "out")
    chosen = _read_format(format, path)
    if path is not None and (holds_results(path) or any(_is_same_file(path, other) for other in (results, jobs))):
        raise InputError(f"{path} holds results or jobs, which the table would replace. Choose another file.")
    text = FORMATS[chosen](scan_rows(read_results(results), None if jobs is None else read_jobs(jobs)))
    if path is not None:
        try:
            # Without the mark, Excel reads UTF-8 in the local code page.
            encoding = "utf-8-sig" if chosen == "csv" and not text.isascii() else "utf-8"
            path.write_text(text + "\n", encoding, errors="replace")
        except OSError as error:
            raise BatchError(f"cannot write {path}: {error.strerror}. Choose another place.") from None
    return text


def _read_format(format: object, path: Path | None) -> str:
    implied = path and SUFFIXES.get(path.suffix.lower())
    if format is None:
        return implied or "csv"
    if not isinstance(format, str) or format not in FORMATS:
        raise InputError(f"format is {quoted(format)}. Give one of: {', '.join(FORMATS)}.")
    if implied not in (None, format):
        raise InputError(
            Message(option_name("format"), f" is {format}, but {path} is named like {implied}. Change one.")
        )
    return format


def _is_same_file(path: Path, other: object) -> bool:
    return isinstance(other, str | os.PathLike) and all(map(os.path.isfile, (path, other))) and path.samefile(other)


def _csv(rows: Rows) -> str:
    text, (header, cells) = io.StringIO(), laid_out(rows)
    csv.writer(text, lineterminator="\n").writerows(
        map(_spreadsheet_cell, row) for row in [list[object](header), *cells]
    )
    return text.getvalue().removesuffix("\n")


def _spreadsheet_cell(value: object) -> str:
    text = "" if value is None else _text(value).replace("\r\n", "\n").replace("\r", "\n")
    is_number = not isinstance(value, str) and _SAFE_NUMBER.fullmatch(text)
    return f"'{text}" if not is_number and _TAKEN_FOR_MORE_THAN_TEXT.fullmatch(text) else text


def _text(value: object) -> str:
    # In round brackets, (1,200) would be an accountant's −1200.
    if isinstance(value, list):
        return f"[{', '.join(map(_text, value))}]"
    if isinstance(value, dict):
        return "; ".join(f"{_text(key)} = {_text(entry)}" for key, entry in value.items())
    return str(value).lower() if isinstance(value, bool) else str(value)


def _latex(rows: Rows) -> str:
    """A page is narrow, so each scan gets a table of its own, under its name."""
    scans, pieces = scans_apart(rows), []
    for scan in scans:
        if scan and (scan[0]["name"] or len(scans) > 1):
            pieces.append(rf"\noindent {page_text(str(scan[0]['name'] or scan[0]['command']))}\nopagebreak")
        pieces.append(_latex_scan(scan))
    return "\n\n".join(pieces)


def _latex_scan(scan: Rows) -> str:
    def cell(value: object) -> object:
        is_vector = isinstance(value, list) and not any(isinstance(entry, list) for entry in value)
        return _text(value) if isinstance(value, list | dict | bool) and not is_vector else value

    # The status of a job that failed stands in place of its result.
    header, cells = laid_out([row if row["status"] == OK else {**row, "result": row["status"]} for row in scan])
    quivers = {(str(row["for"]), str(row["quiver"])) for row in scan}
    hidden = {"name", "status", "error", "warnings", *(["quiver"] if len(quivers) == len(dict(quivers)) else [])}
    shown = [place for place, title in enumerate(header) if title not in hidden]
    return latex_table([header[place] for place in shown], ([cell(row[place]) for place in shown] for row in cells))


def _mathematica(rows: Rows) -> str:
    header, cells = laid_out(rows)
    return "{" + ",\n ".join(_mathematica_value(dict(zip(header, row, strict=True))) for row in cells) + "}"


def _mathematica_value(value: object) -> str:
    if isinstance(value, dict):
        rules = (f"{_mathematica_value(key)} -> {_mathematica_value(entry)}" for key, entry in value.items())
        return f"<|{', '.join(rules)}|>"
    if isinstance(value, list):
        return f"{{{', '.join(map(_mathematica_value, value))}}}"
    if isinstance(value, Expression):
        return value.to_mathematica()
    if isinstance(value, int | Fraction):
        return str(value)
    return "Missing[]" if value is None else mathematica_text(str(value))


FORMATS: dict[str, Callable[[Rows], str]] = {"csv": _csv, "latex": _latex, "mathematica": _mathematica}
