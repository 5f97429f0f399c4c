import pytest

import flintquiver as fq
from flintquiver.literal.partitions import count_sums, partitions
from flintquiver.quivers.lattice import box
from tests.properties import mostly_nonzero, random_case


@mostly_nonzero
def test_all_three_higgs_routes_agree(rng):
    case = random_case(rng, rank=8, cells=50)
    index = fq.higgs_branch(*case)
    assert fq.higgs_branch(*case, method="literal") == index == fq.higgs_branch(*case, method="abelianization")
    return index


@mostly_nonzero
def test_all_three_stack_invariants_agree_with_cycles_and_on_thresholds(rng):
    case = random_case(rng, cycles=rng.random() < 0.5, rank=7, cells=50)
    value = fq.stack_invariant(*case)
    assert fq.stack_invariant(*case, method="literal") == value == fq.stack_invariant(*case, method="abelianization")
    return value


def test_abelian_stack_invariant_is_the_coulomb_index():
    dsz, fi = [[0, 1, 2, 3], [0, 0, 1, 1], [0, 0, 0, 2], [0, 0, 0, 0]], (7, 2, -4, -5)
    assert fq.abelian_stack_invariant(dsz, fi, method="literal") == fq.coulomb_index(dsz, fi) != 0


@pytest.mark.parametrize(("charge", "count"), [((7,), 15), ((1, 1, 1, 1, 1), 52), ((3, 3), 31)])
def test_numbers_of_partitions(charge, count):
    assert len(set(partitions(charge))) == count == count_sums(charge, list(box(charge))[1:], 1)[charge]
