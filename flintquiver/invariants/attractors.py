"""Attractor invariants, and the index in any chamber from them."""

from collections.abc import Mapping
from typing import Any, Literal

from flintquiver.algebra.expression import Expression, Operand
from flintquiver.engine.given import ATTRACTOR_STABILITY, GivenInvariants
from flintquiver.engine.indices import CoulombEngine
from flintquiver.invariants.branches import coulomb_branch
from flintquiver.quivers.lattice import apply
from flintquiver.quivers.problem import read_problem
from flintquiver.quivers.quiver import Quiver, QuiverLike
from flintquiver.quivers.vectors import StabilityLike, VectorLike, read_charge


def attractor_invariant(quiver: QuiverLike, dim: VectorLike, **options: Any) -> Expression:
    """Ω_*(d): the index at the attractor stability −dsz·d. The options are those of `coulomb_branch`.

    >>> attractor_invariant(Quiver.cycle(4, 4, 4), (1, 1, 1))
    y^-2 + 2 + y^2 + OmS(1,1,1)
    >>> attractor_invariant(Quiver.kronecker(3), (2, 3))
    0
    """
    quiver = Quiver(quiver)
    canonical = apply(quiver.dsz, read_charge(dim, quiver.node_count, "dim"))
    return coulomb_branch(quiver, dim, [-value for value in canonical], **options)


def from_attractor(
    quiver: QuiverLike,
    dim: VectorLike,
    fi: StabilityLike | None = None,
    *,
    towards: StabilityLike | None = None,
    attractor: Mapping[Any, Operand] | None = None,
    unknown: Literal["symbolic", "zero"] = "symbolic",
    generalized: bool = False,
) -> Expression:
    """Ω in any chamber, from the attractor invariants of the charges up to `dim`.

    They follow the rules of the OmS in `coulomb_branch`: 1 on the nodes, 0 without a cycle, and otherwise the value
    in `attractor`, or the symbol OmAtt, or zero.

    >>> from_attractor(Quiver.cycle(1, 2, 2), (1, 1, 1), fi=(-1, 1, 0))
    -y^-1 - y + OmAtt(1,1,1)
    """
    problem = read_problem(quiver, dim, fi, towards)
    rules = GivenInvariants(problem.quiver, attractor, unknown, generalized, stability=ATTRACTOR_STABILITY)
    return problem.across_wall(CoulombEngine.checked(problem, rules).index)
