"""Closed forms in a multiplier m."""

from collections.abc import Mapping, Sequence
from typing import Any

from flintquiver.algebra.expression import Expression, terms_of, y
from flintquiver.algebra.numbers import divisors, read_integer
from flintquiver.algebra.page import PageLatex, paragraphs
from flintquiver.algebra.printing import Latex, Mathematica, Notation
from flintquiver.algebra.symbols import MULTIPLIER, Symbol, in_order
from flintquiver.errors import InputError, quoted

_U = Symbol("u", (), fugacities="")


class MultiplierFormula:
    """Σ c_kj · u^k · m^j with u = (−y)^m, for every integer m ≥ 1. `with_multiplier` makes one.

    The coefficients are Expressions, and depend on the residue of m modulo `period`. Call it to evaluate it.

    Examples:
        >>> from flintquiver import higgs_branch, with_multiplier
        >>> formula = with_multiplier(higgs_branch, [[0, 1], [-1, 0]], (1, 1), (1, -1))
        >>> formula.period, formula(3)
        (1, y^-2 + 1 + y^2)
    """

    def __init__(self, classes: Sequence[Mapping[tuple[int, int], Expression]]) -> None:
        tables = [tuple(sorted(item for item in table.items() if item[1])) for table in classes]
        shortest = next(n for n in divisors(len(tables)) if tables == tables[:n] * (len(tables) // n))
        self._classes = tuple(tables[:shortest])

    @property
    def period(self) -> int:
        """The coefficients repeat when m grows by this much."""
        return len(self._classes)

    def coefficients(self, residue: int = 0) -> dict[tuple[int, int], Expression]:
        """The coefficients c_kj that are not zero.

        Args:
            residue: The value of m modulo `period`.

        Returns:
            The coefficient of u^k · m^j under the key (k, j).
        """
        return dict(self._classes[residue % self.period])

    def __call__(self, m: int) -> Expression:
        """The index at the multiplier m. Raises InputError unless m is a positive integer."""
        if (multiplier := read_integer(m)) is None or multiplier < 1:
            raise InputError(f"m is {quoted(m)}. The formula holds for the integers m >= 1: give one of those.")
        terms = self.coefficients(multiplier).items()
        return sum((value * (-y) ** (k * multiplier) * multiplier**j for (k, j), value in terms), Expression())

    def __eq__(self, other: object) -> bool:
        return self._classes == other._classes if isinstance(other, MultiplierFormula) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._classes)

    def __bool__(self) -> bool:
        return any(self._classes)

    def to_dict(self) -> dict[str, Any]:
        """For each residue, its terms as plain data."""
        classes = [[{"u": k, "m": j, "coefficient": c.to_dict()} for (k, j), c in table] for table in self._classes]
        return {"period": self.period, "classes": classes}

    def to_latex(self, *, page: bool = False) -> str:
        """The formula in LaTeX, in terms of u = (−y)^m.

        Args:
            page: Give paragraphs for text mode that break into lines and pages, in place of one line for math mode.
        """
        if not page:
            return self._latex(Latex())
        texts = self._written(PageLatex())
        cases = [rf"m \equiv {residue} \bmod {self.period}\colon\quad {text}" for residue, text in enumerate(texts)]
        return paragraphs([*(cases if self.period > 1 else texts), r"\text{with } u = (-y)^m"])

    def to_mathematica(self) -> str:
        """The formula as a Mathematica function of m."""
        cases = (f"{residue}, {text}" for residue, text in enumerate(self._written(Mathematica())))
        return f"Function[m, With[{{u = (-y)^m}}, Switch[Mod[m, {self.period}], {', '.join(cases)}]]]"

    def __repr__(self) -> str:
        lines = self._written(Notation())
        if self.period > 1:
            lines = [f"m = {residue} mod {self.period}:  {text}" for residue, text in enumerate(lines)]
        return "\n".join([*lines, "with u = (-y)^m, for integers m >= 1"])

    def _repr_latex_(self) -> str:
        return rf"${self._latex(Latex(shortened=True))} \qquad u = (-y)^m$"

    def _latex(self, notation: Latex) -> str:
        texts = self._written(notation)
        cases = (rf"{text} & m \equiv {residue} \bmod {self.period}" for residue, text in enumerate(texts))
        return texts[0] if self.period == 1 else r"\begin{cases} " + r" \\ ".join(cases) + r" \end{cases}"

    def _written(self, notation: Notation) -> list[str]:
        return [
            notation.sum(
                [
                    ((*monomial, *((symbol, power) for symbol, power in ((MULTIPLIER, j), (_U, k)) if power)), ratio)
                    for (k, j), value in table
                    for monomial, ratio in in_order(terms_of(value))
                ]
            )
            for table in self._classes
        ]
