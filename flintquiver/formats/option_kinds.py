"""The kinds of value that options take, each with its reading from text and its form in a JSON record."""

import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from flintquiver.algebra.expression import Expression, from_dict
from flintquiver.algebra.numbers import read_integer, read_rational
from flintquiver.algebra.symbols import ATTRACTOR, INDEX, SINGLE_CENTERED
from flintquiver.errors import (
    DimensionVectorError,
    InputError,
    InputWarning,
    RChargeError,
    StabilityError,
    quoted,
    warn,
)
from flintquiver.formats.reading import read_assignments
from flintquiver.geometry.moduli.arguments import monomial_by_position, read_cut
from flintquiver.geometry.moduli.names import read_names
from flintquiver.geometry.sheaves.divisors import is_sum
from flintquiver.parsing.reader import read_source
from flintquiver.parsing.text import split_outside_brackets, split_vector
from flintquiver.parsing.values import marked_if_without_t
from flintquiver.quivers.quiver import Quiver
from flintquiver.quivers.vectors import is_by_label, node_entries, read_integers, read_node


def _unchanged(value: Any) -> Any:
    return value


class Kind(NamedTuple):
    """The forms that the value of an option takes.

    Attributes:
        metavar: What stands for the value in the help.
        read: From text, or from a value of a job file, to the argument of the Python function.
        recorded: From an argument that the function has checked to JSON, in one form however it was written.
        restored: From JSON back to the argument.
        repeated: Whether the flag may be given several times. `read` then gets all the texts.
        ordered: From a value that may go by label to one in the order of the nodes. It also gets the quiver, the
            name of the option, and the dimension vector if there is one.
        from_flag: Comes before `read` on the command line. Text in a job may hold variables, and so stays whole.
    """

    metavar: str | None
    read: Callable[[Any], Any] = _unchanged
    recorded: Callable[[Any], Any] = _unchanged
    restored: Callable[[Any], Any] = _unchanged
    repeated: bool = False
    ordered: Callable[[Any, Quiver, str, Any], Any] | None = None
    from_flag: Callable[[Any], Any] = _unchanged


def _read_list(value: object) -> object:
    return split_vector(value) if isinstance(value, str) else value


def _read_nodes(value: object) -> object:
    """A label may hold commas in brackets, as O(1,0) does."""
    if isinstance(value, str) and re.search(r"[^\W\d]", value):
        return split_outside_brackets(value, ",")
    return _read_list(value)


def _read_node(value: object) -> object:
    """A position, or text such as label:1."""
    position = read_integer(value)
    return value if position is None else position


def _read_complex_numbers(value: object) -> object:
    """Only commas separate them, since one may be written -1 + 2i."""
    if not isinstance(value, str):
        return value
    text = value.strip()
    return split_outside_brackets(text[1:-1] if text[:1] + text[-1:] in ("[]", "{}", "()") else text, ",")


def _read_matrix(value: object) -> object:
    if not isinstance(value, str):
        return value
    document = read_source(value, by_label=True)
    return _LabelledRows(document.rows, document.labels) if document.labels else document.rows


class _LabelledRows(list[Any]):
    def __init__(self, rows: list[Any], labels: list[str]) -> None:
        super().__init__(rows)
        self.labels = labels


def _ordered_matrix(rows: Any, quiver: Quiver, name: str, dim: object) -> object:
    """A matrix with labels is matched with the quiver by them. R-charges may leave out nodes, and are zero there."""
    if not isinstance(rows, _LabelledRows):
        return rows
    if set(rows.labels) <= set(quiver.labels) and (name == "r_charges" or len(rows) == quiver.node_count):
        places = list(map({label: place for place, label in enumerate(rows.labels)}.get, quiver.labels))
        return [[0 if i is None or j is None else rows[i][j] for j in places] for i in places]
    if name == "r_charges":
        raise RChargeError(
            f"the R-charges name the nodes {quoted(rows.labels)}, and the quiver has {quoted(quiver.labels)}. "
            "Use its labels, or give a matrix without labels."
        )
    warn(
        f"{name} names the nodes {quoted(rows.labels)}, and the quiver has {quoted(quiver.labels)}. Its rows are taken "
        "by position. To match them by label, use the labels of the quiver.",
        InputWarning,
    )
    return list(rows)


