"""The class `Tiling`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from operator import itemgetter
from types import MappingProxyType
from typing import Any, TypeAlias

from flintquiver.errors import TilingError
from flintquiver.geometry.tilings import families
from flintquiver.geometry.tilings.arguments import read_lists
from flintquiver.geometry.tilings.catalogue import CATALOGUE, looks_like_name, named_recipe
from flintquiver.geometry.tilings.matchings import count_matchings, list_matchings
from flintquiver.geometry.tilings.potential import Potential, Term, require_torus
from flintquiver.geometry.tilings.text import read_text, written_potential
from flintquiver.geometry.tilings.torus import Point, Torus, ZigZag
from flintquiver.limits import require_memory
from flintquiver.quivers.graphs import Edge
from flintquiver.quivers.quiver import Quiver
from flintquiver.quivers.sources import Geometry

TilingLike: TypeAlias = "Tiling | str"

Rows: TypeAlias = Sequence[Sequence[int]]


@dataclass(frozen=True, init=False, repr=False)
class Tiling(Geometry):
    """A consistent brane tiling: a quiver drawn on a torus, with the potential W = Σ plus − Σ minus of its faces.

    Its algebra is a non-commutative crepant resolution of a toric Calabi–Yau threefold. Nodes and arrows count from 0.
    Two tilings are equal if they list the same arrows and terms in the same order.

    Args:
        arrows: The (source, target) of each arrow. Or, with no further argument, text: a name as in `named`, or a
            potential in named arrows. The potential determines the quiver, whose nodes are then numbered as it reaches
            them. To choose the numbers, declare the arrows first: "a, b: 0 -> 1; c, d: 1 -> 0; a c b d - a d b c".
            In a potential as papers or Mathematica write it, with X_{12}X_{23} or Phi[1,2,k], the indices are the
            nodes. They are then the labels of `quiver`, by which vectors may be given.
        plus: The terms with a + sign. Each lists the numbers of the arrows of a closed path, in the order of travel.
        minus: The terms with a − sign.

    Attributes:
        arrows: The (source, target) of each arrow.
        plus: The + terms.
        minus: The − terms.
        arrow_names: The name of each arrow in `potential`.
        name: The name in the catalogue or in a family, or None.

    Raises:
        TilingError: If the terms do not glue into a torus, or the tiling is not consistent. The message names the
            arrow, term, node or zig-zag at fault.
        SizeLimitError: If there are more than 200 nodes or 2000 arrows.

    Examples:
        >>> Tiling("x y z - x z y") == Tiling([(0, 0)] * 3, plus=[(0, 1, 2)], minus=[(0, 2, 1)]) == Tiling("C3")
        True
        >>> Tiling("a c b d - a d b c").quiver
        Quiver([[0, 2], [2, 0]])
    """

    arrows: tuple[Edge, ...]
    plus: tuple[Term, ...]
    minus: tuple[Term, ...]
    arrow_names: tuple[str, ...] = field(compare=False)
    name: str | None = field(compare=False)
    _torus: Torus = field(compare=False)

    def __init__(self, arrows: TilingLike | Rows, plus: Rows | None = None, minus: Rows | None = None) -> None:
        if not isinstance(arrows, Tiling | str):
            self._set(*read_lists(arrows, plus, minus), None)
            # Messages about these lists call an arrow by its number, which a potential cannot.
            vars(self)["arrow_names"] = tuple(f"a{name}" for name in self.arrow_names)
        elif plus is not None or minus is not None:
            raise TilingError("text describes the whole tiling. Leave out plus and minus, or give a list of arrows.")
        elif isinstance(arrows, Tiling):
            vars(self).update(vars(arrows))
        elif looks_like_name(arrows):
            self._set(*named_recipe(arrows))
        else:
            self._set(*read_text(arrows), None)

    def _set(self, arrows: tuple[Edge, ...], potential: Potential, name: str | None) -> None:
        require_torus(arrows, potential)
        vars(self).update(arrows=arrows, plus=potential.plus, minus=potential.minus, arrow_names=potential.names)
        vars(self).update(name=name, _torus=Torus(arrows, potential))

    @classmethod
    def _from_recipe(cls, recipe: families.Recipe) -> Tiling:
        tiling = object.__new__(cls)
        tiling._set(*recipe)
        return tiling

    @staticmethod
    def names() -> tuple[str, ...]:
        """The names of the catalogue."""
        return tuple(CATALOGUE)

    @classmethod
    def named(cls, name: str) -> Tiling:
        """One of `names()`, or a member of a family: "C3/Z7(1,2,4)", "C2/Z4xC", "Y(5,2)" or "L(2,5,3)".

        The name may be set as in a paper: "C^3/Z_3", "Y^{3,2}".

        >>> Tiling.named("F1") == Tiling.named("Y(2,1)")
        True
        """
        return cls._from_recipe(named_recipe(name))

    @classmethod
    def orbifold(cls, order: int | Sequence[int], charges: Sequence[int] | Rows) -> Tiling:
        """C³/Γ. The nodes are the characters of Γ, in lexicographic order.

        Args:
            order: n for Γ = Z_n, or (m, n, …) for Z_m × Z_n × ….
            charges: Those of x, y and z, with one integer for each factor. They must add up to 0, and generate Γ.

        Examples:
            >>> Tiling.orbifold(3, (1, 1, 1)).quiver == Quiver.cycle(3, 3, 3)
            True
            >>> Tiling.orbifold((2, 2), ((1, 0), (0, 1), (1, 1))) == Tiling("C3/Z2xZ2")
            True
        """
        return cls._from_recipe(families.orbifold(order, charges))

    @classmethod
    def labc(cls, a: int, b: int, c: int) -> Tiling:
        """The cone over L^{a,b,c}, with a + b nodes. It needs a ≤ c ≤ b, and no factor common to all three."""
        return cls._from_recipe(families.labc(a, b, c))

    @classmethod
    def ypq(cls, p: int, q: int) -> Tiling:
        """The cone over Y^{p,q}, with 2p nodes. It needs 0 ≤ q ≤ p."""
        return cls._from_recipe(families.ypq(p, q))

    @property
    def node_count(self) -> int:
        return self._torus.node_count

    @cached_property
    def quiver(self) -> Quiver:
        """With its edge loops and 2-cycles."""
        adjacency = [[0] * self.node_count for _ in range(self.node_count)]
        for source, target in self.arrows:
            adjacency[source][target] += 1
        first = self._torus.potential.first_node
        return Quiver(adjacency, [str(first + node) for node in range(self.node_count)])._as_geometric()

    @property
    def potential(self) -> str:
        """W, in the names of the arrows."""
        return written_potential(Potential(self.plus, self.minus, self.arrow_names))

    @property
    def shifts(self) -> tuple[Point, ...]:
        """For each arrow, the period of the plane that it crosses. Slopes and toric diagrams are in this basis."""
        return self._torus.shifts

    @property
    def zigzags(self) -> tuple[ZigZag, ...]:
        """The zig-zag paths, one for each unit of the boundary of the toric diagram."""
        return self._torus.zigzags

    @property
    def corners(self) -> tuple[Point, ...]:
        """The corners of the toric diagram, anticlockwise."""
        return self._torus.corners

    @property
    def boundary_points(self) -> int:
        """The number of lattice points on the boundary of the toric diagram."""
        return len(self.zigzags)

    @property
    def interior_points(self) -> int:
        """The number of lattice points inside the toric diagram, which is the number of compact divisors."""
        return self._torus.interior_points

    @property
    def toric_diagram(self) -> Mapping[Point, int]:
        """The number of perfect matchings at each lattice point of the polygon.

        >>> dict(Tiling("C3/Z3").toric_diagram)
        {(0, 1): 1, (1, 0): 1, (1, 1): 3, (2, 2): 1}
        """
        return MappingProxyType(self._multiplicities)

    @cached_property
    def _multiplicities(self) -> dict[Point, int]:
        return count_matchings(self._torus)

    @cached_property
    def matchings(self) -> tuple[tuple[int, ...], ...]:
        """The perfect matchings: the sets of arrows that have one arrow of each term, in lexicographic order.

        Raises:
            SizeLimitError: If there are too many to hold. `toric_diagram` counts them without listing them.
        """
        count = sum(self.toric_diagram.values())
        require_memory(count * (100 + 8 * len(self.plus)), "Count the matchings with toric_diagram")
        return tuple(sorted(list_matchings(self._torus.potential)))

    def to_text(self) -> str:
        """The arrows and the potential, as `Tiling` reads them back.

        >>> print(Tiling("conifold").to_text())
        a0, b0: 0 -> 1
        c1, d1: 1 -> 0
        W = a0 c1 b0 d1 - a0 d1 b0 c1
        """
        runs = groupby(zip(self.arrows, self.arrow_names, strict=True), key=itemgetter(0))
        labels = self.quiver.labels
        lines = [f"{', '.join(name for _, name in run)}: {labels[i]} -> {labels[j]}" for (i, j), run in runs]
        return "\n".join([*lines, f"W = {self.potential}"])

    def __repr__(self) -> str:
        return f"Tiling({self._source!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Tiling, (self._source,)

    @property
    def _source(self) -> str:
        return self.name or self.to_text().replace("\n", "; ")


def torus_of(tiling: Tiling) -> Torus:
    return tiling._torus
