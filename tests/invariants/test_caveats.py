"""Input that gives a plausible but wrong answer is pointed out. Warnings are errors here unless they are expected."""

import copy
import json
import pickle

import pytest

import flintquiver as fq
from flintquiver import Quiver, t

K3 = Quiver.cycle(4, 4, 4), (1, 1, 1)


@pytest.mark.parametrize(
    "compute",
    [
        lambda values: fq.coulomb_branch(*K3, single_centered=values),
        lambda values: fq.coulomb_branch(*K3, single_centered=values, method="literal"),
        lambda values: fq.coulomb_branch(*K3, single_centered=values, unknown="generic"),
        lambda values: fq.coulomb_branch(*K3).substitute(symbols=values),
        lambda values: fq.table(*K3, single_centered=values)[1, 1, 1],
    ],
)
def test_a_diamond_from_a_bare_number_warns(compute):
    for values in ({(1, 1, 1): 20}, fq.solve_single_centered(K3[0], euler_characteristics={(1, 1, 1): 24})):
        index = compute(values)
        assert index.betti_numbers() == [1, 0, 22, 0, 1] and pickle.loads(pickle.dumps(index)) == index
        with pytest.warns(fq.InputWarning, match="bare number"):
            assert index.hodge_numbers()[1][1] == 22
    assert compute({(1, 1, 1): t**-2 + 18 + t**2}).hodge_numbers()[1][1] == 20
    assert compute({(1, 1, 1): fq.Laurent(20)}).hodge_numbers()[1][1] == 22


def test_a_computed_constant_is_no_bare_number():
    """Two divisors of degree (1,1) in P² × P² meet in the plane blown up at three points."""
    cycle = Quiver.cycle(3, 3, 2)
    values = fq.single_centered_invariants(cycle, (1, 1, 1))
    assert values == {(1, 1, 1): 2}
    assert fq.coulomb_branch(cycle, (1, 1, 1), single_centered=values).hodge_numbers()[1][1] == 4


def test_a_genus_has_no_betti_numbers():
    genus = fq.chi_y_genus(*K3)
    for read_out in (genus.betti_numbers, genus.hodge_numbers, genus.euler_characteristic):
        with pytest.raises(fq.ReadoutError, match="χ_y genus"):
            read_out()
    assert genus.unrefined() == 24
    assert fq.chi_y_genus(Quiver.kronecker(3), (1, 1)).betti_numbers() == [1, 0, 1, 0, 1]


def test_an_euler_characteristic_of_the_wrong_sign_warns():
    with pytest.warns(fq.InputWarning, match="Check its sign"):
        fq.solve_single_centered(Quiver.cycle(4, 5, 4), euler_characteristics={(1, 1, 1): 16})


def test_a_spectrum_without_its_nodes_warns():
    with pytest.warns(fq.InputWarning, match=r"leaves out \(1,0\), \(0,1\)"):
        fq.wall_crossing(Quiver.kronecker(2), {(1, 1): 1}, (-1, 1), (1, -1))


def test_a_first_slope_on_a_wall_is_named_with_a_remedy_that_works():
    spectrum = dict.fromkeys([(1, 0, 0), (0, 1, 0), (0, 0, 1)], 1)
    arguments = Quiver.cycle(4, 5, 4), spectrum, (-1, -1, 2), (4, -1, -3)
    with pytest.raises(fq.WallError, match=r"from_fi.*from_towards") as caught:
        fq.wall_crossing(*arguments)
    direction = str(caught.value).rpartition("(")[2].rstrip(").").split(",")
    assert fq.wall_crossing(*arguments, from_towards=direction)[1, 0, 0] == 1


@pytest.mark.parametrize("formula", [fq.higgs_branch, fq.coulomb_branch])
def test_twins_with_different_weights_are_refused_for_that_reason(formula):
    with pytest.raises(fq.SizeLimitError, match="Give equal FI parameters"):
        formula(Quiver.subspace(41), [1] * 41 + [2], [2 * point for point in range(1, 42)] + [-861])


@pytest.mark.parametrize("points", [13, 41])
def test_chambers_have_limits(points):
    fq.set_time_limit(1)
    with pytest.raises(fq.SizeLimitError):
        fq.chambers(
            Quiver.subspace(points), [1] * points + [2], [2] * points + [-points], [2] * (points - 1) + [42, -41]
        )


STORAGE = [
    copy.copy,
    copy.deepcopy,
    lambda value: pickle.loads(pickle.dumps(value)),
    lambda value: fq.from_dict(json.loads(json.dumps(value.to_dict()))),
    lambda value: value.substitute(symbols={(2, 2, 2): t}),
]


@pytest.mark.parametrize("stored", STORAGE)
def test_a_caveat_survives_storage(stored):
    with pytest.raises(fq.ReadoutError, match="χ_y genus"):
        stored(fq.chi_y_genus(*K3)).betti_numbers()
    for bare in (20, "20", "18 + 2"):
        index = stored(fq.coulomb_branch(*K3, single_centered={(1, 1, 1): bare}))
        with pytest.warns(fq.InputWarning, match=r"\(1,1,1\) = 20 was given without t") as caught:
            index.hodge_numbers()
        assert len(caught) == 1 and fq.Laurent(index).hodge_numbers()[1][1] == 22
    assert stored(fq.coulomb_branch(*K3, unknown="generic")).hodge_numbers()[1][1] == 20


def test_a_caveat_is_no_part_of_a_cache_key(cache):
    fq.use_cache(cache, store_everything=True)
    fq.coulomb_branch(*K3, single_centered={(1, 1, 1): 20})
    entries = fq.cache_info().entries
    assert fq.coulomb_branch(*K3, single_centered={(1, 1, 1): fq.Laurent(20)}).hodge_numbers()[1][1] == 22
    assert fq.cache_info().entries == entries


def test_a_bare_number_counts_only_for_a_symbol_that_occurs():
    index = fq.coulomb_branch(*K3)
    values = {fq.OmS(1, 1, 1): t**2 + 18 + t**-2, fq.OmS(2, 2, 2): 7, fq.OmAtt(1, 1, 1): 7}
    assert index.substitute(symbols=values).hodge_numbers()[1][1] == 20
    assert "caveat" not in index.substitute(t=2, symbols={(2, 2, 2): 7}).to_dict()
    caveat = index.adams(2).substitute(symbols={(1, 1, 1): 20, (2, 2, 2): 7}).to_dict()["caveat"]
    assert "(1,1,1) = 20" in caveat["given"] and "(2,2,2)" not in caveat["given"]
