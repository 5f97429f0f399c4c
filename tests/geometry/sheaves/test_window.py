"""The search for a window, against one that builds every twisted class."""

from fractions import Fraction
from math import floor

import flintquiver as fq
from flintquiver.geometry.sheaves.moduli import read_moduli
from flintquiver.geometry.sheaves.picard import plus
from flintquiver.geometry.sheaves.window import Window, Windows
from tests.geometry.sheaves.closed_forms import PICARD_RANKS
from tests.properties import mostly_nonzero


def plain_window(moduli, twist):
    lattice, sheaf = moduli.lattice, moduli.sheaf

    def height(sheaf):
        return Fraction(moduli.degree(sheaf.c1), sheaf.rank), Fraction(sheaf.chi, sheaf.rank)

    turns, dim, hides_wall = [], [], False
    for bundle in moduli.surface.collection:
        bundle = lattice.twisted(bundle, twist)
        turn = floor((height(sheaf)[0] - height(bundle)[0]) / lattice.degree(moduli.polarization))
        while height(turned := lattice.twisted(bundle, lattice.anticanonical, turn)) <= height(sheaf):
            hides_wall |= height(turned) == height(sheaf) and lattice.dsz_product(turned, sheaf) != 0
            turn += 1
        turns.append(turn)
        dim.append(-lattice.euler_form(turned, sheaf))
    return Window(twist, tuple(turns), tuple(dim), hides_wall)


@mostly_nonzero
def test_the_windows_from_intersection_numbers(rng):
    surface, reach = fq.Surface.named(rng.choice(list(PICARD_RANKS))), rng.choice((1, 2, 10**20))
    c1, twist, tilt = (tuple(rng.randint(-size, size) for _ in surface.form) for size in (reach, reach, 1))
    polarization = rng.choice((None, plus(tilt, surface.anticanonical, 30)))
    moduli = read_moduli(surface, rng.randint(1, 4), c1, rng.randint(-3, 3), None, polarization)
    windows = Windows(moduli)
    assert windows.at(twist) == plain_window(moduli, twist)
    around = list(windows.around(twist))
    for window in rng.choices(around, k=8):
        assert window == plain_window(moduli, window.twist)
    return any(around[0].dim)


def test_the_windows_that_hide_a_wall():
    moduli = read_moduli("F0", 2, (-1, 2), 1, None, (1, 2))
    found = [window for a in range(-3, 4) for b in range(-3, 4) for window in Windows(moduli).around((a, b))]
    assert found == [plain_window(moduli, window.twist) for window in found]
    assert {window.hides_wall for window in found} == {False, True}
