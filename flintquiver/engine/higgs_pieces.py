"""The pieces of a large Higgs problem: each from the cache, or from a thread or a cluster, and then the index."""

import struct
import threading
from collections.abc import Callable, Generator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import Any, Self, TypeAlias

from flintquiver.engine.descriptions import describe_problem, described_problem
from flintquiver.engine.paths import load_kernel
from flintquiver.errors import CacheError, FlintquiverWarning, UncertainError, warn
from flintquiver.kernel.graded import Graded
from flintquiver.memo.codec import Codec
from flintquiver.memo.entry import Entry
from flintquiver.memo.location import current_store
from flintquiver.memo.records import make_key
from flintquiver.progress import progress
from flintquiver.quivers.lattice import as_matrix
from flintquiver.quivers.problem import Problem
from flintquiver.series.pieces import Piece, PiecedProblem
from flintquiver.threads import as_finished

Values: TypeAlias = Sequence[int]


@dataclass
class PieceEntry(Entry[Values]):
    """The values of one piece. It is kept only until the index of its problem is."""

    kind = "higgs_piece"
    always_written = True

    problem: Problem
    problem_description: Mapping[str, Any]
    piece: Piece

    def describe(self) -> object:
        return {**self.problem_description, "piece": self.piece}

    @classmethod
    def from_description(cls, description: Any) -> Self:
        return cls(described_problem(description), description, Piece(*description["piece"]))

    def codec(self) -> Codec[Values]:
        layout = struct.Struct(f"<{self.piece.count}q")
        return Codec(lambda values: layout.pack(*values), layout.unpack)

    def compute(self) -> Values:
        if not load_kernel():
            raise CacheError("a piece of a Higgs problem can be computed again only with numba. Install numba.")
        return _values(self.problem, self.piece)

    @property
    def key(self) -> str:
        return make_key(self.label(), self.describe())


class PiecedRun:
    """Finds Ω of one problem in pieces, on `workers` threads or on the cluster of a `scheduler`."""

    def __init__(self, problem: Problem, workers: int, scheduler: object) -> None:
        self._problem, self._workers, self._scheduler = problem, workers, scheduler
        self._pieced, description = PiecedProblem(problem.adjacency, problem.ranks), describe_problem(problem)[1]
        self._entries = {piece: PieceEntry(problem, description, piece) for piece in self._pieced.pieces}

    def index(self, divisors: Mapping[int, Graded]) -> Graded:
        """`divisors` holds Ω(k·n) for each proper divisor k of ℓ, where N = ℓ·n with n primitive."""
        if (index := self._pieced.index(self._all_values(), divisors)) is None:
            self.discard_pieces()
            warn("the pieces of this problem fail their check, and are computed again.", FlintquiverWarning)
            index = self._pieced.index(self._all_values(), divisors)
        if index is None:
            self.discard_pieces()
            raise UncertainError(
                "the pieces of this problem have failed their check twice, so there is no result. A machine that "
                "computed them may be faulty, or the cache may hold a wrong index on the same ray. Run it again on "
                "another machine, with the cache off."
            )
        return index

    def discard_pieces(self) -> None:
        if store := current_store():
            store.discard([entry.key for entry in self._entries.values()])

    def _all_values(self) -> dict[Piece, Values]:
        values, store = dict[Piece, Values](), current_store()
        if store:
            store.expect(PieceEntry.label(), (entry.describe() for entry in self._entries.values()))
            for piece, entry in self._entries.items():
                if stored := store.find(entry.key, entry.codec().decode):
                    values[piece] = stored[0]
        missing = [piece for piece in self._entries if piece not in values]
        compute = self._on_threads if self._scheduler is None else self._on_cluster
        with progress("Pieces", sum(piece.count for piece in missing)) as advance, closing(compute(missing)) as results:
            for piece, values[piece] in results:
                if store:
                    entry = self._entries[piece]
                    store.keep(entry.key, entry.codec().encode(values[piece]), 0, always=True)
                    store.flush()
                advance(piece.count)
        return values

    def _on_threads(self, pieces: Sequence[Piece]) -> Generator[tuple[Piece, Values], None, None]:
        is_called_off = threading.Event()
        compute = partial(_values, self._problem, is_wanted=lambda: not is_called_off.is_set())
        return as_finished(compute, pieces, self._workers, is_called_off.set)

    def _on_cluster(self, pieces: Sequence[Piece]) -> Generator[tuple[Piece, Values], None, None]:
        from flintquiver.cluster import as_finished_on_cluster

        problem = self._problem
        call = [__name__, values_on_worker.__name__, problem.adjacency, problem.ranks, problem.stability]
        return as_finished_on_cluster(call, pieces, self._scheduler)


def _values(problem: Problem, piece: Piece, is_wanted: Callable[[], bool] = lambda: True) -> Values:
    from flintquiver.series.compiled.higgs import piece_values

    return piece_values(problem.adjacency, problem.ranks, problem.stability, piece, is_wanted)


def values_on_worker(adjacency: list[list[int]], ranks: list[int], stability: list[int], piece: list[int]) -> object:
    """What a Dask worker runs, from plain data. The compiled pass releases the GIL, so the worker stays responsive."""
    if not load_kernel():
        return {"unfit": "it cannot load the compiled kernel. Install numba there, and restart it."}
    from flintquiver.series.compiled.higgs import piece_values

    return piece_values(as_matrix(adjacency), tuple(ranks), tuple(stability), Piece(*piece))
