from itertools import combinations

import pytest
from flint import fmpz_mat

import flintquiver as fq
from flintquiver import Quiver, y
from flintquiver.invariants.chamber_graph import _require_few_walls, all_chambers
from flintquiver.quivers.arrangement import cells, inner_point, wall_normals
from flintquiver.quivers.lattice import apply, dot
from tests.properties import mostly_nonzero, on_wall, random_case, random_dsz


@mostly_nonzero
def test_cells_against_the_count_of_zaslavsky(rng):
    size = rng.randint(2, 5)
    drawn = [tuple(rng.randint(-1, 1) for _ in range(size)) for _ in range(rng.randint(1, 8))]
    normals = sorted({max(normal, tuple(-entry for entry in normal)) for normal in drawn if any(normal)})
    subsets = (list(map(list, part)) for k in range(1, len(normals) + 1) for part in combinations(normals, k))
    found = cells(normals)
    assert len({cell.sides for cell in found}) == len(found)
    assert len(found) == 1 + sum((-1) ** (len(part) - fmpz_mat(part).rank()) for part in subsets)
    for cell in found:
        point = inner_point(cell.edges, size)
        assert all(dot(normal, point) * (1 if cell.sides >> k & 1 else -1) > 0 for k, normal in enumerate(normals))
    return len(found) > 2


def test_the_cells_of_five_abelian_nodes():
    assert len(cells(wall_normals((1, 2, 4, 8, -15), (1,) * 5))) == 370  # the known count for the resonance arrangement


@mostly_nonzero
def test_all_chambers_against_single_indices(rng):
    while sum(map(bool, (case := random_case(rng, cycles=rng.random() < 0.4, cells=16)).dim)) > 4:
        pass
    dsz, dim, fi = case
    found = all_chambers(dsz, dim)
    indices = [chamber.index for chamber in found.chambers]
    assert fq.coulomb_branch(dsz, dim, fi) in indices
    chamber = rng.choice(found.chambers)
    assert fq.coulomb_branch(dsz, dim, chamber.fi) == chamber.index and not on_wall(dsz, dim, chamber.fi)
    for wall in found.walls[:2]:
        charge = wall.decays[0][0]
        sides = {
            fq.coulomb_branch(dsz, dim, wall.fi, towards=[sign * a for a in _normal(charge, dim)]) for sign in (1, -1)
        }
        assert wall.jump and sides == {indices[wall.before], indices[wall.before] + wall.jump}
    if sum(map(bool, dim)) <= 3:
        path = fq.chambers(dsz, dim)
        assert sorted(map(str, indices)) == sorted(str(chamber.index) for chamber in path.chambers)
    return found.walls


def _normal(charge, dim):
    return [a * dot(dim, dim) - b * dot(charge, dim) for a, b in zip(charge, dim, strict=True)]


def test_a_linear_quiver_has_one_chamber_with_states():
    found = all_chambers("a--b---c--d", (1, 1, 1, 1))
    assert [chamber.index for chamber in found.chambers] == [0, (y + 1 / y) ** 2 * (y**-2 + 1 + y**2)]
    assert sorted(wall.decays[0][0] for wall in found.walls) == [(0, 0, 0, 1), (0, 0, 1, 1), (0, 1, 1, 1)]


def test_a_decay_into_a_part_without_states_is_not_listed():
    """The wall at fi = (1,0,-1) is also that of (0,2,0) + (1,0,1)."""
    walls = fq.chambers("a -> b 2; b -> c 1", (1, 2, 1)).walls
    assert [wall.decays for wall in walls] == [(((0, 0, 1), (1, 2, 0)),), (((0, 1, 0), (1, 1, 1)),)]


def test_one_and_two_nodes():
    found = fq.chambers("a---b-c", {"a": 2, "b": 3})
    assert found.chambers == (((-3, 2, 0), 0), ((3, -2, 0), fq.higgs_branch("a---b", (2, 3))))
    assert [(wall.fi, wall.position) for wall in found.walls] == [((0, 0, 0), None)]
    assert fq.chambers("a---b", (1, 0)).chambers == all_chambers("a---b", (1, 0)).chambers == (((0, 0), 1),)


@pytest.mark.parametrize("find", [fq.chambers, all_chambers])
def test_potentials(find):
    triangle = Quiver.cycle(4, 4, 4)
    [(_, k3)] = find(triangle, (1, 1, 1), unknown="generic").chambers
    assert k3.hodge_numbers() == [[1, 0, 1], [0, 20, 0], [1, 0, 1]]
    found = find(Quiver.cycle(1, 2, 3), (1, 1, 1), zero_potential=True).chambers
    assert len(found) == 3
    assert all(
        fq.higgs_branch(Quiver.cycle(1, 2, 3), (1, 1, 1), fi, zero_potential=True) == index for fi, index in found
    )
    with pytest.raises(fq.InputError, match="zero_potential"):
        find(triangle, (1, 1, 1), zero_potential=True, unknown="zero")


@pytest.mark.parametrize("dim", [(1,) * 8, (1,) * 30, (90, 91, 92), (10**8,) * 3, (1, 1, 10**18)])
def test_limits(dim):
    complete = [[(j - i) ** 3 for j in range(len(dim))] for i in range(len(dim))]
    with pytest.raises(fq.SizeLimitError, match=r"limit.*segment"):
        all_chambers(complete, dim)


@mostly_nonzero
def test_the_quick_refusal_is_only_of_boxes_that_have_too_many_walls(rng):
    size = rng.randint(3, 5)
    ranks = tuple(rng.randint(1, 5 if size == 3 else 2) for _ in range(size))
    canonical = apply(random_dsz(rng, size, -1, 1), ranks)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("flintquiver.quivers.arrangement.MAX_CELLS", 10**30)
        walls = len(wall_normals(canonical, ranks))
        patch.setattr("flintquiver.invariants.chamber_graph.MAX_WALLS", walls)
        _require_few_walls(canonical, ranks)
    return walls


def test_a_segment_needs_both_ends():
    with pytest.raises(fq.StabilityError, match="both"):
        fq.chambers("a---b", (1, 1), end=(1, -1))
