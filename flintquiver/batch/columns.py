"""The rows and columns into which the records of a scan are laid out."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from flintquiver.algebra.cohomology import BettiNumbers
from flintquiver.algebra.expression import Expression, OmS, from_dict
from flintquiver.algebra.numbers import read_rational
from flintquiver.algebra.read_outs import Reason, value_or_reason
from flintquiver.batch.commands import COMMANDS
from flintquiver.batch.jobs import Job
from flintquiver.formats.options import MATRIX, OPTIONS, RATIONALS, SWITCH, VALUES

Record: TypeAlias = Mapping[str, Any]

PENDING = "pending"

_INPUT = ("command", *dict.fromkeys(field for command in COMMANDS.values() for field in command.fields), "method")
_CHARGE = ("dim", "rank", "c1", "c2", "chi")
_OUTCOME = ("status", "charge", "charges", "multiplicities", "member", "result", "reason", "error", "warnings")

_SPACES = ("coulomb", "higgs", "stack", "attractor", "genus", "sheaves")
"""The commands whose results may be the index of a moduli space. The polynomials of the others only look like one."""


def scan_rows(records: Sequence[Record], jobs: Sequence[Job] | None) -> list[Record]:
    """The rows, each with the values of its variables under "for". With `jobs`, they are those of these jobs."""
    if jobs is not None:
        found = {record["id"]: record for record in records}
        records = [_outcome_of(found.get(job.id, {"status": PENDING})) | job.fields() for job in jobs]
    # The file is in the order in which the jobs ended, which differs from run to run.
    return sorted((row for record in records for row in _rows(record)), key=_place)


def scans_apart(rows: Sequence[Record]) -> list[list[Record]]:
    """The rows in groups that have one name, one command and the same variables."""
    scans: dict[object, list[Record]] = {}
    for row in rows:
        scans.setdefault((row["name"], row["command"], *row["for"]), []).append(row)
    return list(scans.values()) or [[]]


def with_read_out(row: Record, name: str) -> Record:
    """The row with this read-out of its result under that name, or else with the "reason" why there is none."""
    if "result" not in row:
        return row
    if "member" in row and name in ("betti", "euler"):
        if row["member"] != "intersection_betti_numbers":
            return {**row, "reason": "only the member intersection_betti_numbers gives this"}
        betti = BettiNumbers(row["result"])
        return {**row, name: betti if name == "betti" else sum(betti[::2]) - sum(betti[1::2])}
    if not isinstance(row["result"], Expression):
        return {**row, "reason": "the result is not a polynomial"}
    if not _has_read_out(row, name):
        return {**row, "reason": f"the result of {row['command']} is not the index of a moduli space"}
    value = value_or_reason(row["result"], name)
    return {**row, "reason": value.cause} if isinstance(value, Reason) else {**row, name: value}


def _has_read_out(row: Record, name: str) -> bool:
    """Whether the job's own command offers this read-out of its polynomial."""
    if name == "unrefined" or row["command"] in _SPACES:
        return True
    if row["command"] == "tiling":
        # A tiling's series, or its variant for a slope, is the index of no space.
        return name in ("betti", "euler") and bool(row["dim"]) and not row["slope"]
    return row["command"] == "index" and name == "euler"


def laid_out(rows: Sequence[Record], result: str = "result") -> tuple[list[str], list[list[object]]]:
    """The header and the cells. A cell is text, a number, a result, a list or dict of such, or None if it is empty.

    An input that is the same in every row has a column only if it names the charge. `result` is the field that
    stands in the column of results.
    """
    variables = list(dict.fromkeys(name for row in rows for name in row["for"]))
    inputs = [
        field
        for field in _INPUT
        if len(values := {repr(row[field]) for row in rows}) > 1 or (field in _CHARGE and values - {"None"})
    ]
    names = ["name"] if any(row["name"] for row in rows) else []
    outcomes = [field for field in _OUTCOME if field in ("status", "result") or any(field in row for row in rows)]
    outcomes[outcomes.index("result")] = result
    # A variable that is named like a field, as in c2 = "c2", needs no second column.
    inputs = [field for field in inputs if any(row["for"].get(field, ()) != row[field] for row in rows)]
    fields = [*inputs, *outcomes]
    header = [
        *names,
        *(f"for {name}" if name in (*fields, "name", "quiver", "error", "warnings") else name for name in variables),
        *fields,
    ]
    return header, [[*map(row.get, names), *map(row["for"].get, variables), *map(row.get, fields)] for row in rows]


def _outcome_of(record: Record) -> dict[str, Any]:
    return {field: value for field, value in record.items() if field in (*_OUTCOME, "factors", "values", "members")}


def _rows(record: Record) -> Iterator[dict[str, Any]]:
    """One for each place in the job file that asked for the job, and for each value if it gives several."""
    inputs = {field: _input_cell(field, record.get(field)) for field in _INPUT}
    values = [{"charge": entry["charge"], "result": entry["value"]} for entry in record.get("values", ())]
    values += [{"member": name, "result": value} for name, value in record.get("members", {}).items()]
    messages = [entry["message"] for entry in record.get("warnings", ())]
    warnings = {"warnings": " ".join(messages)} if messages else {}
    for origin in (record, *record.get("also", ())):
        for part in record.get("factors") or values or [{}]:
            yield {
                "name": origin.get("name", ""),
                "for": origin.get("for") or {},
                **inputs,
                **_as_given(origin.get("given") or {}),
                **_outcome_of(record),
                **warnings,
                **part,
            }


def _as_given(given: Record) -> dict[str, object]:
    """The inputs that the record holds in another form than the job file."""
    cells = {"chi": given["chi"]} if "chi" in given else {}
    if given.get("polarization"):
        cells["polarization"] = list(map(read_rational, given["polarization"]))
    return cells


def _input_cell(field: str, value: Any) -> object:
    kind = OPTIONS[field].kind if field in OPTIONS else None
    if kind is SWITCH:
        return bool(value)
    if value is None:
        return None
    if kind is VALUES:
        return {OmS(entry["charge"]): from_dict(entry["value"]) for entry in value} or None
    if kind is MATRIX:
        return [list(map(read_rational, row)) for row in value]
    return list(map(read_rational, value)) if kind is RATIONALS else value


def _place(row: Record) -> list[Any]:
    def comparable(value: object) -> tuple[int, Any]:
        if isinstance(value, list):
            return 2, list(map(comparable, value))
        return (1, value) if isinstance(value, int | Fraction) else (0, str(value))

    return [comparable(value) for value in (row["name"], [*row["for"]], [*row["for"].values()], *map(row.get, _INPUT))]
