"""From known indices back to the single-centered invariants."""

from collections.abc import Mapping
from typing import Any, cast

from flintquiver.algebra.expression import Expression, Laurent, OmS, with_caveat
from flintquiver.algebra.numbers import format_vector, read_integer
from flintquiver.algebra.symbols import INDEX
from flintquiver.errors import (
    InconsistentDataError,
    InputError,
    InputWarning,
    InsufficientDataError,
    ReadoutError,
    quoted,
    warn,
)
from flintquiver.invariants.branches import coulomb_branch
from flintquiver.parsing.values import ValueLike, read_value
from flintquiver.quivers.lattice import Vector, expected_dimension
from flintquiver.quivers.quiver import Quiver, QuiverLike
from flintquiver.quivers.vectors import StabilityLike, read_by_charge
from flintquiver.wording import Message, option_name


def solve_single_centered(
    quiver: QuiverLike,
    indices: Mapping[Any, ValueLike] | str | None = None,
    fi: StabilityLike | Mapping[Any, StabilityLike] | None = None,
    *,
    euler_characteristics: Mapping[Any, int] | None = None,
    towards: StabilityLike | None = None,
    single_centered: Mapping[Any, ValueLike] | str | None = None,
    generalized: bool = False,
    depend_on_y: bool = False,
) -> dict[Vector, Laurent]:
    """Find the single-centered invariants for which `coulomb_branch` gives known indices or Euler characteristics.

    By the Coulomb branch formula, eq. (3.3), Ω(d) is Ω_S(d) plus terms from smaller charges. So the data are taken
    from the smallest charge up. Each fixes its own Ω_S, or is checked if that is fixed already.

    Args:
        quiver: The quiver.
        indices: Known indices Ω, keyed by dimension vector. A value is a Laurent polynomial, text or sympy.
        fi: One slope for all the data, or a dict from each dimension vector to its FI parameters. None is the
            canonical stability of each.
        euler_characteristics: Known Euler characteristics, keyed by dimension vector. One gives Ω_S at t = 1.
        towards: A direction that takes `fi` off its walls.
        single_centered: The Ω_S that are known already.
        generalized: Leave every Ω_S free, those of the nodes included.
        depend_on_y: Accept an Ω_S that depends on y. For a generic superpotential none does.

    Returns:
        The Ω_S that the data fix, keyed by charge.

    Raises:
        InconsistentDataError: No Ω_S give the data.
        InsufficientDataError: A datum depends on a smaller Ω_S that nothing fixes.
        WallError: The FI parameters of a datum lie on a wall.

    Examples:
        >>> solve_single_centered(Quiver.cycle(4, 4, 4), euler_characteristics={(1, 1, 1): 24})
        {(1, 1, 1): 20}
    """
    quiver = Quiver(quiver)
    polynomials = {
        dim: Laurent(read_value(value, f"the index of {format_vector(dim)}"))
        for dim, value in read_by_charge(indices, quiver, "indices", INDEX).items()
    }
    numbers = read_by_charge(euler_characteristics, quiver, "euler_characteristics", INDEX)
    # A dict is one slope if its keys are labels, and else has FI parameters for each dimension vector.
    is_by_charge = isinstance(fi, Mapping) and not all(str(key) in quiver.labels for key in fi)
    stabilities = read_by_charge(fi, quiver, "fi", INDEX) if is_by_charge else {}
    known = read_by_charge(single_centered, quiver, "single_centered")
    solved: dict[Vector, Laurent] = {}

    for dim, is_euler in sorted([*((dim, False) for dim in polynomials), *((dim, True) for dim in numbers)]):
        name = format_vector(dim)
        if is_by_charge and dim not in stabilities:
            raise InputError(f"fi has nothing for {name}. Add its FI parameters.")
        stability = stabilities[dim] if is_by_charge else cast("StabilityLike | None", fi)
        index = coulomb_branch(
            quiver, dim, stability, towards=towards, single_centered=known | solved, generalized=generalized
        )
        if is_euler:
            if (euler := read_integer(str(numbers[dim]))) is None:
                raise InputError(f"the Euler characteristic of {name} is {quoted(numbers[dim])}. Give an integer.")
            # Each relation cuts the dimension by two from that at zero potential: an arrow and an equation.
            sign = -1 if expected_dimension(quiver.adjacency, dim) % 2 else 1
            excess = sign * euler - index.substitute(y=1, t=1)
        else:
            excess = polynomials[dim] - index
        is_free = OmS(dim) in excess.symbols()
        value = excess + OmS(dim) if is_free else excess
        if missing := value.symbols():
            raise InsufficientDataError(
                Message(
                    f"the datum at {name} also depends on {missing[0]}, which nothing fixes. Add a datum for that "
                    "charge, or give its value with ",
                    option_name("single_centered"),
                    ".",
                )
            )
        if is_free:
            solved[dim] = _checked(name, value, depend_on_y or generalized)
            if not generalized:
                _warn_if_no_space(name, index.substitute(symbols={dim: solved[dim]}))
            if is_euler and value:
                solved[dim] = with_caveat(solved[dim], "without t")
        elif value:
            raise InconsistentDataError(
                f"the datum at {name} differs by {quoted(value)} from the index that the formula already fixes. "
                "Check it, and its chamber."
            )
    return solved


def _warn_if_no_space(name: str, index: Expression) -> None:
    try:
        index.euler_characteristic()
    except ReadoutError:
        # With an Euler characteristic, symbols can remain that drop out at y = 1.
        if not index.symbols():
            warn(
                f"the datum at {name} makes the index {quoted(index)}, whose Betti numbers are not natural numbers. "
                "Check its sign, and its chamber.",
                InputWarning,
            )


def _checked(name: str, value: Expression, depend_on_y: bool) -> Laurent:
    if not depend_on_y and value != value.unrefined():
        raise InconsistentDataError(
            Message(
                f"the datum at {name} needs OmS{name} = {quoted(value)}, which depends on y. Check it, and its "
                "chamber. If the superpotential is not generic, pass ",
                option_name("depend_on_y", True),
                ".",
            )
        )
    return Laurent(value)
