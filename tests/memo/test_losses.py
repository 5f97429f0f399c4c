"""Entries are never lost in silence: not to a mistyped size, and not with a folder that is deleted."""

import os
import shutil

import pytest

import flintquiver as fq
from flintquiver.cli import main
from tests.processes import posix_only

TRIANGLE = fq.Quiver.cycle(3, 4, 5)


@pytest.fixture
def filled(cache):
    fq.coulomb_branch(TRIANGLE, (3, 4, 4))
    return fq.cache_info()


@pytest.mark.parametrize("size", ["10", "1.5", "999999", 10, 9999])
def test_a_small_size_needs_a_unit(cache, size):
    for refused in (lambda: fq.use_cache(cache, size_limit=size), lambda: fq.prune_cache(size)):
        with pytest.raises(fq.InputError, match="no unit"):
            refused()


def test_where_else_a_size_needs_a_unit(cache, monkeypatch):
    jobs = {"job": [{"command": "higgs", "quiver": "1---2", "dim": [1, 1]}]}
    for size in ("1000000", 10000, "10B"):
        fq.use_cache(cache, size_limit=size)
    assert fq.run_batch(jobs, os.devnull)
    with pytest.raises(fq.InputError, match="8 bytes, and may be meant as 8MB or 8GB"):
        fq.run_batch(jobs, os.devnull, worker_memory="8")
    fq.use_cache(cache)
    monkeypatch.setenv("FLINTQUIVER_CACHE_SIZE", "10")
    with pytest.raises(fq.InputError, match="no unit"):
        fq.cache_info()


def test_pruning_removes_the_oldest_and_what_the_dry_run_said(cache, filled):
    fq.coulomb_branch(fq.Quiver.kronecker(9), (2, 3))
    before = fq.cache_info()
    assert fq.prune_cache(before.size).removed == 0 < fq.prune_cache(before.size - 1, dry_run=True).removed
    plan = fq.prune_cache(size := 2 * before.size // 3, dry_run=True)
    assert fq.cache_info() == before and plan.removed and plan.kept and plan.size_before == before.size
    assert fq.prune_cache(size) == plan
    after = fq.cache_info()
    assert after.entries.total() == plan.kept and after.size == plan.size_after <= size and fq.verify_cache()
    fq.coulomb_branch(fq.Quiver.kronecker(9), (2, 3))
    assert fq.cache_info().misses["subquiver"] == before.misses["subquiver"]


def test_the_command_asks_before_it_prunes(cache, filled, capsys, monkeypatch):
    def run(*words):
        status = main(["cache", *words, "--cache", str(cache)])
        fq.use_cache(cache)
        return status, "".join(capsys.readouterr()), fq.cache_info().entries.total()

    total = filled.entries.total()
    for name in ("info", "verify"):
        status, text, left = run(name, "--cache-size", "1kB")
        assert (status, left) == (0, total) and f"--cache-size has no effect with cache {name}" in text
    assert run("prune")[::2] == run("prune", "--cache-size", "10", "--yes")[::2] == (2, total)
    assert run("prune", "--cache-size", "1GB") == (0, "0 entries removed\n", total)
    status, text, left = run("prune", "--cache-size", "1kB")
    assert (status, left) == (2, total) and f"would remove the {total} oldest of {total} entries" in text
    monkeypatch.setattr("sys.stdin.isatty", lambda: True)
    monkeypatch.setattr("click.confirm", lambda *words, **options: False)
    assert run("prune", "--cache-size", "1kB")[::2] == (1, total)
    assert run("prune", "--cache-size", "1kB", "--yes")[::2] == (0, 0)


@posix_only
@pytest.mark.parametrize("remove", [shutil.rmtree, lambda folder: (folder / "cache.db").unlink()])
def test_work_after_a_deletion_is_kept(cache, filled, remove):
    remove(cache)
    with pytest.warns(fq.CacheWarning, match="deleted or replaced") as caught:
        index = fq.coulomb_branch(fq.Quiver.kronecker(9), (2, 3))
    fq.use_cache(cache)
    assert fq.coulomb_branch(fq.Quiver.kronecker(9), (2, 3)) == index and len(caught) == 1
    assert fq.cache_info().hits and not fq.cache_info().misses["subquiver"] and fq.verify_cache()


@posix_only
@pytest.mark.parametrize("count", [lambda: fq.cache_info().entries.total(), lambda: fq.verify_cache().checked])
def test_upkeep_reports_a_deletion(cache, filled, count):
    shutil.rmtree(cache)
    with pytest.warns(fq.CacheWarning, match="deleted or replaced"):
        assert count() == 0


@posix_only
def test_a_deleted_folder_is_not_made_again_on_leaving(cache, filled):
    fq.coulomb_branch(TRIANGLE, (3, 4, 4))
    shutil.rmtree(cache)
    fq.use_cache("off")
    assert not cache.exists()
