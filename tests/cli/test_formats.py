import sys

import pytest

import flintquiver as fq

TRIANGLE = "4{{0,1,-1},{-1,0,1},{1,-1,0}}"


@pytest.fixture(autouse=True)
def in_a_folder_with_a_problem(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "problem.toml").write_text('quiver = "a -> b 3"\ndim = [1, 1]\nfi = [-1, 1]')


def test_a_file_carries_dim_and_fi_and_flags_override_them(run, tmp_path):
    assert run("higgs problem.toml") == "0\n"
    assert run("higgs --fi '(1, −1)' problem.toml") == "y^-2 + 1 + y^2\n"
    assert run("higgs problem.toml --dim '1 3' --fi {1,-1}") == "1\n"
    assert fq.load_problem("problem.toml")[1:] == ((1, 1), (-1, 1))
    fq.run_batch({"job": [{"command": "higgs", "quiver": "problem.toml", "fi": "1, -1"}]}, tmp_path / "out")
    assert fq.read_results(tmp_path / "out")[0]["result"].euler_characteristic() == 3


def test_a_mistyped_file_is_not_taken_for_a_quiver(run):
    assert run("higgs 1---2 --dim 1,1") == "y^-2 + 1 + y^2\n"
    for name in ("my-quiver", "old--copy.txt"):
        assert "cannot read the file" in run(f"higgs {name} --dim 1,1", status=2)


def test_output_formats(run):
    line = f"coulomb {TRIANGLE} --dim 1,1,1"
    assert run(f"{line} --format mathematica") == "y^(-2) + 2 + y^2 + OmS[{1,1,1},y,t]\n"
    assert run(f"{line} --plain-cycles --format betti") == "b_0 = 1, b_2 = 22, b_4 = 1\n"
    assert "symbols remain" in run(f"{line} --format hodge", status=2)
    assert run("table 1-2 --dim 1,0 --format mathematica") == "{Om[{1,0},y] -> 1}\n"
    assert r"&= -\frac{2 y^{2}}" in run(f"h {TRIANGLE} --dim 1,1,1 --format latex")


@pytest.mark.parametrize(
    "line",
    [
        f"show {TRIANGLE} --dim 1,2,3",
        "higgs 1---2 --dim 2,3",
        f"index {TRIANGLE} --fi 3,1,-4",
        f"chambers {TRIANGLE} --dim 1,1,2",
        "chambers 1---2 --dim 1,1 --start -1,1 --end 2,-2",
    ],
)
def test_plots(run, tmp_path, line):
    assert run(f"{line} --plot picture.png") == run(line)
    assert (tmp_path / "picture.png").read_bytes().startswith(b"\x89PNG")


def test_plotting_fails_before_the_work(run, monkeypatch):
    assert ".png, .pdf or .svg" in run("higgs 1---2 --dim 99,100 --plot picture.doc", status=2)
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    assert "pip install '.[plot]'" in run("higgs 1---2 --dim 99,100 --plot picture.png", status=2)
