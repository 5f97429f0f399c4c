"""Coulomb indices of sets of charges, all under one deformation of the quiver (`deform1` and `deform2`)."""

from flintquiver.algebra.ratio import Ratio
from flintquiver.centers.deformation import component_order, deformed, lexicographic
from flintquiver.centers.subsets import index_by_subsets
from flintquiver.quivers import stability
from flintquiver.quivers.lattice import Matrix, Vector, bilinear, dot, submatrix


class DeformedQuiver:
    """A DSZ matrix with its deformation. An index or an H can depend on that; Ω does not, if they all share it.

    `deform1` is the user's direction, if there is one, and then the lexicographic one in the order of the strongly
    connected components. `deform2` is lexicographic in the centers, sorted by charge. Both restrict to the same
    kind of deformation on a sub-quiver, so its H does not depend on the problem in which it is met.
    """

    def __init__(self, dsz: Matrix, nodes: Vector, degree: int, direction: Matrix | None) -> None:
        """For charges over these nodes of the quiver, whose total rank is at most `degree`."""
        self.dsz = submatrix(dsz, nodes)
        order = tuple(nodes.index(node) for node in component_order(dsz) if node in nodes)
        # In any L, a pair of nodes enters at most this many times.
        pairs = degree**2 // 4 + 1
        self._direction = lexicographic(order, base=pairs + 1)
        if direction is not None:
            self._direction = deformed(submatrix(direction, nodes), self._direction, pairs)
        self._indices: dict[tuple[tuple[Vector, ...], Vector], Ratio] = {}

    def index(self, charges: tuple[Vector, ...], form: Vector) -> Ratio:
        """g({α_i}; {ζ·α_i}; y)."""
        charges = tuple(sorted(charges))
        fi = tuple(dot(form, charge) for charge in charges)
        if (charges, fi) not in self._indices:
            dsz, direction = (
                tuple(tuple(bilinear(matrix, left, right) for right in charges) for left in charges)
                for matrix in (self.dsz, self._direction)
            )
            self._indices[charges, fi] = index_by_subsets(dsz, stability.generic(fi, (1,) * len(fi)), direction)
        return self._indices[charges, fi]
