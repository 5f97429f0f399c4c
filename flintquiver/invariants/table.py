"""Ω for every dimension vector up to a bound, under one slope."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import nullcontext
from typing import Any, Literal

from flintquiver.algebra.expression import Expression, Operand
from flintquiver.algebra.numbers import format_vector
from flintquiver.engine.given import GivenInvariants
from flintquiver.engine.indices import CoulombEngine, HiggsEngine
from flintquiver.errors import InputError, WallError, quoted
from flintquiver.limits import require_memory
from flintquiver.memo.location import current_store
from flintquiver.progress import progress
from flintquiver.quivers.lattice import Vector, box, box_size
from flintquiver.quivers.problem import Problem, read_problem, read_slope
from flintquiver.quivers.quiver import QuiverLike
from flintquiver.quivers.vectors import StabilityLike, VectorLike
from flintquiver.series.memory import table_memory

BRANCHES = ("coulomb", "higgs")


class Table(Mapping[Vector, Expression]):
    """A read-only mapping from dimension vectors, in lexicographic order, to their indices.

    Those for which the slope lies on a wall have no index. They are in `walls` instead, each with its WallError.
    """

    def __init__(self, indices: Mapping[Vector, Expression], walls: Mapping[Vector, WallError]) -> None:
        self._indices, self._walls = dict(sorted(indices.items())), dict(sorted(walls.items()))

    @property
    def walls(self) -> dict[Vector, WallError]:
        return dict(self._walls)

    def __getitem__(self, dim: Vector) -> Expression:
        if dim in self._walls:
            raise KeyError(str(self._walls[dim]))
        return self._indices[dim]

    def __iter__(self) -> Iterator[Vector]:
        return iter(self._indices)

    def __len__(self) -> int:
        return len(self._indices)

    def rows(self) -> list[tuple[Vector, Expression | None]]:
        """Every dimension vector with its index, or with None on a wall."""
        return [(dim, self._indices.get(dim)) for dim in sorted([*self._indices, *self._walls])]

    def __repr__(self) -> str:
        return "\n".join(
            f"{format_vector(dim)}  {'on a wall' if index is None else index}" for dim, index in self.rows()
        )


def table(
    quiver: QuiverLike,
    bound: VectorLike,
    fi: StabilityLike | None = None,
    *,
    towards: StabilityLike | None = None,
    branch: Literal["coulomb", "higgs"] = "coulomb",
    single_centered: Mapping[Any, Operand] | None = None,
    unknown: Literal["symbolic", "zero"] = "symbolic",
    generalized: bool = False,
) -> Table:
    """Ω(d) for every 0 < d ≤ bound, under the slope μ(d) = fi·d/|d|. Without `fi` it is the canonical one of `bound`.

    On the Coulomb branch all entries share one series A. On both branches one pass serves a whole ray.

    >>> table([[0, 2], [-2, 0]], bound=(1, 2), fi=(1, -1))
    (0,1)  1
    (0,2)  0
    (1,0)  1
    (1,1)  -y^-1 - y
    (1,2)  1
    """
    if branch not in BRANCHES:
        raise InputError(f'branch is {quoted(branch)}. Give "coulomb" or "higgs".')
    whole = read_problem(quiver, bound, fi, towards)
    rules = GivenInvariants(whole.quiver, single_centered, unknown, generalized)
    slope = read_slope(whole, fi, towards)
    if branch == "higgs" and generalized:
        raise InputError('the Higgs branch knows only ordinary quivers. Use the branch "coulomb".')
    engine = HiggsEngine.checked(whole) if branch == "higgs" else CoulombEngine.checked(whole, rules)
    return fill_table(whole, slope, engine.index)


def fill_table(whole: Problem, slope: Vector, index: Callable[[Problem], Expression]) -> Table:
    require_memory(table_memory(whole.adjacency, whole.ranks))
    cells = list(box(whole.dim))[:0:-1]
    indices, walls, store = {}, {}, current_store()
    with store.batch() if store else nullcontext(), progress("Table", sum(box_size(d) ** 2 for d in cells)) as advance:
        for dim in cells:
            try:
                indices[dim] = read_problem(whole.quiver, dim, slope, None).across_wall(index)
            except WallError as wall:
                walls[dim] = wall.with_traceback(None)
            advance(box_size(dim) ** 2)
    return Table(indices, walls)
