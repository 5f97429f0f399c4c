"""The types of results: every Laurent is a RationalFunction, and every RationalFunction is an Expression.

A value always has the narrowest of the three types that can hold it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeAlias, TypeVar, cast

from flint import fmpq, fmpz

from flintquiver.algebra import arithmetic, caveats, cohomology
from flintquiver.algebra.arguments import read_adams_order, read_symbol_charge, read_term
from flintquiver.algebra.arithmetic import add, multiply, negate, power
from flintquiver.algebra.numbers import as_exact, as_fraction, read_rational, read_sequence
from flintquiver.algebra.page import PageLatex, paragraphs
from flintquiver.algebra.printing import Latex, Mathematica, Notation
from flintquiver.algebra.ratio import ONE, ZERO, Ratio, T, Y
from flintquiver.algebra.serialization import read_caveat, read_terms, write_caveat, write_terms
from flintquiver.algebra.substitution_size import substitution_bytes
from flintquiver.algebra.symbols import ATTRACTOR, SINGLE_CENTERED, Symbol, Terms, collect, in_order
from flintquiver.algebra.sympy_form import to_sympy
from flintquiver.errors import InputError, InputWarning, ReadoutError, quoted, warn
from flintquiver.limits import require_memory
from flintquiver.wording import Message, spelled

Number: TypeAlias = int | Fraction | fmpz | fmpq
Operand: TypeAlias = "Expression | Number"
Value = TypeVar("Value", bound="Expression")


def _binary(operation: Callable[[Terms, Terms], Terms]) -> Callable[[Expression, Operand], Expression]:
    def method(self: Expression, other: Operand) -> Expression:
        terms = _terms_or_none(other)
        return NotImplemented if terms is None else from_terms(operation(self._terms, terms))

    return method


class Expression:
    """A polynomial in symbols such as OmS(1,1,1), whose coefficients are rational functions of y and t.

    Immutable, hashable and picklable. Build one by arithmetic on `y`, `t`, `OmS(...)`, ints and Fractions.

    Examples:
        >>> index = (y + 1 / y) ** 2 + OmS(1, 1, 1)
        >>> index
        y^-2 + 2 + y^2 + OmS(1,1,1)
        >>> index.substitute(symbols={(1, 1, 1): t**-2 + 18 + t**2}).hodge_numbers()
        [[1, 0, 1], [0, 20, 0], [1, 0, 1]]
    """

    __slots__ = ("_caveat", "_terms")
    _terms: Terms
    _caveat: caveats.Caveat
    """What its origin means for its read-outs. Most values have none. Storage keeps it, and arithmetic drops it."""

    def __new__(cls, value: Operand = 0) -> Expression:
        return from_terms(terms_of(value))

    __add__ = __radd__ = _binary(add)
    __sub__ = _binary(lambda left, right: add(left, negate(right)))
    __rsub__ = _binary(lambda left, right: add(right, negate(left)))
    __mul__ = __rmul__ = _binary(multiply)
    __truediv__ = _binary(lambda left, right: multiply(left, power(right, -1)))
    __rtruediv__ = _binary(lambda left, right: multiply(right, power(left, -1)))

    def __neg__(self) -> Expression:
        return from_terms(negate(self._terms))

    def __pos__(self) -> Expression:
        return self

    def __pow__(self, exponent: int) -> Expression:
        if (count := as_exact(exponent)) is None or count.q != 1:
            return NotImplemented
        return from_terms(power(self._terms, int(count.p)))

    def __bool__(self) -> bool:
        return bool(self._terms)

    def __eq__(self, other: object) -> bool:
        terms = _terms_or_none(other)
        return NotImplemented if terms is None else self._terms == terms

    def __hash__(self) -> int:
        number = None if any(self._terms) else self._terms.get((), ZERO).as_number()
        return hash(frozenset(self._terms.items()) if number is None else as_fraction(number))

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable")

    def __reduce__(self) -> tuple[Any, ...]:
        return from_dict, (self.to_dict(),)

    def __repr__(self) -> str:
        return Notation().terms(self._terms)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(Notation(shortened=True).terms(self._terms))

    def _repr_latex_(self) -> str:
        return f"${Latex(shortened=True).terms(self._terms)}$"

    def __int__(self) -> int:
        number = self._without_symbols("an integer").as_number()
        if number is None or number.q != 1:
            raise ReadoutError(f"{quoted(self)} is not an integer. Give y and t values with substitute() first.")
        return int(number.p)

    def to_dict(self) -> dict[str, Any]:
        """The value as plain data, fit for JSON. `from_dict` reads it back, and a χ_y genus is then still one."""
        return write_terms(self._terms) | write_caveat(getattr(self, "_caveat", None))

    def to_latex(self, *, page: bool = False) -> str:
        r"""The value in LaTeX. It needs the package amsmath.

        Args:
            page: Give a paragraph for text mode that breaks into lines and pages, in place of one line for math mode.

        Examples:
            >>> print((1 / y + OmS(1, 1, 1)).to_latex())
            y^{-1} + \Omega_{\mathrm{S}}(1,1,1)
        """
        return paragraphs([PageLatex().terms(self._terms)]) if page else Latex().terms(self._terms)

    def to_mathematica(self) -> str:
        """The value for Mathematica, with the symbols of the package CoulombHiggs.

        Examples:
            >>> (1 / y + OmS(1, 1, 1)).to_mathematica()
            'y^(-1) + OmS[{1,1,1},y,t]'
        """
        return Mathematica().terms(self._terms)

    def to_sympy(self) -> Any:
        """In the sympy symbols y and t, with each symbol as a function such as OmS((1, 1, 1), y, t)."""
        return to_sympy(self._terms)

    def symbols(self) -> tuple[Expression, ...]:
        """The symbols that occur, in order."""
        found = {symbol for monomial in self._terms for symbol, _ in monomial}
        return tuple(from_symbol(symbol) for symbol in sorted(found))

    def terms(self) -> dict[Expression, RationalFunction]:
        """Each monomial in the symbols, with its coefficient.

        Examples:
            >>> (y + (y + 1) * OmS(1, 1, 1) ** 2).terms()
            {1: y, OmS(1,1,1)^2: 1 + y}
        """
        return {from_terms({monomial: ONE}): from_ratio(value) for monomial, value in in_order(self._terms)}

    def adams(self, order: int) -> Expression:
        """The Adams operation ψ_m: y → y^m and t → t^m, inside the symbols too.

        Args:
            order: The positive integer m.

        Examples:
            >>> (y * t * OmS(1, 1, 1)).adams(2)
            y^2*t^2*OmS(1,1,1;y^2,t^2)
        """
        return from_terms(arithmetic.adams(self._terms, read_adams_order(order)))

    def substitute(
        self, *, y: Operand | None = None, t: Operand | None = None, symbols: Mapping[Any, Operand] | None = None
    ) -> Expression:
        """Put in values for symbols, and then for y and t.

        Args:
            y: The value of y: a number, or a function of y and t. Symbols that remain are not affected by it.
            t: The same for t.
            symbols: Values by charge, or by symbol. The value v also replaces OmS(charge; y^m, t^m), by ψ_m(v).

        Returns:
            The new value.

        Raises:
            ReadoutError: If the result has a pole at the given y and t.
            SizeLimitError: If the new value would pass the limit on memory.

        Examples:
            >>> (y * OmS(1, 1, 1) + OmS(1, 1, 1, adams=2)).substitute(y=2, symbols={(1, 1, 1): t})
            2*t + t^2
        """
        terms = replace_symbols(self, _value_finder(symbols))._terms if symbols else self._terms
        if y is not None or t is not None:
            y_value, t_value = Y if y is None else _fugacity(y), T if t is None else _fugacity(t)
            estimate = sum(substitution_bytes(value, y_value, t_value) for value in terms.values())
            require_memory(estimate, "Use lower powers of y and t")
            try:
                terms = collect((key, value.substitute(y_value, t_value)) for key, value in terms.items())
            except ZeroDivisionError:
                point = ", ".join(f"{name} = {value}" for name, value in (("y", y), ("t", t)) if value is not None)
                raise ReadoutError(f"the result has a pole at {point}. Multiply the pole away first.") from None
        if y is None and caveat_of(self):
            return with_caveat(from_terms(terms), *self._caveat)
        occurring = {symbol._replace(adams=1) for monomial in self._terms for symbol, _ in monomial}
        occurring |= {symbol._replace(fugacities="yt") for symbol in occurring}
        bare = {
            _symbol(key).charge: value
            for key, value in (symbols or {}).items()
            if lacks_t(value) and _symbol(key) in occurring
        }
        if bare:
            return with_caveat(from_terms(terms), "without t", caveats.listed_values(bare))
        return from_terms(terms)

    def unrefined(self) -> Expression:
        """The value at y = 1. It keeps t and the symbols; int() turns a constant into a number.

        Raises:
            ReadoutError: If there is a pole at y = 1, as in most stack invariants.

        Examples:
            >>> int((-1 / y - y).unrefined())
            -2
        """
        return self.substitute(y=1)

    def betti_numbers(self) -> cohomology.BettiNumbers:
        """The Betti numbers, from Ω(y, t=1) = Σ b_p (−y)^(p−d), eq. (3.2).

        For a space that is not compact these are the Betti numbers with compact support.

        Returns:
            The list b_0, …, b_2d, which is empty for an empty moduli space.

        Raises:
            ReadoutError: If symbols or poles remain, or a Betti number would not be a natural number.
            SizeLimitError: If the dimension d is above 10^7.

        Examples:
            >>> (-1 / y - y).betti_numbers()
            [1, 0, 1]
        """
        return cohomology.betti_numbers(self._polynomial("Betti numbers"))

    def hodge_numbers(self) -> cohomology.HodgeNumbers:
        """The Hodge numbers, from Ω = Σ h^{p,q} (−y)^(p+q−d) t^(p−q), eq. (3.9).

        They are right only if each Ω_S was given as a polynomial in t. Its value at t = 1 puts all its states on the
        diagonal p = q, so an index that was computed from a bare number gives an `InputWarning` here.

        Returns:
            The table h[p][q], which prints as a diamond.

        Raises:
            ReadoutError: If symbols or poles remain, or the terms fit no Hodge diamond.
            SizeLimitError: If the dimension d is above 5000.

        Examples:
            >>> (y**-2 + t**-2 + 20 + t**2 + y**2).hodge_numbers()
            [[1, 0, 1], [0, 20, 0], [1, 0, 1]]
        """
        numbers = cohomology.hodge_numbers(self._polynomial("Hodge numbers"))
        if caveat_of(self) == "without t" and len(numbers) > 1:
            warn(caveats.diamond_warning(self._caveat), InputWarning)
        return numbers

    def euler_characteristic(self) -> int:
        """The Euler characteristic Σ (−1)^p b_p, which is (−1)^d Ω(y=1, t=1).

        Raises:
            ReadoutError: If the value has no Betti numbers.

        Examples:
            >>> (-1 / y - y).euler_characteristic()
            2
        """
        return cohomology.euler_characteristic(self._polynomial("an Euler characteristic"))

    def _without_symbols(self, wanted: str) -> Ratio:
        if symbols := self.symbols():
            listed = ", ".join(map(str, symbols[:3])) + (", ..." if len(symbols) > 3 else "")
            remedy = spelled(
                'substitute(symbols=...), or compute with single_centered= or unknown="generic" or "zero"',
                "--single-centered, --unknown generic or --unknown zero",
            )
            raise ReadoutError(
                Message(f"cannot give {wanted} while unknown symbols remain: {listed}. Set them with ", remedy, ".")
            )
        return self._terms.get((), ZERO)

    def _polynomial(self, wanted: str) -> Ratio:
        if caveat_of(self) == "genus":
            raise ReadoutError(f"cannot give {wanted} for a χ_y genus. {caveats.FOR_A_GENUS}")
        ratio = self._without_symbols(wanted)
        if not ratio.is_laurent:
            raise ReadoutError(
                Message(
                    f"cannot give {wanted} for a rational function with poles, such as a stack invariant. Use the "
                    "index from ",
                    spelled("higgs_branch or coulomb_branch", "the command higgs or coulomb"),
                    ".",
                )
            )
        return ratio


class RationalFunction(Expression):
    """A quotient of Laurent polynomials in y and t, in lowest terms.

    Args:
        numerator: A number, or a function of y and t.
        denominator: Another, which is not zero.

    Examples:
        >>> RationalFunction(y + y**2, 1 - y**2)
        y/(1 - y)
    """

    __slots__ = ()

    def __new__(cls, numerator: Operand = 0, denominator: Operand = 1) -> RationalFunction:
        return from_ratio(_fugacity(numerator) / _fugacity(denominator))

    @property
    def numerator(self) -> Laurent:
        return cast(Laurent, from_ratio(ratio_of(self).numerator))

    @property
    def denominator(self) -> Laurent:
        """A polynomial that neither y nor t divides, whose lowest term has coefficient 1."""
        return cast(Laurent, from_ratio(ratio_of(self).denominator))


class Laurent(RationalFunction):
    """A Laurent polynomial in y and t with rational coefficients.

    Args:
        coefficients: A number, or the coefficients keyed by the power of y or by (power of y, power of t).

    Raises:
        InputError: If the value has a denominator or a symbol.

    Examples:
        >>> Laurent({-2: 1, (0, 1): Fraction(3, 2)})
        y^-2 + 3/2*t
    """

    __slots__ = ()

    def __new__(cls, coefficients: Operand | Mapping[Any, Number] = 0) -> Laurent:
        if isinstance(coefficients, Mapping):
            value = from_ratio(Ratio.from_rows(read_term(key, value) for key, value in coefficients.items()))
        else:
            value = from_ratio(_fugacity(coefficients))
        if not isinstance(value, Laurent):
            raise InputError(f"{quoted(value)} has a denominator. Use RationalFunction for it.")
        return value

    def coefficients(self) -> dict[tuple[int, int], Fraction]:
        """The non-zero coefficients, keyed by (power of y, power of t), by rising powers."""
        return {(y, t): as_fraction(value) for y, t, value in ratio_of(self).numerator_rows()}

    def coefficient(self, y: int = 0, t: int = 0) -> Fraction:
        """One coefficient.

        Args:
            y: The power of y.
            t: The power of t.
        """
        return self.coefficients().get((y, t), Fraction())


def OmS(*charge: int | Sequence[int], adams: int = 1) -> Expression:
    """The single-centered invariant Ω_S(charge; y^adams, t^adams), as a symbol.

    Args:
        *charge: The ranks, one by one or as one sequence.
        adams: The power of y and t in its arguments.

    Examples:
        >>> OmS((1, 1, 2)) + OmS(1, 1, 1, adams=2)
        OmS(1,1,1;y^2,t^2) + OmS(1,1,2)
    """
    return charge_symbol(SINGLE_CENTERED, charge, adams)


def OmAtt(*charge: int | Sequence[int], adams: int = 1) -> Expression:
    """The attractor invariant Ω_*(charge; y^adams, t^adams), as a symbol.

    Args:
        *charge: The ranks, one by one or as one sequence.
        adams: The power of y and t in its arguments.

    Examples:
        >>> OmAtt(1, 1, 1)
        OmAtt(1,1,1)
    """
    return charge_symbol(ATTRACTOR, charge, adams)


def charge_symbol(name: str, arguments: Sequence[object], adams: int = 1) -> Expression:
    """The symbol of a charge that is given as one sequence, or entry by entry."""
    entries = read_sequence(arguments[0]) if len(arguments) == 1 else None
    return from_symbol(
        Symbol(name, read_symbol_charge(arguments if entries is None else entries), read_adams_order(adams))
    )


def replace_symbols(expression: Expression, rule: Callable[[Symbol], Expression | None]) -> Expression:
    """`arithmetic.replace`, for a rule that gives Expressions."""
    return from_terms(arithmetic.replace(expression._terms, lambda symbol: _terms_or_none(rule(symbol))))


def total_of(summands: Iterable[Expression]) -> Expression:
    """The sum, without the copy that each + makes."""
    return from_terms(arithmetic.total(summand._terms for summand in summands))


def from_dict(data: Mapping[str, Any]) -> Expression:
    """Read back what `to_dict()` returned, or the "result" field of the command line's JSON.

    Args:
        data: The plain data.

    Returns:
        The value, in the narrowest type that holds it.

    Raises:
        InputError: If the data are not of that form.

    Examples:
        >>> from_dict({"terms": [{"numerator": [[-1, 0, "1/2"]]}]})
        1/2*y^-1
    """
    value, caveat = from_terms(read_terms(data)), read_caveat(data)
    return with_caveat(value, *caveat) if caveat else value


def from_terms(terms: Terms) -> Expression:
    """Wrap the terms, which must not be changed afterwards, in the narrowest type."""
    kind = Expression if any(terms) else Laurent if terms.get((), ZERO).is_laurent else RationalFunction
    value = object.__new__(kind)
    object.__setattr__(value, "_terms", terms)
    return value


def with_caveat(value: Value, kind: caveats.Kind, given: str = "") -> Value:
    """An equal value, whose read-outs will say where it came from."""
    marked = from_terms(value._terms)
    object.__setattr__(marked, "_caveat", caveats.Caveat(kind, given))
    return cast(Value, marked)


def caveat_of(value: object) -> caveats.Kind | None:
    caveat: caveats.Caveat | None = getattr(value, "_caveat", None)
    return caveat.kind if caveat else None


def lacks_t(value: object) -> bool:
    """Whether a given Ω_S is a bare number, or came from one. A polynomial that happens to be constant is not."""
    return bool(read_rational(value)) or caveat_of(value) == "without t"


def from_ratio(ratio: Ratio) -> RationalFunction:
    return cast(RationalFunction, from_terms({(): ratio} if ratio else {}))


def from_symbol(symbol: Symbol) -> Expression:
    return from_terms({((symbol, 1),): ONE})


def ratio_of(value: RationalFunction) -> Ratio:
    return value._terms.get((), ZERO)


def terms_of(value: object) -> Terms:
    if (terms := _terms_or_none(value)) is None:
        raise InputError(f"{quoted(value)} is not exact. Use ints, Fractions and flintquiver's y, t and OmS.")
    return terms


def _terms_or_none(value: object) -> Terms | None:
    if isinstance(value, Expression):
        return value._terms
    if (number := as_exact(value)) is None:
        return None
    return {(): Ratio.monomial(number)} if number else {}


def _fugacity(value: object) -> Ratio:
    if any(terms := terms_of(value)):
        raise InputError(f"{quoted(value)} holds symbols. Only numbers and functions of y and t can stand here.")
    return terms.get((), ZERO)


def _symbol(key: object) -> Symbol:
    if not isinstance(key, Expression):
        return Symbol(SINGLE_CENTERED, read_symbol_charge(key))
    if key.symbols() != (key,) or (symbol := next(iter(key._terms))[0][0]).adams != 1:
        raise InputError(f"cannot substitute for {quoted(key)}. A key is a charge, or a plain symbol: OmS(1, 1, 1).")
    return symbol


def _value_finder(symbols: Mapping[Any, Operand]) -> Callable[[Symbol], Expression | None]:
    values = {_symbol(key): Expression(value) for key, value in symbols.items()}

    def find(symbol: Symbol) -> Expression | None:
        value = values.get(symbol, values.get(symbol._replace(fugacities="yt")))
        if value is None or symbol.fugacities == "yt":
            return value
        return value.substitute(y=None if "y" in symbol.fugacities else 1, t=None if "t" in symbol.fugacities else 1)

    return find


y = cast(Laurent, from_ratio(Y))
t = cast(Laurent, from_ratio(T))
