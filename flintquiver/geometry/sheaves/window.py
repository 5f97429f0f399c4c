"""The choice of bundles for a class E: twist and turn the collection until E lies in its window, at small ranks.

A semistable E is a representation of the quiver, with d_i = dim Ext¹(F_i, E) = −χ(F_i, E), if Hom and Ext² vanish. They
do when F_i ⊗ K ≤ E < F_i in Gieseker's order, for stable F_i. That range is the window. Outside it the quiver still has
an index, but not that of the sheaves.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations, permutations
from math import prod
from operator import add
from typing import NamedTuple

import numpy as np

from flintquiver.algebra.numbers import format_vector
from flintquiver.errors import PolarizationError
from flintquiver.geometry.sheaves.moduli import Moduli
from flintquiver.geometry.sheaves.picard import PicardLattice, SheafClass, plus
from flintquiver.geometry.sheaves.surface import Surface
from flintquiver.quivers.lattice import Vector, apply, dot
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
        cells = 0 if min(window.dim) < 0 else prod([rank + 1 for rank in window.dim])
        return spread, window.hides_wall, cells

    offset = plus(tuple(first.rank * entry for entry in sheaf.c1), first.c1, -sheaf.rank)
    windows = Windows(moduli)
    window = windows.at(lattice.rounded_down(offset, first.rank * sheaf.rank))
    while any(cost := faults_and_cells(window)):
        best = min(windows.around(window.twist), key=faults_and_cells)
        if faults_and_cells(best) >= cost:
            break
        window = best
    if any(cost[:2]):
        raise _cannot_serve(moduli, "no twist was found that puts this class in the window of the collection")
    return window


class Windows:
    """The window of E at each twist L: every bundle F is turned by the least multiple of −K that puts it above E.

    It is the bundles that are twisted and not E, since on a wall of the slope a twist of E has another moduli space.

    The search tries hundreds of twists, so no twisted class is built. With M = L − turn·K, Riemann–Roch gives

        χ(F(M), E) = χ(F, E) − M·(r(F) c1(E) − r(E) c1(F)) + r(F) r(E) M·(M + K)/2,
        χ(F(M)) = χ(F) + M·c1(F) + r(F) M·(M − K)/2.

    These need only L² and the products of L with a few fixed divisors, and the products add along a step.
    """

    def __init__(self, moduli: Moduli) -> None:
        lattice, sheaf, bundles = moduli.lattice, moduli.sheaf, moduli.surface.collection
        self._lattice, self._sheaf = lattice, sheaf
        self._surface_degree = lattice.square(lattice.anticanonical)
        self._period = lattice.degree(moduli.polarization)
        fixed = (lattice.anticanonical, moduli.polarization, sheaf.c1, *(bundle.c1 for bundle in bundles))
        self._duals = tuple(apply(lattice.form, divisor) for divisor in fixed)
        self._bundles = [
            (
                bundle.rank,
                bundle.chi,
                lattice.degree(bundle.c1),
                bundle.rank * moduli.degree(sheaf.c1) - sheaf.rank * moduli.degree(bundle.c1),
                lattice.euler_form(bundle, sheaf),
                lattice.dsz_product(bundle, sheaf),
            )
            for bundle in bundles
        ]
        steps = _steps(lattice)
        # Entries of type object are Python's integers, which do not overflow.
        products = np.array(steps, dtype=object) @ np.array(self._duals, dtype=object).T
        self._steps = list(zip(steps, map(lattice.square, steps), products.tolist(), strict=True))

    def at(self, twist: Vector) -> Window:
        return self._window(twist, self._lattice.square(twist), apply(self._duals, twist))

    def around(self, twist: Vector) -> Iterator[Window]:
        """The windows that are one step away."""
        square, products = self._lattice.square(twist), apply(self._duals, twist)
        dual = apply(self._lattice.form, twist)
        for step, step_square, step_products in self._steps:
            new_square = square + 2 * dot(dual, step) + step_square
            yield self._window(tuple(map(add, twist, step)), new_square, map(add, products, step_products))

    def _window(self, twist: Vector, square: int, products: Iterable[int]) -> Window:
        degree, on_polarization, on_sheaf, *on_bundles = products
        (rank, _, chi), surface_degree, period = self._sheaf, self._surface_degree, self._period
        turns, dim, hides_wall = [], [], False
        for constants, on_bundle in zip(self._bundles, on_bundles, strict=True):
            bundle_rank, bundle_chi, bundle_degree, slope_gap, euler_form, dsz_product = constants
            ranks = rank * bundle_rank
            below, remainder = divmod(slope_gap - ranks * on_polarization, ranks * period)
            turn = below + 1
            if not remainder:
                # F(M) has the slope of E for M = L − below·K, so χ/r decides which is higher.
                line_bundle = (square + degree + below * (2 * degree + (below + 1) * surface_degree)) // 2
                level_chi = bundle_chi + on_bundle + below * bundle_degree + bundle_rank * line_bundle
                excess = level_chi * rank - chi * bundle_rank
                if excess > 0:
                    turn = below
                elif excess == 0 and dsz_product + ranks * (degree + below * surface_degree) != 0:
                    hides_wall = True
            linear = bundle_rank * on_sheaf - rank * on_bundle - turn * dsz_product
            quadratic = (square - degree + turn * (2 * degree + (turn - 1) * surface_degree)) // 2
            turns.append(turn)
            dim.append(linear - ranks * quadratic - euler_form)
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
