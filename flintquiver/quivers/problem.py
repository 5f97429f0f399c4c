"""A checked problem: a quiver, a dimension vector and a stability, cut down to the nodes of positive rank."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

from flintquiver.algebra.numbers import format_vector
from flintquiver.errors import OrientedCycleError, StabilityError, WallError
from flintquiver.quivers.lattice import Matrix, Vector, apply, bilinear, box, difference, find_cycle, submatrix, support
from flintquiver.quivers.node_order import settled
from flintquiver.quivers.orbits import Blocks, twin_blocks
from flintquiver.quivers.quiver import Quiver, QuiverLike, shown_label
from flintquiver.quivers.rounding import warn_of_rounding
from flintquiver.quivers.stability import (
    integer_multiple,
    integer_stability,
    made_generic,
    moved_towards,
    perturbed_slope,
)
from flintquiver.quivers.vectors import InNodeOrder, node_entries, read_charge, read_dimension_vector, read_stability
from flintquiver.quivers.walls import Walls
from flintquiver.wording import Message, command_name, option_name, spelled

Value = TypeVar("Value")

_HIGGS_WITHOUT_POTENTIAL = spelled(
    "higgs_branch with zero_potential=True", "higgs --zero-potential", 'command = "higgs" with zero_potential = true'
)


@dataclass(frozen=True)
class Problem:
    """Every vector and matrix here but `dim` runs over `nodes`. `embed` leads back to the user's quiver."""

    quiver: Quiver
    nodes: Vector
    """The nodes of positive rank."""
    ranks: Vector
    stability: Vector
    """The FI parameters as integers with ζ·N = 0, with `towards` included and thresholds left in place."""
    unsettled: Quiver | None = field(default=None, compare=False)
    """The quiver with any doubt about the order of its nodes, which `quiver` is without."""

    @property
    def users_quiver(self) -> Quiver:
        """The quiver against which to read further vectors of the user."""
        return self.unsettled or self.quiver

    @cached_property
    def adjacency(self) -> Matrix:
        return submatrix(self.quiver.adjacency, self.nodes)

    @cached_property
    def dsz(self) -> Matrix:
        return submatrix(self.quiver.dsz, self.nodes)

    @cached_property
    def generic_stability(self) -> Vector:
        return made_generic(self.stability, self.ranks)

    @cached_property
    def twins(self) -> Blocks:
        """The blocks of twin nodes that also have equal FI parameters."""
        return twin_blocks(self.adjacency, self.stability)

    @property
    def size_remedy(self) -> str:
        """What to tell the user if the problem is too large."""
        if len(twin_blocks(self.adjacency)) < len(self.twins):
            return "Give equal FI parameters to more of the nodes that have the same arrows"
        return "Use smaller ranks or fewer arrows"

    def embed(self, vector: Vector) -> Vector:
        entries = dict(zip(self.nodes, vector, strict=True))
        return tuple(entries.get(node, 0) for node in range(self.quiver.node_count))

    @cached_property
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
                Message(
                    f"the Higgs branch formula needs a quiver without oriented cycles, and this one has {cycle}. Use ",
                    command_name("coulomb_branch", "coulomb"),
                    " with ",
                    option_name("unknown", "generic"),
                    " for a generic superpotential, or ",
                    option_name("zero_potential", True),
                    " for none.",
                )
            )

    def require_dsz_quiver(self) -> None:
        """Raise OrientedCycleError on edge loops and 2-cycles, which the Coulomb branch would silently lose."""
        for i, row in enumerate(self.adjacency):
            for j in range(i, len(row)):
                if row[j] and self.adjacency[j][i]:
                    name, path = ("edge loop", (i, i)) if i == j else ("2-cycle", (i, j, i))
                    raise OrientedCycleError(
                        Message(
                            f"the Coulomb branch sees only the DSZ matrix, which does not show the {name} "
                            f"{self._named_path(path)}. If those arrows are massive, give the DSZ matrix, as ",
                            spelled("Quiver.dsz", "the command show"),
                            " has it. If they carry no potential, use ",
                            _HIGGS_WITHOUT_POTENTIAL,
                            ". If you meant a DSZ matrix, check its signs.",
                        )
                    )

    def require_no_wall(self) -> None:
        if self._walls:
            raise self._wall_error()

    def sides(self) -> list["Problem"]:
        """The problem itself or, on a single wall, its two sides. On several walls WallError is raised."""
        if not self._walls:
            return [self]
        if not self._walls.is_single:
            raise self._wall_error()
        return [replace(self, stability=side) for side in self._walls.sides()]

    def across_wall(self, index: Callable[["Problem"], Value]) -> Value:
        """index(self). On a single wall it is the value on both sides, if they agree; else WallError is raised."""
        value, *other_side = map(index, self.sides())
        if other_side and other_side != [value]:
            raise self._wall_error()
        return value

    @cached_property
    def _walls(self) -> Walls:
        return Walls(self.stability, apply(self.dsz, self.ranks), self.ranks)

    def _wall_error(self) -> WallError:
        charge = self._walls.first_charge
        decay = self.embed(charge), self.embed(difference(self.ranks, charge))
        above, below = map(self.embed, self._walls.sides())
        return WallError(
            Message(
                f"the FI parameters lie on a wall: {format_vector(self.dim)} can decay into {format_vector(decay[0])}"
                f" + {format_vector(decay[1])}, with DSZ product {bilinear(self.dsz, charge, self.ranks)}. Take fi = "
                f"{format_vector(above)} on one side or fi = {format_vector(below)} on the other, or give a "
                "direction with ",
                option_name("towards"),
                ". For the space on the wall itself, without a potential, use ",
                command_name("ModuliSpace", "moduli"),
                ".",
            ),
            decay,
            (tuple(map(Fraction, above)), tuple(map(Fraction, below))),
        )


