"""The kernel's arithmetic in floats against Python's integers, at the edges of what it allows."""

import random
from math import log2, prod

import numba
import numpy as np
import pytest
from flint import fmpz, fmpz_poly

from flintquiver.kernel.compiled.lanes import LANES, load, store
from flintquiver.kernel.compiled.lifting import first_primes, lift
from flintquiver.kernel.compiled.monomials import Monomials
from flintquiver.kernel.compiled.parts import from_parts, to_parts
from flintquiver.kernel.compiled.primes import BITS_PER_PRIME, centered_residue, prime
from flintquiver.kernel.compiled.residues import (
    PRODUCTS_PER_SUM,
    REDUCED,
    add_product,
    empty_sum,
    modulus_of,
    multiply,
    residue_of_sum,
)
from flintquiver.kernel.compiled.rows import ROW, Rows
from flintquiver.kernel.graded import Basis, scalar
from tests.properties import mostly_nonzero

EDGE = int(REDUCED)
NO_SYMBOLS = Monomials([], (1,), 1)


@numba.njit
def products(left, right, prime):
    result = np.empty(LANES)
    store(result, 0, multiply(load(left, 0), load(right, 0), modulus_of(prime)))
    return result


@numba.njit
def sums_of_products(left, right, prime):
    total, result = empty_sum(), np.empty(LANES)
    for i in range(len(left)):
        total = add_product(total, load(left[i], 0), load(right[i], 0))
    store(result, 0, residue_of_sum(total, REDUCED, modulus_of(prime)))
    return result


@numba.njit
def lifted(planes, length, primes, table, digits):
    return lift(planes, length, primes, table[0], digits)


def near_the_edge(rng, edge, signs=(1, -1)):
    return [rng.choice(signs) * (edge - rng.getrandbits(rng.choice((0, 10, 30)))) for _ in range(LANES)]


def is_reduced_residue(found, expected, modulus):
    pairs = zip(found.tolist(), expected, strict=True)
    return all(
        value.is_integer() and abs(value) <= EDGE and (int(value) - exact) % modulus == 0 for value, exact in pairs
    )


def test_the_primes():
    primes = list(map(prime, range(40)))
    assert primes == sorted(set(primes), reverse=True) and primes[0] < 2**48
    assert all(fmpz(p).is_prime() and p % 16 == 1 and fmpz(p // 16).is_prime() for p in primes)
    # At their spacing, a million primes do not reach down to the bound.
    assert log2(2**48 - (2**48 - primes[-1]) // 40 * 10**6) > BITS_PER_PRIME


@mostly_nonzero
def test_the_largest_products(rng):
    modulus, left, right = prime(rng.randrange(40)), near_the_edge(rng, 3 * EDGE), near_the_edge(rng, EDGE)
    found = products(np.array(left, float), np.array(right, float), float(modulus))
    assert is_reduced_residue(found, map(int.__mul__, left, right), modulus)
    return found.any()


def longest_sum_is_exact(rng, count):
    modulus, sign = prime(rng.randrange(40)), rng.choice((1, -1))
    left, right = ([near_the_edge(rng, EDGE, (own,)) for _ in range(count)] for own in (1, sign))
    exact = (np.array(left, object) * np.array(right, object)).sum(0) + EDGE
    return is_reduced_residue(
        sums_of_products(np.array(left, float), np.array(right, float), float(modulus)), exact, modulus
    )


def test_the_longest_sum_of_the_largest_products():
    rng = random.Random(0)
    assert all(longest_sum_is_exact(rng, PRODUCTS_PER_SUM) for _ in range(200))
    assert not all(longest_sum_is_exact(rng, PRODUCTS_PER_SUM + 2) for _ in range(200))


@mostly_nonzero
def test_lifting_up_to_its_bound(rng):
    count = rng.choice((1, 2, 3, 7))
    primes = list(map(prime, range(count)))
    edge = 43 * prod(primes) // 100
    sizes = (edge, 0, 1, *(min(edge, 2 ** (48 * k - 1) + step) for k in range(1, count + 1) for step in (-1, 0, 1)))
    numbers = [
        rng.choice((1, -1)) * rng.choice((*sizes, rng.randrange(edge))) for _ in range(rng.randint(1, 2 * LANES))
    ]
    planes = np.zeros((count, 2 * LANES))
    planes[:, : len(numbers)] = [[centered_residue(number, p) for number in numbers] for p in primes]
    rows = Rows(np.zeros(1, ROW), np.empty(planes.size))
    bits = lifted(planes, len(numbers), first_primes(count), *rows)
    if any(numbers):
        assert to_parts(rows, NO_SYMBOLS) == Basis().to_parts(scalar(fmpz_poly(numbers)))
        assert -1e-9 < bits - log2(sum(number**2 for number in numbers)) / 2 < 1e-6
    return any(numbers)


@pytest.mark.parametrize("power", [-3, 4])
def test_coefficients_of_every_width_pass_through_rows(power):
    for bits in range(200):
        for numbers in ([2**bits - 1, 1, 1 - 2**bits], [-(2**bits)], [3, *[0] * LANES, 2**bits]):
            parts = Basis().to_parts(scalar(fmpz_poly(numbers), power))
            rows = from_parts(parts, 0, NO_SYMBOLS)
            assert to_parts(rows, NO_SYMBOLS) == parts and np.abs(rows.digits[: len(numbers)]).max() <= EDGE
