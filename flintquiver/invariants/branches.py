"""The Coulomb and Higgs branch formulae of Manschot, Pioline and Sen, arXiv:1302.5498."""

from collections.abc import Mapping
from typing import Any, Literal, TypeAlias

from flintquiver.algebra.expression import Expression, Laurent, RationalFunction
from flintquiver.parsing.values import ValueLike
from flintquiver.quivers.problem import read_problem
from flintquiver.quivers.quiver import Quiver, QuiverLike
from flintquiver.quivers.vectors import InNodeOrder, StabilityLike, VectorLike
from flintquiver.routes.request import Unknown, on_cluster, read_request, require_method
from flintquiver.routes.stacks import plan_stack
from flintquiver.routes.table import HIGGS_METHODS, plan_index

HiggsMethod: TypeAlias = Literal["auto", "literal", "abelianization"]


def coulomb_branch(
    quiver: QuiverLike,
    dim: VectorLike,
    fi: StabilityLike | None = None,
    *,
    towards: StabilityLike | None = None,
    single_centered: Mapping[Any, ValueLike] | str | None = None,
    unknown: Unknown = "symbolic",
    r_charges: Any = None,
    generalized: bool = False,
    method: Literal["auto", "plain", "literal"] = "auto",
    workers: int = 1,
) -> Expression:
    """The BPS index of any quiver, oriented cycles included, by the Coulomb branch formula.

    The index is the Hodge polynomial of the moduli space, eq. (3.9),

        Ω(d; y, t) = Σ h^{p,q} (−y)^(p+q−dim) t^(p−q).

    Eqs. (3.3) and (3.4) write it as a sum over bound states of centers, each of which carries a single-centered
    invariant Ω_S. That is 1 on each node, and 0 on every other charge whose support has no oriented cycle. The other
    Ω_S depend on the superpotential but not on the chamber, and `single_centered` and `unknown` say what they are.

    Args:
        quiver: A `Quiver`, or anything that makes one. It may have no edge loops and no 2-cycles.
        dim: The rank of each node, as a list or by label.
        fi: The FI parameter of each node. Arrows 0 → 1 bind at (+, −). If fi·dim is not zero they are taken as a
            slope. The default is the canonical stability, dsz·dim.
        towards: A direction v. The stability is then fi + εv, which picks one side of a wall.
        single_centered: Values of Ω_S by charge: numbers, or Laurent polynomials in t and y, also as text.
        unknown: What the other Ω_S are: "symbolic" keeps them as symbols `OmS`, "zero" drops them, and "generic"
            computes them for a generic superpotential, as `single_centered_invariants` does.
        r_charges: With "generic", the R-charge of the arrows i → j, as a matrix. By default each cycle has charge 2.
        generalized: Leave every Ω_S free, those of the nodes and of their multiples included.
        method: "auto" is the fast route. "plain" is the same recursion without its short cuts or the cache.
            "literal" is the formula as printed, the total of `coulomb_breakdown`; it takes the collinear index F from
            its closed form, not from the paper's recursions.
        workers: The most threads that the fast route may use. Only large jobs use more than one.

    Returns:
        A polynomial in the symbols `OmS`, which is a `Laurent` if none remains. On a single wall it is the index of
        both sides, if they agree.

    Raises:
        WallError: If the FI parameters lie on a wall where the index jumps, or on several walls.
        OrientedCycleError: If the quiver has an edge loop or a 2-cycle.
        NonCompactError: With "generic", if a moduli space is not compact.
        RChargeError: With "generic", if the cycles admit no R-charges.
        SizeLimitError: If the job is estimated to pass the limit on memory or time.

    Examples:
        >>> triangle = [[0, 4, -4], [-4, 0, 4], [4, -4, 0]]
        >>> coulomb_branch(triangle, dim=(1, 1, 1), fi=("1/2", "1/6", "-2/3"))
        y^-2 + 2 + y^2 + OmS(1,1,1)
        >>> coulomb_branch(triangle, dim=(1, 1, 1), fi=(3, 1, -4), single_centered={(1, 1, 1): 20}).betti_numbers()
        [1, 0, 22, 0, 1]
    """
    problem = read_problem(quiver, dim, fi, towards)
    request = read_request(problem, single_centered, unknown, r_charges, generalized, workers=workers)
    return plan_index(request, "coulomb", method).run()


