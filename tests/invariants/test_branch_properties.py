from fractions import Fraction

import pytest

import flintquiver as fq
from flintquiver import OmS, Quiver, t, y
from tests.properties import charges, mostly_nonzero, random_case, relabelled


@mostly_nonzero
def test_higgs_equals_coulomb(rng):
    case = random_case(rng, cells=150)
    index = fq.higgs_branch(*case)
    assert fq.coulomb_branch(*case) == index
    assert index.betti_numbers()[:1] in ([], [1])
    return index


@pytest.mark.parametrize(("arrows", "dim"), [(3, (12, 12)), (5, (6, 9)), (40, (4, 4))])
def test_higgs_equals_coulomb_where_packed_coefficients_are_large(arrows, dim):
    assert fq.higgs_branch(Quiver.kronecker(arrows), dim) == fq.coulomb_branch(Quiver.kronecker(arrows), dim) != 0


def test_coulomb_never_counts_points(monkeypatch):
    monkeypatch.delattr("flintquiver.series.higgs.packed_counts")
    assert fq.coulomb_branch(Quiver.kronecker(3), (2, 3)).euler_characteristic() == 13


def random_branch_and_case(rng):
    cycles = rng.random() < 0.6
    return fq.coulomb_branch if cycles else fq.higgs_branch, random_case(rng, cycles=cycles)


@mostly_nonzero
def test_relabelling(rng):
    branch, case = random_branch_and_case(rng)
    order = rng.sample(range(len(case.dim)), len(case.dim))
    index = branch(*case)
    renamed = {charge: OmS([charge[node] for node in order]) for charge in charges(index)}
    assert branch(*relabelled(case, order)) == index.substitute(symbols=renamed)
    return index


@mostly_nonzero
def test_rescaling_and_shifting_fi(rng):
    branch, (dsz, dim, fi) = random_branch_and_case(rng)
    scale, shift = Fraction(rng.randint(1, 10**20), rng.randint(1, 99)), rng.randint(-9, 9)
    index = branch(dsz, dim, fi)
    assert branch(dsz, dim, [scale * value + shift for value in fi]) == index
    return index


@mostly_nonzero
def test_symmetry_under_inverting_y_and_reversing_arrows(rng):
    branch, (dsz, dim, fi) = random_branch_and_case(rng)
    index = branch(dsz, dim, fi)
    assert index.substitute(y=1 / y) == index
    # The engine mirrors its result, so the line above is weak. The dual quiver exchanges y and 1/y before that.
    assert branch(list(zip(*dsz, strict=True)), dim, [-value for value in fi]) == index
    return index


@mostly_nonzero
def test_any_perturbation_of_the_canonical_stability_gives_one_index(rng):
    branch, (dsz, dim, _) = random_branch_and_case(rng)
    index = branch(dsz, dim)
    assert branch(dsz, dim, towards=[rng.randint(-99, 99) for _ in dim]) == index
    return index


@mostly_nonzero
def test_given_values_equal_substituted_ones(rng):
    case = random_case(rng, cycles=True)
    symbolic = fq.coulomb_branch(*case)
    choices = [0, -3, 7, Fraction(1, 2), t + 1 / t, y + 1 / y, t * y**3 - 2]
    values = {charge: rng.choice(choices) for charge in charges(symbolic) if rng.random() < 0.7}
    index = symbolic.substitute(symbols=values)
    assert fq.coulomb_branch(*case, single_centered=values) == index
    zeros = dict.fromkeys(charges(index), 0)
    assert fq.coulomb_branch(*case, single_centered=values, unknown="zero") == index.substitute(symbols=zeros)
    return index
