"""A Higgs problem in pieces: against the packed pass, on threads, through the cache, and on a cluster."""

import os
import sqlite3
import struct
import threading
import warnings
from contextlib import closing
from unittest.mock import patch

import pytest

import flintquiver as fq
from flintquiver import Quiver
from flintquiver.cli import main
from flintquiver.engine import higgs_pieces, paths
from flintquiver.engine.higgs import HiggsEngine
from flintquiver.kernel.compiled.primes import prime
from flintquiver.memo.records import seal, unseal
from flintquiver.quivers.problem import read_problem
from flintquiver.series import pieces
from flintquiver.series.higgs import pieces_cost
from tests.closed_forms import three_kronecker_diagonal, three_kronecker_euler
from tests.kernel_path import on_both_paths, on_kernel
from tests.processes import linux_only, start_python
from tests.properties import case_with_twins, mostly_nonzero, random_case

KRONECKER = Quiver.kronecker(3)
PROBLEM, PIECES = (KRONECKER, (17, 18)), 21


@pytest.fixture
def small_pieces(monkeypatch):
    """PROBLEM then has two primes with ten blocks each, and a piece for the check. Yields the calls for pieces."""
    assert paths.load_kernel()
    monkeypatch.setattr(pieces, "LEAST_STEPS", 0)
    with on_kernel(), patch.object(higgs_pieces, "_values", wraps=higgs_pieces._values) as spy:
        yield spy


def has_right_euler_number(index):
    return index.euler_characteristic() == three_kronecker_euler(18)


def interrupted_run(count):
    """Leaves this many pieces in the cache."""
    original, calls = higgs_pieces._values, iter(range(count))

    def compute(*arguments, **options):
        if next(calls, None) is None:
            raise KeyboardInterrupt
        return original(*arguments, **options)

    with patch.object(higgs_pieces, "_values", compute), pytest.raises(KeyboardInterrupt):
        fq.higgs_branch(*PROBLEM)


@mostly_nonzero
def test_pieces_against_the_packed_pass(rng):
    case = rng.choice((random_case, random_case, case_with_twins))(rng, cells=400)
    with patch.object(pieces, "LEAST_STEPS", rng.choice((0, 10**9))):
        return on_both_paths(fq.higgs_branch, *case, workers=rng.randint(1, 3))


@pytest.mark.parametrize(("arrows", "dim"), [(4, (26, 27)), (4, (12, 12)), (5, (8, 12)), (2, (6, 6)), (60, (3, 3))])
def test_several_primes_and_multiples(arrows, dim):
    assert on_both_paths(fq.higgs_branch, Quiver.kronecker(arrows), dim) or arrows == 2


def test_a_closed_form():
    with on_kernel():
        assert fq.higgs_branch(KRONECKER, (30, 30)).unrefined() == three_kronecker_diagonal(30)


def test_the_number_of_primes_at_its_edge(monkeypatch):
    for bound, primes in ((prime(0) - 1, 1), (prime(0), 2)):
        monkeypatch.setattr(pieces, "betti_bound", lambda *problem, bound=bound: bound)
        assert pieces.PiecedProblem(KRONECKER.adjacency, (2, 3)).pieces[-1].prime_index == primes


def test_too_few_primes_give_an_error_and_no_number(monkeypatch):
    assert paths.load_kernel()
    monkeypatch.setattr(pieces, "betti_bound", lambda *problem: 1)
    with on_kernel(), pytest.warns(fq.FlintquiverWarning, match="fail their check"), pytest.raises(fq.UncertainError):
        fq.higgs_branch(KRONECKER, (20, 21))


def test_the_choice_between_the_two_passes():
    def cost(quiver, dim):
        return HiggsEngine().cost_of_solving(read_problem(quiver, dim, None, None))

    def is_in_pieces(quiver, dim):
        return cost(quiver, dim) == pieces_cost(quiver.adjacency, dim)

    assert is_in_pieces(KRONECKER, (200, 201)) and cost(KRONECKER, (200, 201)).memory < 10**8
    assert not is_in_pieces(KRONECKER, (50, 51))
    # With many arrows the packed pass is the quicker, for as long as it fits in memory.
    assert not is_in_pieces(Quiver.kronecker(300), (19, 20))
    fq.set_memory_limit("400MB")
    assert is_in_pieces(Quiver.kronecker(300), (19, 20))
    fq.set_memory_limit(None)
    fq.higgs_branch(KRONECKER, (20, 21))
    assert not paths.state.is_loaded
    with pytest.raises(fq.InputError, match="workers"):
        fq.higgs_branch([[0]], (1,), workers=0)


