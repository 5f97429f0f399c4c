"""Counts of representations without a potential: Kac polynomials and framed moduli spaces."""

from flintquiver.algebra.expression import Laurent
from flintquiver.invariants.branches import higgs_branch
from flintquiver.quivers.problem import read_problem
from flintquiver.quivers.quiver import Quiver, QuiverLike
from flintquiver.quivers.vectors import StabilityLike, VectorLike, read_charge
from flintquiver.routes.fast import plan_kac


def kac_polynomial(quiver: QuiverLike, dim: VectorLike) -> Laurent:
    """The Kac polynomial: the number of absolutely indecomposable representations over a field of q = y² elements.

    It is found from Hua's generating function (J. Algebra 226 (2000)), and does not depend on the arrows' directions.

    Args:
        quiver: A `Quiver`, or anything that makes one. Edge loops and cycles are allowed.
        dim: The rank of each node, as a list or by label.

    Returns:
        A polynomial in y².

    Raises:
        SizeLimitError: If the job is estimated to pass the limit on memory or time.

    Examples:
        >>> kac_polynomial(Quiver.kronecker(2), (2, 2))
        1 + y^2
    """
    return plan_kac(read_problem(quiver, dim, None, None)).run()


def framed_invariant(
    quiver: QuiverLike,
    dim: VectorLike,
    framing: VectorLike,
    fi: StabilityLike | None = None,
    *,
    towards: StabilityLike | None = None,
) -> Laurent:
    """The index of the smooth model: a node of rank 1 is added, with framing[i] arrows to node i.

    Its points are the semistable representations with a framing that lies in no proper semistable subrepresentation
    of the same slope (Engel and Reineke, arXiv:0706.4306). The index is that of eq. (3.2).

    Args:
        quiver: A `Quiver`, or anything that makes one. Oriented cycles are allowed, and carry no potential.
        dim: The rank of each node, as a list or by label.
        framing: The number of arrows from the new node to each node.
        fi: The FI parameters, which may lie on a wall. All zeros give the non-commutative Hilbert scheme.
        towards: A direction v. The stability is then fi + εv.

    Returns:
        The index.

    Raises:
        SizeLimitError: If the job is estimated to pass the limit on memory or time.

    Examples:
        >>> framed_invariant([[0]], dim=(2,), framing=(4,))
        y^-4 + y^-2 + 2 + y^2 + y^4
    """
    problem = read_problem(quiver, dim, fi, towards)
    size = problem.quiver.node_count
    framed = Quiver(
        [*([*row, 0] for row in problem.quiver.adjacency), [*read_charge(framing, problem.users_quiver, "framing"), 0]]
    )
    nudge = (0,) * size + (1,)
    return higgs_branch(
        framed, (*problem.dim, 1), (*problem.embed(problem.stability), 0), towards=nudge, zero_potential=True
    )
