"""All the integrals over a moduli space at once, by Reineke's pass on the volume polynomial

    V(t) = ∫ exp( Σ t_ik c_k(U_i) ),        in which t_ik has weight k, and V has the weight D = dim M.

By the theorem of Gross, Joyce and Tanaka, V crosses walls by the same formula as the counts of representations,
with a Lie bracket in place of the commutator of the quantum torus. Let X_i be the bracket with the simple
representation at node i. Where the counts have a quantum dilogarithm for each node, V has exp(X_i), and the pass is

    T(e) = Σ_{f<e} Π_i X_i^(e_i−f_i)/(e_i−f_i)! · S(f),        S(e) = −T(e) if ζ·e < 0, and else 0,

with the sources acting first. S(0) stands for the derivation that multiplies by the rank e_o at the anchor o. So
X_o S(0) = 1, every other X_i S(0) = 0, and V = T(d)/d_o. This form of the theorem, and the formula for X_i below, are
checked against localization and are not proved.
"""

from functools import cache
from math import factorial, prod

from flint import fmpq_mpoly

from flintquiver.intersections.ring import ChernRing, Integral
from flintquiver.progress import progress
from flintquiver.quivers.lattice import Vector, box, dot, topological_order, unit_vector
from flintquiver.quivers.merged import MergedQuiver


def integral_by_pass(quiver: MergedQuiver) -> Integral:
    """The integral over the moduli space, for a quiver without cycles in which every semistable point is stable."""
    ring, order = ChernRing(quiver.ranks), topological_order(quiver.arrows)

    @cache
    def solved(cell: Vector) -> fmpq_mpoly:
        """S(e)."""
        if not any(cell):
            return ring.one
        return -lower_terms(cell, len(order)) if dot(quiver.stability, cell) < 0 else ring.zero

    @cache
    def lower_terms(cell: Vector, steps: int) -> fmpq_mpoly:
        """The terms of T(e) in which only the first `steps` nodes act. Horner's rule sums along the last of them."""
        if steps == 0:
            return ring.zero
        node, total = order[steps - 1], ring.zero
        for rank in range(cell[node]):
            start = _with_rank(cell, node, rank)
            total += solved(start) + lower_terms(start, steps - 1)
            total = _bracket(quiver, ring, node, start, total) / (cell[node] - rank)
        return total + lower_terms(cell, steps - 1)

    # The work of a cell grows about as fast as this power of its total rank.
    work = {cell: sum(cell) ** 8 for cell in box(quiver.ranks) if dot(quiver.stability, cell) < 0}
    with progress("Integrals", sum(work.values()) + 2 * sum(quiver.ranks) ** 8) as advance:
        for cell, share in work.items():
            solved(cell)
            advance(share)
        volume = lower_terms(quiver.ranks, len(order)) / quiver.ranks[ring.anchor]

    # At a merged node X^n/n! adds n twins in no particular order, but they are distinct.
    volume *= prod(factorial(len(block)) for block in quiver.blocks)
    return ring.context.from_dict({powers: value * prod(map(factorial, powers)) for powers, value in volume.terms()})


