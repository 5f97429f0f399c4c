"""LaTeX that fits a page, whatever its width, and compiles with pdflatex and the package amsmath.

A sum is set as a paragraph of inline mathematics, so that TeX itself breaks it into lines and pages. For that it must
hold nothing long that TeX cannot break: no \\left(...\\right), no long fraction, no long number in one piece.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from flintquiver.algebra.printing import Latex, latex_text
from flintquiver.algebra.symbols import Monomial, Symbol

BREAK = r"\penalty900 "
"""A line may end here, but better after a + or −, where the penalty is 700."""

_LONGEST_UNBROKEN = 18
"""In characters, of a number or a symbol. So many digits take 9 em."""

_SOURCE_LINE = 100
_PARAGRAPH = 20_000
"""In characters of source. TeX holds a whole paragraph in its memory, which is small."""

_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau upsilon "
    "varphi chi psi omega"
)
_CAPITAL_GREEK = "A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P - Sigma T Upsilon Phi X Psi Omega"
_MATH_LETTERS = {
    chr(ord(first) + place): name if len(name) == 1 else f"\\{name}"
    for first, names in (("α", _GREEK), ("Α", _CAPITAL_GREEK))
    for place, name in enumerate(names.split())
} | {"ϵ": r"\epsilon", "ϑ": r"\vartheta", "ϕ": r"\phi", "µ": r"\mu", "ℓ": r"\ell", "∞": r"\infty", "×": r"\times"}
_MATH_LETTERS |= {"⊗": r"\otimes", "⊕": r"\oplus", "′": "'", "−": "-", "|": "|", "±": r"\pm", "→": r"\to"}
_MATH_LETTERS |= {
    letter: f"{{}}{script}{{{plain}}}"
    for script, letters in (("_", "₀₁₂₃₄₅₆₇₈₉₊₋"), ("^", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"))
    for letter, plain in zip(letters, "0123456789+-", strict=True)
}
_TEXT_LETTERS = {"ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "ł": r"\l{}", "Ł": r"\L{}", "æ": r"\ae{}", "Æ": r"\AE{}"}
_TEXT_LETTERS |= {"-": "-{}", "`": "{`}", '"': r'\texttt{"}', " ": " "}
_LETTER = re.compile(r"[Α-Ωα-ω]_[A-Za-z0-9](?!\w)|.")
"""A Greek letter goes together with its subscript, as in χ_y."""
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)


class PageLatex(Latex):
    """LaTeX in which a line can end every few centimetres.

    Args:
        room: The width in em that a fraction or a product may take. A column of a two-column page has about 23.
    """

    def __init__(self, room: float = 18) -> None:
        super().__init__()
        self._room = room

    def factors(self, monomial: Monomial) -> list[str]:
        factors = super().factors(monomial)
        return [BREAK + factor for factor in factors] if sum(map(width, factors)) > self._room * 0.8 else factors

    def symbol(self, symbol: Symbol) -> str:
        text = super().symbol(symbol)
        return text.replace(",", "," + BREAK) if len(str(symbol)) > _LONGEST_UNBROKEN else text

    def number(self, value: object) -> str:
        top, _, bottom = str(value).partition("/")
        if bottom and max(len(top), len(bottom)) <= _LONGEST_UNBROKEN:
            return super().quotient(top, bottom)
        text = re.sub(rf"\d{{{_LONGEST_UNBROKEN}}}(?=\d)|/", lambda piece: piece[0] + BREAK, str(value))
        return self.group(text) if bottom else text

    def group(self, text: str) -> str:
        return f"({text})"

    def quotient(self, top: str, bottom: str) -> str:
        if self._fits(top, bottom):
            return super().quotient(top.replace(BREAK, ""), bottom.replace(BREAK, ""))
        return f"{top}/{BREAK}({bottom})"

    def quotient_of_sums(self, top: str, bottom: str) -> str:
        return self.quotient(top if self._fits(top, bottom) else self.group(top), bottom)

    def _fits(self, top: str, bottom: str) -> bool:
        return max(width(top), width(bottom)) < self._room


def paragraphs(formulae: Iterable[str]) -> str:
    """Formulae in the notation `PageLatex`, each of which starts a line and goes on in indented lines."""
    blocks = [
        r"\hangindent=2em " + (r"\hspace*{2em}" if place else "") + rf"$\displaystyle {part}$"
        for formula in formulae
        for place, part in enumerate(split_formula(formula, _PARAGRAPH))
    ]
    return "\n".join([r"\begin{flushleft}\openup1\jot", "\n\n".join(blocks), r"\end{flushleft}"])


def split_formula(formula: str, length: int) -> list[str]:
    """Consecutive parts of about `length` characters, each a formula in its own right, in short lines of source."""
    summands = _cut(formula, " [+-] ")
    pieces = (piece for summand in summands for piece in (_cut(summand) if len(summand) > length else [summand]))
    parts = ("\n".join(map(str.strip, _gathered(_cut(part), _SOURCE_LINE))) for part in _gathered(pieces, length))
    # The empty group keeps the spacing of a binary + or − at the start of a part.
    return ["{}" + part if place else part for place, part in enumerate(parts)]


def page_text(text: str) -> str:
    """A user's words for text mode in pdflatex, in ASCII. A letter that it has no command for shows its code point."""
    pieces, unbroken = [], 0
    for letter in _LETTER.findall(unicodedata.normalize("NFC", " ".join(text.split()))):
        unbroken = 0 if letter == " " else unbroken + 1
        piece = f"${_MATH_LETTERS[letter[0]]}{letter[1:]}$" if len(letter) > 1 else _letter(letter)
        pieces.append(piece + r"\allowbreak{}" if unbroken > 8 or piece.startswith("[U+") else piece)
    return "".join(pieces)


def width(source: str) -> float:
    """The width in em of typeset LaTeX, roughly and rather too large."""
    visible = re.sub(r"\\[A-Za-z]+", "W", re.sub(r"\\(allowbreak|penalty900|mathrm|displaystyle|frac)", "", source))
    return sum(
        1 if letter.isupper() or letter in "mw+-=@%&#" else 0 if letter in "{}^_$\\" else 0.55 for letter in visible
    )


def _letter(letter: str) -> str:
    if letter in _TEXT_LETTERS:
        return _TEXT_LETTERS[letter]
    if letter in _MATH_LETTERS:
        return f"${_MATH_LETTERS[letter]}$"
    if letter.isascii() and letter.isprintable():
        return latex_text(letter).removeprefix(r"\text{")[:-1]
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if base != letter and not marks:
        return _letter(base)
    if base.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        dotless = base.replace("i", r"\i")
        return f"\\{_ACCENTS[marks[0]]}{{{dotless}}}"
    return f"[U+{ord(letter):04X}]"


def _cut(formula: str, before: str = r" [+-] |\\penalty") -> Iterator[str]:
    """Cut before each match of a pattern, except inside braces."""
    held, depth = "", 0
    for piece in re.split(f"(?={before})", formula):
        held, depth = held + piece, depth + piece.count("{") - piece.count("}")
        if not depth:
            yield held
            held = ""


def _gathered(pieces: Iterable[str], length: int) -> Iterator[str]:
    held = ""
    for piece in pieces:
        if held and len(held) + len(piece) > length:
            yield held
            held = ""
        held += piece
    yield held
