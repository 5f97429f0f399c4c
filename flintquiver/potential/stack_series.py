"""The series A at t = y for a generic superpotential: the χ_y genus of the stack of all representations.

With h = Σ a_ij d_i d_j, and n_k the average over all nodes of the edges' factors E_k (see `averages`),

    A(d)·Π_i (q;q)_{d_i} = (−y)^h y^|d| Σ_k y^R(k) n_k(1/q),

summed over the circulations k, whose R-charge is R(k). This is the constant term of the integrand whose Jeffrey–Kirwan
residues give the χ_y genus (Hori, Kim and Yi, arXiv:1407.2567). The formula is checked by computer, and not proved.

As n_k has degree at most h, the *reduced* series Σ_k y^R(k) q^h n_k(1/q) has no negative power of y.
"""

from functools import cache
from math import comb
from typing import NamedTuple

from flint import fmpz_poly

from flintquiver.algebra.expression import Laurent
from flintquiver.kernel.qseries import inverse_series, pochhammer_product, reduced_pochhammer
from flintquiver.potential.averages import Network, averages
from flintquiver.potential.circulations import Channel, narrow_order, sum_over_circulations
from flintquiver.potential.cycles import edges_on_cycles
from flintquiver.potential.r_charges import default_r_charges
from flintquiver.progress import tracked
from flintquiver.quivers.lattice import Matrix, Vector, bilinear, box, box_size, difference, dot, submatrix, support


class ChargedQuiver(NamedTuple):
    """A quiver with ranks, and with R-charges that are integers, not negative, and positive in sum on each cycle."""

    arrows: Matrix
    ranks: Vector
    r_charges: Matrix

    @property
    def fields(self) -> int:
        """h, the number of chiral fields."""
        return bilinear(self.arrows, self.ranks, self.ranks)

    @property
    def has_default_charges(self) -> bool:
        """Whether each simple cycle has the charge 2. The charges must be in normal form."""
        return self.r_charges == default_r_charges(self.arrows)

    def length(self, power: int) -> int:
        """The terms of the reduced series that give the index up to this power of y."""
        return max(self.fields - sum(self.ranks) + power + 2, 0)

    def part(self, ranks: Vector) -> "ChargedQuiver":
        nodes = support(ranks)
        own = tuple(ranks[node] for node in nodes)
        return ChargedQuiver(submatrix(self.arrows, nodes), own, submatrix(self.r_charges, nodes))


