import pytest

import flintquiver as fq
from flintquiver import t, y

HUGE = y**-999999999 + y**999999999


@pytest.mark.parametrize(
    "read_out",
    [
        lambda: fq.higgs_branch(fq.Quiver.kronecker(20001), (1, 1)).hodge_numbers(),
        (-HUGE).betti_numbers,
        (-HUGE).hodge_numbers,
        lambda: HUGE.substitute(y=1 + t),
        lambda: (HUGE * y**10**15).substitute(y=2),
    ],
    ids=["diamond of P^20000", "Betti numbers", "Hodge numbers", "a sum for y", "a number for y"],
)
def test_a_read_out_that_is_too_large_is_refused(read_out):
    with pytest.raises(fq.SizeLimitError, match="Use "):
        read_out()


def test_small_read_outs_of_a_huge_index_work():
    assert (-HUGE).euler_characteristic() == 2 and HUGE.unrefined() == 2
    assert HUGE.substitute(y=-t) == -(t**-999999999) - t**999999999


def test_the_memory_limit_holds_for_a_diamond_and_its_text():
    index = fq.higgs_branch(fq.Quiver.kronecker(101), (1, 1))
    diamond = index.hodge_numbers()
    fq.set_memory_limit("50kB")
    for read_out in (index.hodge_numbers, diamond.__str__):
        with pytest.raises(fq.SizeLimitError, match="betti_numbers"):
            read_out()


def test_betti_numbers_take_any_power_of_t():
    assert (y**-2 + t ** -(10**30) + t ** (10**30) + y**2).betti_numbers() == [1, 0, 2, 0, 1]
    assert (t - 1).betti_numbers() == [] and (y**2 * (t - 1) + 1).betti_numbers() == [1]
