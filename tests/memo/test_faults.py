"""Whatever happens to the cache, the answer is right and there is one warning."""

import gzip
import os
import pickle
import sqlite3
import subprocess
import sys
import textwrap
from contextlib import closing

import pytest

import flintquiver as fq
from flintquiver.memo import location
from flintquiver.memo.records import seal, unseal
from tests.closed_forms import hilbert_scheme

posix_only = pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals and permissions")


def compute(n=3):
    assert fq.coulomb_branch(fq.Quiver.cycle(3, 3, 3), (n - 1, n, n), unknown="zero") == hilbert_scheme(n)


def compute_with_one_warning(message):
    with pytest.warns(fq.CacheWarning, match=message) as caught:
        compute()
        compute(4)
    assert len(caught) == 1


def tamper(cache, statement, *values):
    """Fill the cache, then change its database as a stranger's tool would."""
    compute()
    fq.use_cache(cache)
    with closing(sqlite3.connect(cache / "cache.db")) as database, database:
        return database.execute(statement, values).fetchall()


def python(cache, code):
    prologue = f"import flintquiver as fq; from {__name__} import *; fq.use_cache({str(cache)!r})\n"
    command = [sys.executable, "-c", prologue + textwrap.dedent(code)]
    return subprocess.Popen(command, stderr=subprocess.PIPE, text=True, cwd=location.Path(__file__).parents[2])


@pytest.mark.parametrize(
    "damage",
    [
        "value = substr(value, 1, length(value) - 1)",
        "value = (SELECT value FROM Cache WHERE rowid = 2)",
        "value = 7",
        "mode = 2, filename = '../elsewhere'",
    ],
)
def test_damaged_entries(cache, damage):
    (cache.parent / "elsewhere").write_text("not ours")
    tamper(cache, f"UPDATE Cache SET {damage}")
    compute_with_one_warning("entry of the cache is damaged")
    assert fq.verify_cache(recompute=5) and (cache.parent / "elsewhere").exists()


def test_a_pickle_is_never_loaded(cache):
    class Trap:
        def __reduce__(self):
            return os.mkdir, (str(cache / "sprung"),)

    tamper(cache, "UPDATE Cache SET mode = 4, value = ?", pickle.dumps(Trap()))
    compute_with_one_warning("damaged")
    tamper(cache, "INSERT INTO Cache (key, raw) VALUES (?, 0)", pickle.dumps(Trap()))
    assert fq.cache_info().entries["other"] == 1 and not (cache / "sprung").exists()


def test_the_files_settings_are_not_obeyed(cache):
    tamper(cache, "INSERT OR REPLACE INTO Settings VALUES ('_directory', '/nowhere'), ('sqlite_query_only', 1)")
    compute(4)
    assert fq.cache_info().entries["coulomb"] == 2


@pytest.mark.parametrize("kept", [0, 5000])
def test_a_damaged_database_is_set_aside(cache, kept):
    tamper(cache, "SELECT 1")
    content = (cache / "cache.db").read_bytes()
    damaged = content[:kept] + b"\xa5" * (len(content) - kept)
    (cache / "cache.db").write_bytes(damaged)
    compute_with_one_warning("database is damaged")
    assert [path.read_bytes() for path in cache.glob("damaged-*/cache.db")] == [damaged]
    assert fq.verify_cache().checked > 0


def test_a_full_disk(cache):
    compute(2)
    # SQLite then reports exactly what it does when the device is full.
    location.current_store().backend.attempt(lambda database: database._sql("PRAGMA max_page_count = 1"))
    compute_with_one_warning("disk is full")
    fq.use_cache(cache)
    assert fq.verify_cache(recompute=5).checked > 0


def test_a_folder_that_cannot_be_made(tmp_path):
    (tmp_path / "file").touch()
    fq.use_cache(tmp_path / "file" / "cache")
    compute_with_one_warning("cannot write to the cache")
    with pytest.raises(fq.CacheError, match="choose another folder"):
        fq.cache_info()


