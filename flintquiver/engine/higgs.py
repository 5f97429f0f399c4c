"""The engine of the Higgs branch: one pass with FLINT, or pieces on the compiled kernel."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from math import gcd
from typing import Any, Self

from flintquiver.algebra.numbers import divisors
from flintquiver.engine import paths
from flintquiver.engine.descriptions import described_problem
from flintquiver.engine.indices import Engine, IndexEntry
from flintquiver.errors import InputWarning, warn
from flintquiver.kernel.graded import Graded
from flintquiver.limits import SMALLER_QUIVER, Cost, require_memory
from flintquiver.quivers.lattice import Vector, dot, expected_dimension, ray
from flintquiver.quivers.problem import Problem
from flintquiver.quivers.reflections import reflected
from flintquiver.series.higgs import higgs_cost, higgs_indices, pieces_cost, prefers_orbits
from flintquiver.wording import option_name


class HiggsEngine(Engine):
    """For quivers without oriented cycles. Each problem is first made as small as reflections can make it.

    Args:
        workers: The threads for a problem that goes in pieces.
        scheduler: A Dask cluster. With it every problem goes in pieces, unless twins make that the slower way.
    """

    def __init__(self, workers: int = 1, scheduler: object = None) -> None:
        super().__init__()
        self._workers, self._scheduler = workers, scheduler
        # The cost, the look into the cache and the work all start from the reflected problem.
        self._reflected = lru_cache(2)(reflected)
        self._clean_ups: list[Callable[[], None]] = []

    @classmethod
    def checked(cls, whole: Problem, workers: int = 1, scheduler: object = None) -> Self:
        """An engine for the box of `whole`, once that is known to have no cycle."""
        whole.require_no_cycle()
        engine = cls(workers, scheduler)
        # The wall test comes next, and with many different nodes it would delay a refusal.
        if len(whole.twins) > 24 and (smaller := reflected(whole)):
            require_memory(engine.cost_of_solving(smaller).memory, smaller.size_remedy)
        return engine

    def graded_index(self, problem: Problem) -> Graded:
        entry = self._entry(problem)
        index = entry.value()[0] if entry else {}
        # Only now is the index stored, and its pieces of no more use.
        while self._clean_ups:
            self._clean_ups.pop()()
        return index

    def cost(self, problem: Problem) -> tuple[Cost, str]:
        microseconds, memory, remedy = 0, 0, SMALLER_QUIVER
        for smaller in map(self._reflected, problem.sides()):
            if smaller and not self.has_found(smaller):
                side, remedy = self.cost_of_solving(smaller), smaller.size_remedy
                microseconds, memory = microseconds + side.microseconds, max(memory, side.memory)
        return Cost(microseconds, memory), remedy

    def cost_of_solving(self, problem: Problem) -> Cost:
        """On the path that would be taken now."""
        flint, kernel, highest_power = self._choice(problem)
        if self._goes_to_cluster(problem) or paths.choose_path(flint, kernel, highest_power) == "kernel":
            return kernel
        # A refusal should name the smaller need, since that is the one to meet.
        return kernel if flint.refusal() and kernel.refusal() and kernel.memory < flint.memory else flint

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

    def _choice(self, problem: Problem) -> tuple[Cost, Cost, int]:
        adjacency, ranks = problem.adjacency, problem.ranks
        highest_power = expected_dimension(adjacency, ranks) + dot(ranks, ranks)
        return higgs_cost(adjacency, ranks, problem.twins), pieces_cost(adjacency, ranks, self._workers), highest_power

    def _goes_to_cluster(self, problem: Problem) -> bool:
        if self._scheduler is None or prefers_orbits(problem.adjacency, problem.ranks, problem.twins):
            return False
        return self._choice(problem)[2] <= paths.HIGHEST_POWER

    def _solve_ray(self, problem: Problem) -> dict[Vector, Graded]:
        adjacency, ranks = problem.adjacency, problem.ranks
        if expected_dimension(adjacency, ranks) >= 0:
            if self._goes_to_cluster(problem):
                return {ranks: self._solve_in_pieces(problem, self._scheduler)}
            if self._scheduler is not None:
                reason = "this problem does not go in pieces, because of its twin nodes or its many arrows"
                warn(f"{option_name('scheduler')} has no effect: {reason}. It runs on this machine.", InputWarning)
            if paths.take_path(*self._choice(problem)) == "kernel":
                return {ranks: self._solve_in_pieces(problem, None)}
        return dict(zip(ray(ranks), higgs_indices(adjacency, ranks, problem.stability, problem.twins), strict=True))

    def _solve_in_pieces(self, problem: Problem, scheduler: object) -> Graded:
        from flintquiver.engine.higgs_pieces import PiecedRun

        multiples = ray(problem.ranks)
        smaller = {
            k: self.graded_index(replace(problem, ranks=multiples[k - 1])) for k in divisors(gcd(*problem.ranks))[:-1]
        }
        run = PiecedRun(problem, self._workers, scheduler)
        index = run.index(smaller)
        self._clean_ups.append(run.discard_pieces)
        return index


class HiggsEntry(IndexEntry):
    kind = "higgs"

    @classmethod
    def from_description(cls, description: Any) -> Self:
        problem, engine = described_problem(description), HiggsEngine()
        engine.cost_of_solving(problem).require(problem.size_remedy)
        return cls(engine, problem)
