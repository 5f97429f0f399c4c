"""Choosing between FLINT and the kernel, loading the kernel, and what the two share through the cache."""

import shutil
import sqlite3
import subprocess
import sys
import tempfile
import threading
from contextlib import closing
from unittest.mock import patch

import pytest

import flintquiver as fq
from flintquiver import Quiver, t
from flintquiver.batch import process
from flintquiver.engine import compiled_subquivers, paths
from flintquiver.kernel.compiled import folder, recursion
from flintquiver.memo.records import seal, unseal
from flintquiver.series.compiled.coulomb import CompiledSeries
from tests.kernel_path import on_kernel
from tests.properties import case_with_twins, charges, mostly_nonzero, random_case

TRIANGLE = Quiver.cycle(3, 4, 5)


def middling_job(**options):
    return fq.coulomb_branch(TRIANGLE, (4, 4, 5), unknown="zero", **options)


def subquivers_in(cache):
    with closing(sqlite3.connect(f"{cache}/cache.db")) as database:
        return dict(database.execute("SELECT key, value FROM Cache WHERE key LIKE '1:subquiver:%'"))


@pytest.fixture
def kernel_jobs(monkeypatch):
    """The calls of the kernel, once it is loaded."""
    assert paths.load_kernel()
    with patch.object(compiled_subquivers, "solve_with_kernel", wraps=compiled_subquivers.solve_with_kernel) as spy:
        yield spy


@pytest.mark.parametrize(("is_compiled", "jobs"), [(True, 3), (False, 5)])
def test_a_scan_of_middling_jobs_counts_as_one_large_job(monkeypatch, is_compiled, jobs):
    middling_job()
    saving = paths.state.microseconds_lost
    monkeypatch.setattr(paths, "is_compiled", lambda: is_compiled)
    monkeypatch.setattr(paths, "WORTH_LOADING_MICROSECONDS", 3 * saving)
    monkeypatch.setattr(paths, "WORTH_COMPILING_MICROSECONDS", 5 * saving)
    for _ in range(jobs - 1):
        assert saving and not paths.state.is_loaded
        middling_job()
    assert paths.state.is_loaded


def test_what_stays_with_flint_once_the_kernel_is_loaded(kernel_jobs):
    index = middling_job(method="plain")
    fq.coulomb_branch(TRIANGLE, (1, 1, 1))
    fq.coulomb_branch(Quiver.kronecker(5000), (1, 2))
    with patch.object(paths, "HIGHEST_POWER", 23999):
        middling_job(single_centered={(1, 1, 1): t**1000})
    middling_job(single_centered={(1, 1, 1): 10**9000})
    fq.set_memory_limit("100MB")
    assert middling_job() == index and not kernel_jobs.called
    fq.set_memory_limit(None)
    assert middling_job() == index and kernel_jobs.called


def test_check_sets_flint_against_the_kernel(kernel_jobs):
    fq.set_slow_route_limit(1)
    report = fq.check(TRIANGLE, (3, 4, 4), unknown="zero")
    assert report and {"coulomb auto", "coulomb plain"} <= set(report.results) and kernel_jobs.call_count == 1


@pytest.mark.parametrize("fault", ["no numba", "wrong result"])
def test_a_kernel_that_cannot_be_used_costs_one_warning(monkeypatch, fault):
    index = middling_job()
    monkeypatch.setattr(paths, "WORTH_LOADING_MICROSECONDS", 0)
    monkeypatch.setattr(paths, "WORTH_COMPILING_MICROSECONDS", 0)
    if fault == "no numba":
        monkeypatch.setitem(sys.modules, "flintquiver.engine.compiled_subquivers", None)
    else:
        monkeypatch.setattr(CompiledSeries, "read_chamber", lambda *arguments: [{}])
    with pytest.warns(fq.FlintquiverWarning, match="kernel cannot be used") as caught:
        assert middling_job() == middling_job() == index
    assert len(caught) == 1


