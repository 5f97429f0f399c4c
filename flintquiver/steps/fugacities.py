"""Which of y and t the single-centered invariants depend on."""

from flintquiver.algebra.expression import (
    Expression,
    from_symbol,
    from_terms,
    replace_symbols,
    terms_of,
)
from flintquiver.algebra.symbols import (
    SINGLE_CENTERED,
    Symbol,
    collect,
    monomial_of,
)
from flintquiver.errors import InputError
from flintquiver.parsing.values import ValueLike, read_value


def drop_fugacities(expression: ValueLike, fugacities: str = "y") -> Expression:
    """Take each single-centered invariant Ω_S(γ; y^m, t^m) to be independent of y, of t, or of both.

    The paper conjectures that Ω_S does not depend on y, and drops it after eq. (3.9).

    Args:
        expression: An expression, or its text.
        fugacities: What to drop: "y", "t" or "yt".

    Returns:
        The expression, in symbols `OmS` that show the fugacity that they keep.

    Raises:
        InputError: If `fugacities` is anything else.

    Examples:
        >>> from flintquiver import OmS
        >>> both = OmS(1, 1, 1) + OmS(1, 1, 1, adams=2)
        >>> drop_fugacities(both), drop_fugacities(both, "yt")
        (OmS(1,1,1;t) + OmS(1,1,1;t^2), 2*OmS(1,1,1;1))
    """
    if fugacities not in ("y", "t", "yt"):
        raise InputError(f'fugacities is {fugacities!r}. Give "y", "t" or "yt".')

    def dropped(symbol: Symbol) -> Expression:
        return from_symbol(symbol._replace(fugacities="".join(f for f in symbol.fugacities if f not in fugacities)))

    return replace_symbols(
        read_value(expression, "the expression"), lambda s: dropped(s) if s.name == SINGLE_CENTERED else None
    )


def restore_fugacities(expression: ValueLike) -> Expression:
    """Replace each Ω_S(γ; y^m) or Ω_S(γ; t^m) by Ω_S(γ; y^m, t^m), as the Hodge polynomial of eq. (3.9) needs.

    Args:
        expression: An expression, or its text.

    Returns:
        The expression, with both fugacities in each `OmS`.

    Raises:
        InputError: If a symbol has lost both fugacities, so that its m is not known.

    Examples:
        >>> from flintquiver import OmS
        >>> restore_fugacities(drop_fugacities(OmS(1, 1, 1, adams=2), "t"))
        OmS(1,1,1;y^2,t^2)
    """

    def restored(symbol: Symbol) -> Symbol:
        if not symbol.fugacities:
            raise InputError(f"{symbol} has lost both fugacities, and with them its m. Drop only one of them.")
        return symbol._replace(fugacities="yt")

    terms = terms_of(read_value(expression, "the expression")).items()
    return from_terms(collect((monomial_of((restored(s), power) for s, power in key), value) for key, value in terms))
