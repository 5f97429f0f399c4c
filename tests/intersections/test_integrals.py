"""The pass against localization, and the numbers that follow against closed forms and the other routes."""

from itertools import pairwise
from math import comb, factorial, gcd, prod

import pytest

import flintquiver as fq
from flintquiver.geometry.moduli.arguments import default_linearization
from flintquiver.intersections.localization import integral_by_localization
from flintquiver.intersections.variety import Variety
from flintquiver.intersections.volume import integral_by_pass
from flintquiver.quivers.lattice import apply, box, dot
from flintquiver.quivers.merged import MergedQuiver, merge_twins
from flintquiver.quivers.orbits import single_nodes
from flintquiver.quivers.problem import attractor_point, read_problem
from tests.geometry.moduli.plain import random_smooth_problem
from tests.properties import mostly_nonzero

KRONECKER, Y = fq.Quiver.kronecker(3), fq.y
THREEFOLD = fq.ModuliSpace(fq.Quiver.cycle(8, 4, 4), (1, 1, 2), (300, -98, -101), cut=[(2, 0)])


@mostly_nonzero
def test_the_pass_agrees_with_localization(rng):
    arrows, dim, fi = random_smooth_problem(rng, dimension=6, cells=48, entries=18)
    if fq.ModuliSpace(arrows, dim, fi).is_empty():
        return False
    problem = read_problem(arrows, dim, fi, None)
    quiver = merge_twins(problem.adjacency, problem.ranks, problem.stability)
    integral = integral_by_pass(quiver)
    assert integral == integral_by_localization(quiver)
    return integral


@mostly_nonzero
def test_the_genera_agree_with_the_betti_numbers(rng):
    arrows, dim, fi = random_smooth_problem(rng)
    # The FI parameters may lie on walls that have no states, and either side of those gives the same space.
    space, index = (
        fq.ModuliSpace(arrows, dim, fi),
        fq.higgs_branch(arrows, dim, fi, towards=attractor_point(fq.Quiver(arrows), dim)),
    )
    assert space.elliptic_genus(0) == (index,)
    if index:
        top = space.dimension()
        numbers = space.chern_numbers()
        assert numbers[(top,) if top else ()] == index.euler_characteristic() == space.integral(f"c{top}(T)")
        assert numbers[(1,) * top] == space.degree()
        assert space.picard_rank() == [*index.betti_numbers(), 0, 0][2]
        # The top difference of the Hilbert polynomial is the degree.
        values = space.hilbert_series(top)
        assert values[0] == 1
        for _ in range(top):
            values = [later - earlier for earlier, later in pairwise(values)]
        assert list(values) == [space.degree()]
    return index


@mostly_nonzero
def test_merged_twins_give_the_same_numbers(rng):
    while True:
        arrows, dim, fi = random_smooth_problem(rng, cells=64)
        problem = read_problem(arrows, dim, fi, None)
        data, size = (problem.adjacency, problem.ranks, problem.stability), len(problem.ranks)
        if len(merge_twins(*data).ranks) < size and not (space := fq.ModuliSpace(arrows, dim, fi)).is_empty():
            break
    unmerged = Variety(MergedQuiver(*data, single_nodes(size)), ((0,) * size,) * size, integral_by_pass)
    assert space.chern_numbers() == unmerged.characteristic_numbers("chern")
    weights, power = default_linearization(problem.ranks), rng.randint(0, unmerged.dimension)
    rest = unmerged.dimension - power
    values = [space.integral(f"c1(U{node})^{power} c{rest}(T)") for node in problem.nodes]
    assert values == [unmerged.monomial([(node, 1, power), (None, rest, 1)], weights) for node in range(size)]
    return any(values)


@mostly_nonzero
def test_the_fano_index_is_the_divisibility_of_the_canonical_class(rng):
    arrows, dim, fi = random_smooth_problem(rng, dimension=5)
    space, problem = fq.ModuliSpace(arrows, dim, fi), read_problem(arrows, dim, fi, None)
    if (space.dimension() or 0) < 2:
        return False
    size, index = len(problem.ranks), space.fano_index()
    quiver = MergedQuiver(problem.adjacency, problem.ranks, problem.stability, single_nodes(size))
    variety = Variety(quiver, ((0,) * size,) * size, integral_by_pass)
    assert index == variety.divisibility(apply(problem.dsz, problem.ranks), default_linearization(problem.ranks))
    assert all(number % index ** parts.count(1) == 0 for parts, number in space.chern_numbers().items())
    return index


@mostly_nonzero
def test_the_default_linearization_is_the_last_of_the_least(rng):
    ranks = tuple(rng.randint(1, 7) for _ in range(rng.randint(1, 3)))
    if gcd(*ranks) > 1:
        return False
    candidates = (tuple(entry - 6 for entry in cell) for cell in box((12,) * len(ranks)))
    best = max((b for b in candidates if dot(b, ranks) == 1), key=lambda b: (-sum(map(abs, b)), b))
    assert default_linearization(ranks) == best
    return best


