import json
import shlex

import pytest

import flintquiver as fq
from flintquiver.cli import main

K3 = "4{{0,1,-1},{-1,0,1},{1,-1,0}} --dim 1,1,1"
CROSS = "cross 1--2 --index 1,0=1 --index 0,1=1 --from-fi -1,1 --to-fi 1,-1"
P1 = r"""\begin{array}{*{3}{@{\,}c@{\,}}}
 & 1 & \\
0 &  & 0 \\
 & 1 &
\end{array}"""


@pytest.mark.parametrize("line", ["table 1--2 --dim 1,1", CROSS, "chambers 1--2 --dim 1,1", "check 1--2 --dim 1,1"])
def test_every_command_reads_out_the_projective_line(run, line):
    assert run(f"{line} --format betti").endswith("b_0 = 1, b_2 = 1\n")
    assert [row.strip() for row in run(f"{line} --format hodge").splitlines()[-3:]] == ["1", "0 0", "1"]
    assert P1 in run(f"{line} --format hodge-latex")


def test_one_index_in_latex(run):
    assert run(f"coulomb {K3} --plain-cycles --format betti-latex") == "b_{0} = 1,\\ b_{2} = 22,\\ b_{4} = 1\n"
    assert run("higgs 1--2 --dim 1,1 --format hodge-latex") == P1 + "\n"
    assert run("higgs 1--2 --dim 2,2 --format hodge-latex") == "\\text{all zero}\n"


@pytest.mark.parametrize("name", ["betti", "hodge", "euler", "betti-latex"])
def test_a_row_without_a_read_out_says_why_and_the_others_print(capsys, name):
    assert main(shlex.split(f"table {K3} --fi 1,1,-2 --format {name}")) == 0
    out, err = capsys.readouterr()
    assert "(0,1,1)" in out and "on a wall" in out and out.count("unknown symbols remain: OmS") == 1
    assert err.startswith("note: 1 row has") and "--unknown generic" in err


def test_the_mapping_holds_only_values():
    found = fq.table(fq.Quiver.cycle(4, 4, 4), (1, 1, 1), (1, 1, -2)).read_out("euler")
    assert found == {(0, 0, 1): 1, (0, 1, 0): 1, (1, 0, 0): 1, (0, 1, 1): 4, (1, 0, 1): 0}
    assert list(found.reasons) == [(1, 1, 0), (1, 1, 1)]
    with pytest.raises(KeyError, match="on a wall"):
        found[1, 1, 0]
    with pytest.raises(fq.InputError, match="betti, hodge"):
        fq.chambers("1--2", (1, 1)).read_out("poincare")


@pytest.mark.parametrize("name", ["betti", "hodge", "euler"])
def test_values_at_one_have_no_cohomology(run, name):
    assert "do not fix" in run(f"{CROSS} --unrefined --format {name}-latex", status=2)
    with pytest.raises(fq.ReadoutError, match="do not fix"):
        fq.wall_crossing("1---2", {(1, 0): 1, (0, 1): 1}, (-1, 1), (1, -1), unrefined=True).read_out(name)


def test_diamonds_from_given_indices_without_t_are_warned_of():
    def diamond(middle):
        spectrum = {(1, 0, 0): 1, (0, 1, 0): 1, (0, 0, 1): 1, (1, 1, 1): f"y^-2 + {middle} + y^2"}
        return fq.wall_crossing(fq.Quiver.cycle(4, 4, 4), spectrum, (3, 1, -4), (4, 1, -5)).read_out("hodge")[1, 1, 1]

    assert diamond("t^-2 + 20 + t^2") == [[1, 0, 1], [0, 20, 0], [1, 0, 1]]
    with pytest.warns(fq.InputWarning, match="no given index depends on t"):
        diamond("22")


def test_a_wide_diamond_is_listed_on_a_page():
    space = fq.higgs_branch(fq.Quiver.kronecker(30), (1, 1))
    page = space.hodge_numbers().to_latex(page=True)
    assert "array" not in page and page.count("h^") == 30 and r"h^{29,29}\;{=}\;1" in page
    assert space.betti_numbers().to_latex(page=True).count("b_") == 30


def test_chambers_in_latex(run):
    assert r"\Omega(\zeta = (1,-1)) &= -y^{-1} - y" in run("chambers 1--2 --dim 1,1 --format latex")
    page = run("chambers 1--2 --dim 1,1 --start -1,1 --end 3,-3 --format latex-page")
    assert r"$\mathcal{C}_{1} \to \mathcal{C}_{2}$ & $\frac{1}{4}$ & $(0,0)$ & $(0,1) + (1,0)$" in page.replace(
        r"\raggedright ", ""
    )
    assert r"\mathcal{C}_{0} \to \mathcal{C}_{1}" in run("chambers 1--2 --dim 1,1 --all --format latex-page")


def test_json_has_the_rows_of_jsonl(run):
    line = "table 1--2 --dim 1,1 --fi 0,0 --format json"
    whole, records = json.loads(run(line)), map(json.loads, run(line + "l").splitlines())
    assert [{**whole, **row, "rows": None} for row in whole["rows"]] == [{**one, "rows": None} for one in records]


@pytest.mark.parametrize(
    ("line", "cell"), [("table 1--2 --dim 1,1", "-y^-1 - y"), ("tiling conifold --size 2", "-y - y^3")]
)
def test_the_guard_for_spreadsheets_is_a_format_of_its_own(run, line, cell):
    plain = run(f"{line} --format csv")
    assert plain.endswith(f",{cell}\n") and run(f"{line} --format spreadsheet") == plain.replace(cell, f"'{cell}")


def test_a_genus_that_crosses_a_wall_has_no_betti_numbers():
    quiver, start, end = fq.Quiver.cycle(4, 4, 4), (7, 2, -9), (-9, 7, 2)
    spectrum = {**fq.table(quiver, (1, 1, 1), start), (1, 1, 1): fq.chi_y_genus(quiver, (1, 1, 1), start)}
    crossed = fq.wall_crossing(quiver, spectrum, start, end)
    assert crossed[1, 1, 1] == fq.chi_y_genus(quiver, (1, 1, 1), end)
    numbers = crossed.read_out("betti")
    assert list(numbers.reasons) == [(1, 1, 1)] and "genus" in numbers.reasons[1, 1, 1].cause
    assert numbers[0, 1, 1] == [1, 0, 1, 0, 1, 0, 1]


def test_an_index_from_an_attractor_genus_has_no_betti_numbers():
    quiver = fq.Quiver.cycle(4, 4, 4)
    genus = fq.chi_y_genus(quiver, (1, 1, 1), (0, 0, 0))
    with pytest.raises(fq.ReadoutError, match="genus"):
        fq.from_attractor(quiver, (1, 1, 1), (7, 2, -9), attractor={(1, 1, 1): genus}).betti_numbers()


def test_members_of_a_moduli_space_that_are_no_polynomials_have_no_unrefined_value(tmp_path):
    job = {"command": "moduli", "quiver": {"kronecker": 3}, "dim": [1, 1]}
    assert fq.run_batch({"job": [job]}, tmp_path / "results.jsonl")
    assert "not a polynomial" in fq.export_results(tmp_path / "results.jsonl", value="unrefined")
