import json
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

import flintquiver as fq
from flintquiver.batch.results import ResultFile
from tests.closed_forms import grassmannian, hilbert_scheme

GRASSMANNIANS = {"command": "higgs", "quiver": {"kronecker": 6}, "dim": [1, "1..5"]}
HILBERT = {"command": "coulomb", "quiver": {"cycle": [3, 3, 3]}, "dim": ["n-1", "n", "n"], "unknown": "zero"}
ENDLESS = HILBERT | {"for": {"n": [25]}}
posix_only = pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals and locks")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "results.jsonl"


def wait_for_lines(path, count):
    deadline = time.monotonic() + 120
    while not path.exists() or path.read_bytes().count(b"\n") < count:
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_every_command_on_two_workers_fills_the_cache(cache, out):
    triangle = {"quiver": {"cycle": [4, 4, 4]}, "dim": [1, 1, 1]}
    jobs = [
        GRASSMANNIANS,
        triangle | {"command": "coulomb", "single_centered": {"1,1,1": "t^-2 + 18 + t^2"}},
        triangle | {"command": "stack"},
        triangle | {"command": "h"},
        {"command": "index", "quiver": {"kronecker": 3}, "fi": [1, -1]},
    ]
    summary = fq.run_batch({"job": jobs}, out, workers=2)
    assert summary and str(summary) == "9 jobs: 9 ok, 0 failed"
    records = {record["command"]: record for record in fq.read_results(out)}
    assert records["higgs"]["result"] == grassmannian(records["higgs"]["dim"][1], 6)
    assert records["coulomb"]["result"].euler_characteristic() == 24
    assert records["stack"]["result"] == fq.stack_invariant(fq.Quiver.cycle(4, 4, 4), (1, 1, 1))
    assert [row["result"] for row in records["h"]["factors"]] == [-2 / (fq.y - 1 / fq.y) ** 2]
    assert records["index"]["result"] == grassmannian(1, 3) and records["index"]["version"] == fq.__version__
    assert fq.cache_info().entries["subquiver"] > 0


@pytest.mark.parametrize(("cut", "resumed"), [(0, 5), (1, 5), (40, 4), (10**6, 0)])
def test_resuming_loses_and_doubles_nothing(out, cut, resumed):
    fq.run_batch({"job": [GRASSMANNIANS]}, out)
    whole = out.read_bytes()
    out.write_bytes(whole[: max(5, len(whole) - cut)])
    summary = fq.run_batch({"job": [GRASSMANNIANS | {"dim": [1, "1..6"], "name": "renamed"}]}, out)
    assert summary.resumed == resumed
    records = [json.loads(line) for line in out.read_text().splitlines()]
    assert [fq.from_dict(record["result"]) for record in records] == [grassmannian(k, 6) for k in range(1, 7)]


@posix_only
@pytest.mark.parametrize(("signal", "status"), [(9, -9), (2, 130)])
def test_resuming_after_a_signal(tmp_path, out, signal, status):
    (tmp_path / "jobs.toml").write_text(
        '[[job]]\ncommand = "coulomb"\nquiver = {cycle = [3, 3, 3]}\ndim = ["n-1", "n", "n"]\nunknown = "zero"\n'
        'for = {n = "1..7"}'
    )
    code = "import signal, flintquiver.cli as cli; signal.signal(2, signal.default_int_handler); exit(cli.main())"
    command = [sys.executable, "-c", code, "batch", tmp_path / "jobs.toml", "--out", out]
    with subprocess.Popen(command, stderr=subprocess.PIPE) as process:
        wait_for_lines(out, 2)
        process.send_signal(signal)
        assert b"Traceback" not in process.communicate()[1] and process.returncode == status
    assert 2 <= fq.run_batch(tmp_path / "jobs.toml", out).resumed < 7
    assert [record["result"] for record in fq.read_results(out)] == [hilbert_scheme(n) for n in range(1, 8)]