def test_a_divisor_of_unstable_points_changes_the_fano_index():
    """One heavy point among five on a line gives P², though dsz·d is primitive."""
    plane = fq.ModuliSpace(fq.Quiver.subspace(5), (1, 1, 1, 1, 1, 2), (4, 4, 4, 4, 14, -15))
    assert (plane.is_amply_stable(), plane.picard_rank(), plane.fano_index()) == (False, 1, 3)
    assert plane.chern_numbers() == {(1, 1): 9, (2,): 3}


@pytest.mark.parametrize("method", ["auto", "localization"])
def test_the_kronecker_sixfold(method):
    space = fq.ModuliSpace(KRONECKER, (2, 3), method=method)
    assert space.degree((3, -2)) == 57 and space.hilbert_series(3, (3, -2)) == (1, 20, 148, 664)
    assert [space.integral("c3(U1)^2", weights) for weights in (None, (-1, 1), (2, -1))] == [1, 1, 9]
    assert space.chern_numbers()[2, 2, 2] == 5569 and space.elliptic_genus(0) == (fq.higgs_branch(KRONECKER, (2, 3)),)


def test_reflected_ranks_give_the_same_space():
    first, second = fq.ModuliSpace(KRONECKER, (3, 4)), fq.ModuliSpace(KRONECKER, (5, 3))
    assert first.degree((4, -3)) == second.degree((3, -5)) == 1654983
    assert first.chern_numbers() == second.chern_numbers() and first.elliptic_genus(2) == second.elliptic_genus(2)


@pytest.mark.parametrize(("size", "rank"), [(1, 1), (7, 1), (5, 2), (7, 3), (6, 5)])
def test_grassmannians(size, rank):
    space, top = fq.ModuliSpace(fq.Quiver.kronecker(size), (1, rank)), rank * (size - rank)
    hooks = prod(i + j + 1 for i in range(rank) for j in range(size - rank))
    assert space.degree((rank, -1)) == factorial(top) // hooks
    assert space.hilbert_series(1, (rank, -1)) == (1, comb(size, rank))
    assert space.integral(f"c{rank}(U1)^{size - rank}", (1, 0)) == 1
    if rank == 1:
        assert all(n == prod(comb(size, part) for part in parts) for parts, n in space.chern_numbers().items())


def test_the_elliptic_genus_of_k3_is_a_jacobi_form():
    """The quartic has 2φ_(0,1), whose coefficient of pⁿ q^r depends only on 4n − r²."""
    quartic = fq.ModuliSpace(fq.Quiver.cycle(4, 4, 4), (1, 1, 1), (2, -1, -1), cut=[(2, 0)])
    coefficients = {-1: 1, 0: 10, 3: -64, 4: 108, 7: -513, 8: 808, 11: -2752, 12: 4016}
    expected = (sum(2 * coefficients.get(4 * n - r * r, 0) * Y ** (2 * r) for r in range(-4, 5)) for n in range(4))
    assert quartic.elliptic_genus(3) == tuple(expected)
    assert quartic.dimension() == 2 and quartic.chern_numbers() == {(1, 1): 0, (2,): 24}


def test_the_gulliksen_negard_threefold():
    monomials = "c1(U1)^3", "c1(U1)^2 c1(U2)", "c1(U1) c1(U2)^2", "c1(U2)^3", "c2(T) c1(U1)", "c2(T) c1(U2)", "c3(T)"
    assert list(map(THREEFOLD.integral, monomials)) == [20, 60, 176, 504, 56, 168, -64]
    assert THREEFOLD.degree() == 0 and THREEFOLD.hilbert_series(1, (1, -1, 0)) == (0, 8)
    assert THREEFOLD.elliptic_genus(0) == (fq.chi_y_genus(fq.Quiver.cycle(8, 4, 4), (1, 1, 2), (300, -98, -101)),)
    with pytest.raises(fq.ReadoutError, match="cut"):
        THREEFOLD.is_smooth()


def test_a_cut_tells_twins_apart():
    """Two lines, and one equation that involves only the first of them."""
    arrows = [[0, 2, 2], [1, 0, 0], [0, 0, 0]]
    line = fq.ModuliSpace(arrows, (1, 1, 1), (2, -1, -1), cut=[(1, 0)])
    assert [line.degree(bundle) for bundle in ((1, -1, 0), (1, 0, -1))] == [0, 1]
    assert line.chern_numbers() == {(1,): 2}


def test_more_equations_than_dimensions():
    space = fq.ModuliSpace([[0, 2], [3, 0]], (1, 1), (1, -1), cut=[(1, 0)])
    assert (space.dimension(), space.degree(), space.integral("1"), space.chern_numbers()) == (-2, 0, 0, {})
    assert space.hilbert_series(1) == space.elliptic_genus(1) == (0, 0)
