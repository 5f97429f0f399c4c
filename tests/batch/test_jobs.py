from pathlib import Path

import pytest

import flintquiver as fq
from flintquiver.batch.jobs import read_jobs
from flintquiver.batch.plan import Plan

GOOD = {"command": "higgs", "quiver": {"kronecker": 3}, "dim": [1, 1]}


def tasks(**fields):
    return [job.task for job in read_jobs({"job": [GOOD | fields]})]


def test_ranges():
    found = tasks(quiver={"kronecker": "2..3"}, dim=["0..1", "0..1"], fi=["-1..1", "1/2"])
    assert len(found) == 2 * 3 * 3
    assert {task["fi"][0] for task in found} == {"-1", "0", "1"}


def test_variables():
    (task,) = tasks(
        quiver=[[0, "2m"], ["-2*m", 0]], dim=["n-1", "m + n"], fi=["1e1", "-n"], **{"for": {"m": [3], "n": "5..5"}}
    )
    assert (task["quiver"], task["dim"], task["fi"]) == ([[0, 6], [0, 0]], [4, 8], ["10", "-5"])


def test_equal_jobs_are_one_and_files_lie_beside_the_job_file(tmp_path):
    (tmp_path / "quiver.txt").write_text("[[0,3],[-3,0]]")
    job = '[[job]]\ncommand = "higgs"\nquiver = {}\ndim = [1, 2]\nfi = [{}, -1]\n'
    (tmp_path / "jobs.toml").write_text(job.format('"quiver.txt"', 0.5) + job.format("{kronecker = 3}", '"1/2"'))
    assert len(read_jobs(tmp_path / "jobs.toml")) == 1


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"command": "higs"}, "command is 'higs'"),
        ({"dims": [1, 1]}, "'dims' is no field"),
        ({"unknown": "zero"}, "'unknown' is no field of a higgs job"),
        ({"dim": [1, 1, 1]}, "length 3"),
        ({"dim": [0, 0]}, "all zero"),
        ({"dim": ["3..1", 1]}, "is empty"),
        ({"dim": ["n", 1]}, "uses n"),
        ({"dim": ["1..100000", "1..100000"]}, "10000000000 jobs"),
        ({"for": {"n": "many"}}, "for has n"),
        ({"method": "best"}, "method is 'best'"),
        ({"quiver": {"star": 3}}, "one of: kronecker"),
        ({"quiver": {"complete_bipartite": [1]}}, "does not take"),
        ({"quiver": {"cycle": [1, 1]}}, "oriented cycle"),
        ({"quiver": "missing.txt"}, "missing.txt"),
        ({"command": "coulomb", "single_centered": {"1,1": 2}}, "no oriented cycle"),
    ],
)
def test_a_mistake_is_reported_before_any_work(tmp_path, fields, message):
    with pytest.raises(fq.JobFileError, match=f"job 2 .'second'.: .*{message}"):
        fq.run_batch({"job": [GOOD, GOOD | fields | {"name": "second"}]}, tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(("text", "message"), [("[[job]\n", "line 1"), ("", "must hold"), ("job = [1]", "job 1")])
def test_bad_files(tmp_path, text, message):
    (tmp_path / "jobs.toml").write_text(text)
    with pytest.raises(fq.JobFileError, match=message):
        read_jobs(tmp_path / "jobs.toml")


TEXT = '[[job]]\nname = "é"\ncommand = "higgs"\nquiver = "a -> b 3"\ndim = [1, "1..2"]\nfi = [1, -1]\n'


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode("utf-16"),
        TEXT.replace("\n", "\r").encode(),
        f"```toml\n{TEXT}```\n".encode(),
        TEXT.replace(" ", "\xa0").encode(),
        TEXT.replace('"higgs"', "“higgs”").replace("-1", "−1").encode(),
    ],
)
def test_files_as_people_save_and_paste_them(tmp_path, content):
    (tmp_path / "jobs.toml").write_bytes(content)
    jobs = read_jobs(tmp_path / "jobs.toml")
    assert [job.task for job in jobs] == tasks(dim=[1, "1..2"], fi=[1, -1]) and jobs[0].fields()["name"] == "é"


def test_a_guessed_code_page_and_a_range_without_quotes(tmp_path):
    (tmp_path / "jobs.toml").write_bytes(TEXT.replace('"1..2"', "1..2").encode("cp1252"))
    with (
        pytest.warns(fq.InputWarning, match="read as Windows-1252"),
        pytest.raises(fq.JobFileError, match=r"line 5.* in 'dim = \[1, 1..2\]'. Ranges.* need quotes"),
    ):
        read_jobs(tmp_path / "jobs.toml")


def test_workers_stay_with_a_quiver_and_go_from_small_to_large():
    plan = Plan(read_jobs({"job": [GOOD | {"quiver": {"kronecker": "2..3"}, "dim": [1, "5-n"], "for": {"n": "1..3"}}]}))
    order = [plan.next_for(worker).task for worker in "abaaab"]
    assert [(task["quiver"][0][1], task["dim"][1]) for task in order] == [
        (2, 2),
        (3, 2),
        (2, 3),
        (2, 4),
        (3, 3),
        (3, 4),
    ]
    assert not plan


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).parents[2].glob("scripts/jobs/*.toml")), ids=lambda path: path.name
)
def test_the_ready_job_files_are_valid(path):
    assert len(read_jobs(path)) > 100
