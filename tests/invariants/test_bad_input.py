import pytest

import flintquiver as fq
from flintquiver import OmS, Quiver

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
