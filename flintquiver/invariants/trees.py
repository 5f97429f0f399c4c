"""Flow trees and attractor trees: the list of bound states, and two slow routes to the index."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache, partial
from typing import Any, Literal

from flintquiver.algebra.expression import Expression, Operand, from_terms
from flintquiver.engine.given import GivenInvariants
from flintquiver.invariants.attractors import read_attractor_invariants
from flintquiver.invariants.routes import IndexFunction, Request, route
from flintquiver.limits import require_memory, require_time, slow_route_limit
from flintquiver.quivers.lattice import Vector, box, has_cycle_on, support
from flintquiver.quivers.problem import Problem, read_problem
from flintquiver.quivers.quiver import QuiverLike
from flintquiver.quivers.stability import centered
from flintquiver.quivers.vectors import StabilityLike, VectorLike, read_stability
from flintquiver.trees import cost
from flintquiver.trees.attractor import AttractorTrees
from flintquiver.trees.flow import Flow
from flintquiver.trees.listing import FlowTree, list_trees
from flintquiver.trees.planes import arrow_entries
from flintquiver.trees.rational import Invariants, Leaves, leaves_up_to, to_integer, to_rational
from flintquiver.trees.single_centered import attractor_invariants

__all__ = ["FlowTree", "attractor_tree_index", "flow_tree_index", "flow_trees"]


def flow_trees(
    quiver: QuiverLike,
    dim: VectorLike,
    fi: StabilityLike | None = None,
    *,
    towards: StabilityLike | None = None,
    attractor: Mapping[Any, Operand] | None = None,
    unknown: Literal["symbolic", "zero"] = "symbolic",
    generalized: bool = False,
    binary: bool = False,
) -> tuple[FlowTree, ...]:
    """The bound states that make up an index, each with its contribution and the walls at which it falls apart.

    A charge γ flows from ζ along ζ − s·dsz·γ, s > 0. At a wall it can split, and each part flows on from there, until
    every leaf reaches its attractor point. A split into two has the weight

        κ(m) = (−1)^(m−1) (y^m − y^−m) / (y − 1/y),        m = |⟨γ_L, γ_R⟩|,

    and a leaf has its rational attractor invariant Ω̄_* (Alexandrov and Pioline, arXiv:1804.06928; proved by Argüz and
    Bousseau, arXiv:2102.11200). The contributions add up to the rational invariant of eq. (3.3),

        Ω̄(d) = Σ_{m | d} (y − 1/y) / (m (y^m − y^−m)) · Ω(d/m; y^m),

    which is the index Ω if d is primitive. The multiples of a node have Ω̄_* ≠ 0, so they are leaves too.

    Args:
        quiver: A `Quiver`, or anything that makes one. It may have no edge loops and no 2-cycles.
        dim: The rank of each node, as a list or by label.
        fi: Where the flow starts, as in `coulomb_branch`. The default is the canonical stability. That flows straight
            to ζ = 0, where all the walls meet, so that each tree has a single vertex.
        towards: A direction v. The flow then starts at integer FI parameters in the chamber of fi + εv.
        attractor: Values of Ω_* by charge, as in `from_attractor`.
        unknown: What the other Ω_* are: "symbolic" keeps them as symbols `OmAtt`, and "zero" drops them.
        generalized: Leave every Ω_* free, those of the nodes and of their multiples included.
        binary: Show a vertex with more than two children as the binary trees that a small perturbation of the FI
            parameters makes of it. These depend on the perturbation. The contribution of a child is then just the
            product of its κ and Ω̄_*, while that of a whole tree also has its symmetry factor and its multiplicity.

    Returns:
        The trees whose contribution is not zero. Each prints as indented text, and `plot` draws them.

    Raises:
        WallError: If the FI parameters lie on a wall.
        OrientedCycleError: If the quiver has an edge loop or a 2-cycle.
        SizeLimitError: If the job is estimated to pass the limit on memory, or that on the time of a slow route.

    Examples:
        >>> for tree in flow_trees("a -> b 2; b -> c 1", dim=(1, 1, 1), fi=(2, 1, -3)):
        ...     print(tree)
        (1,1,1) splits at fi = (0,2,-2): -y^-1 - y
          (1,0,0)
          (0,1,1) splits at fi = (-4,0,0)
            (0,1,0)
            (0,0,1)
    """
    problem = read_problem(quiver, dim, fi, towards)
    leaves = _checked_leaves(
        problem, read_attractor_invariants(problem, attractor, unknown, generalized), cost.LISTING_FACTOR
    )
    problem.require_no_wall()
    if fi is None or towards is not None:
        start = tuple(map(Fraction, problem.embed(problem.stability)))
    else:
        start = centered(read_stability(fi, problem.quiver, "fi", problem.dim), problem.dim)
    return list_trees(problem.quiver.dsz, problem.dim, start, leaves, bool(binary))


def flow_tree_index(problem: Problem, given: GivenInvariants) -> Expression:
    """Ω by the flow tree formula, from the given attractor invariants."""
    leaves = _checked_leaves(problem, given)
    problem.require_no_wall()
    return _sum_of_flow_trees(problem, leaves)


def attractor_tree_index(problem: Problem, given: GivenInvariants) -> Expression:
    """Ω by the attractor tree formula, from the given attractor invariants."""
    problem.require_dsz_quiver()
    require_time(_attractor_tree_microseconds(problem, given), "attractor tree")
    problem.require_no_wall()
    trees = AttractorTrees(problem.quiver.dsz).solve(problem.dim, lambda charge, _: to_rational(given.value, charge))
    return to_integer(partial(trees.rational_index, stability=problem.embed(problem.stability)), problem.dim)


@route("flow", "trees")
def _flow_tree_route(request: Request) -> IndexFunction:
    """The request gives the Ω_S. Where they differ from the Ω_*, the attractor trees convert them."""
    whole, given = request.problem, request.given
    if not (given.generalized or whole.named_cycle()):
        return partial(_sum_of_flow_trees, leaves=_checked_leaves(whole, given))
    whole.require_dsz_quiver()

    def possible_leaves() -> list[Vector]:
        charges = list(box(whole.dim))[1:]
        is_cyclic = partial(has_cycle_on, whole.quiver.adjacency)
        return [charge for charge in charges if given.generalized or len(support(charge)) == 1 or is_cyclic(charge)]

    conversion = 3 * _attractor_tree_microseconds(whole, given) // 2
    require_time(conversion + _flow_microseconds(whole, possible_leaves), "flow tree")
    attractor = attractor_invariants(whole.quiver.dsz, whole.dim, lambda charge: from_terms(given.during(charge)))
    leaves = leaves_up_to(whole.dim, attractor.__getitem__)
    return lambda side: given.finish(_sum_of_flow_trees(side, leaves))


def _sum_of_flow_trees(problem: Problem, leaves: Leaves) -> Expression:
    flow, stability = Flow(problem.quiver.dsz), problem.embed(problem.stability)
    rational: Invariants = partial(flow.rational_index, stability=stability, leaves=leaves)
    return to_integer(rational, problem.dim)


def _checked_leaves(problem: Problem, given: GivenInvariants, factor: int = 1) -> Leaves:
    """The leaves, once their flow trees are known to finish."""
    problem.require_dsz_quiver()
    leaves = cache(lambda: leaves_up_to(problem.dim, given.value))
    require_time(_flow_microseconds(problem, lambda: list(leaves()), factor), "flow tree")
    return leaves()


def _flow_microseconds(problem: Problem, leaves: Callable[[], list[Vector]], factor: int = 1) -> int:
    """The estimate of time. A job that would finish in time, but not fit in memory, is refused here."""
    steps, entries = factor * cost.flow_steps(problem.dim, leaves), arrow_entries(problem.dsz, problem.ranks)
    return _within_memory(cost.flow_microseconds(steps, entries), cost.flow_memory(steps, entries))


def _attractor_tree_microseconds(problem: Problem, given: GivenInvariants) -> int:
    def symbols() -> list[Vector]:
        return [charge for charge in box(problem.dim) if any(charge) and given.is_symbol(charge)]

    entries = arrow_entries(problem.dsz, problem.ranks)
    microseconds = cost.attractor_microseconds(problem.dim, entries, symbols)
    return _within_memory(microseconds, cost.attractor_memory(problem.ranks, entries))


def _within_memory(microseconds: int, memory: int) -> int:
    # The time is the better reason to give, since more memory would not help.
    if microseconds <= slow_route_limit() * 10**6:
        require_memory(memory)
    return microseconds
