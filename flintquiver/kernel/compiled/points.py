"""The points at which the sums are taken, and the values of rows there.

Modulo each prime the points come in *blocks* of 16. With ω of order 16, block 2k has the points q = 3^(2k+1)·ω^lane,
and block 2k + 1 has their inverses. All points of a block have the same q^16, its *node* c. So the values of a
polynomial on a block depend only on its remainder modulo q^16 − c.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from flintquiver.kernel.compiled.jit import Floats, Integers, Records, compiled, inline, subroutine
from flintquiver.kernel.compiled.lanes import LANES, Lanes, broadcast, load, new_vectors, store, vectors_for
from flintquiver.kernel.compiled.primes import GENERATOR, centered_residue, prime
from flintquiver.kernel.compiled.residues import (
    PRODUCTS_PER_SUM,
    Modulus,
    combination,
    inverse,
    modulus_of,
    multiply,
    reduce,
)
from flintquiver.kernel.compiled.rows import BASE


class Points(NamedTuple):
    """Tables for one block of points modulo one prime."""

    prime: float
    inverse_node: float
    node_powers: Floats
    """c^j, for j up to `PRODUCTS_PER_SUM`."""
    powers: Floats
    """Vector j is q^j, for j < 16. As a matrix they turn the coefficients of a remainder into its values."""
    inverse_matrix: Floats
    """Vector l holds the coefficients of the remainder that is 1 at point l and 0 at the others."""
    pochhammers: Floats
    """Vector r is (q;q)_r."""
    inverse_pochhammers: Floats


def node_of_block(prime_index: int, block: int) -> int:
    modulus = prime(prime_index)
    return centered_residue(pow(GENERATOR, LANES * _exponent(block), modulus), modulus)


def points_of_block(prime_index: int, block: int, rank: int) -> Points:
    """With (q;q)_r at least up to this rank. The tables are shared: do not change them."""
    return _points_of_block(prime_index, block, max(LANES, 1 << rank.bit_length()))


def _exponent(block: int) -> int:
    return -block if block % 2 else block + 1


@lru_cache(maxsize=2048)
def _points_of_block(prime_index: int, block: int, ranks: int) -> Points:
    modulus, root = prime(prime_index), _root_of_unity(prime_index)
    first, step = pow(GENERATOR, _exponent(block), modulus), pow(root, -1 if block % 2 else 1, modulus)
    points = Points(
        float(modulus),
        float(node_of_block(prime_index, block ^ 1)),
        np.empty(PRODUCTS_PER_SUM + 1),
        *map(new_vectors, (LANES, LANES, ranks, ranks)),
    )
    _fill_tables(points, float(centered_residue(first, modulus)), float(centered_residue(step, modulus)))
    return points


@lru_cache(maxsize=2048)
def _root_of_unity(prime_index: int) -> int:
    modulus = prime(prime_index)
    roots = (pow(base, modulus // LANES, modulus) for base in range(2, modulus))
    return next(root for root in roots if pow(root, LANES // 2, modulus) != 1)


@compiled
def _fill_tables(points: Points, first_point: float, root: float) -> None:
    modulus, scratch = modulus_of(points.prime), points.pochhammers
    for lane in range(LANES):
        scratch[lane], first_point = first_point, multiply(first_point, root, modulus)
    q = load(scratch, 0)

    # The inverse of a discrete Fourier transform: the coefficient of q^j is Σ_l (value at point l)·(point l)^−j / 16.
    power, inverse_power, inverse_q = broadcast(1.0), broadcast((1.0 - points.prime) / LANES), inverse(q, modulus)
    for j in range(LANES):
        store(points.powers, j, power)
        store(scratch, 0, inverse_power)
        for lane in range(LANES):
            points.inverse_matrix[LANES * lane + j] = scratch[lane]
        power, inverse_power = multiply(power, q, modulus), multiply(inverse_power, inverse_q, modulus)

    store(scratch, 0, power)
    points.node_powers[0] = 1.0
    for j in range(PRODUCTS_PER_SUM):
        points.node_powers[j + 1] = multiply(points.node_powers[j], scratch[0], modulus)

    ranks, power, product = len(points.pochhammers) // LANES, broadcast(1.0), broadcast(1.0)
    for rank in range(ranks):
        store(points.pochhammers, rank, product)
        power = multiply(power, q, modulus)
        product = multiply(product, 1.0 - power, modulus)
    product = inverse(product, modulus)
    for rank in range(ranks - 1, -1, -1):
        product = multiply(product, 1.0 - power, modulus)
        store(points.inverse_pochhammers, rank, product)
        power = multiply(power, inverse_q, modulus)


@subroutine
def product_over_nodes(table: Floats, ranks: Integers, cell: int, modulus: Modulus) -> Lanes:
    """Π_i (vector d_i of the table): (q;q)_d, or its inverse."""
    product = broadcast(1.0)
    for node in range(ranks.shape[1]):
        if ranks[cell, node]:
            product = multiply(product, load(table, ranks[cell, node]), modulus)
    return product


@subroutine
def fill_powers(points: Points, below: int, powers: Floats) -> None:
    """Write q^j into vector below + j of `powers`, for j ≥ −below. There must be room for j = 15."""
    modulus = modulus_of(points.prime)
    for j in range(LANES):
        store(powers, below + j, load(points.powers, j))
    for vector in range(below + LANES, len(powers) // LANES):
        store(powers, vector, multiply(load(powers, vector - LANES), points.node_powers[1], modulus))
    for vector in range(below - 1, -1, -1):
        store(powers, vector, multiply(load(powers, vector + LANES), points.inverse_node, modulus))


@inline
def _remainder(points: Points, digits: Floats, start: int, count: int, modulus: Modulus) -> Lanes:
    """The polynomial in `count` vectors from `start`, modulo q^16 − c. At most a sum of two reduced residues."""
    if count == 1:
        return load(digits, start)
    first = (count - 1) // PRODUCTS_PER_SUM * PRODUCTS_PER_SUM
    remainder = combination(points.node_powers, digits, start + first, count - first, modulus)
    while first:
        first -= PRODUCTS_PER_SUM
        remainder = multiply(remainder, points.node_powers[PRODUCTS_PER_SUM], modulus)
        remainder = remainder + combination(points.node_powers, digits, start + first, PRODUCTS_PER_SUM, modulus)
    return remainder


@compiled
def evaluate(
    points: Points, table: Records, digits: Floats, ranks: Integers, inverse_denominators: Floats, values: Floats
) -> None:
    """Write f(q)/(q;q)_d of each row, divided by the denominator of its monomial, into one vector of `values`."""
    modulus, slot, inverse_pochhammer = modulus_of(points.prime), -1, broadcast(1.0)
    for index, row in enumerate(table):
        if row.slot != slot:
            slot = row.slot
            inverse_pochhammer = product_over_nodes(points.inverse_pochhammers, ranks, slot % len(ranks), modulus)
        step, remainder = vectors_for(row.length), broadcast(0.0)
        for plane in range(row.planes - 1, -1, -1):
            if plane < row.planes - 1:
                remainder = multiply(remainder, BASE - points.prime, modulus)
            remainder = remainder + _remainder(points, digits, row.start + plane * step, step, modulus)
        store(values, index, reduce(remainder, modulus))
        value = combination(values[LANES * index :], points.powers, 0, min(row.length, LANES), modulus)
        if row.monomial:
            value = multiply(value, inverse_denominators[row.monomial], modulus)
        store(values, index, multiply(value, inverse_pochhammer, modulus))
