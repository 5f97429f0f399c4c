"""The help, the notes and the warnings lead to a command that works."""

import os
import shlex
import textwrap
from pathlib import Path

import pytest

import flintquiver as fq
from flintquiver.cli import main
from flintquiver.memo.codec import Codec

PLANE = "[[0,3,-3],[-3,0,3],[3,-3,0]]"
ON_A_WALL = '[[job]]\ncommand = "higgs"\nquiver = "1---2"\ndim = [1,1]\nfi = ["0..1", 0]'


@pytest.fixture
def told(capsys, tmp_path, monkeypatch):
    """Run a command line in an empty folder, and return its standard output and standard error."""
    monkeypatch.chdir(tmp_path)

    def told(line, status=0):
        assert main(shlex.split(line)) == status
        return capsys.readouterr()

    return told


def test_the_examples_of_batch_export_and_cache_run_from_their_help_alone(told):
    def block(command, title):
        return textwrap.dedent(told(f"{command} --help").out.split(f"{title}:\n")[1].split("\n\n")[0]).splitlines()

    Path("jobs.toml").write_text("\n".join(block("batch", "jobs.toml")))
    for command in ("batch", "export"):
        line, *shown = block(command, "Example")
        assert told(line.removeprefix("flintquiver")).out.splitlines() == shown
    printed = [told(line.removeprefix("flintquiver")).out for line in block("cache", "Example")]
    assert "my-cache" in printed[0] and "added" in printed[2]
    assert all(word in told("export --help").out for word in ("fragment", "amsmath", "longtable"))


def test_a_batch_says_what_would_fail_and_where_the_causes_are(told):
    Path("jobs.toml").write_text(ON_A_WALL)
    out, err = told("batch jobs.toml --dry-run")
    assert out.startswith("2 jobs: 1 to run, 1 would fail;") and "wall" in err and "with towards" in err
    assert "flintquiver export out.jsonl" in told("batch jobs.toml --out out.jsonl", 1).err
    table = told("export out.jsonl").out
    assert table.splitlines()[0].endswith(",error") and "with towards" in table
    assert "give --out a file" in told(f"batch jobs.toml --out {os.devnull}", 1).err


@pytest.mark.parametrize("command", ["higgs", "coulomb", "genus", "stack", "index"])
def test_a_dry_run_counts_a_wall_for_each_command_that_has_fi(command):
    job = {"command": command, "quiver": "1---2"} | ({} if command == "index" else {"dim": [1, 1]})
    assert fq.estimate_batch({"job": [job | {"fi": [0, 0]}]}).failing == 1


def test_a_dry_run_tries_a_quick_job_on_a_wall_and_no_long_one(cache):
    quiet = {"command": "higgs", "quiver": "nodes: a b c; a -> b", "dim": [1, 1, 1], "fi": [0, -1, 1]}
    long = {"command": "higgs", "quiver": "1---2", "dim": [100, 101], "fi": [0, 0]}
    before = fq.cache_info().entries
    assert [fq.estimate_batch({"job": [job]}).failing for job in (quiet, long)] == [0, 1]
    assert fq.cache_info().entries == before