def test_a_run_goes_on_from_its_pieces_and_then_removes_them(cache, small_pieces):
    interrupted_run(4)
    assert fq.cache_info().entries == {"higgs_piece": 4} and fq.verify_cache(recompute=4)
    fq.use_cache(cache)
    small_pieces.reset_mock()
    threads = threading.active_count()
    # Another labelling and another number of threads find the same pieces.
    assert has_right_euler_number(fq.higgs_branch([[0, 0], [3, 0]], (18, 17), workers=3))
    assert (small_pieces.call_count, threading.active_count()) == (PIECES - 4, threads)
    assert fq.cache_info().entries == {"higgs": 1}


@linux_only
def test_a_killed_run_keeps_its_pieces(cache, small_pieces):
    code = f"""
        import itertools, os, flintquiver as fq
        from flintquiver.engine import higgs_pieces as owner, paths
        fq.use_cache({str(cache)!r})
        paths.choose_path, fq.series.pieces.LEAST_STEPS = lambda *costs: "kernel", 0
        original, calls = owner._values, itertools.count()
        owner._values = lambda *given, **more: os.kill(os.getpid(), 9) if next(calls) == 7 else original(*given, **more)
        fq.higgs_branch(fq.Quiver.kronecker(3), (17, 18))
        """
    with start_python(code) as process:
        assert process.wait() == -9
    assert has_right_euler_number(fq.higgs_branch(*PROBLEM)) and small_pieces.call_count == PIECES - 7


@pytest.mark.parametrize("piece", ["[0,0,16]", "[1,64,16]"])
def test_a_wrong_piece_with_a_good_checksum_is_computed_again(cache, small_pieces, piece):
    interrupted_run(PIECES - 1)
    with closing(sqlite3.connect(cache / "cache.db")) as database, database:
        ((key, record),) = database.execute("SELECT key, value FROM Cache WHERE instr(key, ?)", (piece,))
        wrong = struct.pack("<q", 7) + unseal(key, record)[8:]
        database.execute("UPDATE Cache SET value = ? WHERE key = ?", (seal(key, wrong), key))
    fq.use_cache(cache)
    with pytest.warns(fq.FlintquiverWarning, match="fail their check"):
        assert has_right_euler_number(fq.higgs_branch(*PROBLEM))


def test_check_removes_no_piece(cache, small_pieces):
    fq.set_slow_route_limit(0)
    interrupted_run(3)
    assert fq.check(*PROBLEM) and fq.cache_info().entries == {"higgs_piece": 3}


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"workers": 2}, "local threads"),
        ({"method": "literal"}, "only the fast route"),
        ({"scheduler": 5}, "an address"),
    ],
)
def test_what_does_not_go_with_a_scheduler(options, words):
    with pytest.raises(fq.InputError, match=words):
        fq.higgs_branch(*PROBLEM, **{"scheduler": "tcp://127.0.0.1:1"} | options)


def test_twins_keep_a_problem_off_the_cluster():
    with pytest.warns(fq.InputWarning, match="scheduler has no effect"):
        assert fq.higgs_branch(Quiver.subspace(31), (1,) * 31 + (2,), scheduler="tcp://127.0.0.1:1")


def die_at_a_piece(marker):
    """Runs on each worker. The first to meet the fourth piece ends its process."""
    from flintquiver.series.compiled import higgs

    original = higgs.piece_values

    def compute(adjacency, ranks, stability, piece, *others):
        if piece == (0, 48, 16) and not os.path.exists(marker):
            open(marker, "w").close()
            os._exit(1)
        return original(adjacency, ranks, stability, piece, *others)

    higgs.piece_values = compute


@pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::DeprecationWarning")
def test_on_a_cluster_whose_worker_dies(cache, small_pieces, tmp_path, monkeypatch, capsys):
    from distributed import Client, LocalCluster

    local = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    options = {"n_workers": 2, "threads_per_worker": 1, "worker_dashboard_address": "127.0.0.1:0"}
    with LocalCluster(**options, **local) as cluster, Client(cluster) as client, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "the Dask scheduler")  # on a busy machine both workers may be restarting
        interrupted_run(2)
        small_pieces.reset_mock()
        client.run(die_at_a_piece, str(tmp_path / "died"))
        assert has_right_euler_number(fq.higgs_branch(*PROBLEM, scheduler=client))
        assert (tmp_path / "died").exists() and not small_pieces.called
        assert fq.cache_info().entries == {"higgs": 1} and fq.cache_info().hits["higgs_piece"] == 2

        command = ["higgs", "a -> b 3", "--dim", "2,2", "--scheduler", cluster.scheduler_address]
        assert main(command) == 0 and capsys.readouterr().out == "-y^-5 - y^-3 - y^-1 - y - y^3 - y^5\n"

        monkeypatch.setattr(fq.cluster, "IDENTITY", "flintquiver 0.0.1")
        with pytest.raises(fq.BatchError, match=r"this is flintquiver 0\.0\.1"):
            fq.higgs_branch(KRONECKER, (4, 5), scheduler=client)
