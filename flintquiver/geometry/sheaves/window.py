"""The choice of bundles for a class E: twist and turn the collection until E lies in its window, at small ranks.

A semistable E is a representation of the quiver, with d_i = dim Ext¹(F_i, E) = −χ(F_i, E), if Hom and Ext² vanish. They
do when F_i ⊗ K ≤ E < F_i in Gieseker's order, for stable F_i. That range is the window. Outside it the quiver still has
an index, but not that of the sheaves.
"""

from collections.abc import Iterator
from functools import cache
from itertools import combinations, permutations
from math import prod
from typing import NamedTuple

from flintquiver.algebra.numbers import format_vector
from flintquiver.errors import PolarizationError
from flintquiver.geometry.sheaves.moduli import Moduli
from flintquiver.geometry.sheaves.picard import PicardLattice, SheafClass, plus
from flintquiver.geometry.sheaves.surface import Surface
from flintquiver.quivers.lattice import Vector
from flintquiver.wording import Message, option_name


class Window(NamedTuple):
    """The bundles F_i ⊗ O(twist − turns[i]·K), and the dimension vector of E for them."""

    twist: Vector
    turns: Vector
    dim: Vector
    hides_wall: bool
    """Whether E ties with a bundle on the edge, and has a DSZ product with it. Only one side of that wall shows."""

    def bundles(self, surface: Surface) -> list[SheafClass]:
        lattice = surface.lattice
        return [
            lattice.twisted(bundle, plus(self.twist, lattice.anticanonical, turn))
            for bundle, turn in zip(surface.collection, self.turns, strict=True)
        ]


def cheapest_window(moduli: Moduli) -> Window:
    """Descend from the twist nearest to E, by the step that most shrinks the box of dimension vectors.

    Raises:
        PolarizationError: If the collection cannot serve the polarization.
    """
    lattice, sheaf, first = moduli.lattice, moduli.sheaf, moduli.surface.collection[0]
    may_turn = keeps_order(moduli)
    # On dP4 the one bundle of rank 2 can be unstable. Its Harder–Narasimhan factors then have slopes within those of
    # the line bundles, so the window of the whole collection still holds.
    if not may_turn and moduli.surface != Surface.named("dP4"):
        raise _cannot_serve(moduli, "a bundle of the collection may be unstable for it")

    def faults_and_cells(window: Window) -> tuple[int, bool, int]:
        spread = 0 if may_turn else max(window.turns) - min(window.turns)
        return spread, window.hides_wall, prod(max(rank + 1, 0) for rank in window.dim)

    offset = plus(tuple(first.rank * entry for entry in sheaf.c1), first.c1, -sheaf.rank)
    window = window_at(moduli, lattice.rounded_down(offset, first.rank * sheaf.rank))
    while any(cost := faults_and_cells(window)):
        best = min((window_at(moduli, plus(window.twist, step)) for step in _steps(lattice)), key=faults_and_cells)
        if faults_and_cells(best) >= cost:
            break
        window = best
    if any(cost[:2]):
        raise _cannot_serve(moduli, "no twist was found that puts this class in the window of the collection")
    return window


def window_at(moduli: Moduli, twist: Vector) -> Window:
    """Twist the bundles, and then turn each by the least multiple of −K that puts it strictly above E.

    It is the bundles that are twisted and not E, since on a wall of the slope a twist of E has another moduli space.
    """
    lattice, sheaf = moduli.lattice, moduli.sheaf
    untwisted = lattice.twisted(sheaf, twist, -1)
    degree, period = moduli.degree(untwisted.c1), lattice.degree(moduli.polarization)
    turns, dim, hides_wall = [], [], False
    for bundle in moduli.surface.collection:
        gap = degree * bundle.rank - moduli.degree(bundle.c1) * sheaf.rank
        below, remainder = divmod(gap, period * bundle.rank * sheaf.rank)
        turn = below + 1
        if not remainder:
            level = lattice.twisted(bundle, plus(twist, lattice.anticanonical, below))
            excess = level.chi * sheaf.rank - sheaf.chi * level.rank
            turn -= excess > 0
            hides_wall |= not excess and lattice.dsz_product(level, sheaf) != 0
        turns.append(turn)
        dim.append(-lattice.euler_form(lattice.twisted(bundle, lattice.anticanonical, turn), untwisted))
    return Window(twist, tuple(turns), tuple(dim), hides_wall)


def keeps_order(moduli: Moduli) -> bool:
    """Whether the slope for J rises along every map between bundles of the helix, as it must if they are stable."""
    lattice, bundles = moduli.lattice, moduli.surface.collection
    helix = [*bundles, *(lattice.twisted(bundle, lattice.anticanonical) for bundle in bundles)]
    return all(
        moduli.degree(source.c1) * target.rank < moduli.degree(target.c1) * source.rank
        for place, source in enumerate(bundles)
        for target in helix[place + 1 : place + len(bundles)]
        if lattice.euler_form(source, target)
    )


@cache
def _steps(lattice: PicardLattice) -> tuple[Vector, ...]:
    return tuple(_short_divisors(lattice))


def _short_divisors(lattice: PicardLattice) -> Iterator[Vector]:
    """±(H less up to three of the E_i), ±E_i and E_i − E_j."""
    line, *curves = lattice.standard_basis
    through_points = [
        tuple(entry - sum(others) for entry, *others in zip(line, *points, strict=True))
        for count in range(4)
        for points in combinations(curves, count)
    ]
    for divisor in (*through_points, *curves):
        yield divisor
        yield tuple(-entry for entry in divisor)
    for first, second in permutations(curves, 2):
        yield plus(first, second, -1)


def _cannot_serve(moduli: Moduli, cause: str) -> PolarizationError:
    remedy = f"Take one nearer to −K = {format_vector(moduli.lattice.anticanonical)}, or another collection"
    if moduli.sheaf.rank == 1:
        remedy = Message("In rank 1 the index is the same for all, so leave out ", option_name("polarization"))
    return PolarizationError(
        Message(
            f"the collection cannot serve the polarization {format_vector(moduli.polarization)}: {cause}. ", remedy, "."
        )
    )
