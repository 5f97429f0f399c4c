"""Coulomb indices of sets of charges, all under one deformation of the quiver, eqs. (3.7) and (3.8)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

from flintquiver.algebra.ratio import Ratio
from flintquiver.centers.deformation import component_order, deformed, lexicographic
from flintquiver.centers.subsets import index_by_subsets
from flintquiver.memo.codec import RATIO, Codec
from flintquiver.memo.entry import Entry
from flintquiver.quivers.lattice import Matrix, Vector, as_matrix, dot, pairings, submatrix
from flintquiver.quivers.stability import integer_multiple, made_generic


class DeformedQuiver:
    """A DSZ matrix with its deformation. An index or an H can depend on that; Ω does not, if they all share it.

    The first deformation, eq. (3.7), is the user's direction, if there is one, and then the lexicographic one along
    `order`. The second, eq. (3.8), is lexicographic in the centers, sorted by their ranks along `order`. Both restrict
    to the same kind of deformation on a subset of the centers. That is what docs/proof.md calls coherent, and without
    it Ω can come out wrong. It also makes the H of a sub-quiver the same in every problem that contains it.
    """

    def __init__(self, dsz: Matrix, order: Vector, degree: int, direction: Matrix | None) -> None:
        """For sets of charges whose total rank is at most `degree`."""
        self.dsz, self._order, self._given_direction = dsz, order, direction
        # In any L, a pair of nodes enters at most this many times.
        pairs = degree**2 // 4 + 1
        self._direction = lexicographic(order, base=pairs + 1)
        if direction is not None:
            self._direction = deformed(direction, self._direction, pairs)
        self._indices: dict[tuple[tuple[Vector, ...], Vector], Ratio] = {}

    @classmethod
    def on_nodes(cls, dsz: Matrix, nodes: Vector, degree: int, direction: Matrix | None) -> "DeformedQuiver":
        """The sub-quiver on these nodes. They keep the order that the whole quiver's deformation gives them."""
        order = tuple(nodes.index(node) for node in component_order(dsz) if node in nodes)
        return cls(submatrix(dsz, nodes), order, degree, direction and submatrix(direction, nodes))

    @classmethod
    def from_description(cls, description: Any, degree: int) -> "DeformedQuiver":
        dsz, direction = description["dsz"], description["direction"]
        return cls(as_matrix(dsz), tuple(range(len(dsz))), degree, direction and as_matrix(direction))

    def describe(self, charges: Sequence[Vector], labels: Sequence[int]) -> dict[str, Any]:
        """As plain data: the sub-quiver that the charges span, its deformation, and each charge with its label."""
        nodes = [node for node in self._order if any(charge[node] for charge in charges)]
        return {
            "dsz": submatrix(self.dsz, nodes),
            "direction": self._given_direction and submatrix(self._given_direction, nodes),
            "charges": sorted(zip(([charge[node] for node in nodes] for charge in charges), labels, strict=True)),
        }

    def index(self, charges: Sequence[Vector], stability: Vector) -> Ratio:
        """The Coulomb index g({α_i}; {ζ·α_i}; y) of eq. (2.33), computed once for each set of arguments."""
        ordered = self._sorted(charges)
        fi = integer_multiple([dot(stability, charge) for charge in ordered])
        if (ordered, fi) not in self._indices:
            self._indices[ordered, fi] = DeformedIndexEntry(self, ordered, fi).value()
        return self._indices[ordered, fi]

    def solve(self, ordered: Sequence[Vector], fi: Vector) -> Ratio:
        """Compute the Coulomb index of sorted charges, whose own FI parameters are `fi`."""
        dsz, direction = (pairings(matrix, ordered) for matrix in (self.dsz, self._direction))
        return index_by_subsets(dsz, made_generic(fi, (1,) * len(fi)), direction)

    @property
    def generic_dsz(self) -> Matrix:
        """A positive multiple of the DSZ matrix of the nodes after the first deformation."""
        return deformed(self.dsz, self._direction)

    def products(self, charges: Sequence[Vector]) -> tuple[Matrix, Matrix]:
        """The DSZ matrix of the charges in their sorted order, and a multiple of it under both deformations."""
        dsz, direction = (pairings(matrix, self._sorted(charges)) for matrix in (self.dsz, self._direction))
        return dsz, deformed(deformed(dsz, direction), lexicographic(tuple(range(len(dsz)))))

    def _sorted(self, charges: Sequence[Vector]) -> tuple[Vector, ...]:
        return tuple(sorted(charges, key=lambda charge: [charge[node] for node in self._order]))


@dataclass
class DeformedIndexEntry(Entry[Ratio]):
    """The Coulomb index of sorted charges, under the deformation of their quiver."""

    kind = "deformed_index"

    quiver: DeformedQuiver
    charges: Sequence[Vector]
    fi: Vector

    def describe(self) -> object:
        return self.quiver.describe(self.charges, self.fi)

    @classmethod
    def from_description(cls, description: Any) -> Self:
        charges, fi = zip(*description["charges"], strict=True)
        return cls(DeformedQuiver.from_description(description, sum(map(sum, charges))), as_matrix(charges), fi)

    def codec(self) -> Codec[Ratio]:
        return RATIO

    def compute(self) -> Ratio:
        return self.quiver.solve(self.charges, self.fi)
