"""Betti and Hodge numbers from Ω = Σ h^{p,q} (−y)^(p+q−dim) t^(p−q) (arXiv:1302.5498, eqs. (3.2) and (3.9)).

The dimension is read off as the highest power of y, where the top Betti number stands.
"""

from collections.abc import Iterator

from flint import fmpz

from flintquiver.algebra.ratio import Ratio
from flintquiver.errors import ReadoutError, SizeLimitError, quoted
from flintquiver.limits import require_memory
from flintquiver.wording import Message, spelled

MAX_BETTI_DIMENSION = 10**7
MAX_HODGE_DIMENSION = 5000

_LARGEST_SHOWN = 40
_USE_BETTI = "betti_numbers()", "--format betti"
_USE_INDEX = "coefficient() or unrefined()", "--format text"


class BettiNumbers(list[int]):
    """A list that prints with the names of its entries."""

    def __str__(self) -> str:
        # fmpz prints any number of digits, where int stops at 4300.
        return ", ".join(f"b_{degree} = {fmpz(count)}" for degree, count in enumerate(self) if count) or "all zero"

    def _repr_latex_(self) -> str:
        shown = [f"b_{{{p}}} = {fmpz(count)}" for p, count in enumerate(self) if count] or [r"\text{all zero}"]
        return "$" + r",\ ".join([*shown[:_LARGEST_SHOWN], *[r"\dots"] * (len(shown) > _LARGEST_SHOWN)]) + "$"


class HodgeNumbers(list[list[int]]):
    """A table h[p][q] that prints as the Hodge diamond, with h^{0,0} at the top."""

    def __str__(self) -> str:
        width = len(str(fmpz(max(map(max, self), default=0))))
        require_memory((2 * len(self)) ** 2 * 2 * width, Message("Use ", spelled(*_USE_BETTI)))
        return "\n".join("".join(cell.center(width) for cell in row).rstrip() for row in self._diamond()) or "all zero"

    def _repr_latex_(self) -> str | None:
        if not 0 < len(self) <= _LARGEST_SHOWN // 2:
            return None
        rows = r" \\ ".join(" & ".join(row) for row in self._diamond())
        return rf"$\begin{{array}}{{{'c' * (2 * len(self) - 1)}}} {rows} \end{{array}}$"

    def _diamond(self) -> Iterator[list[str]]:
        size = len(self)
        for degree in range(2 * size - 1):
            cells = [""] * (2 * size - 1)
            for p in range(max(0, degree - size + 1), min(degree, size - 1) + 1):
                cells[size - 1 + degree - 2 * p] = str(fmpz(self[p][degree - p]))
            yield cells


def betti_numbers(index: Ratio) -> BettiNumbers:
    dimension, counts = _cohomology(_without_t(index), "Betti")
    _require_dimension(dimension, MAX_BETTI_DIMENSION, "Betti", spelled(*_USE_INDEX))
    require_memory(16 * dimension, Message("Use ", spelled(*_USE_INDEX)))
    return BettiNumbers(counts.get((degree, 0), 0) for degree in range(2 * dimension + 1))


def euler_characteristic(index: Ratio) -> int:
    _, counts = _cohomology(_without_t(index), "Betti")
    return sum(-count if degree % 2 else count for (degree, _), count in counts.items())


def hodge_numbers(index: Ratio) -> HodgeNumbers:
    # The size is checked before the terms are listed, of which there may be millions.
    _require_dimension(index.y_power + int(index.top.degrees()[0]), MAX_HODGE_DIMENSION, "Hodge", spelled(*_USE_BETTI))
    dimension, counts = _cohomology(index, "Hodge")
    require_memory(8 * (dimension + 1) ** 2, Message("Use ", spelled(*_USE_BETTI)))
    for (degree, difference), count in counts.items():
        if (degree + difference) % 2 or abs(difference) > min(degree, 2 * dimension - degree):
            raise ReadoutError(
                Message(
                    f"the term in y^{degree - dimension}*t^{difference} fits no Hodge number in dimension {dimension}"
                    ". Give each OmS as a Laurent polynomial in t, not as its value at t = 1, or use ",
                    spelled(*_USE_BETTI),
                    ".",
                )
            )
        if counts.get((degree, -difference)) != count:
            raise _no_numbers("the result is not symmetric under t -> 1/t, so it has no Hodge numbers")
    table = HodgeNumbers([0] * (dimension + 1) for _ in range(dimension + 1))
    for (degree, difference), count in counts.items():
        table[(degree + difference) // 2][(degree - difference) // 2] = count
    return table


def _without_t(index: Ratio) -> Ratio:
    """The value at t = 1, without the arithmetic on each term that a general substitution takes."""
    return Ratio(index.top.subs({"t": 1}), y_power=index.y_power, bits=index.bits)


def _require_dimension(dimension: int, limit: int, kind: str, alternative: str) -> None:
    if dimension > limit:
        raise SizeLimitError(
            Message(
                f"{kind} numbers are listed up to dimension {limit}, and this space has dimension {quoted(dimension)}"
                ". Use ",
                alternative,
                ".",
            )
        )


def _no_numbers(cause: str) -> ReadoutError:
    return ReadoutError(
        Message(f"{cause}. Check the values given to OmS, or read the index itself with ", spelled(*_USE_INDEX), ".")
    )


def _cohomology(index: Ratio, kind: str) -> tuple[int, dict[tuple[int, int], int]]:
    """The complex dimension, −1 for the empty space, and the numbers keyed by (p + q, p − q)."""
    coefficients = {(y_power, t_power): value for y_power, t_power, value in index.numerator_rows()}
    dimension = max((y_power for y_power, _ in coefficients), default=-1)
    counts = {}
    for (y_power, t_power), value in coefficients.items():
        if y_power < -dimension:
            raise _no_numbers(f"the powers of y reach further down than up, so there are no {kind} numbers")
        count = -value if y_power % 2 else value
        if count < 0 or count.q != 1:
            raise _no_numbers(
                f"a {kind} number of degree {y_power + dimension} would be {count}, so the result is not the index "
                f"of a space"
            )
        counts[y_power + dimension, t_power] = int(count.p)
    return dimension, counts
