"""Potentials as papers and Mathematica write them, multiplied out into signed words. The grammar is

sum      =  product, with + or - between
product  =  factor, with *, . or nothing between
factor   =  arrow, Tr, a sum in brackets, or the commutator [sum, sum]
"""

import re
from typing import TypeAlias

from flintquiver.errors import InputWarning, SizeLimitError, TilingError, quoted, warn
from flintquiver.geometry.tilings.potential import MOST_ARROWS, require_small
from flintquiver.parsing.text import MAX_NESTING, plain_characters
from flintquiver.parsing.tokens import without_layout

Word: TypeAlias = tuple[str, list[str]]
"""The sign of a term, "+" or "-", and the names of its arrows."""

TRACES = ("Tr", "tr")

_SCRIPT = r"[_^] ?(?:\{[\w ,()'+-]{1,40}\}|[0-9]+|[^\W\d_])"
_ARROW = re.compile(rf"\\?([^\W\d_]++[0-9]*+)((?:{_SCRIPT}|')*+)(\[ ?[0-9]+(?: ?, ?[0-9]+)* ?\])?")
_TOKEN = re.compile(rf"{_ARROW.pattern}|[0-9]+|\S")
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_FONT = r"\\(?:math[a-z]+|text[a-z]*|operatorname)"


def without_typesetting(text: str) -> str:
    """The text without comments, layout and fonts, and with plain characters and line ends."""
    text = re.sub(r"[#%].*|^```.*", "", plain_characters(text), flags=re.MULTILINE)
    text = re.sub(r"\(\*(?:.*?\*\)|.*)", " ", text, flags=re.DOTALL)
    text = re.sub(r"\\\[([A-Z][A-Za-z]+)\]", r"\1", text)  # Mathematica's \[Phi]
    text = re.sub(r"\\label\{[^{}]*\}|\\(?:begin|end)\{(?:eqnarray|gather|displaymath)\*?\}", " ", text)
    text = re.sub(r"[₀-₉]+", lambda digits: "_{" + "".join(str(ord(c) - ord("₀")) for c in digits[0]) + "}", text)
    text = re.sub(r"[^\S\n]+", " ", without_layout(text).replace(r"\{", "(").replace(r"\}", ")"))
    text = re.sub(
        r"\\(?:wide)?(tilde|bar|hat|overline) ?(?:\{ ?\\?([^\W\d_]+) ?\}|\\([^\W\d_]+)|([^\W\d_]))", r" \2\3\4\1", text
    )
    return re.sub(rf"{_FONT} ?\{{ ?\\?(\w+) ?\}}( ?(?=[_^]))?|\{{\\(?:rm|cal) (\w+)\}}", _without_font, text)


def _without_font(match: re.Match[str]) -> str:
    name = match[1] or match[3]
    return f" {name} " if name in TRACES else f" {name}"


def arrow_name(text: str) -> str | None:
    r"""One spelling for each arrow: X^{a}_{12} and X_{12}^a are both X_{12}^a, and \phi is phi. None for no arrow."""
    if not (match := _ARROW.fullmatch(text)):
        return None
    scripts = []
    for script in sorted(re.findall(_SCRIPT, match[2]), key=lambda script: script[0] == "^"):
        content = ",".join(script[1:].strip(" {}").replace(",", " ").split())
        content = re.sub(r"^([0-9]),([0-9])$", r"\1\2", content)
        scripts.append(script[0] + (content if len(content) == 1 and content.isalnum() else f"{{{content}}}"))
    primes = re.sub(_SCRIPT, "", match[2])
    return match[1] + "".join(scripts) + primes + (match[3] or "").replace(" ", "")


def is_product(word: str) -> bool:
    """Whether the word is several arrows with nothing between them, as X_{12}X_{23} is."""
    return len(list(_ARROW.finditer(word))) > 1 and not _ARROW.sub("", word)


