import csv
import io

import pytest

import flintquiver as fq
from flintquiver.formats.spreadsheets import LONGEST_CELL, csv_text

SHEAVES = {"name": "F0", "command": "sheaves", "surface": "F0", "rank": 1, "c1": [0, 0]}
JOBS = [
    {"name": "a line", "command": "higgs", "quiver": "a -> b 2", "dim": [1, 1]},
    {"name": "b symbols", "command": "coulomb", "quiver": {"cycle": [4, 4, 4]}, "dim": [1, 1, 1]},
    {"name": "c kac", "command": "kac", "quiver": "a -> b 2", "dim": [1, 1]},
    {"name": "d wall", "command": "higgs", "quiver": "a -> b 2", "dim": [1, 1], "fi": [0, 0]},
]


def results_of(folder, jobs):
    fq.run_batch({"job": jobs}, folder / "results.jsonl")
    return folder / "results.jsonl"


def rows_of(path, **options):
    return list(csv.DictReader(io.StringIO(fq.export_results(path, **options))))


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return results_of(tmp_path_factory.mktemp("export"), JOBS)


@pytest.mark.parametrize(("value", "cell"), [("betti", "[1, 0, 1]"), ("hodge", "[[1, 0], [0, 1]]"), ("euler", "2")])
def test_each_row_has_its_value_or_a_reason(results, value, cell):
    line, symbols, kac, wall = rows = rows_of(results, value=value)
    assert [row[value] for row in rows] == [cell, "", "", ""] and "result" not in line
    assert "OmS(1,1,1)" in symbols["reason"] and "not the index" in kac["reason"] and wall["status"] == "wall"


def test_every_result_has_a_value_at_one(results):
    assert [row["unrefined"] for row in rows_of(results, value="unrefined")] == ["-2", "4 + OmS(1,1,1)", "2", ""]
    with pytest.raises(fq.InputError, match="betti, hodge"):
        fq.export_results(results, value="poincare")


def test_values_in_latex_and_mathematica(results):
    latex = fq.export_results(results, format="latex", value="euler")
    assert r"$d$ & $\chi(\mathcal{M})$" in latex and "$(1,1)$ & $2$" in latex and "symbols" in latex
    assert '"hodge" -> {{1, 0}, {0, 1}}' in fq.export_results(results, format="mathematica", value="hodge")


def test_inputs_appear_as_given_under_typeset_headings(tmp_path):
    given = [[1, 1], [2, 2], ["1/2", 1], "3sigma + 3f"]
    path = results_of(tmp_path, [SHEAVES | {"chi": 0, "polarization": divisor} for divisor in given])
    rows = rows_of(path)
    assert [row["polarization"] for row in rows] == ["[1/2, 1]", "[1, 1]", "[2, 2]", "[3, 3]"]
    assert {(row["chi"], row["c2"]) for row in rows} == {("0", "1")} and len(fq.read_results(path)) == 2
    assert r"$r$ & $c_1$ & $c_2$ & $\chi$ & $J$ & \raggedright $\Omega$" in fq.export_results(path, format="latex")


def test_a_variable_keeps_its_letter_to_itself(tmp_path):
    path = results_of(tmp_path, [JOBS[0] | {"dim": [1, "d"], "for": {"d": "1..2"}}])
    assert r"$d$ & {dim} & $\Omega$" in fq.export_results(path, format="latex")


@pytest.mark.parametrize("ending", ["xlsx", "json", "tsv", "md"])
def test_an_ending_without_a_format_is_warned_of(results, tmp_path, ending):
    with pytest.warns(fq.InputWarning, match=r"written as CSV.*\.csv.*\.tex.*\.wl"):
        text = fq.export_results(results, tmp_path / f"table.{ending}")
    assert text == fq.export_results(results, tmp_path / f"table.{ending}", format="csv")


def test_a_cell_that_a_spreadsheet_would_cut_is_warned_of():
    assert len(csv_text([["y" * LONGEST_CELL]], guarded=True)) == 32767
    with pytest.warns(fq.InputWarning, match="1 cell is longer.*row 2"):
        assert csv_text([["index"], ["y" * 32768]], guarded=False) == "index\n" + "y" * 32768


def test_integers_of_more_than_4300_digits(tmp_path):
    bundle, digits = [10**2200, -(10**2200)], "1" + "0" * 4400
    plane = fq.ModuliSpace("a -> b 3", (1, 1))
    assert plane.degree(bundle) == 10**4400 and repr(plane.degree(bundle)) == digits
    index = fq.Laurent(10**4400)
    for value in index.betti_numbers(), index.hodge_numbers(), index.euler_characteristic():
        assert repr(value).strip("[]") == digits
    job = {"command": "moduli", "quiver": "a -> b 3", "dim": [1, 1], "line_bundle": bundle, "order": 2}
    path = results_of(tmp_path, [job | {"show": ["degree", "hilbert_series"]}])
    assert f'"degree": "{digits}"' in path.read_text()
    members = fq.read_results(path)[0]["members"]
    assert members["degree"] == 10**4400 and repr(members["hilbert_series"]) == repr([*plane.hilbert_series(2, bundle)])
    assert digits in fq.export_results(path) and digits in fq.export_results(path, format="mathematica")
    assert r"$100000000000000000\penalty900" in fq.export_results(path, format="latex")


def test_members_and_tilings_give_what_they_have(tmp_path):
    show = ["intersection_betti_numbers", "elliptic_genus", "luna_strata"]
    plane = {"name": "χ_y", "command": "moduli", "quiver": "a -> b 3", "dim": [1, 1], "show": show, "order": 0}
    point = {"name": "point", "command": "tiling", "tiling": "P2", "dim": [1, 1, 1]}
    others = [point | {"name": "variant", "at_attractor": True, "slope": [0, 1]}, point | {"dim": None, "size": 1}]
    path = results_of(tmp_path, [plane, point, *others])
    for name, values in ("euler", ["3", "3"]), ("betti", ["[0, 0, 1, 0, 1, 0, 1]", "[1, 0, 1, 0, 1]"]):
        assert [row[name] for row in rows_of(path, value=name) if not row["reason"]] == values
    latex = fq.export_results(path, format="latex").replace("\n", " ").replace(r"\penalty900 ", "")
    assert r"\noindent $\chi_y$" in latex and "$(y^{-2} + 1 + y^{2})$" in latex
    assert r"$((\text{type }(((1,1),1))," in latex and "'" not in latex
