"""The integrals over a moduli space by localization, which is the plain twin of the pass in `volume.py`.

Martin's Abelianization splits node i into d_i vertices of rank 1, each with the FI parameter ζ_i and a Chern root u.
A torus acts on the m-th arrow of that quiver with the weight w = 2^m. Its fixed points are the stable spanning trees,
on whose arrows r → s the roots solve u_s − u_r + w = 0. For f of degree dim M, unchanged by a shift of all the roots,

    ∫ f = Σ_trees f(u) Π_{r≠s at one node} (u_r − u_s) / ( Π d_i! · Π_{arrows off the tree} (u_s − u_r + w) ).
"""

from collections.abc import Sequence
from itertools import combinations, count, islice, permutations, product
from math import factorial, prod
from typing import Any

from flint import fmpq, fmpz_poly

from flintquiver.intersections.ring import ChernRing, Integral
from flintquiver.progress import tracked
from flintquiver.quivers.graphs import Edge, spanning_tree, tree_walk
from flintquiver.quivers.lattice import Vector
from flintquiver.quivers.merged import MergedQuiver
from flintquiver.quivers.stability import made_generic


def integral_by_localization(quiver: MergedQuiver) -> Integral:
    """The integral over a moduli space that is not empty, and in which every semistable point is stable."""
    ring, dimension = ChernRing(quiver.ranks), quiver.expected_dimension(quiver.ranks)
    # Each factor GL(n) of the gauge group, as its node and its n vertices.
    numbers = count()
    factors = [
        (node, tuple(islice(numbers, quiver.ranks[node] // len(block))))
        for node, block in enumerate(quiver.blocks)
        for _ in block
    ]
    homes = [node for node, vertices in factors for _ in vertices]
    ranks = tuple(len(vertices) for _, vertices in factors)
    generic = made_generic(tuple(quiver.stability[node] for node, _ in factors), ranks)
    stability = [value for value, rank in zip(generic, ranks, strict=True) for _ in range(rank)]
    powers_of_two = (2**power for power in count())
    weights = {
        (tail, head): list(islice(powers_of_two, arrows))
        for tail, head in permutations(range(len(homes)), 2)
        if (arrows := quiver.arrows[homes[tail]][homes[head]])
    }

    variables = [(node, degree) for node, places in enumerate(ring.variables) for degree in places]
    degrees = [degree for _, degree in variables]
    monomials = _monomials([ring.chern_class(*variable) for variable in variables], degrees, dimension, ring.one)
    trees = [edges for edges in combinations(weights, len(homes) - 1) if _is_stable_tree(edges, stability)]
    # Each sum is an integer, but its terms have a vast common denominator. So each term is rounded down to a multiple
    # of 1/precision. All of them together lose less than 1, and rounding the sum up makes it exact.
    precision, sums = 1 + sum(prod(len(weights[edge]) for edge in tree) for tree in trees), [0] * len(monomials)
    anchor_rank = quiver.ranks[ring.anchor]
    for tree in tracked("Localization", trees):
        for chosen in product(*map(weights.__getitem__, tree)):
            roots = _roots(tree, chosen)
            numerator = precision * prod(roots[r] - roots[s] for _, group in factors for r, s in permutations(group, 2))
            denominator = prod(roots[s] - roots[r] + w for (r, s), ws in weights.items() for w in ws if w not in chosen)
            # The twist that makes c_1(U_o) = 0, with all the roots scaled by d_o to keep them whole.
            shift = sum(root for root, node in zip(roots, homes, strict=True) if node == ring.anchor)
            chern = [fmpz_poly([1]) for _ in quiver.ranks]
            for root, node in zip(roots, homes, strict=True):
                chern[node] *= fmpz_poly([1, anchor_rank * root - shift])
            values = _monomials([int(chern[node][degree]) for node, degree in variables], degrees, dimension, numerator)
            sums = [total + value // denominator for total, value in zip(sums, values, strict=True)]
    scale = anchor_rank**dimension * prod(map(factorial, ranks))
    terms = (monomial * fmpq(-(-total // precision), scale) for monomial, total in zip(monomials, sums, strict=True))
    return sum(terms, ring.zero)


def _is_stable_tree(edges: Sequence[Edge], stability: Sequence[int]) -> bool:
    """Whether the edges span all the vertices, and ζ has a negative sum beyond the head of each."""
    tree = spanning_tree(dict(enumerate(edges)))
    if len(tree) < len(stability) - 1:
        return False
    beyond = list(stability)
    for number, nearer, farther in reversed(tree_walk(tree)):
        if (beyond[farther] < 0) != (farther == tree[number][1]):
            return False
        beyond[nearer] += beyond[farther]
    return True


def _roots(tree: Sequence[Edge], weights: Vector) -> list[int]:
    """The solution of u_s − u_r + w = 0 with u_0 = 0."""
    roots = [0] * (len(tree) + 1)
    for number, nearer, farther in tree_walk(dict(enumerate(tree))):
        roots[farther] = roots[nearer] + (weights[number] if nearer == tree[number][1] else -weights[number])
    return roots


def _monomials(variables: Sequence[Any], degrees: Sequence[int], total: int, coefficient: Any) -> list[Any]:
    """The coefficient times each monomial of this total degree, in an order that depends on the degrees alone."""
    by_degree: list[list[Any]] = [[coefficient], *([] for _ in range(total))]
    for variable, step in zip(variables, degrees, strict=True):
        for degree in range(step, total + 1):
            by_degree[degree] += [variable * monomial for monomial in by_degree[degree - step]]
    return by_degree[total]
