"""One cache under forks, threads, interruptions and other processes' locks."""

import gc
import multiprocessing
import os
import signal
import sqlite3
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from itertools import count
from types import SimpleNamespace

import pytest

import flintquiver as fq
from flintquiver.memo import disk
from flintquiver.memo.codec import INTEGER
from flintquiver.memo.location import current_store, using_store
from flintquiver.memo.store import Store
from tests.processes import linux_only, open_files, posix_only

forks = pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")


def keep(number):
    return current_store().memoized("square", number, INTEGER, lambda: number**2, always=True)


def stored(folder):
    """What another process would find."""
    with closing(sqlite3.connect(folder / "cache.db")) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        return {int(key[9:]) for (key,) in database.execute("SELECT key FROM Cache WHERE key LIKE '1:square:%'")}


@forks
@posix_only
def test_a_notebook_cell_with_a_pool_is_run_twice(cache):
    keep(0)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        for start in range(0, 120, 30):
            pool.map(keep, range(start, start + 20), 1)
            fq.use_cache(cache)
            list(map(keep, range(start + 20, start + 30)))
    fq.use_cache(cache)
    assert stored(cache) == set(range(120))


@forks
@linux_only
def test_no_connection_of_any_thread_is_open_across_a_fork(cache):
    with ThreadPoolExecutor(1) as thread:
        thread.submit(keep, 1).result()
        keep(2)
        assert str(cache / "cache.db") in open_files()
        with multiprocessing.get_context("fork").Pool(1) as pool:
            assert [name for name in pool.apply(open_files) if "cache.db" in name] == []
        thread.submit(keep, 3).result()
    assert stored(cache) == {1, 2, 3}


def test_ctrl_c_at_each_call_in_a_write(cache, request):
    # A callback of the garbage collector would swallow the interrupt.
    gc.disable()
    request.addfinalizer(gc.enable)

    def interrupt_at(step):
        steps = count()

        def trace(frame, event, argument):
            if event in ("call", "return") and next(steps) == step:
                raise KeyboardInterrupt
            return trace

        return trace

    keep(-1)
    store, tracer = current_store(), sys.gettrace()
    with closing(sqlite3.connect(cache / "cache.db", timeout=0, isolation_level=None)) as other:
        for step in count():
            with store.batch():
                keep(step)
                with suppress(KeyboardInterrupt):
                    sys.settrace(interrupt_at(step))
                    try:
                        store.flush()
                    finally:
                        sys.settrace(tracer)
                    break
                other.execute("BEGIN IMMEDIATE")
                other.execute("ROLLBACK")
    assert step > 50 and stored(cache) == set(range(-1, step + 1))


@posix_only
@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")  # a signal inside a finalizer
def test_real_signals_at_any_moment_lose_nothing_and_delay_no_later_write():
    # With a dict in place of the disk, the signals fall within the store's own lines.
    written = {}
    backend = SimpleNamespace(get=written.get, write=lambda records, counts: written.update(records))
    number, handler = 0, signal.signal(signal.SIGALRM, signal.default_int_handler)
    with using_store(Store(backend)):
        try:
            for step in range(1000):
                with suppress(KeyboardInterrupt):
                    signal.setitimer(signal.ITIMER_REAL, (50 + step % 100) / 10**6)
                    for _ in range(1000):
                        keep(number)
                        number += 1
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, handler)
        keep(number), keep(number + 1)
    assert len(written) == number + 2


@pytest.mark.parametrize("then", [lambda: keep(4), lambda: fq.use_cache(None), fq.cache_info])
def test_a_locked_cache_is_read_waited_for_once_and_written_later(cache, monkeypatch, then):
    keep(1)
    fq.use_cache(cache)
    monkeypatch.setattr(disk, "LOCK_SECONDS", 0.01)
    with closing(sqlite3.connect(cache / "cache.db", isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        assert keep(1) == 1 and current_store().counts == {"hits:square": 1}
        with pytest.warns(fq.CacheWarning, match="has locked the cache"):
            assert keep(2) == 4
        monkeypatch.setattr("time.sleep", lambda seconds: pytest.fail("it waits a second time"))
        assert keep(3) == 9
        with pytest.raises(fq.CacheError, match="has locked it"):
            fq.clear_cache()
    then()
    assert stored(cache) >= {1, 2, 3}


def test_a_dollar_sign_in_the_folder_is_no_variable(tmp_path, monkeypatch):
    monkeypatch.setenv("PLACE", "elsewhere")
    fq.use_cache(tmp_path / "$PLACE" / "b")
    keep(1)
    assert fq.cache_info().folder == str(tmp_path / "$PLACE" / "b") and stored(tmp_path / "$PLACE" / "b") == {1}
    assert os.listdir(tmp_path) == ["$PLACE"]


def test_a_cache_that_the_first_release_put_under_the_expanded_name_stays_in_use(tmp_path, monkeypatch):
    monkeypatch.setenv("PLACE", "elsewhere")
    fq.use_cache(tmp_path / "elsewhere")
    keep(1)
    fq.use_cache(tmp_path / "$PLACE")
    assert fq.cache_info().folder == str(tmp_path / "elsewhere") and fq.cache_info().entries == {"square": 1}
