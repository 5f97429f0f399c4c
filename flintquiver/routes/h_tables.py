"""The arguments of an H factor, and tables of H, as users write them."""

from collections.abc import Callable, Mapping
from typing import TypeAlias

from flintquiver.algebra.expression import Expression, RationalFunction
from flintquiver.algebra.numbers import read_integer, read_sequence
from flintquiver.errors import DimensionVectorError, InputError, quoted
from flintquiver.literal.h_factors import Constituent, Product
from flintquiver.parsing.values import read_value
from flintquiver.quivers.lattice import Vector
from flintquiver.quivers.problem import Problem
from flintquiver.quivers.quiver import Quiver
from flintquiver.quivers.vectors import read_any_charge, read_charge

HKey: TypeAlias = tuple[tuple[Vector, ...], Vector]
"""The charges and the multiplicities of an H."""


def read_product(charges: object, multiplicities: object, quiver: Quiver | None = None) -> Product:
    """Check the arguments of an H. Without a quiver, the first charge sets the number of nodes."""
    entries = read_sequence(charges) or []
    nodes = quiver if quiver is not None else (len(read_any_charge(entries[0])) if entries else 0)
    vectors = [read_charge(charge, nodes, f"charges[{i}]") for i, charge in enumerate(entries)]
    orders = [read_integer(entry) or 0 for entry in read_sequence(multiplicities) or ()]
    if not vectors or len(orders) != len(vectors) or min(orders) < 1:
        raise DimensionVectorError(
            f"the charges {quoted(charges)} and the multiplicities {quoted(multiplicities)} do not fit. "
            "Give a list of charges, and one positive integer for each."
        )
    return tuple(sorted(map(Constituent, vectors, orders)))


def read_h_table(problem: Problem, h_values: object) -> Callable[[Product], Expression]:
    """Check the user's table of H, and return it as a function of the product."""
    if not isinstance(h_values, Mapping):
        raise InputError(f"h_values is {quoted(h_values)}. Give a dict, as h_factors returns one.")
    table = {}
    for key, value in h_values.items():
        if len(pair := read_sequence(key) or []) != 2:
            raise InputError(f"h_values has the key {quoted(key)}. A key is a pair (charges, multiplicities).")
        product = read_product(pair[0], pair[1], problem.quiver)
        if product in table:
            raise InputError(f"h_values has {quoted(key)} twice, in different orders. Keep one.")
        table[product] = RationalFunction(read_value(value, "an H") if isinstance(value, str) else value)
        if len(product) < 3 and table[product]:
            raise InputError(f"h_values has {quoted(key)}, but H vanishes for fewer than three charges. Leave it out.")
    return lambda product: table.get(embedded_product(problem, product), Expression())


def embedded_product(problem: Problem, product: Product) -> Product:
    return tuple(Constituent(problem.embed(charge), multiplicity) for charge, multiplicity in product)


def key_of(product: Product) -> HKey:
    return tuple(charge for charge, _ in product), tuple(multiplicity for _, multiplicity in product)
