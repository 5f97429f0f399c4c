"""The series A on the Coulomb branch, solved by the kernel one layer of equal total rank at a time.

It is the exponential of `kernel/compiled/job.py` with the seed y·Ω_S, and there β(d) = y·b(d).
"""

from collections.abc import Callable, Mapping

import numpy as np

from flintquiver.kernel import graded
from flintquiver.kernel.compiled.jit import Floats, Integers
from flintquiver.kernel.compiled.monomials import Monomials
from flintquiver.kernel.compiled.parts import from_parts, to_parts
from flintquiver.kernel.compiled.recursion import Recursion
from flintquiver.kernel.compiled.rows import Rows, RowsBySlot, RowStore
from flintquiver.kernel.graded import Basis, Graded, Part
from flintquiver.kernel.qseries import reduced_pochhammer
from flintquiver.quivers.lattice import Vector, ray
from flintquiver.quivers.orbits import refined
from flintquiver.series.compiled.box import Box
from flintquiver.series.compiled.chamber import Reader

SLOTS_AT_ONCE = 1 << 18
"""Prescribed indices need a chamber for each cell. Those are read together, on up to this many slots."""

# Fitted to measured times: listing a term, adding it at one point, and the rest of the work on a cell, in terms.
_LISTING_NANOSECONDS, _POINT_NANOSECONDS, _TERMS_FOR_A_CELL = 60, 1 / 3, 100
_TOTAL_RANK_PER_PRIME = 24


