"""Mutations of a problem, and of the single-centered invariants in its index."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

from flintquiver.algebra.expression import Expression, from_symbol, replace_symbols
from flintquiver.algebra.numbers import format_vector, read_integer, read_sequence
from flintquiver.algebra.symbols import SINGLE_CENTERED, Symbol
from flintquiver.errors import DimensionVectorError, InputError, quoted
from flintquiver.parsing.values import ValueLike, read_value
from flintquiver.quivers import mutation
from flintquiver.quivers.lattice import Vector, apply, has_cycle_on
from flintquiver.quivers.problem import read_dsz_quiver
from flintquiver.quivers.quiver import Quiver, QuiverLike
from flintquiver.quivers.stability import centered
from flintquiver.quivers.vectors import (
    InNodeOrder,
    StabilityLike,
    VectorLike,
    read_charge,
    read_dimension_vector,
    read_integers,
    read_node,
    read_stability,
)
from flintquiver.wording import Message, option_name


class Mutation(NamedTuple):
    """A mutated problem, in the order in which the branch formulae take it."""

    quiver: Quiver
    dim: Vector
    fi: tuple[Fraction, ...]


def mutate(
    quiver: QuiverLike,
    dim: VectorLike,
    fi: StabilityLike | None,
    node: int | str | Sequence[int | str],
    *,
    side: Literal["left", "right"] = "right",
    multiplicity: int | Sequence[int] = 1,
    allow_negative: bool = False,
) -> Mutation:
    """Mutate at a node k, or at several from first to last. With w_j = M [a_jk]₊ on the right, M [−a_jk]₊ on the left,

        N_k → −N_k + Σ_j w_j N_j,        ζ_k → −ζ_k,        ζ_i → ζ_i + w_i ζ_k.

    Here a is the DSZ matrix and [x]₊ = max(0, x); see appendix A.7. Ω is invariant under a right mutation where
    ζ_k < 0, and under a left one where ζ_k > 0, once `mutate_single_centered` has carried the Ω_S along.

    Args:
        quiver: A quiver without edge loops and 2-cycles.
        dim: The dimension vector N.
        fi: The FI parameters ζ, or a slope. None is the canonical stability.
        node: The node k, by its position or its label, or a list of nodes.
        side: "right" or "left".
        multiplicity: M = Σ ℓ² Ω_S(ℓ e_k), which is 1 for ordinary quivers. One integer, or one for each step.
        allow_negative: Accept and return negative ranks.

    Returns:
        The mutated quiver, dimension vector and FI parameters.

    Raises:
        InputError: There is no such node or side.
        DimensionVectorError: A rank becomes negative, and `allow_negative` is not set.
        OrientedCycleError: The quiver has an edge loop or a 2-cycle.

    Examples:
        >>> mutate(Quiver.kronecker(3), (2, 5), (5, -2), node=1)[:2]
        (Quiver([[0, 0], [3, 0]]), (2, 1))
    """
    quiver = read_dsz_quiver(quiver)
    dsz = quiver.dsz
    if side not in ("left", "right"):
        raise InputError(f'side is {quoted(side)}. Give "left" or "right".')
    ranks = read_integers(dim, quiver, "dim") if allow_negative else read_dimension_vector(dim, quiver, fi)
    parameters = read_stability(InNodeOrder(apply(dsz, ranks)) if fi is None else fi, quiver, "fi")
    # A slope must become FI parameters first. Only a true dimension vector has one.
    if sum(value * rank for value, rank in zip(parameters, ranks, strict=True)):
        parameters = centered(parameters, read_charge(InNodeOrder(ranks), quiver, "dim"))
    for k, factor in _read_steps(node, multiplicity, quiver):
        weights = mutation.mutation_weights(dsz, k, side, factor)
        ranks, parameters = mutation.mutated_vector(ranks, k, weights), mutation.mutated_fi(parameters, k, weights)
        dsz = mutation.mutated_dsz(dsz, k, factor)
        if min(ranks) < 0 and not allow_negative:
            raise DimensionVectorError(
                Message(
                    f"the {side} mutation at node {k} gives the dimension vector {format_vector(ranks)}, which has a "
                    "negative entry and so no moduli space. Mutate elsewhere, or pass ",
                    option_name("allow_negative", True),
                    " to get it all the same.",
                )
            )
    return Mutation(Quiver(dsz, quiver.labels), ranks, parameters)


def mutate_single_centered(
    expression: ValueLike,
    quiver: QuiverLike,
    node: int | str | Sequence[int | str],
    *,
    multiplicity: int | Sequence[int] = 1,
    generalized: bool = False,
    relabel: bool = True,
) -> Expression:
    """Write the OmS of a quiver as those of its mutation, which is the same on the left and on the right:

        γ_k → −γ_k + M Σ_j γ_j [a_jk]₊ − M [Σ_j γ_j a_jk]₊,        multiples of e_k fixed.

    An OmS is dropped if its new charge has a negative entry or no oriented cycle. To go back, call this with the
    mutated quiver and the nodes reversed.

    Args:
        expression: An index of the quiver, as an Expression, text or sympy.
        quiver: The quiver before the mutation.
        node: The node k, by its position or its label, or a list of nodes.
        multiplicity: M, as in `mutate`.
        generalized: Keep the OmS whose new charge has no oriented cycle.
        relabel: If False, only drop the OmS that must vanish, and leave the charges of the others.

    Returns:
        The expression in the OmS of the mutated quiver.

    Raises:
        InputError: There is no such node, or a charge does not fit the quiver.

    Examples:
        >>> mutate_single_centered("OmS(1,1,1) + OmS(4,1,1)", Quiver.cycle(3, 3, 3), node=0)
        OmS(2,1,1)
    """
    quiver = read_dsz_quiver(quiver)
    steps = _read_steps(node, multiplicity, quiver)

    def carried(symbol: Symbol) -> Expression | None:
        if symbol.name != SINGLE_CENTERED:
            return None
        dsz, charge = quiver.dsz, read_charge(symbol.charge, quiver.node_count, f"the charge of {symbol}")
        for k, factor in steps:
            charge = mutation.mutated_single_centered_charge(dsz, charge, k, factor)
            dsz = mutation.mutated_dsz(dsz, k, factor)
            if min(charge) < 0 or not (generalized or sum(charge) == 1 or has_cycle_on(dsz, charge)):
                return Expression(0)
        return from_symbol(symbol._replace(charge=charge)) if relabel else None

    return replace_symbols(read_value(expression, "the expression"), carried)


def _read_steps(node: object, multiplicity: object, quiver: Quiver) -> list[tuple[int, int]]:
    nodes = [node] if (listed := read_sequence(node)) is None else listed
    factors = [multiplicity] * len(nodes) if (listed := read_sequence(multiplicity)) is None else listed
    if len(factors) != len(nodes):
        raise InputError(f"multiplicity is {quoted(multiplicity)}. Give one integer, or one for each node mutated.")
    steps = []
    for given_node, given_factor in zip(nodes, factors, strict=True):
        if (factor := read_integer(given_factor)) is None or factor < 1:
            raise InputError(f"the multiplicity is {quoted(given_factor)}. Give a positive integer.")
        steps.append((read_node(given_node, quiver), factor))
    return steps
