"""The routes against each other, and the symmetries that the index must have."""

from functools import cache
from itertools import product

import pytest
from flint import fmpq

import flintquiver as fq
from flintquiver.geometry.sheaves.moduli import read_moduli
from flintquiver.geometry.sheaves.picard import SheafClass, plus
from flintquiver.geometry.sheaves.window import keeps_order
from flintquiver.kernel.packing import index_from_value
from tests.closed_forms import grassmannian
from tests.estimates import estimated_microseconds
from tests.geometry.sheaves.cases import least_c2, outcome, random_class, random_polarization, reflected
from tests.geometry.sheaves.closed_forms import goettsche
from tests.properties import mostly_nonzero

OTHER_COLLECTIONS = {
    "P2": [(1, [1]), (2, [3]), (1, [2])],
    "F0": [(1, [5, 0]), (1, [6, 0]), (1, [6, 1]), (1, [7, 1])],
    "dP1": [(1, [0, 0]), (1, [0, 1]), (1, [1, 0]), (1, [2, 0])],
}


@cache
def roots(name):
    return fq.Surface.named(name).lattice.divisors(square=-2, degree=0)


@mostly_nonzero
def test_the_quiver_agrees_with_the_closed_formula(rng):
    """The closed formula knows nothing of quivers, so this also tests that Ω_S vanishes."""
    surface = fq.Surface.named(rng.choice(["P2", "F0", "F1"]))
    polarization = random_polarization(rng, surface, rng.choice((1, 4, 50)))
    if rng.random() < 0.3:
        surface = fq.Surface(surface.form, surface.anticanonical, OTHER_COLLECTIONS[surface.name])
    sheaf = random_class(rng, surface, polarization, ranks=(1, 2, 2, 3, 3, 4, 5))
    closed = outcome(surface, *sheaf, polarization=polarization, method="ruled")
    if closed == "wall":
        return 0
    assert fq.sheaf_index(surface, *sheaf, polarization=polarization, method="quiver") == closed
    problem = fq.sheaf_quiver(surface, *sheaf, polarization=polarization)
    assert (fq.coulomb_branch(*problem, unknown="zero") if problem else 0) == closed
    return closed


@pytest.mark.parametrize(
    "sheaf", [("P2", 4, 0, 4), ("P2", 4, 2, 5), ("P2", 6, 3, 9), ("F0", 3, 0, 3), ("F1", 4, (2, 0), 5)], ids=str
)
def test_the_routes_agree_on_multiples_of_a_class(sheaf):
    assert fq.sheaf_index(*sheaf, method="quiver") == fq.sheaf_index(*sheaf, method="ruled") != 0


@mostly_nonzero
def test_twists_and_the_weyl_group_keep_the_anticanonical_index(rng):
    surface = fq.Surface.named(rng.choice(["F0", "dP2", "dP3", "dP4"]))
    lattice, (rank, c1, c2) = surface.lattice, random_class(rng, surface, ranks=(2, 3))
    index = fq.sheaf_index(surface, rank, c1, c2, method="quiver")
    for _ in range(3):
        c1 = reflected(surface, c1, rng.choice(roots(surface.name)))
    sheaf = SheafClass(rank, c1, lattice.chi_plus_c2(rank, c1) - c2)
    _, c1, chi = lattice.twisted(sheaf, tuple(rng.randint(-(10**9), 10**9) for _ in c1))
    assert fq.sheaf_index(surface, rank, c1, chi=chi, method="quiver") == index
    return index


@pytest.mark.parametrize(
    ("name", "c1", "c2"), [("dP5", "H", 2), ("dP6", "H-E1-E2", 1), ("dP7", "H-E1", 1), ("dP8", "H-E1", 1)]
)
def test_the_weyl_group_on_the_surfaces_of_low_degree(name, c1, c2):
    surface = fq.Surface.named(name)
    c1 = read_moduli(surface, 2, c1, c2, None, None).sheaf.c1
    image = reflected(surface, c1, (1, 0, 0, -1, -1, -1, *[0] * (len(c1) - 6)))
    assert image != c1
    assert fq.sheaf_index(name, 2, c1, c2) == fq.sheaf_index(name, 2, image, c2) != 0


def test_dp4_serves_a_polarization_for_which_its_bundle_of_rank_two_is_unstable():
    """Near H the answers follow from those on P² by the blow-up formula, which is 1 at the lowest c2."""
    surface, polarization = fq.Surface.named("dP4"), (40, -1, -2, -3, -4)
    assert not keeps_order(read_moduli(surface, 1, 0, 1, None, polarization))
    assert fq.sheaf_index(surface, 1, "H", 1, polarization=polarization) == goettsche(5, 1)
    assert fq.sheaf_index(surface, 2, "H", 1, polarization=polarization) == 1
    assert fq.sheaf_index(surface, 2, "H+E1", 1, polarization=polarization) == grassmannian(1, 2)
    # The bundle of rank 2 itself.
    assert fq.sheaf_index(surface, 2, surface.anticanonical, 2) == 1
    assert fq.sheaf_index(surface, 2, surface.anticanonical, 2, polarization=polarization) == 0


