"""The task of finding the series A on a box: what it costs on each path, and doing it on the better one."""

import gc
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol, TypeVar

from flintquiver.engine import paths
from flintquiver.engine.given import GivenInvariants
from flintquiver.engine.subquivers import Subquivers
from flintquiver.kernel.graded import Basis, Graded
from flintquiver.limits import Cost, memory_limit, require_memory
from flintquiver.quivers.lattice import Vector, box_size
from flintquiver.quivers.orbits import Blocks, single_nodes
from flintquiver.quivers.problem import Problem
from flintquiver.series.chamber import chamber_cost
from flintquiver.series.cost import POLYNOMIAL_BYTES
from flintquiver.series.coulomb_cost import Extent, MonomialCounts, count_monomials, extent_of, flint_cost, kernel_cost
from flintquiver.series.sweep import sweep_cost

Value = TypeVar("Value")


class _Series(Protocol):
    """The series A on a box, as either path holds it."""

    def numerator(self, cell: Vector) -> Graded: ...
    def read_chamber(self, ranks: Vector, stability: Vector) -> list[Graded]: ...
    def indices_under_slope(self, slope: Vector) -> Callable[[Vector], Graded]: ...


class SolvedSeries:
    """The series A on a box, found on first use. If the kernel runs out of memory, FLINT takes over."""

    def __init__(self, *solvers: Callable[[], _Series]) -> None:
        self._solvers = list(solvers)
        self._series: _Series | None = None

    def numerator(self, cell: Vector) -> Graded:
        """A(d)·Π (q;q)_{d_i}."""
        return self._read(lambda series: series.numerator(cell))

    def read_chamber(self, ranks: Vector, stability: Vector) -> list[Graded]:
        """Ω along the ray of N = ranks, up to N, in a chamber that touches the stability."""
        return self._read(lambda series: series.read_chamber(ranks, stability))

    def indices_under_slope(self, slope: Vector) -> Callable[[Vector], Graded]:
        """Ω(d) for any d in the box. Where the slope lies on a wall of d, it is that of one side."""
        return self._read(lambda series: series.indices_under_slope(slope))

    def _read(self, reading: Callable[[_Series], Value]) -> Value:
        while True:
            try:
                self._series = self._series or self._solvers[0]()
                return reading(self._series)
            except MemoryError:
                if len(self._solvers) == 1:
                    raise
            self._series = None
            del self._solvers[0]
            gc.collect()


@dataclass(frozen=True)
class SeriesTask:
    """Find A on the box of `whole`, in order to read the chamber of `whole` or a table under `slope`."""

    whole: Problem
    given: GivenInvariants
    slope: Vector | None = None
    size: int | None = None
    """Solve only the cells up to this total rank."""
    is_plain: bool = False
    """Take no short cut: visit the whole box, with FLINT."""

    @property
    def cost(self) -> Cost:
        """On the path that would be taken now."""
        return self._kernel_cost if self._path == "kernel" else self._flint_cost

    @property
    def takes_short_cuts(self) -> bool:
        """Whether it may be done otherwise than with `is_plain`."""
        return len(self._blocks) < len(self.whole.ranks) or self._path == "kernel"

    def require_memory(self) -> None:
        """Refuse a quiver that the Coulomb branch cannot take, and a box that the leaner path, FLINT, cannot hold."""
        self.whole.require_dsz_quiver()
        remedy = "Use smaller ranks, fewer arrows"
        if self._reach[0]:
            remedy += ", or lower powers in the given values"
        # The monomials are counted only in a box that is known to fit.
        require_memory(flint_cost(self._extent_with(None)).memory, remedy)
        if self._monomials is not None:
            remedy = "Give the OmS values, or set the unknown ones to zero"
            if not (self.given.generalized or self.given.stability):
                remedy += " or to those of a generic superpotential"
            require_memory(flint_cost(self._extent).memory, remedy)
        require_memory(self._flint_cost.memory, self.whole.size_remedy)

    def solve(self, basis: Basis, workers: int = 1) -> SolvedSeries:
        size = sum(self.whole.ranks) if self.size is None else self.size
        arguments = self.whole, self.given, self._blocks, basis, size

        def with_flint() -> _Series:
            subquivers = Subquivers(*arguments)
            subquivers.solve(self._monomials)
            return subquivers

        if self.is_plain or paths.take_path(*self._choice) == "flint":
            return SolvedSeries(with_flint)
        from flintquiver.engine.compiled_subquivers import solve_with_kernel

        def with_flint_after_all() -> _Series:
            self._flint_cost.require()  # the limits have seen only the cost on the kernel
            return with_flint()

        return SolvedSeries(lambda: solve_with_kernel(*arguments, workers, self._monomials), with_flint_after_all)

    @property
    def _path(self) -> paths.Path:
        return "flint" if self.is_plain else paths.choose_path(*self._choice)

    @property
    def _choice(self) -> tuple[Cost, Cost, int]:
        # The values at the charges that one node limits add at most twice the reach to a power of t.
        highest_power = max(self._extent.length, 2 * len(self.whole.ranks) * self._extent.t_reach)
        return self._flint_cost, self._kernel_cost, highest_power

    @cached_property
    def _blocks(self) -> Blocks:
        return single_nodes(len(self.whole.ranks)) if self.is_plain else self.given.twins(self.whole)

    @cached_property
    def _reach(self) -> tuple[int, int]:
        return self.given.reach(self.whole)

    @cached_property
    def _monomials(self) -> MonomialCounts:
        ranks = self.whole.ranks
        # The smallest boxes are solved sooner than their monomials are counted.
        if box_size(ranks) <= 16 or not self.given.has_symbols(self.whole):
            return None
        # Only in a large box does it pay to stop counting early.
        enough = memory_limit() // POLYNOMIAL_BYTES if box_size(ranks) > 1000 else 1 << 60
        return count_monomials(ranks, lambda cell: self.given.is_symbol(self.whole.embed(cell)), enough)

    def _extent_with(self, monomials: MonomialCounts) -> Extent:
        whole, bits = self.whole, self.given.coefficient_bits(self.whole)
        is_prescribed = self.given.stability is not None
        return extent_of(whole.dsz, whole.ranks, self._blocks, monomials, *self._reach, self.size, is_prescribed, bits)

    @cached_property
    def _extent(self) -> Extent:
        return self._extent_with(self._monomials)

    @cached_property
    def _flint_cost(self) -> Cost:
        return self._with_reading(flint_cost(self._extent))

    @cached_property
    def _kernel_cost(self) -> Cost:
        return self._with_reading(kernel_cost(self._extent))

    def _with_reading(self, series: Cost) -> Cost:
        ranks = self.whole.ranks
        if self.slope is not None:
            return series.plus(sweep_cost(ranks, self._blocks, self.slope, series))
        if len(self._blocks) < len(ranks) and self.size is None:
            # The FI parameters can tell twins apart, and the chamber is then read on many more cells.
            return series.plus(chamber_cost(ranks, self._blocks, self.whole.stability, series))
        return series
