"""From known indices back to the single-centered invariants."""

from collections.abc import Mapping
from typing import Any

from flintquiver.algebra.expression import Expression, Laurent, OmS, Operand
from flintquiver.algebra.numbers import format_vector, read_integer
from flintquiver.errors import InconsistentDataError, InputError, InsufficientDataError, quoted
from flintquiver.invariants.branches import coulomb_branch
from flintquiver.quivers.lattice import Vector, expected_dimension
from flintquiver.quivers.quiver import Quiver, QuiverLike
from flintquiver.quivers.vectors import StabilityLike, read_charge


def solve_single_centered(
    quiver: QuiverLike,
    indices: Mapping[Any, Operand] | None = None,
    fi: StabilityLike | Mapping[Any, StabilityLike] | None = None,
    *,
    euler_characteristics: Mapping[Any, int] | None = None,
    towards: StabilityLike | None = None,
    single_centered: Mapping[Any, Operand] | None = None,
    generalized: bool = False,
    depend_on_y: bool = False,
) -> dict[Vector, Laurent]:
    """The OmS for which `coulomb_branch` gives these indices and Euler characteristics, keyed by dimension vector.

    Ω(d) is Ω_S(d) plus terms from smaller charges, so each datum fixes its own Ω_S, or else is checked. `fi` is one
    slope, or maps each dimension vector to its FI parameters; None is canonical. `single_centered` has values that
    are known already. An Euler characteristic gives Ω_S at t = 1. For a generic superpotential Ω_S does not depend
    on y, so data that need it to are inconsistent, unless `depend_on_y` or `generalized` is set.

    >>> solve_single_centered(Quiver.cycle(4, 4, 4), euler_characteristics={(1, 1, 1): 24})
    {(1, 1, 1): 20}
    """
    quiver = Quiver(quiver)
    size = quiver.node_count
    polynomials = {dim: Laurent(value) for dim, value in _by_charge(indices, size, "indices").items()}
    numbers = _by_charge(euler_characteristics, size, "euler_characteristics")
    stabilities = _by_charge(fi, size, "fi") if isinstance(fi, Mapping) else {}
    known = _by_charge(single_centered, size, "single_centered")
    solved: dict[Vector, Laurent] = {}

    for dim, is_euler in sorted([*((dim, False) for dim in polynomials), *((dim, True) for dim in numbers)]):
        name = format_vector(dim)
        if isinstance(fi, Mapping) and dim not in stabilities:
            raise InputError(f"fi has nothing for {name}. Add its FI parameters.")
        stability = stabilities[dim] if isinstance(fi, Mapping) else fi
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
                f"the datum at {name} also depends on {missing[0]}, which nothing fixes. Add a datum for that charge, "
                "or give its value in single_centered."
            )
        if is_free:
            solved[dim] = _checked(name, value, depend_on_y or generalized)
        elif value:
            raise InconsistentDataError(
                f"the datum at {name} differs by {quoted(value)} from the index that the formula already fixes. "
                "Check it, and its chamber."
            )
    return solved


def _checked(name: str, value: Expression, depend_on_y: bool) -> Laurent:
    if not depend_on_y and value != value.unrefined():
        raise InconsistentDataError(
            f"the datum at {name} needs OmS{name} = {quoted(value)}, which depends on y. Check it, and its chamber. "
            "If the superpotential is not generic, pass depend_on_y=True (--depend-on-y)."
        )
    return Laurent(value)


def _by_charge(data: object, size: int, name: str) -> dict[Vector, Any]:
    if data is not None and not isinstance(data, Mapping):
        raise InputError(f"{name} is {quoted(data)}. Give a dict whose keys are dimension vectors.")
    return {read_charge(key, size, f"the key {quoted(key)} of {name}"): value for key, value in (data or {}).items()}
