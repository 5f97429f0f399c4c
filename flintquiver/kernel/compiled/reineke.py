"""Reineke's pass for a quiver without cycles, at 16 values of q modulo one prime. docs/kernel.md derives it.

The nodes are in topological order, and the cells d come in lexicographic order. With z_i = q^(Σ_{j<i} a_ji d_j),

    P_i(d) = Σ_{k≥1} z_i^k/(q;q)_k · U_i(d − k·e_i),
    U_0(d) = −Σ_i P_i(d) if ζ·d < 0, and else 0,        U_{i+1}(d) = U_i(d) + P_i(d),

from U_i(0) = 1. On the ray of N, where ζ·d = 0, T(d) = Σ_i P_i(d) is the semistable part up to a power of −y.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flintquiver.kernel.compiled.jit import Floats, Integers, compiled, inline, subroutine
from flintquiver.kernel.compiled.lanes import LANES, Lanes, broadcast, load, store
from flintquiver.kernel.compiled.residues import (
    PRODUCTS_PER_SUM,
    Modulus,
    add_product,
    empty_sum,
    inverse,
    modulus_of,
    multiply,
    reduce,
    residue_of_sum,
)


class Pass(NamedTuple):
    """What depends on the problem alone."""

    ranks: Integers
    arrows: Integers
    signs: NDArray[np.int8]
    """Of ζ·d, for each cell."""
    spans: NDArray[np.uint16]
    """P_i(d) takes U_i only at the ranks from spans[d, i, 0] up to spans[d, i, 1]. The rest is zero, or unused."""
    slabs: Integers
    """U_i is held only for the current ranks of the earlier nodes, from this vector on."""
    ray_signs: Floats
    ray_exponents: Integers
    """s_k = sign·q^exponent·T(k·n) on the ray of the primitive vector n. They start at k = 1."""


class Room(NamedTuple):
    """For one thread."""

    cell: Integers
    """One rank for each node."""
    slabs: Floats
    weights: Floats
    """z_i^k/(q;q)_k at the vector i·(largest rank + 1) + k."""
    inverse_pochhammers: Floats
    """A vector for each rank."""
    summands: Floats
    """A vector for each node: P_i."""
    on_ray: Floats
    """Two vectors for each multiple k: s_k, and L_k."""


@subroutine
def _power(base: Lanes, exponent: int, modulus: Modulus) -> Lanes:
    result = broadcast(1.0)
    while exponent:
        if exponent & 1:
            result = multiply(result, base, modulus)
        base, exponent = multiply(base, base, modulus), exponent >> 1
    return result


@inline
def _convolution(left: Floats, first: int, right: Floats, last: int, count: int, modulus: Modulus) -> Lanes:
    """Σ_j (vector first + j of `left`)·(vector last − j of `right`), over j < count."""
    result = broadcast(0.0)
    for start in range(0, count, PRODUCTS_PER_SUM):
        total = empty_sum()
        for j in range(start, min(start + PRODUCTS_PER_SUM, count)):
            total = add_product(total, load(left, first + j), load(right, last - j))
        result = residue_of_sum(total, result, modulus)
    return result


@subroutine
def _fill_inverse_pochhammers(q: Lanes, largest: int, table: Floats, modulus: Modulus) -> None:
    power = product = broadcast(1.0)
    for rank in range(1, largest + 1):
        power = multiply(power, q, modulus)
        store(table, rank - 1, reduce(1.0 - power, modulus))
        product = multiply(product, load(table, rank - 1), modulus)
    store(table, largest, inverse(product, modulus))
    for rank in range(largest - 1, -1, -1):
        store(table, rank, multiply(load(table, rank + 1), load(table, rank), modulus))


@subroutine
def _fill_weights(problem: Pass, node: int, start: int, q: Lanes, room: Room, modulus: Modulus) -> None:
    exponent = 0
    for earlier in range(node):
        exponent += problem.arrows[earlier, node] * room.cell[earlier]
    z = power = _power(q, exponent, modulus)
    for rank in range(1, problem.ranks[node] + 1):
        store(room.weights, start + rank, multiply(power, load(room.inverse_pochhammers, rank), modulus))
        power = multiply(power, z, modulus)


@compiled
def logarithm_at_points(problem: Pass, prime: float, points: Floats, room: Room) -> None:
    """Replace the 16 values of q by those of L_ℓ, where N = ℓ·n and L_k = k·s_k − Σ_{0<j<k} L_j·s_{k−j}."""
    modulus, q, ranks, cell = modulus_of(prime), load(points, 0), problem.ranks, room.cell
    nodes, multiples, found, stride = len(ranks), len(problem.ray_signs), 0, len(room.inverse_pochhammers) // LANES
    _fill_inverse_pochhammers(q, stride - 1, room.inverse_pochhammers, modulus)
    for node in range(nodes):
        cell[node] = 0
        store(room.slabs, problem.slabs[node], broadcast(1.0))
        _fill_weights(problem, node, node * stride, q, room, modulus)

    for position in range(1, len(problem.signs)):
        raised = nodes - 1
        while cell[raised] == ranks[raised]:
            cell[raised], raised = 0, raised - 1
        cell[raised] += 1
        for node in range(raised + 1, nodes):
            _fill_weights(problem, node, node * stride, q, room, modulus)

        # In the slab of a node its own rank runs fastest, so that a sum reads consecutive vectors.
        total, line = broadcast(0.0), 0
        for node in range(nodes - 1, -1, -1):
            first, end = np.int64(problem.spans[position, node, 0]), np.int64(problem.spans[position, node, 1])
            start, last = problem.slabs[node] + line * (ranks[node] + 1), node * stride + cell[node] - first
            summand = _convolution(room.slabs, start + first, room.weights, last, int(end - first), modulus)
            store(room.summands, node, summand)
            total, line = reduce(total + summand, modulus), line * (ranks[node] + 1) + cell[node]

        if problem.signs[position] == 0:
            factor = _power(q, problem.ray_exponents[found] % (np.int64(prime) - 1), modulus) * problem.ray_signs[found]
            store(room.on_ray, found, multiply(total, factor, modulus))
            found += 1

        # U_i(d) = U_0(d) + Σ_{j<i} P_j(d), here from the last node back.
        value, line = broadcast(0.0) if problem.signs[position] < 0 else total, 0
        for node in range(nodes - 1, -1, -1):
            value, line = reduce(value - load(room.summands, node), modulus), line * (ranks[node] + 1) + cell[node]
            store(room.slabs, problem.slabs[node] + line, value)

    for k in range(multiples):
        lower = _convolution(room.on_ray, multiples, room.on_ray, k - 1, k, modulus)
        store(room.on_ray, multiples + k, reduce(multiply(load(room.on_ray, k), k + 1.0, modulus) - lower, modulus))
    store(points, 0, load(room.on_ray, 2 * multiples - 1))
