"""How the arrows wind round the torus: shifts, zig-zags, and the test of consistency.

The test is that the zig-zags are properly ordered (Gulotta, arXiv:0807.3012; Ishii and Ueda, Zbl 1270.16012).
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from flintquiver.errors import TilingError
from flintquiver.geometry.tilings.potential import Potential
from flintquiver.quivers.graphs import Edge, cycles_of, spanning_tree, tree_flow

Point: TypeAlias = tuple[int, int]

_REMEDY = "The relations of this potential do not give a toric Calabi-Yau threefold: check its terms."


class ZigZag(NamedTuple):
    """A closed path that follows a + term and a − term in turn.

    Attributes:
        arrows: The numbers of its arrows, in the order of travel. The first two are neighbors in a + term.
        winding: Its class on the torus, the sum of the shifts of its arrows. It is an outward normal of the toric
            diagram.
    """

    arrows: tuple[int, ...]
    winding: Point


class Torus:
    """The periodic quiver of a potential that has passed `require_torus`. Raises TilingError if it is not consistent.

    Attributes:
        tree: The spanning tree of the quiver on which the shifts vanish.
        shifts: For each arrow, the period of the plane that it crosses.
        crossings: For each arrow, how often each of the two basic cycles runs along it, with direction.
        interior_points: The number of lattice points inside the toric diagram, by Pick's formula.
        normals: The distinct classes of the zig-zags, anticlockwise.
        corner_matchings: The perfect matching at each corner of the toric diagram. Corner k lies between the sides
            with normals k and k + 1.
    """

    def __init__(self, arrows: Sequence[Edge], potential: Potential) -> None:
        self.arrows, self.potential, self.node_count = arrows, potential, 1 + max(map(max, arrows))
        self.tree = spanning_tree(dict(enumerate(arrows)))
        # Seen from the terms, an arrow leads from its + term to its − term. Shifts are a flow on that graph.
        dual = potential.dual_edges()
        dual_tree = spanning_tree({arrow: edge for arrow, edge in dual.items() if arrow not in self.tree})
        basic = [arrow for arrow in dual if arrow not in self.tree and arrow not in dual_tree]

        def closed(tree: dict[int, Edge], edges: Sequence[Edge]) -> tuple[Point, ...]:
            first, second = (tree_flow(tree, [(edges[arrow], 1)]) | {arrow: 1} for arrow in basic)
            return tuple((first.get(arrow, 0), second.get(arrow, 0)) for arrow in dual)

        self.shifts, self.crossings = closed(dual_tree, list(dual.values())), closed(self.tree, arrows)
        self.zigzags = self._find_zigzags()
        self.interior_points = (self.node_count - len(self.zigzags)) // 2 + 1
        self.normals = sorted({zigzag.winding for zigzag in self.zigzags}, key=_angle)
        self.corner_matchings = self._find_corner_matchings()
        self.corners = tuple(map(self.point_of, self.corner_matchings))
        area = sum(cross(self.corners[place - 1], corner) for place, corner in enumerate(self.corners))
        if area != self.node_count:
            raise TilingError(
                f"the tiling is not consistent: it has {self.node_count} nodes, but twice the area of its toric "
                f"diagram is {area}. {_REMEDY}"
            )

    def point_of(self, matching: Iterable[int]) -> Point:
        """Where a perfect matching lies in the toric diagram."""
        return point_sum(self.crossings[arrow] for arrow in matching)

    def _find_zigzags(self) -> tuple[ZigZag, ...]:
        left, right = self.potential.after_in_plus, self.potential.after_in_minus
        zigzags = []
        for cycle in cycles_of({arrow: right[left[arrow]] for arrow in left}):
            path = tuple(step for arrow in cycle for step in (arrow, left[arrow]))
            zigzags.append(ZigZag(path, point_sum(self.shifts[arrow] for arrow in path)))
            if zigzags[-1].winding == (0, 0):
                raise TilingError(
                    f"the tiling is not consistent: the zig-zag ({self.potential.shown_arrows(path)}) does not wind "
                    f"round the torus. {_REMEDY}"
                )
        return tuple(zigzags)

    def _find_corner_matchings(self) -> tuple[tuple[int, ...], ...]:
        """Two zig-zags cross on each arrow, and it is in the matchings of the corners between their two sides.

        So the arrows of a term share out the corners, if its zig-zags go once round the polygon.
        """
        potential, count = self.potential, len(self.normals)
        side = {normal: place for place, normal in enumerate(self.normals)}
        # A zig-zag leaves each of its even arrows along the + term, and each odd one along the − term.
        even = {arrow: side[zigzag.winding] for zigzag in self.zigzags for arrow in zigzag.arrows[::2]}
        odd = {arrow: side[zigzag.winding] for zigzag in self.zigzags for arrow in zigzag.arrows[1::2]}

        def disordered(start: dict[int, int], end: dict[int, int]) -> list[int]:
            arcs = ([(end[arrow] - start[arrow]) % count for arrow in term] for term in potential.terms)
            return [number for number, lengths in enumerate(arcs) if 0 in lengths or sum(lengths) != count]

        # The basis of the shifts may have either orientation.
        start, end = min((even, odd), (odd, even), key=lambda pair: len(disordered(*pair)))
        if numbers := disordered(start, end):
            leaving = even if numbers[0] < len(potential.plus) else odd
            classes = [self.normals[leaving[arrow]] for arrow in potential.terms[numbers[0]]]
            fault = (
                "are not distinct" if len(set(classes)) < len(classes) else "do not go once round in the right sense"
            )
            raise TilingError(
                f"the tiling is not consistent: the zig-zags through the corners of the term "
                f"{potential.shown_term(numbers[0])} have the classes {', '.join(map(str, classes))}, which {fault}. "
                f"{_REMEDY}"
            )
        return tuple(
            tuple(a for a in sorted(start) if (corner - start[a]) % count < (end[a] - start[a]) % count)
            for corner in range(count)
        )


def point_sum(points: Iterable[Point]) -> Point:
    first, second = map(sum, zip((0, 0), *points, strict=True))
    return first, second


def cross(left: Point, right: Point) -> int:
    return left[0] * right[1] - left[1] * right[0]


def slope_sign(slope: Point, vector: Point) -> int:
    """The sign of slope·vector. Ties are broken by turning the slope a little anticlockwise, so only 0 has sign 0."""
    height = slope[0] * vector[0] + slope[1] * vector[1] or cross(slope, vector)
    return (height > 0) - (height < 0)


def _angle(vector: Point) -> tuple[Fraction, int]:
    """An exact key that rises with the angle from the first axis, and then with the length."""
    length = abs(vector[0]) + abs(vector[1])
    along = Fraction(vector[0], length)
    return 1 - along if vector[1] >= 0 else 3 + along, length
