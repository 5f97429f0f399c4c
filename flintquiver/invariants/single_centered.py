"""Which single-centered invariants Ω_S are fixed, given or unknown."""

from collections.abc import Mapping
from operator import itemgetter, le
from typing import Any

from flintquiver.algebra.expression import Expression, Laurent, OmS, from_dict, from_terms, terms_of, y
from flintquiver.algebra.numbers import format_vector, read_rational
from flintquiver.algebra.symbols import Terms
from flintquiver.errors import InputError, quoted
from flintquiver.quivers.lattice import Vector, has_cycle_on, support
from flintquiver.quivers.quiver import Quiver
from flintquiver.quivers.vectors import read_charge


class SingleCentered:
    """The Ω_S of one quiver.

    Ω_S is 1 on each node, and 0 on every other charge whose support has no oriented cycle. The rest are the user's,
    and in a generalized quiver all are.
    """

    def __init__(self, quiver: Quiver, given: object, unknown: object, generalized: bool = False) -> None:
        if unknown not in ("symbolic", "zero"):
            raise InputError(f'unknown is {quoted(unknown)}. Give "symbolic" or "zero".')
        if given is not None and not isinstance(given, Mapping):
            raise InputError(f"single_centered is {quoted(given)}. Give a dict such as {{(1, 1, 1): 20}}.")
        self._quiver, self._symbolic = quiver, unknown == "symbolic"
        self.generalized = bool(generalized)
        self._cyclic: dict[Vector, bool] = {}
        self._early: dict[Vector, Laurent] = {}
        self._late: dict[Vector, Laurent] = {}
        for key, entry in (given or {}).items():
            charge = read_charge(key, quiver.node_count, f"the single_centered charge {quoted(key)}")
            value = _read_value(charge, entry)
            if (fixed := self._fixed(charge)) is None:
                # The minimal modification must not see a dependence on y, and the engine works over the integers.
                plain = all(
                    not power and number.denominator == 1 for (power, _), number in value.coefficients().items()
                )
                (self._early if plain else self._late)[charge] = value
            elif value != fixed:
                reason = "it is a node" if fixed else "its support has no oriented cycle"
                raise InputError(
                    f"OmS{format_vector(charge)} is {fixed}, because {reason}, and cannot be set to {quoted(value)}. "
                    "Leave it out, or ask for a generalized quiver."
                )

    def is_symbol(self, charge: Vector) -> bool:
        """Whether the engine carries Ω_S as a symbol at this charge."""
        wanted = charge in self._late or (self._symbolic and charge not in self._early)
        return wanted and self._fixed(charge) is None

    def value(self, charge: Vector) -> Expression:
        return self.finish(from_terms(self.during(charge)))

    def during(self, charge: Vector) -> Terms:
        """Ω_S as the engine sees it. `finish` puts in the values that are held back."""
        if self.is_symbol(charge):
            return terms_of(OmS(charge))
        return terms_of(self._early.get(charge, self._fixed(charge) or 0))

    def describe(self, bound: Vector, nodes: Vector) -> dict[str, Any]:
        """As plain data, all that `during` gives on the box of `bound`, with charges written over these nodes."""
        if self._fixed(bound) is not None:
            return {}
        given = [
            [[charge[node] for node in nodes], self._early[charge].to_dict() if charge in self._early else "symbol"]
            for charge in (*self._early, *self._late)
            if all(map(le, charge, bound)) and (self._early.get(charge) != 0 or self._symbolic)
            if not (self._symbolic and charge in self._late)
        ]
        rules = {"unknown": "symbolic" if self._symbolic else "zero", "given": sorted(given, key=itemgetter(0))}
        return {**rules, "generalized": True} if self.generalized else rules

    @classmethod
    def from_description(cls, quiver: Quiver, description: Mapping[str, Any]) -> "SingleCentered":
        """Rules with the `during` that `describe` described."""
        # Any value that depends on y is held back as a symbol.
        given = {
            tuple(key): y if value == "symbol" else from_dict(value) for key, value in description.get("given", ())
        }
        return cls(quiver, given, description.get("unknown", "zero"), "generalized" in description)

    def finish(self, index: Expression) -> Expression:
        return index.substitute(symbols=self._late)

    def substitute(self, expression: Expression) -> Expression:
        """Put in every given value."""
        return expression.substitute(symbols=self._early | self._late)

    def _fixed(self, charge: Vector) -> int | None:
        if self.generalized:
            return None
        nodes = support(charge)
        if nodes not in self._cyclic:
            self._cyclic[nodes] = has_cycle_on(self._quiver.adjacency, charge)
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