@posix_only
def test_a_read_only_folder(cache):
    tamper(cache, "SELECT 1")
    (cache / "cache.db").chmod(0o444)
    cache.chmod(0o555)
    process = python(
        cache,
        """
        import flintquiver.memo.database
        with location.using_store(None):  # imports all else that is needed, while that is still allowed
            compute()
        if os.geteuid() == 0:  # permissions do not bind root
            os.setuid(65534)
        compute_with_one_warning("cannot write to the cache")
        """,
    )
    assert process.communicate()[1] == "" and process.returncode == 0
    cache.chmod(0o755)
    assert [path.name for path in cache.iterdir()] == ["cache.db"]


@posix_only
@pytest.mark.parametrize("moment", ["computing", "writing"])
def test_a_killed_process_keeps_its_finished_steps(cache, moment):
    owner, name = {"computing": ("engine.subquivers", "solve_subquiver"), "writing": ("memo.disk", "read_counts")}[
        moment
    ]
    process = python(
        cache,
        f"""
        import itertools, flintquiver.{owner} as owner
        fq.memo.store.BATCH_NANOSECONDS = 0
        original, calls = owner.{name}, itertools.count()
        owner.{name} = lambda *arguments: os.kill(os.getpid(), 9) if next(calls) == 20 else original(*arguments)
        compute(4)
        """,
    )
    assert process.communicate()[1] == "" and process.returncode == -9
    assert fq.verify_cache(recompute=20) == (20, 20, (), ())
    compute(4)


def test_many_processes_at_once(cache):
    processes = [python(cache, "for n in range(1, 6): compute(n)") for _ in range(4)]
    assert [(process.communicate()[1], process.returncode) for process in processes] == [("", 0)] * 4
    assert fq.verify_cache(recompute=10) and fq.cache_info().entries["coulomb"] == 5
    assert (fq.cache_info().total_hits + fq.cache_info().total_misses)["coulomb"] == 20


def test_verify_removes_damage_and_catches_a_forgery(cache):
    ((key, record),) = tamper(cache, "SELECT key, value FROM Cache WHERE key LIKE '1:coulomb:%'")
    tamper(cache, "UPDATE Cache SET value = ? WHERE key = ?", seal(key, unseal(key, record)[:-1] + b"\x07"), key)
    with closing(sqlite3.connect(cache / "cache.db")) as database, database:
        database.execute("UPDATE Cache SET value = x'00' WHERE rowid = 1")
    verification = fq.verify_cache(recompute=1000)
    assert not verification and verification.wrong == (key,) and len(verification.damaged) == 1
    assert fq.verify_cache().damaged == ()


def test_export_clear_and_import(cache, tmp_path):
    compute()
    (cache / "notes.txt").touch()
    count = fq.export_cache(tmp_path / "export")
    assert fq.clear_cache() == count > 0 and not fq.cache_info().entries and (cache / "notes.txt").exists()
    assert fq.import_cache(tmp_path / "export") == (count, 0, 0, 0)
    assert fq.import_cache(tmp_path / "export") == (0, count, 0, 0)
    fq.use_cache(cache)
    compute()
    assert not fq.cache_info().misses
    with pytest.raises(fq.InputError, match="exists already"):
        fq.export_cache(tmp_path / "export")


def test_importing_a_damaged_file(cache, tmp_path):
    compute()
    count = fq.export_cache(tmp_path / "export")
    fq.clear_cache()
    whole = (tmp_path / "export").read_bytes()
    (tmp_path / "changed").write_bytes(gzip.compress(gzip.decompress(whole).replace(b"1:coulomb:", b"1:higgs:")))
    assert fq.import_cache(tmp_path / "changed") == (count - 1, 0, 0, 1)
    for content in (whole[:-20], b"text", gzip.compress(b'{"flintquiver_cache": 2}\n')):
        (tmp_path / "bad").write_bytes(content)
        with pytest.raises(fq.InputError, match="cannot read"):
            fq.import_cache(tmp_path / "bad")
