"""Vectors by label, values as expressions, central charges, and completion in the shell."""

import json

import pytest
from click.shell_completion import ShellComplete

from flintquiver.cli import main
from flintquiver.cli.program import program

CHAIN, K3 = "'a -> b 2, b -> c 3'", "[[0,4,-4],[-4,0,4],[4,-4,0]]"


@pytest.mark.parametrize(
    ("command", "by_label", "by_position"),
    [
        ("higgs", "--dim c=2,b=1 --fi b=2,c=-1 --towards c=0,b=1", "--dim 0,1,2 --fi 0,2,-1 --towards 0,1,0"),
        ("higgs", "--dim b=1 --framing b=3", "--dim 0,1,0 --framing 0,3,0"),
        ("show", "--fi c=1,a=2,b=3 --dim b=2", "--dim 0,2,0 --fi 2,3,1"),
        ("index", "--fi c=-3,a=2,b=1", "--fi 2,1,-3"),
        ("mutate", "--dim a=1,b=1,c=1 --node c,b", "--dim 1,1,1 --node 2,1"),
        ("h", "--charge a=1 --charge c=1", "--charge 1,0,0 --charge 0,0,1"),
        ("higgs", "--dim 1,1,1 --central-charges 'c=1+i, b=i, a=-1 + i'", "--dim 1,1,1 --fi 3,0,-3"),
    ],
)
def test_labels_give_the_record_of_positions(run, command, by_label, by_position):
    assert run(f"{command} {CHAIN} {by_label} --format json") == run(f"{command} {CHAIN} {by_position} --format json")


def test_a_matrix_with_labels_follows_the_order_of_the_quiver(run, tmp_path):
    (tmp_path / "ties.csv").write_text(",c,a,b\nc,0,1,2\na,-1,0,3\nb,-2,-3,0\n")
    record = json.loads(run(f"index {CHAIN} --fi 2,1,-3 --perturbed '{tmp_path / 'ties.csv'}' --format json"))
    assert record["perturbed"] == [["0", "3", "-1"], ["-3", "0", "-2"], ["1", "2", "0"]]


def test_r_charges_go_by_label(run):
    line = "genus 'a -> b 4, b -> c 4, c -> a 4' --dim 1,1,1 --r-charges"
    assert run(f"{line} 'c -> a 2'") == "2*y^-2 + 20 + 2*y^2\n"
    assert json.loads(run(f"{line} 'c -> a 2' --format json"))["r_charges"][2] == ["2", "0", "0"]
    assert "Use its labels" in run(f"{line} 'x -> y, y -> z'", status=2)


def test_a_perturbation_with_other_labels_is_warned_of(capsys):
    assert main(["index", "a -> b 2, b -> c 3", "--fi", "2,1,-3", "--perturbed", "x -> y, y -> z"]) == 0
    assert capsys.readouterr().err.count("taken by position") == 1


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"higgs {CHAIN} --dim a=1,d=1", "the labels are"),
        (f"higgs {CHAIN} --dim a=1,b=1 --fi a=1", "nothing for the node 'b'"),
        (f"higgs {CHAIN} --dim 1,1,1 --fi 1,0,-1 --central-charges i,i,i", "--fi has no meaning"),
        (f"show {CHAIN} --central-charges i,i,i", "needs --dim"),
    ],
)
def test_bad_input_gets_one_line(run, line, message):
    assert message in run(line, status=2)


@pytest.mark.parametrize("output_format", ["text", "latex", "mathematica"])
def test_what_solve_prints_can_be_given_back(run, output_format):
    solved = run(f"solve {K3} --index '1,1,1=y^(-2) + 1/t^2 + 20 + t**2 + y^2' --format {output_format}")
    assert run(f"coulomb {K3} --dim 1,1,1 --single-centered '{solved}'") == "y^-2 + t^-2 + 20 + t^2 + y^2\n"


@pytest.mark.parametrize(
    ("words", "start", "offered"),
    [
        ("", "hi", [("plain", "higgs")]),
        ("higgs", "qui", [("file", "qui")]),
        ("higgs - --dim 1,1 --plot", "", [("file", "")]),
        ("coulomb missing.txt --r-charges", "r", [("file", "r")]),
        ("higgs - --cache", "", [("dir", "")]),
        ("coulomb - --unknown", "g", [("plain", "generic")]),
    ],
)
def test_completion(words, start, offered):
    items = ShellComplete(program, {}, "flintquiver", "_FLINTQUIVER_COMPLETE").get_completions(words.split(), start)
    assert [(item.type, item.value) for item in items] == offered
