"""Counting crystals without listing them.

A crystal is a finite set of atoms that holds the ancestors of each. The sweep goes through the atoms from one side of
the plane to the other, and takes or leaves each. What can still be added to a crystal depends only on its outline at
the front of the sweep, so all the crystals with one outline go on together, as a polynomial.

The index of a crystal for a slope (Descombes, arXiv:2106.02518) is

    Σ_{a: i→j} Σ_{atoms u at i, v at j} sgn(h(u) + h(a) − h(v)) − Σ_{atoms u at the framed node} sgn(h(u)),

where h is the shift and sgn is `slope_sign`. An atom u far behind the atom v adds just ⟨v,u⟩, which the dimension
vector accounts for. So the outline needs to remember only what the atoms near the front add beyond that.
"""

from collections.abc import Sequence
from functools import cache, partial
from typing import TypeAlias

from flint import fmpz, fmpz_poly

from flintquiver.geometry.tilings.atoms import Atom, atoms_up_to, in_sweep_order
from flintquiver.geometry.tilings.torus import Point, Torus, slope_sign
from flintquiver.kernel import graded
from flintquiver.kernel.graded import Graded
from flintquiver.kernel.packing import bits_for, unpack
from flintquiver.progress import tracked
from flintquiver.quivers.lattice import Vector, dot

ANY_SLOPE = (1, 0)

_Counts: TypeAlias = dict[int, tuple[int, int]]
"""Maps a packed dimension vector to the lowest index and the numbers of crystals from there up, as digits."""

_Outline: TypeAlias = tuple[int, int]
"""Two integers with a lane of bits for each atom to come: whether it can still be taken, and what it would add."""


def count_crystals(torus: Torus, node: int, size: int) -> dict[Vector, int]:
    """The number of crystals of each dimension vector with |d| ≤ size."""
    return {dim: count for dim, (_, count) in Sweep(torus, node, size, None).run(0).items()}


