"""The Ω_S of a generic superpotential: alone, ahead of another route, and afresh for `check`."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from flintquiver.algebra.expression import Expression, Laurent
from flintquiver.engine.generic import GenericMethod, GenericPlan
from flintquiver.engine.given import GivenInvariants
from flintquiver.engine.superpotential import Superpotential
from flintquiver.potential.cycles import is_strongly_connected
from flintquiver.quivers.lattice import Vector, box, has_cycle_on, submatrix, support
from flintquiver.quivers.problem import Problem
from flintquiver.routes.fast import plan_coulomb
from flintquiver.routes.plan import Plan, not_stored
from flintquiver.routes.request import GenericPotential, Request

Value = TypeVar("Value")


def plan_single_centered(whole: Problem, r_charges: object = None) -> Plan[dict[Vector, Laurent]]:
    work = GenericPlan(Superpotential(whole, r_charges))

    def compute() -> dict[Vector, Laurent]:
        if not whole.named_cycle():
            return {}
        values = work.run()
        charges = [whole.embed(cell) for cell in box(whole.ranks) if has_cycle_on(whole.adjacency, cell)]
        return {charge: values.get(charge, Laurent(0)) for charge in sorted(charges, key=sum)}

    return Plan(work.cost, compute)


def after_generic_values(request: Request, planner: Callable[[Request], Plan[Value]]) -> Plan[Value]:
    """The plan to find the Ω_S, and then to run what `planner` makes of the request that holds them."""
    work = generic_work(request)

    def next_plan() -> Plan[Value]:
        return planner(request.with_generic_values(work.run()))

    if not work.cost.microseconds:
        return next_plan()
    # Until the Ω_S are known, zeros stand in for them. A result that is stored for the zeros is no help.
    later = replace(planner(request), is_stored=not_stored).estimate()
    return Plan(work.followed_by(later), lambda: next_plan().run())


def generic_values(request: Request) -> dict[Vector, Laurent]:
    """Check the combined time of the Ω_S and the Coulomb branch, and find the Ω_S."""
    work = generic_work(request)
    return Plan(work.followed_by(work.coulomb_cost), work.run, is_stored=lambda: not work.cost.microseconds).run()


def plan_afresh(request: Request, method: GenericMethod) -> Plan[Expression]:
    """Ω with every Ω_S by the one method. The other routes all start from the same Ω_S, and so cannot test them."""
    work = generic_work(request, method)

    def compute() -> Expression:
        values = {**work.run(quiet=True), **_potential(request).user_values}
        return plan_coulomb(request._replace(given=GivenInvariants(request.problem.quiver, values, "zero"))).run()

    return Plan(work.cost, compute, slow_route=method)


def has_unknowns(request: Request) -> bool:
    """Whether the user has left some Ω_S to be computed. `plan_afresh` cannot confirm the values that were given."""
    whole, user_values = request.problem, _potential(request).user_values
    cells = (cell for cell in box(whole.ranks) if whole.embed(cell) not in user_values)
    return bool(whole.named_cycle()) and any(
        is_strongly_connected(submatrix(whole.adjacency, support(cell))) for cell in cells
    )


def generic_work(request: Request, method: GenericMethod = "auto") -> GenericPlan:
    r_charges, user_values = _potential(request)
    return GenericPlan(Superpotential(request.problem, r_charges), user_values, method)


def _potential(request: Request) -> GenericPotential:
    assert request.generic is not None
    return request.generic
