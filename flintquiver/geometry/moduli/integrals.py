"""Plans for the questions that need a smooth projective moduli space: no oriented cycle, and only stable points."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from fractions import Fraction
from math import gcd
from typing import TypeVar

from flintquiver.algebra.expression import Laurent, from_ratio
from flintquiver.algebra.numbers import format_vector, printable
from flintquiver.engine.intersections import IntegralEntry, NumbersEntry, stored_integral
from flintquiver.errors import OrientedCycleError, ReadoutError, WallError
from flintquiver.geometry.moduli.arguments import Cut, default_linearization, read_monomial, read_order, read_weights
from flintquiver.geometry.moduli.results import ChernNumbers
from flintquiver.geometry.moduli.structure import Structure
from flintquiver.intersections import cost
from flintquiver.intersections.genera import elliptic_genus
from flintquiver.intersections.localization import integral_by_localization
from flintquiver.intersections.variety import Family, Variety
from flintquiver.limits import Cost
from flintquiver.quivers.lattice import Vector, apply, bilinear, difference, expected_dimension, submatrix
from flintquiver.quivers.merged import MergedQuiver, merge_twins
from flintquiver.quivers.problem import Problem
from flintquiver.quivers.quiver import Quiver
from flintquiver.quivers.stability import integer_multiple, integer_stability, made_generic, moved_towards
from flintquiver.routes.plan import Plan
from flintquiver.wording import Message, option_name

Value = TypeVar("Value")

MODULI_METHODS = ("auto", "localization")


class Integrals:
    """Each public method checks its arguments, and gives the plan for the member of `ModuliSpace` that has its name."""

    def __init__(self, problem: Problem, cut: Cut, method: str) -> None:
        self._problem, self._is_plain = problem, method == "localization"
        quiver = problem.quiver
        kept = [list(row) for row in quiver.adjacency]
        for tail, head in cut:
            kept[tail][head] = 0
        self.ambient = Structure(replace(problem, quiver=Quiver(kept, quiver.labels)) if cut else problem)
        """The moduli space of the quiver without the cut arrows."""
        self._cut = tuple(map(difference, problem.adjacency, self.ambient.problem.adjacency))
        equations = bilinear(self._cut, problem.ranks, problem.ranks)
        self._dimension = expected_dimension(self.ambient.problem.adjacency, problem.ranks) - equations
        self._anticanonical = apply(problem.dsz, problem.ranks)
        self._varieties: dict[MergedQuiver, Variety] = {}

    def dimension(self) -> Plan[int | None]:
        """The virtual dimension, which may be negative."""
        return self._checked(Cost(), lambda: self._dimension, None)

    def picard_rank(self) -> Plan[int]:
        self._require_points("Picard rank")
        if self._dimension == 0:
            return Plan(Cost(), lambda: 0)
        return self.ambient.intersection_betti_numbers().then(lambda betti: betti[2])

    def fano_index(self) -> Plan[int]:
        self._require_points("Fano index")
        if self._dimension < 2:
            return Plan(Cost(), lambda: 2 * self._dimension)  # a point, or the projective line
        if self.ambient.is_amply_stable().run():
            # No divisor is unstable, so different η give different line bundles.
            return Plan(Cost(), lambda: gcd(*self._anticanonical))
        ranks = self._problem.ranks
        variety = self._variety(range(len(ranks)))
        bundle, linearization = map(variety.quiver.on_blocks, (self._anticanonical, default_linearization(ranks)))
        step = cost.degree_cost(ranks, self._dimension)
        return self._integrated(variety, step, lambda: variety.divisibility(bundle, linearization), 0)

    def integral(self, monomial: object, linearization: object = None) -> Plan[int]:
        problem = self._problem
        factors = read_monomial(monomial, problem.quiver)
        given = None if linearization is None else read_weights(linearization, problem, "linearization", 1)
        is_too_high = any(node is not None and degree > problem.dim[node] for node, degree, _ in factors)
        is_of_top_degree = sum(degree * power for _, degree, power in factors) == self._dimension
        # If the ranks have a common divisor there is no linearization, and the space is empty or on a wall.
        if is_too_high or not is_of_top_degree or gcd(*problem.ranks) > 1:
            return self._checked(Cost(), lambda: 0, 0)
        self._refuse_hopeless()
        weights = given or default_linearization(problem.ranks)
        named = {factor.node for factor in factors}
        variety = self._variety(weights, [node if node in named else None for node in problem.nodes])
        places = {problem.nodes[block[0]]: place for place, block in enumerate(variety.quiver.blocks)}
        merged = [(None if node is None else places[node], degree, power) for node, degree, power in factors]
        highest = max((degree for _, degree, _ in factors), default=0)
        ranks = variety.quiver.ranks
        step = cost.degree_cost(ranks, self._dimension).plus(cost.classes_cost(ranks, self._dimension, highest))
        linearized = variety.quiver.on_blocks(weights)
        return self._integrated(variety, step, lambda: variety.monomial(merged, linearized), 0).then(printable)

    def degree(self, line_bundle: object = None) -> Plan[int]:
        variety, bundle = self._with_line_bundle(line_bundle)
        step = cost.degree_cost(variety.quiver.ranks, self._top_degree)
        return self._integrated(variety, step, lambda: variety.degree(bundle), 0).then(printable)

    def hilbert_series(self, order: object, line_bundle: object = None) -> Plan[tuple[int, ...]]:
        highest, (variety, bundle), top = read_order(order), self._with_line_bundle(line_bundle), self._top_degree
        step = cost.classes_cost(variety.quiver.ranks, top, top).plus(cost.values_cost(top, highest))
        series = self._integrated(variety, step, lambda: variety.hilbert_series(bundle, highest), list[int]())
        return series.then(lambda values: tuple(map(printable, values or [0] * (highest + 1))))

    def chern_numbers(self) -> Plan[ChernNumbers]:
        return self._numbers("chern", Cost()).then(ChernNumbers)

    def elliptic_genus(self, order: object) -> Plan[tuple[Laurent, ...]]:
        highest, top = read_order(order), self._top_degree
        numbers = self._numbers("power sums", cost.elliptic_cost(top, highest))
        genus = numbers.then(lambda values: elliptic_genus(values, top, highest))
        return genus.then(lambda terms: tuple(Laurent(from_ratio(term)) for term in terms))

    @property
    def _top_degree(self) -> int:
        return max(self._dimension, 0)

    def _numbers(self, family: Family, afterwards: Cost) -> Plan[dict[Vector, int]]:
        variety = self._variety()
        step = cost.numbers_cost(variety.quiver.ranks, self._top_degree).plus(afterwards)
        if self._is_plain:
            return self._integrated(variety, step, lambda: variety.characteristic_numbers(family), {})
        if (entry := NumbersEntry(variety, family)).is_stored():
            return self._checked(afterwards, entry.value, {})
        return self._integrated(variety, step, entry.value, {})

    def _with_line_bundle(self, line_bundle: object) -> tuple[Variety, Vector]:
        weights = self._anticanonical
        if line_bundle is not None:
            weights = read_weights(line_bundle, self._problem, "line_bundle", 0)
        variety = self._variety(weights)
        return variety, variety.quiver.on_blocks(weights)

    def _variety(self, *colours: Iterable[Hashable]) -> Variety:
        """With those twins merged that neither the cut nor the colours tell apart."""
        self._refuse_hopeless()
        ambient, columns = self.ambient.problem, zip(*self._cut, strict=True)
        quiver = merge_twins(ambient.adjacency, ambient.ranks, ambient.stability, self._cut, columns, *colours)
        if quiver not in self._varieties:
            cut = submatrix(self._cut, [block[0] for block in quiver.blocks])
            route = integral_by_localization if self._is_plain else stored_integral
            self._varieties[quiver] = Variety(quiver, cut, route)
        return self._varieties[quiver]

    def _integrated(self, variety: Variety, step: Cost, compute: Callable[[], Value], if_empty: Value) -> Plan[Value]:
        """The plan that finds the integral over the variety, and then takes a step that uses it."""
        if self._dimension < 0:
            return self._checked(step, lambda: if_empty, if_empty)
        ranks, ambient_dimension = variety.quiver.ranks, variety.quiver.expected_dimension(variety.quiver.ranks)
        step = step.plus(cost.classes_cost(ranks, ambient_dimension, ambient_dimension - self._dimension))
        if self._is_plain:
            plan = self._checked(step.plus(cost.localization_cost(variety.quiver)), compute, if_empty)
            return replace(plan, slow_route="localization")
        if not IntegralEntry(variety.quiver).is_stored():
            step = step.plus(cost.pass_cost(variety.quiver))
        return self._checked(step, compute, if_empty)

    def _checked(self, step: Cost, compute: Callable[[], Value], if_empty: Value) -> Plan[Value]:
        """The plan that takes the step once the space has proved smooth, projective and not empty."""
        self._require_no_cycle()
        is_empty = self.ambient.is_empty()

        def checked() -> Value:
            if is_empty.compute():
                return if_empty
            self._require_no_wall()
            return compute()

        return Plan(is_empty.cost.plus(step), checked, is_empty.remedy)

    def _refuse_hopeless(self) -> None:
        """Where even Schofield's recursion is out of reach, to count monomials or find a linearization is slow too."""
        self._require_no_cycle()
        self.ambient.is_empty().estimate()

    def _require_points(self, name: str) -> None:
        if self.dimension().run() is None:
            raise ReadoutError(f"the moduli space is empty, so it has no {name}. Choose other ranks or FI parameters.")

    def _require_no_cycle(self) -> None:
        if cycle := self.ambient.problem.named_cycle():
            raise OrientedCycleError(
                Message(
                    "integrals, the Picard rank and the Fano index need a compact moduli space, and this quiver has "
                    f"the oriented cycle {cycle}. If a superpotential makes some arrows vanish in this chamber, name "
                    "them with ",
                    option_name("cut"),
                    " for the integrals.",
                )
            )

    def _require_no_wall(self) -> None:
        problem, merged = self._problem, self.ambient.merged
        if (part := self.ambient.generic.polystable_parts[0]) == merged.ranks:
            return
        decay = merged.unmerged([part, difference(merged.ranks, part)])
        nearby = []
        if gcd(*problem.ranks) == 1:
            remedy = Message("Move the FI parameters, or give a direction with ", option_name("towards"), ".")
            direction = integer_stability(decay[0], problem.ranks)
            for side in (direction, tuple(-entry for entry in direction)):
                moved = made_generic(moved_towards(problem.stability, side, problem.ranks), problem.ranks)
                nearby.append(tuple(map(Fraction, problem.embed(integer_multiple(moved)))))
        else:
            remedy = Message(
                "No FI parameters avoid that while the ranks have a common divisor, so choose other ranks."
            )
        first, second = map(problem.embed, decay)
        raise WallError(
            Message(
                "integrals, the Picard rank and the Fano index need every semistable representation to be stable, and "
                f"here {format_vector(problem.dim)} can split into {format_vector(first)} + {format_vector(second)}. ",
                remedy,
            ),
            (first, second),
            tuple(nearby),
        )