def _ordered_ranks(value: Any, quiver: Quiver, name: str, dim: object) -> object:
    return node_entries(value, quiver, name, DimensionVectorError, needed=()) if is_by_label(value) else value


def _ordered_stability(value: Any, quiver: Quiver, name: str, dim: object) -> object:
    if not is_by_label(value):
        return value
    return node_entries(value, quiver, name, StabilityError, None if dim is None else read_integers(dim, quiver, "dim"))


def _values(symbol: str) -> Kind:
    """Values by charge, where a charge may also be written as this symbol."""

    def read(given: object) -> object:
        if not isinstance(given, Mapping | tuple | str):
            raise InputError(f'the given values are {quoted(given)}. Give a table such as {{ "1,1,1" = 20 }}.')
        listed = given.items() if isinstance(given, Mapping) else [given] if isinstance(given, str) else given
        return read_assignments(listed, symbol)

    def recorded(values: Mapping[tuple[int, ...], Expression]) -> list[dict[str, Any]]:
        # The id of a job rests on this form, and so it leaves out the caveats.
        return [{"charge": list(key), "value": Expression(value).to_dict()} for key, value in sorted(values.items())]

    def restored(rows: Any) -> dict[tuple[int, ...], Expression]:
        values = {tuple(row["charge"]): from_dict(row["value"]) for row in rows}
        return values if symbol == INDEX else {key: marked_if_without_t(value) for key, value in values.items()}

    return Kind("CHARGE=VALUE", read, recorded, restored, repeated=True)


def _read_divisor(text: str) -> object:
    if is_sum(text):
        return text
    entries = split_vector(text)
    return entries[0] if len(entries) == 1 else entries


def _integers(entries: Any) -> list[int | None]:
    return [read_integer(entry) for entry in entries]


def _rationals(entries: Any) -> list[str]:
    return [str(read_rational(entry)) for entry in entries]


SWITCH, WORD, INTEGER = Kind(None), Kind(None, str), Kind("INTEGER")
NODE = Kind("NODE", _read_node)
COUNTS = Kind("LIST", _read_list, _integers)
INTEGERS = Kind("LIST", _read_list, _integers, ordered=_ordered_ranks)
RATIONALS = Kind("LIST", _read_list, _rationals, ordered=_ordered_stability)
DIVISOR = Kind("DIVISOR", recorded=list, from_flag=_read_divisor)
COMPLEX_NUMBERS = Kind("LIST", _read_complex_numbers, ordered=_ordered_stability)
NODES = Kind(
    "LIST", _read_nodes, _integers, ordered=lambda nodes, quiver, *_: [read_node(node, quiver) for node in nodes]
)
CHARGES = Kind(
    "LIST",
    lambda lists: list(map(_read_list, lists)),
    lambda rows: list(map(_integers, rows)),
    repeated=True,
    ordered=lambda rows, *context: [_ordered_ranks(row, *context) for row in rows],
)
CUT = Kind(
    "TAIL,HEAD",
    recorded=lambda pairs: list(map(list, pairs)),
    repeated=True,
    ordered=lambda pairs, quiver, *_: read_cut(pairs, quiver) or None,
    from_flag=lambda pairs: list(map(_read_nodes, pairs)),
)
MEMBERS = Kind("NAME", read_names, repeated=True)
MONOMIAL = Kind("TEXT", ordered=lambda text, quiver, *_: monomial_by_position(text, quiver))
MATRIX = Kind("MATRIX", _read_matrix, lambda rows: list(map(_rationals, rows)), ordered=_ordered_matrix)
VALUES, ATTRACTOR_VALUES, INDEX_VALUES = map(_values, (SINGLE_CENTERED, ATTRACTOR, INDEX))
