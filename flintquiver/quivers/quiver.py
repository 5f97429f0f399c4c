"""The quiver itself, and the usual families."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import add
from pathlib import Path
from typing import Any, ClassVar, TypeAlias

from numpy.typing import NDArray

from flintquiver.algebra.numbers import read_integer, read_sequence, shown_number
from flintquiver.algebra.printing import braces, latex_text
from flintquiver.errors import QuiverError, quoted
from flintquiver.parsing.text import require_few_nodes
from flintquiver.quivers.lattice import Matrix, antisymmetrized, find_cycle
from flintquiver.quivers.sources import Geometry, read_square

QuiverLike: TypeAlias = "Quiver | Geometry | str | os.PathLike[str] | Sequence[Sequence[int]] | NDArray[Any]"


@dataclass(frozen=True, init=False, repr=False)
class Quiver:
    """A quiver, from a square matrix of integers. Nodes count from 0.

    A matrix with a negative entry is a DSZ matrix, which must be antisymmetric. Any other is an adjacency matrix.
    In both, a positive entry [i][j] is that many arrows i → j.

    Args:
        matrix: A list of rows, a numpy array, a sympy matrix, a pandas DataFrame (a matrix, or a table of arrows), a
            networkx digraph, a `Surface`, a `Tiling`, a Path, or text in any form of docs/formats.md.
        labels: Names for the nodes, in order. They replace those that `matrix` has.

    Raises:
        QuiverError: The input describes no quiver, or is unclear.
        SizeLimitError: It has more than 1000 nodes.

    Warns:
        InputWarning: The text has a second plausible reading. The warning says how to ask for either.

    Examples:
        >>> Quiver([[0, 3], [-3, 0]]) == Quiver([[0, 3], [0, 0]]) == Quiver.kronecker(3)
        True
        >>> Quiver("O(-1) -> O 3").labels
        ('O(-1)', 'O')
    """

    adjacency: Matrix
    """adjacency[i][j] is the number of arrows i → j."""

    labels: tuple[str, ...]
    """The names of the nodes: "0", "1", … unless others were given."""

    _appearance: ClassVar[tuple[str, ...]] = ()
    """Set on a quiver whose nodes were sorted by their numbers: the labels in the order of their first appearance."""

    _is_geometric: ClassVar[bool] = False
    """Set on the quiver of a surface or of a tiling, whose superpotential is known."""

    def __init__(self, matrix: QuiverLike, labels: Sequence[str] | None = None) -> None:
        if isinstance(matrix, Quiver):
            adjacency, own_labels, appearance = matrix.adjacency, matrix.labels, matrix._appearance
            is_geometric = matrix._is_geometric
        else:
            square = read_square(matrix)
            adjacency, appearance = _read_adjacency(square.rows), tuple(square.appearance or ())
            own_labels = _read_labels(square.labels if labels is None else None, len(adjacency))
            is_geometric = square.is_geometric
        if is_geometric:
            self._as_geometric()
        if appearance and labels is None:
            object.__setattr__(self, "_appearance", appearance)
        object.__setattr__(self, "adjacency", adjacency)
        object.__setattr__(self, "labels", own_labels if labels is None else _read_labels(labels, len(adjacency)))

    def _as_geometric(self) -> Quiver:
        object.__setattr__(self, "_is_geometric", True)
        return self

    @cached_property
    def dsz(self) -> Matrix:
        """The antisymmetric matrix of DSZ products: arrows i → j less arrows j → i."""
        return antisymmetrized(self.adjacency)

    @property
    def node_count(self) -> int:
        """The number of nodes."""
        return len(self.adjacency)

    def has_oriented_cycle(self) -> bool:
        """Whether some path of arrows returns to its start. Edge loops and 2-cycles count."""
        return bool(find_cycle(self.adjacency))

    def __repr__(self) -> str:
        labels = "" if self.labels == _read_labels(None, self.node_count) else f", labels={list(self.labels)}"
        return f"Quiver({[list(row) for row in self.adjacency]}{labels})"

    def to_mathematica(self) -> str:
        """The DSZ matrix as a Mathematica list. With edge loops or 2-cycles, which it hides, the adjacency matrix."""
        return braces(map(braces, self._matrix))

    def to_latex(self, *, page: bool = False) -> str:
        """The matrix of `to_mathematica` as a LaTeX array for math mode, with the labels round it.

        Args:
            page: Write it for text mode instead, so that pdflatex takes any label. A matrix that is too wide for a
                page becomes a list of arrows.
        """
        if page:
            from flintquiver.algebra.tables import quiver_to_page

            return quiver_to_page(self.labels, self._matrix)
        names = list(map(latex_text, self.labels))
        rows = (" & ".join([name, *map(str, row)]) for name, row in zip(names, self._matrix, strict=True))
        head = rf"\begin{{array}}{{c|{'r' * len(names)}}} & {' & '.join(names)} \\ \hline "
        return head + r" \\ ".join(rows) + r" \end{array}"

    def _repr_latex_(self) -> str | None:
        return f"${self.to_latex()}$" if self.node_count <= 30 else None

    @property
    def _matrix(self) -> Matrix:
        return self.dsz if Quiver(self.dsz).adjacency == self.adjacency else self.adjacency

    @classmethod
    def from_file(cls, path: str | os.PathLike[str]) -> Quiver:
        """Read a quiver from a file. `load_problem` also gives the dim and fi that the file may hold.

        Args:
            path: A file in any form of docs/formats.md.

        Raises:
            QuiverError: The file cannot be read, describes no quiver, or is unclear.
        """
        return cls(Path(path))

    @classmethod
    def kronecker(cls, arrows: int) -> Quiver:
        """The Kronecker quiver, which has two nodes.

        Args:
            arrows: The number of arrows 0 → 1.

        Examples:
            >>> Quiver.kronecker(3)
            Quiver([[0, 3], [0, 0]])
        """
        return cls.complete_bipartite(1, 1, arrows)

    @classmethod
    def cycle(cls, *arrows: int) -> Quiver:
        """A cyclic quiver.

        Args:
            *arrows: The number of arrows from each node to the next, and last from the last node back to node 0.

        Examples:
            >>> Quiver.cycle(3, 4, 5).dsz
            ((0, 3, -5), (-3, 0, 4), (5, -4, 0))
        """
        size = _count(len(arrows), "nodes", minimum=1)
        return cls._from_arrows(size, ((i, (i + 1) % size, _count(count, "arrows")) for i, count in enumerate(arrows)))

    @classmethod
    def subspace(cls, sources: int) -> Quiver:
        """The subspace quiver, which has one arrow from each source to a single sink.

        Args:
            sources: The number of sources. The sink is the last node.

        Examples:
            >>> Quiver.subspace(2)
            Quiver([[0, 0, 1], [0, 0, 1], [0, 0, 0]])
        """
        return cls.complete_bipartite(sources, 1)

    @classmethod
    def complete_bipartite(cls, sources: int, sinks: int, arrows: int = 1) -> Quiver:
        """The quiver with arrows from every source to every sink.

        Args:
            sources: The number of sources, which are the first nodes.
            sinks: The number of sinks.
            arrows: The number of arrows from each source to each sink.

        Examples:
            >>> Quiver.complete_bipartite(1, 2, arrows=3)
            Quiver([[0, 3, 3], [0, 0, 0], [0, 0, 0]])
        """
        sources, sinks = _count(sources, "sources", minimum=1), _count(sinks, "sinks", minimum=1)
        size, arrows = sources + sinks, _count(arrows, "arrows")
        return cls._from_arrows(size, ((i, j, arrows) for i in range(sources) for j in range(sources, size)))

    @classmethod
    def _from_arrows(cls, size: int, arrows: Iterable[tuple[int, int, int]]) -> Quiver:
        require_few_nodes(size)
        adjacency = [[0] * size for _ in range(size)]
        for tail, head, count in arrows:
            adjacency[tail][head] = count
        return cls(adjacency)


def shown_label(label: str) -> str:
    """A label for running text: in quotes, unless it is a plain word."""
    return label if label.isalnum() else repr(label)


def require_antisymmetric(matrix: Sequence[Sequence[Any]], remedy: str) -> None:
    """Raise QuiverError, with this remedy, at the first entry that is not minus its mirror image."""
    for i, (row, column) in enumerate(zip(matrix, zip(*matrix, strict=True), strict=True)):
        if any(map(add, row, column)):
            j = next(j for j, entry in enumerate(row) if entry != -column[j])
            partner = "on the diagonal" if i == j else f"but entry [{j}][{i}] is {column[j]}"
            raise QuiverError(f"the matrix is not antisymmetric: entry [{i}][{j}] is {row[j]} {partner}. {remedy}")


def _read_adjacency(square: list[list[Any]]) -> Matrix:
    rows = [
        row if set(map(type, row)) == {int} else [_entry(value, i, j) for j, value in enumerate(row)]
        for i, row in enumerate(square)
    ]
    if min(map(min, rows)) >= 0:
        return tuple(map(tuple, rows))
    if len(rows) > 1 and list(map(tuple, rows)) == list(zip(*rows, strict=True)):
        raise QuiverError(
            "the matrix is symmetric and has negative entries, as that of a knot does. Such a quiver is not taken. "
            "Give arrow counts with no negative entry, or an antisymmetric DSZ matrix."
        )
    require_antisymmetric(rows, "Give an antisymmetric DSZ matrix, or arrow counts with no negative entry.")
    return tuple(tuple([entry if entry > 0 else 0 for entry in row]) for row in rows)


def _entry(value: object, row: int, column: int) -> int:
    if (entry := read_integer(value)) is None:
        raise QuiverError(
            f"entry [{row}][{column}] of the matrix is {shown_number(value)}. Arrow counts must be integers."
        )
    return entry


def _read_labels(labels: object, size: int) -> tuple[str, ...]:
    names = tuple(map(str, range(size) if labels is None else read_sequence(labels) or ()))
    if len(names) != size or len(set(names)) != size:
        raise QuiverError(f"the labels {quoted(labels)} do not fit. Give a list of {size} different names.")
    return names


def _count(value: object, name: str, minimum: int = 0) -> int:
    if (count := read_integer(value)) is None or count < minimum:
        raise QuiverError(f"the number of {name} is {quoted(value)}. Give an integer of at least {minimum}.")
    return count
