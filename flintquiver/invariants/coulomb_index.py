"""The Coulomb index of distinguishable centers (arXiv:1302.5498, sections 1 and 2)."""

from typing import Literal

from flintquiver.algebra.expression import RationalFunction
from flintquiver.invariants.collinear import RationalMatrixLike
from flintquiver.quivers.problem import read_problem
from flintquiver.quivers.quiver import Quiver, QuiverLike
from flintquiver.quivers.vectors import InNodeOrder, StabilityLike
from flintquiver.routes.centers import plan_coulomb_index
from flintquiver.routes.request import require_method

INDEX_METHODS = ("auto", "literal", "signs", "numerical")


def coulomb_index(
    dsz: QuiverLike,
    fi: StabilityLike | None,
    *,
    towards: StabilityLike | None = None,
    perturbed: "RationalMatrixLike | None" = None,
    method: Literal["auto", "literal", "signs", "numerical"] = "auto",
) -> RationalFunction:
    """The Coulomb index of n distinguishable centers, eq. (2.33):

        g = (1/y − y)^(1−n) Σ_orderings F·(−y)^L,

    where F is the collinear index of an ordering, and L = Σ_{i<j} α_ij in that ordering. With oriented cycles, a tie
    L = 0 makes g depend on how the matrix is deformed.

    Args:
        dsz: The DSZ products α_ij of the centers: a `Quiver`, or anything that makes one.
        fi: The FI parameter of each center. None is the canonical stability.
        towards: A direction v. The stability is then fi + εv.
        perturbed: A rational DSZ matrix from which ties take their sign. Any that remain take it from a fixed
            lexicographic deformation.
        method: "auto" works on subsets of the centers, and "literal" lists the orderings. "signs" is the formula of
            section 2.1 for quivers without cycles. "numerical" solves for the equilibria of up to 6 centers.

    Returns:
        A rational function of y, which is a Laurent polynomial if there are no scaling solutions.

    Raises:
        WallError: If the FI parameters lie on a wall.
        OrientedCycleError: If the method does not take the cycles of the quiver.
        SizeLimitError: If the job is estimated to pass the limit on memory or time.

    Examples:
        >>> coulomb_index([[0, 3], [-3, 0]], fi=(1, -1))
        y^-2 + 1 + y^2
        >>> coulomb_index([[0, 4, -4], [-4, 0, 4], [4, -4, 0]], fi=(3, 1, -4))
        (y^-2 + y^6)/(1 - 2*y^2 + y^4)
    """
    require_method(method, INDEX_METHODS)
    quiver = Quiver(dsz)
    problem = read_problem(quiver, InNodeOrder([1] * quiver.node_count), fi, towards)
    return plan_coulomb_index(problem, method, perturbed).run()
