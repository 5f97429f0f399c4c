"""The χ_y genus by localization (Atiyah and Bott, Topology 23 (1984)), in the chambers where it is a theorem.

Let a node of rank 1, the hub, lie on every cycle, and let its FI parameter be the only positive one. A representation
is then stable if the hub generates it. Without the arrows into the hub, the moduli space is a tower of Grassmannians:
each V_j is a quotient of the sum of the V_i over the arrows i → j. An arrow from j into the hub imposes the vanishing
of a generic section of V_j. By Bertini's theorem the zero locus is smooth and compact, of the expected dimension δ.

A torus scales the arrows. With τ the tangent weights at a fixed point of the tower, and ρ those of the relations,

    Ω(t = y) = (−y)^−δ Σ_points (Π ρ / Π τ) · [x^δ] Π Q(τx) / Π Q(ρx),        Q(x) = x(1 − q)/(1 − e^(−x(1−q))) + qx.

This shares no computation with the series, and each is tested against the other.
"""

from collections.abc import Iterator
from itertools import combinations
from math import comb, factorial, prod
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from flintquiver.algebra.expression import Laurent
from flintquiver.potential.cycles import hubs
from flintquiver.progress import tracked
from flintquiver.quivers.lattice import Matrix, Vector, antisymmetrized, apply, as_matrix, dot, topological_order


class Tower(NamedTuple):
    """A moduli space in which the hub generates every stable representation."""

    arrows: Matrix
    ranks: Vector
    hub: int
    sign: int
    """That of the hub's FI parameter. For −1, `arrows` are those of the opposite quiver, which has the same index."""

    @property
    def stability(self) -> Vector:
        """One point of the chamber, for the quiver as it was given."""
        return tuple(self.sign * (sum(self.ranks) * (node == self.hub) - 1) for node in range(len(self.ranks)))

    @property
    def grassmannians(self) -> list[tuple[int, int]]:
        """For each node but the hub, the rank of all that flows into it, and its own."""
        inflows = (dot(column, self.ranks) for column in zip(*self.arrows, strict=True))
        return [pair for node, pair in enumerate(zip(inflows, self.ranks, strict=True)) if node != self.hub]

    @property
    def dimension(self) -> int:
        """δ. The moduli space is empty if it is negative."""
        relations = dot((row[self.hub] for row in self.arrows), self.ranks)
        return sum(rank * (inflow - rank) for inflow, rank in self.grassmannians) - relations

    @property
    def point_count(self) -> int:
        """The number of fixed points to be summed."""
        return prod(comb(*pair) for pair in self.grassmannians) if self.dimension >= 0 else 0


def towers(arrows: Matrix, ranks: Vector) -> list[Tower]:
    """One for each hub and each sign of its FI parameter."""
    opposite = as_matrix(zip(*arrows, strict=True))
    return [Tower(own, ranks, hub, sign) for hub in hubs(arrows, ranks) for own, sign in ((arrows, 1), (opposite, -1))]


def towers_in_chamber(arrows: Matrix, ranks: Vector, stability: Vector) -> list[Tower]:
    """Those whose chamber holds this stability, or borders on it across a threshold that is no wall."""
    canonical = apply(antisymmetrized(arrows), ranks)

    def fits(node: int, sign: int) -> bool:
        return sign * stability[node] < 0 or stability[node] == canonical[node] == 0

    nodes = range(len(ranks))
    return [
        tower for tower in towers(arrows, ranks) if all(node == tower.hub or fits(node, tower.sign) for node in nodes)
    ]


def localized_genus(tower: Tower) -> Laurent:
    """Ω at t = y."""
    if not (count := tower.point_count):
        return Laurent(0)
    dimension = tower.dimension
    logarithm, total = _logarithmic_derivative(dimension), fmpq_poly()
    for tangents, relations in tracked("Fixed points", _fixed_points(tower), count):
        if all(relations):
            # The exponential of Σ_m (Σ τ^m − Σ ρ^m) x^m [x^m] log Q, from its differential equation.
            slopes, series = [], [fmpq_poly([1])]
            for m, coefficient in enumerate(logarithm, 1):
                slopes.append(coefficient * (sum([tau**m for tau in tangents]) - sum([rho**m for rho in relations])))
                series.append(_convolution(slopes, series) / m)
            total += series[dimension] * fmpq(prod(relations), prod(tangents))
    return Laurent({2 * power - dimension: (-1) ** dimension * value for power, value in enumerate(total.coeffs())})


def _fixed_points(tower: Tower) -> Iterator[tuple[list[int], list[int]]]:
    """The weights τ and ρ at each fixed point. There each V_j is spanned by paths from the hub."""
    arrows, ranks, hub, _ = tower
    opened = as_matrix([count * (head != hub) for head, count in enumerate(row)] for row in arrows)
    order = [node for node in topological_order(opened) if node != hub]
    # The arrows get the weights under which the paths from the hub to each node have the weights 0, 1, 2, ….
    paths = {hub: 1}
    inflows: dict[int, list[tuple[int, int]]] = {}
    for head in order:
        tails = [tail for tail, row in enumerate(opened) for _ in range(row[head])]
        inflows[head], paths[head] = [], 0
        for tail in tails:
            inflows[head].append((tail, paths[head]))
            paths[head] += paths[tail]

    def extended(spaces: dict[int, Vector], tangents: list[int]) -> Iterator[tuple[list[int], list[int]]]:
        if len(spaces) == len(ranks):
            # Each relation may be given any further weight. These make Π ρ vanish at many points.
            yield tangents, [v - shift for node in order for shift in range(arrows[node][hub]) for v in spaces[node]]
            return
        node = order[len(spaces) - 1]
        available = [v + weight for tail, weight in inflows[node] for v in spaces[tail]]
        for chosen in combinations(available, ranks[node]):
            own = [v - other for other in available if other not in chosen for v in chosen]
            yield from extended(spaces | {node: chosen}, tangents + own)

    return extended({hub: (0,)}, [])


def _logarithmic_derivative(dimension: int) -> list[fmpq_poly]:
    """The coefficients of x, …, x^dimension in x Q′(x)/Q(x), as polynomials in q."""
    q = fmpq_poly([0, 1])
    genus = [(q - 1) ** m * fmpq.bernoulli(m) / factorial(m) + (q if m == 1 else 0) for m in range(dimension + 1)]
    coefficients: list[fmpq_poly] = []
    for m in range(1, dimension + 1):
        coefficients.append(m * genus[m] - _convolution(coefficients, genus[1:m]))
    return coefficients


def _convolution(left: list[fmpq_poly], right: list[fmpq_poly]) -> fmpq_poly:
    return sum([first * second for first, second in zip(left, reversed(right), strict=True)], fmpq_poly())
