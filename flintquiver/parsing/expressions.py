"""The reader of expressions in y, t and symbols. It evaluates no code. Its grammar is

sum      =  product, with + or - between
product  =  power, with *, / or nothing between, and any signs in front
power    =  atom, or atom ^ integer
atom     =  number, y, t, a symbol, a sum in brackets, or \\frac{sum}{sum}
"""

from flint import fmpq

from flintquiver.algebra.arithmetic import negate
from flintquiver.algebra.bounded import BoundedArithmetic, require_small_powers
from flintquiver.algebra.numbers import read_rational
from flintquiver.algebra.ratio import ONE, ZERO, Ratio, T, Y
from flintquiver.algebra.symbols import Terms
from flintquiver.errors import InputError, SizeLimitError, quoted
from flintquiver.parsing.symbol_calls import CLOSING, SYMBOL_NAMES, read_symbol
from flintquiver.parsing.tokens import END, Tokens

MAX_CHARACTERS = 10**7
MAX_DEPTH = 50

_FUGACITIES = {"y": Y, "t": T}


def parse_expression(text: str) -> Terms:
    """The value of a text. The message of an InputError is a clause, for the caller to say what was being read."""
    if len(text) > MAX_CHARACTERS:
        raise SizeLimitError(f"it is over the limit of {MAX_CHARACTERS // 10**6} MB. Use to_dict() and from_dict().")
    tokens = Tokens(text)
    terms = _Parser(tokens, BoundedArithmetic(len(text))).sum(0)
    tokens.expect(END)
    require_small_powers(terms)
    return terms


class _Parser:
    """One method for each line of the grammar. `depth` counts the brackets that are open."""

    def __init__(self, tokens: Tokens, arithmetic: BoundedArithmetic) -> None:
        self._tokens, self._arithmetic = tokens, arithmetic

    def sum(self, depth: int) -> Terms:
        """Take the longest sum that starts at the next word, and give its value."""
        if depth > MAX_DEPTH:
            raise SizeLimitError(f"brackets are nested more than {MAX_DEPTH} deep, the limit. Multiply some out.")
        summands = [self._product(depth)]
        while self._tokens.next in ("+", "-"):
            summands.append(self._product(depth))
        return self._arithmetic.total(summands)

    def _product(self, depth: int) -> Terms:
        tokens, has_divided = self._tokens, False
        factors = [self._power(depth)]
        while True:
            if tokens.next in ("*", "/"):
                has_divided = tokens.take() == "/"
            elif not (tokens.next in CLOSING or tokens.next.lstrip("\\")[:1].isalpha()):
                return self._arithmetic.product(factors)
            elif has_divided:
                raise InputError(
                    f"it is unclear whether {quoted(tokens.next)} multiplies the quotient or its denominator. "
                    "Write a/b*c or a/(b*c)."
                )
            factor = self._power(depth)
            factors.append(self._arithmetic.power(factor, -1) if has_divided else factor)

    def _power(self, depth: int) -> Terms:
        is_negative = self._signs()
        value = self._atom(depth)
        if self._tokens.skip("^"):
            sign = -1 if self._signs() else 1
            terms = self._atom(depth)
            exponent = None if any(terms) else terms.get((), ZERO).as_number()
            if exponent is None or exponent.q != 1:
                raise InputError("an exponent is not an integer. Only whole powers can be read.")
            value = self._arithmetic.power(value, sign * int(exponent.p))
        return negate(value) if is_negative else value

    def _signs(self) -> bool:
        """Take any signs, and say whether they make a minus."""
        is_negative = False
        while self._tokens.next in ("+", "-"):
            is_negative ^= self._tokens.take() == "-"
        return is_negative

    def _atom(self, depth: int) -> Terms:
        tokens = self._tokens
        if tokens.next in _FUGACITIES:
            return {(): _FUGACITIES[tokens.take()]}
        if tokens.next in CLOSING:
            return self._bracket(tokens.next, depth)
        if tokens.next in SYMBOL_NAMES:
            return {((read_symbol(tokens), 1),): ONE}
        if tokens.skip(r"\frac"):
            top, bottom = self._bracket("{", depth), self._bracket("{", depth)
            return self._arithmetic.product([top, self._arithmetic.power(bottom, -1)])
        if (number := read_rational(tokens.next)) is not None:
            tokens.take()
            return {(): Ratio.monomial(fmpq(number.numerator, number.denominator))} if number else {}
        if tokens.next == "q":
            raise InputError("q is not a variable here. Write y^2 for it.")
        raise tokens.unexpected("a number, y, t or a symbol such as OmS(1,1,1)")

    def _bracket(self, opening: str, depth: int) -> Terms:
        self._tokens.expect(opening)
        value = self.sum(depth + 1)
        self._tokens.expect(CLOSING[opening])
        return value
