"""Searches of a graph: components, spanning trees and paths. An edge is a pair of vertices."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import TypeAlias

from flintquiver.quivers.lattice import Matrix

Edge: TypeAlias = tuple[int, int]


def cycles_of(permutation: Mapping[int, int]) -> list[tuple[int, ...]]:
    """The cycles of a permutation, in order, each from its least element."""
    remaining, cycles = dict(permutation), []
    for element in sorted(permutation):
        cycle = []
        while element in remaining:
            cycle.append(element)
            element = remaining.pop(element)
        if cycle:
            cycles.append(tuple(cycle))
    return cycles


def components(vertices: Iterable[int], edges: Iterable[Edge]) -> list[frozenset[int]]:
    """The connected parts of the graph that the vertices span, directions ignored, by their least vertex."""
    neighbors: dict[int, list[int]] = {vertex: [] for vertex in vertices}
    for start, end in edges:
        if start in neighbors and end in neighbors:
            neighbors[start].append(end)
            neighbors[end].append(start)
    parts = []
    for first in sorted(neighbors):
        part, frontier = set(), [first]
        while frontier:
            if (vertex := frontier.pop()) in neighbors:
                part.add(vertex)
                frontier += neighbors.pop(vertex)
        if part:
            parts.append(frozenset(part))
    return parts


def spanning_tree(edges: Mapping[int, Edge]) -> dict[int, Edge]:
    """Those of the numbered edges that close no cycle with the ones taken before them."""
    part: dict[int, set[int]] = {}
    tree = {}
    for number, (start, end) in edges.items():
        if end not in part.setdefault(start, {start}):
            joined = part[start] | part.get(end, {end})
            part.update(dict.fromkeys(joined, joined))
            tree[number] = start, end
    return tree


def tree_flow(tree: Mapping[int, Edge], others: Iterable[tuple[Edge, int]]) -> dict[int, int]:
    """The flow along each edge of a spanning tree that balances, at every vertex, the given flows along other edges."""
    excess: dict[int, int] = {}
    for (start, end), amount in others:
        excess[start] = excess.get(start, 0) - amount
        excess[end] = excess.get(end, 0) + amount
    flow = {}
    for number, parent, child in reversed(tree_walk(tree)):
        amount = excess.get(child, 0)
        flow[number] = amount if tree[number][0] == child else -amount
        excess[parent] = excess.get(parent, 0) + amount
    return flow


def tree_walk(tree: Mapping[int, Edge]) -> list[tuple[int, int, int]]:
    """The edges as (number, nearer vertex, farther vertex), outwards from vertex 0."""
    neighbors: dict[int, list[tuple[int, int]]] = {}
    for number, (start, end) in tree.items():
        neighbors.setdefault(start, []).append((number, end))
        neighbors.setdefault(end, []).append((number, start))
    walk = [(-1, 0, 0)]
    for arrival, _, here in walk:
        walk += [(number, here, there) for number, there in neighbors.get(here, ()) if number != arrival]
    return walk[1:]


@lru_cache(maxsize=4096)
def reachable(arrows: Matrix) -> tuple[frozenset[int], ...]:
    """For each node, the ends of the paths that start there, itself included."""
    ends = [{node} | {head for head, count in enumerate(row) if count > 0} for node, row in enumerate(arrows)]
    for middle, onwards in enumerate(ends):
        for own in ends:
            if middle in own:
                own |= onwards
    return tuple(map(frozenset, ends))


def edges(arrows: Matrix) -> list[Edge]:
    """The pairs (tail, head) with a positive entry."""
    return [(tail, head) for tail, row in enumerate(arrows) for head, count in enumerate(row) if count > 0]


def is_connected(arrows: Matrix) -> bool:
    """Whether the arrows join all the nodes, directions ignored."""
    return len(components(range(len(arrows)), edges(arrows))) <= 1
