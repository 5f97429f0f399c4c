"""DSZ matrices with rational entries, as F, G and deformations take them."""

from fractions import Fraction
from math import lcm

from flintquiver.algebra.numbers import read_rational
from flintquiver.errors import QuiverError, quoted
from flintquiver.quivers.lattice import Matrix, antisymmetrized
from flintquiver.quivers.quiver import Quiver, require_antisymmetric
from flintquiver.quivers.sources import read_square


def read_rational_dsz(matrix: object) -> tuple[Matrix, int]:
    """A rational DSZ matrix, as an integer matrix and its common denominator.

    The matrix may be in any form that `Quiver` takes, and may give only its positive entries.
    """
    square = read_square(matrix.adjacency if isinstance(matrix, Quiver) else matrix).rows
    rows = [[_entry(value, i, j) for j, value in enumerate(row)] for i, row in enumerate(square)]
    if any(entry < 0 or (entry and rows[j][i]) for i, row in enumerate(rows) for j, entry in enumerate(row)):
        require_antisymmetric(rows, "Give an antisymmetric DSZ matrix, or only its positive entries.")
    denominator = lcm(*(entry.denominator for row in rows for entry in row))
    return antisymmetrized(tuple(tuple(max(0, int(entry * denominator)) for entry in row) for row in rows)), denominator


def read_direction(perturbed: object, dsz: Matrix) -> Matrix | None:
    """The direction in which `perturbed` deforms the DSZ matrix, scaled to integers. None if it is not given."""
    if perturbed is None:
        return None
    matrix, denominator = read_rational_dsz(perturbed)
    if len(matrix) != len(dsz):
        raise QuiverError(f"perturbed has {len(matrix)} rows, but there are {len(dsz)} nodes. Give one row a node.")
    return tuple(
        tuple(entry - denominator * exact for entry, exact in zip(*rows, strict=True))
        for rows in zip(matrix, dsz, strict=True)
    )


def _entry(value: object, row: int, column: int) -> Fraction:
    if (entry := read_rational(value)) is None:
        raise QuiverError(f"entry [{row}][{column}] of the matrix is {quoted(value)}. Give a rational number.")
    return entry
