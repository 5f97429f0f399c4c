"""Betti and Hodge numbers from Ω = Σ h^{p,q} (−y)^(p+q−dim) t^(p−q) (arXiv:1302.5498, sections 3.1 and 3.2).

The dimension is read off as the highest power of y, where the top Betti number stands.
"""

from flintquiver.algebra.ratio import ONE, Ratio, Y
from flintquiver.errors import ReadoutError

_LARGEST_SHOWN = 40
_ADVICE = "Check the values given to OmS, or read the index itself with coefficient() or unrefined()."


class BettiNumbers(list[int]):
    """A list that prints with the names of its entries."""

    def __str__(self) -> str:
        return ", ".join(f"b_{degree} = {count}" for degree, count in enumerate(self) if count) or "all zero"

    def _repr_latex_(self) -> str:
        shown = [f"b_{{{degree}}} = {count}" for degree, count in enumerate(self) if count] or [r"\text{all zero}"]
        return "$" + r",\ ".join([*shown[:_LARGEST_SHOWN], *[r"\dots"] * (len(shown) > _LARGEST_SHOWN)]) + "$"


class HodgeNumbers(list[list[int]]):
    """A table h[p][q] that prints as the Hodge diamond, with h^{0,0} at the top."""

    def __str__(self) -> str:
        width = max((len(str(count)) for row in self for count in row), default=0)
        return "\n".join("".join(cell.center(width) for cell in row).rstrip() for row in self._diamond()) or "all zero"

    def _repr_latex_(self) -> str | None:
        if not 0 < len(self) <= _LARGEST_SHOWN // 2:
            return None
        rows = r" \\ ".join(" & ".join(row) for row in self._diamond())
        return rf"$\begin{{array}}{{{'c' * (2 * len(self) - 1)}}} {rows} \end{{array}}$"

    def _diamond(self) -> list[list[str]]:
        cells = [[""] * (2 * len(self) - 1) for _ in range(2 * len(self) - 1)]
        for p, row in enumerate(self):
            for q, count in enumerate(row):
                cells[p + q][len(self) - 1 + q - p] = str(count)
        return cells


def betti_numbers(index: Ratio) -> BettiNumbers:
    dimension, counts = _cohomology(index.substitute(Y, ONE), "Betti")
    return BettiNumbers(counts.get((degree, 0), 0) for degree in range(2 * dimension + 1))


def hodge_numbers(index: Ratio) -> HodgeNumbers:
    dimension, counts = _cohomology(index, "Hodge")
    for (degree, difference), count in counts.items():
        if (degree + difference) % 2 or abs(difference) > min(degree, 2 * dimension - degree):
            raise ReadoutError(
                f"the term in y^{degree - dimension}*t^{difference} fits no Hodge number in dimension {dimension}. "
                "Give each OmS as a Laurent polynomial in t, not as its value at t = 1, or use betti_numbers()."
            )
        if counts.get((degree, -difference)) != count:
            raise ReadoutError(f"the result is not symmetric under t -> 1/t, so it has no Hodge numbers. {_ADVICE}")
    return HodgeNumbers([counts.get((p + q, p - q), 0) for q in range(dimension + 1)] for p in range(dimension + 1))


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