@pytest.mark.parametrize("stage", ["solve_exponential", "solve_factorization"])
def test_flint_takes_over_if_the_kernel_runs_out_of_memory(stage):
    assert paths.load_kernel()
    with on_kernel(), patch.object(recursion, stage, side_effect=MemoryError) as failed:
        assert middling_job() == middling_job(method="plain") and failed.call_count == 1


def test_a_loaded_kernel_is_not_used_without_room(kernel_jobs, monkeypatch):
    fq.set_memory_limit("10GB")
    monkeypatch.setattr(paths, "available_memory", lambda: 10**5)
    assert middling_job() and not kernel_jobs.called


def test_the_mark_of_the_machine_code_knows_the_copy_and_the_processor(monkeypatch, tmp_path):
    marks = {folder._mark.__wrapped__()}
    monkeypatch.setenv("NUMBA_CPU_NAME", "generic")
    marks.add(folder._mark.__wrapped__())
    monkeypatch.setattr(
        folder, "_SOURCE", shutil.copytree(folder._SOURCE, tmp_path / "copy", ignore=lambda *_: ["__pycache__"])
    )
    assert len(marks | {folder._mark.__wrapped__()}) == 3


def test_the_compilation_does_not_count_toward_the_timeout_of_a_job(tmp_path, monkeypatch, capsys):
    slow_start = (
        "import time; from flintquiver.engine import paths; paths.is_compiled = lambda: False; "
        "paths._compile_and_try = lambda: time.sleep(6); paths.mark_as_compiled = lambda: None; "
        "paths.take_path = lambda *costs: paths.load_kernel() and 'flint'\nmain(int"
    )
    monkeypatch.setattr(process, "_BOOTSTRAP", process._BOOTSTRAP.replace("main(int", slow_start))
    job = {"command": "coulomb", "quiver": {"cycle": [3, 4, 5]}, "dim": [1, 1, 1]}
    assert fq.run_batch({"job": [job]}, tmp_path / "results.jsonl", timeout=5)
    assert capsys.readouterr().err.count("compiling its kernel") == 1


