import pickle

import pytest

import flintquiver as fq
from flintquiver import Quiver, t, y
from tests.properties import charges, mostly_nonzero, random_case


def assert_holds_up_to(largest, function, dsz, *arguments, **options):
    formula = fq.with_multiplier(function, dsz, *arguments, **options)
    for m in range(1, largest + 1):
        assert formula(m) == function([[m * entry for entry in row] for row in dsz], *arguments, **options)
    return formula


@mostly_nonzero
def test_higgs_branch(rng):
    return assert_holds_up_to(6, fq.higgs_branch, *random_case(rng, rank=6, cells=24))


@mostly_nonzero
def test_stack_invariant_and_coulomb_index(rng):
    dsz, dim, fi = random_case(rng, cycles=rng.random() < 0.5, rank=6, cells=24)
    assert_holds_up_to(6, fq.coulomb_index, dsz, None)
    return assert_holds_up_to(6, fq.stack_invariant, dsz, dim, fi)


@mostly_nonzero
def test_coulomb_branch(rng):
    case = random_case(rng, cycles=rng.random() < 0.8, rank=4, cells=16)
    values = {charge: rng.choice([3, t + y]) for charge in charges(fq.coulomb_branch(*case)) if rng.random() < 0.3}
    return assert_holds_up_to(6, fq.coulomb_branch, *case, single_centered=values, generalized=rng.random() < 0.2)


@pytest.mark.parametrize(("arrows", "dim"), [((1, 1, 1), (2, 2, 2)), ((3, 3, 1), (1, 1, 3))])
def test_residue_classes(arrows, dim):
    formula = assert_holds_up_to(13, fq.coulomb_branch, Quiver.cycle(*arrows).dsz, dim, (11, 3, -7))
    assert formula.period > 1 and f"m = 1 mod {formula.period}:" in str(formula)
    assert pickle.loads(pickle.dumps(formula)) == formula


def test_a_double_cover_depends_on_the_parity_even_without_cycles():
    assert fq.with_multiplier(fq.higgs_branch, Quiver.kronecker(1), (2, 3)).period == 1
    assert fq.with_multiplier(fq.higgs_branch, Quiver.kronecker(1), (2, 2)).period == 2


def test_refusals():
    with pytest.raises(fq.InputError, match="takes no multiplier"):
        fq.with_multiplier(fq.h_factors, Quiver.kronecker(1), (1, 1))
    for options in ({"unknown": "generic"}, {"r_charges": [[0, 1, 0], [0, 0, 1], [0, 0, 0]]}):
        with pytest.raises(fq.InputError, match="depend on the multiplier"):
            fq.with_multiplier(fq.coulomb_branch, Quiver.cycle(1, 1, 1), (1, 1, 1), **options)
    with pytest.raises(fq.InputError, match="m >= 1"):
        fq.with_multiplier(fq.higgs_branch, Quiver.kronecker(1), (1, 1))(0)
    for function in (fq.higgs_branch, fq.coulomb_branch):
        with pytest.raises(fq.SizeLimitError):
            fq.with_multiplier(function, Quiver.kronecker(1), (10**9, 21))


def test_a_scheduler_is_refused():
    with pytest.raises(fq.InputError, match="Leave out scheduler"):
        fq.with_multiplier(fq.higgs_branch, [[0, 1], [-1, 0]], (1, 1), scheduler="tcp://127.0.0.1:1")
