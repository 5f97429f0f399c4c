"""The counts of `point_count.py` for a quiver without cycles, by shifts and additions on packed integers.

In topological order the sum factors into one transform for each node i: s(n) → Σ_k [n choose k]_q z^k s(n − k) along
axis i, with z = q^(Σ_j a_ji d_j). That is the edge T(n,0) of the triangle

    T(0,r) = s(r),        T(n+1,r) = T(n,r+1) + z q^r T(n,r).

Each line of the box keeps its last anti-diagonal. Where ζ·d ≥ 0 the input s(d) is known, and the triangles run
forwards. Where ζ·d < 0 the output count(d) = 0 is, and they run backwards.

Only a window of each polynomial is held. Below it the coefficients vanish. Above it they cannot reach the result,
because any way from d to N multiplies by at least q^a(d, N−d).
"""

from collections.abc import Callable, Iterable, Mapping
from itertools import accumulate
from typing import TypeAlias

from flint import fmpz, fmpz_poly

from flintquiver.kernel.packing import unpack
from flintquiver.limits import Cost
from flintquiver.progress import progress
from flintquiver.quivers.lattice import (
    Matrix,
    Vector,
    bilinear,
    box_size,
    box_strides,
    box_values,
    difference,
    dot,
    submatrix,
    topological_order,
)
from flintquiver.series.cost import CELL_BYTES

Entry: TypeAlias = tuple[int, fmpz]
"""(offset, value) stands for the packed polynomial value·2^offset."""

_ONE = fmpz(1)
_ZERO: Entry = (1 << 60, fmpz())


def packed_counts(
    adjacency: Matrix, bound: Vector, stability: Vector, lengths: Mapping[Vector, int], bits: int
) -> list[fmpz_poly]:
    """count(d) modulo q^length, for each d on ζ·d = 0 in `lengths`, up to carries between slots of this many bits."""
    values = _Pass(adjacency, bound, stability, lengths, bits).run()
    return [unpack(value, bits, length) for value, length in zip(values, lengths.values(), strict=True)]


