"""The Coulomb and Higgs branch formulae of Manschot, Pioline and Sen, arXiv:1302.5498."""

from collections.abc import Mapping
from typing import Any, Literal, cast

from flintquiver.algebra.expression import Expression, Laurent, Operand, RationalFunction, from_ratio, from_terms
from flintquiver.algebra.graded import Basis
from flintquiver.errors import OrientedCycleError
from flintquiver.invariants.single_centered import SingleCentered
from flintquiver.limits import memory_limit, require_memory
from flintquiver.quivers.lattice import box_size
from flintquiver.quivers.problem import Problem, read_problem
from flintquiver.quivers.quiver import QuiverLike
from flintquiver.quivers.vectors import StabilityLike, VectorLike
from flintquiver.series.chamber import semistable_parts
from flintquiver.series.coulomb import coulomb_series
from flintquiver.series.higgs import higgs_index, stack_ratio
from flintquiver.series.memory import coulomb_memory, count_monomials, higgs_memory, stack_memory
from flintquiver.series.ray import index_on_ray


def higgs_branch(
    quiver: QuiverLike, dim: VectorLike, fi: StabilityLike | None = None, *, towards: StabilityLike | None = None
) -> Laurent:
    """Ω(d) = Σ b_p (−y)^(p − dim), by Reineke's formula (arXiv:1302.5498, section 4.1).

    The nodes of positive rank must have no oriented cycle. Arrows 0 → 1 bind when `fi` is (+, −). Without `fi` the
    stability is the canonical one, dsz·d. `towards=v` means fi + εv, which picks a side of a wall.

    >>> higgs_branch([[0, 3], [-3, 0]], dim=(2, 2), fi=("1/2", "-1/2"))
    -y^-5 - y^-3 - y^-1 - y - y^3 - y^5
    """
    problem = read_problem(quiver, dim, fi, towards)
    if cycle := problem.named_cycle():
        raise OrientedCycleError(
            f"the Higgs branch formula needs a quiver without oriented cycles, and this one has {cycle}. "
            "Use coulomb_branch (the coulomb command)."
        )
    require_memory(higgs_memory(problem.adjacency, problem.dimension_vector))
    problem.require_no_wall()
    return cast(Laurent, from_terms(higgs_index(problem.adjacency, problem.dimension_vector, problem.generic_form)))


def stack_invariant(
    quiver: QuiverLike, dim: VectorLike, fi: StabilityLike | None = None, *, towards: StabilityLike | None = None
) -> RationalFunction:
    """g_Higgs(d) = (1/y − y) (−y)^χ(d,d) |R_d^semistable| / |GL_d|, counted at q = y² (arXiv:1302.5498, section 4.1).

    It equals Ω(d) where every semistable representation is stable. Unlike Ω it changes across a threshold, so the FI
    parameters are taken as they are, with no perturbation. Oriented cycles are allowed, and carry no potential.

    >>> stack_invariant([[0]], dim=(2,))
    y/(1 - y^4)
    """
    problem = read_problem(quiver, dim, fi, towards)
    require_memory(stack_memory(problem.adjacency, problem.dimension_vector))
    problem.require_no_wall()
    return from_ratio(stack_ratio(problem.adjacency, problem.dimension_vector, problem.form))


def coulomb_branch(
    quiver: QuiverLike,
    dim: VectorLike,
    fi: StabilityLike | None = None,
    *,
    towards: StabilityLike | None = None,
    single_centered: Mapping[Any, Operand] | None = None,
    unknown: Literal["symbolic", "zero"] = "symbolic",
) -> Expression:
    """Ω(d) = Σ h^{p,q} (−y)^(p+q−dim) t^(p−q), by the Coulomb branch formula (arXiv:1302.5498, section 3).

    The result is a polynomial in the single-centered invariants OmS of the charges whose support has an oriented
    cycle, and a Laurent if none remains. `single_centered` maps charges to numbers or Laurent polynomials. The other
    OmS stay symbols, or vanish with `unknown="zero"`. `fi` and `towards` are as in `higgs_branch`.

    >>> triangle = [[0, 4, -4], [-4, 0, 4], [4, -4, 0]]
    >>> coulomb_branch(triangle, dim=(1, 1, 1), fi=("1/2", "1/6", "-2/3"))
    y^-2 + 2 + y^2 + OmS(1,1,1)
    >>> coulomb_branch(triangle, dim=(1, 1, 1), fi=(3, 1, -4), single_centered={(1, 1, 1): 20}).betti_numbers()
    [1, 0, 22, 0, 1]
    """
    problem = read_problem(quiver, dim, fi, towards)
    _require_dsz_quiver(problem)
    rules = SingleCentered(problem, single_centered, unknown)
    _require_coulomb_memory(problem, rules)
    problem.require_no_wall()
    basis = Basis()
    numerators = coulomb_series(problem.dsz, problem.dimension_vector, rules.during, basis)
    parts = semistable_parts(problem.dsz, problem.dimension_vector, problem.generic_form, numerators, basis)
    return rules.finish(from_terms(basis.to_terms(index_on_ray(parts, basis))))


def _require_dsz_quiver(problem: Problem) -> None:
    for i, row in enumerate(problem.adjacency):
        for j in range(i, len(row)):
            if row[j] and problem.adjacency[j][i]:
                raise OrientedCycleError(
                    "the Coulomb branch formula sees only the DSZ matrix, which does not show the "
                    f"{'edge loop' if i == j else '2-cycle'} {problem.named_path((i, i) if i == j else (i, j, i))}. "
                    "If those arrows are massive, pass the DSZ matrix (Quiver.dsz). If you meant a DSZ matrix, "
                    "check its signs."
                )


def _require_coulomb_memory(problem: Problem, rules: SingleCentered) -> None:
    dsz, bound = problem.dsz, problem.dimension_vector
    cells = box_size(bound)
    require_memory(without_symbols := coulomb_memory(dsz, bound, cells))
    if problem.named_cycle():
        each = (coulomb_memory(dsz, bound, 2 * cells) - without_symbols) // cells
        polynomials = count_monomials(bound, rules.is_symbol, enough=memory_limit() // each)
        require_memory(coulomb_memory(dsz, bound, polynomials), "Give the OmS values, or set the unknown ones to zero")