def test_with_nowhere_to_write_there_is_no_folder(monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setattr(folder, "_parents", lambda: [tmp_path / "file", tmp_path / "second"])
    assert folder.code_folder.__wrapped__().parent == tmp_path / "second"
    monkeypatch.setattr(folder, "_parents", lambda: [tmp_path / "file"])
    assert folder.code_folder.__wrapped__() is None
    program = """
import numpy as np
from flintquiver.kernel.compiled import folder
folder._parents = lambda: []
from flintquiver.kernel.compiled.lanes import new_vectors
from flintquiver.kernel.compiled.rows import ROW, _copy_digits
assert _copy_digits(np.zeros(0, ROW), new_vectors(0), new_vectors(0), 7) == 7 and not folder.is_compiled()
"""
    subprocess.run([sys.executable, "-W", "error", "-c", program], check=True)


@mostly_nonzero
def test_both_paths_write_the_same_entries_and_read_each_others(rng):
    case = rng.choice((random_case, case_with_twins))(rng, cycles=True, cells=27)
    function, name = rng.choice([(fq.coulomb_branch, "single_centered"), (fq.from_attractor, "attractor")])
    values = {key: rng.choice((10**40, t - 3)) for key in charges(fq.coulomb_branch(*case)) if rng.random() < 0.3}
    options = {name: values, "unknown": rng.choice(("symbolic", "zero"))}
    with tempfile.TemporaryDirectory() as by_flint, tempfile.TemporaryDirectory() as by_kernel:
        fq.use_cache(by_flint)
        with patch.object(paths, "choose_path", lambda *costs: "flint"):
            index = function(*case, **options)
        with on_kernel():
            fq.use_cache(by_kernel, store_everything=True)
            assert function(*case, **options) == index
            fq.use_cache("off")
            assert subquivers_in(by_kernel) == subquivers_in(by_flint)
            # Without its final result and some of its sub-quivers, the cache still serves.
            with closing(sqlite3.connect(f"{by_flint}/cache.db")) as database, database:
                database.execute("DELETE FROM Cache WHERE key LIKE '1:coulomb:%' OR rowid % 3 = 0")
            fq.use_cache(by_flint, store_everything=True)
            assert function(*case, **options) == index and fq.cache_info().hits["subquiver"]
        fq.use_cache("off")
    return index


def test_only_costly_cells_pass_through_the_cache(cache):
    with on_kernel():
        middling_job()
        assert not fq.cache_info().entries["subquiver"] and not fq.cache_info().misses["subquiver"]
        fq.coulomb_branch(TRIANGLE, (11, 12, 12), unknown="zero")
        written = fq.cache_info().entries["subquiver"]
        fq.use_cache(cache)
        fq.coulomb_branch(TRIANGLE, (11, 12, 12), (1009, -307, -641), unknown="zero")
    assert 0 < written == fq.cache_info().hits["subquiver"] < 12 * 13 * 13 // 2


def test_no_key_is_built_with_the_cache_off(monkeypatch):
    monkeypatch.setattr(compiled_subquivers, "describe_subquiver", None)
    with on_kernel():
        assert fq.coulomb_branch(TRIANGLE, (9, 10, 10), unknown="zero")


@pytest.mark.parametrize("workers", [1, 2])
def test_an_interrupted_run_keeps_its_finished_layers(cache, monkeypatch, workers):
    index, threads, original = middling_job(method="plain"), threading.active_count(), recursion.solve_exponential
    assert paths.load_kernel()

    def interrupted(job, listing, *arguments):
        if job.box.cells["total"][listing.entries["slot"][0]] == 9:
            raise KeyboardInterrupt
        original(job, listing, *arguments)

    fq.use_cache(cache, store_everything=True)
    monkeypatch.setattr(recursion, "WORTH_A_THREAD", 0)
    with on_kernel():
        with patch.object(recursion, "solve_exponential", interrupted), pytest.raises(KeyboardInterrupt):
            middling_job(workers=workers)
        ranks = [sum(fq.memo.records.description_of(key)["dim"]) for key in subquivers_in(cache)]
        assert (max(ranks), ranks.count(8), threading.active_count()) == (8, 19, threads)
        assert middling_job(workers=workers) == index


@pytest.mark.parametrize("damage", ["header", "value"])
def test_a_wrong_entry_with_a_good_checksum_stops_no_process(cache, damage):
    index = middling_job()
    key, record = next((key, record) for key, record in subquivers_in(cache).items() if '"dim":[1,2]' in key)
    payload = unseal(key, record)
    payload = payload.replace(b"[[0,", b"[[0,99999999", 1) if damage == "header" else payload[:-1] + b"\x07"
    with closing(sqlite3.connect(cache / "cache.db")) as database, database:
        database.execute("UPDATE Cache SET value = ? WHERE key = ?", (seal(key, payload), key))
        database.execute("DELETE FROM Cache WHERE key NOT LIKE ?", (key,))
    fq.use_cache(cache, store_everything=True)
    with on_kernel():
        if damage == "header":
            with pytest.warns(fq.CacheWarning, match="damaged"):
                assert middling_job() == index
        else:
            with pytest.raises(ArithmeticError, match="smaller sub-quiver must be wrong"):
                middling_job()


def test_the_progress_bar_moves_to_its_end(monkeypatch):
    reports = []

    class Bar:
        def __init__(self, description, total):
            reports.append([total])

        def __enter__(self):
            return reports[-1].append

        def __exit__(self, *error):
            pass

    assert paths.load_kernel()
    monkeypatch.setattr(compiled_subquivers, "progress", Bar)
    monkeypatch.setattr(recursion, "VECTORS_AT_ONCE", 50)
    with on_kernel():
        fq.coulomb_branch(TRIANGLE, (4, 4, 4))
    ((total, *steps),) = reports
    assert 0.999 * total < sum(steps) <= total and max(steps) < total / 10