class CompiledSeries:
    """A on a box, from the invariants that fix it.

    Args:
        box: Its cells.
        given: The Ω_S that are not zero, by cell. They may not depend on y.
        stability_at: With this, `given` holds instead the index of each cell at the stability that this gives for it.
        monomials: All that the symbols in `given` make in the box.
        basis: Numbers the monomials of `given` and of the results.
        workers: The most threads to use.
    """

    def __init__(
        self,
        box: Box,
        given: Mapping[int, Graded],
        stability_at: Callable[[Vector], Vector] | None,
        monomials: Monomials,
        basis: Basis,
        workers: int,
    ) -> None:
        self.box, self.monomials, self._basis, self._workers = box, monomials, basis, workers
        self._given, self._stability_at = given, stability_at
        seeds = {} if stability_at else {cell: graded.shifted(value, 1) for cell, value in given.items()}
        self._recursion = Recursion(box, monomials, workers, np.zeros(len(box), np.int64), self._rows(seeds))
        self._needed_logarithms = 0

    def put(self, pairs: list[tuple[Rows, Rows]]) -> None:
        """Take the numerators and the β of some cells from elsewhere."""
        self._recursion.solved.add([numerator for numerator, _ in pairs])
        self._recursion.logarithms.add([logarithm for _, logarithm in pairs])

    def nanoseconds_to_solve(self, cells: Integers) -> Floats:
        """An estimate for each of these cells of the next layer, which is the same on every machine."""
        ranks, terms = self.box.ranks[cells], self._recursion.count(cells)[0].astype(float)
        if self._stability_at:
            terms *= (ranks / 3 + 1).prod(1) / 4  # its chamber has a quarter of the splittings of the cells below it
        points = ((ranks @ np.abs(self.box.dsz)) * ranks).sum(1) / 4 + (ranks * ranks).sum(1) / 2
        primes = 1 + self.box.totals[cells] // _TOTAL_RANK_PER_PRIME
        nanoseconds: Floats = (terms + _TERMS_FOR_A_CELL) * (
            _LISTING_NANOSECONDS + _POINT_NANOSECONDS * points * primes
        )
        return nanoseconds

    def solve(self, cells: Integers, report: Callable[[float], None]) -> None:
        """Solve cells of one total rank. `report` is told the share of the work that each step has done."""
        if self._stability_at is None:
            self._recursion.solve(cells, report)
        else:
            self._solve_with_prescribed_indices(cells, self._stability_at, report)

    def share(self, cells: Integers, originals: Integers) -> None:
        """Give each cell the result of a solved one that is equal to it."""
        for store in self._recursion.solved, self._recursion.logarithms:
            store.rows.spans[cells] = store.rows.spans[originals]

    def end_layer(self, total: int) -> None:
        """Free what the higher layers do not need: β(d) enters only at the multiples of d."""
        if total == self.box.size:
            self._recursion.forget_values()
        elif 2 * total <= self.box.size:
            self._needed_logarithms = self._recursion.logarithms.count
        else:
            self._recursion.logarithms.truncate(self._needed_logarithms)

    def rows_of(self, cell: int) -> tuple[Rows, Rows]:
        """The numerator and β of a cell of the current layer."""
        return self._recursion.solved.rows.at(cell), self._recursion.logarithms.rows.at(cell)

    def parts_of(self, cell: int) -> tuple[list[Part], list[Part]]:
        """The numerator and b of a cell of the current layer."""
        numerator, logarithm = self.rows_of(cell)
        return to_parts(numerator, self.monomials), to_parts(logarithm, self.monomials, shift=-1)

    def rows_from_parts(self, cell: int, numerator: list[Part], logarithm: list[Part]) -> tuple[Rows, Rows]:
        """From what `parts_of` gives to what `put` takes."""
        return from_parts(numerator, cell, self.monomials), from_parts(logarithm, cell, self.monomials, shift=1)

    def numerator(self, cell: Vector) -> Graded:
        """A(d)·Π (q;q)_{d_i}."""
        return self._basis.from_parts(to_parts(self._recursion.solved.rows.at(self.box.number(cell)), self.monomials))

    def read_chamber(self, ranks: Vector, stability: Vector) -> list[Graded]:
        """Ω along the ray of N = ranks, up to N, in a chamber that touches the stability."""
        reader = self._reader(ranks, stability)
        multiples = reader.box.numbers(np.array(ray(ranks)))
        return reader.on_rays(multiples[-1:], [stability], multiples)

    def indices_under_slope(self, slope: Vector) -> Callable[[Vector], Graded]:
        """Ω(d) for any d in the box. Where the slope lies on a wall of d, it is that of one side."""
        reader = self._reader(self.box.bound, slope)
        indices, box = reader.under_slope(slope), reader.box
        return lambda cell: indices[box.number(cell) - 1]

    def _reader(self, ranks: Vector, stability: Vector) -> Reader:
        """On the box of these ranks, whose twins also have equal FI parameters."""
        box, series, blocks = self.box, self._recursion.solved.rows, refined(self.box.nodes, stability)
        if ranks != box.bound or len(blocks) > len(box.nodes):
            box = Box(box.dsz, ranks, blocks)
            series = series._replace(spans=series.spans[self.box.numbers(box.ranks)])
        return Reader(box, series, self.monomials, self._basis, self._workers)

    def _solve_with_prescribed_indices(
        self, cells: Integers, stability_at: Callable[[Vector], Vector], report: Callable[[float], None]
    ) -> None:
        """As in `series/prescribed.py`: solve with Ω_S = 0, read the chambers, and take what is missing as Ω_S."""
        recursion, box, seeds = self._recursion, self.box, {}
        counts = recursion.solved.count, recursion.logarithms.count
        recursion.solve(cells)
        reader = Reader(box, recursion.solved.rows, self.monomials, self._basis, self._workers)
        for group in np.array_split(cells, min(len(cells), len(cells) * len(box) // SLOTS_AT_ONCE + 1)):
            stabilities = [stability_at(box.cell(cell)) for cell in group.tolist()]
            indices = reader.on_rays(group, stabilities, group + len(box) * np.arange(len(group)))
            for cell, index in zip(group.tolist(), indices, strict=True):
                missing = dict(self._given.get(cell, {}))
                graded.add(missing, index, subtract=True)
                if missing := graded.trimmed(missing):
                    seeds[cell] = graded.times_series(missing, reduced_pochhammer(box.cell(cell)), shift=1, limit=1)
            report(len(group) / len(cells))
        if seeds:
            recursion.solved.truncate(counts[0])
            recursion.logarithms.truncate(counts[1])
            recursion.seeds = self._rows(seeds)
            recursion.solve(cells)

    def _rows(self, elements: Mapping[int, Graded]) -> RowsBySlot:
        listed = [(cell, part) for cell, element in elements.items() for part in self._basis.to_parts(element)]
        store = RowStore(len(self.box))
        store.add([from_parts([part for _, part in listed], [cell for cell, _ in listed], self.monomials)])
        return store.rows
