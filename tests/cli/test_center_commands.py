import json

import pytest

import flintquiver as fq

TRIANGLE = "[[0,3,-3],[-3,0,3],[3,-3,0]]"


def test_f_and_g_take_fractions(run):
    assert run("index [[0,-1/2],[1/2,0]] --kind F --fi -1,1 --method second_recursion") == "-1\n"
    record = json.loads(run("index [[0,1/3,-1],[-1/3,0,2/3],[1,-2/3,0]] --kind G --format json"))
    assert fq.from_dict(record["result"]) == 1 and record["dsz"][0] == ["0", "1/3", "-1"]


def test_h(run):
    one = run(f"h {TRIANGLE} --charge 1,0,0 --charge 0,1,0 --charge 0,0,1 --multiplicities 2,2,2")
    assert f"H((0,0,1) (0,1,0) (1,0,0); 2,2,2) = {one}" in run(f"h {TRIANGLE} --dim 2,2,2")
    (row,) = json.loads(run(f"h {TRIANGLE} --dim 1,1,1 --format json"))["factors"]
    assert fq.from_dict(row["result"]) == fq.h_factor(json.loads(TRIANGLE), row["charges"], row["multiplicities"])


def test_explain(run):
    line = f"coulomb {TRIANGLE} --dim 1,1,2 --fi 5,3,-4"
    assert run(f"{line} --explain").endswith(f"\ntotal {run(line)}")
    record = json.loads(run(f"{line} --explain --format json"))
    assert sum(fq.from_dict(term["contribution"]) for term in record["terms"]) == fq.from_dict(record["result"])
    assert {term["symmetry_factor"] for term in record["terms"]} == {"1", "1/2"}


def test_check_exit_status(run, monkeypatch):
    assert json.loads(run(f"check {TRIANGLE} --dim 1,1,2 --format json"))["verdict"] == "agree"
    assert "UNCONFIRMED" in run(f"check {TRIANGLE} --dim 1,1,2 --slow-route-limit 0", status=3)
    monkeypatch.setattr("flintquiver.engine.higgs.higgs_indices", lambda *arguments: [{}])
    assert "DISAGREE" in run("check [[0,3],[0,0]] --dim 1,1", status=1)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"index {TRIANGLE} --kind F", "needs --fi"),
        (f"index {TRIANGLE} --kind G --fi 1,2,3", "--fi has no meaning"),
        (f"index {TRIANGLE} --kind G", "add up to 0"),
        (f"index {TRIANGLE} --method second_recursion", "Give one of"),
        (f"h {TRIANGLE}", "Give --dim"),
        (f"h {TRIANGLE} --dim 1,1,1 --charge 1,0,0", "--dim has no meaning"),
        (f"coulomb {TRIANGLE} --dim 6,6,7 --method literal", "would take"),
    ],
)
def test_bad_input_gets_one_line(run, line, message):
    assert message in run(line, status=2)
