"""Reading users' dimension vectors, FI parameters, charges and nodes, by position or by label.

Where a function takes `nodes`, that is the Quiver, or just the number of nodes if they have no labels.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from flint import fmpq
from numpy.typing import NDArray

from flintquiver.algebra.numbers import format_vector, read_integer, read_rational, read_sequence, shown_number
from flintquiver.algebra.symbols import SINGLE_CENTERED
from flintquiver.errors import DimensionVectorError, InputError, InputWarning, StabilityError, quoted, warn
from flintquiver.parsing.text import plain_characters
from flintquiver.parsing.values import key_entries, keyed_pairs
from flintquiver.quivers.lattice import Vector
from flintquiver.quivers.node_order import warn_of_order
from flintquiver.quivers.quiver import Quiver

_Rational: TypeAlias = int | Fraction | fmpq | str | float
VectorLike: TypeAlias = Sequence[int] | NDArray[Any] | Mapping[str, int]
StabilityLike: TypeAlias = Sequence[_Rational] | NDArray[Any] | Mapping[str, _Rational]


class InNodeOrder(list[Any]):
    """A vector that the package made or put in order itself, so that no warning about the order of nodes is due."""


def read_charge(value: object, nodes: Quiver | int, name: str) -> Vector:
    """One non-negative integer for each node, not all zero. By label, a node that is left out has rank zero."""
    ranks = []
    for node, entry in enumerate(node_entries(value, nodes, name, DimensionVectorError, needed=())):
        if (rank := read_integer(entry)) is None or rank < 0:
            raise DimensionVectorError(f"{name}[{node}] is {shown_number(entry)}. Ranks must be non-negative integers.")
        ranks.append(rank)
    if not any(ranks):
        raise DimensionVectorError(f"{name} is all zero. Give at least one node a positive rank.")
    return tuple(ranks)


def read_any_charge(value: object) -> Vector:
    """A charge where no quiver tells its length."""
    return read_charge(value, len(read_sequence(value) or [value]), "the charge")


def read_key(key: object, nodes: Quiver | int, name: str, symbol: str = SINGLE_CENTERED) -> Vector:
    """The charge that a key names: (1, 1, 1), "1,1,1", or the symbol OmS(1,1,1) as an object or as text.

    `symbol` is the only symbol that may stand here: "OmS", "OmAtt", or "Omega" for indices.
    """
    return read_charge(key_entries(key, symbol), nodes, name)


def read_by_charge(data: object, nodes: Quiver | int, name: str, symbol: str = SINGLE_CENTERED) -> dict[Vector, Any]:
    """A dict, or the equations that `solve` prints, with each key read by `read_key`. The values stay as they are."""
    values: dict[Vector, Any] = {}
    for key, value in keyed_pairs(data, name):
        charge = read_key(key, nodes, f"the charge {quoted(key)} of {name}", symbol)
        if charge in values:
            raise InputError(f"the charge {format_vector(charge)} is given twice in {name}. Keep one value.")
        values[charge] = value
    return values


def read_integers(value: object, nodes: Quiver | int, name: str) -> Vector:
    """One integer of either sign for each node."""
    numbers = [read_integer(entry) for entry in node_entries(value, nodes, name, DimensionVectorError, needed=())]
    if None in numbers:
        raise DimensionVectorError(f"{name} is {quoted(value)}. Give integers.")
    return tuple(number or 0 for number in numbers)


def read_dimension_vector(dim: object, nodes: Quiver | int, fi: object) -> Vector:
    """`read_charge`, with a hint if `fi` would make a dimension vector where `dim` does not."""
    try:
        return read_charge(dim, nodes, "dim")
    except DimensionVectorError as error:
        try:
            read_charge(fi, nodes, "fi")
            read_stability(dim, nodes, "dim")
        except InputError:
            raise error from None
        raise DimensionVectorError(
            f"{error} Did you swap dim and fi? Here dim comes first, while CoulombHiggs takes the FI parameters first."
        ) from None


def read_stability(value: object, nodes: Quiver | int, name: str, dim: Vector | None = None) -> tuple[Fraction, ...]:
    """One rational number for each node. By label, only nodes of rank zero in `dim` may be left out."""
    numbers = []
    for node, entry in enumerate(node_entries(value, nodes, name, StabilityError, needed=dim)):
        if (number := read_rational(entry)) is None:
            raise StabilityError(
                f"{name}[{node}] is {shown_number(entry)}. Give a rational number, such as 2, -1/6 or 0.25."
            )
        numbers.append(number)
    return tuple(numbers)


def read_node(value: object, quiver: Quiver) -> int:
    """The position of a node that is given by its position or its label.

    A number is a position, even as text. "label:1" and "position:1" say which is meant where labels are numbers.
    """
    labels, size = quiver.labels, quiver.node_count
    kind, word = "", value
    if isinstance(value, str) and value not in labels and value.startswith(("label:", "position:")):
        kind, _, word = value.partition(":")
    position = None if kind == "label" else read_integer(word)
    labelled = labels.index(word) if isinstance(word, str) and word in labels and kind != "position" else None
    if position is not None and 0 <= position < size:
        if labelled not in (None, position):
            warn(
                f"node {word} is taken as the position {position}, counted from 0, which has the label "
                f"{quoted(labels[position])}. Another node has the label {quoted(word)}. "
                f"Write position:{word} or label:{word} to choose.",
                InputWarning,
            )
        return position
    # On the nodes 1, 2, 3 the number 3 must not be a label while 1 and 2 are positions.
    if labelled is not None and (position is None or not set(labels) & set(map(str, range(size)))):
        return labelled
    remedy = f"For the label, write label:{word}." if str(word) in labels else f"The labels are {quoted(labels)}."
    raise InputError(f"there is no node {quoted(value)}. Nodes count from 0, here up to {size - 1}. {remedy}")


def node_entries(
    value: object, nodes: Quiver | int, name: str, error: type[InputError], needed: Vector | None = None
) -> list[object]:
    """One unchecked entry for each node, in their order.

    Args:
        value: A sequence; or by label a dict, a pandas Series, or a list of words such as "a=2".
        nodes: The quiver, or its number of nodes.
        name: What a message calls the value.
        error: The exception to raise.
        needed: Non-zero at the nodes that must be given by label. The others default to 0. None needs all.
    """
    size = nodes if isinstance(nodes, int) else nodes.node_count
    entries = read_sequence(value)
    if type(getattr(value, "index", None)).__name__ == "RangeIndex":
        entries = list(value)  # type: ignore[call-overload]  # a pandas Series that was given no labels
    if (pairs := _labelled_pairs(value, entries)) is not None and not isinstance(nodes, int):
        return _by_label(pairs, nodes.labels, name, error, needed)
    if entries is None:
        raise error(f"{name} is {quoted(value)}. Give a list of {size} numbers, one for each node.")
    if len(entries) != size:
        raise error(f"{name} has length {len(entries)}, but the number of nodes is {size}. Give one entry a node.")
    if not isinstance(nodes, int) and not isinstance(value, InNodeOrder):
        warn_of_order(nodes)
    return entries


def is_by_label(value: object) -> bool:
    """Whether a vector is a mapping, or a list that has words such as "a=2"."""
    words = value if isinstance(value, list) else ()
    return isinstance(value, Mapping) or any(isinstance(word, str) and "=" in word for word in words)


def _labelled_pairs(value: Any, entries: list[Any] | None) -> list[tuple[str, object]] | None:
    if entries is None:
        return [(str(label), entry) for label, entry in value.items()] if hasattr(value, "items") else None
    if entries and all(isinstance(entry, str) and "=" in entry for entry in entries):
        return [(label.strip(), word) for label, _, word in (entry.rpartition("=") for entry in entries)]
    return None


def _by_label(
    pairs: list[tuple[str, object]], labels: Sequence[str], name: str, error: type[InputError], needed: Vector | None
) -> list[object]:
    # Text has passed through `plain_characters`, so a label such as O(−1) answers to O(-1) too.
    places = {spell(label): node for spell in (plain_characters, str) for node, label in enumerate(labels)}
    entries: dict[int, object] = {}
    for label, entry in pairs:
        if (node := places.get(label, places.get(plain_characters(label)))) is None:
            raise error(f"{name} names the node {quoted(label)}, but the labels are {quoted(labels)}. Use those.")
        if node in entries:
            raise error(f"{name} gives the node {quoted(label)} twice. Keep one entry.")
        entries[node] = entry
    for node, label in enumerate(labels):
        if node not in entries and (needed is None or (needed and needed[node])):
            raise error(f"{name} has nothing for the node {quoted(label)}. Add it, even if it is 0.")
    return InNodeOrder(entries.get(node, 0) for node in range(len(labels)))
