"""The formulae as printed."""

from flintquiver.engine.given import GivenInvariants
from flintquiver.limits import require_memory, require_time
from flintquiver.literal.cost import coulomb_microseconds, deformation_memory
from flintquiver.literal.indices import DeformedQuiver
from flintquiver.quivers.lattice import Vector, has_cycle_on, support
from flintquiver.quivers.problem import Problem
from flintquiver.quivers.rational_dsz import read_direction
from flintquiver.series.coulomb_cost import polynomial_memory


def deformed_quiver(problem: Problem, perturbed: object) -> DeformedQuiver:
    """The nodes of positive rank, under the one deformation that all their Coulomb indices and H factors share."""
    problem.require_dsz_quiver()
    direction = read_direction(perturbed, problem.quiver.dsz)
    require_memory(deformation_memory(problem.ranks) + polynomial_memory(problem.dsz, problem.ranks))
    return DeformedQuiver.on_nodes(problem.quiver.dsz, problem.nodes, sum(problem.ranks), direction)


def require_literal_time(problem: Problem, given: GivenInvariants, runs: int = 1) -> None:
    """Refuse the problem unless the printed formula applies, and this many runs are within the limit on slow routes."""

    def can_be_center(charge: Vector) -> bool:
        return given.generalized or len(support(charge)) == 1 or has_cycle_on(problem.dsz, charge)

    problem.require_dsz_quiver()
    require_time(runs * coulomb_microseconds(problem.ranks, can_be_center), "literal")
