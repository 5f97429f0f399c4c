"""Read-outs, notes and warnings, and what happens where the output cannot go."""

import errno
import io
import json
import os
import shlex
import subprocess
import sys

import pytest

import flintquiver as fq
from flintquiver.cli import main

K3, CYCLE = "[[0,4,-4],[-4,0,4],[4,-4,0]] --dim 1,1,1", "[[0,3,0],[0,0,4],[2,0,0]]"


@pytest.fixture
def both(capsys):
    """Run a command line that succeeds, and return its standard output and its standard error."""

    def both(line):
        status = main(shlex.split(line))
        printed = capsys.readouterr()
        assert status == 0, printed.err
        return printed

    return both


@pytest.mark.parametrize(
    ("line", "euler", "unrefined"),
    [
        ("higgs 1---2 --dim 2,2", "6", "-6"),
        (f"coulomb {K3} --plain-cycles", "24", "t^-2 + 22 + t^2"),
        (f"attractor {K3} --single-centered 1,1,1=20", "24", "24"),
        ("check 1--2 --dim 1,1", "2", "-2"),
        ("index 1--2 --fi 1,-1", "2", "-2"),
        ("table 1--2 --dim 1,1 --fi 1,-1", "(1,1)  2", "(1,1)  -2"),
        ("cross 1--2 --index 1,0=1 --index 0,1=1 --from-fi -1,1 --to-fi 1,-1", "(1,1)  2", "(1,1)  -2"),
    ],
)
def test_the_euler_characteristic_and_the_value_at_one(run, line, euler, unrefined):
    assert run(f"{line} --format euler").splitlines()[-1] == euler
    assert run(f"{line} --format unrefined").splitlines()[-1] == unrefined


def test_a_refused_read_out_names_options(run):
    message = run(f"chambers {K3} --format euler", status=2)
    assert "OmS(1,1,1)" in message and "--unknown generic" in message and "substitute" not in message
    assert "--format betti" in run("higgs [[0,20001],[0,0]] --dim 1,1 --format hodge", status=2)


def test_a_bare_number_in_a_hodge_diamond_is_warned_of(both):
    out, err = both(f"coulomb {K3} --single-centered 1,1,1=20 --format hodge")
    assert "22" in out and err.startswith("warning: ") and "(1,1,1) = 20" in err and err.count("\n") == 1
    for options in (
        "--single-centered 1,1,1=t^-2+18+t^2 --format hodge",
        "--single-centered 1,1,1=20 --format betti",
        "--plain-cycles --format hodge",
    ):
        assert both(f"coulomb {K3} {options}").err == ""
    (warning,) = both(f"coulomb {K3} --single-centered 2,1,1=20 --plain-cycles --format hodge").err.splitlines()
    assert "(2,1,1)" in warning and "diamond" not in warning


def test_single_centered_invariants_are_never_taken_for_attractor_ones(run):
    assert "--plain-cycles has no meaning" in run(f"coulomb {K3} --plain-cycles --from-attractor", status=2)
    assert "values of OmAtt" in run(f"coulomb {K3} --single-centered 'OmS(1,1,1)=20' --from-attractor", status=2)
    assert run(f"coulomb {K3} --single-centered 'OmAtt(1,1,1)=7' --from-attractor") == "7\n"


@pytest.mark.parametrize("method", ["flow_trees", "attractor_trees"])
def test_the_tree_formulae_go_with_attractor_invariants(run, method):
    line = f"coulomb {CYCLE} --dim 1,2,1 --fi 5,-1,-3"
    assert run(f"{line} --from-attractor --method {method}") == run(f"{line} --from-attractor") != "0\n"
    assert json.loads(run(f"{line} --from-attractor --method {method} --format json"))["method"] == method
    assert "Add --from-attractor" in run(f"{line} --method {method}", status=2)


def test_the_attractor_invariant_at_zero_potential(run):
    assert run("attractor [[0,1,0],[0,0,1],[1,0,0]] --dim 1,1,1 --zero-potential") == "-y\n"
    assert "zero_potential" not in json.loads(run(f"attractor {K3} --format json"))


def test_a_table_says_which_slope_it_took(both):
    out, err = both(f"table {CYCLE} --dim 2,2,2")
    slope = err.split()[5].rstrip(",")
    assert both(f"table {CYCLE} --dim 2,2,2 --fi {slope}") == (out, "")
    assert f"wall for {out.count('on a wall')} of the 26 rows" in err and "--own-stability" in err
    out, err = both(f"table {CYCLE} --dim 2,2,2 --own-stability canonical")
    assert "wall" not in out and err == ""


def test_a_table_marks_its_walls_or_says_that_it_left_them_out(both):
    line = f"table {CYCLE} --dim 1,1,1 --fi 1,-1,0 --format"
    for output_format, mark in (("mathematica", 'Om[{1,1,1},y] -> Missing["OnAWall"]'), ("latex", "on a wall")):
        out, err = both(f"{line} {output_format}")
        assert "1,1,1" not in out and "--mark-walls" in err
        out, err = both(f"{line} {output_format} --mark-walls")
        assert mark in out and err == ""
    assert "$(1,1,1)$ & {on a wall}" in both(f"{line} latex-page").out


def test_the_record_of_a_plain_table_keeps_its_fields(run):
    record = json.loads(run("table 1-2 --dim 1,0 --fi 1,-1 --format jsonl"))
    assert record["branch"] == "coulomb" and not {"zero_potential", "own_stability", "r_charges"} & set(record)
    record = json.loads(run("table [[1]] --dim 1 --fi 0 --zero-potential --format jsonl"))
    assert record["zero_potential"] and fq.from_dict(record["result"]) == -fq.y


def test_a_long_result_is_cut_short_on_a_terminal_only(both, monkeypatch):
    line = "higgs [[0,15000],[0,0]] --dim 1,1"
    whole, err = both(line)
    assert whole.endswith("y^14999\n") and err == ""
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    out, err = both(line)
    assert len(out) < 2100 and out.endswith(" ...\n") and whole.startswith(out[:-4]) and "> FILE" in err


def test_a_failed_write_is_one_line(capsys, monkeypatch):
    class Full(io.StringIO):
        def write(self, text):
            raise OSError(errno.EDQUOT, "Disk quota exceeded")

    monkeypatch.setattr(sys, "stdout", Full())
    assert main(["higgs", "--help"]) == 1
    assert capsys.readouterr().err.startswith("error: cannot write the output: Disk quota exceeded.")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_leaves_nothing_for_python_to_report_at_exit():
    with open("/dev/full", "w") as full:
        command = [sys.executable, "-m", "flintquiver", "higgs", "1---2", "--dim", "1,1"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 1 and done.stderr.count("\n") == 1 and "No space left" in done.stderr
