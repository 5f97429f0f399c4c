"""From the remainders of a polynomial modulo q^16 − c_0, q^16 − c_1, … to its coefficients, modulo one prime.

Write F(q) = Σ_k F_k(q)·x^k with x = q^16 and each F_k of degree below 16. The remainders are then the values at
x = c_0, c_1, … of a polynomial in x whose coefficients are vectors. Newton's form finds those with two triangular
matrices, and the corner of each serves any smaller number of blocks.
"""

from functools import lru_cache

import numpy as np

from flintquiver.kernel.compiled.jit import Floats, compiled, subroutine
from flintquiver.kernel.compiled.lanes import LANES, store
from flintquiver.kernel.compiled.points import node_of_block
from flintquiver.kernel.compiled.primes import prime
from flintquiver.kernel.compiled.residues import Modulus, combination, inverse, modulus_of, multiply, reduce

_DIFFERENCES, _COEFFICIENTS = 0, 1


def newton_matrices(primes: int, blocks: int) -> Floats:
    """The two matrices for each of the first primes, for at least this many blocks. Do not change them."""
    return _newton_matrices(primes, max(LANES, 1 << (blocks - 1).bit_length()))


@lru_cache(maxsize=16)
def _newton_matrices(primes: int, size: int) -> Floats:
    matrices = np.zeros((primes, 2, size, size))
    for index in range(primes):
        nodes = np.array([node_of_block(index, block) for block in range(size)], float)
        _fill_matrices(nodes, float(prime(index)), matrices[index, _DIFFERENCES], matrices[index, _COEFFICIENTS])
    return matrices


@compiled
def _fill_matrices(nodes: Floats, prime: float, differences: Floats, coefficients: Floats) -> None:
    """differences[i, k] = 1/Π (c_k − c_j) over j ≤ i with j ≠ k, and coefficients[j, k] = [x^j] Π_{i<k} (x − c_i)."""
    modulus, size = modulus_of(prime), len(nodes)
    for k in range(size):
        product = 1.0
        for j in range(size):
            if j != k:
                product = multiply(nodes[k] - nodes[j], product, modulus)
        weight = inverse(product, modulus)
        for i in range(size - 1, k - 1, -1):
            differences[i, k], weight = weight, multiply(nodes[k] - nodes[i], weight, modulus)
    coefficients[0, 0] = 1.0
    for k in range(1, size):
        for j in range(k + 1):
            raised = coefficients[j - 1, k - 1] if j else 0.0
            coefficients[j, k] = reduce(raised - multiply(coefficients[j, k - 1], nodes[k - 1], modulus), modulus)


@subroutine
def interpolate(remainders: Floats, wanted: int, matrices: Floats, modulus: Modulus) -> None:
    """Replace the first `wanted` vectors of the remainders by those of the coefficients. The others are used up."""
    blocks = len(remainders) // LANES
    for i in range(blocks - 1, -1, -1):
        store(remainders, i, combination(matrices[_DIFFERENCES, i], remainders, 0, i + 1, modulus))
    for j in range(wanted):
        store(remainders, j, combination(matrices[_COEFFICIENTS, j, j:], remainders, j, blocks - j, modulus))
