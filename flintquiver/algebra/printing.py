"""Results as text: plain, the way a physicist writes them, or for LaTeX or Mathematica."""

from collections.abc import Iterable

from flint import fmpq

from flintquiver.algebra import symbols as names
from flintquiver.algebra.ratio import Ratio, Row
from flintquiver.algebra.symbols import Monomial, Symbol, Terms, in_order

SHOWN_SUMMANDS = 40
"""A notebook shows this many summands of a sum, and says how many more there are."""


class Notation:
    """Plain text. The other notations change how the pieces are written.

    Args:
        shortened: For a notebook: leave out the end of a long sum, and say how many terms that is.
    """

    times = "*"

    def __init__(self, *, shortened: bool = False) -> None:
        self._shortened = shortened

    def terms(self, terms: Terms) -> str:
        return self.sum(in_order(terms))

    def sum(self, terms: list[tuple[Monomial, Ratio]]) -> str:
        shown = terms[: SHOWN_SUMMANDS // 4] if self._shortened else terms
        return self._join([self._term(*term) for term in shown], len(terms))

    def factors(self, monomial: Monomial) -> list[str]:
        return [self._factor(self.symbol(symbol), power) for symbol, power in monomial]

    def symbol(self, symbol: Symbol) -> str:
        return str(symbol)

    def power(self, base: str, power: int) -> str:
        return f"{base}^{power}"

    def number(self, value: fmpq) -> str:
        return str(value)

    def group(self, text: str) -> str:
        return f"({text})"

    def quotient(self, top: str, bottom: str) -> str:
        return f"{top}/({bottom})"

    def quotient_of_sums(self, top: str, bottom: str) -> str:
        return self.quotient(self.group(top), bottom)

    def omission(self, count: int) -> str:
        return f"({count} more terms)"

    def _term(self, monomial: Monomial, coefficient: Ratio) -> str:
        rows = coefficient.numerator_rows()
        factors = self.factors(monomial)
        if not factors and coefficient.is_laurent:
            return self._polynomial(rows)
        if all(value < 0 for _, _, value in rows):
            return "-" + self._term(monomial, -coefficient)
        if len(rows) > 1 and not factors:
            return self.quotient_of_sums(self._polynomial(rows), self._polynomial(coefficient.denominator_rows()))
        if len(rows) == 1:
            text = self._product(rows[0], factors)
        else:
            text = self.times.join([self.group(self._polynomial(rows)), *factors])
        return text if coefficient.is_laurent else self.quotient(text, self._polynomial(coefficient.denominator_rows()))

    def _polynomial(self, rows: list[Row]) -> str:
        shown = rows[:SHOWN_SUMMANDS] if self._shortened else rows
        return self._join([self._product(row, []) for row in shown], len(rows))

    def _product(self, row: Row, symbols: list[str]) -> str:
        y_power, t_power, value = row
        factors = [self._factor(name, power) for name, power in (("y", y_power), ("t", t_power)) if power] + symbols
        if abs(value) != 1 or not factors:
            factors.insert(0, self.number(abs(value)))
        return ("-" if value < 0 else "") + self.times.join(factors)

    def _factor(self, base: str, power: int) -> str:
        return base if power == 1 else self.power(base, power)

    def _fugacities(self, letters: str, adams: int) -> list[str]:
        return [self._factor(letter, adams) for letter in letters]

    def _join(self, summands: list[str], count: int) -> str:
        rest = [self.omission(count - len(summands))] if count > len(summands) else []
        return " + ".join([*summands, *rest]).replace("+ -", "- ") or "0"


class Mathematica(Notation):
    """With the symbols of the package CoulombHiggs (arXiv:1302.5498, appendix A.1)."""

    _NAMES = (
        (names.INDEX, "Om"),
        (names.RATIONAL_INDEX, "Omb"),
        (names.TOTAL, "OmT"),
        (names.STACK, "HiggsG"),
        (names.COULOMB_INDEX, "Coulombg"),
        (names.H_FACTOR, "CoulombH"),
    )

    def symbol(self, symbol: Symbol) -> str:
        if not symbol.charge:
            return symbol.name
        arguments = [braces(braces(charge) for charge, _ in symbol.parts) if symbol.parts else braces(symbol.charge)]
        if symbol.name == names.H_FACTOR:
            arguments.append(braces(multiplicity for _, multiplicity in symbol.parts))
        arguments += self._fugacities(symbol.fugacities if symbol.name == names.SINGLE_CENTERED else "y", symbol.adams)
        return f"{dict(self._NAMES).get(symbol.name, symbol.name)}[{','.join(arguments)}]"

    def power(self, base: str, power: int) -> str:
        return f"{base}^{power}" if power > 0 else f"{base}^({power})"


class Latex(Notation):
    """One formula for math mode."""

    times = " "

    _NAMES = (
        (names.SINGLE_CENTERED, r"\Omega_{\mathrm{S}}"),
        (names.ATTRACTOR, r"\Omega_{*}"),
        (names.INDEX, r"\Omega"),
        (names.RATIONAL_INDEX, r"\bar{\Omega}"),
        (names.TOTAL, r"\Omega_{\mathrm{tot}}"),
        (names.STACK, r"G_{\mathrm{Higgs}}"),
        (names.COULOMB_INDEX, r"g_{\mathrm{Coulomb}}"),
    )

    def symbol(self, symbol: Symbol) -> str:
        arguments = str(symbol._replace(adams=1, fugacities="yt")).removeprefix(symbol.name)
        if symbol.charge and (symbol.adams > 1 or symbol.fugacities != "yt"):
            arguments = f"{arguments[:-1]};{','.join(self._fugacities(symbol.fugacities, symbol.adams)) or 1})"
        return dict(self._NAMES).get(symbol.name, symbol.name) + arguments

    def power(self, base: str, power: int) -> str:
        return f"{base}^{{{power}}}"

    def number(self, value: fmpq) -> str:
        return str(value) if value.q == 1 else self.quotient(str(value.p), str(value.q))

    def group(self, text: str) -> str:
        return rf"\left({text}\right)"

    def quotient(self, top: str, bottom: str) -> str:
        return rf"\frac{{{top}}}{{{bottom}}}"

    def quotient_of_sums(self, top: str, bottom: str) -> str:
        # Programs read `to_latex()`, so it keeps the brackets that a notebook does without.
        return self.quotient(top if self._shortened else self.group(top), bottom)

    def omission(self, count: int) -> str:
        return rf"\text{{({count} more terms)}}"


def braces(entries: Iterable[object]) -> str:
    """A Mathematica list."""
    return f"{{{','.join(map(str, entries))}}}"


def mathematica_text(text: str) -> str:
    """A user's words as a Mathematica string, in ASCII."""

    def escaped(letter: str) -> str:
        if letter.isascii() and letter.isprintable():
            return f"\\{letter}" if letter in '"\\' else letter
        return f"\\:{ord(letter):04x}" if ord(letter) <= 0xFFFF else f"\\|{ord(letter):06x}"

    return f'"{"".join(map(escaped, text))}"'


def latex_text(text: str) -> str:
    """A user's words, as words and nothing else."""
    named = {"\\": "backslash", "^": "asciicircum", "~": "asciitilde", "<": "less", ">": "greater"}
    pieces = (
        rf"\text{named[letter]}{{}}" if letter in named else f"\\{letter}" if letter in "#$%&_{}" else letter
        for letter in " ".join(text.split())
    )
    return rf"\text{{{''.join(pieces)}}}"
