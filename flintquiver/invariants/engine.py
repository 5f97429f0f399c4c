"""The fast route through the cache: sub-quivers and final results, under canonical keys.

A key holds the whole question with its nodes in canonical order. So a poor order can miss a match, but cannot make a
false one, and each entry can be computed again from its key.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from math import gcd
from typing import Any, Self

from flintquiver.algebra.expression import Expression, from_terms
from flintquiver.algebra.graded import Basis, Graded
from flintquiver.algebra.ratio import Ratio
from flintquiver.invariants.single_centered import SingleCentered
from flintquiver.limits import memory_limit, require_memory
from flintquiver.memo.codec import RATIO, Codec, graded_codec
from flintquiver.memo.location import current_store, memoized
from flintquiver.quivers.canonical import canonical_order
from flintquiver.quivers.lattice import Matrix, Vector, box_size, ray, submatrix, support
from flintquiver.quivers.problem import Problem, read_problem
from flintquiver.series.chamber import Series, semistable_parts
from flintquiver.series.coulomb import SubquiverResult, solve_box, solve_subquiver
from flintquiver.series.higgs import higgs_indices, stack_ratio
from flintquiver.series.memory import coulomb_memory, count_monomials, higgs_memory
from flintquiver.series.prescribed import solve_for_index
from flintquiver.series.ray import indices_on_ray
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
            if (problem.dim, problem.form) not in self._found:
                keys = ((multiple, problem.form) for multiple in ray(problem.dim))
                self._found.update(zip(keys, self._solve_ray(problem), strict=True))
            return [self._found.pop((problem.dim, problem.form))]

        nodes, description = _describe_problem(problem)
        codec = graded_codec(self.basis, nodes, problem.quiver.node_count)
        return memoized(self.kind, lambda: description | self._describe_rules(problem.dim, nodes), codec, compute)[0]

    @abstractmethod
    def _solve_ray(self, problem: Problem) -> list[Graded]: ...

    def _describe_rules(self, dim: Vector, nodes: Vector) -> dict[str, Any]:
        return {}


class HiggsEngine(Engine):
    kind = "higgs"

    @classmethod
    def checked(cls, whole: Problem) -> Self:
        """An engine for the box of `whole`, once that is known to have no cycle and to fit in memory."""
        whole.require_no_cycle()
        require_memory(higgs_memory(whole.adjacency, whole.dimension_vector))
        return cls()

    def _solve_ray(self, problem: Problem) -> list[Graded]:
        return higgs_indices(problem.adjacency, problem.dimension_vector, problem.generic_form)


class CoulombEngine(Engine):
    """For problems inside the box of `whole`, which share its series A."""

    kind = "coulomb"

    def __init__(self, whole: Problem, rules: SingleCentered) -> None:
        super().__init__()
        self._whole, self._rules = whole, rules
        self._series = Series(whole.dsz, self.basis)

    @classmethod
    def checked(cls, whole: Problem, rules: SingleCentered) -> Self:
        """An engine for the box of `whole`, once its DSZ matrix is known to describe it, and it to fit in memory."""
        whole.require_dsz_quiver()
        dsz, bound = whole.dsz, whole.dimension_vector
        cells = box_size(bound)
        require_memory(without_symbols := coulomb_memory(dsz, bound, cells))
        if rules.generalized or whole.named_cycle():
            each = (coulomb_memory(dsz, bound, 2 * cells) - without_symbols) // cells
            count = count_monomials(bound, lambda cell: rules.is_symbol(whole.embed(cell)), memory_limit() // each)
            require_memory(coulomb_memory(dsz, bound, count), "Give the OmS values, or set the unknown ones to zero")
        return cls(whole, rules)

    def index(self, problem: Problem) -> Expression:
        return self._rules.finish(super().index(problem))

    def solve_subquivers(self) -> dict[Vector, SubquiverResult]:
        return solve_box(self._whole.dimension_vector, self._find_subquiver)

    def _solve_ray(self, problem: Problem) -> list[Graded]:
        if self._whole.dimension_vector not in self._series.valuations:
            self.solve_subquivers()
        return indices_on_ray(semistable_parts(self._series, *self._in_box(problem)), self.basis)

    def _describe_rules(self, dim: Vector, nodes: Vector) -> dict[str, Any]:
        return self._rules.describe(dim, nodes)

    def _in_box(self, problem: Problem) -> tuple[Vector, Vector]:
        """The dimension vector and the generic stability, over the nodes of the whole."""
        return self._whole.restrict(problem.dim), self._whole.restrict(problem.embed(problem.generic_form))

    def _find_subquiver(self, cell: Vector, smaller: Mapping[Vector, SubquiverResult]) -> SubquiverResult:
        if (store := current_store()) is None:
            result = self._solve_subquiver(cell, smaller)
        else:
            quiver, dim = self._whole.quiver, self._whole.embed(cell)
            # The opposite quiver has the same A(d) but another b(d), so it must not share the entry.
            nodes, description = _describe(quiver.adjacency, dim, dim)
            description |= self._describe_rules(dim, nodes)
            pair = graded_codec(self.basis, nodes, quiver.node_count)
            codec = Codec[SubquiverResult](pair.encode, lambda payload: SubquiverResult(*pair.decode(payload)))
            solve = partial(self._solve_subquiver, cell, smaller)
            result = store.memoized("subquiver", description, codec, solve, always=True)
        self._series.put(cell, result.numerator)
        return result

    def _solve_subquiver(self, cell: Vector, smaller: Mapping[Vector, SubquiverResult]) -> SubquiverResult:
        dim = self._whole.embed(cell)
        given = self.basis.from_terms(self._rules.during(dim))
        if self._rules.stability is None:
            return solve_subquiver(self._whole.dsz, cell, given, smaller, self.basis)
        source = read_problem(self._whole.quiver, dim, self._rules.fi_at(dim), None)
        return solve_for_index(self._series, *self._in_box(source), given, smaller)


RATIOS: dict[str, Callable[[Problem], Ratio]] = {
    "stack": lambda problem: stack_ratio(problem.adjacency, problem.dimension_vector, problem.form),
    "zero_potential": lambda problem: zero_potential_index(
        problem.adjacency, problem.dimension_vector, problem.generic_form
    ),
    "kac": lambda problem: kac_ratio(problem.adjacency, problem.dimension_vector),
}


def stored_ratio(kind: str, problem: Problem) -> Ratio:
    """One of `RATIOS`, through the cache."""
    return memoized(kind, lambda: _describe_problem(problem)[1], RATIO, lambda: RATIOS[kind](problem))


def recompute(kind: str, description: Any) -> bytes:
    """The payload of a "subquiver", "coulomb" or "higgs" entry, or of one of `RATIOS`."""
    problem = read_problem(description["arrows"], description["dim"], description.get("fi"), None)
    if kind in RATIOS:
        return RATIO.encode(RATIOS[kind](problem))
    coulomb = CoulombEngine(problem, SingleCentered.from_description(problem.quiver, description))
    engine = HiggsEngine() if kind == "higgs" else coulomb
    value = coulomb.solve_subquivers()[problem.dim] if kind == "subquiver" else [engine.graded_index(problem)]
    return graded_codec(engine.basis, problem.nodes, len(problem.nodes)).encode(value)


def _describe_problem(problem: Problem) -> tuple[Vector, dict[str, Any]]:
    divisor = gcd(*problem.form) or 1
    form = tuple(value // divisor for value in problem.embed(problem.form))
    nodes, description = _describe(problem.quiver.adjacency, problem.dim, list(zip(problem.dim, form, strict=True)))
    return nodes, description | {"fi": [form[node] for node in nodes]}


def _describe(arrows: Matrix, dim: Vector, colours: Sequence[object]) -> tuple[Vector, dict[str, Any]]:
    """The nodes of positive rank in canonical order, and the arrows and ranks in that order."""
    present = support(dim)
    order = canonical_order(submatrix(arrows, present), [colours[node] for node in present])
    nodes = tuple(present[position] for position in order)
    return nodes, {"arrows": submatrix(arrows, nodes), "dim": [dim[node] for node in nodes]}
