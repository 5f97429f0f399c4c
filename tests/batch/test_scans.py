"""Before a scan and after it: the dry run, and the table of its results."""

import csv
import re
import shutil
from contextlib import closing
from pathlib import Path

import pytest

import flintquiver as fq
from flintquiver.batch import child
from flintquiver.batch.jobs import read_jobs
from flintquiver.batch.results import ResultFile

STORED = Path(__file__).parents[1] / "stored_formats" / "1"
SCAN = {"command": "higgs", "quiver": {"kronecker": "m"}, "dim": [1, "n"], "for": {"m": "1..2", "n": "1..m"}}


@pytest.fixture
def results(tmp_path):
    """Write the result file of these jobs, last job first, without the cost of a child process."""

    def write(*jobs):
        with closing(ResultFile(tmp_path / "out.jsonl")) as file:
            for job in reversed(read_jobs({"job": list(jobs)})):
                file.append(job.fields() | child._run(job.task))
        return tmp_path / "out.jsonl"

    return write


def rows(text):
    return list(csv.DictReader(text.splitlines(keepends=True)))


def test_csv_and_mathematica(results):
    path = results(SCAN)
    assert fq.export_results(path).splitlines() == [
        "m,n,quiver,dim,status,result",
        '1,1,"[[0, 1], [0, 0]]","[1, 1]",ok,1',
        '2,1,"[[0, 2], [0, 0]]","[1, 1]",ok,\'-y^-1 - y',
        '2,2,"[[0, 2], [0, 0]]","[1, 2]",ok,1',
    ]
    assert fq.export_results(path, format="mathematica").splitlines()[1] == (
        ' <|"m" -> 2, "n" -> 1, "quiver" -> {{0, 2}, {0, 0}}, "dim" -> {1, 1}, "status" -> "ok", '
        f'"result" -> {(-fq.y - 1 / fq.y).to_mathematica()}|>,'
    )


@pytest.mark.parametrize("name", ["=1+1", "@SUM(A1)", "-x", "+x", "\t=1", "'x", "1/2", "007", "1e5", "(1,200)"])
def test_text_that_a_spreadsheet_would_change_is_marked(results, name):
    assert rows(fq.export_results(results(SCAN | {"name": name})))[0]["name"] == f"'{name}"


def test_long_integers_are_text_and_short_ones_numbers(results):
    job = {"command": "coulomb", "quiver": {"cycle": [1, 1, 1]}, "dim": [1, 1, 1], "fi": [1, 1, -2]}
    path = results(*(job | {"single_centered": {"1,1,1": value}} for value in (-5, "1/2", 10**16 + 1)))
    assert {row["result"] for row in rows(fq.export_results(path))} == {"-5", "'1/2", "'10000000000000001"}


def test_a_job_that_is_asked_for_twice_has_two_rows(results):
    job = {"command": "kac", "quiver": "1--2", "dim": [1, "dim+b"], "for": {"dim": "0..1", "b": "0..1"}}
    table = rows(fq.export_results(path := results(job)))
    assert len(fq.read_results(path)) == 3
    assert [(row["for dim"], row["b"], row["result"]) for row in table] == [
        ("0", "0", "1"),
        ("0", "1", "1 + y^2"),
        ("1", "0", "1 + y^2"),
        ("1", "1", "1"),
    ]


def test_a_row_for_each_single_centered_invariant(results):
    path = results({"command": "single-centered", "quiver": {"cycle": [8, 4, 4]}, "dim": [1, 1, 2]})
    expected = [("[1, 1, 1]", "0"), ("[1, 1, 2]", "t^-3 + 34*t^-1 + 34*t + t^3")]
    assert [(row["charge"], row["result"]) for row in rows(fq.export_results(path))] == expected


def test_a_dry_run_counts_both_stages_of_a_generic_job():
    job = {"command": "coulomb", "quiver": {"cycle": [3, 3, 3]}, "dim": [2, 2, 2]}
    first = fq.estimate_batch({"job": [job | {"command": "single-centered"}]})
    assert fq.estimate_batch({"job": [job | {"unknown": "generic"}]}).seconds > first.seconds


def test_results_of_the_first_release_and_their_variables():
    coulomb, h, wall, higgs = rows(fq.export_results(STORED / "results.jsonl"))
    assert (wall["status"], wall["result"], wall["fi"]) == ("wall", "", "[0, 0]") and "decay" in wall["error"]
    assert coulomb["single_centered"] == "OmS(1,1,1) = t^-1 + t" and h["multiplicities"] == "[1, 1, 1]"
    job = {"command": "higgs", "quiver": {"kronecker": 3}, "dim": [2, 2], "fi": ["k", 0], "for": {"k": "1..2"}}
    table = rows(fq.export_results(STORED / "results.jsonl", jobs={"job": [job]}))
    assert [(row["k"], row["status"], row["result"]) for row in table] == [
        ("1", "ok", higgs["result"]),
        ("2", "pending", ""),
    ]


