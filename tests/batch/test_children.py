"""A child runs the parent's code under the parent's settings, and does not outlive it."""

import os
import signal
from contextlib import closing
from pathlib import Path

import pytest

import flintquiver as fq
from flintquiver.batch import worker
from flintquiver.batch.results import ResultFile
from tests.processes import is_running, linux_only, start_python, wait_until

SMALL = {"command": "higgs", "quiver": {"kronecker": 3}, "dim": [1, 1]}


def test_a_child_has_the_parents_copy_of_the_package_and_its_time_limit(tmp_path, monkeypatch):
    (tmp_path / "flintquiver").mkdir()
    (tmp_path / "flintquiver" / "__init__.py").write_text("raise SystemExit('the installed copy')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    fq.set_time_limit(1)
    fq.run_batch({"job": [SMALL, SMALL | {"dim": [90, 91]}]}, tmp_path / "out", timeout=20)
    small, large = fq.read_results(tmp_path / "out")
    assert (small["status"], large["status"]) == ("ok", "refused") and "the limit is 1 s" in large["error"]


def test_files_that_have_changed_since_they_were_loaded_are_refused(monkeypatch):
    monkeypatch.setattr(worker, "IDENTITY", "flintquiver 0.0.1")
    with pytest.raises(fq.BatchError, match=r"has loaded flintquiver 0\.0\.1, but its files now hold"):
        fq.run_batch({"job": [SMALL]}, os.devnull)


@linux_only
def test_a_cap_above_the_own_limit_a_warning_at_the_start_and_a_killed_parent():
    code = """
        import resource, warnings, flintquiver as fq
        from flintquiver.batch import process
        resource.setrlimit(resource.RLIMIT_DATA, (8 * 10**9,) * 2)
        children, start = [], process.ChildProcess.__init__
        process.ChildProcess.__init__ = lambda child: children.append(child) or start(child)
        warnings.showwarning = lambda text, kind, *place: print(kind.__name__, children[0]._process.pid, flush=True)
        fq.set_memory_limit("1PB")
        fq.set_time_limit(10**9)
        job = {"command": "coulomb", "quiver": {"cycle": [3, 3, 3]}, "dim": [49, 50, 50], "unknown": "zero"}
        fq.run_batch({"job": [job]}, "/dev/null", worker_memory="1000PB", timeout=20)
        """
    with start_python(code) as parent:
        line = parent.stdout.readline()
        parent.kill()
        assert line.startswith("LongRunWarning "), parent.stderr.read()
    child = int(line.split()[1])
    try:
        wait_until(lambda: not is_running(child), seconds=5)
    finally:
        if is_running(child):
            os.kill(child, signal.SIGKILL)


@linux_only
def test_results_may_go_to_a_device():
    record = {"id": "a", "status": "ok"}
    with closing(ResultFile(Path("/dev/null"))) as results:
        results.append(record)
        assert results.statuses == {"a": "ok"}
    with closing(ResultFile(Path("/dev/full"))) as results, pytest.raises(fq.BatchError, match="No space left"):
        results.append(record)


SIGNALLING = """
    import os, sys, time, flintquiver as fq
    from flintquiver.batch import process, worker
    out, number, times, also_parent = sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), sys.argv[4] == "True"
    worker.GRACE_SECONDS = 60 if also_parent else 0
    def send(child, message, send=process.ChildProcess.send):
        global times
        if "command" in message and times:
            times -= 1
            os.kill(child._process.pid, number)
            child._thread.join()
            if also_parent:
                import threading
                threading.Timer(0.3, os.kill, (os.getpid(), number)).start()
        send(child, message)
    process.ChildProcess.send = send
    fq.run_batch({"job": [{"command": "higgs", "quiver": "1---2", "dim": [1, "1..2"]}]}, out)
    """


@linux_only
@pytest.mark.parametrize(
    ("name", "times", "also_parent", "statuses"),
    [
        ("SIGTERM", 1, True, []),
        ("SIGKILL", 1, True, []),
        ("SIGTERM", 1, False, ["ok", "ok"]),
        ("SIGTERM", 2, False, ["crashed", "ok"]),
        ("SIGKILL", 1, False, ["crashed", "ok"]),
    ],
)
def test_a_signal_that_reaches_the_child_first_is_not_blamed_on_the_job(tmp_path, name, times, also_parent, statuses):
    number = int(getattr(signal, name))
    with start_python(SIGNALLING, tmp_path / "out", number, times, also_parent) as parent:
        assert parent.communicate()[1] == "" and parent.returncode == (-number if also_parent else 0)
    assert [record["status"] for record in fq.read_results(tmp_path / "out")] == statuses
