import json

import pytest

import flintquiver as fq
from flintquiver.batch.jobs import read_jobs
from tests.geometry.sheaves.closed_forms import goettsche

COLLECTION = {"form": [[1]], "anticanonical": [3], "bundles": [[1, [1]], [2, [3]], [1, [2]]]}


@pytest.mark.parametrize(
    "sheaf",
    [
        "P2 --rank 2 --c1 -1 --c2 3",
        "P2 --rank 0 --c1 2",
        "dP2 --rank 0 --c1 2H-E1-E2",
        "dP2 --rank 2 --c1 H-E1 --c2 2 --polarization 5,-1,-2",
    ],
)
def test_the_quiver_that_is_shown_gives_the_index(run, sheaf):
    pasted = run(f"sheaves {sheaf} --show-quiver").splitlines()[-1].removeprefix("flintquiver ")
    assert run(pasted) == run(f"sheaves {sheaf}") != "0\n"


def test_the_record_is_the_same_however_the_class_is_written(run):
    record = json.loads(run("sheaves F1 --rank 2 --c1 H-E --chi 1 --polarization 5/2,-1 --format json"))
    assert record == json.loads(run("sheaves dp1 --rank 2 --c1 1,-1 --c2 2 --polarization 5H-2E1 --format json"))
    arguments = {name: record[name] for name in ("surface", "rank", "c1", "c2", "polarization", "method")}
    assert fq.from_dict(record["result"]) == fq.sheaf_index(**arguments) != 0


def test_curves_and_points(run):
    assert run("sheaves F0 --rank 0 --c1 2,2 --format unrefined") == "-32\n"
    assert run("sheaves dP8 --rank 1 --c1 0 --c2 5 --format unrefined") == f"{goettsche(9, 5).unrefined()}\n"
    assert "the quiver is that of chi = -1," in run("sheaves F0 --rank 0 --c1 -K --chi 7 --show-quiver")
    assert "the index is 0" in run("sheaves F0 --rank 0 --c1 3,-1 --show-quiver")


def test_a_scan_over_curve_classes(run, tmp_path):
    job = 'command = "sheaves"\nsurface = "F0"\nrank = 0\nc1 = [2, "n"]\nfor = { n = "0..2" }'
    (tmp_path / "scan.toml").write_text(f"[[job]]\n{job}")
    run(f"batch {tmp_path}/scan.toml --out {tmp_path}/scan.jsonl")
    records = map(json.loads, (tmp_path / "scan.jsonl").read_text().splitlines())
    assert sorted(int(fq.from_dict(record["result"]).unrefined()) for record in records) == [-32, -6, 0]


def test_the_quiver_as_json(run):
    problem = json.loads(run("sheaves P2 --rank 1 --c1 0 --c2 2 --show-quiver --format json"))["problem"]
    assert problem["dim"] == [1, 2, 2] and problem["nodes"] == [[-1, 0, -1], [2, -1, 0], [-1, 1, 0]]
    assert json.loads(run("sheaves P2 --rank 2 --c1 0 --c2 0 --show-quiver --format json"))["problem"] is None
    assert "the index is 0" in run("sheaves P2 --rank 2 --c1 0 --c2 0 --show-quiver")


def test_a_collection_in_a_file(run, tmp_path):
    (tmp_path / "own.json").write_text(json.dumps(COLLECTION))
    (tmp_path / "bad.toml").write_text("form = [[")
    sheaf = "--rank 1 --c1 0 --c2 1 --method quiver"
    record = json.loads(run(f"sheaves {tmp_path}/own.json {sheaf} --format json"))
    assert record["surface"] == COLLECTION and fq.from_dict(record["result"]).euler_characteristic() == 3
    assert "cannot read" in run(f"sheaves {tmp_path}/bad.toml {sheaf}", status=2)
    assert "cannot read" in run(f"sheaves {tmp_path}/missing.toml {sheaf}", status=2)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("", "--c2 or --chi"),
        ("--c2 1 --show-quiver --method ruled", "no meaning"),
        ("--c2 1 --show-quiver --format betti", "text and json"),
        ("--c2 1 --method scattering", "Leave out --method"),
    ],
)
def test_refusals(run, options, cause):
    assert cause in run(f"sheaves P2 --rank 1 --c1 0 {options}", status=2)


def test_rank_one_needs_no_c1(run):
    assert run("sheaves F0 --rank 1 --c2 2 --format json") == run("sheaves F0 --rank 1 --c1 0 --c2 2 --format json")
    assert fq.sheaf_index("dP2", 1, c2=2) == fq.sheaf_index("dP2", 1, "H - E1", 2)
    assert fq.sheaf_quiver("P2", 1, c2=2) == fq.sheaf_quiver("P2", 1, 0, 2)
    for surface in ("P2", "F0"):
        job = {"command": "sheaves", "surface": surface, "rank": 1, "c2": 2}
        assert len(read_jobs({"job": [job, job | {"c1": 0}]})) == 1
    assert "Give --c1" in run("sheaves F0 --rank 2 --c2 2", status=2)
