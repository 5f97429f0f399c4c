"""What a job gave comes back from its record, and a damaged record gives one clear error."""

import json
import shutil
import warnings
from pathlib import Path

import pytest

import flintquiver as fq
from flintquiver.batch import process
from flintquiver.batch.records import move_caveats_out, restore

STORED = Path(__file__).parent.parent / "stored_formats" / "1"
SMALL = {"command": "higgs", "quiver": {"kronecker": 3}, "dim": [1, "1..2"]}


@pytest.mark.parametrize("is_old", [False, True])
def test_caveats_come_back_from_new_and_old_files(tmp_path, is_old):
    out = tmp_path / "out"
    if is_old:
        shutil.copy(STORED / "caveats.jsonl", out)
    assert fq.run_batch(STORED / "caveats.toml", out) == ({"ok": 4}, 4 if is_old else 0)
    assert out.read_text().count('"caveat"') == (0 if is_old else 2)
    # Release 0.2 refuses any other field inside a result.
    assert all(list(json.loads(line)["result"]) == ["terms"] for line in out.read_text().splitlines())
    results = {record["name"]: record["result"] for record in fq.read_results(out)}
    with pytest.raises(fq.ReadoutError, match="χ_y genus"):
        results["genus"].betti_numbers()
    assert results["genus without a cycle"].betti_numbers() == [1, 0, 1, 0, 1, 0, 1]
    with pytest.warns(fq.InputWarning, match=r"\(1,1,1\) = 20"):
        results["bare"].hodge_numbers()
    assert results["with t"].hodge_numbers()[1][1] == 20


def test_the_caveat_of_each_value_stands_beside_it():
    genus = fq.chi_y_genus(fq.Quiver.cycle(4, 4, 4), (1, 1, 1))
    record = {"status": "ok", "factors": [{"charges": [[1]], "multiplicities": [1], "result": genus.to_dict()}]}
    move_caveats_out(record)
    (factor,) = record["factors"]
    assert list(factor["result"]) == ["terms"] and factor["caveat"]["kind"] == "genus"
    restore(record)
    assert factor["result"].to_dict() == genus.to_dict() and "caveat" not in factor


PLANE = {"quiver": {"cycle": [3, 3, 3]}, "dim": [2, 2, 2]}
GENERIC = {"command": "coulomb", "unknown": "generic"}
TWO_CYCLES = "a -> b 3; b -> c 3; c -> a 3; c -> d; d -> e 3; e -> f 3; f -> d 3"


@pytest.mark.parametrize(
    ("job", "is_in_doubt"),
    [
        ({"command": "genus", **PLANE}, True),
        ({"command": "single-centered", **PLANE}, True),
        (GENERIC | PLANE, True),
        (GENERIC | PLANE | {"command": "attractor"}, True),
        (GENERIC | PLANE | {"dim": [2, 2, 3], "single_centered": "2,2,3=0"}, True),
        (GENERIC | PLANE | {"single_centered": "2,2,2=t+1/t"}, False),
        (GENERIC | PLANE | {"dim": [1, 2, 2]}, False),
        (GENERIC | PLANE | {"unknown": "zero"}, False),
        ({"command": "single-centered", "quiver": TWO_CYCLES, "dim": [1, 1, 2, 1, 1, 2]}, False),
    ],
)
def test_a_result_of_release_0_2_warns_where_a_new_one_does(tmp_path, job, is_in_doubt):
    def warnings_of(function, *arguments):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            function(*arguments)
        return [str(entry.message) for entry in caught if entry.category is fq.CompactnessWarning]

    jobs, out = {"job": [job]}, tmp_path / "out"
    assert len(warnings_of(fq.run_batch, jobs, out)) == is_in_doubt
    assert not warnings_of(fq.run_batch, jobs, out)
    assert ["earlier release" in text for text in warnings_of(fq.read_results, out)] == [False] * is_in_doubt
    record = json.loads(out.read_text())
    assert record["status"] == "ok"
    out.write_text(json.dumps({field: record[field] for field in record if field not in ("warnings", "caveat")}))
    for call in [(fq.run_batch, jobs, out), (fq.read_results, out), (fq.export_results, out, tmp_path / "table.csv")]:
        assert ["at line 1: an earlier release" in text for text in warnings_of(*call)] == [True] * is_in_doubt
    assert ("an earlier release" in (tmp_path / "table.csv").read_text()) == is_in_doubt


def test_warnings_are_in_the_record_of_each_job_and_come_back(tmp_path, monkeypatch):
    doubting = """
from flintquiver import errors
from flintquiver.batch import child
def execute(task, execute=child.execute):
    for category in (errors.InputWarning, errors.InputWarning, errors.CacheWarning):
        errors.warn(f"a doubt of the kind {category.__name__}", category)
    return execute(task)
child.execute = execute
main("""
    monkeypatch.setattr(process, "_BOOTSTRAP", process._BOOTSTRAP.replace("\nmain(", doubting))
    monkeypatch.setenv("PYTHONWARNINGS", "ignore")
    with pytest.warns(fq.FlintquiverWarning) as caught:
        fq.run_batch({"job": [SMALL]}, out := tmp_path / "out")
    assert len(caught) == 2
    with pytest.warns(fq.InputWarning, match="from 2 of the jobs in .*: a doubt") as caught:
        records = fq.read_results(out)
    assert len(caught) == 1
    for record in records:
        assert [entry["category"] for entry in record["warnings"]] == ["InputWarning", "CacheWarning"]
    with pytest.warns(fq.InputWarning):
        header, *rows = fq.export_results(out).splitlines()
    assert header.endswith(",result,warnings") and all("a doubt" in row for row in rows)


def damaged_copies(value):
    """The value with one part, at any depth, left out or replaced by something else."""
    yield from (None, "x", 7, [], ["x"], [[1.5]], {"x": None})
    if isinstance(value, dict):
        for key, entry in value.items():
            yield {other: kept for other, kept in value.items() if other != key}
            yield from (value | {key: damaged} for damaged in damaged_copies(entry))
    elif isinstance(value, list) and value:
        yield value[1:]
        yield from ([damaged, *value[1:]] for damaged in damaged_copies(value[0]))


@pytest.mark.filterwarnings("ignore::flintquiver.FlintquiverWarning")
@pytest.mark.parametrize(("file", "number"), [("results.jsonl", 0), ("caveats.jsonl", 0), ("caveats.jsonl", 2)])
def test_a_damaged_field_is_shown_or_refused_with_its_line(tmp_path, file, number):
    line = (STORED / file).read_text().splitlines()[number]
    extras = {
        "for": {"n": 1},
        "also": [{"name": "a", "for": {"n": 2}}],
        "towards": ["1", "0", "0"],
        "r_charges": [["1/2"]],
        "polarization": ["1"],
        "caveat": {"kind": "genus", "given": ""},
        "warnings": [{"category": "warn", "message": "a doubt"}],
    }
    refused = 0
    for record in damaged_copies(json.loads(line) | extras):
        (tmp_path / "out").write_text(f"{line}\n{json.dumps(record)}\n")
        try:
            for form in ("csv", "latex", "mathematica"):
                fq.export_results(tmp_path / "out", format=form)
        except fq.InputError as error:
            assert "line 2 of" in str(error)
            refused += 1
    assert refused > 100