class Layout:
    """How the reduced series of a quiver is summed, to `length` terms in y."""

    def __init__(self, quiver: ChargedQuiver, length: int) -> None:
        arrows, ranks, r_charges = quiver
        # No circulation uses an edge that lies on no cycle, and there E_0 = 1.
        edges = narrow_order(edges_on_cycles(arrows))
        abelian = {(tail, head): arrows[tail][head] for tail, head in edges if ranks[tail] == ranks[head] == 1}
        self.network = Network(arrows, ranks, [edge for edge in edges if edge not in abelian])
        self.lowest = 2 * (quiver.fields - sum(abelian.values()) - self.network.degree)
        """The power of y that is common to all terms."""
        self.unit = 1 if any(r_charges[tail][head] % 2 for tail, head in edges) else 2
        """The rest is a series in y^unit. With even R-charges it is half as long."""
        self.terms = -((self.lowest - length) // self.unit)
        self.channels = [
            Channel(
                edge,
                toll=min(r_charges[edge[0]][edge[1]] // self.unit, self.terms),
                fine=2 // self.unit,
                demand=abelian.get(edge, 0),
                recorded=edge not in abelian,
            )
            for edge in edges
        ]


def reduced_series(quiver: ChargedQuiver, length: int) -> fmpz_poly:
    """Σ_k y^R(k) q^h n_k(1/q), to this many terms in y."""
    layout, total = Layout(quiver, length), fmpz_poly()
    if layout.terms <= 0:
        return total
    # Edges between nodes of rank 1 need no average. They are summed first, for each choice of flows on the others.
    sums = sum_over_circulations(layout.channels, _abelian_edge, layout.terms)
    for abelian, average in zip(sums.values(), averages(layout.network, list(sums)), strict=True):
        in_q = fmpz_poly([average[power] for power in range(layout.network.degree, -1, -1)])
        total += abelian.mul_low(in_q.inflate(2 // layout.unit), layout.terms)
    return total.inflate(layout.unit).left_shift(layout.lowest)


def single_centered_at_t_equal_y(quiver: ChargedQuiver, multi_centered: Laurent, top: int) -> Laurent | None:
    """Ω_S(d; t = y) = (1/y − y)(A(d) − A₀(d)), or None if up to y^top that is not symmetric under y → 1/y.

    `multi_centered` is A₀(d)·Π (q;q)_{d_i} at t = y. A₀ is the Coulomb branch's series, with
    the smaller Ω_S put in and Ω_S(d) = 0.
    """
    start = sum(quiver.ranks) - quiver.fields
    coefficients = {power: int(value) for (power, _), value in multi_centered.coefficients().items()}
    lowest = min([start, *coefficients])
    known = fmpz_poly([coefficients.get(power, 0) for power in range(lowest, top + 2)])
    series = reduced_series(quiver, quiver.length(top)).left_shift(start - lowest) * (-1) ** quiver.fields
    return _symmetric_index(series - known, lowest, quiver.ranks, top)


def genus_in_chamber(quiver: ChargedQuiver, stability: Vector, top: int) -> Laurent | None:
    """Ω(t = y) by Reineke's pass on A itself, with no Ω_S. None if up to y^top it is not symmetric under y → 1/y.

    The stability may vanish only at 0 and at the ranks, which must so be primitive. On reduced series the twist
    (−y)^⟨e,f⟩ of the quantum torus becomes q^(Σ a_ij e_i f_j), and so all are needed to the same length.
    """
    length = quiver.length(top)
    if not length:
        return Laurent(0)

    @cache
    def stack(cell: Vector) -> fmpz_poly:
        denominator = inverse_series(pochhammer_product(cell).inflate(2), length)
        return reduced_series(quiver.part(cell), length).mul_low(denominator, length)

    partial_sums = {(0,) * len(stability): fmpz_poly([1])}
    for cell in tracked("Chamber", box(quiver.ranks), box_size(quiver.ranks)):
        if dot(stability, cell) < 0 or cell == quiver.ranks:
            total = fmpz_poly()
            for first in box(cell):
                rest = difference(cell, first)
                if first in partial_sums and (twist := 2 * bilinear(quiver.arrows, first, rest)) < length:
                    total -= partial_sums[first].mul_low(stack(rest), length - twist).left_shift(twist)
            partial_sums[cell] = total
    numerator = partial_sums[quiver.ranks] * pochhammer_product(quiver.ranks).inflate(2) * -((-1) ** quiver.fields)
    return _symmetric_index(numerator, sum(quiver.ranks) - quiver.fields, quiver.ranks, top)


def _symmetric_index(numerator: fmpz_poly, lowest: int, ranks: Vector, top: int) -> Laurent | None:
    """(1/y − y)·y^lowest·numerator/Π (q;q)_{d_i}, completed by symmetry if the powers up to y^top allow."""
    if (length := top + 2 - lowest) <= 0:
        return Laurent(0)
    denominator = reduced_pochhammer(ranks).inflate(2)
    series = numerator.mul_low(inverse_series(denominator, length), length)
    found = {power: value for power, value in enumerate(series.coeffs(), lowest - 1) if value}
    if any(found.get(power) != found.get(-power) for power in range(1, top + 1)):
        return None
    return Laurent(found | {-power: value for power, value in found.items()})


def _abelian_edge(channel: Channel, flow: int) -> fmpz_poly:
    """The coefficient of z^flow in ((q − z)/(1 − z))^a, divided by its lowest power of q. It is 1 on other edges."""
    if not (count := channel.demand):
        return fmpz_poly([1])
    # The coefficients are (−1)^j C(a, j) C(flow − j + a − 1, a − 1), and each follows from the one before.
    terms = [comb(flow + count - 1, count - 1)]
    for j in range(min(count, flow)):
        terms.append(-terms[-1] * (count - j) * (flow - j) // ((j + 1) * (flow - j + count - 1)))
    return fmpz_poly(terms[::-1]).inflate(channel.fine)
