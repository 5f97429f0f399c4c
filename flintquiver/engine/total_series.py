"""The series A on all dimension vectors up to a total rank, where the branch formulae need it on a box."""

from flintquiver.engine.given import ATTRACTOR_STABILITY, GivenInvariants
from flintquiver.engine.tasks import SeriesTask
from flintquiver.kernel.graded import Basis, Graded
from flintquiver.quivers.lattice import Vector, up_to_total_rank
from flintquiver.quivers.problem import read_problem
from flintquiver.quivers.quiver import Quiver


def numerators_up_to(quiver: Quiver, size: int) -> dict[Vector, Graded]:
    """A(d)·Π (q;q)_{d_i} for each 0 < |d| ≤ size, where the attractor invariants are 1 on the nodes and 0 elsewhere.

    The values hold no symbols and no t. They share their cache entries with `from_attractor(unknown="zero")`.
    """
    whole = read_problem(quiver, (size,) * quiver.node_count, None, None)
    whole.require_dsz_quiver()
    given = GivenInvariants(quiver, None, "zero", stability=ATTRACTOR_STABILITY)
    solved = SeriesTask(whole, given, size=size).solve(Basis())
    return {cell: solved.numerator(cell) for cell in up_to_total_rank(quiver.node_count, size)[1:]}