def test_an_interrupted_batch_says_how_to_go_on(told, monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr("flintquiver.batch.run._work_through", interrupt)
    Path("jobs.toml").write_text(ON_A_WALL)
    assert "The same command goes on" in told("batch jobs.toml --out out.jsonl", 130).err


@pytest.mark.parametrize(
    ("fields", "remedy"),
    [
        (
            f'"higgs"\nquiver = {PLANE}',
            'command = "coulomb" with unknown = "generic" for a generic superpotential, or zero_potential = true',
        ),
        ('"coulomb"\nquiver = [[1,1,0],[0,0,1],[0,0,0]]', 'use command = "higgs" with zero_potential = true.'),
        (f'"coulomb"\nquiver = {PLANE}\nr_charges = [[0,1,0],[0,0,1],[0,0,0]]', 'unknown = "generic"'),
    ],
)
def test_a_job_is_told_of_fields(told, fields, remedy):
    Path("jobs.toml").write_text(f"[[job]]\ndim = [1,1,1]\ncommand = {fields}")
    assert remedy in told("batch jobs.toml --dry-run", 2).err
    with pytest.raises(fq.JobFileError, match=remedy):
        fq.estimate_batch("jobs.toml")


@pytest.mark.parametrize("form", ["text", "csv", "latex", "mathematica"])
def test_cross_reads_what_table_prints(told, form):
    table = told(f"table 1---2 --dim 2,3 --fi 1,-1 --format {form}").out
    crossed = told(f"cross 1---2 --index {shlex.quote(table)} --from-fi 1,-1 --to-fi -1,1").out
    assert crossed == told("table 1---2 --dim 2,3 --fi -1,1").out


@pytest.mark.parametrize("form", ["text", "csv"])
def test_a_table_is_not_read_with_a_wall_or_as_other_invariants(told, form):
    walls, table = (shlex.quote(told(f"table 1---2 --dim 1,1 --fi {fi} --format {form}").out) for fi in ("0,0", "1,0"))
    assert "no index at (1,1)" in told(f"cross 1---2 --index {walls} --from-fi 1,-1 --to-fi -1,1", 2).err
    assert "values of OmS" in told(f"coulomb 1---2 --dim 1,1 --single-centered {table}", 2).err


@pytest.mark.parametrize(
    "command", ["coulomb --single-centered", "chambers --single-centered", "h --single-centered", "trees --attractor"]
)
def test_a_value_outside_dim_gets_a_warning(told, command):
    assert "has no effect at (1,1,2): only" in told(f"{command} 1,1,2=5 {PLANE} --dim 2,1,1").err
    assert told(f"{command} 1,1,1=5 {PLANE} --dim 2,1,1").err == ""


def test_the_canonical_class_has_a_name(told):
    line = "sheaves dP2 --rank 2 --c1 H --c2 2"
    assert told(f"{line} --polarization -K") == told(line)
    assert fq.sheaf_quiver("F1", 2, "K + H", 3, polarization="H−2K") == fq.sheaf_quiver(
        "F1", 2, (-2, 1), 3, polarization=(7, -2)
    )


def test_sheaves_past_a_limit_are_told_of_their_own_arguments():
    with pytest.raises(fq.SizeLimitError, match=r"\. Use a smaller rank or c2, or raise"):
        fq.sheaf_index("dP6", 2, "H", 50)
    with pytest.raises(fq.SizeLimitError, match=r"\. Use a lower degree c1, or raise"):
        fq.sheaf_index("P2", 0, 50, method="quiver")


def test_a_monomial_by_label_gets_no_warning_of_positions(told):
    line = "moduli '1 -> 2 2, 2 -> 3 2' --dim 1,1,1 --format json --monomial"
    out, err = told(f"{line} 'c1(Ulabel:2)^2'")
    assert '"c1(U1)^2"' in out and not err
    assert told(f"{line} 'c1(U1)^2'").err.count("label:1") == 1
    job = {"command": "moduli", "quiver": "1 -> 2 2, 2 -> 3 2", "dim": [1, 1, 1], "monomial": "c1(Ulabel:2)^2"}
    assert fq.run_batch({"job": [job]}, os.devnull)


def test_the_range_in_a_hint_rises():
    with pytest.raises(fq.JobFileError, match=r'write "3\.\.10"'):
        fq.estimate_batch({"job": [{"command": "higgs", "quiver": "1---2", "dim": [1, "10-3"]}]})


@pytest.mark.parametrize("command", ["chambers", "coulomb", "table", "single-centered", "scattering"])
def test_a_missing_dim_is_told_the_number_of_nodes(told, command):
    assert "each node: the quiver has 4." in told(f"{command} F0", 2).err


def test_a_charge_without_walls_is_noted(told):
    out, err = told("chambers surface:F0 --dim 1,1,1,1")
    assert out.startswith("chamber 0 at fi = (0,0,0,0): ") and "has no walls" in err
    assert not told("chambers 1---2 --dim 1,1").err and not told("chambers 1---2 --dim 1,1 --start 1,-1 --end 2,-2").err


@pytest.mark.filterwarnings("ignore::flintquiver.CacheWarning")
def test_an_interruption_promises_to_go_on_only_from_work_that_is_kept(told, monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    def goes_on(command, cache):
        return "The same command goes on" in told(f"{command} 1---2 --dim 2,3 --cache {cache}", 130).err

    monkeypatch.setattr("flintquiver.engine.indices.IndexEntry.codec", lambda entry: Codec(interrupt, interrupt))
    Path("file").touch()
    assert goes_on("coulomb", "kept") and goes_on("coulomb", "kept")
    assert not goes_on("higgs", "kept") and not goes_on("coulomb", "file/unwritable")
    monkeypatch.setattr("flintquiver.cli.output.emit", interrupt)
    assert not goes_on("coulomb", "off")


def test_a_retry_is_advised_only_where_it_can_help(told):
    not_compact = '[[job]]\ncommand = "single-centered"\nquiver = { cycle = [2, 2, 2] }\ndim = [2, 2, 2]'
    Path("jobs.toml").write_text(f"{ON_A_WALL}\n{not_compact}")
    out, err = told("batch jobs.toml --out out.jsonl", 1)
    assert "(1 error, 1 wall)" in out and "--retry-failed" not in err
    assert "not at charges in the kernel of the DSZ matrix" in told("export out.jsonl").out
    Path("jobs.toml").write_text(ON_A_WALL.replace("[1,1]", "[100000,100001]"))
    assert "status refused again, add --retry-failed" in told("batch jobs.toml --out out.jsonl", 1).err


def test_pruning_says_why_the_cache_stays_too_large(told):
    told("coulomb 1---2 --dim 2,3 --cache kept")
    assert not told("cache prune --yes --cache kept --cache-size 1GB").err
    assert "kB even empty" in told("cache prune --yes --cache kept --cache-size 1kB").err


def test_workers_have_no_effect_on_a_cycle_without_a_potential(told):
    assert "--workers has no effect" in told(f"higgs {PLANE} --dim 1,1,1 --zero-potential --workers 2").err
    assert not told(f"higgs {PLANE} --dim 1,1,0 --zero-potential --workers 2").err
