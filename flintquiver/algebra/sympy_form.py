"""Results as sympy expressions."""

from typing import Any

from flintquiver.algebra.ratio import Row
from flintquiver.algebra.symbols import H_FACTOR, Symbol, Terms
from flintquiver.extras import import_extra


def to_sympy(terms: Terms) -> Any:
    """The polynomial in sympy's symbols y and t, with each symbol as a function such as OmS((1, 1, 1), y, t)."""
    sympy = import_extra("sympy", "sympy")
    variables = {name: sympy.Symbol(name) for name in "yt"}

    def polynomial(rows: list[Row]) -> Any:
        y, t = variables.values()
        return sympy.Add(*(sympy.Rational(int(value.p), int(value.q)) * y**i * t**j for i, j, value in rows))

    def function(symbol: Symbol) -> Any:
        arguments = [sympy.Tuple(*([charge for charge, _ in symbol.parts] or symbol.charge))]
        if symbol.name == H_FACTOR:
            arguments.append(sympy.Tuple(*(multiplicity for _, multiplicity in symbol.parts)))
        return sympy.Function(symbol.name)(*arguments, *(variables[name] ** symbol.adams for name in symbol.fugacities))

    return sympy.Add(
        *(
            sympy.Mul(*(function(symbol) ** power for symbol, power in monomial))
            * polynomial(ratio.numerator_rows())
            / polynomial(ratio.denominator_rows())
            for monomial, ratio in terms.items()
        )
    )
