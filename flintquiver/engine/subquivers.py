"""Finding every sub-quiver of a box with FLINT: from an equal one in this run, from the cache, or by solving it."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from flintquiver.engine.descriptions import describe_subquiver, described_problem
from flintquiver.engine.given import GivenInvariants
from flintquiver.kernel.graded import Basis, Graded
from flintquiver.memo.codec import Codec, graded_codec
from flintquiver.memo.entry import Entry
from flintquiver.memo.location import current_store
from flintquiver.progress import progress
from flintquiver.quivers.lattice import Vector
from flintquiver.quivers.orbits import Blocks, Cells
from flintquiver.quivers.problem import Problem
from flintquiver.series.chamber import Series, read_chamber
from flintquiver.series.coulomb import Solved, SubquiverResult, lower_terms, solve_subquiver
from flintquiver.series.coulomb_cost import MonomialCounts, cell_work
from flintquiver.series.prescribed import with_index
from flintquiver.series.sweep import indices_under_slope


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

    def describe(self) -> object:
        return self.description

    @classmethod
    def from_description(cls, description: Any) -> Self:
        problem = described_problem(description)
        given = GivenInvariants.from_description(problem.quiver, description)
        owner = Subquivers(problem, given, given.twins(problem), Basis(), size=sum(problem.ranks) - 1)
        owner.solve()
        return cls(owner, problem.ranks, problem.nodes, description)

    def codec(self) -> Codec[SubquiverResult]:
        codec = graded_codec(self.owner.basis, self.nodes, self.owner.whole.quiver.node_count)

        def decode(payload: bytes) -> SubquiverResult:
            numerator, logarithm = codec.decode(payload)
            return SubquiverResult(numerator, logarithm)

        return Codec(lambda result: codec.encode(result.pair()), decode)

    def compute(self) -> SubquiverResult:
        return self.owner.solve_cell(self.cell)


class Subquivers:
    """The dynamic program: the series A on the box of a problem, solved in layers of rising total rank.

    The sub-quivers of one layer are independent of each other. Of those that differ by an exchange of twin nodes only
    one is visited, and of those that differ by any other relabelling only one is solved.

    Args:
        whole: The problem whose dimension vector bounds the box. Its stability plays no part.
        given: The invariants that fix A.
        blocks: The twins to make use of.
        basis: Numbers the monomials in the symbols.
        size: Solve only the cells up to this total rank.
    """

    def __init__(self, whole: Problem, given: GivenInvariants, blocks: Blocks, basis: Basis, size: int) -> None:
        self.whole, self._given, self.basis, self._size = whole, given, basis, size
        self._cells = Cells(whole.ranks, blocks)
        self._results, self._series = Solved(self._cells, basis), Series(whole.dsz, self._cells, basis)

    def solve(self, monomials: MonomialCounts = None) -> None:
        """Find every sub-quiver. The counts of monomials serve the progress bar."""
        layers = [list(map(self._cells.cell, layer)) for layer in self._cells.layers(self._size)]
        work = {
            cell: cell_work(cell, self._cells.splitting_count(self._cells.position(cell)), monomials)
            for layer in layers
            for cell in layer
        }
        with progress("Sub-quivers", sum(work.values())) as advance:
            for layer in layers:
                self._solve_layer(layer, lambda cell: advance(work[cell]))

    def numerator(self, cell: Vector) -> Graded:
        return self._results[cell].numerator

    def read_chamber(self, ranks: Vector, stability: Vector) -> list[Graded]:
        return read_chamber(self._series, ranks, stability)

    def indices_under_slope(self, slope: Vector) -> Callable[[Vector], Graded]:
        return indices_under_slope(self._series, slope)

    def solve_cell(self, cell: Vector) -> SubquiverResult:
        """One sub-quiver that is not solved yet, from those of lower total rank."""
        result = solve_subquiver(cell, lower_terms(self.whole.dsz, cell, self._results))
        value = self.basis.from_terms(self._given.value_in_recursion(self.whole.embed(cell)))
        if self._given.stability is None:
            return result.raised_by(value, cell)
        return with_index(result, self._series, cell, self._given.stability_at(self.whole, cell), value)

    def _solve_layer(self, cells: list[Vector], report: Callable[[Vector], None]) -> None:
        # Those with one description differ by a relabelling, so only the first of each is solved.
        classes: dict[str, list[SubquiverEntry]] = {}
        for cell in cells:
            entry = SubquiverEntry(self, cell, *describe_subquiver(self.whole, self._given, cell))
            classes.setdefault(json.dumps(entry.description), []).append(entry)
        if store := current_store():
            store.expect(SubquiverEntry.label(), (members[0].describe() for members in classes.values()))
        for members in classes.values():
            first = members[0]
            result = first.value()
            for member in members:
                own = self._relabelled(result, first, member) if member is not first and self._has_symbols else result
                position = self._cells.position(member.cell)
                self._results.by_position[position] = own
                self._series.put(position, own.numerator)
                report(member.cell)

    @cached_property
    def _has_symbols(self) -> bool:
        return self._given.has_symbols(self.whole)

    def _relabelled(self, result: SubquiverResult, source: SubquiverEntry, target: SubquiverEntry) -> SubquiverResult:
        origins = dict(zip(target.nodes, source.nodes, strict=True))

        def move(charge: Vector) -> Vector:
            return tuple(charge[origins[node]] if node in origins else 0 for node in range(len(charge)))

        numerator, logarithm = self.basis.relabelled(result.pair(), move)
        return SubquiverResult(numerator, logarithm)
