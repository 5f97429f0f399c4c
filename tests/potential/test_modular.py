"""The bounds of the arithmetic modulo small primes, at their edges."""

from math import prod

import numpy as np
import pytest

from flintquiver.potential.modular import Moduli, chinese_remainders, primes_for


@pytest.mark.parametrize("count", [1, 2, 5])
def test_the_primes_tell_apart_both_signs_up_to_the_bound(count):
    edge = prod(primes_for(2**200)[:count]) // 2
    for bound, needed in ((edge, count), (edge + 1, count + 1)):
        primes = primes_for(bound)
        residues = np.array([[bound % prime, -bound % prime] for prime in primes], float)
        assert len(primes) == needed and chinese_remainders(residues, primes) == [bound, -bound]


def test_long_sums_of_the_largest_residues_are_exact():
    (prime,) = primes = primes_for(1)
    # Odd products leave no spare bit.
    left = np.full((1, 1, 3000), prime // 2 - 1 | 1, float)
    expected = 3000 * int(left.flat[0]) ** 2 % prime
    assert Moduli(primes).matrix_product(left, left.swapaxes(1, 2)).item() % prime == expected
    assert Moduli(primes).sum_of_products(left.swapaxes(1, 2), left.swapaxes(1, 2)).item() % prime == expected
