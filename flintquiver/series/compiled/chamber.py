"""Reading chambers from A with the kernel: factorize A, and then take the plethystic logarithm on a ray.

For a stability with ζ·N = 0, write A = A₋·A₊, where A₋ has the cells with ζ·d < 0 and A₊ the others. The ray of N has
the lowest slope in A₊, so there A₊ is the semistable part. A table halves its range of slopes again and again, until
each ray stands alone.

The semistable parts of one ray are an exponential whose seed is themselves, and its β(d) is |d|·y·Ω(d).
"""

from collections.abc import Sequence
from math import lcm
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from flintquiver.kernel import graded
from flintquiver.kernel.compiled.jit import Integers
from flintquiver.kernel.compiled.job import ABSENT, UNBOUNDED
from flintquiver.kernel.compiled.monomials import Monomials
from flintquiver.kernel.compiled.parts import to_parts
from flintquiver.kernel.compiled.precision import lower_valuations, raise_limits
from flintquiver.kernel.compiled.recursion import SPLITTINGS_AT_ONCE, Recursion, slices
from flintquiver.kernel.compiled.rows import Rows, RowsBySlot
from flintquiver.kernel.compiled.splittings import SPLITTING
from flintquiver.kernel.graded import Basis, Graded, Part
from flintquiver.progress import progress
from flintquiver.quivers.lattice import Vector
from flintquiver.series.compiled.box import Box

_LEFT, _RIGHT = 0, 1


