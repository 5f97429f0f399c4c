"""The routes that `check` adds for a generic superpotential: every Ω_S by the series, and every Ω_S by localization.

The other routes all start from the same Ω_S, and so cannot test them.
"""

from flintquiver.algebra.expression import Expression
from flintquiver.engine.generic import GenericMethod, GenericPlan
from flintquiver.engine.given import GivenInvariants
from flintquiver.engine.indices import CoulombEngine
from flintquiver.engine.superpotential import Superpotential
from flintquiver.limits import require_time
from flintquiver.potential.cycles import is_strongly_connected
from flintquiver.quivers.lattice import Vector, box, submatrix, support
from flintquiver.routes.fast import FAST_LOGARITHM
from flintquiver.routes.table import IndexFunction, Request, route


def _has_unknowns(request: Request) -> bool:
    """Whether the user has left some Ω_S to be computed. These routes cannot confirm the values that were given."""
    if request.generic is None:
        return False
    whole, own = request.problem, _own(request)
    cells = (cell for cell in box(whole.ranks) if whole.embed(cell) not in own)
    return bool(whole.named_cycle()) and any(
        is_strongly_connected(submatrix(whole.adjacency, support(cell))) for cell in cells
    )


def tested_powers(request: Request) -> dict[Vector, int]:
    """The charges at which all routes rest on a test of compactness, each with the power of y that it reaches."""
    return _plan(request, "auto").tested_powers


def _plan(request: Request, method: GenericMethod) -> GenericPlan:
    return GenericPlan(Superpotential(request.problem, (request.generic or (None, None))[1]), _own(request), method)


def _own(request: Request) -> dict[Vector, Expression]:
    return GivenInvariants(request.problem.quiver, (request.generic or (None, None))[0], "zero").values


@route("generic", "series", FAST_LOGARITHM, adds_evidence=_has_unknowns)
def _by_series(request: Request, method: GenericMethod = "series") -> IndexFunction:
    whole, plan = request.problem, _plan(request, method)
    require_time(plan.microseconds, method)
    values = {**plan.run(quiet=True), **_own(request)}
    return CoulombEngine.checked(whole, GivenInvariants(whole.quiver, values, "zero")).index


@route("generic", "localization", FAST_LOGARITHM, adds_evidence=_has_unknowns)
def _by_localization(request: Request) -> IndexFunction:
    return _by_series(request, "localization")
