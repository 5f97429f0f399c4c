"""The routes to the χ_y genus of a generic superpotential."""

from functools import partial
from math import gcd

from flintquiver.algebra.expression import Expression, Laurent, with_caveat, y
from flintquiver.algebra.numbers import format_vector
from flintquiver.engine.compactness import warn_if_only_tested
from flintquiver.engine.generic import GenericMethod, GenericPlan
from flintquiver.engine.given import GivenInvariants
from flintquiver.engine.superpotential import Superpotential
from flintquiver.errors import (
    InputError,
    NonCompactError,
    OrientedCycleError,
    RChargeError,
    SizeLimitError,
    StabilityError,
)
from flintquiver.potential.compactness import mirrored_power
from flintquiver.potential.cost import chamber_cost, localization_cost
from flintquiver.potential.localization import Tower, localized_genus, towers, towers_in_chamber
from flintquiver.potential.stack_series import genus_in_chamber
from flintquiver.quivers.lattice import box_size
from flintquiver.quivers.problem import Problem
from flintquiver.routes.fast import coulomb_engine, plan_with_engine
from flintquiver.routes.plan import Plan
from flintquiver.routes.request import Request, read_request
from flintquiver.routes.table import plan_index
from flintquiver.wording import Message, option_name


def plan_genus(problem: Problem, method: GenericMethod, r_charges: object = None) -> Plan[Laurent]:
    potential = Superpotential(problem, r_charges)
    if problem.named_cycle():
        return _plan_with_potential(potential, method).then(lambda genus: with_caveat(genus, "genus"))
    # Without a cycle every class has type (p,p), so the genus is the index.
    if method == "auto":
        return plan_index(read_request(problem)).then(Laurent)
    return _plan_with_potential(potential, method)


def _plan_with_potential(potential: Superpotential, method: GenericMethod) -> Plan[Laurent]:
    problem = potential.whole
    fitting = towers_in_chamber(problem.adjacency, problem.ranks, problem.stability) if potential.is_default else []
    tower = min(fitting, key=localization_cost, default=None)
    if method == "localization":
        if tower is None:
            raise _localization_error(potential)
        return Plan(localization_cost(tower), partial(localized_genus, tower), slow_route=method)
    if method == "auto" and tower and _is_cheaper(tower, potential):
        return Plan(localization_cost(tower), partial(localized_genus, tower))
    work = GenericPlan(potential, method=method)
    if not work.cost.microseconds:
        return _plan_from_single_centered(work)
    return Plan(work.followed_by(work.coulomb_cost), lambda: _plan_from_single_centered(work).run())


def _is_cheaper(tower: Tower, potential: Superpotential) -> bool:
    microseconds = localization_cost(tower).microseconds
    # Merely to plan the other route takes some time for each charge of the box.
    if microseconds < 100 * box_size(tower.ranks):
        return True
    try:
        work = GenericPlan(potential)
    except SizeLimitError:
        return True
    return microseconds < work.followed_by(work.coulomb_cost).microseconds


def _plan_from_single_centered(work: GenericPlan) -> Plan[Laurent]:
    """Find the Ω_S, and plan the Coulomb branch at t = y."""
    problem = work.potential.whole
    try:
        values = work.run(quiet=True)
    except NonCompactError as error:
        if error.charge == problem.dim or gcd(*problem.ranks) > 1 or not work.potential.is_default:
            raise
        return _without_single_centered(work.potential, error)

    def with_warning(genus: Expression) -> Laurent:
        warn_if_only_tested(work.tested_powers)
        return Laurent(genus)

    engine = coulomb_engine(Request(problem, GivenInvariants(problem.quiver, values, "zero")))
    return plan_with_engine(engine, problem, lambda side: engine.index(side).substitute(t=y)).then(with_warning)


def _without_single_centered(potential: Superpotential, error: NonCompactError) -> Plan[Laurent]:
    """The genus from the series A alone. The moduli space may be compact although that of a smaller charge is not."""
    quiver = potential.on(potential.whole.dim)
    top = mirrored_power(quiver, chamber_cost)

    def genus(side: Problem) -> Laurent:
        if (value := genus_in_chamber(quiver, side.generic_stability, top)) is None:
            raise error
        return value

    def compute() -> Laurent:
        value = potential.whole.across_wall(genus)
        warn_if_only_tested({potential.whole.dim: top})
        return value

    return Plan(chamber_cost(quiver, top), compute)


def _localization_error(potential: Superpotential) -> InputError:
    """Why localization does not apply."""
    problem, series = potential.whole, option_name("method", "series")
    if not (found := towers(problem.adjacency, problem.ranks)):
        return OrientedCycleError(
            Message("localization needs a node of rank 1 that lies on every oriented cycle. Use ", series, ".")
        )
    if not potential.is_default:
        return RChargeError(Message("localization needs the R-charge 2 on every oriented cycle. Use ", series, "."))
    return StabilityError(
        Message(
            "localization serves only the chambers in which a node of rank 1 that lies on every oriented cycle has "
            "the only positive or the only negative FI parameter, such as fi = "
            f"{format_vector(problem.embed(found[0].stability))}. Use ",
            series,
            " for any other.",
        )
    )
