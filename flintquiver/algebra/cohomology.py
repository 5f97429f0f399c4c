"""Betti and Hodge numbers from Ω = Σ h^{p,q} (−y)^(p+q−dim) t^(p−q) (arXiv:1302.5498, eqs. (3.2) and (3.9)).

The dimension is read off as the highest power of y, where the top Betti number stands.
"""

from collections.abc import Iterable, Iterator

from flint import fmpz

from flintquiver.algebra.numbers import printable
from flintquiver.algebra.page import BREAK, PageLatex, paragraphs
from flintquiver.algebra.ratio import Ratio
from flintquiver.errors import ReadoutError, SizeLimitError, quoted
from flintquiver.limits import require_memory
from flintquiver.wording import Message, spelled

MAX_BETTI_DIMENSION = 10**7
MAX_HODGE_DIMENSION = 5000

_LARGEST_SHOWN = 40
_ALL_ZERO = r"\text{all zero}"
_TEXT_WIDTH = 34
"""In em, of an article."""
_USE_BETTI = "betti_numbers()", "--format betti"
_USE_INDEX = "coefficient() or unrefined()", "--format text"


class BettiNumbers(list[int]):
    """A list that prints with the names of its entries."""

    def __str__(self) -> str:
        # fmpz prints any number of digits, where int stops at 4300.
        return ", ".join(f"b_{degree} = {fmpz(count)}" for degree, count in enumerate(self) if count) or "all zero"

    def to_latex(self, *, page: bool = False) -> str:
        r"""The numbers that are not zero, in LaTeX. It needs the package amsmath.

        Args:
            page: Give a paragraph for text mode that breaks into lines and pages, in place of one line for math mode.

        Examples:
            >>> print(BettiNumbers([1, 0, 22, 0, 1]).to_latex())
            b_{0} = 1,\ b_{2} = 22,\ b_{4} = 1
        """
        named = [(f"b_{{{degree}}}", count) for degree, count in enumerate(self) if count]
        if page:
            return paragraphs([_breakable_equations(named)])
        return r",\ ".join(f"{name} = {fmpz(count)}" for name, count in named) or _ALL_ZERO

    def _repr_latex_(self) -> str:
        shown = [f"b_{{{p}}} = {fmpz(count)}" for p, count in enumerate(self) if count] or [_ALL_ZERO]
        return "$" + r",\ ".join([*shown[:_LARGEST_SHOWN], *[r"\dots"] * (len(shown) > _LARGEST_SHOWN)]) + "$"


class HodgeNumbers(list[list[int]]):
    """A table h[p][q] that prints as the Hodge diamond, with h^{0,0} at the top."""

    def __str__(self) -> str:
        width = len(str(fmpz(max(map(max, self), default=0))))
        require_memory((2 * len(self)) ** 2 * 2 * width, Message("Use ", spelled(*_USE_BETTI)))
        lines = ("".join(cell.center(width) for cell in row).rstrip() for row in self.diamond_rows())
        return "\n".join(lines) or "all zero"

    def to_latex(self, *, page: bool = False) -> str:
        r"""The diamond in LaTeX, as an array for math mode. It needs the package amsmath.

        Args:
            page: Give a paragraph for text mode. A diamond that is too wide for a page is then listed as its numbers
                h^{p,q} that are not zero.

        Examples:
            >>> print(HodgeNumbers([[1, 2], [2, 1]]).to_latex())
            \begin{array}{*{3}{@{\,}c@{\,}}}
             & 1 & \\
            2 &  & 2 \\
             & 1 &
            \end{array}
        """
        if page:
            return paragraphs([self.latex_within(_TEXT_WIDTH)])
        if not self:
            return _ALL_ZERO
        require_memory((2 * len(self)) ** 2 * 6, Message("Use ", spelled(*_USE_BETTI)))
        rows = " \\\\\n".join(" & ".join(row).rstrip() for row in self.diamond_rows())
        return f"\\begin{{array}}{{*{{{2 * len(self) - 1}}}{{@{{\\,}}c@{{\\,}}}}}}\n{rows}\n\\end{{array}}"

    def latex_within(self, room: float) -> str:
        """The diamond if it fits so many em and the height of a page, and else a list that TeX can break into lines."""
        if len(self) <= _LARGEST_SHOWN // 3:
            columns = zip(*self.diamond_rows(), strict=True)
            if sum(0.35 + 0.5 * max(map(len, column)) for column in columns) <= room:
                return self.to_latex()
        return _breakable_equations((f"h^{{{p},{q}}}", count) for p, q, count in self.entries())

    def entries(self) -> Iterator[tuple[int, int, int]]:
        """p, q and h^{p,q}, for the numbers that are not zero."""
        return ((p, q, count) for p, row in enumerate(self) for q, count in enumerate(row) if count)

    def _repr_latex_(self) -> str | None:
        if not 0 < len(self) <= _LARGEST_SHOWN // 2:
            return None
        rows = r" \\ ".join(" & ".join(row) for row in self.diamond_rows())
        return rf"$\begin{{array}}{{{'c' * (2 * len(self) - 1)}}} {rows} \end{{array}}$"

    def diamond_rows(self) -> Iterator[list[str]]:
        """The rows of the diamond from the top, with empty cells between the numbers."""
        size = len(self)
        for degree in range(2 * size - 1):
            cells = [""] * (2 * size - 1)
            for p in range(max(0, degree - size + 1), min(degree, size - 1) + 1):
                cells[size - 1 + degree - 2 * p] = str(fmpz(self[p][degree - p]))
            yield cells


def _breakable_equations(named: Iterable[tuple[str, int]]) -> str:
    """Equations such as b_0 = 1 in a row, for math mode, where a line may end after each."""
    # In braces, = is no place for a break.
    equations = (rf"{name}\;{{=}}\;{PageLatex().number(fmpz(count))}" for name, count in named)
    # A backslash and a space would lose its space where `split_formula` ends a line.
    return rf",\;{BREAK}".join(equations) or _ALL_ZERO


def betti_numbers(index: Ratio) -> BettiNumbers:
    dimension, counts = _cohomology(_without_t(index), "Betti")
    _require_dimension(dimension, MAX_BETTI_DIMENSION, "Betti", spelled(*_USE_INDEX))
    require_memory(16 * dimension, Message("Use ", spelled(*_USE_INDEX)))
    return BettiNumbers(counts.get((degree, 0), 0) for degree in range(2 * dimension + 1))


def euler_characteristic(index: Ratio) -> int:
    _, counts = _cohomology(_without_t(index), "Betti")
    return printable(sum(-count if degree % 2 else count for (degree, _), count in counts.items()))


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
        counts[y_power + dimension, t_power] = printable(int(count.p))
    return dimension, counts
