"""The data that fix the series A: which invariants are set by rule, which are given, and which are unknown."""

from collections.abc import Mapping
from itertools import pairwise
from operator import itemgetter
from typing import Any, Final, Literal, TypeAlias

from flintquiver.algebra.caveats import listed_values
from flintquiver.algebra.expression import (
    Expression,
    Laurent,
    OmS,
    caveat_of,
    from_dict,
    from_symbol,
    from_terms,
    lacks_t,
    replace_symbols,
    terms_of,
    with_caveat,
    y,
)
from flintquiver.algebra.numbers import format_vector
from flintquiver.algebra.serialization import write_terms
from flintquiver.algebra.symbols import ATTRACTOR, INDEX, SINGLE_CENTERED, Symbol, Terms
from flintquiver.errors import InputError, quoted
from flintquiver.parsing.values import marked_if_without_t, read_value
from flintquiver.quivers.lattice import Vector, apply, fits_in, has_cycle_on, support
from flintquiver.quivers.orbits import Blocks, single_nodes, twin_blocks
from flintquiver.quivers.phases import Ordering, described_ordering, fi_under, restored_ordering
from flintquiver.quivers.problem import Problem
from flintquiver.quivers.quiver import Quiver
from flintquiver.quivers.stability import integer_stability
from flintquiver.quivers.vectors import read_by_charge

ATTRACTOR_STABILITY: Final = "attractor"

Source: TypeAlias = Ordering | Literal["attractor"] | None

_ARGUMENTS = {SINGLE_CENTERED: "single_centered", ATTRACTOR: "attractor", INDEX: "the spectrum"}


def with_bare_values(index: Expression, given: Mapping[Vector, Expression], dim: Vector) -> Expression:
    """The index at `dim`, with a caveat that names those of the given values without t that may have entered it."""
    bare = {
        charge: value
        for charge, value in given.items()
        if caveat_of(value) and fits_in(charge, dim) and (sum(charge) > 1 or value != 1)
    }
    if any(caveat_of(value) == "genus" for value in bare.values()):
        return with_caveat(index, "genus")  # what rests on a χ_y genus has t = y too
    return with_caveat(index, "without t", listed_values(bare)) if bare else index


