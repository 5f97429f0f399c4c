"""What the estimates of memory share. Each estimate stands beside its algorithm, and is itself instant.

The constants are fitted to measurements, so that the estimates of large jobs are within about a factor of four.
"""

from flintquiver.quivers.lattice import Matrix, Vector, bilinear, box_size

# Python's objects for one cell of the box, for one polynomial, and for one term of a result while it is built.
CELL_BYTES, POLYNOMIAL_BYTES, TERM_BYTES = 150, 250, 500


def table_memory(adjacency: Matrix, bound: Vector) -> int:
    """The finished indices of a whole box, apart from symbols."""
    return box_size(bound) * (4 * POLYNOMIAL_BYTES + 10 * bilinear(adjacency, bound, bound))
