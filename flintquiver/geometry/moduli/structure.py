"""Plans for the questions that any moduli space can answer, on a wall and with oriented cycles too."""

from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import combinations, islice
from typing import TypeVar

from flint import fmpz_poly

from flintquiver.algebra.expression import Laurent, from_ratio
from flintquiver.algebra.numbers import format_vector, printable
from flintquiver.algebra.ratio import Ratio
from flintquiver.errors import InputError, ReadoutError, quoted
from flintquiver.geometry.moduli import strata
from flintquiver.geometry.moduli.cost import counts_cost, harder_narasimhan_cost, luna_cost, schofield_cost
from flintquiver.geometry.moduli.counts import moduli_count, stable_counts, stratum_counter
from flintquiver.geometry.moduli.generic import GenericRepresentations
from flintquiver.geometry.moduli.results import HarderNarasimhanStratum, LunaStratum
from flintquiver.geometry.moduli.smoothness import has_smooth_quotient
from flintquiver.limits import Cost
from flintquiver.progress import tracked
from flintquiver.quivers.lattice import Vector, antisymmetrized, bilinear
from flintquiver.quivers.merged import MergedQuiver, merge_twins
from flintquiver.quivers.orbits import single_nodes
from flintquiver.quivers.problem import Problem, attractor_point, read_problem
from flintquiver.routes.plan import Plan
from flintquiver.routes.request import read_request
from flintquiver.routes.table import plan_index
from flintquiver.wording import Message, option_name

Value = TypeVar("Value")

_TRIED_TYPES = 100


