"""Which single-centered invariants Ω_S are fixed, given or unknown."""

from collections.abc import Mapping

from flintquiver.algebra.expression import Expression, Laurent, OmS, from_terms, terms_of
from flintquiver.algebra.numbers import format_vector, read_rational
from flintquiver.algebra.symbols import Terms
from flintquiver.errors import InputError, quoted
from flintquiver.quivers.lattice import Vector, find_cycle, submatrix, support
from flintquiver.quivers.problem import Problem
from flintquiver.quivers.vectors import read_charge


class SingleCentered:
    """The Ω_S of one problem.

    Ω_S is 1 on each node, and 0 on every other charge whose support has no oriented cycle. The rest are the user's.
    """

    def __init__(self, problem: Problem, given: object, unknown: object) -> None:
        if unknown not in ("symbolic", "zero"):
            raise InputError(f'unknown is {quoted(unknown)}. Give "symbolic" or "zero".')
        if given is not None and not isinstance(given, Mapping):
            raise InputError(f"single_centered is {quoted(given)}. Give a dict such as {{(1, 1, 1): 20}}.")
        self._problem, self._symbolic = problem, unknown == "symbolic"
        self._cyclic: dict[Vector, bool] = {}
        self._early: dict[Vector, Laurent] = {}
        self._late: dict[Vector, Laurent] = {}
        for key, entry in (given or {}).items():
            charge = read_charge(key, problem.quiver.node_count, f"the single_centered charge {quoted(key)}")
            value = _read_value(charge, entry)
            if (fixed := self._fixed(charge)) is None:
                # The minimal modification must not see a dependence on y, and the engine works over the integers.
                plain = all(not y and number.denominator == 1 for (y, _), number in value.coefficients().items())
                (self._early if plain else self._late)[charge] = value
            elif value != fixed:
                reason = "it is a node" if fixed else "its support has no oriented cycle"
                raise InputError(
                    f"OmS{format_vector(charge)} is {fixed}, because {reason}, and cannot be set to {quoted(value)}. "
                    "Leave it out."
                )

    def is_symbol(self, charge: Vector) -> bool:
        """Whether the engine carries Ω_S as a symbol at this charge of the problem's box."""
        charge = self._problem.embed(charge)
        wanted = charge in self._late or (self._symbolic and charge not in self._early)
        return wanted and self._fixed(charge) is None

    def value(self, charge: Vector) -> Expression:
        """Ω_S at a charge of the problem's box."""
        return self.finish(from_terms(self.during(charge)))

    def during(self, charge: Vector) -> Terms:
        """Ω_S at a charge of the problem's box, as the engine sees it. `finish` puts in the values held back."""
        embedded = self._problem.embed(charge)
        if self.is_symbol(charge):
            return terms_of(OmS(embedded))
        return terms_of(self._early.get(embedded, self._fixed(embedded) or 0))

    def finish(self, index: Expression) -> Expression:
        return index.substitute(symbols=self._late)

    def _fixed(self, charge: Vector) -> int | None:
        nodes = support(charge)
        if nodes not in self._cyclic:
            self._cyclic[nodes] = bool(find_cycle(submatrix(self._problem.quiver.adjacency, nodes)))
        return None if self._cyclic[nodes] else int(sum(charge) == 1)


def _read_value(charge: Vector, entry: object) -> Laurent:
    if isinstance(entry, Laurent):
        return entry
    if (number := read_rational(entry)) is None:
        raise InputError(
            f"the value of OmS{format_vector(charge)} is {quoted(entry)}. "
            "Give a number, or in Python a Laurent polynomial in flintquiver.t and flintquiver.y."
        )
    return Laurent(number)
