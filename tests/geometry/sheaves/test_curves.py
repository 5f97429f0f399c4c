"""Rank 0. `sheaf_quiver` takes the class as it stands, so it is the witness of the reduction."""

from fractions import Fraction
from functools import cache
from itertools import product
from math import prod

import numpy as np
import pytest

import flintquiver as fq
from flintquiver.geometry.sheaves.curves import Curve, chosen_chi, curve_stability, reduced
from flintquiver.geometry.sheaves.picard import SheafClass, plus
from flintquiver.geometry.sheaves.surface import dual_classes
from flintquiver.quivers.lattice import apply
from tests.closed_forms import grassmannian
from tests.geometry.sheaves.cases import reflected, roots
from tests.geometry.sheaves.closed_forms import PICARD_RANKS, universal_anticanonical_curve
from tests.properties import mostly_nonzero

SMALL_SURFACES = ("F0", "dP1", "dP2", "dP3", "dP4")


def cells(dim):
    return prod(entry + 1 for entry in dim)


def random_curve(rng, names=SMALL_SURFACES, largest=400):
    """A class of positive degree whose own quiver has at most this many cells. Most are sums of curves."""
    surface = fq.Surface.named(rng.choice(names))
    lattice = surface.lattice
    while True:
        c1 = (0,) * lattice.rank
        for _ in range(rng.randint(1, 4)):
            c1 = plus(c1, rng.choice(lattice.extremal_curves + lattice.fibres), rng.choice((1, 1, 1, 1, -1)))
        if lattice.degree(c1) > 0 and (lattice.square(c1) >= -1 or rng.random() < 0.1):
            problem = fq.sheaf_quiver(surface, 0, c1)
            if problem is None or cells(problem.dim) <= largest:
                return surface, c1


def moved_by_the_weyl_group(rng, surface, c1):
    for _ in range(12 if roots(surface.name) else 0):
        c1 = reflected(surface, c1, rng.choice(roots(surface.name)))
    return c1


def problem_at(surface, c1, chi):
    """The quiver problem for any χ, or None if a rank is negative."""
    sheaf = SheafClass(0, c1, chi)
    dim = tuple(-surface.lattice.euler_form(bundle, sheaf) for bundle in surface.collection)
    if min(dim) < 0:
        return None
    return surface.quiver, dim, curve_stability(surface, dual_classes(surface.lattice, surface.collection), dim, sheaf)


@cache
def index_of(problem):
    """The random cases often repeat."""
    return fq.coulomb_branch(*problem, unknown="zero") if problem else 0


@mostly_nonzero
def test_the_reduction_and_the_weyl_group_keep_the_index(rng):
    surface, c1 = random_curve(rng)
    index = index_of(fq.sheaf_quiver(surface, 0, c1))
    assert index == fq.sheaf_index(surface, 0, moved_by_the_weyl_group(rng, surface, c1))
    if index:
        assert len(index.betti_numbers()) == 2 * (surface.lattice.square(c1) + 1) + 1
    return index


@mostly_nonzero
def test_the_index_does_not_change_with_chi(rng):
    surface, c1 = random_curve(rng, ("P2", "F0", "dP1", "dP2"), largest=40)
    lower = chosen_chi(Curve(surface, c1)) - 1
    index = fq.sheaf_index(surface, 0, c1, chi=rng.randint(-99, 99))
    assert index == index_of(problem_at(surface, c1, lower))
    return index


@mostly_nonzero
def test_a_class_from_the_plane_has_the_index_of_the_scattering_diagram(rng):
    points, degree = rng.choice([(0, 3), (0, 4), (1, 1), (1, 2), (1, 3), (2, 1), (2, 2), (3, 1), (4, 1)])
    surface = fq.Surface.named(f"dP{points}")
    c1 = moved_by_the_weyl_group(rng, surface, (degree, *[0] * points))
    index = fq.sheaf_index("P2", 0, degree, method="scattering")
    assert index_of(fq.sheaf_quiver(surface, 0, c1)) == index
    assert fq.sheaf_index(surface, 0, c1, method="scattering") == index
    return index


