"""The values of one piece of `series/pieces.py`, by the compiled pass. Its twin is `series/packed_count.py`."""

from collections.abc import Callable
from functools import lru_cache
from math import comb

import numpy as np
from numpy.typing import NDArray

from flintquiver.kernel.compiled.lanes import LANES, new_vectors
from flintquiver.kernel.compiled.primes import prime
from flintquiver.kernel.compiled.reineke import Pass, Room, logarithm_at_points
from flintquiver.quivers.lattice import (
    Matrix,
    Vector,
    bilinear,
    box_size,
    box_values,
    dot,
    ray,
    submatrix,
    topological_order,
)
from flintquiver.quivers.stability import made_generic
from flintquiver.series.pieces import Piece


def piece_values(
    adjacency: Matrix, ranks: Vector, stability: Vector, piece: Piece, is_wanted: Callable[[], bool] = lambda: True
) -> list[int]:
    """L at each point of the piece. Once `is_wanted` says no, this stops early, and the result is of no use."""
    problem, modulus, stride = _prepared(adjacency, ranks, stability), prime(piece.prime_index), max(ranks) + 1
    sizes = int(problem.slabs[-1]), len(ranks) * stride, stride, len(ranks), 2 * len(problem.ray_signs)
    room = Room(np.empty(len(ranks), np.int64), *map(new_vectors, sizes))
    points = (np.array(piece.points()) + modulus // 2) % modulus - modulus // 2
    values = points.astype(float).reshape(-1, LANES)
    for block in values:
        if is_wanted():
            logarithm_at_points(problem, float(modulus), block, room)
    return list((values.astype(np.int64).ravel() % modulus).tolist())


@lru_cache(maxsize=1)
def _prepared(adjacency: Matrix, ranks: Vector, stability: Vector) -> Pass:
    order = topological_order(adjacency)
    adjacency, stability = submatrix(adjacency, order), made_generic(stability, ranks)
    ranks, stability = (tuple(vector[node] for node in order) for vector in (ranks, stability))
    signs = np.array([(height > 0) - (height < 0) for height in box_values(stability, ranks)], np.int8)
    slabs = np.cumsum([0, *(box_size(ranks[node:]) for node in range(len(ranks)))])
    multiples = ray(ranks)
    euler_form = dot(multiples[0], multiples[0]) - bilinear(adjacency, multiples[0], multiples[0])
    exponents = [euler_form * comb(k, 2) - sum(comb(rank, 2) for rank in cell) for k, cell in enumerate(multiples, 1)]
    ray_signs = np.array([(-1) ** sum(cell) for cell in multiples], float)
    return Pass(
        np.array(ranks), np.array(adjacency), signs, _spans(ranks, signs), slabs, ray_signs, np.array(exponents)
    )


def _spans(ranks: Vector, signs: NDArray[np.int8]) -> NDArray[np.uint16]:
    """Leave out of each P_i(d) the ranks at which U_i is zero, and all of them where P_i(d) is never used."""
    spans = np.zeros((len(signs), len(ranks), 2), np.uint16)
    lines = [(box_size(ranks[:node]), rank + 1, -1) for node, rank in enumerate(ranks)]
    may_be_nonzero = signs < 0
    may_be_nonzero[0] = True
    for node, shape in enumerate(lines):
        along = may_be_nonzero.reshape(shape)
        ends = np.zeros(along.shape, np.uint16)
        ends[:, 1:] = np.maximum.accumulate(along * np.arange(1, shape[1] + 1, dtype=np.uint16)[:, None], 1)[:, :-1]
        spans[:, node, 0], spans[:, node, 1] = np.minimum(along.argmax(1, keepdims=True), ends).ravel(), ends.ravel()
        may_be_nonzero = may_be_nonzero | (ends.ravel() > 0)
    # P_i(d) is used where ζ·d ≤ 0, and where U_{i+1}(d) is. That in turn is used by the later cells along its axis.
    is_used = signs <= 0
    for node, shape in reversed(list(enumerate(lines))):
        spans[~is_used, node] = 0
        is_used = np.logical_or.accumulate(is_used.reshape(shape)[:, ::-1], 1)[:, ::-1].ravel()
    return spans
