"""Attractor invariants, and the index in any chamber from them."""

from collections.abc import Mapping
from typing import Any, Literal

from flintquiver.algebra.expression import Expression, Operand
from flintquiver.errors import InputError
from flintquiver.invariants.branches import coulomb_branch, higgs_branch
from flintquiver.quivers.problem import attractor_point, read_problem
from flintquiver.quivers.quiver import Quiver, QuiverLike
from flintquiver.quivers.vectors import StabilityLike, VectorLike
from flintquiver.routes.request import Request, Unknown, read_attractor_invariants, require_compatible, require_method
from flintquiver.routes.table import plan_index

ATTRACTOR_METHODS = ("auto", "flow_trees", "attractor_trees")


def attractor_invariant(
    quiver: QuiverLike,
    dim: VectorLike,
    *,
    single_centered: Mapping[Any, Any] | None = None,
    unknown: Unknown = "symbolic",
    r_charges: Any = None,
    generalized: bool = False,
    zero_potential: bool = False,
    **options: Any,
) -> Expression:
    """The attractor invariant: the index at the charge's own attractor point, which never lies on a wall.

        Ω_*(d) = Ω(d; ζ = −dsz·d).

    No state of two centers exists there. So Ω_* is 1 on the nodes, and 0 on every other charge whose support has no
    oriented cycle. With a cycle it is Ω_S plus the contribution of the scaling solutions, by eq. (3.3).

    Args:
        quiver: A `Quiver`, or anything that makes one.
        dim: The rank of each node, as a list or by label.
        single_centered: Values of Ω_S by charge, as in `coulomb_branch`.
        unknown: What the other Ω_S are: "symbolic", "zero", or "generic" for a generic superpotential.
        r_charges: With "generic", the R-charge of the arrows i → j, as a matrix. By default each cycle has charge 2.
        generalized: Leave every Ω_S free, those of the nodes and of their multiples included.
        zero_potential: Take the quiver with no superpotential, as `higgs_branch` does. It may then have 2-cycles and
            edge loops, and has no Ω_S to set.
        **options: `method` and `workers`, as in `coulomb_branch`, or as in `higgs_branch` with `zero_potential`.

    Returns:
        A polynomial in the symbols `OmS`, which is a `Laurent` if none remains.

    Raises:
        InputError: If `zero_potential` comes with an option that sets the Ω_S.
        OrientedCycleError: If the quiver has an edge loop or a 2-cycle, and `zero_potential` is not set.
        NonCompactError: With "generic", if a moduli space is not compact.
        RChargeError: With "generic", if the cycles admit no R-charges.
        SizeLimitError: If the job is estimated to pass the limit on memory or time.

    Examples:
        >>> attractor_invariant(Quiver.cycle(4, 4, 4), (1, 1, 1))
        y^-2 + 2 + y^2 + OmS(1,1,1)
        >>> attractor_invariant(Quiver.kronecker(3), (2, 3))
        0
        >>> attractor_invariant(Quiver.cycle(1, 1, 1), (1, 1, 1), zero_potential=True)
        -y
    """
    if "fi" in options:
        raise InputError("the attractor invariant has its own stability. Leave out fi, or use coulomb_branch.")
    on_potential: dict[str, Any] = {"single_centered": single_centered, "unknown": unknown, "r_charges": r_charges}
    require_compatible(**on_potential, generalized=generalized, zero_potential=zero_potential)
    quiver = Quiver(quiver)
    fi = attractor_point(quiver, dim)
    if zero_potential:
        return higgs_branch(quiver, dim, fi, zero_potential=True, **options)
    return coulomb_branch(quiver, dim, fi, generalized=generalized, **on_potential, **options)


def from_attractor(
    quiver: QuiverLike,
    dim: VectorLike,
    fi: StabilityLike | None = None,
    *,
    towards: StabilityLike | None = None,
    attractor: Mapping[Any, Operand] | None = None,
    unknown: Literal["symbolic", "zero"] = "symbolic",
    generalized: bool = False,
    method: Literal["auto", "flow_trees", "attractor_trees"] = "auto",
) -> Expression:
    """The index in any chamber, from the attractor invariants of the charges up to `dim`.

        Ω(d; ζ) = Ω_*(d) + the jumps at the walls between −dsz·d and ζ,

    and each jump is made of the indices of smaller charges. The Ω_* follow the rules of the Ω_S in `coulomb_branch`:
    1 on each node, and 0 on every other charge whose support has no oriented cycle.

    Args:
        quiver: A `Quiver`, or anything that makes one. It may have no edge loops and no 2-cycles.
        dim: The rank of each node, as a list or by label.
        fi: The FI parameters, as in `coulomb_branch`. The default is the canonical stability.
        towards: A direction v. The stability is then fi + εv, which picks one side of a wall.
        attractor: Values of Ω_* by charge: numbers, or expressions in y, t and `OmS`.
        unknown: What the other Ω_* are: "symbolic" keeps them as symbols `OmAtt`, and "zero" drops them.
        generalized: Leave every Ω_* free, those of the nodes and of their multiples included.
        method: "auto" is the fast route. "flow_trees" is the flow tree formula (Alexandrov and Pioline,
            arXiv:1804.06928), whose terms `flow_trees` lists. "attractor_trees" is the attractor tree formula (Mozgovoy
            and Pioline, arXiv:2012.14358). Both are slow routes, which use no cache and no random numbers.

    Returns:
        A polynomial in the symbols `OmAtt`, which is a `Laurent` if none remains. On a single wall, "auto" gives the
        index of both sides if they agree.

    Raises:
        WallError: If the FI parameters lie on a wall where the index jumps, or on several walls. The tree formulae
            raise it on every wall.
        InputError: If `unknown` is "generic". `coulomb_branch` gives that index.
        OrientedCycleError: If the quiver has an edge loop or a 2-cycle.
        SizeLimitError: If the job is estimated to pass the limit on memory or time.

    Examples:
        >>> from_attractor(Quiver.cycle(1, 2, 2), (1, 1, 1), fi=(-1, 1, 0))
        -y^-1 - y + OmAtt(1,1,1)
        >>> from_attractor(Quiver.kronecker(3), (2, 2), method="flow_trees")
        -y^-5 - y^-3 - y^-1 - y - y^3 - y^5
    """
    require_method(method, ATTRACTOR_METHODS)
    problem = read_problem(quiver, dim, fi, towards)
    given = read_attractor_invariants(problem, attractor, unknown, generalized)
    if method == "auto":
        return plan_index(Request(problem, given), "coulomb").run()
    from flintquiver.routes.trees import plan_attractor_trees, plan_flow_trees  # slow to import

    return (plan_flow_trees if method == "flow_trees" else plan_attractor_trees)(problem, given).run()
