"""Between integer invariants Ω and rational ones Ω̄: the first line of eq. (3.3), and its inverse."""

from collections.abc import Iterator
from functools import cache
from math import gcd

from flint import fmpz

from flintquiver.algebra.expression import RationalFunction, y
from flintquiver.algebra.numbers import divisors
from flintquiver.quivers.lattice import Vector


@cache
def cover_weight(order: int) -> RationalFunction:
    """(y − 1/y) / (m (y^m − y^−m)), the weight of Ω(γ/m; y^m) in Ω̄(γ; y)."""
    return RationalFunction(y - 1 / y, order * (y**order - y**-order))


def inverse_cover_weight(order: int) -> RationalFunction:
    """μ(m) times `cover_weight`, the weight of Ω̄(γ/m; y^m) in Ω(γ; y)."""
    return RationalFunction(cover_weight(order) * fmpz(order).moebius_mu())


def covers(vector: Vector) -> Iterator[tuple[int, Vector]]:
    """(m, vector/m) for each m that divides the vector."""
    return ((order, tuple(entry // order for entry in vector)) for order in divisors(gcd(*vector)))
