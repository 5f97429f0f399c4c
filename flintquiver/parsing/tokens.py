"""The words of an expression. Plain text, LaTeX, Mathematica and sympy all come down to the same few."""

import re
from itertools import pairwise

from flintquiver.algebra import symbols
from flintquiver.errors import InputError, quoted
from flintquiver.parsing.text import plain_characters

END = ""

# The LaTeX names of symbols, without their braces, spaces and font commands.
_LATEX_NAMES = {
    r"\Omega_S": symbols.SINGLE_CENTERED,
    r"\Omega_*": symbols.ATTRACTOR,
    r"\Omega_\star": symbols.ATTRACTOR,
    r"\Omega_tot": symbols.TOTAL,
    r"\Omega": symbols.INDEX,
    r"\bar\Omega": symbols.RATIONAL_INDEX,
    "G_Higgs": symbols.STACK,
    "g_Coulomb": symbols.COULOMB_INDEX,
}
_LATEX_NAME = re.compile(
    r"\\bar ?(?:\{\\Omega\}|\\Omega)|(?:\\Omega|\b[Gg])_(?:\{(?:[^{}]|\{[^{}]*\}){1,30}\}|[S*]|\\star)|\\Omega"
)
_FONT = re.compile(r"\\(?:mathrm|text|rm)|[{} ]")
_LAYOUT = re.compile(
    r"\\\\(?:\[\d\w{0,8}\])?|\\(?:begin|end)\{(?:aligned|align|split|multline|multlined|equation|gathered|dmath)\*?\}(?:\[[tb]\])?"
    r"|\\(?:left|right)\.|\\(?:left|right|[bB]igg?[lr]?|q?quad|allowbreak|displaystyle|nonumber|notag)(?![A-Za-z])"
    r"|\\[][(),;:! \n]|\{\}|[&$~]"
    r"|\\(?:begin|end)\{flushleft\}|\\openup1\\jot|\\hangindent=2em|\\hspace\*?\{\w+\}"
)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_TOKEN = re.compile(r"[0-9]+\.?[0-9]*|\.[0-9]+|\\?[^\W\d]\w*|\S")


def without_layout(text: str) -> str:
    """The text without LaTeX's spacing, alignment and sizes of brackets, and with plain characters."""
    # A place to break the line may stand inside a long number.
    pieces = _LAYOUT.sub(" ", plain_characters(text)).split(r"\penalty900")
    pieces = [piece.strip() for piece in pieces]
    gaps = ["" if left[-1:].isdigit() and right[:1].isdigit() else " " for left, right in pairwise(pieces)]
    return "".join(piece + gap for piece, gap in zip(pieces, [*gaps, ""], strict=True))


class Tokens:
    """The words of a text, to be taken one by one."""

    def __init__(self, text: str) -> None:
        text = _LATEX_NAME.sub(lambda name: f" {_LATEX_NAMES.get(_FONT.sub('', name[0]), name[0])}", text)
        text = re.sub(r"\\cdot(?!s)|\\times|[·×]", "*", without_layout(text).replace("**", "^"))
        text = re.sub(r"[⁰¹²³⁴-⁹⁻⁺]+", lambda power: f"^({power[0].translate(_SUPERSCRIPTS)})", text)
        text = re.sub(r"(?<![A-Za-z])(y(?=t\b)|t(?=y\b))", r"\1 ", re.sub(r"\\[dt]frac", r"\\frac", text))
        self._words, self._place = [*_TOKEN.findall(text), END], 0

    @property
    def next(self) -> str:
        """The word that `take` would give. It is END after the last."""
        return str(self._words[self._place])

    def take(self) -> str:
        """The next word."""
        word = self.next
        self._place += word != END
        return word

    def skip(self, *words: str) -> bool:
        """Take the next word if it is one of these, and say whether it was."""
        return self.next in words and bool(self.take())

    def expect(self, word: str) -> None:
        """Take the next word, which must be this one."""
        if self.next != word:
            raise self.unexpected(quoted(word) if word else "+, -, * or the end")
        self.take()

    def unexpected(self, wanted: str) -> InputError:
        """The error for a next word that is not what the grammar wants."""
        before = "".join(self._words[max(0, self._place - 6) : self._place])
        found = f"found {quoted(self.next)}" if self.next else "it ends"
        return InputError(
            f"{found} {f'after {quoted(before)}' if before else 'at the start'}, where {wanted} should stand. "
            "Write a value as in t^-2 + 18 + t^2."
        )
