import csv
import json

import flintquiver as fq

KRONECKER = "[[0,3],[-3,0]]"


def test_table_formats(run):
    line = "table [[0,3,0],[0,0,4],[2,0,0]] --dim 1,1,2 --fi 1,-1,0"
    table = fq.table(fq.Quiver.cycle(3, 4, 2), (1, 1, 2), (1, -1, 0))
    assert run(line) == f"{table}\n" and table.walls
    rows = list(csv.DictReader(run(f"{line} --format csv").splitlines()))
    assert rows[-3] == {"d0": "1", "d1": "1", "d2": "0", "status": "ok", "index": "y^-2 + 1 + y^2"}
    assert rows[-2] == {"d0": "1", "d1": "1", "d2": "1", "status": "wall", "index": ""}
    records = [json.loads(text) for text in run(f"{line} --format jsonl").splitlines()]
    assert {tuple(row["dim"]): fq.from_dict(row["result"]) for row in records if row["status"] == "ok"} == table
    assert [row["status"] for row in records] == [row["status"] for row in rows]


def test_cache_commands(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for _ in range(2):
        run(f"coulomb {KRONECKER} --dim 2,3 --cache first --store-everything")
    info = json.loads(run("cache info --cache first --format json"))
    assert info["entries"] == {"subquiver": 9, "coulomb": 1} and info["total_hits"]["coulomb"] == 1
    assert run("cache export all.gz --cache first") == "10 entries written\n"
    assert run("cache import all.gz --cache second").startswith("10 added")
    assert "10 recomputed, 0 wrong" in run("cache verify --recompute 99 --cache second")
    assert "--yes" in run("cache clear --cache first", status=2)
    assert run("cache clear --yes --cache first") == "10 entries removed\n"
    assert "cache is off" in run("cache info", status=2)


def test_a_cache_fault_is_one_line(tmp_path, capsys):
    (tmp_path / "cache.db").write_text("not a database, but long enough to be read as one" * 9)
    assert fq.cli.main(["coulomb", KRONECKER, "--dim", "1,1", "--cache", str(tmp_path)]) == 0
    out, err = capsys.readouterr()
    assert out == "y^-2 + 1 + y^2\n" and err.startswith("warning: the cache database") and err.count("\n") == 1


def test_batch_exit_status(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "jobs.toml" in run("batch jobs.toml --out out.jsonl", status=2)
    (tmp_path / "jobs.toml").write_text(
        f'[[job]]\ncommand = "higgs"\nquiver = {KRONECKER}\ndim = [1,1]\nfi = ["-1..1", 0]'
    )
    assert run("batch jobs.toml --out out.jsonl", status=1) == "3 jobs: 2 ok, 1 failed (1 wall)\n"