@pytest.mark.filterwarnings("ignore::flintquiver.LongRunWarning")
def test_failures_are_recorded_and_the_others_go_on(out):
    late = GRASSMANNIANS | {"quiver": {"kronecker": 100}, "dim": [1, 99]}
    jobs = {"job": [GRASSMANNIANS | {"dim": [1, 1], "fi": [0, 0]}, ENDLESS, GRASSMANNIANS | {"dim": [10**5] * 2}, late]}
    summary = fq.run_batch(jobs, out, timeout=2)
    assert not summary and str(summary) == "4 jobs: 1 ok, 3 failed (1 refused, 1 timeout, 1 wall)"
    errors = {record["status"]: record.get("error") for record in fq.read_results(out)}
    assert "can decay" in errors["wall"] and "after 2 s" in errors["timeout"] and "the limit is" in errors["refused"]
    assert fq.run_batch(jobs, out) == (summary.statuses, 4)


def test_retrying_replaces_the_failures(out):
    jobs = {"job": [GRASSMANNIANS, GRASSMANNIANS | {"dim": [10, 11]}]}
    fq.set_memory_limit("100kB")
    assert fq.run_batch(jobs, out).statuses == {"ok": 5, "refused": 1}
    fq.set_memory_limit(None)
    assert fq.run_batch(jobs, out, retry_failed=True) == ({"ok": 6}, 5)
    assert [record["status"] for record in fq.read_results(out)] == ["ok"] * 6


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce the limit")
def test_running_out_of_memory(out):
    hungry = GRASSMANNIANS | {"quiver": {"kronecker": 10**6}, "dim": [2, 3]}
    assert fq.run_batch({"job": [hungry, GRASSMANNIANS]}, out, worker_memory="200MB").statuses == {"ok": 5, "memory": 1}


@pytest.mark.parametrize("content", [b"my notes", b'{"format": 2, "id": "a", "status": "ok"}\n', b'{"format": \n{}\n'])
def test_a_file_that_is_not_ours_is_left_alone(out, content):
    out.write_bytes(content)
    with pytest.raises(fq.InputError, match="untouched"):
        fq.run_batch({"job": [GRASSMANNIANS]}, out)
    assert out.read_bytes() == content


@posix_only
def test_two_runs_cannot_share_a_result_file(out):
    with closing(ResultFile(out)), pytest.raises(fq.InputError, match="another run"):
        fq.run_batch({"job": [GRASSMANNIANS]}, out)


def test_a_missing_extra_names_the_install_command(out, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(fq.MissingExtraError, match=r"pip install '.\[cluster\]'"):
        fq.run_batch({"job": [GRASSMANNIANS]}, out, scheduler="tcp://127.0.0.1:1")


@posix_only
@pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::DeprecationWarning")
def test_a_dask_cluster_that_loses_a_worker(cache, out):
    from distributed import Client, LocalCluster

    jobs = {"job": [HILBERT | {"for": {"n": "1..8"}}, HILBERT | {"quiver": {"cycle": [2, 3, 3]}, "for": {"n": "1..7"}}]}
    local = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster, Client(cluster) as client:
        victim = next(iter(client.run(os.getpid).values()))
        with ThreadPoolExecutor(1) as thread:
            run = thread.submit(fq.run_batch, jobs, out, scheduler=client)
            wait_for_lines(out, 6)
            assert not run.done()
            os.kill(victim, 9)
            assert run.result().statuses == {"ok": 15}
        assert fq.run_batch({"job": [GRASSMANNIANS]}, out, scheduler=cluster.scheduler_address)
    assert len({record["id"] for record in fq.read_results(out)}) == len(fq.read_results(out)) == 20
    assert fq.coulomb_branch(fq.Quiver.cycle(3, 3, 3), (7, 8, 8), unknown="zero") == hilbert_scheme(8)
    assert fq.cache_info().hits == {"coulomb": 1} and fq.verify_cache(recompute=3)