def packed_cost(ranks: Vector, bits: int, length: int) -> Cost:
    """The triangles hold about one packed value for each cell, in a window of about a quarter of the length."""
    size = (bits // 8 + 1) * length // 4
    return Cost(box_size(ranks) * sum(ranks) * (8000 + size) // 15000, box_size(ranks) * (2 * CELL_BYTES + size))


class _Pass:
    """One pass at q = 2^bits."""

    def __init__(
        self, adjacency: Matrix, bound: Vector, stability: Vector, lengths: Mapping[Vector, int], bits: int
    ) -> None:
        length = max(wanted + bilinear(adjacency, cell, difference(bound, cell)) for cell, wanted in lengths.items())
        order = topological_order(adjacency)
        adjacency = submatrix(adjacency, order)
        bound, stability, *cells = (tuple(vector[node] for node in order) for vector in (bound, stability, *lengths))
        self._bound, self._strides, self._bits = bound, box_strides(bound), bits
        self._heights = box_values(stability, bound)
        self._counts = dict.fromkeys((dot(self._strides, cell) for cell in cells), _ZERO)
        # z depends on the earlier axes only, so it is a function of the position in their box.
        self._z_powers = [box_values(tuple(row[i] for row in adjacency[:i]), bound[:i]) for i in range(len(bound))]
        self._limits = [bits * length]
        for rank, z_powers in zip(bound, self._z_powers, strict=True):
            steps = range(bits * rank, -1, -bits)
            self._limits = [limit - z * step for limit, z in zip(self._limits, z_powers, strict=True) for step in steps]
        # How far ζ·d can fall and rise along the axes from each one on.
        spans = [weight * rank for weight, rank in zip(stability, bound, strict=True)][::-1]
        self._fall, self._rise = (
            list(accumulate((end(0, span) for span in spans), initial=0))[::-1] for end in (min, max)
        )

    def run(self) -> list[fmpz]:
        inputs = [(0, _ONE)] + [_ZERO] * (len(self._heights) - 1)
        with progress("Reineke's pass", 2 * len(inputs) ** 2) as advance:
            self._sweep(0, 0, inputs, advance)
        return [value << offset if value else value for offset, value in self._counts.values()]

    def _sweep(self, axis: int, start: int, inputs: list[Entry], advance: Callable[[int], None]) -> list[Entry]:
        """Transform the slab that starts at this position, along this axis and all later ones.

        `inputs` is known where ζ·d ≥ 0. Returns it with the other entries filled in, so that their outputs vanish.
        """
        heights, limits = self._heights, self._limits
        # Only the slabs that ζ·d = 0 cuts take any work. The measured cost of a cell triples from first to last.
        if heights[start] + self._rise[axis] < 0:
            advance(len(inputs) * (2 * start + len(inputs) + len(heights)))
            return [_ZERO] * len(inputs)
        if axis == len(self._bound) or heights[start] + self._fall[axis] > 0:
            if start in self._counts:
                self._counts[start] = inputs[0]
            advance(len(inputs) * (2 * start + len(inputs) + len(heights)))
            return inputs

        stride, z_power = self._strides[axis], self._z_powers[axis][start // len(inputs)]
        # At the first position along the axis the transform is the identity.
        solved = self._sweep(axis + 1, start, inputs[:stride], advance)
        if self._bound[axis] == 1:
            return solved + self._last_slab(axis, start + stride, inputs[stride:], solved, z_power, advance)
        diagonals = [[entry] for entry in solved]
        for step in range(1, self._bound[axis] + 1):
            first = start + step * stride
            outputs, lines = inputs[step * stride : (step + 1) * stride], range(stride)
            backwards = [self._bits * (z_power + r) for r in range(step)]
            forwards = backwards[::-1]
            known = outputs[:]
            for line in lines:
                if heights[first + line] >= 0:
                    diagonal = _next_diagonal(
                        outputs[line], reversed(diagonals[line]), forwards, False, limits[first + line]
                    )
                    outputs[line], diagonals[line] = diagonal[-1], diagonal[::-1]
            outputs = self._sweep(axis + 1, first, outputs, advance)
            for line in lines:
                if heights[first + line] < 0:
                    diagonals[line] = _next_diagonal(
                        outputs[line], diagonals[line], backwards, True, limits[first + line]
                    )
                    known[line] = diagonals[line][-1]
            if axis:  # nothing needs s itself, and keeping it would double the memory
                solved += known
        return solved

    def _last_slab(
        self,
        axis: int,
        first: int,
        inputs: list[Entry],
        previous: list[Entry],
        z_power: int,
        advance: Callable[[int], None],
    ) -> list[Entry]:
        """The second half of `_sweep` at rank 1, where each triangle is one addition and no diagonal is kept."""
        shift = self._bits * z_power
        heights, limits = self._heights[first : first + len(inputs)], self._limits[first : first + len(inputs)]
        outputs = inputs[:]
        for line, height in enumerate(heights):
            if height >= 0 and previous[line][0] + shift < limits[line]:
                outputs[line] = _combined(inputs[line], previous[line], shift, False, limits[line])
        outputs = self._sweep(axis + 1, first, outputs, advance)
        for line, height in enumerate(heights):
            if height < 0:
                inputs[line] = _combined(outputs[line], previous[line], shift, True, limits[line])
        return inputs


def _next_diagonal(
    entry: Entry, previous: Iterable[Entry], shifts: list[int], subtract: bool, limit: int
) -> list[Entry]:
    """Start from one end, and add or subtract each entry of the previous anti-diagonal with its shift."""
    diagonal = [entry]
    for other, shift in zip(previous, shifts, strict=True):
        diagonal.append(entry := _combined(entry, other, shift, subtract, limit))
    return diagonal


def _combined(entry: Entry, other_entry: Entry, shift: int, subtract: bool, limit: int) -> Entry:
    """entry ± other_entry·2^shift, modulo 2^limit."""
    (offset, value), (other_offset, other) = entry, other_entry
    other_offset += shift
    if other_offset >= limit:
        return entry
    if offset >= limit:
        return other_offset, -other if subtract else other
    if other_offset >= offset:
        other <<= other_offset - offset
    else:
        value, offset = value << offset - other_offset, other_offset
    value = value - other if subtract else value + other
    # Cutting back to the window costs as much as an addition, so it waits until a value is an eighth over.
    if 8 * value.bit_length() > 9 * (limit - offset) + 4096:
        value &= (_ONE << limit - offset) - 1
    return offset, value
