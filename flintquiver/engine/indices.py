"""The engines of the two branches, and the cache entries for their final results."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, Self

from flintquiver.algebra.expression import Expression, from_terms
from flintquiver.engine.descriptions import describe_problem, described_problem
from flintquiver.engine.given import GivenInvariants
from flintquiver.engine.tasks import SeriesTask, SolvedSeries
from flintquiver.kernel.graded import Basis, Graded
from flintquiver.limits import SMALLER_QUIVER, Cost, require_memory
from flintquiver.memo.codec import Codec, graded_codec
from flintquiver.memo.entry import Entry
from flintquiver.quivers.lattice import Vector, ray
from flintquiver.quivers.problem import Problem
from flintquiver.quivers.reflections import reflected
from flintquiver.quivers.stability import integer_stability
from flintquiver.series.higgs import higgs_cost, higgs_indices


class Engine(ABC):
    """Gives Ω for problems that lie on no wall. One pass gives all the multiples on a ray, which are kept for later."""

    def __init__(self) -> None:
        self.basis = Basis()
        self._found: dict[tuple[object, ...], Graded] = {}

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
        line = _line(problem)
        if (*line, problem.ranks) not in self._found:
            indices = self._solve_ray(problem)
            self._found.update(zip(((*line, multiple) for multiple in ray(problem.ranks)), indices, strict=True))
        return self._found[*line, problem.ranks]

    @abstractmethod
    def _solve_ray(self, problem: Problem) -> list[Graded]:
        """Ω at each multiple of the primitive vector, up to the dimension vector of the problem."""

    def describe_given(self, dim: Vector, nodes: Vector) -> dict[str, Any]:
        """What the index depends on besides the problem, for its key in the cache."""
        return {}


def _line(problem: Problem) -> tuple[object, ...]:
    """What the problems on one ray have in common."""
    return problem.nodes, problem.adjacency, problem.stability


class HiggsEngine(Engine):
    """For quivers without oriented cycles. Each problem is first made as small as reflections can make it."""

    def __init__(self, workers: int = 1) -> None:
        super().__init__()
        self._workers = workers
        # The cost, the look into the cache and the work all start from the reflected problem.
        self._reflected = lru_cache(2)(reflected)

    @classmethod
    def checked(cls, whole: Problem, workers: int = 1) -> Self:
        """An engine for the box of `whole`, once that is known to have no cycle."""
        whole.require_no_cycle()
        # The wall test comes next, and with many different nodes it would delay a refusal.
        if len(whole.twins) > 24 and (smaller := reflected(whole)):
            require_memory(_higgs_cost(smaller).memory, smaller.size_remedy)
        return cls(workers)

    def graded_index(self, problem: Problem) -> Graded:
        entry = self._entry(problem)
        return entry.value()[0] if entry else {}

    def cost(self, problem: Problem) -> tuple[Cost, str]:
        microseconds, memory, remedy = 0, 0, SMALLER_QUIVER
        for smaller in map(self._reflected, problem.sides()):
            if smaller and (*_line(smaller), smaller.ranks) not in self._found:
                side, remedy = _higgs_cost(smaller), smaller.size_remedy
                microseconds, memory = microseconds + side.microseconds, max(memory, side.memory)
        return Cost(microseconds, memory), remedy

    def is_stored(self, problem: Problem) -> bool:
        entry = self._entry(problem)
        return entry is None or entry.is_stored()

    def _entry(self, problem: Problem) -> "HiggsEntry | None":
        """None if the reflections show that Ω is zero."""
        if (smaller := self._reflected(problem)) is None:
            return None
        # Release 0.1 stored a problem as it was given.
        if smaller != problem and (entry := HiggsEntry(self, problem)).is_stored():
            return entry
        return HiggsEntry(self, smaller)

    def _solve_ray(self, problem: Problem) -> list[Graded]:
        return higgs_indices(problem.adjacency, problem.ranks, problem.stability, problem.twins, self._workers)


def _higgs_cost(problem: Problem) -> Cost:
    return higgs_cost(problem.adjacency, problem.ranks, problem.twins)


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

    def _solve_ray(self, problem: Problem) -> list[Graded]:
        ranks = self._whole.restrict(problem.dim)
        if self._slope is not None:
            own = [value for value, rank in zip(self._slope, ranks, strict=True) if rank]
            # The two sides of a wall are not under the slope itself.
            if integer_stability(own, problem.ranks) == problem.stability:
                return list(map(self._under_slope, ray(ranks)))
        return self._series.read_chamber(ranks, self._whole.restrict(problem.embed(problem.stability)))

    @cached_property
    def _series(self) -> SolvedSeries:
        return self._task.solve(self.basis, self._workers)

    @cached_property
    def _under_slope(self) -> Callable[[Vector], Graded]:
        return self._series.indices_under_slope(self._slope or ())


@dataclass
class _IndexEntry(Entry[Sequence[Graded]]):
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


class HiggsEntry(_IndexEntry):
    kind = "higgs"

    @classmethod
    def from_description(cls, description: Any) -> Self:
        problem = described_problem(description)
        _higgs_cost(problem).require(problem.size_remedy)
        return cls(HiggsEngine(), problem)


class CoulombEntry(_IndexEntry):
    kind = "coulomb"

    @classmethod
    def from_description(cls, description: Any) -> Self:
        problem = described_problem(description)
        given = GivenInvariants.from_description(problem.quiver, description)
        return cls(CoulombEngine(SeriesTask(problem, given)), problem)
