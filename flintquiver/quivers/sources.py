"""The rows and the labels of whatever users give for a matrix."""

import os
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from flintquiver.algebra.numbers import read_integer, read_sequence
from flintquiver.errors import QuiverError, quoted
from flintquiver.parsing.arrow_tables import read_headed_arrows
from flintquiver.parsing.reader import read_text
from flintquiver.parsing.text import Document, read_file, require_few_nodes

if TYPE_CHECKING:
    from flintquiver.quivers.quiver import Quiver


class Geometry:
    """What stands for its quiver wherever a quiver is wanted: a `Surface` or a `Tiling`."""

    @property
    def quiver(self) -> "Quiver":
        raise NotImplementedError


class Square(NamedTuple):
    """The unchecked entries of a square matrix. The other fields are as in a `Document`."""

    rows: list[list[object]]
    labels: list[str] | None
    appearance: list[str] | None
    is_geometric: bool


def read_square(source: Any, *, by_label: bool = False) -> Square:
    """The matrix of any source.

    Objects of other libraries are known by their methods, so that none of those is imported. For `by_label` see
    `read_text`.
    """
    labels = appearance = None
    is_geometric = isinstance(source, Geometry)
    if isinstance(source, str | os.PathLike):
        text = source if isinstance(source, str) else read_file(os.fspath(source))
        source = read_text(text, by_label=by_label)
    elif isinstance(source, Geometry):
        source, labels = source.quiver.adjacency, list(source.quiver.labels)
    elif hasattr(source, "is_directed") and hasattr(source, "edges"):
        source, labels = _graph(source)
    elif hasattr(source, "columns") and hasattr(source, "to_numpy"):
        source = _frame(source)
    elif read_sequence(source) is None and hasattr(source, "tolist"):
        source = source.tolist()
    if isinstance(source, Document):
        source, labels, appearance, is_geometric = source.rows, source.labels, source.appearance, source.is_geometric

    rows = read_sequence(_whole_numbers(source) if isinstance(source, np.ndarray) else source)
    if not rows:
        raise QuiverError(f"{quoted(source)} is not a matrix. Give a list of rows, such as [[0, 3], [-3, 0]].")
    require_few_nodes(len(rows))
    square = []
    for i, row in enumerate(rows):
        if (entries := read_sequence(row)) is None:
            raise QuiverError(f"row {i} of the matrix is {quoted(row)}. Give each row as a list: [[0, 3], [-3, 0]].")
        if len(entries) != len(rows):
            raise QuiverError(
                f"row {i} of the matrix has length {len(entries)}, but the number of rows is {len(rows)}. "
                "Give a square matrix, with one row and one column for each node."
            )
        square.append(entries)
    return Square(square, labels, appearance, is_geometric)


def _whole_numbers(array: Any) -> Any:
    """An array of small whole floats as one of integers, which is read far faster. Any other is left as it is."""
    is_whole = array.dtype.kind == "f" and (abs(array) < 2**11).all() and (array == array.round()).all()
    return array.astype(int) if is_whole else array


def _frame(frame: Any) -> Document:
    """A pandas DataFrame: a matrix with its labels, or a table of arrows."""
    labels = list(map(str, frame.columns))
    if labels == list(map(str, frame.index)):
        return Document(frame.to_numpy(), labels)
    table = read_headed_arrows(frame.to_csv(index=False), is_frame=True)
    return table or read_text(frame.to_csv())


def _graph(graph: Any) -> tuple[list[list[int]], list[str]]:
    """A networkx digraph, in its own order of nodes. An edge's weight is its number of arrows."""
    if not graph.is_directed():
        raise QuiverError("the graph is undirected, so its arrows have no direction. Give a DiGraph or a MultiDiGraph.")
    places = {node: place for place, node in enumerate(graph.nodes)}
    require_few_nodes(len(places))
    rows = [[0] * len(places) for _ in places]
    for tail, head, weight in graph.edges(data="weight", default=1):
        if (count := read_integer(weight)) is None or count < 0:
            raise QuiverError(f"the edge {quoted((tail, head))} has weight {quoted(weight)}. Give a number of arrows.")
        rows[places[tail]][places[head]] += count
    return rows, [str(node) for node in places]
