import os
import random
import subprocess
import sys

import pytest

import flintquiver as fq
from flintquiver import OmS, Quiver
from tests.properties import random_dsz

KRONECKER, TRIANGLE = Quiver.kronecker(3), Quiver.cycle(3, 3, 3)
every_formula = pytest.mark.parametrize("formula", [fq.higgs_branch, fq.coulomb_branch, fq.stack_invariant])


@every_formula
@pytest.mark.parametrize(
    ("dim", "fi", "error", "message"),
    [
        ((1, 1, 1), None, fq.DimensionVectorError, "dim has length 3, but the number of nodes is 2"),
        ((1, -1), None, fq.DimensionVectorError, r"dim\[1\] is -1. Ranks must be non-negative integers.$"),
        ((1.5, 1), (1, -1), fq.DimensionVectorError, r"dim\[0\] is 3/2. Ranks must be non-negative integers.$"),
        ((0, 0), None, fq.DimensionVectorError, "all zero"),
        ({1, 2}, None, fq.DimensionVectorError, "list of 2 numbers"),
        (("1/2", "-1/2"), (2, 2), fq.DimensionVectorError, "swap dim and fi"),
        ((1, 1), (1,), fq.StabilityError, "fi has length 1"),
        ((1, 1), (1, "x"), fq.StabilityError, r"fi\[1\] is 'x'"),
        ((1, 1), (1, "1/0"), fq.StabilityError, r"fi\[1\]"),
        ((1, 1), (float("inf"), 0), fq.StabilityError, r"fi\[0\]"),
        ((1, 1), ("1e999999999", 0), fq.StabilityError, r"fi\[0\]"),
        ((1, 1), (0, 0), fq.WallError, "on a wall"),
    ],
)
def test_vectors(formula, dim, fi, error, message):
    with pytest.raises(error, match=message):
        formula(KRONECKER, dim, fi)


def test_higgs_refuses_cycles():
    with pytest.raises(fq.OrientedCycleError, match=r"a -> b -> c -> a.*coulomb_branch"):
        fq.higgs_branch(Quiver(TRIANGLE, labels=["a", "b", "c"]), (1, 1, 1))


@pytest.mark.parametrize(
    ("matrix", "message"), [([[0, 3], [3, 0]], "2-cycle 0 -> 1"), ([[0, 3], [0, 1]], "loop 1 -> 1")]
)
def test_coulomb_refuses_what_the_dsz_matrix_hides(matrix, message):
    with pytest.raises(fq.OrientedCycleError, match=message):
        fq.coulomb_branch(matrix, (1, 1))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"unknown": "none"}, "symbolic"),
        ({"single_centered": [1]}, "Give a dict"),
        ({"single_centered": {(1, 1): 1}}, "length 2"),
        ({"single_centered": {(1, 0, 0): 2}}, "it is a node"),
        ({"single_centered": {(1, 1, 0): 2}}, "no oriented cycle"),
        ({"single_centered": {(1, 1, 1): OmS(1, 1, 2)}}, "Laurent polynomial"),
    ],
)
def test_single_centered(options, message):
    with pytest.raises(fq.InputError, match=message):
        fq.coulomb_branch(TRIANGLE, (1, 1, 1), **options)


@every_formula
@pytest.mark.parametrize(
    ("quiver", "dim"),
    [
        (KRONECKER, (100000, 100001)),
        (KRONECKER, (10**400, 10**400 + 1)),
        (Quiver.kronecker(10**12), (1, 1)),
        ([[(i < j) * (1 + (i + j) % 3) for j in range(80)] for i in range(80)], (1,) * 80),
    ],
)
def test_huge_jobs_are_refused(formula, quiver, dim):
    with pytest.raises(fq.SizeLimitError, match=r"estimated .* limit is .* GB.*flintquiver.set_memory_limit"):
        formula(quiver, dim)


def test_too_many_symbols_are_refused():
    with pytest.raises(fq.SizeLimitError, match="unknown ones to zero"):
        fq.coulomb_branch(TRIANGLE, (20, 20, 20))


def test_the_limit_can_be_set(monkeypatch):
    monkeypatch.setenv("FLINTQUIVER_MEMORY_LIMIT", "2kB")
    with pytest.raises(fq.SizeLimitError, match="limit is 2 kB"):
        fq.higgs_branch(KRONECKER, (3, 4))
    fq.set_memory_limit("1.5 GiB")
    assert fq.higgs_branch(KRONECKER, (3, 4)).euler_characteristic() == 68
    for size in ("lots", 0, -5):
        with pytest.raises(fq.InputError, match="not a size"):
            fq.set_memory_limit(size)


def test_the_default_limit_is_what_the_process_can_have():
    pytest.importorskip("resource")
    limit = "import resource; resource.setrlimit(resource.RLIMIT_AS, (9 * 10**8,) * 2)"
    program = f"{limit}; from flintquiver.cli import main; raise SystemExit(main('higgs 1---2 --dim 200,201'.split()))"
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, env=environment)
    assert done.returncode == 2 and "which is all that this process can have" in done.stderr


def test_a_job_of_weeks_is_refused_unless_the_limit_is_raised():
    centers = random_dsz(random.Random(1), 24, -3, 3)
    fq.set_memory_limit("1TB")
    with pytest.raises(fq.SizeLimitError, match=r"would take about \d+ days, and the limit is a week.*set_time_limit"):
        fq.coulomb_index(centers, None)
    fq.set_time_limit(10**9)
    # Warnings are errors in these tests, so the job stops where it announces itself.
    with pytest.raises(fq.LongRunWarning, match=r"may take about \d+ days"):
        fq.coulomb_index(centers, None)


@pytest.mark.parametrize(
    "call",
    [
        lambda: fq.higgs_branch(KRONECKER, (40, 41)),
        lambda: fq.coulomb_branch(TRIANGLE, (5, 5, 5)),
        lambda: fq.stack_invariant(KRONECKER, (40, 41)),
        lambda: fq.higgs_branch(TRIANGLE, (9, 9, 9), zero_potential=True),
        lambda: fq.kac_polynomial(KRONECKER, (9, 9)),
        lambda: fq.table(KRONECKER, (30, 30)),
        lambda: fq.from_attractor(TRIANGLE, (4, 4, 4)),
        lambda: fq.wall_crossing(KRONECKER, {(1, 0): 1, (0, 1): 1}, (-1, 1), (1, -1), bound=(12, 12)),
    ],
)
def test_every_default_route_has_a_limit_on_time(call):
    fq.set_time_limit(0)
    with pytest.raises(fq.SizeLimitError, match="set_time_limit"):
        call()


def test_a_stored_result_takes_no_time(cache):
    index = fq.coulomb_branch(TRIANGLE, (2, 2, 3))
    fq.set_time_limit(0)
    assert fq.coulomb_branch(TRIANGLE, (2, 2, 3)) == index


@pytest.mark.parametrize("power", [999999, 999999999])
def test_given_values_do_not_escape_the_limit(power):
    spectrum = {(1, 0): fq.y**power + fq.y**-power, (0, 1): 1}
    with pytest.raises(fq.SizeLimitError, match="power"):
        fq.wall_crossing(KRONECKER, spectrum, (-1, 1), (1, -1), bound=(60, 60))


@pytest.mark.parametrize("method", ["auto", "literal", "abelianization"])
def test_the_time_of_a_stack_invariant_grows_with_its_arrows(method):
    fq.set_time_limit(1)
    fq.set_slow_route_limit(1)
    with pytest.raises(fq.SizeLimitError, match="would take"):
        fq.abelian_stack_invariant(fq.Quiver.kronecker(10**6), method=method)
