"""The single-centered invariants of Abelian cycles with a generic superpotential."""

from collections.abc import Iterator
from math import prod

from flintquiver.algebra.expression import Laurent, from_ratio
from flintquiver.algebra.numbers import read_integer, read_sequence
from flintquiver.algebra.ratio import ONE, Ratio, T, Y
from flintquiver.algebra.single_centered import SingleCenteredValues
from flintquiver.errors import QuiverError, SizeLimitError, quoted
from flintquiver.literal.minimal_modification import minimal_modification
from flintquiver.potential.complete_intersection import complete_intersection_genus
from flintquiver.quivers.lattice import Matrix, Vector, support
from flintquiver.quivers.problem import read_dsz_quiver
from flintquiver.quivers.quiver import QuiverLike
from flintquiver.quivers.vectors import VectorLike, read_charge

MAX_CYCLE_ARROWS = 400
MAX_SEARCHED_NODES = 30


def cyclic_single_centered(arrows: VectorLike) -> Laurent:
    """Ω_S(1, …, 1) of the cycle with a_1, …, a_n arrows, as a Laurent polynomial in t (arXiv:1302.5498, appendix A.6).

    In one chamber the moduli space is a complete intersection of a_n divisors of degree (1, …, 1) in
    Π_{i<n} P^(a_i − 1), of dimension D. Its index at y = t is (−t)^−D Σ_p (−t²)^p χ(Ω^p). Ω_S is that less the
    multi-centered part, which is the cohomology that comes from the ambient space by the Lefschetz theorem.

    It takes polynomial time in the number of nodes. `single_centered_invariants` serves any other quiver and any ranks.

    Args:
        arrows: The number of arrows from each node to the next.

    Returns:
        The value for a generic superpotential.

    Raises:
        QuiverError: If there are fewer than three numbers, or one is not a positive integer.
        SizeLimitError: If there are more than 400 arrows.

    Examples:
        >>> cyclic_single_centered((4, 4, 4))
        t^-2 + 18 + t^2
    """
    counts = [read_integer(count) or 0 for count in read_sequence(arrows) or ()]
    if len(counts) < 3 or min(counts) < 1:
        raise QuiverError(f"{quoted(arrows)} is not a cycle. Give three or more positive numbers of arrows.")
    if sum(counts) > MAX_CYCLE_ARROWS:
        raise SizeLimitError(
            f"the cycle has {quoted(sum(counts))} arrows, and the limit is {MAX_CYCLE_ARROWS}. Use fewer."
        )
    *sizes, divisors = counts
    dimension = sum(sizes) - len(sizes) - divisors
    genus = complete_intersection_genus(sizes, divisors)
    total = (-T) ** -dimension * Ratio.laurent({(0, 2 * p): (-1) ** p * value for p, value in enumerate(genus)})
    ambient = prod(((ONE - Y ** (2 * size)) / (ONE - Y**2) for size in sizes), start=(-Y) ** -dimension)
    return Laurent(from_ratio(total - minimal_modification(ambient).substitute(T, T)))


def plain_cycle_values(quiver: QuiverLike, dim: VectorLike | None = None) -> dict[Vector, Laurent]:
    """`cyclic_single_centered` of each Abelian sub-quiver that is a cycle with no other arrows, for `single_centered=`.

    `unknown="generic"` gives these values and all the others too.

    Args:
        quiver: A `Quiver`, or anything that makes one.
        dim: If given, only its nodes of positive rank are searched.

    Returns:
        A Laurent polynomial in t for the charge of each such cycle.

    Raises:
        OrientedCycleError: If the quiver has an edge loop or a 2-cycle.
        SizeLimitError: If there are more than 30 nodes to search, or a cycle has more than 400 arrows.

    Examples:
        >>> from flintquiver import Quiver, coulomb_branch
        >>> triangle = Quiver.cycle(3, 3, 3)
        >>> coulomb_branch(triangle, (1, 1, 1), single_centered=plain_cycle_values(triangle)).hodge_numbers()
        [[1, 1], [1, 1]]
    """
    quiver = read_dsz_quiver(quiver)
    size, dsz = quiver.node_count, quiver.dsz
    nodes = tuple(range(size)) if dim is None else support(read_charge(dim, quiver, "dim"))
    if len(nodes) > MAX_SEARCHED_NODES:
        raise SizeLimitError(f"cycles are sought among up to {MAX_SEARCHED_NODES} nodes, not {len(nodes)}. Give dim.")
    values = {
        tuple(int(node in cycle) for node in range(size)): cyclic_single_centered(
            [dsz[tail][head] for tail, head in zip(cycle, (*cycle[1:], cycle[0]), strict=True)]
        )
        for position, first in enumerate(nodes)
        for cycle in _plain_cycles(dsz, (first,), nodes[position + 1 :])
    }
    return SingleCenteredValues(values)


def _plain_cycles(dsz: Matrix, path: Vector, candidates: Vector) -> Iterator[Vector]:
    """The chordless cycles that start with the path and go on through the candidates."""
    for node in candidates:
        if dsz[path[-1]][node] > 0 and not any(dsz[inner][node] for inner in path[1:-1]) and node not in path:
            if len(path) == 1 or not dsz[node][path[0]]:
                yield from _plain_cycles(dsz, (*path, node), candidates)
            elif dsz[node][path[0]] > 0:
                yield *path, node