class Reader(NamedTuple):
    """Reads chambers from the series A, whose rows are given at the cells of `box`."""

    box: Box
    series: RowsBySlot
    monomials: Monomials
    basis: Basis
    workers: int

    def on_rays(self, cells: Integers, stabilities: Sequence[Vector], wanted: Integers) -> list[Graded]:
        """Read one chamber for each cell N, each on its own copy of the box, and give Ω at the wanted slots.

        The stability of N has ζ·N = 0, and is equal on twins. The wanted slots lie on the rays of their N.
        """
        signs = np.array(list(map(self._signs, cells.tolist(), stabilities)))
        is_inside = (self.box.ranks <= self.box.ranks[cells, None]).all(2)
        sides = np.where(is_inside, np.where(signs < 0, _LEFT, _RIGHT), ABSENT).ravel()
        return self._read([sides], np.where(is_inside & (signs == 0), 0, ABSENT).ravel(), wanted)

    def under_slope(self, slope: Vector) -> list[Graded]:
        """Ω at every cell but 0. Where the slope lies on a wall of a cell, it is that of one side."""
        box, unit = self.box, lcm(*range(1, self.box.size + 1))
        # Ties are broken by the share of each axis in the total rank.
        heights = zip(
            _heights(box.ranks, slope).tolist(),
            *(box.ranks[:, nodes].sum(1).tolist() for nodes in box.nodes),
            strict=True,
        )
        keys = [
            tuple(height * unit // total for height in own)
            for own, total in zip(heights, box.totals.tolist(), strict=True)
            if total
        ]
        turns = {key: turn for turn, key in enumerate(sorted(set(keys)))}
        rays = np.array([0, *map(turns.__getitem__, keys)])
        # With eight rays, the labels first set 0–3 against 4–7. Then they set 0–1 against 2–3, and 4–5 against 6–7.
        levels = [rays >> bit for bit in reversed(range((len(turns) - 1).bit_length()))]
        return self._read(levels, rays, np.arange(1, len(box)))

    def _signs(self, cell: int, stability: Vector) -> Integers:
        """Those of ζ·d, after a perturbation towards each axis in turn."""
        box = self.box
        signs: Integers = np.sign(_heights(box.ranks, stability)).astype(np.int64)
        for nodes in box.nodes[:-1]:
            ties = np.flatnonzero(signs == 0)
            on_axis = box.ranks[ties][:, nodes].sum(1)
            signs[ties] = np.sign(on_axis * box.totals[cell] - box.ranks[cell, nodes].sum() * box.totals[ties])
        return signs

    def _read(self, levels: Sequence[Integers], rays: Integers, wanted: Integers) -> list[Graded]:
        """Factorize with the labels of each level in turn, and take the logarithm among the slots of each ray."""
        box = self.box
        cells = np.arange(len(rays)) % len(box)
        rows, is_on_ray = self.series._replace(spans=self.series.spans[cells]), (rays != ABSENT) & (cells > 0)
        plans = self._plan(levels, _valuations(self.series)[cells], np.where(is_on_ray, 1, -UNBOUNDED))
        work = box.splitting_counts[cells] * box.totals[cells] ** 2
        with progress("Chamber", sum(int(work[layer].sum()) for _, layers in plans for layer in layers)) as advance:
            for labels, (limits, layers) in zip(levels, plans, strict=True):
                factors = Recursion(box, self.monomials, self.workers, labels, rows, limits)
                for layer in layers:
                    factors.solve(layer)
                    advance(int(work[layer].sum()))
                rows = factors.solved.rows

        logarithm = Recursion(box, self.monomials, self.workers, rays, rows)
        for layer in layers_by(box.totals[cells], is_on_ray):
            logarithm.solve(layer)
        table, digits, _ = logarithm.logarithms.rows
        table = table[: logarithm.logarithms.count]
        table = table[np.isin(table["slot"], wanted)]
        parts: dict[int, list[Part]] = {slot: [] for slot in wanted.tolist()}
        for slot, part in zip(table["slot"].tolist(), to_parts(Rows(table, digits), self.monomials, -1), strict=True):
            parts[slot].append(part)
        totals = box.totals[cells[wanted]].tolist()
        return list(map(graded.divided, map(self.basis.from_parts, parts.values()), totals))

    def _plan(
        self, levels: Sequence[Integers], valuations: Integers, limits: Integers
    ) -> list[tuple[Integers, list[Integers]]]:
        """For each level, the limit of each slot and its layers, from the valuations of A and the last limits."""
        box, splittings = self.box, np.empty(int(self.box.splitting_counts.max()), SPLITTING)
        passes = []
        for labels in levels:
            valuations, depths = np.where(labels == ABSENT, UNBOUNDED, valuations), np.zeros(len(labels), np.int64)
            slots = np.flatnonzero(labels != ABSENT)
            parts = [slots[part] for part in slices(box.splitting_counts[slots % len(box)], SPLITTINGS_AT_ONCE)]
            for part in parts:
                lower_valuations(box.arrays, labels, part, splittings, valuations, depths)
            passes.append((labels, parts, valuations, depths))
        plans = []
        for labels, parts, valuations, depths in reversed(passes):
            limits = limits.copy()
            for part in reversed(parts):
                raise_limits(box.arrays, labels, part[::-1].copy(), splittings, valuations, limits)
            plans.append((limits, layers_by(depths, limits >= valuations)))
        return plans[::-1]


def layers_by(heights: Integers, is_chosen: NDArray[np.bool_]) -> list[Integers]:
    """The chosen slots, in groups of equal height, from the lowest up."""
    slots = np.flatnonzero(is_chosen)
    slots = slots[heights[slots].argsort(kind="stable")]
    return np.split(slots, np.flatnonzero(np.diff(heights[slots])) + 1) if len(slots) else []


def _heights(ranks: Integers, stability: Vector) -> NDArray[Any]:
    """ζ·d for each cell, in Python's integers if numpy's could overflow."""
    kind = np.int64 if max(map(abs, stability)) * int(ranks.max()) * len(stability) < 2**63 else object
    return np.dot(ranks.astype(kind, copy=False), np.array(stability, kind))  # type: ignore[no-any-return]


def _valuations(rows: RowsBySlot) -> Integers:
    """The lowest power of y at each slot. A slot may share the rows of another, whose number they then carry."""
    table, (starts, ends) = rows.table[: rows.spans.max()], rows.spans.T
    lowest = np.full(table["slot"].max(initial=0) + 1, UNBOUNDED)
    np.minimum.at(lowest, table["slot"], table["lowest"].astype(np.int64))
    valuations = np.full(len(starts), UNBOUNDED)
    valuations[starts < ends] = lowest[table["slot"][starts[starts < ends]]]
    return valuations