def _bracket(quiver: MergedQuiver, ring: ChernRing, node: int, cell: Vector, volume: fmpq_mpoly) -> fmpq_mpoly:
    """X_i, which takes a polynomial at e to one at e + 1_i. It adds a Chern root x to U_i, and takes a residue in x.

    Powers of x are not written, since the weight of a term tells them. So the steps work on a list of parts by weight.
    """
    if not any(cell):
        return ring.one if node == ring.anchor else ring.zero
    larger = _with_rank(cell, node, cell[node] + 1)
    weight = quiver.expected_dimension(larger)
    if volume.is_zero() or weight < 0:
        return ring.zero

    # Between the new root and the old ones, the gauge group gives a numerator and the arrows a denominator.
    parts = [ring.zero] * quiver.expected_dimension(cell) + [volume]
    for other, rank in enumerate(cell):
        power = quiver.euler_matrix[node][other] + quiver.euler_matrix[other][node]
        _multiply_by_chern_polynomial(parts, _variables(ring, other, rank), power)

    # The total Chern class of U_i gains the factor 1 + x, so c_k becomes c_k + x·c_(k−1).
    parts = (parts + [ring.zero] * weight)[: weight + 1]
    for degree, place in reversed(_variables(ring, node, cell[node])):
        _shift_variable(parts, place, ring.chern_class(node, degree + 1))

    # The last of those terms, x·c_0, gives the factor exp(t_i1).
    if node == ring.anchor:
        total = _times_anchor_exponential(ring, larger, parts)
    else:
        total = parts[0]
        for power, part in zip(range(weight, 0, -1), parts[1:], strict=True):
            total = total * (ring.chern_class(node, 1) / power) + part
    return -total if quiver.euler_form(unit_vector(node, len(cell)), cell) % 2 else total


def _multiply_by_chern_polynomial(parts: list[fmpq_mpoly], variables: list[tuple[int, int]], power: int) -> None:
    """Apply (1 + Σ_k (−1)^k ∂/∂t_k)^power in place. A sweep up the weights multiplies, and one down them divides."""
    if not variables:
        return
    weights = range(len(parts)) if power > 0 else range(len(parts) - 1, -1, -1)
    for _ in range(abs(power)):
        for weight in weights:
            if source := parts[weight]:
                for degree, place in variables:
                    if term := source.derivative(place):
                        if (degree % 2 == 0) == (power > 0):
                            parts[weight - degree] += term
                        else:
                            parts[weight - degree] -= term


def _shift_variable(parts: list[fmpq_mpoly], place: int, shift: fmpq_mpoly) -> None:
    """Substitute t → t + shift in place, by Taylor's formula. The shift weighs one more than t."""
    for weight in reversed(range(len(parts))):
        term = parts[weight]
        for power in range(1, len(parts) - weight):
            if not (term := term.derivative(place)):
                break
            term *= shift / power
            parts[weight + power] += term


def _times_anchor_exponential(ring: ChernRing, cell: Vector, parts: list[fmpq_mpoly]) -> fmpq_mpoly:
    """The top weight of exp(t_o1)·Σ parts, rewritten without t_o1.

    A twist of all the U_i changes c_k by (e_i − k + 1) c_(k−1). So on classes that it leaves alone, any polynomial

        Σ_i ( e_i t_i1 + Σ_{k≥2} (e_i − k + 1) t_ik ∂/∂t_i,k−1 ) P

    integrates to zero. With P = t_o1^(n−1) Q that trades t_o1^n Q for lower powers of t_o1, from the highest down.
    """
    rank, top = cell[ring.anchor], len(parts) - 1
    parts = [part / factorial(top - weight) for weight, part in enumerate(parts)]
    first_classes = sum((rank * ring.chern_class(node, 1) for node, rank in enumerate(cell)), ring.zero)
    raisings = [
        (place, (cell[node] - degree) * ring.chern_class(node, degree + 1))
        for node in range(len(cell))
        for degree, place in _variables(ring, node, cell[node] - 1)
    ]
    for weight in range(top):
        if traded := parts[weight] / rank:
            raised = sum((traded.derivative(place) * factor for place, factor in raisings), traded * first_classes)
            parts[weight + 1] -= raised
            if weight + 2 <= top:
                parts[weight + 2] -= traded * ((top - weight - 1) * (rank - 1) * ring.chern_class(ring.anchor, 2))
    return parts[top]


def _variables(ring: ChernRing, node: int, rank: int) -> list[tuple[int, int]]:
    """The degree and the place of each variable that a bundle of this rank has at the node."""
    return [(degree, place) for degree, place in ring.variables[node].items() if degree <= rank]


def _with_rank(cell: Vector, node: int, rank: int) -> Vector:
    return (*cell[:node], rank, *cell[node + 1 :])
