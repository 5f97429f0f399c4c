"""A result file as a table, for a spreadsheet, a paper or Mathematica."""

import os
import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Literal, TypeAlias

from flintquiver.algebra.cohomology import BettiNumbers, HodgeNumbers
from flintquiver.algebra.expression import Expression, terms_of
from flintquiver.algebra.page import BREAK, PageLatex, page_text
from flintquiver.algebra.printing import mathematica_text
from flintquiver.algebra.read_outs import READ_OUTS, ReadOutName, require_read_out
from flintquiver.algebra.tables import Formula, latex_table
from flintquiver.batch.columns import Record, laid_out, scan_rows, scans_apart, with_read_out
from flintquiver.batch.jobs import JobsLike, holds_jobs, read_jobs
from flintquiver.batch.results import OK, holds_results, read_path, read_results
from flintquiver.errors import BatchError, InputError, InputWarning, quoted, warn
from flintquiver.formats.spreadsheets import cell_text, csv_text
from flintquiver.wording import Message, option_name

Rows: TypeAlias = Sequence[Record]

SUFFIXES = {".csv": "csv", ".tex": "latex", ".m": "mathematica", ".wl": "mathematica"}

_ANY_TEXT = ("", ".txt", ".dat", ".out")
"""Endings that promise no format."""

_HEADINGS = {
    "dim": "d",
    "fi": r"\zeta",
    "rank": "r",
    "c1": "c_1",
    "c2": "c_2",
    "chi": r"\chi",
    "polarization": "J",
    "single_centered": r"\Omega_{\mathrm{S}}",
} | {name: read_out.heading for name, read_out in READ_OUTS.items()}

_RESULT_HEADINGS = {
    "attractor": r"\Omega_{*}",
    "coulomb": r"\Omega",
    "genus": r"\Omega(t = y)",
    "h": "H",
    "higgs": r"\Omega",
    "index": r"g_{\mathrm{Coulomb}}",
    "kac": "A_d",
    "sheaves": r"\Omega",
    "single-centered": r"\Omega_{\mathrm{S}}",
    "stack": r"G_{\mathrm{Higgs}}",
}


