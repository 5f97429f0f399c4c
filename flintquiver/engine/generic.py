"""The Ω_S of a generic superpotential: each from the smaller ones, by the cheaper route, and through the cache."""

import json
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, Self, TypeAlias

from flintquiver.algebra.expression import Laurent, from_ratio, from_terms, ratio_of, t, y
from flintquiver.algebra.numbers import format_vector
from flintquiver.algebra.ratio import Ratio
from flintquiver.engine.compactness import non_compact_error, warn_if_only_tested
from flintquiver.engine.descriptions import described_problem
from flintquiver.engine.given import GivenInvariants
from flintquiver.engine.indices import CoulombEngine
from flintquiver.engine.superpotential import Superpotential
from flintquiver.engine.tasks import SeriesTask
from flintquiver.errors import OrientedCycleError, SizeLimitError, quoted
from flintquiver.kernel.graded import Basis
from flintquiver.limits import Cost
from flintquiver.memo.codec import RATIO, Codec
from flintquiver.memo.entry import Entry
from flintquiver.potential.compactness import is_surely_compact, mirrored_power
from flintquiver.potential.cost import localization_cost, series_cost
from flintquiver.potential.cycles import is_strongly_connected
from flintquiver.potential.localization import Tower, localized_genus, towers
from flintquiver.potential.stack_series import ChargedQuiver, single_centered_at_t_equal_y
from flintquiver.potential.vanishing import is_overdetermined
from flintquiver.progress import progress
from flintquiver.quivers.canonical import canonical_form
from flintquiver.quivers.lattice import Vector, antisymmetrized, box, box_size, fits_in, submatrix, support
from flintquiver.quivers.orbits import single_nodes
from flintquiver.quivers.problem import Problem, read_problem
from flintquiver.series.coulomb_cost import extent_of, flint_cost

GenericMethod: TypeAlias = Literal["auto", "series", "localization"]


MAX_CHARGES = 1 << 18
"""Every charge of the box is looked at, even where twin nodes let the Coulomb branch skip most of them."""


class GenericPlan:
    """The work for the Ω_S of a box. Making it checks the R-charges and the limits, and computes nothing.

    Only "auto" uses the cache, and the rule that overdetermined charges vanish. A route that is asked for by name
    computes every value, so that it can serve as a check.
    """

    def __init__(
        self, potential: Superpotential, given: Collection[Vector] = (), method: GenericMethod = "auto"
    ) -> None:
        self.potential, self.given, self.method = potential, given, method
        self.found: dict[Vector, Laurent] = {}
        self.cost = Cost()
        """Of the Ω_S that are not stored."""
        self.coulomb_cost = Cost()
        """Of the Coulomb branch on the whole box, once the Ω_S are known."""
        self._classes: dict[str, list[SingleCenteredEntry]] = {}
        self._work: dict[str, int] = {}
        for charge in self._charges(given):
            entry = SingleCenteredEntry(self, charge)
            if method == "auto" and is_overdetermined(entry.quiver):
                continue
            # Sub-quivers with one description differ by a relabelling, and have the same Ω_S.
            if (key := json.dumps(entry.describe())) not in self._classes:
                cost = Cost() if method == "auto" and entry.is_stored() else entry.cost
                self._work[key] = cost.microseconds
                self.cost = Cost(self.cost.microseconds + cost.microseconds, max(self.cost.memory, cost.memory))
                self.cost.require(quiet=True)
            self._classes.setdefault(key, []).append(entry)

    def followed_by(self, later: Cost) -> Cost:
        """The combined cost of the Ω_S and of the work that uses them."""
        return Cost(self.cost.microseconds + later.microseconds, max(self.cost.memory, later.memory))

    @property
    def tested_powers(self) -> dict[Vector, int]:
        """The charges whose compactness is only tested, each with the power of y that the test reaches."""
        in_doubt = (members for members in self._classes.values() if not is_surely_compact(members[0].quiver))
        return {member.charge: members[0].top for members in in_doubt for member in members}

    def missing_from(self, failed: "SingleCenteredEntry") -> list[Vector]:
        """The charges that are not given, and whose Ω_S cannot be computed if that of this entry does not exist."""
        alike = [member.charge for member in self._classes.get(json.dumps(failed.describe()), [failed])]
        wanted = (charge for charge in self.tested_powers if charge not in self.given)
        return [charge for charge in wanted if any(fits_in(smaller, charge) for smaller in alike)]

    def run(self, *, quiet: bool = False) -> dict[Vector, Laurent]:
        """The values that are not zero, by rising total rank. Stored ones warn of their compactness like fresh ones."""
        first_charges = {key: min(entry.charge for entry in members) for key, members in self._classes.items()}
        with progress("Single-centered invariants", self.cost.microseconds) as advance:
            for key in sorted(first_charges, key=lambda key: (sum(first_charges[key]), first_charges[key])):
                members = self._classes[key]
                entry = min(members, key=lambda member: member.charge)
                if value := entry.value() if self.method == "auto" else entry.compute():
                    self.found |= dict.fromkeys((member.charge for member in members), Laurent(from_ratio(value)))
                advance(self._work[key])
        if not quiet:
            warn_if_only_tested(self.tested_powers)
        return dict(self.found)

    def _charges(self, given: Collection[Vector]) -> Iterator[Vector]:
        """Those whose Ω_S is wanted, or needed for a larger one. The largest come first, so that a refusal is quick.

        Where the support is not strongly connected, A(d) is a product of smaller ones, and Ω_S is 0.
        """
        whole, wanted = self.potential.whole, list[Vector]()
        if not whole.named_cycle():
            return
        if box_size(whole.ranks) > MAX_CHARGES:
            raise SizeLimitError(
                f"the OmS of a generic superpotential are found for up to {MAX_CHARGES} charges at once, and "
                f"{quoted(box_size(whole.ranks))} lie below this dimension vector. Use smaller ranks or fewer nodes."
            )
        # Going through a box that the Coulomb branch cannot solve would only delay the refusal.
        task = SeriesTask(whole, GivenInvariants(whole.quiver, None, "zero"))
        task.require_memory()
        self.coulomb_cost = task.cost
        self.coulomb_cost.require(quiet=True)
        for complement in box(whole.ranks):
            cell = tuple(rank - less for rank, less in zip(whole.ranks, complement, strict=True))
            if is_strongly_connected(submatrix(whole.adjacency, support(cell))):
                charge = whole.embed(cell)
                if charge not in given or any(fits_in(charge, larger) for larger in wanted):
                    wanted.append(charge)
                    yield charge


