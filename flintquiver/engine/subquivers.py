"""Finding every sub-quiver of a box: from an equal one in this run, from the cache, or by solving it."""

import json
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from flintquiver.engine.descriptions import described_problem
from flintquiver.engine.given import GivenInvariants
from flintquiver.kernel.graded import Basis
from flintquiver.memo.codec import Codec, graded_codec
from flintquiver.memo.entry import Entry
from flintquiver.memo.location import current_store
from flintquiver.parallel import can_fork, forked_map
from flintquiver.progress import progress, show_progress
from flintquiver.quivers.canonical import canonical_form
from flintquiver.quivers.lattice import Vector
from flintquiver.quivers.orbits import Blocks, Cells, single_nodes, splitting_count
from flintquiver.quivers.problem import Problem
from flintquiver.quivers.stability import integer_stability
from flintquiver.series.chamber import Series
from flintquiver.series.coulomb import Factors, Solved, SubquiverResult, lower_terms, solve_subquiver
from flintquiver.series.coulomb_cost import cell_work
from flintquiver.series.packed_terms import LARGEST_BOX, PackedTerms
from flintquiver.series.prescribed import with_index

Monomials: TypeAlias = NDArray[np.int64] | None
"""The number of monomials in symbols at each cell, if there are any."""

WORTH_A_FORK_SECONDS = 0.1
"""A layer goes to the workers once the layer before it has taken this long."""

PACKED_FROM_BOX, PACKED_FROM_CELL = 5000, 48
"""With fewer splittings than these, in the whole box or in one cell, packing costs more than it saves."""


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
        rules = GivenInvariants.from_description(problem.quiver, description)
        owner = Subquivers(problem, rules, Basis(), size=sum(problem.ranks) - 1)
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


def takes_short_cuts(whole: Problem, rules: GivenInvariants) -> bool:
    """Whether `Subquivers` would do anything else than it does with `plain`."""
    blocks = rules.twins(whole)
    return len(blocks) < len(whole.ranks) or _is_worth_packing(whole.ranks, blocks)


def _is_worth_packing(ranks: Vector, blocks: Blocks) -> bool:
    # An Abelian quiver has no steps of Horner's rule, where packing gains the most.
    return splitting_count(ranks, blocks) >= PACKED_FROM_BOX * (4 if max(ranks) == 1 else 1)


class Subquivers:
    """The dynamic program: the series A on the box of a problem, solved in layers of rising total rank.

    The sub-quivers of one layer are independent of each other. Of those that differ by an exchange of twin nodes only
    one is visited, and of those that differ by any other relabelling only one is solved.

    Args:
        whole: The problem whose dimension vector bounds the box. Its stability plays no part.
        rules: The invariants that fix A.
        basis: Numbers the monomials in the symbols.
        workers: The most processes to use.
        monomials: The number of monomials at each cell, for the progress bar.
        size: Solve only the cells up to this total rank.
        plain: Take no short cut: visit the whole box, and use FLINT's polynomials throughout.
    """

    def __init__(
        self,
        whole: Problem,
        rules: GivenInvariants,
        basis: Basis,
        workers: int = 1,
        monomials: Monomials = None,
        size: int | None = None,
        *,
        plain: bool = False,
    ) -> None:
        self.whole, self._rules, self.basis, self._monomials = whole, rules, basis, monomials
        self._size, self._is_solved = sum(whole.ranks) if size is None else size, False
        self._workers = workers if workers > 1 and can_fork() else 1
        blocks = single_nodes(len(whole.ranks)) if plain else rules.twins(whole)
        self._cells = Cells(whole.ranks, blocks)
        self._results = Solved(self._cells)
        self._factors = Factors(self._results, basis, dict)
        self.series = Series(whole.dsz, self._cells, basis)
        """A, as far as it is solved."""
        is_large = _is_worth_packing(whole.ranks, blocks) and self._cells.size <= LARGEST_BOX
        self._packed = PackedTerms(whole.dsz, self._results, basis) if is_large and not plain else None

    def solve(self) -> Solved:
        """The result of every sub-quiver. Only the first call does any work."""
        if not self._is_solved:
            layers = [list(map(self._cells.cell, layer)) for layer in self._cells.layers(self._size)]
            work = {cell: self._work(cell) for layer in layers for cell in layer}
            is_slow = False
            with progress("Sub-quivers", sum(work.values())) as advance:
                for layer in layers:
                    start, layer = time.monotonic(), sorted(layer, key=work.__getitem__, reverse=True)
                    self._solve_layer(layer, self._workers if is_slow else 1, lambda cell: advance(work[cell]))
                    is_slow = is_slow or time.monotonic() - start > WORTH_A_FORK_SECONDS
            self._is_solved, self._packed, self._factors = True, None, Factors(self._results, self.basis, dict)
        return self._results

    def solve_cell(self, cell: Vector) -> SubquiverResult:
        """One sub-quiver that is not solved yet, from those of lower total rank."""
        if self._packed and self._cells.splitting_count(self._cells.position(cell)) >= PACKED_FROM_CELL:
            result = solve_subquiver(cell, self._packed.lower_terms(cell))
        else:
            result = solve_subquiver(cell, lower_terms(self.whole.dsz, cell, self._factors, self.basis))
        dim = self.whole.embed(cell)
        given = self.basis.from_terms(self._rules.during(dim))
        if self._rules.stability is None:
            return result.raised_by(given, cell)
        stability = integer_stability(self.whole.restrict(self._rules.fi_at(dim)), cell)
        return with_index(result, self.series, cell, stability, given)

    def _solve_layer(self, cells: list[Vector], workers: int, report: Callable[[Vector], None]) -> None:
        # Those with one description differ by a relabelling, so only the first of each is solved.
        classes: dict[str, list[SubquiverEntry]] = {}
        for subquiver in map(self._describe, cells):
            classes.setdefault(json.dumps(subquiver.description), []).append(subquiver)
        if store := current_store():
            store.expect(SubquiverEntry.label(), (members[0].describe() for members in classes.values()))

        def settle(members: list[SubquiverEntry]) -> None:
            first = members[0]
            result = first.value()
            for member in members:
                own = self._relabelled(result, first, member) if member is not first and self._has_symbols else result
                position = self._cells.position(member.cell)
                self._results.by_position[position] = own
                self.series.put(position, own.numerator)
                report(member.cell)

        def solve_in_worker(members: list[SubquiverEntry]) -> bytes:
            show_progress(False)
            return members[0].codec().encode(members[0].compute())

        missing = []
        for members in classes.values():
            if workers > 1 and len(classes) > 1 and not members[0].is_stored():
                missing.append(members)
            else:
                settle(members)
        if missing and self._packed:
            self._packed.prepare([members[0].cell for members in missing])
        for members, payload in forked_map(solve_in_worker, missing, workers) if missing else ():
            members[0].payload = payload
            settle(members)
            if store:
                store.flush()

    @cached_property
    def _has_symbols(self) -> bool:
        return self._rules.has_symbols(self.whole)

    def _work(self, cell: Vector) -> int:
        return cell_work(cell, self._cells.splitting_count(self._cells.position(cell)), self._monomials)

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