@mostly_nonzero
def test_a_curve_of_genus_zero_gives_a_projective_space(rng):
    surface = fq.Surface.named(f"dP{rng.randint(2, 8)}")
    d = rng.randint(1, 4)
    start = rng.choice([(0, 1, 0), (2, 0, 0), (d, 1 - d, 0), (d, 1 - d, -1)])
    c1 = moved_by_the_weyl_group(rng, surface, (*start, *[0] * (len(surface.form) - 3)))
    degree = surface.lattice.degree(c1)
    assert surface.lattice.square(c1) == degree - 2
    index = fq.sheaf_index(surface, 0, c1)
    assert index == grassmannian(1, degree)
    return index


@pytest.mark.parametrize("name", PICARD_RANKS)
def test_chi_is_the_largest_whose_walls_are_inside_that_of_the_first_block(name):
    """The walls of each bundle, in fractions. This also holds the catalogue to what the rule assumes of it."""
    surface = fq.Surface.named(name)
    lattice, rows = surface.lattice, surface.quiver.dsz
    square = lattice.square(surface.anticanonical)
    block = [bundle for bundle, row in zip(surface.collection, rows, strict=True) if row == rows[0]]
    assert not any(block[0].c1) and {(bundle.rank, lattice.degree(bundle.c1)) for bundle in block} == {(1, 0)}
    field = [Fraction(sum(column), len(block)) for column in zip(*(bundle.c1 for bundle in block), strict=True)]

    def is_outside(bundle, curve, chi):
        center = Fraction(chi - lattice.intersection(field, curve.c1), curve.degree) - Fraction(1, 2)
        discriminant = -lattice.square(plus(bundle.c1, field, -1)) / square
        return center < 0 and center**2 - discriminant > Fraction(curve.degree, 2 * square) ** 2

    for multiple, step in product(range(1, 12), lattice.extremal_curves[::29]):
        curve = Curve(surface, plus(tuple(multiple * entry for entry in step), surface.anticanonical, multiple % 3))
        chi = chosen_chi(curve)
        assert all(is_outside(bundle, curve, chi) and not is_outside(bundle, curve, chi + 1) for bundle in block)


@mostly_nonzero
def test_the_quiver_of_a_class_that_meets_the_b_field(rng):
    """From dP5 on the first block has several bundles. The reduced class is on a surface where it has one."""
    surface = fq.Surface.named(rng.choice(["dP5", "dP6", "dP7", "dP8"]))
    lattice = surface.lattice
    while True:
        c1 = tuple(map(sum, zip(*rng.choices(lattice.lines, k=rng.choice((1, 2, 2, 3))), strict=True)))
        problem = fq.sheaf_quiver(surface, 0, c1)
        # The smallest quivers of dP8 have a total rank of 13.
        if problem and sum(problem.dim) <= 13:
            break
    rows = problem.quiver.dsz
    assert len(set(zip(rows, problem.fi, strict=True))) == len(set(rows))
    index = fq.sheaf_index(surface, 0, c1)
    assert index == index_of(problem)
    return index


def test_a_higher_chi_or_the_canonical_stability_gives_another_index():
    surface, c1 = fq.Surface.named("F0"), (2, 2)
    quiver, dim, _ = fq.sheaf_quiver(surface, 0, c1)
    assert fq.sheaf_index(surface, 0, c1).unrefined() == -32
    assert index_of(problem_at(surface, c1, chosen_chi(Curve(surface, c1)) + 1)).unrefined() != -32
    assert index_of((quiver, dim, apply(quiver.dsz, dim))).unrefined() != -32


@pytest.mark.parametrize(
    ("name", "c1", "invariant"),
    [("F0", (1, 0), -2), ("F0", (1, 1), -4), ("F0", (2, 3), -110), ("F1", "3H-E", -32), ("F1", "4H-2E", -110)],
)
def test_gopakumar_vafa_invariants(name, c1, invariant):
    assert fq.sheaf_index(name, 0, c1).unrefined() == invariant


@pytest.mark.parametrize("name", ["F0", "dP1", "dP2", "dP5", "dP6", "dP7", "dP8"])
def test_the_anticanonical_class_gives_the_universal_curve(name):
    assert fq.sheaf_index(name, 0, "-K") == universal_anticanonical_curve(10 - PICARD_RANKS[name])


