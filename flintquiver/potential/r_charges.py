"""R-charges of the arrows. The superpotential has charge 2, so they say which cycles it may hold.

Only the total charge of each cycle matters: a gauge transformation adds φ_i − φ_j to the arrows i → j. So charges are
kept in a normal form, of integers that are not negative. A *cut* is a set of edges that meets each simple cycle once.
Charge 2 on a cut and 0 elsewhere gives every simple cycle the charge 2, which is the default.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import TypeAlias

from flintquiver.algebra.numbers import read_rational, shown_number
from flintquiver.errors import InputError, RChargeError, quoted
from flintquiver.potential.cycles import edges_on_cycles, hubs, simple_cycles
from flintquiver.quivers.graphs import Edge, edges
from flintquiver.quivers.lattice import Matrix, Vector, as_matrix
from flintquiver.quivers.quiver import Quiver
from flintquiver.quivers.sources import read_square

Charges: TypeAlias = Sequence[Sequence[Fraction | int]]


def read_r_charges(r_charges: object, quiver: Quiver) -> Charges:
    """The user's matrix in exact numbers. One that has labels is matched with the quiver by them."""
    size, arrows = quiver.node_count, quiver.adjacency
    wanted = f"Give a {size} x {size} matrix whose entry [i][j] is the R-charge of each arrow i -> j."
    try:
        rows, labels, *_ = read_square(r_charges, by_label=True)
    except InputError as error:
        raise RChargeError(f"the R-charges cannot be read. {wanted} As a matrix of arrows they gave: {error}") from None
    if labels is None and len(rows) != size:
        raise RChargeError(f"the R-charges have {len(rows)} rows, and the quiver has {size} nodes. {wanted}")
    if labels is not None and not set(labels) <= set(quiver.labels):
        raise RChargeError(f"the R-charges name the nodes {quoted(labels)}, and the quiver has others. {wanted}")
    nodes = range(size) if labels is None else list(map(quiver.labels.index, labels))
    charges = [[Fraction()] * size for _ in arrows]
    for i, row in zip(nodes, rows, strict=True):
        for j, entry in zip(nodes, row, strict=True):
            if (charge := read_rational(entry)) is None:
                raise RChargeError(f'the R-charge [{i}][{j}] is {quoted(entry)}. Give a number, such as 2 or "2/3".')
            charges[i][j] = charge
    for i, j in edges(arrows):
        # A symmetric or antisymmetric matrix is harmless, but a charge on the wrong side alone would be lost.
        if charges[j][i] and not charges[i][j] and not arrows[j][i]:
            raise RChargeError(
                f"the R-charge [{j}][{i}] is {shown_number(charges[j][i])}, but the arrows run {i} -> {j}, and their "
                f"entry is 0. Is the matrix transposed? {wanted}"
            )
    return charges


def misfit_cycle(arrows: Matrix, charges: Charges) -> tuple[Vector, Fraction] | None:
    """A simple cycle whose charge is not a positive integer, with that charge, if there is one."""
    # There can be very many cycles, so they are searched only once it is known that one will be found.
    least = _least_charges(arrows, charges)
    is_positive = all(charges[tail][head] + least[head][tail] > 0 for tail, head in edges_on_cycles(arrows))
    if is_positive and all(charge.denominator == 1 for charge in _gauged(arrows, charges, least).values()):
        return None
    totals = ((cycle, sum(charges[i][j] for i, j in _edges_of(cycle))) for cycle in simple_cycles(arrows))
    return next((cycle, Fraction(total)) for cycle, total in totals if total <= 0 or total.denominator != 1)


@lru_cache(maxsize=4096)
def default_r_charges(arrows: Matrix) -> Matrix | None:
    """The normal form of the charges that give 2 on each simple cycle. None if there are none, and so no cut."""
    if found := hubs(arrows, (1,) * len(arrows)):
        return normal_form(arrows, [[2 * (head == found[0]) for head in range(len(arrows))]] * len(arrows))
    # Gaussian elimination, one cycle at a time, so that a contradiction shows before all cycles are listed.
    equations: list[tuple[Edge, dict[Edge, Fraction], Fraction]] = []
    for cycle in simple_cycles(arrows):
        row, total = dict.fromkeys(_edges_of(cycle), Fraction(1)), Fraction(2)
        for pivot, other, other_total in equations:
            if factor := row.get(pivot):
                total -= factor * other_total
                for edge, value in other.items():
                    row[edge] = row.get(edge, 0) - factor * value
        if row := {edge: value for edge, value in row.items() if value}:
            pivot = min(row)
            equations.append((pivot, {edge: value / row[pivot] for edge, value in row.items()}, total / row[pivot]))
        elif total:
            return None
    charges = [[Fraction()] * len(arrows) for _ in arrows]
    for (tail, head), row, total in reversed(equations):
        charges[tail][head] = total - sum(value * charges[i][j] for (i, j), value in row.items())
    return normal_form(arrows, charges)


def normal_form(arrows: Matrix, charges: Charges) -> Matrix:
    """The gauge in which the paths of least charge from the first node of each strong component have charge 0.

    Each cycle must have a positive integer charge. Edges on no cycle get 0.
    """
    gauged, nodes = _gauged(arrows, charges, _least_charges(arrows, charges)), range(len(arrows))
    return as_matrix([int(gauged.get((tail, head), 0)) for head in nodes] for tail in nodes)


def cuts(arrows: Matrix, default: Matrix) -> Iterator[list[Edge]]:
    """Some cuts of a strongly connected quiver with these default charges: two for each node."""
    least, cyclic = _least_charges(arrows, default), edges_on_cycles(arrows)
    for root in range(len(arrows)):
        yield [(i, j) for i, j in cyclic if least[root][i] + default[i][j] > least[root][j]]
        yield [(i, j) for i, j in cyclic if default[i][j] + least[j][root] > least[i][root]]


def _least_charges(arrows: Matrix, charges: Charges) -> list[dict[int, Fraction | int]]:
    """The least charge of a path from each node to each other of its strong component, by Floyd's algorithm."""
    least: list[dict[int, Fraction | int]] = [{node: 0} for node in range(len(arrows))]
    for tail, head in edges_on_cycles(arrows):
        least[tail][head] = charges[tail][head]
    for middle, onwards in enumerate(least):
        for own in least:
            if middle in own and own is not onwards:
                for end, rest in onwards.items():
                    if end not in own or own[middle] + rest < own[end]:
                        own[end] = own[middle] + rest
    return least


def _gauged(arrows: Matrix, charges: Charges, least: list[dict[int, Fraction | int]]) -> dict[Edge, Fraction | int]:
    from_first = [least[min(own)][node] for node, own in enumerate(least)]
    return {(i, j): from_first[i] + charges[i][j] - from_first[j] for i, j in edges_on_cycles(arrows)}


def _edges_of(cycle: Vector) -> list[Edge]:
    return list(pairwise((*cycle, cycle[0])))
