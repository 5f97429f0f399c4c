"""Finding every sub-quiver of a box: from an equal one in this run, from the cache, or by solving it."""

import json
import time
from collections.abc import Callable
from dataclasses import dataclass
from itertools import groupby
from math import isqrt
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from flintquiver.engine.descriptions import described_problem
from flintquiver.engine.given import GivenInvariants
from flintquiver.kernel.graded import Basis, Graded
from flintquiver.memo.codec import Codec, graded_codec
from flintquiver.memo.entry import Entry
from flintquiver.memo.location import current_store
from flintquiver.parallel import can_fork, forked_map
from flintquiver.progress import progress, show_progress
from flintquiver.quivers.canonical import canonical_form
from flintquiver.quivers.lattice import Vector
from flintquiver.quivers.problem import Problem, read_problem
from flintquiver.series.chamber import Series, semistable_parts
from flintquiver.series.coulomb import Solved, SubquiverResult, solve_subquiver, subquiver_work
from flintquiver.series.plethystic_logarithm import indices_on_ray
from flintquiver.series.prescribed import solve_for_index

Monomials: TypeAlias = NDArray[np.int64] | None
"""The number of monomials in symbols at each cell, if there are any."""

WORTH_A_FORK_SECONDS = 0.1
"""A layer goes to the workers once the layer before it has taken this long."""


@dataclass
class SubquiverEntry(Entry[SubquiverResult]):
    """The numerator of A(d), and b(d), for one cell of a box."""

    kind = "subquiver"
    always_written = True

    owner: "Subquivers"
    cell: Vector
    nodes: Vector
    """Its nodes in the user's quiver, in canonical order."""
    description: dict[str, Any]
    payload: bytes | None = None
    """The result, if a worker has found it."""

    def describe(self) -> object:
        return self.description

    @classmethod
    def from_description(cls, description: Any) -> Self:
        problem = described_problem(description)
        owner = Subquivers(problem, GivenInvariants.from_description(problem.quiver, description), Basis(), 1, None)
        owner.solve()
        return cls(owner, problem.ranks, problem.nodes, description)

    def codec(self) -> Codec[SubquiverResult]:
        codec = graded_codec(self.owner.basis, self.nodes, self.owner.whole.quiver.node_count)

        def decode(payload: bytes) -> SubquiverResult:
            numerator, logarithm = codec.decode(payload)
            return SubquiverResult(numerator, logarithm)

        return Codec(lambda result: codec.encode(result.pair()), decode)

    def compute(self) -> SubquiverResult:
        return self.owner.solve_cell(self.cell) if self.payload is None else self.codec().decode(self.payload)


class Subquivers:
    """The series A on the box of a problem. Sub-quivers of equal total rank form a layer, and are independent."""

    def __init__(
        self,
        whole: Problem,
        rules: GivenInvariants,
        basis: Basis,
        workers: int,
        monomials: Monomials,
        size: int | None = None,
    ) -> None:
        self._size, self._is_solved = size or sum(whole.ranks), False
        self.whole, self._rules, self.basis, self._monomials = whole, rules, basis, monomials
        self._workers = workers if workers > 1 and can_fork() else 1
        self._series = Series(whole.dsz, basis)
        self._results = Solved(whole.ranks)

    def indices_on_ray(self, problem: Problem) -> list[Graded]:
        """For a problem inside the box."""
        self.solve()
        return indices_on_ray(semistable_parts(self._series, *self._in_box(problem)), self.basis)

    def cells(self) -> list[Vector]:
        """Those to be solved, by rising total rank."""
        cells: list[Vector] = [()]
        for bound in self.whole.ranks:
            cells = [(*cell, rank) for cell in cells for rank in range(min(bound, self._size - sum(cell)) + 1)]
        return sorted(cells, key=sum)[1:]

    def solve(self) -> Solved:
        if self._is_solved:
            return self._results
        cells = self.cells()
        is_slow = False
        with progress("Sub-quivers", sum(map(self._work, cells))) as advance:
            for _, layer in groupby(cells, key=sum):
                start = time.monotonic()
                self._solve_layer(list(layer), self._workers if is_slow else 1, advance)
                is_slow = is_slow or time.monotonic() - start > WORTH_A_FORK_SECONDS
        for result in self._results.by_position.values():
            result.factors.clear()
        self._is_solved = True
        return self._results

    def _solve_layer(self, cells: list[Vector], workers: int, advance: Callable[[int], None]) -> None:
        # Those with one description differ by a relabelling, so only the first of each is solved.
        classes: dict[str, list[SubquiverEntry]] = {}
        for subquiver in map(self._describe, sorted(cells, key=self._work, reverse=True)):
            classes.setdefault(json.dumps(subquiver.description), []).append(subquiver)

        def settle(members: list[SubquiverEntry]) -> None:
            first = members[0]
            result = first.value()
            for member in members:
                self._results[member.cell] = result if member is first else self._relabelled(result, first, member)
                self._series.put(member.cell, self._results[member.cell].numerator)
                advance(self._work(member.cell))

        def solve_in_worker(members: list[SubquiverEntry]) -> bytes:
            show_progress(False)
            return members[0].codec().encode(members[0].compute())

        missing = []
        for members in classes.values():
            if workers > 1 and len(classes) > 1 and not members[0].is_stored():
                missing.append(members)
            else:
                settle(members)
        for members, payload in forked_map(solve_in_worker, missing, workers) if missing else ():
            members[0].payload = payload
            settle(members)
            if store := current_store():
                store.flush()

    def solve_cell(self, cell: Vector) -> SubquiverResult:
        dim = self.whole.embed(cell)
        given = self.basis.from_terms(self._rules.during(dim))
        if self._rules.stability is None:
            return solve_subquiver(self.whole.dsz, cell, given, self._results, self.basis)
        source = read_problem(self.whole.quiver, dim, self._rules.fi_at(dim), None)
        return solve_for_index(self._series, *self._in_box(source), given, self._results)

    def _work(self, cell: Vector) -> int:
        """Fitted to measured times: they grow as the square root of the number of monomials."""
        return subquiver_work(cell) * (1 if self._monomials is None else isqrt(100 * int(self._monomials[cell])))

    def _describe(self, cell: Vector) -> SubquiverEntry:
        dim = self.whole.embed(cell)
        # The opposite quiver has the same A(d) but another b(d), so it must not share the description.
        nodes, description = canonical_form(self.whole.quiver.adjacency, dim, dim)
        return SubquiverEntry(self, cell, nodes, description | self._rules.describe(dim, nodes))

    def _relabelled(self, result: SubquiverResult, source: SubquiverEntry, target: SubquiverEntry) -> SubquiverResult:
        origins = dict(zip(target.nodes, source.nodes, strict=True))

        def move(charge: Vector) -> Vector:
            return tuple(charge[origins[node]] if node in origins else 0 for node in range(len(charge)))

        numerator, logarithm = self.basis.relabelled(result.pair(), move)
        return SubquiverResult(numerator, logarithm)

    def _in_box(self, problem: Problem) -> tuple[Vector, Vector]:
        """The dimension vector and the generic stability, over the nodes of the whole."""
        return self.whole.restrict(problem.dim), self.whole.restrict(problem.embed(problem.generic_stability))