def gieseker_in_rank_two(surface, c1, c2, polarization):
    """The index on a wall of the slope, from the closed formula on the side where no sheaf is an extension.

    An extension of L2 ⊗ I by L1 ⊗ I′, with equal slopes, is Gieseker-stable if the subsheaf has the smaller χ.
    """
    lattice = surface.lattice
    unbound = plus(tuple(1000 * entry for entry in polarization), surface.anticanonical, -1)
    index = fq.sheaf_index(surface, 2, c1, c2, polarization=unbound, method="ruled")
    for first in product(range(-9, 10), repeat=2):
        second = plus(c1, first, -1)
        gap, points = plus(second, first, -1), c2 - lattice.intersection(first, second)
        if lattice.intersection(gap, polarization) == 0 < lattice.degree(gap):
            for n in range(points + 1):
                excess = lattice.chi_plus_c2(1, second) - (points - n) - (lattice.chi_plus_c2(1, first) - n)
                if excess == 0:
                    return "wall"
                if excess > 0:
                    index += grassmannian(1, lattice.degree(gap)) * goettsche(2, n) * goettsche(2, points - n)
    return index


@pytest.mark.parametrize(
    ("name", "polarization", "c1", "c2"),
    [("F0", (1, 2), (1, 0), 2), ("F0", (1, 3), (1, 1), 3), ("F1", (2, -1), (1, 0), 2), ("F1", (3, -2), (0, 1), 2)],
)
def test_on_a_wall_of_the_slope_each_twist_has_its_own_gieseker_index(name, polarization, c1, c2):
    surface, found = fq.Surface.named(name), set()
    sheaf = SheafClass(2, c1, surface.lattice.chi_plus_c2(2, c1) - c2)
    assert outcome(surface, 2, c1, c2, polarization=polarization, method="ruled") == "wall"
    for step in range(-3, 4):
        c1 = plus(sheaf.c1, (0, 2 * step))
        c2 = surface.lattice.chi_plus_c2(2, c1) - surface.lattice.twisted(sheaf, (0, step)).chi
        expected = gieseker_in_rank_two(surface, c1, c2, polarization)
        assert outcome(surface, 2, c1, c2, polarization=polarization) == expected
        found.add(expected)
    assert len(found - {"wall"}) >= 2


@pytest.mark.parametrize(("c1", "c2"), [((-1, 0), 1), ((-1, 2), 1), ((1, 0), 3)])
def test_a_wall_that_gieseker_stability_does_not_resolve(c1, c2):
    """In the first two, a part of the decay is a bundle of the cheapest window, whose quiver sees only one side."""
    assert gieseker_in_rank_two(fq.Surface.named("F0"), c1, c2, (1, 2)) == "wall"
    with pytest.raises(fq.WallError, match="Gieseker stability does not resolve") as error:
        fq.sheaf_index("F0", 2, c1, c2, polarization=(1, 2))
    sides = [fq.sheaf_index("F0", 2, c1, c2, polarization=side) for side in error.value.nearby]
    assert sides == [fq.sheaf_index("F0", 2, c1, c2, polarization=(100, slope)) for slope in (199, 201)]
    assert sides[0] != sides[1]


def test_walls_of_the_quiver_that_no_sheaf_sees():
    sheaf, polarization = ("dP4", 3, (-1, -3, 0, 0, 4), -6), (6, -1, -1, -4, -1)
    with pytest.raises(fq.WallError):
        fq.coulomb_branch(*fq.sheaf_quiver(*sheaf, polarization=polarization), unknown="zero")
    assert fq.sheaf_index(*sheaf, polarization=polarization) == grassmannian(2, 4)


def test_a_large_class_on_a_wall_of_the_slope_is_offered_the_closed_formula_beside_it():
    fq.set_time_limit(10)
    with pytest.raises(fq.SizeLimitError, match=r"wall of the slope.* Take \(\d+,\d+\) or"):
        fq.sheaf_index("F0", 2, 0, 20, polarization=(1, 2))


def test_auto_takes_the_cheaper_route():
    def estimates(*sheaf):
        return [
            estimated_microseconds(lambda m=m: fq.sheaf_index(*sheaf, method=m)) for m in ("auto", "quiver", "ruled")
        ]

    auto, quiver, ruled = estimates("P2", 5, 1, 12)
    assert auto == ruled < quiver
    auto, quiver, ruled = estimates("P2", 13, 5, least_c2(fq.Surface.named("P2"), 13, (5,)))
    assert auto == quiver < ruled


@pytest.mark.parametrize("sign", [1, -1])
def test_digits_are_read_up_to_a_quarter_of_the_base(sign):
    def value(digit):
        return digit * (fmpq(1, 8) + 8)

    assert index_from_value(value(16 * sign), 3, 1) == 16 * sign * (fq.y + 1 / fq.y)
    with pytest.raises(ArithmeticError):
        index_from_value(value(17 * sign), 3, 1)
