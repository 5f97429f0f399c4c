"""The oriented cycles of a quiver. Positive entries of a matrix are arrows, and an edge is all the arrows i → j."""

from collections.abc import Iterator

from flintquiver.quivers.graphs import Edge, edges, reachable
from flintquiver.quivers.lattice import Matrix, Vector, has_cycle_on


def edges_on_cycles(arrows: Matrix) -> list[Edge]:
    ends = reachable(arrows)
    return [(tail, head) for tail, head in edges(arrows) if tail in ends[head]]


def is_strongly_connected(arrows: Matrix) -> bool:
    """Whether there are several nodes, and a path from each to every other."""
    return len(arrows) > 1 and all(len(ends) == len(arrows) for ends in reachable(arrows))


def simple_cycles(arrows: Matrix) -> Iterator[Vector]:
    """Each oriented cycle that visits no node twice, as its nodes with the highest last.

    Those among the first few nodes come first. So a search for some that contradict each other ends early, where one
    through all the cycles at a single node could take very long.
    """
    ends = reachable(arrows)

    def closings(path: Vector) -> Iterator[Vector]:
        for head, count in enumerate(arrows[path[-1]]):
            if count > 0 and head == path[0]:
                yield (*path[1:], path[0])
            elif count > 0 and head < path[0] and head not in path and path[0] in ends[head]:
                yield from closings((*path, head))

    for highest in range(len(arrows)):
        yield from closings((highest,))


def hubs(arrows: Matrix, ranks: Vector) -> list[int]:
    """The nodes of rank 1 that lie on every oriented cycle."""
    nodes = range(len(ranks))
    return [hub for hub in nodes if ranks[hub] == 1 and not has_cycle_on(arrows, tuple(node != hub for node in nodes))]
