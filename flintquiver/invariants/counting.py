"""Counts of representations without a potential: Kac polynomials and framed moduli spaces."""

from flintquiver.algebra.expression import Laurent, from_ratio
from flintquiver.engine.point_counts import KacEntry
from flintquiver.invariants.branches import higgs_branch
from flintquiver.quivers.problem import read_problem
from flintquiver.quivers.quiver import Quiver, QuiverLike
from flintquiver.quivers.vectors import StabilityLike, VectorLike, read_charge
from flintquiver.series.zero_potential import kac_cost


def kac_polynomial(quiver: QuiverLike, dim: VectorLike) -> Laurent:
    """The number of absolutely indecomposable representations over a field of q = y² elements, by Hua's formula.

    >>> kac_polynomial(Quiver.kronecker(2), (2, 2))
    1 + y^2
    """
    problem = read_problem(quiver, dim, None, None)
    kac_cost(problem.adjacency, problem.ranks).require()
    return Laurent(from_ratio(KacEntry(problem).value()))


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
    of the same slope. `fi` may lie on a wall, and all zeros give the non-commutative Hilbert scheme. Cycles carry no
    potential.

    >>> framed_invariant([[0]], dim=(2,), framing=(4,))
    y^-4 + y^-2 + 2 + y^2 + y^4
    """
    problem = read_problem(quiver, dim, fi, towards)
    size = problem.quiver.node_count
    framed = Quiver([*([*row, 0] for row in problem.quiver.adjacency), [*read_charge(framing, size, "framing"), 0]])
    nudge = (0,) * size + (1,)
    return higgs_branch(
        framed, (*problem.dim, 1), (*problem.embed(problem.stability), 0), towards=nudge, zero_potential=True
    )
