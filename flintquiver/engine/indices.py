"""The fast route through the cache: final results, under canonical keys.

A key holds the whole question with its nodes in canonical order. So a poor order can miss a match, but cannot make a
false one, and each entry can be computed again from its key.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, Self

from flintquiver.algebra.expression import Expression, from_terms
from flintquiver.algebra.ratio import Ratio
from flintquiver.engine.given import GivenInvariants
from flintquiver.engine.subquivers import Monomials, Subquivers
from flintquiver.kernel.graded import Basis, Graded
from flintquiver.limits import memory_limit, require_memory
from flintquiver.memo.codec import RATIO, graded_codec
from flintquiver.memo.location import memoized
from flintquiver.parallel import read_workers
from flintquiver.quivers.canonical import canonical_form
from flintquiver.quivers.lattice import Vector, box_size, ray
from flintquiver.quivers.problem import Problem, read_problem
from flintquiver.quivers.stability import integer_multiple
from flintquiver.series.higgs import higgs_indices, stack_ratio
from flintquiver.series.memory import coulomb_memory, count_monomials, higgs_memory
from flintquiver.series.zero_potential import kac_ratio, zero_potential_index


class Engine(ABC):
    """Gives Ω for problems on one quiver. Asking for the largest of a ray first settles the ray."""

    kind: str

    def __init__(self) -> None:
        self.basis = Basis()
        self._found: dict[tuple[Vector, Vector], Graded] = {}

    def index(self, problem: Problem) -> Expression:
        return from_terms(self.basis.to_terms(self.graded_index(problem)))

    def graded_index(self, problem: Problem) -> Graded:
        def compute() -> Sequence[Graded]:
            if (problem.dim, problem.stability) not in self._found:
                keys = ((multiple, problem.stability) for multiple in ray(problem.dim))
                self._found.update(zip(keys, self._solve_ray(problem), strict=True))
            return [self._found.pop((problem.dim, problem.stability))]

        nodes, description = _describe_problem(problem)
        codec = graded_codec(self.basis, nodes, problem.quiver.node_count)
        return memoized(self.kind, lambda: description | self._describe_rules(problem.dim, nodes), codec, compute)[0]

    @abstractmethod
    def _solve_ray(self, problem: Problem) -> list[Graded]: ...

    def _describe_rules(self, dim: Vector, nodes: Vector) -> dict[str, Any]:
        return {}


class HiggsEngine(Engine):
    kind = "higgs"

    def __init__(self, workers: int = 1) -> None:
        super().__init__()
        self._workers = workers

    @classmethod
    def checked(cls, whole: Problem, workers: int = 1) -> Self:
        """An engine for the box of `whole`, once that is known to have no cycle and to fit in memory."""
        whole.require_no_cycle()
        require_memory(higgs_memory(whole.adjacency, whole.ranks))
        return cls(read_workers(workers))

    def _solve_ray(self, problem: Problem) -> list[Graded]:
        return higgs_indices(problem.adjacency, problem.ranks, problem.generic_stability, self._workers)


class CoulombEngine(Engine):
    """For problems inside the box of `whole`, which share its series A."""

    kind = "coulomb"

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

    def _solve_ray(self, problem: Problem) -> list[Graded]:
        return self.subquivers.indices_on_ray(problem)

    def _describe_rules(self, dim: Vector, nodes: Vector) -> dict[str, Any]:
        return self._rules.describe(dim, nodes)


RATIOS: dict[str, Callable[[Problem], Ratio]] = {
    "stack": lambda problem: stack_ratio(problem.adjacency, problem.ranks, problem.stability),
    "zero_potential": lambda problem: zero_potential_index(problem.adjacency, problem.ranks, problem.generic_stability),
    "kac": lambda problem: kac_ratio(problem.adjacency, problem.ranks),
}


def stored_ratio(kind: str, problem: Problem) -> Ratio:
    """One of `RATIOS`, through the cache."""
    return memoized(kind, lambda: _describe_problem(problem)[1], RATIO, lambda: RATIOS[kind](problem))


def recompute(kind: str, description: Any) -> bytes:
    """The payload of a "subquiver", "coulomb" or "higgs" entry, or of one of `RATIOS`."""
    problem = read_problem(description["arrows"], description["dim"], description.get("fi"), None)
    if kind in RATIOS:
        return RATIO.encode(RATIOS[kind](problem))
    coulomb = CoulombEngine(problem, GivenInvariants.from_description(problem.quiver, description))
    engine = HiggsEngine() if kind == "higgs" else coulomb
    value = coulomb.subquivers.solve()[problem.dim].pair() if kind == "subquiver" else [engine.graded_index(problem)]
    return graded_codec(engine.basis, problem.nodes, len(problem.nodes)).encode(value)


def _describe_problem(problem: Problem) -> tuple[Vector, dict[str, Any]]:
    stability = problem.embed(integer_multiple(problem.stability))
    nodes, description = canonical_form(
        problem.quiver.adjacency, problem.dim, list(zip(problem.dim, stability, strict=True))
    )
    return nodes, description | {"fi": [stability[node] for node in nodes]}