def export_results(
    results: str | os.PathLike[str],
    out: str | os.PathLike[str] | None = None,
    *,
    format: Literal["csv", "latex", "mathematica"] | None = None,
    jobs: JobsLike | None = None,
    value: ReadOutName | None = None,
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
        value: "betti", "hodge", "euler" or "unrefined", to give that read-out in place of each result, in a column of
            that name. A result that has none says why, in the column "reason".

    Returns:
        The table, as text.

    Raises:
        InputError: If `results` is no result file, `format` contradicts `out`, or `out` holds results or jobs.
        JobFileError: If `jobs` has a mistake.
        BatchError: If `out` cannot be written.

    Warns:
        InputWarning: If the ending of `out` names no format, or a CSV cell is too long for a spreadsheet.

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
    if value is not None:
        require_read_out(value)
    if path is not None and (
        holds_results(path) or holds_jobs(path) or any(_is_same_file(path, other) for other in (results, jobs))
    ):
        raise InputError(f"{path} holds results or jobs, which the table would replace. Choose another file.")
    rows = scan_rows(read_results(results), None if jobs is None else read_jobs(jobs))
    if value is not None:
        rows = [with_read_out(row, value) for row in rows]
    text = FORMATS[chosen](rows, value or "result")
    if path is not None:
        try:
            # Without the mark, Excel reads UTF-8 in the local code page.
            encoding = "utf-8-sig" if chosen == "csv" and not text.isascii() else "utf-8"
            path.write_text(text + "\n", encoding, errors="replace")
        except OSError as error:
            raise BatchError(f"cannot write {path}: {error.strerror}. Choose another place.") from None
        if format is None and path.suffix.lower() not in (*SUFFIXES, *_ANY_TEXT):
            warn(
                f"{path} is written as CSV, since there is no format for {path.suffix}. The formats are csv (.csv, "
                "which a spreadsheet opens), latex (.tex) and mathematica (.m, .wl). Use one of these endings.",
                InputWarning,
            )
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


def _csv(rows: Rows, result: str) -> str:
    header, cells = laid_out(rows, result)
    return csv_text([header, *cells], guarded=True)


def _latex(rows: Rows, result: str) -> str:
    """A page is narrow, so each scan gets a table of its own, under its name."""
    scans, pieces = scans_apart(rows), []
    for scan in scans:
        if scan and (scan[0]["name"] or len(scans) > 1):
            pieces.append(rf"\noindent {page_text(str(scan[0]['name'] or scan[0]['command']))}\nopagebreak")
        pieces.append(_latex_scan(scan, result))
    return "\n\n".join(pieces)


def _latex_scan(scan: Rows, result: str) -> str:
    def cell(value: object) -> object:
        if isinstance(value, BettiNumbers | HodgeNumbers):
            return value
        is_vector = isinstance(value, list) and not any(isinstance(entry, list | str) for entry in value)
        return cell_text(value) if isinstance(value, list | dict | bool) and not is_vector else value

    # The status of a job that failed, or the reason why it has no read-out, stands in place of its result.
    rows = [
        {**row, result: row.get("reason", row.get(result)) if row["status"] == OK else row["status"]} for row in scan
    ]
    for row in rows:
        if "member" in row and type(row[result]) is list:
            row[result] = Formula(_member_formula(row[result]))
    header, cells = laid_out(rows, result)
    quivers = {(str(row["for"]), str(row["quiver"])) for row in scan}
    hidden = {
        "name",
        "status",
        "error",
        "reason",
        "warnings",
        *(["quiver"] if len(quivers) == len(dict(quivers)) else []),
    }
    shown = [place for place, title in enumerate(header) if title not in hidden]
    titles = [header[place] for place in shown]
    return latex_table(_headings(titles, scan), ([cell(row[place]) for place in shown] for row in cells))


def _member_formula(value: object) -> str:
    """The lists of a moduli space hold numbers, polynomials, strata and further lists."""
    if isinstance(value, dict):
        parts = [rf"\text{{{page_text(key)} }}{_member_formula(entry)}" for key, entry in value.items()]
    elif isinstance(value, list):
        parts = list(map(_member_formula, value))
    else:
        return PageLatex().terms(terms_of(value))
    return f"({f',{BREAK}'.join(parts)})"


def _headings(titles: Sequence[str], scan: Rows) -> list[str]:
    """The titles as mathematics, where they have a symbol. A field keeps its word if a variable has its symbol."""
    known = dict(_HEADINGS)
    if scan and scan[0]["command"] in _RESULT_HEADINGS:
        known["result"] = _RESULT_HEADINGS[scan[0]["command"]]
    variables = {}
    for name in scan[0]["for"] if scan else ():
        if match := re.fullmatch(r"([A-Za-z])_?([0-9]?)", name):
            letter, digit = match.groups()
            variables[name] = f"{letter}_{digit}" if digit else letter
    symbols = {title: symbol for title, symbol in known.items() if symbol not in variables.values()} | variables
    return [Formula(symbols[title]) if title in symbols else title for title in titles]


def _mathematica(rows: Rows, result: str) -> str:
    header, cells = laid_out(rows, result)
    return "{" + ",\n ".join(_mathematica_value(dict(zip(header, row, strict=True))) for row in cells) + "}"


def _mathematica_value(value: object) -> str:
    if isinstance(value, dict):
        rules = (f"{_mathematica_value(key)} -> {_mathematica_value(entry)}" for key, entry in value.items())
        return f"<|{', '.join(rules)}|>"
    if isinstance(value, list):
        return f"{{{', '.join(map(_mathematica_value, value))}}}"
    if isinstance(value, Expression):
        return value.to_mathematica()
    if isinstance(value, bool | Fraction):
        return str(value)
    if isinstance(value, int):
        return cell_text(value)
    return "Missing[]" if value is None else mathematica_text(str(value))


FORMATS: dict[str, Callable[[Rows, str], str]] = {"csv": _csv, "latex": _latex, "mathematica": _mathematica}
