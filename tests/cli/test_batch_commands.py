import json

from flintquiver.cli import main

KRONECKER = "[[0,3],[-3,0]]"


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
    assert main(["coulomb", KRONECKER, "--dim", "1,1", "--cache", str(tmp_path)]) == 0
    out, err = capsys.readouterr()
    assert out == "y^-2 + 1 + y^2\n" and err.startswith("warning: the cache database") and err.count("\n") == 1


def test_a_seed_without_a_sample_gets_a_warning(tmp_path, capsys):
    assert main(["cache", "verify", "--seed", "3", "--cache", str(tmp_path)]) == 0
    assert capsys.readouterr().err == "warning: --seed has no effect with no --recompute.\n"


def test_batch_exit_status(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "jobs.toml" in run("batch jobs.toml --out out.jsonl", status=2)
    (tmp_path / "jobs.toml").write_text(
        f'[[job]]\ncommand = "higgs"\nquiver = {KRONECKER}\ndim = [1,1]\nfi = ["-1..1", 0]'
    )
    assert run("batch jobs.toml --out out.jsonl", status=1) == "3 jobs: 2 ok, 1 failed (1 wall)\n"
    assert run("export out.jsonl").splitlines()[2].startswith('"[1, 1]","[0, 0]",wall,,')
    assert run("export out.jsonl --out table.m") == "" and (tmp_path / "table.m").read_text().startswith("{<|")
    assert "would replace" in run("export out.jsonl --out out.jsonl", status=2)
    assert run("batch jobs.toml --out out.jsonl --dry-run") == "3 jobs: 0 to run, 3 from earlier runs\n"
    assert "Missing option '--out'" in run("batch jobs.toml", status=2)
    assert "Leave one of the two out" in run("batch jobs.toml --dry-run --workers 2 --scheduler here", status=2)
