"""A large Higgs problem as independent pieces, and its index from their values. `compiled/higgs.py` computes a piece.

Write Ω(N) = (−y)^−D·B(q), where D is the dimension of the moduli space and B its Poincaré polynomial. A *piece* is a
prime and a range of the points q_j = 3^(2j+1). Its values are those of the plethystic logarithm L at these points. With
N = ℓ·n for a primitive n, κ = n·n − a(n,n), and B_k the polynomial of k·n,

    L = −Σ_{km=ℓ} (−1)^(κk(m+1)) · k · q^(κmk(k−1)/2) · B_k(q^m)/(1 − q^m).

The term m = 1 gives B at the points. As B(1/q) = q^−D·B(q), it is then also known at their inverses, and both together
are one geometric progression.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from math import gcd, prod
from typing import NamedTuple

from flint import fmpz_poly

from flintquiver.kernel import graded
from flintquiver.kernel.compiled.primes import GENERATOR, prime
from flintquiver.kernel.graded import Graded
from flintquiver.kernel.progressions import evaluate, highest_coefficients, progression
from flintquiver.quivers.lattice import Matrix, Vector, bilinear, box_size, dot, expected_dimension, primitive
from flintquiver.series.higgs import betti_bound

POINTS_AT_ONCE = 16

LEAST_STEPS, MOST_PIECES = 1 << 27, 4096
"""A piece has so many steps of the pass, a fraction of a second's work, or more if there would be too many pieces.

Which pieces there are depends on the problem alone, so that a run on another machine finds those of an earlier one.
"""


class Piece(NamedTuple):
    """The points q_j with first ≤ j < first + count, modulo the prime with this index."""

    prime_index: int
    first: int
    count: int  # type: ignore[assignment]

    def points(self) -> list[int]:
        modulus = prime(self.prime_index)
        return progression(pow(GENERATOR, 2 * self.first + 1, modulus), GENERATOR**2, self.count, modulus)


class PiecedProblem:
    """The pieces of a problem whose expected dimension is not negative. The last serves only as a check."""

    def __init__(self, adjacency: Matrix, ranks: Vector) -> None:
        self._dimension, self._multiple = expected_dimension(adjacency, ranks), gcd(*ranks)
        self._euler_form = dot(root := primitive(ranks), root) - bilinear(adjacency, root, root)
        self._primes, bound = [prime(0)], betti_bound(adjacency, ranks)
        while prod(self._primes) <= bound:
            self._primes.append(prime(len(self._primes)))
        blocks = self._dimension // 2 // POINTS_AT_ONCE + 1
        step = max(LEAST_STEPS // (box_size(ranks) * sum(ranks)), blocks * len(self._primes) // MOST_PIECES) + 1
        self.pieces = [
            Piece(index, POINTS_AT_ONCE * block, POINTS_AT_ONCE * min(step, blocks - block))
            for index in range(len(self._primes))
            for block in range(0, blocks, step)
        ]
        self.pieces.append(Piece(len(self._primes), POINTS_AT_ONCE * blocks, POINTS_AT_ONCE))

    def index(self, values: Mapping[Piece, Sequence[int]], divisors: Mapping[int, Graded]) -> Graded | None:
        """Ω(N), or None if it fails its check. `divisors` holds Ω(k·n) for each proper divisor k of ℓ."""
        *pieces, check = self.pieces
        residues = []
        for index in range(len(self._primes)):
            logarithms = list(chain.from_iterable(values[piece] for piece in pieces if piece.prime_index == index))
            whole = Piece(index, 0, self._dimension // 2 + 1)
            residues.append(self._lower_half(whole, self._poincare_values(whole, logarithms, divisors)))
        half = list(_chinese_remainders(residues, self._primes))
        betti = half + half[: (self._dimension + 1) // 2][::-1]

        # A wrong value, or too few primes, changes the polynomial modulo a prime that has had no part in it.
        expected = self._poincare_values(check, values[check], divisors)
        if evaluate(betti, check.points()[0], GENERATOR**2, check.count, prime(check.prime_index)) != expected:
            return None
        return graded.trimmed(graded.scalar(fmpz_poly(betti) * (-1) ** self._dimension, -self._dimension))

    def _poincare_values(self, piece: Piece, logarithms: Sequence[int], divisors: Mapping[int, Graded]) -> list[int]:
        """B at the points of the piece, from L there."""
        modulus, points, kappa = prime(piece.prime_index), piece.points(), self._euler_form
        first, ratio, total = points[0], GENERATOR**2, list(logarithms[: piece.count])

        def powers(exponent: int, factor: int) -> list[int]:
            """factor·q^exponent at each point."""
            return progression(
                factor * pow(first, exponent, modulus), pow(ratio, exponent, modulus), piece.count, modulus
            )

        for k, index in divisors.items():
            m, dimension = self._multiple // k, 1 - kappa * k * k
            for power, polynomial in index.values():
                betti = [0] * ((power + dimension) // 2) + [int(value) for value in polynomial.coeffs()]
                at_powers = evaluate(betti, pow(first, m, modulus), pow(ratio, m, modulus), piece.count, modulus)
                factors = powers(kappa * m * k * (k - 1) // 2, -k if (kappa * k * (m + 1) + dimension) % 2 else k)
                for j, (value, factor, q_to_m) in enumerate(zip(at_powers, factors, powers(m, 1), strict=True)):
                    total[j] += value * factor * pow(1 - q_to_m, -1, modulus)
        factors = powers(-kappa * self._multiple * (self._multiple - 1) // 2, pow(self._multiple, -1, modulus))
        return [(q - 1) * factor * value % modulus for q, factor, value in zip(points, factors, total, strict=True)]

    def _lower_half(self, whole: Piece, values: list[int]) -> list[int]:
        """The coefficients of B up to the middle, modulo one prime."""
        modulus, ratio, dimension = prime(whole.prime_index), GENERATOR**2, self._dimension
        factors = progression(
            pow(GENERATOR, -dimension, modulus), pow(ratio, -dimension, modulus), whole.count, modulus
        )
        at_inverses = [value * factor % modulus for value, factor in zip(values, factors, strict=True)]
        first = pow(GENERATOR, 1 - 2 * whole.count, modulus)
        # B is a palindrome, so its highest coefficients are its lowest. D + 1 points fix it.
        return highest_coefficients((at_inverses[::-1] + values)[: dimension + 1], first, ratio, whole.count, modulus)


def _chinese_remainders(residues: Sequence[Sequence[int]], primes: Sequence[int]) -> Iterator[int]:
    """For each column, the least integer ≥ 0 that has these residues."""
    modulus = prod(primes)
    units = [modulus // own * pow(modulus // own, -1, own) for own in primes]
    return (dot(column, units) % modulus for column in zip(*residues, strict=True))
