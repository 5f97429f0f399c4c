"""The fast route through the cache: sub-quivers and final results, under canonical keys.

A key holds the whole question with its nodes in canonical order. So a poor order can miss a match, but cannot make a
false one, and each entry can be computed again from its key.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from math import gcd
from typing import Any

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
from flintquiver.series.coulomb import SubquiverResult, solve_box
from flintquiver.series.higgs import higgs_indices, stack_ratio
from flintquiver.series.memory import coulomb_memory, count_monomials
from flintquiver.series.ray import indices_on_ray


class Engine(ABC):
    """Gives Ω for problems of one quiver under one slope. Asking for the largest of a ray first settles the ray."""

    kind: str

    def __init__(self) -> None:
        self.basis = Basis()
        self._found: dict[Vector, Graded] = {}

    def index(self, problem: Problem) -> Expression:
        return from_terms(self.basis.to_terms(self.graded_index(problem)))

    def graded_index(self, problem: Problem) -> Graded:
        def compute() -> Sequence[Graded]:
            if problem.dim not in self._found:
                self._found.update(zip(ray(problem.dim), self._solve_ray(problem), strict=True))
            return [self._found[problem.dim]]

        nodes, description = _describe_problem(problem)
        codec = graded_codec(self.basis, nodes, problem.quiver.node_count)
        return memoized(self.kind, lambda: description | self._describe_rules(problem.dim, nodes), codec, compute)[0]

    @abstractmethod
    def _solve_ray(self, problem: Problem) -> list[Graded]: ...

    def _describe_rules(self, dim: Vector, nodes: Vector) -> dict[str, Any]:
        return {}


class HiggsEngine(Engine):
    kind = "higgs"

    def _solve_ray(self, problem: Problem) -> list[Graded]:
        return higgs_indices(problem.adjacency, problem.dimension_vector, problem.generic_form)


class CoulombEngine(Engine):
    """For problems inside the box of `whole`, which share its series A."""

    kind = "coulomb"

    def __init__(self, whole: Problem, rules: SingleCentered) -> None:
        super().__init__()
        self._whole, self._rules = whole, rules

    def index(self, problem: Problem) -> Expression:
        return self._rules.finish(super().index(problem))

    def solve_subquivers(self) -> dict[Vector, SubquiverResult]:
        whole = self._whole
        return solve_box(
            whole.dsz,
            whole.dimension_vector,
            lambda cell: self._rules.during(whole.embed(cell)),
            self.basis,
            self._memo,
        )

    @cached_property
    def _series(self) -> Series:
        numerators = {cell: result.numerator for cell, result in self.solve_subquivers().items()}
        return Series(self._whole.dsz, numerators, self.basis)

    def _solve_ray(self, problem: Problem) -> list[Graded]:
        bound, form = (self._whole.restrict(vector) for vector in (problem.dim, problem.embed(problem.generic_form)))
        return indices_on_ray(semistable_parts(self._series, bound, form), self.basis)

    def _describe_rules(self, dim: Vector, nodes: Vector) -> dict[str, Any]:
        return self._rules.describe(dim, nodes)

    def _memo(self, cell: Vector, solve: Callable[[], SubquiverResult]) -> SubquiverResult:
        if (store := current_store()) is None:
            return solve()
        quiver, dim = self._whole.quiver, self._whole.embed(cell)
        # The opposite quiver has the same A(d) but another b(d), so it must not share the entry.
        nodes, description = _describe(quiver.adjacency, dim, dim)
        pair = graded_codec(self.basis, nodes, quiver.node_count)
        codec = Codec[SubquiverResult](pair.encode, lambda payload: SubquiverResult(*pair.decode(payload)))
        return store.memoized("subquiver", description | self._describe_rules(dim, nodes), codec, solve, always=True)


def stack_invariant(problem: Problem) -> Ratio:
    arguments = problem.adjacency, problem.dimension_vector, problem.form
    return memoized("stack", lambda: _describe_problem(problem)[1], RATIO, lambda: stack_ratio(*arguments))


def require_coulomb_memory(problem: Problem, rules: SingleCentered) -> None:
    dsz, bound = problem.dsz, problem.dimension_vector
    cells = box_size(bound)
    require_memory(without_symbols := coulomb_memory(dsz, bound, cells))
    if rules.generalized or problem.named_cycle():
        each = (coulomb_memory(dsz, bound, 2 * cells) - without_symbols) // cells
        polynomials = count_monomials(bound, lambda cell: rules.is_symbol(problem.embed(cell)), memory_limit() // each)
        require_memory(coulomb_memory(dsz, bound, polynomials), "Give the OmS values, or set the unknown ones to zero")


def recompute(kind: str, description: Any) -> bytes:
    """The payload of a "subquiver", "coulomb", "higgs" or "stack" entry."""
    problem = read_problem(description["arrows"], description["dim"], description.get("fi"), None)
    if kind == "stack":
        return RATIO.encode(stack_invariant(problem))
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