def weigh_crystals(torus: Torus, node: int, size: int, slope: Point, sign: int = -1) -> dict[Vector, Graded]:
    """Σ (sign·y)^index over the crystals of each dimension vector with |d| ≤ size."""
    # No digit can pass the number of all the crystals of its dimension vector.
    bits = bits_for(max(count_crystals(torus, node, size).values()))
    series: dict[Vector, Graded] = {}
    for dim, (lowest, digits) in Sweep(torus, node, size, slope).run(bits).items():
        counts = unpack(fmpz(digits), bits, digits.bit_length() // bits + 1).coeffs()
        total = series[dim] = {}
        for power in (lowest, lowest + 1):
            part = fmpz_poly(counts[power - lowest :: 2]) * sign ** (power % 2)
            graded.add(total, graded.trimmed(graded.scalar(part, power)))
    return series


def crystal_sign(torus: Torus, node: int, dim: Vector) -> int:
    """(−1)^(d_f + |d| + Σ_{a: i→j} d_i d_j), the sign of Mozgovoy and Reineke."""
    return -1 if (dim[node] + sum(dim) + sum(dim[i] * dim[j] for i, j in torus.arrows)) % 2 else 1


class Sweep:
    """One pass through the atoms. Without a slope, every index is 0.

    Attributes:
        work: The number of polynomials that `run` has carried past an atom.
    """

    def __init__(self, torus: Torus, node: int, size: int, slope: Point | None) -> None:
        self.work, self._size, self._node_count = 0, size, torus.node_count
        self._atoms = in_sweep_order(atoms_up_to(torus, node, size), slope or ANY_SLOPE)
        self._rank_bits = size.bit_length()
        self._far = [[0] * torus.node_count for _ in range(torus.node_count)]
        self._alone, near = [0] * len(self._atoms), [[0]] * len(self._atoms)
        if slope:
            for source, target in torus.arrows:
                self._far[source][target] += 1
                self._far[target][source] -= 1
            self._alone, near = self._index_terms(torus, node, slope)
        # A lane holds a sum of `size` terms with its sign, and has a spare bit on top to catch the carry.
        self._lane = (size * max((abs(term) for row in near for term in row), default=0)).bit_length() + 2
        self._full = (1 << self._lane - 1) - 1
        self._near = list(map(self._in_lanes, near))

    def run(self, bits: int) -> dict[Vector, tuple[int, int]]:
        """For each d, the lowest index, and the numbers of crystals from there up as digits of this many bits."""
        count, lane, full = len(self._atoms), self._lane, self._full
        # The top digit of a packed dimension vector is |d|.
        one_atom = 1 << self._rank_bits * self._node_count
        is_full = self._size * one_atom
        far = [cache(partial(self._far_term, row)) for row in self._far]
        # An outline waits at the first atom that it can take. One more lane, always open, marks the end.
        waiting: list[dict[_Outline, _Counts]] = [{} for _ in range(count + 1)]
        waiting[0][self._in_lanes([full] * (count + 1)), 0] = {0: (0, 1)}

        def send(free: int, gains: int, counts: _Counts) -> None:
            others = waiting[(free & -free).bit_length() // lane].setdefault((free, gains & free), counts)
            if others is not counts:
                _merge(others, counts, bits)

        for place in tracked("Crystals", range(count)):
            node, start = self._atoms[place].node, place * lane
            step, far_term = one_atom + (1 << self._rank_bits * node), far[node]
            descendants = self._in_lanes([full * (place in atom.ancestors) for atom in self._atoms])
            while waiting[place]:
                (free, gains), counts = waiting[place].popitem()
                self.work += len(counts)
                gain = gains >> start & full
                gain += self._alone[place] - (full + 1) * (gain > full // 2)
                taken = {
                    dim + step: (lowest + gain + far_term(dim), digits)
                    for dim, (lowest, digits) in counts.items()
                    if dim < is_full
                }
                if taken:
                    send(free ^ full << start, gains + self._near[place], taken)
                send(free & ~descendants, gains, counts)
        (counts,) = waiting[count].values()
        return {self._unpacked(dim): polynomial for dim, polynomial in counts.items()}

    def _index_terms(self, torus: Torus, node: int, slope: Point) -> tuple[list[int], list[list[int]]]:
        """What each atom adds alone, and what it adds with each later atom beyond their DSZ product."""
        shifts: dict[tuple[int, int], list[Point]] = {}
        for ends, shift in zip(torus.arrows, torus.shifts, strict=True):
            shifts.setdefault(ends, []).append(shift)

        def along_arrows(u: Atom, v: Atom) -> int:
            x, y = u.shift[0] - v.shift[0], u.shift[1] - v.shift[1]
            return sum(slope_sign(slope, (x + a, y + b)) for a, b in shifts.get((u.node, v.node), ()))

        def near(u: Atom, v: Atom) -> int:
            return along_arrows(u, v) + along_arrows(v, u) - self._far[v.node][u.node]

        atoms = self._atoms
        alone = [along_arrows(u, u) - (u.node == node) * slope_sign(slope, u.shift) for u in atoms]
        return alone, [[0] * after + [near(u, v) for v in atoms[after:]] for after, u in enumerate(atoms, 1)]

    def _in_lanes(self, values: Sequence[int]) -> int:
        return sum((value & self._full) << self._lane * place for place, value in enumerate(values) if value)

    def _far_term(self, dsz_row: Sequence[int], dim: int) -> int:
        return dot(dsz_row, self._unpacked(dim)) if any(dsz_row) else 0

    def _unpacked(self, dim: int) -> Vector:
        return tuple(dim >> self._rank_bits * node & (1 << self._rank_bits) - 1 for node in range(self._node_count))


def _merge(total: _Counts, counts: _Counts, bits: int) -> None:
    for dim, polynomial in counts.items():
        if (other := total.get(dim)) is None:
            total[dim] = polynomial
        elif (gap := polynomial[0] - other[0]) >= 0:
            total[dim] = other[0], other[1] + (polynomial[1] << bits * gap)
        else:
            total[dim] = polynomial[0], polynomial[1] + (other[1] << bits * -gap)
