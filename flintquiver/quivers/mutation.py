"""Mutation of generalized quivers (Manschot, Pioline and Sen, arXiv:1302.5498, appendix A.7). [x]₊ is max(0, x)."""

from fractions import Fraction

from flintquiver.quivers.lattice import Matrix, Vector, dot, support


def mutated_dsz(dsz: Matrix, node: int, multiplicity: int) -> Matrix:
    """a_ij → −a_ij if k is i or j, and else a_ij + M [a_ik a_kj]₊ sign(a_kj). It is the same on both sides."""

    def entry(i: int, j: int) -> int:
        if node in (i, j):
            return -dsz[i][j]
        return dsz[i][j] + multiplicity * max(0, dsz[i][node] * dsz[node][j]) * (1 if dsz[node][j] > 0 else -1)

    return tuple(tuple(entry(i, j) for j in range(len(dsz))) for i in range(len(dsz)))


def mutation_weights(dsz: Matrix, node: int, side: str, multiplicity: int) -> Vector:
    """w_j = M [a_jk]₊ on the right, and M [−a_jk]₊ on the left."""
    return tuple(multiplicity * max(0, row[node] if side == "right" else -row[node]) for row in dsz)


def mutated_vector(vector: Vector, node: int, weights: Vector) -> Vector:
    """N_k → −N_k + Σ_j w_j N_j."""
    return (*vector[:node], dot(weights, vector) - vector[node], *vector[node + 1 :])


def mutated_fi(fi: tuple[Fraction, ...], node: int, weights: Vector) -> tuple[Fraction, ...]:
    """ζ_k → −ζ_k, and ζ_i → ζ_i + w_i ζ_k."""
    return tuple(-value if i == node else value + weights[i] * fi[node] for i, value in enumerate(fi))


def mutated_single_centered_charge(dsz: Matrix, charge: Vector, node: int, multiplicity: int) -> Vector:
    """γ_k → −γ_k + M Σ_j γ_j [a_jk]₊ − M [Σ_j γ_j a_jk]₊, with the multiples of the node itself fixed.

    That is the smaller of the left and the right mutation of γ, and so it is its own inverse.
    """
    if support(charge) == (node,):
        return charge
    sides = (mutation_weights(dsz, node, side, multiplicity) for side in ("left", "right"))
    return min(mutated_vector(charge, node, weights) for weights in sides)
