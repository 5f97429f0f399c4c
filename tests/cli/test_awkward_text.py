"""Letters that the output cannot hold, and numbers that Python will not print."""

import io
import os
import sys

import pytest

import flintquiver as fq
from flintquiver.cli import main

LONG = "1" + "0" * 4300


@pytest.mark.parametrize("errors", ["strict", "surrogateescape"])
def test_a_letter_that_the_encoding_lacks_is_escaped(monkeypatch, errors):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(output := io.BytesIO(), "cp1252", errors))
    assert main(["show", "α -> β 3"]) == 0
    assert b"3 from \\u03b1 to \\u03b2" in output.getvalue()


@pytest.mark.parametrize(
    "line",
    [
        "show [[0,LONG],[0,0]]",
        "show 'a -> b LONG'",
        "show 1---2 --dim 1,LONG",
        "show 1---2 --fi 1/LONG,-1",
        "higgs 1---2 --dim 1,2 --fi LONG,-1 --format json",
        "mutate 'a -> b 3' --dim LONG,1 --fi 1,-LONG --node b",
    ],
)
def test_an_entry_past_pythons_limit_is_refused_in_one_line(run, line):
    assert "more than 4300 digits" in run(line.replace("LONG", LONG), status=2)


def test_the_limit_at_its_edge_and_coefficients_past_it(run):
    assert LONG[:-1] in run(f"show [[0,{LONG[:-1]}],[0,0]]")
    index = fq.Laurent(10**4300)
    assert str(index.betti_numbers()) == f"b_0 = {LONG}" and str(index.hodge_numbers()) == LONG


def test_a_long_entry_in_a_job_or_a_cache_key(cache):
    job = {"command": "higgs", "quiver": "1---2", "dim": [1, 1]}
    for field in ({"dim": [1, 10**4300]}, {"fi": [LONG, -1]}):
        with pytest.raises(fq.InputError, match="4300 digits"):
            fq.run_batch({"job": [job | field]}, os.devnull)
    with pytest.raises(fq.SizeLimitError):
        fq.higgs_branch([[0, 10**4300], [0, 0]], (1, 1))
