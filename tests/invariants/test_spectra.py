"""Tables and wall-crossing with the charges ordered by the phase of their central charge."""

import json

import pytest

import flintquiver as fq
from flintquiver.cli import main
from tests.properties import mostly_nonzero

TOWARDS = (100, 10, 1)


def random_charges(rng):
    return [(rng.randint(-2, 2), rng.randint(1, 3)) for _ in range(3)]


def random_quiver(rng):
    return fq.Quiver([[0, rng.randint(1, 3), 0], [0, 0, rng.randint(1, 2)], [rng.randint(0, 2), 0, 0]])


@mostly_nonzero
def test_each_row_is_the_index_at_its_own_fi_parameters(rng):
    quiver, charges = random_quiver(rng), random_charges(rng)
    table = fq.table(quiver, (2, 1, 2), central_charges=charges, towards=TOWARDS)
    for dim, index in table.items():
        assert index == fq.coulomb_branch(
            quiver, dim, fq.fi_from_central_charges(quiver, dim, charges), towards=TOWARDS
        )
    return any(index for dim, index in table.items() if sum(dim) > 1)


@mostly_nonzero
def test_a_spectrum_is_carried_from_one_point_to_another(rng):
    quiver, first, second = random_quiver(rng), random_charges(rng), random_charges(rng)
    start, end = (
        fq.table(quiver, (2, 2, 1), central_charges=charges, towards=TOWARDS, unknown="zero")
        for charges in (first, second)
    )
    found = fq.wall_crossing(
        quiver, start, from_central_charges=first, to_central_charges=second, from_towards=TOWARDS, to_towards=TOWARDS
    )
    assert found == end
    return start != end


def test_the_masses_matter_and_not_only_the_phases_of_the_nodes():
    light, on_wall, heavy = (
        fq.table("a -> b, c -> b 2", (1, 1, 1), central_charges=[(-mass, mass), "2+2i", "i"]) for mass in (1, 2, 3)
    )
    assert light[1, 1, 1] == -fq.y - 1 / fq.y and (1, 1, 1) in on_wall.walls and heavy[1, 1, 1] == 0
    assert light.slope is None


def test_stored_results_tell_central_charges_apart(cache, capsys):
    fq.use_cache(cache, store_everything=True)
    nodes = {(1, 0): 1, (0, 1): 1}
    for start, bound_state in [(["1", "i"], 1), (["i", "1"], 0), (["1", "i"], 1)]:
        assert fq.wall_crossing("a -> b", nodes, to_fi=(1, -1), from_central_charges=start)[1, 1] == bound_state
    assert main(["cache", "verify", "--cache", str(cache)]) == 0


def test_refusals():
    nodes = {(1, 0): 1, (0, 1): 1}
    with pytest.raises(fq.StabilityError, match="no open half-plane"):
        fq.table("a -> b", (1, 1), central_charges=(1, -1))
    with pytest.raises(fq.InputError, match="Leave one of them out"):
        fq.table("a -> b", (1, 1), (1, -1), central_charges=("i", 1))
    with pytest.raises(fq.StabilityError, match="Give to_fi or to_central_charges"):
        fq.wall_crossing("a -> b", nodes, (1, -1))
    with pytest.raises(fq.WallError, match="from_central_charges, lies on a wall"):
        fq.wall_crossing("a -> b", nodes, to_fi=(1, -1), from_central_charges=("i", "2i"))


def test_the_commands(capsys):
    assert main(["table", "a -> b 2", "--dim", "1,1", "--central-charges", "b=1+i,a=-1+i", "--format", "jsonl"]) == 0
    last = json.loads(capsys.readouterr().out.splitlines()[-1])
    assert last["central_charges"] == ["-1+i", "1+i"] and fq.from_dict(last["result"]) == -fq.y - 1 / fq.y
    ends = ["--from-central-charges", "1,i", "--to-central-charges", "i,1"]
    assert main(["cross", "a -> b", "--index", "1,0=1", "--index", "0,1=1", *ends]) == 0
    assert capsys.readouterr().out.endswith("(1,1)  1\n")
