"""Betti and Hodge numbers from Ω = Σ h^{p,q} (−y)^(p+q−dim) t^(p−q) (arXiv:1302.5498, sections 3.1 and 3.2).

The dimension is read off as the highest power of y, where the top Betti number stands.
"""

from flintquiver.algebra.ratio import ONE, Ratio, Y
from flintquiver.errors import ReadoutError

_ADVICE = "Check the values given to OmS, or read the index itself with coefficient() or unrefined()."


def betti_numbers(index: Ratio) -> list[int]:
    dimension, counts = _cohomology(index.substitute(Y, ONE), "Betti")
    return [counts.get((degree, 0), 0) for degree in range(2 * dimension + 1)]


def hodge_numbers(index: Ratio) -> list[list[int]]:
    dimension, counts = _cohomology(index, "Hodge")
    for (degree, difference), count in counts.items():
        if (degree + difference) % 2 or abs(difference) > min(degree, 2 * dimension - degree):
            raise ReadoutError(
                f"the term in y^{degree - dimension}*t^{difference} fits no Hodge number in dimension {dimension}. "
                "Give each OmS as a Laurent polynomial in t, not as its value at t = 1, or use betti_numbers()."
            )
        if counts.get((degree, -difference)) != count:
            raise ReadoutError(f"the result is not symmetric under t -> 1/t, so it has no Hodge numbers. {_ADVICE}")
    return [[counts.get((p + q, p - q), 0) for q in range(dimension + 1)] for p in range(dimension + 1)]


def _cohomology(index: Ratio, kind: str) -> tuple[int, dict[tuple[int, int], int]]:
    """The complex dimension, −1 for the empty space, and the numbers keyed by (p + q, p − q)."""
    coefficients = {(y_power, t_power): value for y_power, t_power, value in index.numerator_rows()}
    dimension = max((y_power for y_power, _ in coefficients), default=-1)
    counts = {}
    for (y_power, t_power), value in coefficients.items():
        if y_power < -dimension:
            raise ReadoutError(f"the powers of y reach further down than up, so there are no {kind} numbers. {_ADVICE}")
        count = -value if y_power % 2 else value
        if count < 0 or count.q != 1:
            raise ReadoutError(
                f"a {kind} number of degree {y_power + dimension} would be {count}, so the result is not the index "
                f"of a space. {_ADVICE}"
            )
        counts[y_power + dimension, t_power] = int(count.p)
    return dimension, counts