def higgs_branch(
    quiver: QuiverLike,
    dim: VectorLike,
    fi: StabilityLike | None = None,
    *,
    towards: StabilityLike | None = None,
    zero_potential: bool = False,
    method: HiggsMethod = "auto",
    workers: int = 1,
    scheduler: Any = None,
) -> Laurent:
    """The BPS index of a quiver without a superpotential, by Reineke's formula.

    The index is the Poincaré polynomial of the moduli space, eq. (3.2),

        Ω(d; y) = Σ b_p (−y)^(p − dim).

    Eq. (4.2) counts the semistable representations (Reineke, Invent. Math. 152 (2003)), and eq. (4.1) turns those
    counts into Ω. Where d is not primitive, the b_p are those of intersection cohomology (Meinhardt and Reineke,
    arXiv:1411.4062).

    Args:
        quiver: A `Quiver`, or anything that makes one.
        dim: The rank of each node, as a list or by label.
        fi: The FI parameter of each node. Arrows 0 → 1 bind at (+, −). If fi·dim is not zero they are taken as a
            slope. The default is the canonical stability, dsz·dim.
        towards: A direction v. The stability is then fi + εv, which picks one side of a wall.
        zero_potential: Allow oriented cycles, 2-cycles and edge loops, with no relations. Ω is then (−y)^−dim times
            the number of points at q = y², and need not be symmetric under y → 1/y.
        method: "auto" is the fast route, "literal" is eq. (4.2) as printed, and "abelianization" is eq. (4.19).
        workers: The most threads to use. Only a large problem without cycles uses more than one: it goes in pieces.
            Each finished piece is kept in the cache, so the same call goes on where an interrupted one stopped.
        scheduler: The address of a Dask scheduler, or a `distributed.Client`, to compute the pieces instead.

    Returns:
        The index. On a single wall it is the index of both sides, if they agree.

    Raises:
        OrientedCycleError: If the nodes of positive rank have an oriented cycle, and `zero_potential` is not set.
        WallError: If the FI parameters lie on a wall where the index jumps, or on several walls.
        SizeLimitError: If the job is estimated to pass the limit on memory or time.

    Examples:
        >>> higgs_branch([[0, 3], [-3, 0]], dim=(2, 2), fi=("1/2", "-1/2"))
        -y^-5 - y^-3 - y^-1 - y - y^3 - y^5
    """
    request = read_request(read_problem(quiver, dim, fi, towards), zero_potential=zero_potential, workers=workers)
    if scheduler is not None:
        request = on_cluster(request, scheduler, method)
    return plan_index(request, "higgs", method).then(Laurent).run()


def stack_invariant(
    quiver: QuiverLike,
    dim: VectorLike,
    fi: StabilityLike | None = None,
    *,
    towards: StabilityLike | None = None,
    method: HiggsMethod = "auto",
) -> RationalFunction:
    """The stack invariant of eq. (4.2): the number of semistable representations over the order of the gauge group.

        G_Higgs(d; y) = (1/y − y) (−y)^χ(d,d) |R_d^semistable| / |GL_d|,        counted at q = y².

    It equals Ω(d) where every semistable representation is stable. Unlike Ω it changes across a threshold, so the FI
    parameters are taken as they are, with no perturbation.

    Args:
        quiver: A `Quiver`, or anything that makes one. Oriented cycles are allowed, and carry no potential.
        dim: The rank of each node, as a list or by label.
        fi: The FI parameters, as in `higgs_branch`.
        towards: A direction v. The stability is then fi + εv.
        method: "auto" is the fast route, "literal" is eq. (4.2) as printed, and "abelianization" is eq. (4.19).

    Returns:
        A rational function of y.

    Raises:
        WallError: If the FI parameters lie on a wall.
        SizeLimitError: If the job is estimated to pass the limit on memory or time.

    Examples:
        >>> stack_invariant([[0]], dim=(2,))
        y/(1 - y^4)
    """
    require_method(method, HIGGS_METHODS)
    return plan_stack(read_problem(quiver, dim, fi, towards), method).run()


def abelian_stack_invariant(
    quiver: QuiverLike,
    fi: StabilityLike | None = None,
    *,
    towards: StabilityLike | None = None,
    method: HiggsMethod = "auto",
) -> RationalFunction:
    """The stack invariant g_Higgs of eq. (4.7), which is `stack_invariant` with every rank equal to 1.

    Args:
        quiver: A `Quiver`, or anything that makes one.
        fi: The FI parameters, as in `higgs_branch`.
        towards: A direction v. The stability is then fi + εv.
        method: As in `stack_invariant`.

    Returns:
        A rational function of y.

    Raises:
        WallError: If the FI parameters lie on a wall.
        SizeLimitError: If the job is estimated to pass the limit on memory or time.

    Examples:
        >>> abelian_stack_invariant([[0, 2], [-2, 0]], fi=(1, -1))
        -y^-1 - y
    """
    quiver = Quiver(quiver)
    return stack_invariant(quiver, InNodeOrder([1] * quiver.node_count), fi, towards=towards, method=method)
