"""What the engines of the two branches share, and the engine of the Coulomb branch. `higgs.py` has the other."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from flintquiver.algebra.expression import Expression, from_terms
from flintquiver.engine.descriptions import describe_problem, described_problem
from flintquiver.engine.given import GivenInvariants
from flintquiver.engine.tasks import SeriesTask, SolvedSeries
from flintquiver.kernel.graded import Basis, Graded
from flintquiver.limits import Cost
from flintquiver.memo.codec import Codec, graded_codec
from flintquiver.memo.entry import Entry
from flintquiver.quivers.lattice import Vector, ray
from flintquiver.quivers.problem import Problem
from flintquiver.quivers.stability import integer_stability


class Engine(ABC):
    """Gives Ω for problems that lie on no wall. One pass gives all the multiples on a ray, which are kept for later."""

    def __init__(self) -> None:
        self.basis = Basis()
        self._found: dict[tuple[object, ...], dict[Vector, Graded]] = {}

    def index(self, problem: Problem) -> Expression:
        return from_terms(self.basis.to_terms(self.graded_index(problem)))

    @abstractmethod
    def graded_index(self, problem: Problem) -> Graded:
        """Ω in the working ring, from the cache if it is there."""

    @abstractmethod
    def cost(self, problem: Problem) -> tuple[Cost, str]:
        """The work still to do for the problem, or for both sides of its wall, and the remedy if that is too much."""

    @abstractmethod
    def is_stored(self, problem: Problem) -> bool:
        """Whether `graded_index` would find Ω in the cache."""

    def solve(self, problem: Problem) -> Graded:
        """Ω in the working ring, computed."""
        if not self.has_found(problem):
            indices = self._solve_ray(problem)
            self._found.setdefault(_line(problem), {}).update(indices)
        return self._found[_line(problem)][problem.ranks]

    def has_found(self, problem: Problem) -> bool:
        return problem.ranks in self._found.get(_line(problem), ())

    @abstractmethod
    def _solve_ray(self, problem: Problem) -> dict[Vector, Graded]:
        """Ω at the ranks of the problem, and at any smaller vectors on their ray that come with it."""

    def describe_given(self, dim: Vector, nodes: Vector) -> dict[str, Any]:
        """What the index depends on besides the problem, for its key in the cache."""
        return {}


def _line(problem: Problem) -> tuple[object, ...]:
    """What the problems on one ray have in common."""
    return problem.nodes, problem.adjacency, problem.stability


class CoulombEngine(Engine):
    """For problems inside the box of a task, which share its series A."""

    def __init__(self, task: SeriesTask, workers: int = 1) -> None:
        super().__init__()
        self._task, self._whole, self._given, self._slope = task, task.whole, task.given, task.slope
        self._workers = workers

    def cost(self, problem: Problem) -> tuple[Cost, str]:
        is_solved = "_series" in vars(self)
        return Cost() if is_solved else self._task.cost, "Use smaller ranks or fewer nodes"

    def is_stored(self, problem: Problem) -> bool:
        return CoulombEntry(self, problem).is_stored()

    def index(self, problem: Problem) -> Expression:
        return self._given.marked(self._given.finish(super().index(problem)), problem.dim)

    def graded_index(self, problem: Problem) -> Graded:
        return CoulombEntry(self, problem).value()[0]

    def describe_given(self, dim: Vector, nodes: Vector) -> dict[str, Any]:
        return self._given.describe(dim, nodes)

    def _solve_ray(self, problem: Problem) -> dict[Vector, Graded]:
        ranks = self._whole.restrict(problem.dim)
        if self._slope is not None:
            own = [value for value, rank in zip(self._slope, ranks, strict=True) if rank]
            # The two sides of a wall are not under the slope itself.
            if integer_stability(own, problem.ranks) == problem.stability:
                return {problem.ranks: self._under_slope(ranks)}
        indices = self._series.read_chamber(ranks, self._whole.restrict(problem.embed(problem.stability)))
        return dict(zip(ray(problem.ranks), indices, strict=True))

    @cached_property
    def _series(self) -> SolvedSeries:
        return self._task.solve(self.basis, self._workers)

    @cached_property
    def _under_slope(self) -> Callable[[Vector], Graded]:
        return self._series.indices_under_slope(self._slope or ())


@dataclass
class IndexEntry(Entry[Sequence[Graded]]):
    """Ω of one problem, as a list of one element."""

    engine: Engine
    problem: Problem

    @cached_property
    def _canonical(self) -> tuple[Vector, dict[str, Any]]:
        return describe_problem(self.problem)

    def describe(self) -> object:
        nodes, description = self._canonical
        return description | self.engine.describe_given(self.problem.dim, nodes)

    def codec(self) -> Codec[Sequence[Graded]]:
        return graded_codec(self.engine.basis, self._canonical[0], self.problem.quiver.node_count)

    def compute(self) -> Sequence[Graded]:
        return [self.engine.solve(self.problem)]


class CoulombEntry(IndexEntry):
    kind = "coulomb"

    @classmethod
    def from_description(cls, description: Any) -> Self:
        problem = described_problem(description)
        given = GivenInvariants.from_description(problem.quiver, description)
        return cls(CoulombEngine(SeriesTask(problem, given)), problem)
