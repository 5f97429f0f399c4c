"""Runs on a Dask cluster whose one worker is a thread of this process, so that its children can be seen from here."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext

import pytest

import flintquiver as fq
from flintquiver import identity
from flintquiver.batch import cluster, hosting, process, run
from flintquiver.memo import remote
from tests.closed_forms import hilbert_scheme
from tests.processes import is_running, linux_only, start_python, wait_until

pytestmark = pytest.mark.filterwarnings(
    "ignore::ResourceWarning", "ignore::DeprecationWarning", "ignore::flintquiver.LongRunWarning"
)

LOOPBACK = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}


def hilbert(n):
    job = {"command": "coulomb", "quiver": {"cycle": [3, 3, 3]}, "dim": [n - 1, n, n], "unknown": "zero"}
    return {"job": [job]}


@pytest.fixture(scope="module")
def client():
    from distributed import Client, LocalCluster

    threads = {"n_workers": 1, "threads_per_worker": 1, "processes": False, "protocol": "tcp://"}
    with LocalCluster(**threads, **LOOPBACK, worker_dashboard_address="127.0.0.1:0") as local, Client(local) as client:
        yield client


@pytest.fixture
def children(monkeypatch):
    """The process id of each child that has been sent anything."""
    pids, send = set(), process.ChildProcess.send
    monkeypatch.setattr(
        process.ChildProcess, "send", lambda child, message: (send(child, message), pids.add(child._process.pid))
    )
    yield pids
    for pid in filter(is_running, pids):
        os.kill(pid, signal.SIGKILL)


@linux_only
def test_ctrl_c_keeps_the_entries_and_ends_the_children(cache, client, children, monkeypatch):
    def interrupt(units):
        if fq.cache_info().entries["subquiver"] > 5:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(run, "progress", lambda *arguments: nullcontext(interrupt))
        fq.run_batch(hilbert(25), os.devnull, scheduler=client)
    wait_until(lambda: not any(map(is_running, children)), seconds=5)
    assert len(children) == 1 and client.submit(abs, -1).result(timeout=5) == 1
    assert fq.verify_cache(recompute=2)


@linux_only
def test_children_read_and_fill_the_users_cache_and_end_with_the_run(tmp_path, client, children, monkeypatch):
    fq.use_cache(tmp_path / "cache")
    fq.coulomb_branch(fq.Quiver.cycle(3, 3, 3), (1, 2, 2), unknown="zero")
    known = fq.cache_info().entries["subquiver"]

    requests = []
    monkeypatch.setattr(cluster, "answer", lambda disk, news: (requests.append(news), remote.answer(disk, news))[1])
    assert fq.run_batch(hilbert(3), tmp_path / "out", scheduler=client)
    assert fq.read_results(tmp_path / "out")[0]["result"] == hilbert_scheme(3)
    info = fq.cache_info()
    assert info.total_hits["subquiver"] == known and info.total_misses["subquiver"] == info.entries["subquiver"]
    assert sum("wanted" in news for news in requests) == 1 + 8  # the index itself, and each layer of (2,3,3)
    wait_until(lambda: children and not any(map(is_running, children)), seconds=5)


@linux_only
def test_the_children_end_when_the_users_process_is_killed(client, children):
    code = f"import flintquiver as fq; fq.run_batch({hilbert(25)}, '/dev/null', scheduler={client.scheduler.address!r})"
    with start_python(code) as user:
        try:
            wait_until(lambda: children)
        finally:
            user.kill()
    wait_until(lambda: not any(map(is_running, children)), seconds=10)
    assert client.submit(abs, -2).result(timeout=5) == 2


def test_a_worker_with_other_code_is_refused(client, monkeypatch):
    monkeypatch.setattr(identity, "IDENTITY", "flintquiver 0.0.1")
    with pytest.raises(
        fq.BatchError, match=r"worker tcp://127.0.0.1:\d+ cannot run the jobs: it has flintquiver 0.0.1"
    ):
        fq.run_batch(hilbert(1), os.devnull, scheduler=client)


def test_the_check_arrives_where_flintquiver_is_missing():
    import cloudpickle

    code = """
        import pickle, sys
        sys.modules["flintquiver"] = None
        print(pickle.loads(bytes.fromhex(sys.argv[1]))("flintquiver 1.0", None))
        """
    with start_python(code, cloudpickle.dumps(cluster.on_worker()).hex()) as worker:
        assert "it cannot import flintquiver" in worker.communicate()[0]


@linux_only
def test_a_run_says_that_it_waits_for_a_worker_and_an_abandoned_child_ends(client, children, monkeypatch):
    monkeypatch.setattr(hosting, "IDLE_SECONDS", 0.05)
    monkeypatch.setattr(hosting, "end_run", lambda run: None)
    monkeypatch.setattr(cluster, "QUIET_SECONDS", 0)
    client.cluster.scale(0)
    wait_until(lambda: not client.nthreads())
    with (
        pytest.warns(fq.FlintquiverWarning, match="has no workers. Waiting") as caught,
        ThreadPoolExecutor(1) as thread,
    ):
        summary = thread.submit(fq.run_batch, hilbert(1), os.devnull, scheduler=client)
        try:
            wait_until(lambda: any("no workers" in str(warning.message) for warning in caught))
        finally:
            client.cluster.scale(1)
        assert summary.result(timeout=60)
    wait_until(lambda: children and not any(map(is_running, children)), seconds=5)
