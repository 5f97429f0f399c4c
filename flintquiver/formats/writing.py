"""A result together with the input that gave it, as plain data."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from operator import methodcaller
from typing import Any

from flintquiver.algebra.expression import Expression, terms_of
from flintquiver.algebra.numbers import LongInteger, format_vector
from flintquiver.algebra.page import PageLatex, paragraphs
from flintquiver.algebra.read_outs import READ_OUTS
from flintquiver.algebra.tables import latex_equations, mathematica_rules
from flintquiver.formats.options import OPTIONS, in_node_order
from flintquiver.formats.spreadsheets import csv_text
from flintquiver.geometry.moduli.results import ChernNumbers
from flintquiver.invariants.table import Table
from flintquiver.quivers.lattice import expected_dimension, find_cycle, has_cycle_on
from flintquiver.quivers.quiver import Quiver, shown_label
from flintquiver.quivers.vectors import read_dimension_vector, read_stability
from flintquiver.routes.h_tables import HKey
from flintquiver.version import __version__


def record(command: str, arguments: Mapping[str, Any], **outcome: object) -> dict[str, Any]:
    """What --format json prints.

    Args:
        command: The name of the command.
        arguments: Those of the Python function, which has checked them.
        **outcome: The fields that hold the result.
    """
    return {"command": command, **input_fields(arguments), **plain(outcome), "version": __version__}


def input_fields(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Checked arguments in one fixed form, however they were written."""
    if isinstance(quiver := arguments.get("quiver"), Quiver):
        arguments = in_node_order(arguments, quiver)
    fields = {}
    for name, value in sorted(arguments.items()):
        option = OPTIONS.get(name)
        if not (option and option.only_if_set and (value is None or value is option.default)):
            fields[name] = plain(value) if option is None or value is None else option.kind.recorded(value)
    return fields


def describe_input(quiver: Quiver, dim: object, fi: object) -> tuple[str, dict[str, Any]]:
    """How a problem was read, as text and as data."""
    names, size = list(map(shown_label, quiver.labels)), quiver.node_count
    cycle = find_cycle(quiver.adjacency)
    arrows = [(i, j, count) for i, row in enumerate(quiver.adjacency) for j, count in enumerate(row) if count]
    lines = [
        f"nodes, in order: {', '.join(names)}",
        f"arrows: {', '.join(f'{count} from {names[i]} to {names[j]}' for i, j, count in arrows) or 'none'}",
        f"DSZ matrix: {[list(row) for row in quiver.dsz]}",
        f"oriented cycles: {'yes, such as ' + ' -> '.join(names[node] for node in cycle) if cycle else 'none'}",
    ]
    facts: dict[str, Any] = {"labels": quiver.labels, "dsz": quiver.dsz, "cycle": cycle}
    if fi is not None:
        lines.append(f"fi: {format_vector(read_stability(fi, size, 'fi'))}")
    if dim is not None:
        ranks = read_dimension_vector(dim, size, fi)
        facts["expected_dimension"] = expected_dimension(quiver.adjacency, ranks)
        caveat = ", at zero potential" if has_cycle_on(quiver.adjacency, ranks) else ""
        lines += [f"dim: {format_vector(ranks)}", f"expected dimension: {facts['expected_dimension']}{caveat}"]
    return "\n".join(lines), facts


_WRITERS: dict[str, Callable[[Any], object]] = {
    "latex": methodcaller("to_latex"),
    "latex-page": methodcaller("to_latex", page=True),
    "mathematica": methodcaller("to_mathematica"),
}

READ_OUT_FORMATS = {name + ending: name for ending in ("", "-latex") for name in READ_OUTS}
"""Each read-out has a format for text and one for LaTeX."""

CSV_FORMATS = ("csv", "spreadsheet")


def written(subject: Any, output_format: str) -> str:
    """A result or a quiver in one of the text formats. A dict is a list of equations between results."""
    if name := READ_OUT_FORMATS.get(output_format):
        return written_read_out(READ_OUTS[name].read(subject), output_format)
    if not isinstance(subject, dict):
        return str(_WRITERS.get(output_format, str)(subject))
    if output_format == "latex-page":
        sides = ([PageLatex().terms(terms_of(side)) for side in pair] for pair in subject.items())
        return paragraphs(map(" = ".join, sides))
    return (mathematica_rules if output_format == "mathematica" else latex_equations)(subject.items())


def written_read_out(value: Any, output_format: str) -> str:
    """The read-out of one index or of many, in one of `READ_OUT_FORMATS`."""
    return str(value if output_format in READ_OUTS else value.to_latex())


def h_rows(table: Mapping[HKey, Expression]) -> list[dict[str, object]]:
    """A table of H factors, for a record."""
    return [{"charges": key[0], "multiplicities": key[1], "result": value} for key, value in table.items()]


def table_csv(table: Table, output_format: str) -> str:
    """One column for each node, then "ok" or "wall", then the index as text, in one of `CSV_FORMATS`."""
    rows = table.rows()
    header = [*(f"d{node}" for node in range(len(rows[0][0]))), "status", "index"]
    cells = [[*dim, "wall" if index is None else "ok", index] for dim, index in rows]
    return csv_text([header, *cells], guarded=output_format == "spreadsheet")


def plain(value: Any) -> Any:
    """Results as `to_dict()` gives them, fractions and long integers as text, and named tuples as objects."""
    if isinstance(value, Expression):
        return value.to_dict()
    if isinstance(value, Quiver):
        return plain(value.adjacency)
    if isinstance(value, Fraction | LongInteger):
        return str(value)
    if hasattr(value, "_asdict"):
        return plain(value._asdict())
    if isinstance(value, ChernNumbers):
        return plain(sorted(value.items()))
    if isinstance(value, dict):
        return {key: plain(entry) for key, entry in value.items()}
    return [plain(entry) for entry in value] if isinstance(value, list | tuple) else value
