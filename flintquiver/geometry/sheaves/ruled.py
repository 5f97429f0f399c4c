"""The closed formula on F0 and F1, and through the blow-up on P² (Manschot, arXiv:1109.4861 and 1407.7785).

A ruled surface has the fibre f, and σ = −K/2 − f with σ² = 0 and σ·f = 1. A class has A = c1·f and B = c1·σ, and the
polarization is m = J·σ/J·f. docs/method-sheaves.md prints the formula. It is evaluated at y = 2^bits, where the
Betti numbers are the digits of one integer.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, partial
from math import ceil, floor, gcd, isqrt

from flint import fmpq, fmpq_poly, fmpz

from flintquiver.algebra.expression import Laurent
from flintquiver.algebra.numbers import divisors
from flintquiver.geometry.sheaves.instanton_series import (
    ONE,
    ZERO,
    Series,
    fibre_series,
    geometric,
    inverse_blow_up_factor,
)
from flintquiver.geometry.sheaves.moduli import Moduli
from flintquiver.kernel.packing import index_from_value
from flintquiver.limits import Cost
from flintquiver.progress import tracked
from flintquiver.routes.plan import Plan
from flintquiver.wording import Message, option_name


@dataclass(frozen=True)
class Ruling:
    """The surface F_e with the polarization m + side·ε. P² is F1 at m = 1/2 exactly, where J is the pull-back of H."""

    e: int
    m: Fraction
    side: int

    @property
    def is_plane(self) -> bool:
        return self.side == 0


@dataclass(frozen=True)
class RuledClass:
    """The rank r, A = c1·f, B = c1·σ, and the instanton number n."""

    rank: int
    on_fibre: int
    on_section: Fraction
    instantons: Fraction

    def part(self, count: int, of: int) -> "RuledClass":
        """The rank and c1 times count/of, at the same n."""
        share = Fraction(count, of)
        return RuledClass(int(self.rank * share), int(self.on_fibre * share), self.on_section * share, self.instantons)


def plan_ruled(moduli: Moduli) -> Plan[Laurent]:
    """Ω for a positive rank on P², F0 or F1. Running it raises WallError if Ω differs on the two sides of J."""
    if moduli.dimension < 0:
        return Plan(Cost(), Laurent)
    return Plan(_cost(moduli), partial(_ruled_index, moduli), moduli.size_remedy)


def _ruled_index(moduli: Moduli) -> Laurent:
    y, divisibility = fmpq(2) ** _bits(moduli), gcd(moduli.sheaf.rank, *moduli.sheaf.c1)
    sheaf, rulings = _in_ruled_terms(moduli)
    value, *other_side = (_index_at(ruling, sheaf, divisibility, y) for ruling in rulings)
    if other_side and other_side != [value]:
        quiver = option_name("method", "quiver")
        raise moduli.wall_error(
            "of the slope, where the closed formula does not apply",
            Message(", or try ", quiver, ", which breaks the tie by χ/r"),
        )
    return index_from_value(value, _bits(moduli), moduli.dimension)


def _cost(moduli: Moduli) -> Cost:
    """From the size of a series and the number of products of two. The factors are fitted."""
    (sheaf, rulings), rank = _in_ruled_terms(moduli), moduli.sheaf.rank
    length, degrees = floor(sheaf.instantons) + 1, isqrt(floor(sheaf.instantons / rulings[0].m)) + 1
    size = length * (4 * rank * length + 2 * rank * rank) * _bits(moduli) // 8
    products = (rank - 1) ** 2 * degrees * (degrees if rank > 2 else 1) * max(16, (rank - 2) * degrees) // 16
    microseconds = products * (50 + size // 100) + rank * rank * size // 4
    return Cost(len(rulings) * microseconds, size * (32 + 4 * rank * degrees))


def _in_ruled_terms(moduli: Moduli) -> tuple[RuledClass, list[Ruling]]:
    """The class, and the polarization on each side that may have an index of its own."""
    lattice, (rank, c1, _) = moduli.lattice, moduli.sheaf
    if lattice.rank == 1:
        degree = lattice.degree(c1) // 3 % rank
        return RuledClass(rank, degree, Fraction(degree, 2), moduli.instanton_number), [Ruling(1, Fraction(1, 2), 0)]
    # Of the two rulings of F0, that with the larger m has fewer terms.
    fibre, e = min(lattice.fibres, key=moduli.degree), len(lattice.lines)
    on_fibre = lattice.intersection(c1, fibre)
    on_section = Fraction(lattice.degree(c1), 2) - on_fibre
    m = Fraction(lattice.degree(moduli.polarization), 2 * moduli.degree(fibre)) - 1
    # A twist changes nothing on either side of J, and this one keeps the powers of y small.
    on_section = (on_section - Fraction(e * rank * (on_fibre // rank), 2)) % rank
    # On a wall some part has an integer degree at the slope of E, and the shortest ξ with ξ·J = 0 has ξ² = −J².
    may_be_wall = gcd(rank, moduli.degree(c1)) > 1 and lattice.square(moduli.polarization) <= moduli.wall_bound
    sides = (1, -1) if may_be_wall and not moduli.is_anticanonical else (1,)
    return RuledClass(rank, on_fibre % rank, on_section, moduli.instanton_number), [Ruling(e, m, s) for s in sides]


def _bits(moduli: Moduli) -> int:
    """y = 2^bits, so that q/4 exceeds the coefficient of q^(D/2) in (q;q)^−(ρ+2), which bounds the Betti numbers."""
    return 2 * isqrt((moduli.lattice.rank + 2) * moduli.dimension // 2) + 4


def _index_at(ruling: Ruling, sheaf: RuledClass, divisibility: int, y: fmpq) -> fmpq:
    """Ω, from 1 + Σ G x^(r,c1) = Exp(Σ Ω t^n x^(r,c1)/(1/y − y)) along the multiples of the primitive (r, c1)."""
    total = fmpq()
    for order in divisors(divisibility):
        if sign := fmpz(order).moebius_mu():
            part = replace(sheaf.part(1, order), instantons=sheaf.instantons / order)
            total += _logarithm(ruling, part, divisibility // order, y**order) * sign / order
    return total * (1 / y - y)


def _logarithm(ruling: Ruling, sheaf: RuledClass, divisibility: int, y: fmpq) -> fmpq:
    """The coefficient of this class in log(1 + Σ G x^(r,c1))."""
    formula = _Formula(ruling, y, sheaf.instantons)
    counts = {j: formula.semistable(sheaf.part(j, divisibility)) for j in range(1, divisibility + 1)}
    logarithms: dict[int, Series] = {}
    for j, series in counts.items():
        for i, earlier in logarithms.items():
            offset, terms = counts[j - i]
            series = series.plus(earlier.times(terms * fmpq(-i, j), offset, sheaf.instantons))
        logarithms[j] = series
    return logarithms[divisibility].coefficient(sheaf.instantons)


class _Formula:
    """The series G at one value of y, up to t^highest.

    G is a sum over sequences of blocks (r_i, a_i), each of rank r_i and degree a_i on the fibre. The factor between two
    blocks knows the earlier ones only by the partial sums R = Σ r_i and Σ r_i a_i. So sequences are merged by those
    sums and their last block, and the work is a power of the rank where their number is exponential.

    The power Σ V (a_{i+1} − a_i) of t is held as Σ m r_i (a_i − A/r)² + Σ (V + m U_i)(a_{i+1} − a_i). No term of that
    is negative, so a series can be cut at each step.
    """

    def __init__(self, ruling: Ruling, y: fmpq, highest: Fraction) -> None:
        self.ruling, self.y, self.highest, self.length = ruling, y, highest, floor(highest) + 1
        self.fibre_series = cache(lambda rank: fibre_series(rank, y, self.length))
        self.sum_over_v = cache(self._sum_over_v)

    def semistable(self, sheaf: RuledClass) -> Series:
        """G(r, c1), which counts the slope-semistable sheaves."""
        # ends[R][Σ r_i a_i][r_last, a_last] is the sum over the sequences that end so.
        ends: list[dict[int, dict[tuple[int, int], Series]]] = [{0: {}}, *({} for _ in range(sheaf.rank))]
        for rank, by_degree in enumerate(tracked("Closed formula", ends[:-1])):
            for degree, by_last in by_degree.items():
                for block, power, highest in self._next_blocks(sheaf, rank, degree):
                    series = self._joined(sheaf, rank, degree, by_last, block, highest - power) if rank else ONE
                    if series.terms:
                        end = ends[rank + block[0]].setdefault(degree + block[0] * block[1], {})
                        end[block] = series.times(self.fibre_series(block[0]), power, highest)
        total = ZERO
        for (last, _), series in ends[-1].get(sheaf.on_fibre, {}).items():
            # The powers of y that `_joined` leaves out add up to this one.
            exponent = int(2 * (sheaf.on_fibre + sheaf.on_section)) * (sheaf.rank - last)
            total = total.plus(Series(series.offset, series.terms * (-self.y) ** exponent))
        if self.ruling.is_plane:
            return total.times(inverse_blow_up_factor(sheaf.rank, self.y, self.length), Fraction(), self.highest)
        return total

    def _next_blocks(
        self, sheaf: RuledClass, rank: int, degree: int
    ) -> Iterator[tuple[tuple[int, int], Fraction, Fraction]]:
        """Each block that can follow, its power of t, and the highest power that leaves room for later blocks."""
        m, mean = self.ruling.m, Fraction(sheaf.on_fibre, sheaf.rank)
        spent = m * (degree - rank * mean) ** 2 / rank if rank else 0
        for size in range(1, sheaf.rank - rank + 1):
            reach, left = isqrt(floor(self.highest / (m * size))) + 1, sheaf.rank - rank - size
            for a in range(ceil(mean) - reach, floor(mean) + reach + 1):
                excess = degree + size * a - (rank + size) * mean
                if left or not excess:
                    power, highest = m * size * (a - mean) ** 2, self.highest - m * excess**2 / (left or 1)
                    if spent + power <= highest:
                        yield (size, a), power, highest

    def _joined(
        self,
        sheaf: RuledClass,
        rank: int,
        degree: int,
        by_last: dict[tuple[int, int], Series],
        block: tuple[int, int],
        highest: Fraction,
    ) -> Series:
        """The sequences with these partial sums, each times the sum over V that joins it to the next block."""
        e, m, side = self.ruling.e, self.ruling.m, self.ruling.side
        u = degree - Fraction(rank * sheaf.on_fibre, sheaf.rank)
        # V + mU runs over Z + origin, and `first` is the least integer at which it counts as positive.
        origin = Fraction(e * degree, 2) - rank * sheaf.on_section / sheaf.rank + m * u
        first = ceil(-origin) if side * u > 0 else floor(-origin) + 1
        total = ZERO
        for (size, a), series in by_last.items():
            ranks, rise = size + block[0], block[1] - a
            start = first if rise >= 0 else first - 1
            factor = self.sum_over_v(ranks, rise) * (-self.y) ** (-ranks * (2 * (degree + start) + e * degree))
            total = total.plus(series.times(factor, (start + origin) * rise, highest))
        return total

    def _sum_over_v(self, ranks: int, rise: int) -> fmpq_poly:
        """The geometric series over V, with its sign, relative to its first term."""
        ratio = self.y ** (-2 * ranks)
        if rise == 0:
            return fmpq_poly([-1 / (1 - ratio)])
        return -geometric(ratio, rise, self.length) if rise > 0 else geometric(1 / ratio, -rise, self.length)
