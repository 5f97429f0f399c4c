"""The result file holds what the summary says, whatever other programs do to it during the run."""

import json
import os
import sys
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace

import pytest

import flintquiver as fq
from flintquiver.batch import result_file
from flintquiver.batch.jobs import read_jobs
from flintquiver.batch.result_file import ResultFile
from flintquiver.batch.results import plain_records
from tests.closed_forms import grassmannian
from tests.processes import linux_only, open_files, posix_only

JOBS = {"job": [{"command": "higgs", "quiver": {"kronecker": 6}, "dim": [1, "1..5"]}]}


@pytest.fixture
def meddle(tmp_path, monkeypatch):
    """Run the jobs, and call `change` on the file whenever it has just got its line number `after`."""
    monkeypatch.setattr(result_file, "SETTLING_SECONDS", 0.01)

    def run(change, after, times=1, **options):
        out, append, changes = tmp_path / "out", ResultFile.append, [change] * times

        def append_and_change(self, record):
            append(self, record)
            if len(self.statuses) == after and changes:
                changes.pop()(out)

        monkeypatch.setattr(ResultFile, "append", append_and_change)
        summary = fq.run_batch(JOBS, out, **options)
        assert summary == ({"ok": 5}, 0)
        found = sorted((record["dim"][1], record["result"]) for record in fq.read_results(out))
        assert found == [(k, grassmannian(k, 6)) for k in range(1, 6)]
        return out

    return run


def replace(path, content):
    path.with_name("new").write_bytes(content)
    path.with_name("new").replace(path)


@posix_only
@pytest.mark.parametrize("after", [2, 5])
@pytest.mark.parametrize(
    ("change", "warning"),
    [
        (Path.unlink, "put back"),
        (lambda out: replace(out, out.read_bytes()[:-40]), "the 1 results that it then lacked"),
        (lambda out: out.write_bytes(out.read_bytes()[:-40]), "1 results were cut"),
        (lambda out: out.write_bytes(b""), "were cut"),
    ],
    ids=["deleted", "replaced", "cut in place", "emptied"],
)
def test_lost_lines_come_back(meddle, change, warning, after):
    with pytest.warns(fq.FlintquiverWarning, match=warning):
        meddle(change, after)


@posix_only
def test_an_edit_is_kept_without_a_warning(meddle):
    out = meddle(lambda out: replace(out, out.read_bytes().replace(b'"name": ""', b'"name": "edited"')), 2)
    assert out.read_text().count("edited") == 2


@posix_only
def test_a_foreign_file_is_left_alone_and_the_results_are_rescued(meddle, tmp_path):
    with pytest.raises(fq.BatchError, match="The 2 results that could be saved are in"):
        meddle(lambda out: replace(out, b"<<<<<<< HEAD\n"), 2)
    (rescued,) = tmp_path.glob("out.rescued-*")
    assert (tmp_path / "out").read_bytes() == b"<<<<<<< HEAD\n" and len(fq.read_results(rescued)) == 2


@pytest.mark.parametrize(("mode", "text", "saved"), [("ab", b"\n", 3), ("ab", b"a,b", 3), ("wb", b"a,b\n", 1)])
def test_a_rescued_file_holds_only_results(tmp_path, mode, text, saved):
    with closing(ResultFile(out := tmp_path / "out")) as results:
        for name in "ab":
            results.append({"id": name, "status": "error"})
        with out.open(mode) as file:
            file.write(text)
        with pytest.raises(fq.BatchError, match=f"The {saved} results that could be saved"):
            results.append({"id": "c", "status": "error"})
    (rescued,) = tmp_path.glob("out.rescued-*")
    assert [record["id"] for record in fq.read_results(rescued)] == ["a", "b", "c"][-saved:]


def test_no_empty_file_is_rescued(meddle, tmp_path):
    with pytest.raises(fq.BatchError, match="No result was left"):
        meddle(lambda out: out.write_bytes(b"a,b\n"), 2)
    assert not list(tmp_path.glob("out.rescued-*"))


def failures(*ids):
    return "".join(json.dumps({"format": 1, "id": job, "status": "timeout"}) + "\n" for job in ids).encode()


@posix_only
@pytest.mark.filterwarnings("ignore::flintquiver.FlintquiverWarning")
@pytest.mark.parametrize("bring_back", [replace, Path.write_bytes])
def test_old_failures_do_not_win_over_a_retry(meddle, tmp_path, bring_back):
    old = failures(*(job.id for job in read_jobs(JOBS)))
    (tmp_path / "out").write_bytes(old)
    meddle(lambda out: bring_back(out, old), 2, retry_failed=True)


@posix_only
def test_a_result_replaces_a_failure_of_its_own_job_only(tmp_path):
    with closing(ResultFile(out := tmp_path / "out")) as results:
        replace(out, failures("a", "b"))
        results.append({"id": "a", "status": "ok"})
        results.append({"id": "a", "status": "error"})
    assert [(record["id"], record["status"]) for record in plain_records(out)] == [("b", "timeout"), ("a", "ok")]


@pytest.mark.filterwarnings("ignore::flintquiver.FlintquiverWarning")
def test_a_file_that_is_emptied_again_and_again_stops_the_run(meddle):
    with pytest.raises(fq.BatchError, match="keeps cutting"):
        meddle(lambda out: out.write_bytes(b""), 5, times=10)


@linux_only
def test_under_the_rules_of_windows(tmp_path, monkeypatch):
    """There a file that is open cannot be replaced, and a lock that is taken raises PermissionError."""
    import fcntl

    def locking(descriptor, mode, length):
        assert os.lseek(descriptor, 0, os.SEEK_CUR) > os.fstat(descriptor).st_size
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise PermissionError from None

    def replace_if_closed(source, target):
        assert not {str(source), str(target)} & set(open_files())
        os.replace(source, target)

    monkeypatch.setattr(result_file, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(locking=locking, LK_NBLCK=2))
    monkeypatch.setattr(Path, "replace", replace_if_closed)
    with closing(ResultFile(out := tmp_path / "out")) as results:
        for name in "abc":
            results.append({"id": name, "status": "error"})
        out.chmod(0o600)
        results.drop({"b"})
        results.append({"id": "d", "status": "error"})
        with pytest.raises(fq.InputError, match="another run"):
            ResultFile(out)
    assert [record["id"] for record in fq.read_results(out)] == ["a", "c", "d"] and out.stat().st_mode & 0o777 == 0o600