class Structure:
    """Each public method gives the plan for the member of `ModuliSpace` that has its name.

    Where the cost depends on the number of strata, making the plan already solves Schofield's recursion.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.merged = merge_twins(problem.adjacency, problem.ranks, problem.stability)
        # A list of strata names every twin, so nothing can be merged there.
        self._plain = MergedQuiver(
            problem.adjacency, problem.ranks, problem.stability, single_nodes(len(problem.nodes))
        )

    @cached_property
    def generic(self) -> GenericRepresentations:
        """On the merged quiver. The caller answers for the cost."""
        return GenericRepresentations(self.merged)

    @cached_property
    def _plain_generic(self) -> GenericRepresentations:
        return GenericRepresentations(self._plain)

    def is_empty(self) -> Plan[bool]:
        return self._from_table(lambda generic: not generic.is_semistable(self.merged.ranks))

    def has_stable(self) -> Plan[bool]:
        return self._from_table(lambda generic: generic.is_stable(self.merged.ranks))

    def dimension(self) -> Plan[int | None]:
        return self._from_table(GenericRepresentations.dimension)

    def is_amply_stable(self) -> Plan[bool]:
        def compute(generic: GenericRepresentations) -> bool:
            codimensions = (codimension for _, codimension in strata.harder_narasimhan_types(generic, 1))
            return generic.is_semistable(self.merged.ranks) and 1 not in codimensions

        return self._from_table(compute)

    def canonical_decomposition(self) -> Plan[tuple[Vector, ...]]:
        parts = self._from_table(GenericRepresentations.canonical_decomposition).then(self.merged.unmerged)
        return parts.then(lambda vectors: tuple(sorted(map(self.problem.embed, vectors))))

    def generic_subdimensions(self) -> Plan[tuple[Vector, ...]]:
        def compute() -> tuple[Vector, ...]:
            return tuple(map(self.problem.embed, self._plain_generic.subdimensions(self.problem.ranks)))

        return Plan(schofield_cost(self._plain), compute)

    def is_smooth(self) -> Plan[bool]:
        generic = self._from_table(lambda generic: generic).run()

        def are_smooth(types: Iterable[strata.LunaType]) -> bool:
            return all(has_smooth_quotient(*strata.local_quiver(self.merged, luna_type)) for luna_type in types)

        # One singular stratum settles the question, so the number of strata matters only if the first few are smooth.
        if not are_smooth(islice(strata.luna_types(generic), _TRIED_TYPES)):
            return Plan(Cost(), lambda: False)
        count = strata.count_luna_types(generic)
        cost = Cost(luna_cost(self.merged, count, len(generic.polystable_parts)).microseconds)
        return Plan(cost, lambda: are_smooth(tracked("Luna strata", strata.luna_types(generic), count)))

    def luna_strata(self) -> Plan[tuple[LunaStratum, ...]]:
        generic = Plan(schofield_cost(self._plain), lambda: self._plain_generic).run()
        count = strata.count_luna_types(generic)

        def compute() -> tuple[LunaStratum, ...]:
            found = (
                LunaStratum(
                    tuple((self.problem.embed(part), multiplicity) for part, multiplicity in reversed(luna_type)),
                    printable(sum(self._plain.expected_dimension(part) for part, _ in luna_type)),
                )
                for luna_type in tracked("Luna strata", strata.luna_types(generic), count)
            )
            return tuple(sorted(found, key=lambda stratum: (-stratum.dimension, stratum.type)))

        return Plan(luna_cost(self._plain, count, len(generic.polystable_parts)), compute)

    def harder_narasimhan_strata(self) -> Plan[tuple[HarderNarasimhanStratum, ...]]:
        generic = Plan(schofield_cost(self._plain), lambda: self._plain_generic).run()
        count = strata.count_harder_narasimhan_types(generic)

        def compute() -> tuple[HarderNarasimhanStratum, ...]:
            points = stratum_counter(self.problem.adjacency, self.problem.stability)
            found = (
                HarderNarasimhanStratum(tuple(map(self.problem.embed, parts)), codimension, _in_y(points(parts)))
                for parts, codimension in tracked("Strata", strata.harder_narasimhan_types(generic), count)
            )
            return tuple(sorted(found, key=lambda stratum: (stratum.codimension, stratum.type)))

        return Plan(harder_narasimhan_cost(self._plain, count), compute)

    def point_count(self, stable: object = False) -> Plan[Laurent]:
        if stable not in (True, False):
            raise InputError(f"stable is {quoted(stable)}. Give True or False.")
        return self._count(bool(stable)).then(_in_y)

    def intersection_betti_numbers(self) -> Plan[tuple[int, ...]]:
        problem, dimension = self.problem, self.dimension().run()
        if dimension is None:
            return Plan(Cost(), tuple)
        parts, dsz = self.generic.polystable_parts, antisymmetrized(self.merged.arrows)
        bound_pair = next((pair for pair in combinations(parts, 2) if bilinear(dsz, *pair)), None)
        has_stable = self.generic.is_stable(self.merged.ranks)
        if has_stable and bound_pair is None:
            # The move changes no semistable representation, and takes ζ off the walls that have no states.
            attractor = attractor_point(problem.quiver, problem.dim)
            moved = read_problem(problem.quiver, problem.dim, problem.embed(problem.stability), attractor)
            index = plan_index(read_request(moved, zero_potential=True), "higgs")
            return index.then(lambda value: _betti_numbers(Laurent(value), dimension))
        if self.is_smooth().run():
            return self._count(stable=False).then(lambda count: tuple(map(int, count.inflate(2).coeffs())))
        if has_stable and bound_pair:
            first, second = (format_vector(problem.embed(self.merged.unmerged([part])[0])) for part in bound_pair)
            cause = f"its stable summands {first} and {second} have a non-zero DSZ product"
        else:
            cause = "it has no stable point"
        raise ReadoutError(
            Message(
                f"no formula here gives the intersection cohomology of this space: it is singular, and {cause}. Take "
                "its point count, or move off the wall with ",
                option_name("towards"),
                ".",
            )
        )

    def _from_table(self, read: Callable[[GenericRepresentations], Value]) -> Plan[Value]:
        return Plan(schofield_cost(self.merged), lambda: read(self.generic), self.problem.size_remedy)

    def _count(self, stable: bool) -> Plan[fmpz_poly]:
        # To list the cells with ζ·e = 0 is already too much for a hopeless job.
        counts_cost(self.merged, 1).require(self.problem.size_remedy, quiet=True)
        counts = Plan(counts_cost(self.merged, len(self.merged.level)), lambda: self._stable_counts)
        return counts.then(lambda values: values[self.merged.ranks] if stable else moduli_count(self.merged, values))

    @cached_property
    def _stable_counts(self) -> dict[Vector, fmpz_poly]:
        return stable_counts(self.merged)


def _in_y(count: fmpz_poly) -> Laurent:
    return Laurent(from_ratio(Ratio.from_q_polynomial(count)))


def _betti_numbers(index: Laurent, dimension: int) -> tuple[int, ...]:
    """From Ω = Σ b_p (−y)^(p − dim), in which every p is even."""
    coefficients = index.coefficients()
    return tuple((-1) ** dimension * int(coefficients.get((power, 0), 0)) for power in range(-dimension, dimension + 1))
