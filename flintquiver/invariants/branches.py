"""The Coulomb and Higgs branch formulae of Manschot, Pioline and Sen, arXiv:1302.5498."""

from collections.abc import Mapping
from typing import Any, Literal, TypeAlias

from flintquiver.algebra.expression import Expression, Laurent, Operand, RationalFunction, from_ratio
from flintquiver.engine.given import GivenInvariants
from flintquiver.engine.indices import CoulombEngine, HiggsEngine
from flintquiver.engine.point_counts import StackEntry, ZeroPotentialEntry
from flintquiver.invariants.printed_formula import printed_formula
from flintquiver.invariants.routes import require_method
from flintquiver.limits import require_memory, require_time
from flintquiver.literal.cost import abelianization_microseconds, reineke_microseconds
from flintquiver.literal.higgs import StackInvariant, abelianized, index_from_stack_invariants, reineke
from flintquiver.quivers.problem import Problem, read_problem
from flintquiver.quivers.quiver import Quiver, QuiverLike
from flintquiver.quivers.vectors import StabilityLike, VectorLike
from flintquiver.series.memory import stack_memory

COULOMB_METHODS = ("auto", "literal")
HIGGS_METHODS = ("auto", "literal", "abelianization")
HiggsMethod: TypeAlias = Literal["auto", "literal", "abelianization"]


def higgs_branch(
    quiver: QuiverLike,
    dim: VectorLike,
    fi: StabilityLike | None = None,
    *,
    towards: StabilityLike | None = None,
    zero_potential: bool = False,
    method: HiggsMethod = "auto",
    workers: int = 1,
) -> Laurent:
    """Ω(d) = Σ b_p (−y)^(p − dim), by Reineke's formula (arXiv:1302.5498, section 4.1).

    The nodes of positive rank must have no oriented cycle. Arrows 0 → 1 bind when `fi` is (+, −). Without `fi` the
    stability is the canonical one, dsz·d. `towards=v` means fi + εv, which picks a side of a wall. On a
    single wall, Ω is returned if it is the same on both sides.

    With `zero_potential`, oriented cycles, 2-cycles and edge loops are allowed and carry no potential. Ω is then
    (−y)^−dim times the number of points at q = y², and need not be symmetric under y → 1/y.
    The method "literal" is the formula as printed, and "abelianization" that of section 4.3.
    A long run without cycles uses two cores if `workers` is 2 or more.

    >>> higgs_branch([[0, 3], [-3, 0]], dim=(2, 2), fi=("1/2", "-1/2"))
    -y^-5 - y^-3 - y^-1 - y - y^3 - y^5
    """
    problem = read_problem(quiver, dim, fi, towards)
    has_cycle = zero_potential and problem.named_cycle()
    if has_cycle:
        require_memory(stack_memory(problem.adjacency, problem.ranks))
    higgs = None if has_cycle else HiggsEngine.checked(problem, workers)
    stack = _printed_stack_invariant(problem, method)

    def index(side: Problem) -> Expression:
        if stack is not None:
            return from_ratio(index_from_stack_invariants(stack, side.adjacency, side.ranks, side.generic_stability))
        return higgs.index(side) if higgs else from_ratio(ZeroPotentialEntry(side).value())

    return Laurent(problem.across_wall(index))


def stack_invariant(
    quiver: QuiverLike,
    dim: VectorLike,
    fi: StabilityLike | None = None,
    *,
    towards: StabilityLike | None = None,
    method: HiggsMethod = "auto",
) -> RationalFunction:
    """G_Higgs(d) = (1/y − y) (−y)^χ(d,d) |R_d^semistable| / |GL_d|, counted at q = y² (arXiv:1302.5498, section 4.1).

    It equals Ω(d) where every semistable representation is stable. Unlike Ω it changes across a threshold, so the FI
    parameters are taken as they are, with no perturbation. Oriented cycles are allowed, and carry no potential.

    >>> stack_invariant([[0]], dim=(2,))
    y/(1 - y^4)
    """
    problem = read_problem(quiver, dim, fi, towards)
    require_memory(stack_memory(problem.adjacency, problem.ranks))
    stack = _printed_stack_invariant(problem, method)
    problem.require_no_wall()
    if stack is None:
        return from_ratio(StackEntry(problem).value())
    return from_ratio(stack(problem.adjacency, problem.ranks, problem.stability))


def abelian_stack_invariant(
    quiver: QuiverLike,
    fi: StabilityLike | None = None,
    *,
    towards: StabilityLike | None = None,
    method: HiggsMethod = "auto",
) -> RationalFunction:
    """The stack invariant with every rank equal to 1 (arXiv:1302.5498, section 4.2).

    >>> abelian_stack_invariant([[0, 2], [-2, 0]], fi=(1, -1))
    -y^-1 - y
    """
    quiver = Quiver(quiver)
    return stack_invariant(quiver, (1,) * quiver.node_count, fi, towards=towards, method=method)


def coulomb_branch(
    quiver: QuiverLike,
    dim: VectorLike,
    fi: StabilityLike | None = None,
    *,
    towards: StabilityLike | None = None,
    single_centered: Mapping[Any, Operand] | None = None,
    unknown: Literal["symbolic", "zero"] = "symbolic",
    generalized: bool = False,
    method: Literal["auto", "literal"] = "auto",
    workers: int = 1,
) -> Expression:
    """Ω(d) = Σ h^{p,q} (−y)^(p+q−dim) t^(p−q), by the Coulomb branch formula (arXiv:1302.5498, section 3).

    The result is a polynomial in the single-centered invariants OmS of the charges whose support has an oriented
    cycle, and a Laurent if none remains. `single_centered` maps charges to numbers or Laurent polynomials. The other
    OmS stay symbols, or vanish with `unknown="zero"`. `fi` and `towards` are as in `higgs_branch`.

    In a `generalized` quiver every OmS is free, those of the nodes and of their multiples included.
    The method "literal" is the formula as printed: the total of `coulomb_breakdown`.
    A long run of the fast route uses `workers` processes.

    >>> triangle = [[0, 4, -4], [-4, 0, 4], [4, -4, 0]]
    >>> coulomb_branch(triangle, dim=(1, 1, 1), fi=("1/2", "1/6", "-2/3"))
    y^-2 + 2 + y^2 + OmS(1,1,1)
    >>> coulomb_branch(triangle, dim=(1, 1, 1), fi=(3, 1, -4), single_centered={(1, 1, 1): 20}).betti_numbers()
    [1, 0, 22, 0, 1]
    """
    require_method(method, COULOMB_METHODS)
    problem = read_problem(quiver, dim, fi, towards)
    rules = GivenInvariants(problem.quiver, single_centered, unknown, generalized)
    if method == "literal":
        formula = printed_formula(problem, rules, None, None)
        return problem.across_wall(lambda side: formula(side).total)
    return problem.across_wall(CoulombEngine.checked(problem, rules, workers).index)


def _printed_stack_invariant(problem: Problem, method: str) -> StackInvariant | None:
    """The slow route that `method` names, if it names one."""
    require_method(method, HIGGS_METHODS)
    if method == "literal":
        require_time(reineke_microseconds(problem.ranks), method)
        return reineke
    if method == "abelianization":
        require_time(abelianization_microseconds(problem.ranks), method)
        return abelianized
    return None