@dataclass
class SingleCenteredEntry(Entry[Ratio]):
    """Ω_S of one charge. It is computed from the generic values of the smaller charges, never from the user's."""

    kind = "single_centered"
    always_written = True

    plan: GenericPlan
    charge: Vector

    @cached_property
    def nodes(self) -> Vector:
        """Its nodes in the user's quiver, in canonical order."""
        return canonical_form(self.plan.potential.whole.quiver.adjacency, self.charge, self.charge)[0]

    @cached_property
    def quiver(self) -> ChargedQuiver:
        return self.plan.potential.on(self.charge, self.nodes)

    @cached_property
    def top(self) -> int:
        """The power of y up to which the series is followed."""
        return mirrored_power(self.quiver, series_cost)

    @cached_property
    def tower(self) -> Tower | None:
        """The best tower to localize on, or None if the series is to be used."""
        if self.plan.method == "series":
            return None
        usable = towers(self.quiver.arrows, self.quiver.ranks) if self.quiver.has_default_charges else []
        best = min(usable, key=localization_cost, default=None)
        if best is None and self.plan.method == "localization":
            raise OrientedCycleError(
                f"OmS{format_vector(self.charge)} rests on the series alone, as localization needs the default "
                "R-charges and a node of rank 1 on every oriented cycle"
            )
        if best and self.plan.method == "auto" and series_cost(self.quiver, self.top) < localization_cost(best):
            return None
        return best

    @property
    def cost(self) -> Cost:
        genus = localization_cost(self.tower) if self.tower else series_cost(self.quiver, self.top)
        ranks = self.quiver.ranks
        dsz, t_reach = antisymmetrized(self.quiver.arrows), self.quiver.fields // 3
        return genus.plus(flint_cost(extent_of(dsz, ranks, single_nodes(len(ranks)), t_reach=t_reach)))

    def describe(self) -> object:
        description = {"arrows": self.quiver.arrows, "dim": self.quiver.ranks, "r_charges": self.quiver.r_charges}
        if max(self.quiver.ranks) == 1 or is_surely_compact(self.quiver):
            return description
        # Earlier releases stored these charges without the power, after a test that stopped at y^4.
        return {**description, "tested_power": self.top}

    @classmethod
    def from_description(cls, description: Any) -> Self:
        whole = described_problem(description)
        plan = GenericPlan(Superpotential(whole, description["r_charges"]), [whole.dim])
        plan.run(quiet=True)
        return cls(plan, whole.dim)

    def codec(self) -> Codec[Ratio]:
        return RATIO

    def compute(self) -> Ratio:
        """The χ_y genus, less what the Coulomb branch gives at t = y with this Ω_S set to 0."""
        quiver = self.plan.potential.whole.quiver
        smaller = {charge: value for charge, value in self.plan.found.items() if fits_in(charge, self.charge)}
        given = GivenInvariants(quiver, smaller, "zero")
        if self.tower:
            fi = dict(zip(self.nodes, self.tower.stability, strict=True))
            problem = read_problem(quiver, self.charge, [fi.get(node, 0) for node in range(quiver.node_count)], None)
            value = localized_genus(self.tower) - CoulombEngine(SeriesTask(problem, given)).index(problem).substitute(
                t=y
            )
        else:
            value = self._from_series(read_problem(quiver, self.charge, None, None), given)
        return ratio_of(Laurent(value.substitute(y=t)))

    def _from_series(self, problem: Problem, given: GivenInvariants) -> Laurent:
        basis = Basis()
        numerator = SeriesTask(problem, given).solve(basis).numerator(problem.ranks)
        at_t_equal_y = Laurent(from_terms(basis.to_terms(numerator)).substitute(t=y))
        if (value := single_centered_at_t_equal_y(self.quiver, at_t_equal_y, self.top)) is None:
            missing = self.plan.missing_from(self)
            raise non_compact_error(self.charge, missing, has_default_charges=self.quiver.has_default_charges)
        return value
