"""What a computation is estimated to need. Each estimate stands beside its algorithm, and is itself instant.

The constants are fitted to measurements, so that the estimates of large jobs are within about a factor of four.
"""

from typing import NamedTuple

from flintquiver.limits import require_default_time, require_memory
from flintquiver.quivers.lattice import Matrix, Vector, bilinear, box_size

# Python's objects for one cell of the box, for one polynomial, and for one term of a result while it is built.
CELL_BYTES, POLYNOMIAL_BYTES, TERM_BYTES = 150, 250, 500


class Cost(NamedTuple):
    """Costs compare by their time."""

    microseconds: int
    memory: int
    """The peak, in bytes."""

    def plus(self, other: "Cost") -> "Cost":
        return Cost(self.microseconds + other.microseconds, self.memory + other.memory)

    def require(self, remedy: str = "Use smaller ranks or fewer arrows") -> None:
        """Raise SizeLimitError past the limit on memory or on time."""
        require_memory(self.memory, remedy)
        require_default_time(self.microseconds, remedy)


def table_memory(adjacency: Matrix, bound: Vector) -> int:
    """The finished indices of a whole box, apart from symbols."""
    return box_size(bound) * (4 * POLYNOMIAL_BYTES + 10 * bilinear(adjacency, bound, bound))
