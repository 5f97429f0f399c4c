"""Flow trees and attractor trees: the list of bound states, and two slow routes to the index."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, Literal

from flintquiver.algebra.expression import Operand
from flintquiver.quivers.problem import read_problem
from flintquiver.quivers.quiver import QuiverLike
from flintquiver.quivers.stability import centered
from flintquiver.quivers.vectors import StabilityLike, VectorLike, read_stability
from flintquiver.routes.request import read_attractor_invariants
from flintquiver.routes.trees import plan_leaves
from flintquiver.trees.cost import LISTING_FACTOR
from flintquiver.trees.listing import FlowTree, list_trees

__all__ = ["FlowTree", "flow_trees"]


def flow_trees(
    quiver: QuiverLike,
    dim: VectorLike,
    fi: StabilityLike | None = None,
    *,
    towards: StabilityLike | None = None,
    attractor: Mapping[Any, Operand] | None = None,
    unknown: Literal["symbolic", "zero"] = "symbolic",
    generalized: bool = False,
    binary: bool = False,
) -> tuple[FlowTree, ...]:
    """The bound states that make up an index, each with its contribution and the walls at which it falls apart.

    A charge γ flows from ζ along ζ − s·dsz·γ, s > 0. At a wall it can split, and each part flows on from there, until
    every leaf reaches its attractor point. A split into two has the weight

        κ(m) = (−1)^(m−1) (y^m − y^−m) / (y − 1/y),        m = |⟨γ_L, γ_R⟩|,

    and a leaf has its rational attractor invariant Ω̄_* (Alexandrov and Pioline, arXiv:1804.06928; proved by Argüz and
    Bousseau, arXiv:2102.11200). The contributions add up to the rational invariant of eq. (3.3),

        Ω̄(d) = Σ_{m | d} (y − 1/y) / (m (y^m − y^−m)) · Ω(d/m; y^m),

    which is the index Ω if d is primitive. The multiples of a node have Ω̄_* ≠ 0, so they are leaves too.

    Args:
        quiver: A `Quiver`, or anything that makes one. It may have no edge loops and no 2-cycles.
        dim: The rank of each node, as a list or by label.
        fi: Where the flow starts, as in `coulomb_branch`. The default is the canonical stability. That flows straight
            to ζ = 0, where all the walls meet, so that each tree has a single vertex.
        towards: A direction v. The flow then starts at integer FI parameters in the chamber of fi + εv.
        attractor: Values of Ω_* by charge, as in `from_attractor`.
        unknown: What the other Ω_* are: "symbolic" keeps them as symbols `OmAtt`, and "zero" drops them.
        generalized: Leave every Ω_* free, those of the nodes and of their multiples included.
        binary: Show a vertex with more than two children as the binary trees that a small perturbation of the FI
            parameters makes of it. These depend on the perturbation. The contribution of a child is then just the
            product of its κ and Ω̄_*, while that of a whole tree also has its symmetry factor and its multiplicity.

    Returns:
        The trees whose contribution is not zero. Each prints as indented text, and `plot` draws them.

    Raises:
        WallError: If the FI parameters lie on a wall.
        OrientedCycleError: If the quiver has an edge loop or a 2-cycle.
        SizeLimitError: If the job is estimated to pass the limit on memory, or that on the time of a slow route.

    Examples:
        >>> for tree in flow_trees("a -> b 2; b -> c 1", dim=(1, 1, 1), fi=(2, 1, -3)):
        ...     print(tree)
        (1,1,1) splits at fi = (0,2,-2): -y^-1 - y
          (1,0,0)
          (0,1,1) splits at fi = (-4,0,0)
            (0,1,0)
            (0,0,1)
    """
    problem = read_problem(quiver, dim, fi, towards)
    given = read_attractor_invariants(problem, attractor, unknown, generalized)
    leaves = plan_leaves(problem, given, LISTING_FACTOR).run()
    if fi is None or towards is not None:
        start = tuple(map(Fraction, problem.embed(problem.stability)))
    else:
        start = centered(read_stability(fi, problem.quiver, "fi", problem.dim), problem.dim)
    return list_trees(problem.quiver.dsz, problem.dim, start, leaves, bool(binary))
