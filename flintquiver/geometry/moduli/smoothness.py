"""Whether the space of semisimple representations of a quiver is smooth, by Bocklandt's criterion.

Three steps simplify a quiver and change that space only by a factor of an affine space. The space is smooth if and
only if the steps, in any order, lead to one of three quivers with a single node. Here those three are removed as well,
so that the test is whether any node is left.
"""

from itertools import product

from flintquiver.quivers.graphs import reachable
from flintquiver.quivers.lattice import Matrix, Vector


def has_smooth_quotient(arrows: Matrix, ranks: Vector) -> bool:
    """Whether the ring of invariants is a polynomial ring."""
    reduced, nodes = _arrows_on_cycles(arrows), set(range(len(ranks)))
    while any(_simplify_at(node, nodes, reduced, ranks) for node in sorted(nodes)):
        pass
    return not nodes


def _arrows_on_cycles(arrows: Matrix) -> list[list[int]]:
    """Invariants are traces along cycles, so no other arrow matters."""
    nodes, reach = range(len(arrows)), reachable(arrows)
    return [[arrows[tail][head] if tail in reach[head] else 0 for head in nodes] for tail in nodes]


def _simplify_at(node: int, nodes: set[int], arrows: list[list[int]], ranks: Vector) -> bool:
    """Take one step at the node, in place, and say whether there was one."""
    rank, loops, others = ranks[node], arrows[node][node], nodes - {node}
    incoming = sum(arrows[tail][node] * ranks[tail] for tail in others)
    outgoing = sum(arrows[node][head] * ranks[head] for head in others)
    width = min(incoming, outgoing)
    if loops == 0:
        if width > rank:
            return False
        # The paths through the node are as free as arrows.
        nodes.remove(node)
        for tail, head in product(others, others):
            arrows[tail][head] += arrows[tail][node] * arrows[node][head]
        return True

    # The traces of numbers, of one matrix, and of two 2×2 matrices obey no relation.
    has_free_traces = rank == 1 or (width == 0 and (loops == 1 or rank == loops == 2))
    if not has_free_traces:
        if loops > 1 or width > 1:
            return False
        # A matrix A and a vector v become the vectors v, Av, A²v, …, as many as the rank. Likewise for a covector.
        for other in others:
            if incoming == 1:
                arrows[other][node] *= rank
            else:
                arrows[node][other] *= rank
    arrows[node][node] = 0
    return True
