"""The routes that `check` adds for a generic superpotential: every Ω_S by the series, and every Ω_S by localization.

The other routes all start from the same Ω_S, and so cannot test them.
"""

from flintquiver.engine.generic import GenericMethod, GenericPlan
from flintquiver.engine.given import GivenInvariants
from flintquiver.engine.indices import CoulombEngine
from flintquiver.engine.superpotential import Superpotential
from flintquiver.invariants.branches import FAST_LOGARITHM
from flintquiver.invariants.routes import IndexFunction, Request, route
from flintquiver.limits import require_time
from flintquiver.potential.cycles import is_strongly_connected
from flintquiver.quivers.lattice import box, submatrix, support


def _has_unknowns(request: Request) -> bool:
    """Whether the user has left some Ω_S to be computed. These routes cannot confirm the values that were given."""
    if request.generic is None:
        return False
    whole = request.problem
    own = GivenInvariants(whole.quiver, request.generic[0], "zero").values
    cells = (cell for cell in box(whole.ranks) if whole.embed(cell) not in own)
    return bool(whole.named_cycle()) and any(
        is_strongly_connected(submatrix(whole.adjacency, support(cell))) for cell in cells
    )


@route("generic", "series", FAST_LOGARITHM, adds_evidence=_has_unknowns)
def _by_series(request: Request, method: GenericMethod = "series") -> IndexFunction:
    whole, (single_centered, r_charges) = request.problem, request.generic or (None, None)
    own = GivenInvariants(whole.quiver, single_centered, "zero").values
    plan = GenericPlan(Superpotential(whole, r_charges), own, method)
    require_time(plan.microseconds, method)
    return CoulombEngine.checked(whole, GivenInvariants(whole.quiver, {**plan.run(), **own}, "zero")).index


@route("generic", "localization", FAST_LOGARITHM, adds_evidence=_has_unknowns)
def _by_localization(request: Request) -> IndexFunction:
    return _by_series(request, "localization")
