"""The routes to the χ_y genus of a generic superpotential."""

from math import gcd

from flintquiver.algebra.expression import Laurent, y
from flintquiver.algebra.numbers import format_vector
from flintquiver.engine.compactness import warn_if_only_tested
from flintquiver.engine.generic import GenericMethod, GenericPlan
from flintquiver.engine.given import GivenInvariants
from flintquiver.engine.indices import CoulombEngine
from flintquiver.engine.superpotential import Superpotential
from flintquiver.errors import (
    InputError,
    NonCompactError,
    OrientedCycleError,
    RChargeError,
    SizeLimitError,
    StabilityError,
)
from flintquiver.limits import require_memory, require_time
from flintquiver.potential.compactness import mirrored_power
from flintquiver.potential.cost import chamber_cost, localization_cost
from flintquiver.potential.localization import Tower, localized_genus, towers, towers_in_chamber
from flintquiver.potential.stack_series import genus_in_chamber
from flintquiver.quivers.lattice import box_size
from flintquiver.quivers.problem import Problem
from flintquiver.wording import Message, option_name


def _genus(potential: Superpotential, method: GenericMethod) -> Laurent:
    problem = potential.whole
    fitting = towers_in_chamber(problem.adjacency, problem.ranks, problem.stability) if potential.is_default else []
    tower = min(fitting, key=localization_cost, default=None)
    if method == "localization":
        if tower is None:
            raise _localization_error(potential)
        return _by_localization(tower, slow=True)
    if method == "auto" and tower and _is_cheaper(tower, potential):
        return _by_localization(tower, slow=False)
    return _by_series(GenericPlan(potential, method=method))


def _is_cheaper(tower: Tower, potential: Superpotential) -> bool:
    microseconds = localization_cost(tower).microseconds
    # Merely to plan the other route takes some time for each charge of the box.
    if microseconds < 100 * box_size(tower.ranks):
        return True
    try:
        plan = GenericPlan(potential)
    except SizeLimitError:
        return True
    return microseconds < plan.microseconds + plan.coulomb_microseconds


def _by_localization(tower: Tower, *, slow: bool) -> Laurent:
    cost = localization_cost(tower)
    if slow:
        require_memory(cost.memory)
        require_time(cost.microseconds, "localization")
    else:
        cost.require()
    return localized_genus(tower)


def _by_series(plan: GenericPlan) -> Laurent:
    problem = plan.potential.whole
    plan.require_time_with_coulomb_branch()
    try:
        values = plan.run(quiet=True)
    except NonCompactError as error:
        if error.charge == problem.dim or gcd(*problem.ranks) > 1 or not plan.potential.is_default:
            raise
        return _without_single_centered(plan.potential, error)
    engine = CoulombEngine.checked(problem, GivenInvariants(problem.quiver, values, "zero"))
    value = problem.across_wall(lambda side: Laurent(engine.index(side).substitute(t=y)))
    warn_if_only_tested(plan.tested_powers)
    return value


def _without_single_centered(potential: Superpotential, error: NonCompactError) -> Laurent:
    """The genus from the series A alone. The moduli space may be compact although that of a smaller charge is not."""
    quiver = potential.on(potential.whole.dim)
    top = mirrored_power(quiver, chamber_cost)
    chamber_cost(quiver, top).require()

    def genus(side: Problem) -> Laurent:
        if (value := genus_in_chamber(quiver, side.generic_stability, top)) is None:
            raise error
        return value

    value = potential.whole.across_wall(genus)
    warn_if_only_tested({potential.whole.dim: top})
    return value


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
