"""Indices as closed forms in a multiplier m on the DSZ matrix."""

import inspect
from collections.abc import Callable
from functools import partial
from typing import Any

from flintquiver.algebra.expression import Expression, from_ratio, ratio_of
from flintquiver.algebra.multiplier_formula import MultiplierFormula
from flintquiver.algebra.ratio import Ratio
from flintquiver.engine.given import GivenInvariants
from flintquiver.errors import InputError, quoted
from flintquiver.invariants.branches import coulomb_branch, higgs_branch, stack_invariant
from flintquiver.invariants.coulomb_index import coulomb_index
from flintquiver.limits import Cost
from flintquiver.literal.cost import reineke_cost
from flintquiver.literal.higgs import index_from_stack_invariants, reineke
from flintquiver.literal.multiplier import arrow_weight, scaled_index
from flintquiver.quivers.problem import read_problem
from flintquiver.quivers.quiver import Quiver
from flintquiver.routes.multiplier import coefficients_by_powers, coulomb_with_multiplier


def with_multiplier(function: Callable[..., Expression], /, *arguments: Any, **options: Any) -> MultiplierFormula:
    """An index with every arrow replaced by m arrows, as one formula for all integers m ≥ 1.

    The formula is a Laurent polynomial in u = (−y)^m and a polynomial in m, on each residue class of m. It comes from
    eqs. (2.33), (3.3) and (4.2) as printed, and so reaches only their ranks. Each Ω_S is the same for all m.

    Args:
        function: One of `coulomb_index`, `stack_invariant`, `higgs_branch` and `coulomb_branch`.
        *arguments: The arguments of that function, for m = 1.
        **options: Its keywords. A generic superpotential is refused, since its Ω_S depend on m.

    Returns:
        The formula. Call it with a number m to get that index.

    Raises:
        InputError: If the function or an option takes no multiplier. The function's own errors apply too.
        SizeLimitError: If the printed formula is estimated to pass the limit on slow routes.

    Examples:
        >>> projective_space = with_multiplier(higgs_branch, Quiver.kronecker(1), dim=(1, 1))
        >>> projective_space
        -y*u^-1/(1 - y^2) + y*u/(1 - y^2)
        with u = (-y)^m, for integers m >= 1
        >>> projective_space(3)
        y^-2 + 1 + y^2
    """
    if function not in (coulomb_index, stack_invariant, higgs_branch, coulomb_branch):
        raise InputError(
            f"{quoted(function)} takes no multiplier. "
            "Give coulomb_index, stack_invariant, higgs_branch or coulomb_branch."
        )
    call = inspect.signature(function).bind(*arguments, **options)
    call.apply_defaults()
    named = call.arguments
    if function is coulomb_index:
        index = scaled_index(ratio_of(coulomb_index(**named)), Quiver(named["dsz"]).node_count, residue=0)
        return MultiplierFormula([coefficients_by_powers(from_ratio(index), residue=0)])
    if named["method"] not in ("auto", "literal"):
        raise InputError(f"method is {quoted(named['method'])}, which takes no multiplier. Leave it out.")
    if named.get("scheduler") is not None:
        raise InputError("a formula with a multiplier is not computed in pieces. Leave out scheduler.")
    problem = read_problem(named["quiver"], named["dim"], named["fi"], named["towards"])
    if function is coulomb_branch:
        if named["unknown"] == "generic" or named["r_charges"] is not None:
            raise InputError(
                "the single-centered invariants of a generic superpotential depend on the multiplier. "
                'Leave out unknown="generic" and r_charges, and substitute the values for each m afterwards.'
            )
        given = GivenInvariants(problem.quiver, named["single_centered"], named["unknown"], named["generalized"])
        return coulomb_with_multiplier(problem, given)
    if function is higgs_branch and not named["zero_potential"]:
        problem.require_no_cycle()
    Cost(2 * reineke_cost(problem.ranks).microseconds).require(slow_route="literal")
    problem.require_no_wall()

    def higgs(residue: int) -> Ratio:
        stack = partial(reineke, arrow=arrow_weight(residue))
        if function is stack_invariant:
            return stack(problem.adjacency, problem.ranks, problem.stability)
        return index_from_stack_invariants(stack, problem.adjacency, problem.ranks, problem.generic_stability)

    return MultiplierFormula([coefficients_by_powers(from_ratio(higgs(residue)), residue) for residue in (0, 1)])
