"""Quivers with a generic superpotential: their single-centered invariants, and the χ_y genus."""

from typing import Any, get_args

from flintquiver.algebra.expression import Laurent
from flintquiver.algebra.single_centered import SingleCenteredValues
from flintquiver.engine.generic import GenericMethod
from flintquiver.quivers.lattice import Vector
from flintquiver.quivers.problem import read_problem
from flintquiver.quivers.quiver import QuiverLike
from flintquiver.quivers.vectors import StabilityLike, VectorLike
from flintquiver.routes.generic import plan_single_centered
from flintquiver.routes.genus import plan_genus
from flintquiver.routes.request import require_method

GENUS_METHODS: tuple[GenericMethod, ...] = get_args(GenericMethod)


def single_centered_invariants(quiver: QuiverLike, dim: VectorLike, *, r_charges: Any = None) -> dict[Vector, Laurent]:
    """The single-centered invariants Ω_S of a generic superpotential, at all charges up to `dim`.

    They are the unknowns of the Coulomb branch formula, eqs. (3.3) and (3.4). The paper conjectures that they depend
    on t alone. The χ_y genus, which is the index at t = y, then fixes them one after another:

        Ω_S(d; t = y) = (the χ_y genus at d) − (the Coulomb branch formula with Ω_S(d) = 0, at t = y).

    The genus comes from the cheaper of the two routes of `chi_y_genus`. Each value is kept in the cache under its own
    sub-quiver, where any larger quiver finds it. docs/standing.md says what is proved and what is only checked.

    Args:
        quiver: A `Quiver`, or anything that makes one. It may have no edge loops and no 2-cycles.
        dim: The largest rank of each node, as a list or by label.
        r_charges: A matrix with the R-charge of the arrows i → j. The superpotential holds the cycles of charge 2, and
            every cycle must have a positive integer charge. By default each simple cycle has charge 2.

    Returns:
        A Laurent polynomial in t for each charge whose support has an oriented cycle, by rising total rank. The dict
        can be passed as `single_centered`.

    Raises:
        NonCompactError: If a moduli space is not compact. Its `charge` is the smallest at which that shows.
        RChargeError: If the cycles admit no default R-charges, or the given ones do not fit.
        OrientedCycleError: If the quiver has an edge loop or a 2-cycle.
        SizeLimitError: If the job is estimated to pass the limit on memory or time.

    Warns:
        CompactnessWarning: If compactness is only tested at some charge. It is certain with the default R-charges, if
            every rank is 1 or a node of rank 1 lies on every oriented cycle.

    Examples:
        >>> from flintquiver import Quiver
        >>> single_centered_invariants(Quiver.cycle(8, 4, 4), dim=(1, 1, 2))
        {(1, 1, 1): 0, (1, 1, 2): t^-3 + 34*t^-1 + 34*t + t^3}
    """
    return SingleCenteredValues(plan_single_centered(read_problem(quiver, dim, None, None), r_charges).run())


def chi_y_genus(
    quiver: QuiverLike,
    dim: VectorLike,
    fi: StabilityLike | None = None,
    *,
    towards: StabilityLike | None = None,
    r_charges: Any = None,
    method: GenericMethod = "auto",
) -> Laurent:
    """The χ_y genus of the moduli space with a generic superpotential: the index of eq. (3.9) at t = y,

        Ω(d; y, t = y) = (−y)^−dim Σ_{p,q} (−1)^(p+q) h^{p,q} y^(2p).

    It is what Jeffrey–Kirwan residues give (Hori, Kim and Yi, arXiv:1407.2567), except that at a d that is not
    primitive they give the rational invariant, and this is the integer one. Unlike the Hodge numbers it does not rest
    on the conjecture that Ω_S is free of y. At a primitive d it can exist although a smaller Ω_S does not.

    Args:
        quiver: A `Quiver`, or anything that makes one. It may have no edge loops and no 2-cycles.
        dim: The rank of each node, as a list or by label.
        fi: The FI parameters, as in `coulomb_branch`.
        towards: A direction v. The stability is then fi + εv.
        r_charges: The R-charges of the arrows, as in `single_centered_invariants`.
        method: "series" is the constant term of the residues' integrand. It serves every chamber, and is checked but
            not proved. "localization" is proved. It needs the default R-charges, and a node of rank 1 on every cycle
            whose FI parameter is the only positive or the only negative one. "auto" takes the cheaper.

    Returns:
        A Laurent polynomial in y. On a single wall it is the genus of both sides, if they agree. Its coefficients are
        no Betti numbers, so with a cycle it refuses `betti_numbers` and the like.

    Raises:
        NonCompactError: If the moduli space is not compact or, where d is not primitive, a smaller one is not.
        RChargeError: If the cycles admit no default R-charges, or the given ones do not fit.
        OrientedCycleError: If the quiver has an edge loop or a 2-cycle, or "localization" finds no such node.
        StabilityError: If "localization" does not serve the chamber.
        WallError: If the FI parameters lie on a wall where the genus jumps, or on several walls.
        SizeLimitError: If the job is estimated to pass the limit on memory or time.

    Warns:
        CompactnessWarning: If compactness is only tested, as in `single_centered_invariants`.

    Examples:
        >>> from flintquiver import Quiver
        >>> chi_y_genus(Quiver.cycle(4, 4, 4), dim=(1, 1, 1), fi=(2, -1, -1))
        2*y^-2 + 20 + 2*y^2
    """
    require_method(method, GENUS_METHODS)
    return plan_genus(read_problem(quiver, dim, fi, towards), method, r_charges).run()
