"""The parts of the Coulomb branch formula as printed: H factors, and the sum over sets of centers."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from flintquiver.algebra.expression import Expression, RationalFunction, from_terms, terms_of, total_of
from flintquiver.algebra.numbers import format_vector
from flintquiver.algebra.symbols import collect
from flintquiver.errors import InputError, quoted
from flintquiver.invariants.collinear import RationalMatrixLike
from flintquiver.literal import minimal_modification as modification
from flintquiver.literal.cost import coulomb_cost
from flintquiver.literal.coulomb import CoulombTerm
from flintquiver.literal.h_factors import Constituent, HFactors, total_charge
from flintquiver.parsing.values import ValueLike, read_value
from flintquiver.quivers.problem import read_problem
from flintquiver.quivers.quiver import Quiver, QuiverLike
from flintquiver.quivers.vectors import StabilityLike, VectorLike
from flintquiver.routes.h_tables import HKey, read_product
from flintquiver.routes.printed import deformed_quiver, plan_h_factors, plan_terms
from flintquiver.routes.request import Unknown, read_request
from flintquiver.routes.table import with_single_centered


class Breakdown(NamedTuple):
    """The Coulomb branch formula term by term, as `coulomb_breakdown` returns it. `print` lists the terms."""

    terms: tuple[CoulombTerm, ...]
    """One term for each set of centers whose weight is not zero."""
    total: Expression
    """The sum of the contributions: the index."""

    def __str__(self) -> str:
        blocks = []
        for term in self.terms:
            cover = f", in the {term.cover}-fold cover" if term.cover > 1 else ""
            blocks.append(
                f"centers {' '.join(map(format_vector, term.centers))}{cover}\n"
                f"  Coulomb index    {term.coulomb_index}\n"
                f"  symmetry factor  {term.symmetry_factor}\n"
                f"  weight           {term.weight}\n"
                f"  contribution     {term.contribution}"
            )
        return "\n".join([*blocks, f"total {self.total}"])


def minimal_modification(function: ValueLike) -> Expression:
    """The Laurent polynomial, symmetric under y → 1/y, that agrees with a function about y = 0 up to the power y^0.

    If f = Σ f_k y^k, then the contour integral of eq. (A.1) gives

        f_0 + Σ_{k>0} f_{−k} (y^k + y^−k).

    Args:
        function: A rational function f of y, or its text. Symbols and t count as constants.

    Returns:
        The minimal modification of f.

    Raises:
        InputError: If a denominator holds t.

    Examples:
        >>> from flintquiver import y
        >>> minimal_modification((y**-4 + y**4) / (y - 1 / y) ** 2)
        y^-2 + 2 + y^2
    """
    terms = terms_of(read_value(function, "the function"))
    if any(t_power for ratio in terms.values() for _, t_power, _ in ratio.denominator_rows()):
        raise InputError(f"{quoted(function)} has t in a denominator. Multiply that factor away first.")
    return from_terms(collect((key, modification.minimal_modification(ratio)) for key, ratio in terms.items()))


def h_factor(
    quiver: QuiverLike,
    charges: Sequence[VectorLike],
    multiplicities: VectorLike,
    *,
    perturbed: "RationalMatrixLike | None" = None,
) -> RationalFunction:
    """The factor H({β_i}; {m_i}; y), which accounts for scaling solutions in eq. (3.4),

        Ω_tot(α; y) = Ω_S(α; y) + Σ H({β_i}; {m_i}; y) Π Ω_S(β_i; y^m_i),        Σ m_i β_i = α.

    The minimal modification hypothesis fixes it: H is symmetric under y → 1/y, vanishes at y = 0, and makes the
    coefficient of its product in the index a Laurent polynomial. It does not depend on the FI parameters.

    Args:
        quiver: A `Quiver`, or anything that makes one.
        charges: The charges β_i. A charge may be repeated.
        multiplicities: The positive integer m_i of each charge.
        perturbed: A rational DSZ matrix near the quiver's, eq. (3.7). Where the DSZ products of some centers add up to
            zero, H depends on it, as `coulomb_index` does. By default a fixed lexicographic deformation decides.

    Returns:
        A rational function of y, which is zero for fewer than three charges.

    Raises:
        DimensionVectorError: If the charges do not fit the quiver or the multiplicities.
        OrientedCycleError: If the quiver has an edge loop or a 2-cycle.
        SizeLimitError: If the job is estimated to pass the limit on slow routes.

    Examples:
        >>> h_factor(Quiver.cycle(4, 4, 4), [(1, 0, 0), (0, 1, 0), (0, 0, 1)], (1, 1, 1))
        -2*y^2/(1 - 2*y^2 + y^4)
    """
    quiver = Quiver(quiver)
    product = read_product(charges, multiplicities, quiver)
    problem = read_problem(quiver, total_charge(product), None, None)
    coulomb_cost(tuple(Counter(product).values())).require(slow_route="literal")
    deformed = deformed_quiver(problem, perturbed)
    restricted = (Constituent(problem.restrict(charge), multiplicity) for charge, multiplicity in product)
    return RationalFunction(HFactors(deformed)(tuple(restricted)))


def h_factors(
    quiver: QuiverLike,
    dim: VectorLike,
    *,
    single_centered: Mapping[Any, Any] | None = None,
    unknown: Unknown = "symbolic",
    r_charges: Any = None,
    generalized: bool = False,
    perturbed: "RationalMatrixLike | None" = None,
) -> dict[HKey, RationalFunction]:
    """Every factor H of eq. (3.4) that is not zero and can enter the index at `dim`, those of sub-quivers included.

    An H cannot enter if one of the Ω_S that it multiplies is zero. That is all that the options on Ω_S change here.

    Args:
        quiver: A `Quiver`, or anything that makes one.
        dim: The rank of each node, as a list or by label.
        single_centered: Values of Ω_S by charge, as in `coulomb_branch`.
        unknown: What the other Ω_S are, as in `coulomb_branch`.
        r_charges: The R-charges for `unknown="generic"`, as in `coulomb_branch`.
        generalized: Leave every Ω_S free, so that every H can enter.
        perturbed: A rational DSZ matrix that breaks ties, as in `h_factor`.

    Returns:
        The values of `h_factor`, keyed by (charges, multiplicities).

    Raises:
        OrientedCycleError: If the quiver has an edge loop or a 2-cycle.
        SizeLimitError: If the job is estimated to pass the limit on slow routes.

    Examples:
        >>> h_factors(Quiver.cycle(4, 4, 4), (1, 1, 1))
        {(((0, 0, 1), (0, 1, 0), (1, 0, 0)), (1, 1, 1)): -2*y^2/(1 - 2*y^2 + y^4)}
    """
    request = read_request(read_problem(quiver, dim, None, None), single_centered, unknown, r_charges, generalized)
    return with_single_centered(request, partial(plan_h_factors, perturbed=perturbed)).run()


def coulomb_breakdown(
    quiver: QuiverLike,
    dim: VectorLike,
    fi: StabilityLike | None = None,
    *,
    towards: StabilityLike | None = None,
    single_centered: Mapping[Any, Any] | None = None,
    unknown: Unknown = "symbolic",
    r_charges: Any = None,
    generalized: bool = False,
    perturbed: "RationalMatrixLike | None" = None,
    h_values: Mapping[Any, Any] | None = None,
) -> Breakdown:
    """The Coulomb branch formula, eq. (3.3), with one term for each set of centers.

        Ω̄(γ) = Σ_{α_1+…+α_n=γ} g({α_i})/|Aut| · Π Ω̄_tot(α_i).

    Here g is the Coulomb index, with F taken from its closed form. If γ is not primitive, further terms turn the
    rational index Ω̄ into the integer one.

    Args:
        quiver: A `Quiver`, or anything that makes one.
        dim: The rank of each node, as a list or by label.
        fi: The FI parameters, as in `coulomb_branch`.
        towards: A direction v. The stability is then fi + εv, which picks one side of a wall.
        single_centered: Values of Ω_S by charge, as in `coulomb_branch`.
        unknown: What the other Ω_S are, as in `coulomb_branch`.
        r_charges: The R-charges for `unknown="generic"`, as in `coulomb_branch`.
        generalized: Leave every Ω_S free, those of the nodes and of their multiples included.
        perturbed: A rational DSZ matrix that breaks ties, eq. (3.7). The terms depend on it, and the total does not.
        h_values: Values of H, keyed as in `h_factors`, to use in place of the minimal modification hypothesis. An H
            that is left out is zero.

    Returns:
        The terms, and their total, which is the index.

    Raises:
        WallError: If the FI parameters lie on a wall.
        OrientedCycleError: If the quiver has an edge loop or a 2-cycle.
        SizeLimitError: If the job is estimated to pass the limit on slow routes.

    Examples:
        >>> [term.contribution for term in coulomb_breakdown(Quiver.kronecker(2), (1, 2)).terms]
        [-1/2*y^-2 - 1/2*y^2, 1/2*y^-2 + 1 + 1/2*y^2]
    """
    problem = read_problem(quiver, dim, fi, towards)
    request = read_request(problem, single_centered, unknown, r_charges, generalized)
    terms_at = with_single_centered(request, partial(plan_terms, perturbed=perturbed, h_values=h_values)).run()
    problem.require_no_wall()
    terms = terms_at(problem)
    return Breakdown(terms, total_of(term.contribution for term in terms))