class GivenInvariants:
    """The Ω_S of one quiver.

    Ω_S is 1 on each node, and 0 on every other charge whose support has no oriented cycle. The rest are the user's,
    and in a generalized quiver all are. With a `stability`, the same data are instead the indices under that ordering,
    or each at its own attractor point. The engine calls every unknown OmS; `finish` gives them their true name.
    """

    def __init__(
        self, quiver: Quiver, given: object, unknown: object, generalized: bool = False, *, stability: Source = None
    ) -> None:
        if unknown not in ("symbolic", "zero"):
            raise InputError(f'unknown is {quoted(unknown)}. Give "symbolic" or "zero".')
        self.generalized, self.stability = bool(generalized), stability
        self._quiver, self._symbolic = quiver, unknown == "symbolic"
        self._name = SINGLE_CENTERED if stability is None else INDEX if isinstance(stability, tuple) else ATTRACTOR
        self._cyclic: dict[Vector, bool] = {}
        self._early: dict[Vector, Expression] = {}
        self._late: dict[Vector, Expression] = {}
        for charge, entry in read_by_charge(given, quiver, _ARGUMENTS[self._name], self._name).items():
            value = self._read_value(charge, entry)
            if (fixed := self._fixed(charge)) is None:
                (self._early if self._can_enter_early(value) else self._late)[charge] = value
            elif value != fixed:
                reason = "it is a node" if fixed else "its support has no oriented cycle"
                raise InputError(
                    f"{self._name}{format_vector(charge)} is {fixed}, because {reason}, and cannot be set to "
                    f"{quoted(value)}. Leave it out, or ask for a generalized quiver."
                )

    @property
    def values(self) -> dict[Vector, Expression]:
        """The values that were given, apart from those that the rules fix anyway."""
        return self._early | self._late

    def is_symbol(self, charge: Vector) -> bool:
        """Whether the engine carries the invariant as a symbol at this charge."""
        wanted = charge in self._late or (self._symbolic and charge not in self._early)
        return wanted and self._fixed(charge) is None

    def has_symbols(self, whole: Problem) -> bool:
        """Whether the engine may carry a symbol on the box of this problem."""
        if any(fits_in(charge, whole.dim) for charge in self._late):
            return True
        return self._symbolic and self._fixed(whole.dim) is None

    def twins(self, whole: Problem) -> Blocks:
        """The blocks of twin nodes that these data do not tell apart, on the box of this problem."""
        slope = whole.restrict(self.stability) if isinstance(self.stability, tuple) else None
        blocks = twin_blocks(whole.adjacency, slope)
        if len(blocks) == len(whole.ranks) or self.has_symbols(whole):
            return single_nodes(len(whole.ranks))
        values = {whole.restrict(key): value for key, value in self._early.items() if fits_in(key, whole.dim)}

        def can_exchange(first: int, second: int) -> bool:
            for charge, value in values.items():
                image = list(charge)
                image[first], image[second] = charge[second], charge[first]
                if fits_in(image, whole.ranks) and values.get(tuple(image), 0) != value:
                    return False
            return True

        # In the order of falling rank, exchanges of neighbours sort any charge without leaving the box.
        runs: list[Vector] = []
        for block in (sorted(block, key=lambda node: -whole.ranks[node]) for block in blocks):
            runs.append((block[0],))
            for previous, node in pairwise(block):
                runs.append((*runs.pop(), node) if can_exchange(previous, node) else (node,))
        return tuple(runs)

    def reach(self, whole: Problem) -> tuple[int, int]:
        """Bounds on the powers of y and of t that the given values can add to a term on the box of this problem."""
        reach = [0, 0]
        for charge, value in self.values.items():
            copies = _copies(charge, whole.dim)
            for ratio in terms_of(value).values():
                for row in (*ratio.numerator_rows(), *ratio.denominator_rows()):
                    reach = [max(old, copies * abs(power)) for old, power in zip(reach, row[:2], strict=True)]
        return reach[0], reach[1]

    def coefficient_bits(self, whole: Problem) -> int:
        """About how many bits the values that enter the recursion can add to a coefficient on this box."""
        bits = [
            (row[2].height_bits() - 1)
            * min(sum(whole.dim) // sum(charge), len(whole.ranks) * _copies(charge, whole.dim))
            for charge, value in self._early.items()
            for ratio in terms_of(value).values()
            for row in ratio.numerator_rows()
        ]
        return max(bits, default=0)

    def value(self, charge: Vector) -> Expression:
        return self.finish(from_terms(self.value_in_recursion(charge)))

    def value_in_recursion(self, charge: Vector) -> Terms:
        """The invariant as the engine sees it. `finish` puts in the values that are held back."""
        if self.is_symbol(charge):
            return terms_of(OmS(charge))
        return terms_of(self._early.get(charge, self._fixed(charge) or 0))

    def fi_at(self, charge: Vector) -> Vector:
        """Where the index of this charge is prescribed."""
        if isinstance(self.stability, tuple):
            return fi_under(self.stability, charge)
        return tuple(-value for value in apply(self._quiver.dsz, charge))

    def stability_at(self, whole: Problem, cell: Vector) -> Vector:
        """The same for a cell of the box of `whole`, as integers over its nodes with ζ·d = 0."""
        return integer_stability(whole.restrict(self.fi_at(whole.embed(cell))), cell)

    def finish(self, index: Expression) -> Expression:
        def final(symbol: Symbol) -> Expression:
            return self._late.get(symbol.charge, from_symbol(symbol._replace(name=self._name)))

        return replace_symbols(index, final) if self._late or self.stability else index

    def marked(self, index: Expression, dim: Vector) -> Expression:
        """The index at `dim`, which warns when asked for its Hodge numbers if a bare number may have entered it."""
        return with_bare_values(index, self.values, dim)

    def substitute(self, expression: Expression) -> Expression:
        """Put in every given value."""
        return expression.substitute(symbols=self.values)

    def describe(self, bound: Vector, nodes: Vector) -> dict[str, Any]:
        """As plain data, all that the engine sees on the box of `bound`, with charges written over these nodes."""
        if self._fixed(bound) is not None:
            return {}

        def described(charge: Vector) -> object:
            # The terms alone, since a caveat does not change what is computed.
            return write_terms(terms_of(self._early[charge])) if charge in self._early else "symbol"

        given = [
            [[charge[node] for node in nodes], described(charge)]
            for charge in (*self._early, *self._late)
            if fits_in(charge, bound) and (self._early.get(charge) != 0 or self._symbolic)
            if not (self._symbolic and charge in self._late)
        ]
        description: dict[str, Any] = {"unknown": "symbolic" if self._symbolic else "zero"}
        description["given"] = sorted(given, key=itemgetter(0))
        if self.generalized:
            description["generalized"] = True
        if isinstance(self.stability, tuple):
            description["stability"] = described_ordering(tuple(self.stability[node] for node in nodes))
        elif self.stability:
            description["stability"] = self.stability
        return description

    @classmethod
    def from_description(cls, quiver: Quiver, description: Mapping[str, Any]) -> "GivenInvariants":
        """Rules that the engine cannot tell from those that `describe` described."""
        # The value y is held back as a symbol under every kind of rule.
        given = {
            tuple(key): y if value == "symbol" else from_dict(value) for key, value in description.get("given", ())
        }
        source = description.get("stability")
        stability = restored_ordering(source) if isinstance(source, list) else source
        return cls(quiver, given, description.get("unknown", "zero"), "generalized" in description, stability=stability)

    def _can_enter_early(self, value: Expression) -> bool:
        """The engine works over the integers, and mirrors in y. The minimal modification must see no y at all."""
        if not isinstance(value, Laurent):
            return False
        terms = value.coefficients()
        return all(
            number.denominator == 1 and (terms.get((-y_power, t_power)) == number if self.stability else not y_power)
            for (y_power, t_power), number in terms.items()
        )

    def _read_value(self, charge: Vector, entry: object) -> Expression:
        name = f"the value of {self._name}{format_vector(charge)}"
        value = read_value(entry, name)
        # Indices, unlike the OmS themselves, may be written in terms of OmS.
        if not (self.stability or isinstance(value, Laurent)):
            raise InputError(f"{name} is {quoted(value)}. Give a number, or a Laurent polynomial in t and y.")
        if lacks_t(entry):
            return with_caveat(value, "without t")
        return marked_if_without_t(value) if isinstance(entry, str) and self._name != INDEX else value

    def _fixed(self, charge: Vector) -> int | None:
        if self.generalized:
            return None
        nodes = support(charge)
        if nodes not in self._cyclic:
            self._cyclic[nodes] = has_cycle_on(self._quiver.adjacency, charge)
        return None if self._cyclic[nodes] else int(sum(charge) == 1)


def _copies(charge: Vector, bound: Vector) -> int:
    """How many times the charge fits in the bound."""
    return min(most // rank for most, rank in zip(bound, charge, strict=True) if rank)
