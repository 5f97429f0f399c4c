"""A checked problem: a quiver, a dimension vector and a stability, cut down to the nodes of positive rank."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

from flintquiver.algebra.numbers import format_vector
from flintquiver.errors import OrientedCycleError, WallError
from flintquiver.quivers.lattice import Matrix, Vector, apply, bilinear, difference, find_cycle, submatrix, support
from flintquiver.quivers.quiver import Quiver, QuiverLike, shown_label
from flintquiver.quivers.stability import (
    adjacent_chambers,
    centered,
    count_walls,
    integer_multiple,
    made_generic,
    moved_towards,
    perturbed_slope,
    wall_charges,
)
from flintquiver.quivers.vectors import read_dimension_vector, read_stability

Value = TypeVar("Value")


@dataclass(frozen=True)
class Problem:
    """Every vector and matrix here runs over `nodes`. `embed` leads back to the user's quiver."""

    quiver: Quiver
    nodes: Vector
    ranks: Vector
    stability: Vector
    """The stability, with `towards` included and thresholds left in place."""

    @cached_property
    def adjacency(self) -> Matrix:
        return submatrix(self.quiver.adjacency, self.nodes)

    @cached_property
    def dsz(self) -> Matrix:
        return submatrix(self.quiver.dsz, self.nodes)

    @cached_property
    def generic_stability(self) -> Vector:
        return made_generic(self.stability, self.ranks)

    def embed(self, vector: Vector) -> Vector:
        entries = dict(zip(self.nodes, vector, strict=True))
        return tuple(entries.get(node, 0) for node in range(self.quiver.node_count))

    @property
    def dim(self) -> Vector:
        """The dimension vector over all the nodes of the user's quiver."""
        return self.embed(self.ranks)

    def restrict(self, vector: Vector) -> Vector:
        return tuple(vector[node] for node in self.nodes)

    def named_cycle(self) -> str:
        """One oriented cycle, as `'a' -> 'b' -> 'a'`. Empty if there is none."""
        return self._named_path(find_cycle(self.adjacency))

    def _named_path(self, path: Vector) -> str:
        labels = (self.quiver.labels[self.nodes[node]] for node in path)
        return " -> ".join(map(shown_label, labels))

    def require_no_cycle(self) -> None:
        if cycle := self.named_cycle():
            raise OrientedCycleError(
                f"the Higgs branch formula needs a quiver without oriented cycles, and this one has {cycle}. "
                "Use coulomb_branch (the coulomb command) for a generic superpotential, or zero_potential=True "
                "(--zero-potential) for none."
            )

    def require_dsz_quiver(self) -> None:
        """Raise OrientedCycleError on edge loops and 2-cycles, which the Coulomb branch would silently lose."""
        for i, row in enumerate(self.adjacency):
            for j in range(i, len(row)):
                if row[j] and self.adjacency[j][i]:
                    name, path = ("edge loop", (i, i)) if i == j else ("2-cycle", (i, j, i))
                    raise OrientedCycleError(
                        f"the Coulomb branch sees only the DSZ matrix, which does not show the {name} "
                        f"{self._named_path(path)}. If those arrows are massive, pass the DSZ matrix (Quiver.dsz). "
                        "If they carry no potential, use higgs_branch with zero_potential=True (--zero-potential). "
                        "If you meant a DSZ matrix, check its signs."
                    )

    def require_no_wall(self) -> None:
        """Raise WallError on a wall. This walks through the whole box, so check the size first."""
        if self._wall_charges:
            raise self._wall_error()

    def across_wall(self, index: Callable[["Problem"], Value]) -> Value:
        """index(self). On a single wall it is the value on both sides, if they agree; else WallError is raised."""
        if not self._wall_charges:
            return index(self)
        if count_walls(self._wall_charges, self.ranks) == 1:
            above, below = (index(replace(self, stability=side)) for side in self._sides())
            if above == below:
                return above
        raise self._wall_error()

    @cached_property
    def _wall_charges(self) -> list[Vector]:
        return wall_charges(self.stability, apply(self.dsz, self.ranks), self.ranks)

    def _sides(self) -> tuple[Vector, Vector]:
        return adjacent_chambers(self.stability, apply(self.dsz, self.ranks), self.ranks)

    def _wall_error(self) -> WallError:
        total, charge = self.ranks, self._wall_charges[0]
        decay = self.embed(charge), self.embed(difference(total, charge))
        above, below = map(self.embed, self._sides())
        return WallError(
            f"the FI parameters lie on a wall: {format_vector(self.dim)} can decay into "
            f"{format_vector(decay[0])} + {format_vector(decay[1])}, with DSZ product "
            f"{bilinear(self.dsz, charge, total)}. Take fi = {format_vector(above)} on one side or "
            f"fi = {format_vector(below)} on the other, or give a direction with towards.",
            decay,
            (tuple(map(Fraction, above)), tuple(map(Fraction, below))),
        )


def read_problem(quiver: QuiverLike, dim: object, fi: object, towards: object) -> Problem:
    """Check the arguments that all branch formulae share."""
    quiver = Quiver(quiver)
    full = read_dimension_vector(dim, quiver.node_count, fi)
    nodes = support(full)
    ranks = tuple(full[node] for node in nodes)

    def read_centered(value: object, name: str) -> Vector:
        entries = read_stability(value, quiver.node_count, name)
        return integer_multiple(centered([entries[node] for node in nodes], ranks))

    stability = read_centered(apply(quiver.dsz, full) if fi is None else fi, "fi")
    if towards is not None:
        stability = moved_towards(stability, read_centered(towards, "towards"), ranks)
    return Problem(quiver, nodes, ranks, stability)


def read_slope(whole: Problem, fi: object, towards: object) -> Vector:
    """fi + ε·towards, over all the nodes, as one integer slope for the whole box. None is its canonical stability."""
    size = whole.quiver.node_count
    slope = integer_multiple(read_stability(apply(whole.quiver.dsz, whole.dim) if fi is None else fi, size, "fi"))
    if towards is None:
        return slope
    return perturbed_slope(slope, integer_multiple(read_stability(towards, size, "towards")), whole.dim)


def read_dsz_quiver(quiver: QuiverLike) -> Quiver:
    """A quiver that its DSZ matrix describes in full."""
    quiver = Quiver(quiver)
    read_problem(quiver, (1,) * quiver.node_count, None, None).require_dsz_quiver()
    return quiver
