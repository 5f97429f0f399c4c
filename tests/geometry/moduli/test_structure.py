"""Stability, strata, smoothness and point counts, against plain twins and brute force."""

from collections import Counter

import pytest

import flintquiver as fq
from flintquiver.geometry.moduli import strata
from flintquiver.geometry.moduli.counts import moduli_count, stable_counts
from flintquiver.geometry.moduli.generic import GenericRepresentations
from flintquiver.geometry.moduli.smoothness import has_smooth_quotient
from flintquiver.quivers.lattice import bilinear, difference, expected_dimension
from flintquiver.quivers.merged import MergedQuiver, merge_twins
from flintquiver.quivers.orbits import single_nodes
from flintquiver.quivers.problem import read_problem
from tests.geometry.moduli import plain
from tests.geometry.moduli.plain import random_problem
from tests.properties import mostly_nonzero

KRONECKER, Q = fq.Quiver.kronecker(3), fq.y**2


def degree_in_q(polynomial):
    return max((power // 2 for power, _ in polynomial.coefficients()), default=None)


@mostly_nonzero
def test_stability_follows_the_plain_recursion(rng):
    arrows, dim, fi = random_problem(rng)
    space, subdimensions = fq.ModuliSpace(arrows, dim, fi), plain.generic_subdimensions(arrows, dim)
    excess = [plain.slope(fi, part) - plain.slope(fi, dim) for part in subdimensions[1:-1]]
    assert space.generic_subdimensions() == subdimensions
    assert space.is_empty() == any(value > 0 for value in excess)
    assert space.has_stable() == all(value < 0 for value in excess)
    return not space.is_empty()


@mostly_nonzero
def test_the_canonical_decomposition_has_schur_roots_without_extensions(rng):
    """Kac's criterion, which fixes the decomposition."""
    arrows, dim, fi = random_problem(rng, cells=100)
    dim = tuple(rank + rng.choice((0, 0, 1, 4)) * (node == 0) for node, rank in enumerate(dim))
    parts = fq.ModuliSpace(arrows, dim, fi).canonical_decomposition()
    assert tuple(map(sum, zip(*parts, strict=True))) == dim
    for part in parts:
        assert fq.ModuliSpace(arrows, part).has_stable()
        assert {part, difference(dim, part)} <= set(plain.generic_subdimensions(arrows, dim))
    return len(parts) > 1 or sum(dim) > 3


@mostly_nonzero
def test_counts_agree_with_brute_force_over_two_elements(rng):
    arrows, dim, fi = random_problem(rng, cells=16, entries=8)
    space = fq.ModuliSpace(arrows, dim, fi)
    counts = {stratum.type: plain.at_q(stratum.points, 2) for stratum in space.harder_narasimhan_strata()}
    assert +Counter(counts) == plain.harder_narasimhan_counts(arrows, dim, fi)
    points = plain.at_q(space.point_count(), 2), plain.at_q(space.point_count(stable=True), 2)
    assert points == plain.point_counts(arrows, dim, fi)
    return points[0]


@mostly_nonzero
def test_strata_agree_with_the_counts(rng):
    arrows, dim, fi = random_problem(rng, cells=32)
    space, entries = fq.ModuliSpace(arrows, dim, fi), bilinear(arrows, dim, dim)
    found, luna = space.harder_narasimhan_strata(), space.luna_strata()
    assert sum(stratum.points for stratum in found) == Q**entries
    assert all(degree_in_q(stratum.points) == entries - stratum.codimension for stratum in found)
    assert space.is_amply_stable() == (not space.is_empty() and all(stratum.codimension != 1 for stratum in found))
    assert space.dimension() == degree_in_q(space.point_count()) == (luna[0].dimension if luna else None)
    assert space.has_stable() == bool(space.point_count(stable=True))
    return luna


@mostly_nonzero
def test_merging_twins_changes_nothing(rng):
    while True:
        problem = read_problem(*random_problem(rng, cells=64), None)
        data = problem.adjacency, problem.ranks, problem.stability
        merged, unmerged = merge_twins(*data), MergedQuiver(*data, single_nodes(len(problem.ranks)))
        if len(merged.ranks) < len(unmerged.ranks):
            break

    def facts(quiver):
        counts, generic = stable_counts(quiver), GenericRepresentations(quiver)
        types = list(strata.luna_types(generic))
        assert strata.count_luna_types(generic) == len(types) == len(set(types))
        assert strata.count_harder_narasimhan_types(generic) == len(list(strata.harder_narasimhan_types(generic)))
        is_smooth = all(has_smooth_quotient(*strata.local_quiver(quiver, luna_type)) for luna_type in types)
        return moduli_count(quiver, counts), counts[quiver.ranks], generic.dimension(), is_smooth

    found = facts(merged)
    assert found == facts(unmerged)
    return found[0]


@mostly_nonzero
def test_an_abelian_quotient_is_smooth_if_its_cycles_are_independent(rng):
    """The simple cycles are the least set of generators of the invariants."""
    size = rng.randint(2, 5)
    arrows = [[rng.choice((0, 0, 0, 1, 1, 1, 1, 2)) for _ in range(size)] for _ in range(size)]
    space = fq.ModuliSpace(arrows, (1,) * size, (0,) * size)
    assert space.is_smooth() == (plain.simple_cycles(arrows) == space.dimension())
    return space.dimension()


@mostly_nonzero
def test_the_two_formulae_for_intersection_cohomology_agree_where_the_space_is_smooth(rng):
    arrows, dim, fi = random_problem(rng)
    space = fq.ModuliSpace(arrows, dim, fi)
    if not space.is_smooth():
        return False
    betti = space.intersection_betti_numbers()
    assert sum(number * fq.y**degree for degree, number in enumerate(betti)) == space.point_count()
    assert betti == betti[::-1] or fq.Quiver(arrows).has_oriented_cycle()
    return betti


@pytest.mark.parametrize(
    ("arrows", "dim", "is_smooth"),
    [
        ([[1]], (4,), True),  # the characteristic polynomial
        ([[2]], (2,), True),  # five free traces
        ([[3]], (2,), False),
        ([[2]], (3,), False),
        ([[0, 2], [2, 0]], (1, 1), False),  # the conifold
        ([[0, 2], [2, 0]], (1, 2), True),  # all 2×2 matrices
        ([[0, 1], [3, 1]], (1, 2), True),
        ([[0, 3], [1, 1]], (1, 2), True),
        ([[0, 2], [2, 1]], (1, 2), False),
        ([[0, 1], [1, 2]], (1, 2), False),
    ],
)
def test_known_rings_of_invariants(arrows, dim, is_smooth):
    space = fq.ModuliSpace(arrows, dim, (0,) * len(dim))
    assert space.is_smooth() == is_smooth
    if is_smooth:
        assert space.point_count() == Q ** space.dimension()


def test_spaces_on_a_wall():
    projective = fq.ModuliSpace(KRONECKER, (2, 2))
    assert projective.point_count() == sum(Q**power for power in range(6)) and projective.is_smooth()
    # The Segre cubic has ten nodes, and a small resolution with b_2 = 6.
    segre = fq.ModuliSpace(fq.Quiver.subspace(6), (1, 1, 1, 1, 1, 1, 2))
    assert [stratum.dimension for stratum in segre.luna_strata()] == [3] + [0] * 10
    assert not segre.is_smooth() and segre.intersection_betti_numbers() == (1, 0, 6, 0, 6, 0, 1)
    assert segre.point_count() == 1 + 6 * Q + 6 * Q**2 + Q**3 - 10 * Q


def test_intersection_cohomology_is_refused_where_the_sides_of_the_wall_differ():
    cone = fq.ModuliSpace([[0, 3, 1], [0, 0, 2], [0, 0, 0]], (1, 1, 1), (1, 0, -1))
    with pytest.raises(fq.ReadoutError, match=r"\(0,1,0\) and \(1,0,1\) have a non-zero DSZ product"):
        cone.intersection_betti_numbers()


def test_towards_keeps_the_order_of_all_slopes():
    """A step that is small enough for the sign of each ζ·e may still be too large to compare two slopes."""
    arrows, dim, fi, towards = [[0, 1, 1], [0, 0, 1], [0, 0, 0]], (3, 3, 3), (2, 1, 0), (0, -2, 2)
    nearby = [10**6 * value + step for value, step in zip(fi, towards, strict=True)]
    found = fq.ModuliSpace(arrows, dim, fi, towards=towards).harder_narasimhan_strata()
    assert found == fq.ModuliSpace(arrows, dim, nearby).harder_narasimhan_strata()


def test_many_twins_and_many_arrows():
    points = fq.ModuliSpace(fq.Quiver.subspace(40), (1,) * 40 + (2,))
    assert (points.dimension(), points.is_smooth(), points.is_amply_stable()) == (37, False, True)
    assert degree_in_q(points.point_count()) == 37
    # The Euler form is past 64 bits.
    arrows = [[0, 2**62], [0, 0]]
    assert fq.ModuliSpace(arrows, (2, 3)).dimension() == expected_dimension(arrows, (2, 3))
