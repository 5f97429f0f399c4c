"""The commands trees and scattering."""

import json

import pytest

import flintquiver as fq


def test_trees_take_attractor_invariants(run):
    line = "trees 'a->b 1; b->c 2; c->a 2' --dim 1,1,1 --fi -2,3,-1 --attractor 1,1,1=t --format json"
    record = json.loads(run(line))
    assert [fq.from_dict(tree["contribution"]) for tree in record["trees"]] == [-1 / fq.y - fq.y, fq.t]
    assert fq.from_dict(record["total"]) == -1 / fq.y - fq.y + fq.t


def test_binary_trees(run):
    assert run("trees 1---2 --dim 1,2").count("splits") == 2
    assert run("trees 1---2 --dim 1,2 --binary").count("splits") == 3


def test_an_empty_chamber_has_no_picture(run, tmp_path):
    assert run(f"trees 1---2 --dim 1,1 --fi -1,1 --plot {tmp_path}/trees.svg") == "total: 0\n"
    assert not list(tmp_path.iterdir())


def test_scattering_takes_dim_and_fi_from_a_file(run, tmp_path):
    (tmp_path / "quiver.json").write_text('{"quiver": [[0, 2], [-2, 0]], "dim": [1, 1], "fi": [2, -2]}')
    assert "from (-1,-1): -y^-1 - y" in run(f"scattering {tmp_path}/quiver.json")
    assert "from (1,1): -y^-1 - y" in run(f"scattering {tmp_path}/quiver.json --fi -2,2")


def test_scattering_on_the_projective_plane(run, tmp_path):
    record = json.loads(run(f"scattering --plane-curves 1 --chi 0 --format json --plot {tmp_path}/lines.svg"))
    assert record["rays"][-1]["charge"] == [0, 1, 0] and (tmp_path / "lines.svg").stat().st_size


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("scattering", "--plane-curves"),
        ("scattering 1--2", "--dim"),
        ("scattering 1--2 --dim 1,1 --chi 2", "--chi"),
        ("scattering 1--2 --dim 1,1 --plane-curves 2", "--plane-curves"),
        ("scattering --plane-curves 2 --dim 1,1", "--dim"),
        ("scattering 'a->b; b->c; c->d' --dim 1,1,1,1", "the chambers command"),
        ("trees 1---2 --dim 30,31", "--slow-route-limit"),
        ("trees 1---2 --dim 1,1 --fi 0,0", "wall"),
    ],
)
def test_refusals(run, line, words):
    assert words in run(line, status=2)