def test_names_stay_text_in_latex_and_mathematica(results, tmp_path):
    path = results(SCAN | {"name": 'a_b & 100% "\\input{x}" α'})
    fq.export_results(path, tmp_path / "table.tex")
    latex = (tmp_path / "table.tex").read_text(encoding="utf-8")
    assert r"a\_b \& 100\%" in latex and r"\input" not in latex and latex.count(r"\tabularnewline") == 4
    assert r'"name" -> "a_b & 100% \"\\input{x}\" \:03b1"' in fq.export_results(path, tmp_path / "table.wl")
    fq.export_results(path, tmp_path / "table.csv")
    assert (tmp_path / "table.csv").read_bytes().startswith(b"\xef\xbb\xbfname,")


def test_latex_has_a_table_for_each_scan(results):
    other = {"command": "higgs", "quiver": {"kronecker": "1..2"}, "dim": [1, 1], "fi": ["0..1", 0]}
    lines = fq.export_results(results(SCAN, other), format="latex").splitlines()
    assert [re.findall(r"{\w+}|\$.*?\$", line) for line in lines if "endhead" in line] == [
        ["{quiver}", "$d$", r"$\zeta$", r"$\Omega$"],
        ["$m$", "$n$", "$d$", r"$\Omega$"],
    ]
    assert sum(line.endswith(r"& $(0,0)$ & {wall} \tabularnewline") for line in lines) == 2


def test_an_export_replaces_no_results_and_no_jobs(results, tmp_path):
    path, jobs = results(SCAN), shutil.copy(STORED / "jobs.toml", tmp_path)
    other = shutil.copy(path, tmp_path / "other.csv")
    for out in (path, other, jobs):
        before = Path(out).read_bytes()
        with pytest.raises(fq.InputError, match="would replace"):
            fq.export_results(path, out, jobs=jobs)
        with pytest.raises(fq.InputError, match="would replace"):
            fq.export_results(path, out)
        assert Path(out).read_bytes() == before
    with pytest.raises(fq.InputError, match="named like csv"):
        fq.export_results(path, tmp_path / "table.csv", format="latex")
    with pytest.raises(fq.BatchError, match="cannot write"):
        fq.export_results(path, tmp_path / "missing" / "table.csv")


def test_an_export_spares_the_given_job_file_however_it_is_spelled(results, tmp_path):
    jobs = tmp_path / "quoted.toml"
    jobs.write_text('[["job"]]\ncommand = "higgs"\nquiver = "a -> b"\ndim = [1, 1]')
    with pytest.raises(fq.InputError, match="would replace"):
        fq.export_results(results(SCAN), jobs, jobs=jobs)


def test_a_result_file_that_is_named_like_a_table_gets_a_warning(results, tmp_path):
    path = results(SCAN).rename(tmp_path / "scan.csv")
    with pytest.warns(fq.InputWarning, match="gets JSON Lines, whatever its name.*export_results"):
        assert fq.run_batch({"job": [SCAN]}, path) == ({"ok": 3}, 3)


def test_a_dry_run_allows_for_shared_sub_quivers(cache):
    scan = {"job": [{"command": "coulomb", "quiver": {"cycle": [3, 3, 3]}, "dim": [4, 5, 6], "fi": ["1..9", 11, -23]}]}
    shared = fq.estimate_batch(scan)
    fq.use_cache("off")
    apart = fq.estimate_batch(scan)
    assert shared.longest == apart.longest < shared.seconds < apart.seconds / 3


def test_a_dry_run_counts_and_writes_nothing(results, cache):
    wall = {"command": "higgs", "quiver": "1--2", "dim": [1, 1], "fi": [0, 0]}
    path = results(SCAN, wall)
    before = path.read_bytes(), fq.cache_info().entries
    slow, huge = ({"command": "higgs", "quiver": "1---2", "dim": [n, n + 1]} for n in (130, 10**5))
    jobs = {"job": [SCAN, wall, slow, huge]}
    estimate = fq.estimate_batch(jobs, path)
    assert estimate[:3] == (6, 4, 1) and estimate.seconds == estimate.longest > 10
    assert str(estimate).startswith("6 jobs: 1 to run, 4 from earlier runs, 1 past a limit; about ")
    assert fq.estimate_batch(jobs, path, retry_failed=True)[:3] == (6, 3, 1)
    assert fq.estimate_batch(jobs, path.with_name("new"))[:3] == (6, 0, 1) and not path.with_name("new").exists()
    assert (path.read_bytes(), fq.cache_info().entries) == before
