"""Numbers of points over a field of q elements: of the strata, of the stable locus and of the moduli space.

Let R(e) count the semistable representations, and G(e) the gauge group. Mozgovoy and Reineke's formula inverts
Σ R(e)/G(e) x^e, over ζ·e = 0, for the product x^e x^f = q^−χ(e,f) x^(e+f). With the commutative plethystic exponential,

    that inverse = Exp( Σ stable(e) x^e / (1 − q) ),        Σ moduli(e) x^e = Exp( Σ stable(e) x^e ).

A series here holds G(e) times its coefficient of x^e, so that all the arithmetic is on polynomials in q.
"""

from collections.abc import Callable, Sequence
from functools import cache
from math import comb, gcd, prod

from flint import fmpz_poly

from flintquiver.algebra.numbers import divisors
from flintquiver.kernel.qseries import gaussian_binomial, pochhammer
from flintquiver.progress import tracked
from flintquiver.quivers.lattice import Matrix, Vector, bilinear, difference, submatrix
from flintquiver.quivers.merged import MergedQuiver, splittings
from flintquiver.quivers.orbits import Cells, single_nodes
from flintquiver.quivers.stability import integer_stability
from flintquiver.series.point_count import plain_counts

_ZERO, _ONE, _Q = fmpz_poly(), fmpz_poly([1]), fmpz_poly([0, 1])


def stratum_counter(arrows: Matrix, stability: Vector) -> Callable[[Sequence[Vector]], fmpz_poly]:
    """The function that counts the representations of a Harder–Narasimhan type.

    Such a representation is a flag, a semistable representation on each step, and any arrows from later steps to
    earlier ones.
    """

    @cache
    def semistable(part: Vector) -> fmpz_poly:
        cells = Cells(part, single_nodes(len(part)))
        return plain_counts(arrows, cells, integer_stability(stability, part), [cells.size - 1])[0]

    @cache
    def first_step(part: Vector, whole: Vector) -> fmpz_poly:
        subspaces = prod(map(gaussian_binomial, whole, part), start=_ONE)
        return (subspaces * semistable(part)).left_shift(bilinear(arrows, difference(whole, part), part))

    def count(parts: Sequence[Vector]) -> fmpz_poly:
        points, whole = _ONE, tuple(map(sum, zip(*parts, strict=True)))
        for part in parts:
            points, whole = points * first_step(part, whole), difference(whole, part)
        return points

    return count


def stable_counts(quiver: MergedQuiver) -> dict[Vector, fmpz_poly]:
    """stable(e) for each e with ζ·e = 0.

    The degree derivative of F = Exp(f) gives |e| F(e) = Σ L(g) F(e − g), with L(g) = Σ_{m | g} |g/m| ψ_m f(g/m).
    """
    semistable = _semistable_counts(quiver)
    inverse = {(0,) * len(quiver.ranks): _ONE}
    logarithm: dict[Vector, fmpz_poly] = {}
    stable: dict[Vector, fmpz_poly] = {}
    for cell in tracked("Stable points", quiver.level):
        inverse_term, lower_terms = _ZERO, _ZERO
        for part, rest in splittings(cell, semistable):
            term = _subspaces(quiver, cell, part) * inverse[rest]
            arrows = bilinear(quiver.arrows, part, rest)
            inverse_term -= (term * semistable[part]).left_shift(arrows)
            if any(rest):
                lower_terms += (term * logarithm[part]).left_shift(quiver.euler_form(part, rest) + arrows)
        inverse[cell] = inverse_term
        logarithm[cell] = leading = sum(cell) * inverse_term - lower_terms
        group = _group_order(quiver, cell)
        for order, root in _roots(quiver, cell)[1:]:
            leading -= sum(root) * stable[root].inflate(order) * (group / (1 - _Q**order))
        stable[cell] = leading * (1 - _Q) / (sum(cell) * group)
    return stable


def moduli_count(quiver: MergedQuiver, stable: dict[Vector, fmpz_poly]) -> fmpz_poly:
    """moduli(d): a point of the moduli space is a multiset of stable points, defined over the field as a whole."""
    logarithm = {
        cell: sum((sum(root) * stable[root].inflate(order) for order, root in _roots(quiver, cell)), _ZERO)
        for cell in quiver.level
    }
    moduli = {(0,) * len(quiver.ranks): _ONE}
    for cell in quiver.level:
        pairs = splittings(cell, logarithm)
        terms = (_choices_of_twins(quiver, cell, part) * logarithm[part] * moduli[rest] for part, rest in pairs)
        moduli[cell] = sum(terms, _ZERO) / sum(cell)
    return moduli[quiver.ranks]


def _semistable_counts(quiver: MergedQuiver) -> dict[Vector, fmpz_poly]:
    """R(e) for ζ·e = 0. Reineke's pass takes the twins as separate nodes, and finds their orbits itself."""
    homes = sorted((twin, node) for node, block in enumerate(quiver.blocks) for twin in block)
    nodes = [node for _, node in homes]
    cells = Cells(quiver.unmerged([quiver.ranks])[0], quiver.blocks)
    positions = [cells.position(quiver.unmerged([cell])[0]) for cell in quiver.level]
    stability = tuple(quiver.stability[node] for node in nodes)
    counts = plain_counts(submatrix(quiver.arrows, nodes), cells, stability, positions)
    return dict(zip(quiver.level, counts, strict=True))


def _roots(quiver: MergedQuiver, cell: Vector) -> list[tuple[int, Vector]]:
    """Each (m, e) with m·e = cell, from m = 1. A vector with a twin of rank 1 is primitive."""
    orders = [1] if quiver.twins_in(cell) else divisors(gcd(*cell))
    return [(order, tuple(rank // order for rank in cell)) for order in orders]


def _choices_of_twins(quiver: MergedQuiver, cell: Vector, part: Vector) -> int:
    return prod(comb(rank, part[node]) for node, rank in enumerate(cell) if quiver.is_merged(node))


def _subspaces(quiver: MergedQuiver, cell: Vector, part: Vector) -> fmpz_poly:
    """The number of graded subspaces of dimension `part`. Times q^(e·f) it is G(e + f)/(G(e) G(f))."""
    binomials = (gaussian_binomial(rank, part[node]) for node, rank in enumerate(cell) if not quiver.is_merged(node))
    return _choices_of_twins(quiver, cell, part) * prod(binomials, start=_ONE)


def _group_order(quiver: MergedQuiver, cell: Vector) -> fmpz_poly:
    order = (_Q - 1) ** quiver.twins_in(cell)
    for node, rank in enumerate(cell):
        if not quiver.is_merged(node):
            order *= (-1) ** rank * pochhammer(rank).left_shift(comb(rank, 2))
    return order
