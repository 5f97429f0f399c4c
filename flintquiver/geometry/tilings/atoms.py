"""The atoms of the crystal: the paths from one node, up to the relations of the potential.

In a consistent tiling a path is known by its end and by how many of its arrows lie in the matching of each corner of
the toric diagram (Mozgovoy and Reineke, arXiv:0809.0117).
"""

from collections.abc import Sequence
from heapq import heappop, heappush
from operator import add, sub
from typing import NamedTuple

from flintquiver.geometry.tilings.torus import Point, Torus, cross, point_sum
from flintquiver.quivers.lattice import Vector, dot


class Atom(NamedTuple):
    node: int
    """Where the path ends."""
    shift: Point
    """The sum of the shifts of its arrows."""
    ancestors: frozenset[int]
    """The smallest crystal that holds it, as places in the list of atoms."""


def atoms_up_to(torus: Torus, node: int, size: int) -> list[Atom]:
    """The atoms that lie in some crystal of at most `size` atoms. Each comes after its parents."""
    corners = list(map(set, torus.corner_matchings))
    leaving: list[list[tuple[int, Vector, Point]]] = [[] for _ in range(torus.node_count)]
    entering: list[list[tuple[int, Vector]]] = [[] for _ in range(torus.node_count)]
    for arrow, (source, target) in enumerate(torus.arrows):
        step = tuple(int(arrow in matching) for matching in corners)
        leaving[source].append((target, step, torus.shifts[arrow]))
        entering[target].append((source, step))

    atoms: list[Atom] = []
    places: dict[tuple[int, Vector], int] = {}
    # Equal paths may differ in length, but not in the sum of their counts, which every arrow raises.
    queue = [(0, node, (0,) * len(corners), (0, 0))]
    while queue:
        _, end, counts, shift = heappop(queue)
        shorter = ((source, tuple(map(sub, counts, step))) for source, step in entering[end])
        parents = {parent for parent in shorter if min(parent[1]) >= 0}
        if (end, counts) in places or not parents <= places.keys():
            continue
        ancestors = frozenset([len(atoms)]).union(*(atoms[places[parent]].ancestors for parent in parents))
        if len(ancestors) <= size:
            places[end, counts] = len(atoms)
            atoms.append(Atom(end, shift, ancestors))
            for target, step, period in leaving[end]:
                longer = tuple(map(add, counts, step))
                heappush(queue, (sum(longer), target, longer, point_sum((shift, period))))
    return atoms


def in_sweep_order(atoms: Sequence[Atom], slope: Point) -> list[Atom]:
    """The atoms by rising slope·shift, except that the ancestors of each are moved in front of it."""
    places: dict[int, int] = {}
    for atom in sorted(atoms, key=lambda atom: (dot(slope, atom.shift), cross(slope, atom.shift))):
        for old in sorted(atom.ancestors):
            places.setdefault(old, len(places))
    return [atoms[old]._replace(ancestors=frozenset(map(places.__getitem__, atoms[old].ancestors))) for old in places]