def read_problem(quiver: QuiverLike, dim: object, fi: object, towards: object) -> Problem:
    """Check the arguments that all branch formulae share."""
    quiver = Quiver(quiver)
    full = read_dimension_vector(dim, quiver, fi)
    nodes = support(full)
    ranks = tuple(full[node] for node in nodes)

    def centered_on_support(entries: Sequence[Fraction | int]) -> Vector:
        return integer_stability([entries[node] for node in nodes], ranks)

    stability = centered_on_support(apply(quiver.dsz, full) if fi is None else read_fi(fi, quiver, "fi", full))
    if towards is not None:
        direction = centered_on_support(read_stability(towards, quiver, "towards", full))
        stability = moved_towards(stability, direction, ranks)
    return Problem(settled(quiver), nodes, ranks, stability, quiver)


def read_fi(
    fi: object, quiver: Quiver, name: str, dim: Vector, dims: Iterable[Vector] | None = None
) -> tuple[Fraction, ...]:
    """`read_stability`, with a warning if floats miss a wall of `dim`, or else of one of `dims`, only by rounding."""
    given = node_entries(fi, quiver, name, StabilityError, needed=dim)
    exact = read_stability(given, quiver.node_count, name)
    warn_of_rounding(name, given, exact, quiver.dsz, dims or [dim])
    return exact


def read_slope(whole: Problem, fi: object, towards: object, name: str = "fi") -> Vector:
    """fi + ε·towards, over all the nodes, as one integer slope for the whole box. None is its canonical stability."""
    quiver, bound = whole.users_quiver, whole.dim
    slope = integer_multiple(apply(quiver.dsz, bound) if fi is None else read_fi(fi, quiver, name, bound, box(bound)))
    if towards is None:
        return slope
    return perturbed_slope(slope, integer_multiple(read_stability(towards, quiver, "towards", bound)), bound)


def read_dsz_quiver(quiver: QuiverLike) -> Quiver:
    """A quiver that its DSZ matrix describes in full."""
    quiver = Quiver(quiver)
    read_problem(settled(quiver), (1,) * quiver.node_count, None, None).require_dsz_quiver()
    return quiver


def attractor_point(quiver: Quiver, dim: object) -> list[int]:
    """The FI parameters −dsz·dim."""
    return InNodeOrder(-value for value in apply(quiver.dsz, read_charge(dim, quiver, "dim")))
