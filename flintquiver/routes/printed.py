"""The Coulomb branch formula as printed: its terms, their total, and its H factors."""

from collections.abc import Callable
from typing import TypeAlias

from flintquiver.algebra.expression import Expression, RationalFunction, total_of
from flintquiver.engine.given import GivenInvariants
from flintquiver.limits import Cost, require_memory
from flintquiver.literal.cost import coulomb_cost, deformation_memory
from flintquiver.literal.coulomb import CoulombTerm, constituents, coulomb_terms, products
from flintquiver.literal.h_factors import HFactors
from flintquiver.literal.indices import DeformedQuiver
from flintquiver.quivers.lattice import Vector, box, has_cycle_on, support
from flintquiver.quivers.problem import Problem
from flintquiver.quivers.rational_dsz import read_direction
from flintquiver.routes.h_tables import HKey, embedded_product, key_of, read_h_table
from flintquiver.routes.plan import Plan
from flintquiver.routes.request import Request
from flintquiver.series.coulomb_cost import polynomial_memory

TermsFunction: TypeAlias = Callable[[Problem], tuple[CoulombTerm, ...]]
"""Gives the terms of eq. (3.3) in the chamber of a problem."""


def plan_printed_coulomb(request: Request) -> Plan[Expression]:
    def index(terms_at: TermsFunction) -> Expression:
        total = request.problem.across_wall(lambda side: total_of(term.contribution for term in terms_at(side)))
        return request.given.marked(total, request.problem.dim)

    return plan_terms(request).then(index)


def plan_terms(request: Request, perturbed: object = None, h_values: object = None) -> Plan[TermsFunction]:
    """The cost is that of calling the function that the plan gives."""
    whole, given = request.problem, request.given

    def terms_function(solver: HFactors) -> TermsFunction:
        h_of = solver if h_values is None else read_h_table(whole, h_values)

        def terms_at(side: Problem) -> tuple[CoulombTerm, ...]:
            terms = coulomb_terms(
                solver.index, whole.ranks, side.stability, lambda cell: given.value(whole.embed(cell)), h_of
            )
            return tuple(term._replace(centers=tuple(map(whole.embed, term.centers))) for term in terms)

        return terms_at

    return _plan_solver(request, perturbed).then(terms_function)


def plan_h_factors(request: Request, perturbed: object = None) -> Plan[dict[HKey, RationalFunction]]:
    problem = request.problem

    def listed(solver: HFactors) -> dict[HKey, RationalFunction]:
        factors = constituents(problem.ranks, lambda charge: request.given.value(problem.embed(charge)))
        return {
            key_of(embedded_product(problem, product)): RationalFunction(h)
            for charge in box(problem.ranks)
            for product in products(charge, factors)
            if (h := solver(product))
        }

    return _plan_solver(request, perturbed).then(listed)


def _plan_solver(request: Request, perturbed: object) -> Plan[HFactors]:
    cost = printed_cost(request.problem, request.given)
    return Plan(cost, lambda: HFactors(deformed_quiver(request.problem, perturbed)), slow_route="literal")


def printed_cost(problem: Problem, given: GivenInvariants) -> Cost:
    """Of one run of the printed formula. Raises OrientedCycleError if the formula does not apply."""

    def can_be_center(charge: Vector) -> bool:
        return given.generalized or len(support(charge)) == 1 or has_cycle_on(problem.dsz, charge)

    problem.require_dsz_quiver()
    return coulomb_cost(problem.ranks, can_be_center).plus(Cost(memory=_deformed_memory(problem)))


def _deformed_memory(problem: Problem) -> int:
    return deformation_memory(problem.ranks) + polynomial_memory(problem.dsz, problem.ranks)


def deformed_quiver(problem: Problem, perturbed: object) -> DeformedQuiver:
    """The nodes of positive rank, under the one deformation that all their Coulomb indices and H factors share."""
    problem.require_dsz_quiver()
    direction = read_direction(perturbed, problem.quiver.dsz)
    require_memory(_deformed_memory(problem))
    return DeformedQuiver.on_nodes(problem.quiver.dsz, problem.nodes, sum(problem.ranks), direction)
