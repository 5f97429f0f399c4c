"""The attractor invariants of a tiling, which its zig-zags determine (Descombes, arXiv:2106.02518).

Apart from the nodes, they sit on charges S + kδ, where δ = (1,…,1) and S is a set of nodes. Those lie in the kernel
of the DSZ matrix, so they commute with everything: they keep their value in every chamber, and change no other index.
"""

from collections.abc import Iterator
from functools import cached_property

from flintquiver.algebra.expression import Laurent
from flintquiver.geometry.tilings.torus import Point, Torus, slope_sign
from flintquiver.quivers.graphs import components
from flintquiver.quivers.lattice import Vector

_Nodes = frozenset[int]


class Attractors:
    """Ω_* of one tiling. With a slope, the variant in which the sides of the diagram that face it are nilpotent."""

    def __init__(self, torus: Torus, slope: Point | None = None) -> None:
        self._torus, self._nodes = torus, frozenset(range(torus.node_count))
        # Massive arrows vanish or are fixed by the others, so they do not bind the nodes that they join.
        self._arrows = {arrow: torus.arrows[arrow] for arrow in torus.potential.light_arrows()}
        self._changed = {normal for normal in torus.normals if slope and slope_sign(slope, normal) > 0}

    def value(self, dim: Vector) -> Laurent:
        if self._torus.interior_points and sum(dim) == 1:
            return Laurent(1)
        if max(dim) - (least := min(dim)) > 1:
            return Laurent(0)
        return self._by_set.get(frozenset(node for node, rank in enumerate(dim) if rank > least), Laurent(0))

    def central_charges(self, size: int) -> Iterator[Vector]:
        """Every S + kδ with |d| ≤ size that has an invariant."""
        count = len(self._nodes)
        for nodes in self._by_set:
            for multiple in range(0 if nodes else 1, (size - len(nodes)) // count + 1):
                yield tuple(multiple + (node in nodes) for node in range(count))

    @cached_property
    def _by_set(self) -> dict[_Nodes, Laurent]:
        """Ω_*(S + kδ) for each S. It does not depend on k."""
        torus = self._torus
        singles = [frozenset([node]) for node in sorted(self._nodes)]
        values = {} if torus.interior_points else dict.fromkeys(self._whole_unions(singles), Laurent(1))
        for normal in torus.normals:
            curve = Laurent({-1 if normal in self._changed else 1: -1})
            values |= dict.fromkeys(self._whole_unions(self._strips(normal)), curve)
        boundary, interior = len(torus.zigzags), torus.interior_points
        points = {3: -1, 1: 3 - boundary - interior, -1: -interior}
        if length := sum(zigzag.winding in self._changed for zigzag in torus.zigzags):
            points = {1: points[1] + length - 2, -1: points[-1] - length + 1}
        return values | {frozenset(): Laurent(points)}

    def _strips(self, normal: Point) -> list[_Nodes]:
        """The parts into which the zig-zags of one class cut the quiver."""
        cut = {arrow for zigzag in self._torus.zigzags if zigzag.winding == normal for arrow in zigzag.arrows}
        return components(self._nodes, (ends for arrow, ends in self._arrows.items() if arrow not in cut))

    def _whole_unions(self, parts: list[_Nodes]) -> Iterator[_Nodes]:
        """The proper unions of parts that are connected, and leave the rest connected.

        Strips form a ring. So do the nodes of a tiling without a compact divisor, except for C³/(Z2 × Z2), where each
        meets all the others. In both shapes the rest of a connected union is connected too.
        """
        part_of = {node: part for part in parts for node in part}
        neighbors: dict[_Nodes, set[_Nodes]] = {part: set() for part in parts}
        for source, target in self._arrows.values():
            neighbors[part_of[source]].add(part_of[target])
            neighbors[part_of[target]].add(part_of[source])
        layer = {part: neighbors[part] - {part} for part in parts}
        for _ in parts[1:]:
            yield from sorted(layer, key=sorted)
            layer = {
                union | added: {part for part in border | neighbors[added] if part != added and not part <= union}
                for union, border in layer.items()
                for added in border
            }