@pytest.mark.parametrize(
    ("name", "totals"), [("dP5", [16, -20, 48]), ("dP6", [27, -54, 243]), ("dP7", [56, -272]), ("dP8", [252])]
)
def test_the_totals_by_degree(name, totals):
    lattice = fq.Surface.named(name).lattice
    for degree, total in enumerate(totals, 1):
        squares = range(degree - 4, degree**2 // lattice.square(lattice.anticanonical) + 1, 2)
        classes = [c1 for square in squares for c1 in lattice.divisors(square, degree)]
        assert sum(fq.sheaf_index(name, 0, c1).unrefined() for c1 in classes) == total


@pytest.mark.parametrize(
    ("name", "c1", "expected"),
    [
        ("dP8", (6, -3, -2, -2, -2, -2, -2, -2, -2), 1),
        ("dP3", (3, -2, -2, 0), 0),
        ("dP2", (5, -3, -3), 0),
        ("dP2", (3, 1, 0), 0),
        ("F0", (3, -1), 0),
        ("F0", (10**30, 0), 0),
        ("dP4", (2 * 10**30, *[-(10**30)] * 4), 0),
        ("dP6", (4, -2, -2, -2, 0, 0, 0), ("P2", (2,))),
        ("dP3", (5, -2, 0, -3), ("F0", (3, 2))),
        ("dP8", (13, -4, -7, -4, -2, -1, -4, -5, -6), ("dP3", (3, -1, -1, -1))),
    ],
)
def test_the_reduction(name, c1, expected):
    found = reduced(Curve(fq.Surface.named(name), c1))
    assert (found if isinstance(found, int) else (found.surface.name, found.c1)) == expected


def test_the_quiver_finds_no_stable_sheaf_where_the_reduction_finds_none():
    surface = fq.Surface.named("dP2")
    classes = [c1 for c1 in product(range(4), range(-3, 2), range(-3, 2)) if 0 < surface.lattice.degree(c1) <= 7]
    empty = [c1 for c1 in classes if reduced(Curve(surface, c1)) == 0]
    assert len(empty) > 20
    for c1 in empty:
        assert index_of(problem_at(surface, c1, chosen_chi(Curve(surface, c1)))) == 0


@pytest.mark.parametrize(
    ("name", "change", "c1"),
    [
        ("P2", [[-1]], (3,)),
        ("F0", [[2, 1], [7, 4]], (1, 2)),
        ("F1", [[1, 0], [1, 1]], (3, -1)),
        ("dP3", [[1, 5, 0, 2], [0, 1, 9, 0], [0, 0, 0, 1], [0, 0, -1, 3]], (2, -1, 0, -1)),
    ],
)
def test_any_basis_will_do(name, change, c1):
    named, inverse = fq.Surface.named(name), np.rint(np.linalg.inv(change)).astype(int)
    bundles = [(rank, apply(change, divisor)) for rank, divisor in named.bundles]
    surface = fq.Surface(inverse.T @ named.form @ inverse, apply(change, named.anticanonical), bundles)
    problem = fq.sheaf_quiver(surface, 0, apply(change, c1))
    assert apply(tuple(zip(*problem.nodes, strict=True)), problem.dim) == (0, *apply(change, c1), -problem.dim[0])
    for method in ("auto", "quiver"):
        found = fq.sheaf_index(surface, 0, apply(change, c1), method=method)
        assert found == index_of(problem) == fq.sheaf_index(name, 0, c1) != 0


def test_the_polarization_changes_nothing():
    assert fq.sheaf_index("dP7", 0, "H", polarization=(100, *[-1] * 7)) == grassmannian(1, 3)
    assert fq.sheaf_quiver("F0", 0, (2, 2), chi=0, polarization=(1, 2)) == fq.sheaf_quiver("F0", 0, (2, 2))


@pytest.mark.parametrize(("degree", "fi"), [(1, (-1, -38, 19)), (2, (-2, -292, 146)), (3, (-4, -2022, 1156))])
def test_the_plane_keeps_the_fi_parameters_of_release_0_2(degree, fi):
    problem = fq.sheaf_quiver("P2", 0, degree)
    assert problem.fi == fi
    assert index_of(problem) == index_of(problem_at(fq.Surface.named("P2"), (degree,), -problem.dim[0])) != 0