def multiplied_out(formula: str) -> list[Word]:
    """The terms of a potential that has passed through `without_typesetting`."""
    text = re.sub(r"\\cdot(?![a-z])|\\times|[*·.×]", " ", formula.rstrip(" ,."))
    tokens = [token[0] for token in _TOKEN.finditer(text)]
    parser = _Parser(tokens, formula)
    words = parser.sum(0)
    parser.expect("")
    # An arrow occurs in two terms. Without this one, terms of three arrows or more could still be those of a tiling.
    if len(words) == 2 and len(words[0][1]) > 3:
        for name, bracket in ((tokens[0], tokens[1]), (tokens[-1], tokens[-2])):
            is_beside_bracket = bracket in (*_CLOSING, *_CLOSING.values()) and tokens.count(name) == 1
            if is_beside_bracket and name.lstrip("\\").isalpha() and name not in TRACES:
                warn(
                    f"{quoted(name)} is taken as an arrow. If it is a coupling, leave it out. If it is an arrow, "
                    "multiply out the bracket.",
                    InputWarning,
                )
    return words


def not_an_arrow(word: object) -> TilingError:
    return TilingError(
        f"{quoted(word)} is not the name of an arrow. Start a name with a letter, as in x, a1 or X_{{12}}, and write "
        "out every term of the potential, with no coefficients, powers or sums over indices."
    )


def empty_term(formula: str) -> TilingError:
    return TilingError(f"the potential {quoted(formula)} has an empty term. Write it as in 'x y z - x z y'.")


class _Parser:
    """One method for each line of the grammar. `depth` counts the brackets that are open."""

    def __init__(self, tokens: list[str], formula: str) -> None:
        self._left, self._formula = ["", *reversed(tokens)], formula

    def sum(self, depth: int) -> list[Word]:
        if depth > MAX_NESTING:
            raise SizeLimitError(f"brackets are nested more than {MAX_NESTING} deep, the limit. Multiply some out.")
        words: list[Word] = []
        while not words or self._left[-1] in ("+", "-"):
            sign = self._left.pop() if self._left[-1] in ("+", "-") else "+"
            words += self._product(sign, depth)
            require_small(0, len(words) // 2)
        return words

    def expect(self, token: str) -> None:
        if (found := self._left.pop()) != token:
            met, wanted = (quoted(word) if word else "its end" for word in (found, token))
            raise TilingError(
                f"the potential has {met} where {wanted} should stand. Check its brackets, and give one potential, as "
                "in 'Tr(x y z - x z y)'."
            )

    def _product(self, sign: str, depth: int) -> list[Word]:
        words: list[Word] = [(sign, [])]
        while self._left[-1] not in ("", "+", "-", ",", *_CLOSING.values()):
            if words[0][1] and self._left[-1] in TRACES:
                raise TilingError("a factor stands before Tr. Leave out couplings, and give each term one trace.")
            words = _times(words, self._factor(depth))
        if not words[0][1]:
            raise empty_term(self._formula)
        return words

    def _factor(self, depth: int) -> list[Word]:
        token = self._left.pop()
        if token in _CLOSING:
            words = self.sum(depth + 1)
            if token == "[" and self._left[-1] == ",":
                self._left.pop()
                other = self.sum(depth + 1)
                words = _times(words, other) + _times([("-", [])], _times(other, words))
            self.expect(_CLOSING[token])
            return words
        if (name := arrow_name(token)) is None or re.match(
            r"\\(?:sum|frac|sqrt)|\\?(?:(?:var)?epsilon|[εϵ])[_^]\{?\D", token
        ):
            raise not_an_arrow(token)
        return [("+", [] if name in TRACES else [name])]


def _times(left: list[Word], right: list[Word]) -> list[Word]:
    """The product. Each arrow of a tiling occurs twice, which bounds the length of any part of its potential."""
    length = len(right) * sum(len(names) for _, names in left) + len(left) * sum(len(names) for _, names in right)
    if max(length, len(left) * len(right)) > 2 * MOST_ARROWS:
        require_small(0, MOST_ARROWS + 1)
    return [("+" if sign == other else "-", first + second) for sign, first in left for other, second in right]
