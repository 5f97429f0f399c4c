"""The engines of the two branches, and the cache entries for their final results."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import prod
from typing import Any, Self

from flintquiver.algebra.expression import Expression, from_terms
from flintquiver.engine.descriptions import describe_problem, described_problem
from flintquiver.engine.given import GivenInvariants
from flintquiver.engine.subquivers import Monomials, Subquivers
from flintquiver.kernel.graded import Basis, Graded
from flintquiver.limits import Cost, memory_limit, require_default_time, require_memory
from flintquiver.memo.codec import Codec, graded_codec
from flintquiver.memo.entry import Entry
from flintquiver.parallel import read_workers
from flintquiver.quivers.lattice import Vector, box_size, ray
from flintquiver.quivers.orbits import single_nodes, twin_blocks
from flintquiver.quivers.problem import Problem
from flintquiver.quivers.reflections import reflected
from flintquiver.quivers.stability import integer_stability
from flintquiver.series.chamber import Series, chamber_cost, read_chamber
from flintquiver.series.cost import POLYNOMIAL_BYTES
from flintquiver.series.coulomb_cost import coulomb_cost, count_monomials
from flintquiver.series.higgs import higgs_cost, higgs_indices
from flintquiver.series.sweep import indices_under_slope, sweep_cost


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

    def solve(self, problem: Problem) -> Graded:
        """Ω in the working ring, computed."""
        line = problem.nodes, problem.adjacency, problem.stability
        if (*line, problem.ranks) not in self._found:
            indices = self._solve_ray(problem)
            self._found.update(zip(((*line, multiple) for multiple in ray(problem.ranks)), indices, strict=True))
        return self._found[*line, problem.ranks]

    @abstractmethod
    def _solve_ray(self, problem: Problem) -> list[Graded]:
        """Ω at each multiple of the primitive vector, up to the dimension vector of the problem."""

    def describe_rules(self, dim: Vector, nodes: Vector) -> dict[str, Any]:
        """What the index depends on besides the problem, for its key in the cache."""
        return {}


class HiggsEngine(Engine):
    """For quivers without oriented cycles. Each problem is first made as small as reflections can make it."""

    def __init__(self, workers: int = 1) -> None:
        super().__init__()
        self._workers = workers

    @classmethod
    def checked(cls, whole: Problem, workers: int = 1) -> Self:
        """An engine for the box of `whole`, once that is known to have no cycle."""
        whole.require_no_cycle()
        # The wall test comes next, and with many different nodes it would delay a refusal.
        if len(whole.twins) > 24 and (smaller := reflected(whole)):
            require_memory(_higgs_cost(smaller).memory, _remedy(smaller))
        return cls(read_workers(workers))

    def graded_index(self, problem: Problem) -> Graded:
        if (smaller := reflected(problem)) is None:
            return {}
        # Release 0.1 stored a problem as it was given.
        if smaller is not problem and (entry := HiggsEntry(self, problem)).is_stored():
            return entry.value()[0]
        return HiggsEntry(self, smaller).value()[0]

    def _solve_ray(self, problem: Problem) -> list[Graded]:
        _higgs_cost(problem).require(_remedy(problem))
        return higgs_indices(problem.adjacency, problem.ranks, problem.stability, problem.twins, self._workers)


def _higgs_cost(problem: Problem) -> Cost:
    return higgs_cost(problem.adjacency, problem.ranks, problem.twins)


def _remedy(problem: Problem) -> str:
    if len(twin_blocks(problem.adjacency)) < len(problem.twins):
        return "Give equal FI parameters to more of the nodes that have the same arrows"
    return "Use smaller ranks or fewer arrows"


class CoulombEngine(Engine):
    """For problems inside the box of `whole`, which share its series A."""

    def __init__(
        self,
        whole: Problem,
        rules: GivenInvariants,
        workers: int = 1,
        monomials: Monomials = None,
        *,
        plain: bool = False,
    ) -> None:
        super().__init__()
        self._whole, self._rules = whole, rules
        self.subquivers = Subquivers(whole, rules, self.basis, workers, monomials, plain=plain)
        self._microseconds = 0
        """The estimate, until it has been checked. A stored result takes no time, and needs no check."""
        self._slope: Vector | None = None

    @classmethod
    def checked(cls, whole: Problem, rules: GivenInvariants, workers: int = 1, *, slope: Vector | None = None) -> Self:
        """An engine for the box of `whole`, once its DSZ matrix is known to describe it, and it to fit in memory.

        With a `slope`, the engine expects to be asked for the whole box under it, and does that in one sweep.
        """
        cost, monomials = coulomb_estimate(whole, rules)
        if slope is None and len(blocks := rules.twins(whole)) < len(whole.ranks):
            # The FI parameters can tell twins apart, and the chamber is then read on many more cells.
            cost = cost.plus(chamber_cost(whole.ranks, blocks, whole.stability, cost))
            require_memory(cost.memory, _remedy(whole))
        if slope is not None:
            cost = cost.plus(sweep_cost(whole.ranks, rules.twins(whole), whole.restrict(slope), cost))
            require_memory(cost.memory)
        engine = cls(whole, rules, read_workers(workers), monomials)
        engine._microseconds, engine._slope = cost.microseconds, slope and whole.restrict(slope)
        return engine

    def index(self, problem: Problem) -> Expression:
        return self._rules.marked(self._rules.finish(super().index(problem)), problem.dim)

    def graded_index(self, problem: Problem) -> Graded:
        return CoulombEntry(self, problem).value()[0]

    def describe_rules(self, dim: Vector, nodes: Vector) -> dict[str, Any]:
        return self._rules.describe(dim, nodes)

    def _solve_ray(self, problem: Problem) -> list[Graded]:
        ranks = self._whole.restrict(problem.dim)
        if self._slope is not None:
            own = [value for value, rank in zip(self._slope, ranks, strict=True) if rank]
            # The two sides of a wall are not under the slope itself.
            if integer_stability(own, problem.ranks) == problem.stability:
                return list(map(self._under_slope, ray(ranks)))
        return read_chamber(self._series, ranks, self._whole.restrict(problem.embed(problem.stability)))

    @cached_property
    def _series(self) -> Series:
        if self._microseconds:
            require_default_time(self._microseconds)
        self.subquivers.solve()
        return self.subquivers.series

    @cached_property
    def _under_slope(self) -> Callable[[Vector], Graded]:
        return indices_under_slope(self._series, self._slope or ())


def coulomb_estimate(whole: Problem, rules: GivenInvariants, *, plain: bool = False) -> tuple[Cost, Monomials]:
    """What the Coulomb branch costs on this box, and its monomials. Refuses what it cannot do or hold in memory."""
    whole.require_dsz_quiver()
    blocks = single_nodes(len(whole.ranks)) if plain else rules.twins(whole)
    y_reach, t_reach = rules.reach(whole)

    def cost_with(monomials: Monomials) -> Cost:
        return coulomb_cost(whole.dsz, whole.ranks, blocks, monomials, y_reach, t_reach, plain=plain)

    cost, monomials = cost_with(None), None
    require_memory(
        cost.memory, "Use smaller ranks, fewer arrows" + ", or lower powers in the given values" * bool(y_reach)
    )
    # The smallest boxes are solved sooner than their monomials are counted.
    if box_size(whole.ranks) > 16 and rules.has_symbols(whole):
        # Only in a large box does it pay to stop counting early.
        enough = memory_limit() // POLYNOMIAL_BYTES if box_size(whole.ranks) > 1000 else 1 << 60
        monomials = count_monomials(whole.ranks, lambda cell: rules.is_symbol(whole.embed(cell)), enough)
        cost = cost_with(monomials)
        remedy = "Give the OmS values, or set the unknown ones to zero"
        if not (rules.generalized or rules.stability):
            remedy += " or to those of a generic superpotential"
        require_memory(cost.memory, remedy)
    if rules.stability:
        # Each cell reads a chamber of its own. Those of all cells have this many times the terms of the series.
        ratio = prod(3 + sum(whole.ranks[node] for node in block) for block in blocks) // 3 ** len(blocks)
        cost = cost.plus(Cost(cost.microseconds * ratio // 10, 0))
    return cost, monomials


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
