"""Twins, reflections and the sweep, each against the plain walk over the whole box."""

from math import gcd
from unittest.mock import patch

import pytest

import flintquiver as fq
from flintquiver import Quiver, t, y
from flintquiver.algebra.expression import from_terms
from flintquiver.engine.given import GivenInvariants
from flintquiver.kernel.graded import Basis
from flintquiver.quivers.lattice import apply, box, box_size, dot, has_cycle_on
from flintquiver.quivers.orbits import Cells, cell_count, single_nodes, splitting_count, twin_blocks
from flintquiver.quivers.problem import read_problem
from flintquiver.quivers.reflections import reflected
from flintquiver.series.higgs import indices_on_box, indices_on_orbits
from flintquiver.series.point_count import plain_counts
from flintquiver.series.zero_potential import zero_potential_index
from tests.closed_forms import points_on_a_line
from tests.properties import case_with_twins, mostly_nonzero, random_case


def as_expression(index):
    return from_terms(Basis().to_terms(index))


@mostly_nonzero
def test_orbits_and_their_splittings_cover_the_box(rng):
    dsz, dim, _ = case_with_twins(rng, cells=200)
    blocks = twin_blocks(dsz)
    cells = Cells(dim, blocks)
    assert {cells.position(vector) for vector in box(dim)} == set(range(cells.size))
    assert cells.size <= cell_count(dim, blocks)
    assert sum(map(cells.splitting_count, range(cells.size))) <= splitting_count(dim, blocks)
    position = rng.randrange(cells.size)
    cell, listed = cells.cell(position), []
    for *splitting, ways in zip(*cells.splittings(position, dsz), strict=True):
        listed += [tuple(splitting)] * ways
    rests = ((part, tuple(a - b for a, b in zip(cell, part, strict=True))) for part in box(cell))
    assert sorted(listed) == sorted((*map(cells.position, pair), dot(pair[0], apply(dsz, cell))) for pair in rests)
    return cells.size < box_size(dim)


@mostly_nonzero
def test_higgs_branch_on_orbits(rng):
    problem = read_problem(*case_with_twins(rng), None)
    arguments = problem.adjacency, problem.ranks, problem.stability
    indices = list(map(as_expression, indices_on_box(*arguments)))
    assert list(map(as_expression, indices_on_orbits(*arguments, problem.twins))) == indices
    return indices[-1]


@mostly_nonzero
def test_coulomb_branch_on_orbits(rng):
    case = case_with_twins(rng, cycles=rng.random() < 0.6, cells=72)
    cyclic = [charge for charge in box(case.dim) if has_cycle_on(case.dsz, charge)]
    # Values by total rank keep the symmetry, and a single one breaks it in part.
    values = rng.choice([{}, {key: t + 1 / t for key in cyclic if sum(key) == 3}, dict.fromkeys(cyclic[:1], 5)])
    index = fq.coulomb_branch(*case, single_centered=values, unknown="zero", method="plain")
    assert fq.coulomb_branch(*case, single_centered=values, unknown="zero") == index
    return index


@mostly_nonzero
def test_attractor_data_on_orbits(rng):
    case = case_with_twins(rng, cycles=True, cells=24)
    index = fq.from_attractor(*case, unknown="zero")
    with patch.object(GivenInvariants, "twins", lambda self, whole: single_nodes(len(whole.ranks))):
        assert fq.from_attractor(*case, unknown="zero") == index
    return index


@mostly_nonzero
def test_point_counts_on_orbits(rng):
    problem = read_problem(*case_with_twins(rng, cycles=rng.random() < 0.7, cells=64), None)
    counts, indices = [], []
    for blocks in (problem.twins, single_nodes(len(problem.ranks))):
        cells = Cells(problem.ranks, blocks)
        counts += plain_counts(problem.adjacency, cells, problem.stability, [cells.size - 1])
        indices.append(zero_potential_index(problem.adjacency, problem.ranks, problem.stability, blocks))
    assert counts[0] == counts[1] and indices[0] == indices[1]
    return indices[0]


@mostly_nonzero
def test_reflections(rng):
    while True:
        case = random_case(rng, cells=200)
        problem = read_problem(*case, None)
        if (smaller := reflected(problem)) is not problem and (smaller is not None or rng.random() < 0.1):
            break
    index = as_expression(indices_on_box(problem.adjacency, problem.ranks, problem.stability)[-1])
    assert fq.higgs_branch(*case) == index
    return index


@mostly_nonzero
def test_the_sweep_with_twins(rng):
    dsz, bound, fi = case_with_twins(rng, cycles=rng.random() < 0.5, cells=36)
    table = fq.table(dsz, bound, fi, branch="coulomb", unknown="zero")
    for dim in rng.sample(list(table), min(5, len(table))):
        assert table[dim] == fq.coulomb_branch(dsz, dim, fi, unknown="zero", method="plain")
    return table[bound]


@pytest.mark.parametrize("formula", [fq.higgs_branch, fq.coulomb_branch, fq.stack_invariant])
@pytest.mark.parametrize("points", [5, 25])
def test_points_on_a_line(formula, points):
    assert formula(Quiver.subspace(points), (1,) * points + (2,)) == points_on_a_line(points)


def test_a_wall_among_many_twins_is_found_without_the_box():
    with pytest.raises(fq.WallError) as caught:
        fq.higgs_branch(Quiver.subspace(60), (1,) * 60 + (2,), (0,) * 61)
    assert gcd(*caught.value.decay[0]) == 1


def test_the_reduced_problem_goes_to_the_cache(cache):
    fq.use_cache(cache, store_everything=True)
    assert fq.higgs_branch(Quiver.kronecker(3), (281, 735)) == fq.higgs_branch(Quiver.kronecker(3), (20, 21))
    assert fq.cache_info().entries == {"higgs": 1}
    assert fq.higgs_branch(Quiver.kronecker(3), (10**400, 1)) == 0


def test_check_keeps_a_route_without_short_cuts():
    problem = Quiver.subspace(5), (1,) * 5 + (2,)
    assert fq.check(*problem).results["coulomb plain"] == y**-2 + 5 + y**2
    assert "coulomb plain" not in fq.check(Quiver.kronecker(3), (2, 3)).results
