"""The plethystic logarithm along a ray: from semistable parts to Ω (arXiv:1302.5498, section 4.1).

The semistable parts are the coefficients of P = Exp( Σ_k Ω_k x^k / (1/y − y) ). The derivative of that gives

    k P_k = Σ_{0<j≤k} P_{k−j} B_j,        B_j = Σ_{m | j} ψ_m((j/m) Ω_{j/m}) / (y^−m − y^m).

P_k up to y^1 fixes Ω_k up to y^0, and so all of it. That in turn gives P_k as far as later steps need it.
"""

from collections.abc import Callable, Sequence

from flint import fmpz_poly

from flintquiver.algebra.numbers import divisors
from flintquiver.kernel import graded
from flintquiver.kernel.graded import Basis, Graded
from flintquiver.kernel.qseries import geometric_series


def indices_on_ray(parts: Sequence[Graded], basis: Basis, carry: Callable[[Graded], Graded] = dict) -> list[Graded]:
    """Ω_1, …, Ω_g from P_1, …, P_g, each given up to y^1.

    If the parts are only known in packed form, `carry` must turn the lower half of each k·Ω_k into the true one.
    """
    count = len(parts)
    floors = _valuation_floors(parts)
    semistable: dict[int, Graded] = {}
    logarithms: dict[int, Graded] = {}
    weighted: dict[int, Graded] = {}
    for multiple, part in enumerate(parts, 1):
        limit = 1 - floors[count - multiple]
        logarithm: Graded = {}
        for order in divisors(multiple)[1:]:
            graded.add(logarithm, _over_sinh(basis.adams(weighted[multiple // order], order), order, limit))
        rest = dict(logarithm)
        for lower in range(1, multiple):
            basis.add_product(rest, semistable[multiple - lower], logarithms[lower], 0, limit)

        excess = graded.times(part, multiple)
        graded.add(excess, rest, subtract=True)
        lower_half = graded.times_series(excess, fmpz_poly([1, -1]), shift=-1, limit=0)
        weighted[multiple] = graded.trimmed(graded.mirror(carry(lower_half)))

        leading = _over_sinh(weighted[multiple], 1, limit)
        graded.add(logarithm, leading)
        graded.add(rest, leading)
        logarithms[multiple], semistable[multiple] = logarithm, graded.divided(rest, multiple)
    return [graded.divided(index, multiple) for multiple, index in weighted.items()]


def _valuation_floors(parts: Sequence[Graded]) -> list[int]:
    """For each k, a bound ≤ 0 below the powers of y in any product of parts whose multiples add up to k."""
    floors = [0]
    for multiple, part in enumerate(parts, 1):
        own = graded.valuation(part) if part else 0
        floors.append(min([0, own, *(floors[lower] + floors[multiple - lower] for lower in range(1, multiple))]))
    return floors


def _over_sinh(element: Graded, order: int, limit: int) -> Graded:
    """element / (y^−m − y^m), up to y^limit."""
    series = geometric_series(order, graded.series_length(element, order, limit))
    return graded.times_series(element, series, order, limit)
