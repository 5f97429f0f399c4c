"""Lists in place of ranges, the names of geometries, and jobs on tilings."""

import pytest

import flintquiver as fq
from flintquiver.batch.jobs import read_jobs

SHEAVES = {"command": "sheaves", "surface": "P2", "rank": 2, "c1": -1, "c2": 2}
HIGGS = {"command": "higgs", "quiver": "a -> b 3", "dim": [1, 1]}
TILING = {"command": "tiling", "tiling": "conifold"}


def ids(job):
    return [found.id for found in read_jobs({"job": [job]})]


@pytest.mark.parametrize(
    ("job", "field", "listed", "ranged"),
    [
        (SHEAVES, "c2", [1, 2, 3], "1..3"),
        (SHEAVES, "c2", [1, "2..3"], "1..3"),
        (SHEAVES, "c1", [-1, 0], "-1..0"),
        (SHEAVES | {"surface": "F0"}, "c1", [[0, 1], 1], ["0..1", 1]),
        (SHEAVES | {"for": {"n": "1..2"}}, "c2", ["n", "n+1"], "n..n+1"),
        (HIGGS, "dim", [[1, 2, 3], [1, 2]], ["1..3", "1..2"]),
        (HIGGS, "dim", {"a": [1, 2], "b": [2, 3]}, ["1..2", "2..3"]),
        (HIGGS, "quiver", {"kronecker": [3, 4]}, {"kronecker": "3..4"}),
        (HIGGS, "quiver", [[0, [3, 4]], [0, 0]], {"kronecker": "3..4"}),
        (TILING, "size", [2, 3], "2..3"),
    ],
)
def test_a_list_gives_the_jobs_of_its_range(job, field, listed, ranged):
    assert len(found := ids(job | {field: listed})) > 1 and found == ids(job | {field: ranged})


@pytest.mark.parametrize(
    ("job", "message"),
    [
        (SHEAVES | {"c2": "1-5"}, 'write "1..5"'),
        (HIGGS | {"dim": ["n", 1], "for": {"n": "1 – 5"}}, 'write "1..5"'),
        (HIGGS | {"quiver": {"cycle": [[3, 3, 3], [4, 4, 5, 5]]}}, "a list of vectors, or the values of each entry"),
        (HIGGS | {"quiver": {"complete_bipartite": [[1, 2], [2, 3]]}}, "a list of vectors, or the values of each"),
        (HIGGS | {"dim": [[1, 2], [2, 3]]}, "a list of vectors, or the values of each entry"),
        (SHEAVES | {"c2": []}, "in place of a number"),
        (TILING, "size or dim is missing"),
        (TILING | {"size": 2, "dim": [1, 1]}, "dim has no meaning"),
        (TILING | {"size": 2, "slope": [1, 0]}, "slope has no meaning"),
        (TILING | {"dim": [1, 1], "at_attractor": True, "fi": [1, -1]}, "fi has no meaning"),
        (TILING | {"dim": [1, 1, 1]}, "dim has length 3"),
        (TILING | {"size": 2, "framed_node": 2}, "node is 2"),
        (TILING | {"size": 2, "tiling": 3}, "is not a tiling"),
    ],
)
def test_mistakes(job, message):
    with pytest.raises(fq.JobFileError, match=message):
        ids(job)


def test_a_job_takes_the_name_of_a_geometry():
    job = {"command": "coulomb", "dim": [1, 1, 1]}
    with pytest.warns(fq.InputWarning, match="that of the surface P2"):
        assert ids(job | {"quiver": "P2"}) == ids(job | {"quiver": fq.Surface.named("P2").quiver.dsz})
    assert ids(job | {"quiver": "tiling:P2"}) == ids(job | {"quiver": {"cycle": [3, 3, 3]}})


def test_tiling_jobs_run_and_export(tmp_path):
    (tmp_path / "w.tex").write_text("A_{12}C_{21}B_{12}D_{21} - A_{12}D_{21}B_{12}C_{21}")
    (tmp_path / "jobs.toml").write_text(
        '[[job]]\ncommand = "tiling"\ntiling = "w.tex"\nsize = 2\nframed_node = "label:2"\n'
        '[[job]]\ncommand = "tiling"\ntiling = "w.tex"\ndim = { 1 = 1, 2 = 1 }\nat_attractor = true\n'
        '[[job]]\ncommand = "tiling"\ntiling = "P2"\ndim = [1, 1, 0]\nfi = [1, -1, 0]\n'
    )
    assert fq.estimate_batch(tmp_path / "jobs.toml").jobs == 3
    fq.run_batch(tmp_path / "jobs.toml", out := tmp_path / "out.jsonl")
    series, point, plane = sorted(fq.read_results(out), key=lambda record: len(record.get("dim", ())))
    values = {tuple(row["charge"]): row["value"] for row in series["values"]}
    assert {(0, 0): 1, **values} == dict(fq.ncdt_series("conifold", 2, node=1))
    assert point["result"] == -fq.y - fq.y**3 and point["labels"] == ["1", "2"]
    assert plane["result"].betti_numbers() == [1, 0, 1, 0, 1]
    for form in "csv", "latex", "mathematica":
        assert "Z3" in fq.export_results(out, format=form)
