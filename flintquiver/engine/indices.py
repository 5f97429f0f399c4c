"""The engines of the two branches, and the cache entries for their final results."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from flintquiver.algebra.expression import Expression, from_terms
from flintquiver.engine.descriptions import describe_problem, described_problem
from flintquiver.engine.given import GivenInvariants
from flintquiver.engine.subquivers import Monomials, Subquivers
from flintquiver.kernel.graded import Basis, Graded
from flintquiver.limits import memory_limit, require_memory
from flintquiver.memo.codec import Codec, graded_codec
from flintquiver.memo.entry import Entry
from flintquiver.parallel import read_workers
from flintquiver.quivers.lattice import Vector, box_size, ray
from flintquiver.quivers.problem import Problem
from flintquiver.series.higgs import higgs_indices
from flintquiver.series.memory import coulomb_memory, count_monomials, higgs_memory


class Engine(ABC):
    """Gives Ω for problems on one quiver. One pass gives all the multiples on a ray, which are kept for later."""

    def __init__(self) -> None:
        self.basis = Basis()
        self._found: dict[tuple[Vector, Vector], Graded] = {}

    def index(self, problem: Problem) -> Expression:
        return from_terms(self.basis.to_terms(self.graded_index(problem)))

    @abstractmethod
    def graded_index(self, problem: Problem) -> Graded:
        """Ω in the working ring, from the cache if it is there."""

    def solve(self, problem: Problem) -> Graded:
        """Ω in the working ring, computed."""
        if (problem.dim, problem.stability) not in self._found:
            keys = ((multiple, problem.stability) for multiple in ray(problem.dim))
            self._found.update(zip(keys, self._solve_ray(problem), strict=True))
        return self._found.pop((problem.dim, problem.stability))

    @abstractmethod
    def _solve_ray(self, problem: Problem) -> list[Graded]: ...

    def describe_rules(self, dim: Vector, nodes: Vector) -> dict[str, Any]:
        return {}


class HiggsEngine(Engine):
    def __init__(self, workers: int = 1) -> None:
        super().__init__()
        self._workers = workers

    @classmethod
    def checked(cls, whole: Problem, workers: int = 1) -> Self:
        """An engine for the box of `whole`, once that is known to have no cycle and to fit in memory."""
        whole.require_no_cycle()
        require_memory(higgs_memory(whole.adjacency, whole.ranks))
        return cls(read_workers(workers))

    def graded_index(self, problem: Problem) -> Graded:
        return HiggsEntry(self, problem).value()[0]

    def _solve_ray(self, problem: Problem) -> list[Graded]:
        return higgs_indices(problem.adjacency, problem.ranks, problem.generic_stability, self._workers)


class CoulombEngine(Engine):
    """For problems inside the box of `whole`, which share its series A."""

    def __init__(self, whole: Problem, rules: GivenInvariants, workers: int = 1, monomials: Monomials = None) -> None:
        super().__init__()
        self._rules = rules
        self.subquivers = Subquivers(whole, rules, self.basis, workers, monomials)

    @classmethod
    def checked(cls, whole: Problem, rules: GivenInvariants, workers: int = 1) -> Self:
        """An engine for the box of `whole`, once its DSZ matrix is known to describe it, and it to fit in memory."""
        whole.require_dsz_quiver()
        dsz, bound = whole.dsz, whole.ranks
        cells = box_size(bound)
        require_memory(without_symbols := coulomb_memory(dsz, bound, cells))
        monomials = None
        if rules.generalized or whole.named_cycle():
            each = (coulomb_memory(dsz, bound, 2 * cells) - without_symbols) // cells
            monomials = count_monomials(bound, lambda cell: rules.is_symbol(whole.embed(cell)), memory_limit() // each)
            count = int(monomials.sum())
            require_memory(coulomb_memory(dsz, bound, count), "Give the OmS values, or set the unknown ones to zero")
        return cls(whole, rules, read_workers(workers), monomials)

    def index(self, problem: Problem) -> Expression:
        return self._rules.finish(super().index(problem))

    def graded_index(self, problem: Problem) -> Graded:
        return CoulombEntry(self, problem).value()[0]

    def _solve_ray(self, problem: Problem) -> list[Graded]:
        return self.subquivers.indices_on_ray(problem)

    def describe_rules(self, dim: Vector, nodes: Vector) -> dict[str, Any]:
        return self._rules.describe(dim, nodes)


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
        return description | self.engine.describe_rules(self.problem.dim, nodes)

    def codec(self) -> Codec[Sequence[Graded]]:
        return graded_codec(self.engine.basis, self._canonical[0], self.problem.quiver.node_count)

    def compute(self) -> Sequence[Graded]:
        return [self.engine.solve(self.problem)]


class HiggsEntry(_IndexEntry):
    kind = "higgs"

    @classmethod
    def from_description(cls, description: Any) -> Self:
        return cls(HiggsEngine(), described_problem(description))


class CoulombEntry(_IndexEntry):
    kind = "coulomb"

    @classmethod
    def from_description(cls, description: Any) -> Self:
        problem = described_problem(description)
        return cls(CoulombEngine(problem, GivenInvariants.from_description(problem.quiver, description)), problem)
