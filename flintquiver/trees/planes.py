"""The planes of stability conditions in which scattering diagrams are drawn.

Each has three linear functions r, c and z of the charge, with ⟨a,b⟩ = κ (r(a) c(b) − c(a) r(b)) and κ > 0. At the point
(u, v) the stability is z + u·r + v·c. The line of a charge is where that vanishes on it, and runs along (c, −r).
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import chain, combinations, count
from math import floor, lcm
from operator import le
from typing import NamedTuple, TypeAlias

from flint import fmpq, fmpz_mat

from flintquiver.quivers.lattice import Matrix, Vector, bilinear, box, dot, support, unit_vector
from flintquiver.quivers.stability import integer_multiple, integer_stability

Point: TypeAlias = tuple[Fraction, Fraction]

Site: TypeAlias = tuple[int, int, int]
"""The point (U/W, V/W) as the coprime integers (U, V, W), with W > 0. These hash far faster than fractions."""


def as_site(point: Point) -> Site:
    scale = lcm(point[0].denominator, point[1].denominator)
    return int(point[0] * scale), int(point[1] * scale), scale


def as_point(site: Site) -> Point:
    return Fraction(site[0], site[2]), Fraction(site[1], site[2])


class InitialRay(NamedTuple):
    """A ray with Ω = 1 that no scattering has made."""

    charge: Vector
    start: Site | None
    """None for a whole line."""
    multiples: int
    """How many multiples of the charge can take part in the diagram."""
    least_cost: fmpq
    """A lower bound on the cost of the charge at any vertex."""


class Plane(ABC):
    """A plane, its initial rays, and the finite part of its diagram that is wanted."""

    kappa: Fraction
    unit: int
    """The denominator of z."""
    greatest_cost: int

    @abstractmethod
    def coordinates(self, charge: Vector) -> tuple[int, int, int]:
        """r, c and unit·z. Charges whose lines meet in a point must differ in (r, c), so z may be perturbed here."""

    @abstractmethod
    def height(self, charge: Vector) -> Fraction:
        """z without any perturbation."""

    @abstractmethod
    def fi_at(self, point: Point) -> tuple[Fraction, ...]:
        """The stability at a point, by its values on the basis of the charges."""

    @abstractmethod
    def initial_rays(self) -> Iterator[InitialRay]: ...

    @abstractmethod
    def cost(self, charge: Vector, site: Site) -> fmpq:
        """It is additive in the charge, positive at every vertex, and never falls along a line."""

    @abstractmethod
    def is_wanted(self, charge: Vector, site: Site) -> bool:
        """Whether the diagram covers this charge here. If so, it covers everything that scatters into it."""

    @abstractmethod
    def dimension(self, charge: Vector) -> int:
        """A number D for which (−y)^D Ω is a polynomial in y², of degree D at most."""

    @abstractmethod
    def betti_bits(self) -> int:
        """The number of bits that the coefficients of every Ω are expected to fit in."""

    def end(self, charge: Vector) -> Point | None:
        """The last point at which the diagram covers this charge. None if it covers the line for ever."""
        return None

    def initial_start(self, charge: Vector) -> Point | None:
        """Where the ray begins, if it is initial and not a whole line. It need not take part in the diagram."""
        return None

    def slope_sides(self, charge: Vector, point: Point, direction: Point) -> set[int] | None:
        """The sides of the walls at a point to which a step leads, if its stability is taken as a slope.

        A side is 1 if it is that of a step along the line of the charge, −1 if it is the other, and 0 on the wall.
        None if the plane has no slopes.
        """
        return None

    def crossing(self, first: Vector, second: Vector) -> Point:
        """Where the lines of two charges meet, without any perturbation."""
        (r, c, _), (other_r, other_c, _) = self.coordinates(first), self.coordinates(second)
        z, other_z, area = self.height(first), self.height(second), r * other_c - c * other_r
        return (c * other_z - other_c * z) / area, (other_r * z - r * other_z) / area

    def nearest_point(self, charge: Vector, point: Point) -> Point:
        """The point of the line of this charge that is nearest to the given one."""
        (r, c, _), (u, v) = self.coordinates(charge), point
        excess = (self.height(charge) + u * r + v * c) / (r * r + c * c)
        return u - excess * r, v - excess * c


class QuiverPlane(Plane):
    """The plane through `fi` along the columns of a DSZ matrix of rank 2, with the charges up to `bound`."""

    def __init__(self, dsz: Matrix, bound: Vector, fi: tuple[Fraction, ...]) -> None:
        self.dsz, self.bound, self.fi = dsz, bound, fi
        tail, head = next((i, j) for i in support(bound) for j in support(bound) if dsz[i][j] > 0)
        self.r, self.c = tuple(row[tail] for row in dsz), tuple(row[head] for row in dsz)
        self.kappa, self.greatest_cost = Fraction(1, dsz[tail][head]), sum(bound)
        # Three lines meet where z vanishes on a combination of their charges. Its entries are below base/2, so
        # adding base^−(i+1) to entry i parts such lines, unless the combination is zero, and changes no other sign.
        base = 12 * dot(map(abs, self.r), bound) * dot(map(abs, self.c), bound) * max(bound) + 2
        self.unit = lcm(*(value.denominator for value in fi)) * base ** len(fi)
        self._z = tuple(int(value * self.unit) + base ** (len(fi) - 1 - node) for node, value in enumerate(fi))

    def coordinates(self, charge: Vector) -> tuple[int, int, int]:
        return dot(self.r, charge), dot(self.c, charge), dot(self._z, charge)

    def height(self, charge: Vector) -> Fraction:
        return sum((value * rank for value, rank in zip(self.fi, charge, strict=True)), Fraction())

    def fi_at(self, point: Point) -> tuple[Fraction, ...]:
        return tuple(z + point[0] * r + point[1] * c for z, r, c in zip(self.fi, self.r, self.c, strict=True))

    def initial_rays(self) -> Iterator[InitialRay]:
        for node, rank in enumerate(self.bound):
            if rank and (self.r[node] or self.c[node]):
                yield InitialRay(unit_vector(node, len(self.bound)), None, rank, fmpq(1))

    def cost(self, charge: Vector, site: Site) -> fmpq:
        return fmpq(sum(charge))

    def is_wanted(self, charge: Vector, site: Site) -> bool:
        return all(map(le, charge, self.bound))

    def slope_sides(self, charge: Vector, point: Point, direction: Point) -> set[int]:
        here = integer_multiple(self.fi_at(point))
        step = [direction[0] * r + direction[1] * c for r, c in zip(self.r, self.c, strict=True)]
        slope = integer_stability(step, charge)
        pairings = {part: bilinear(self.dsz, part, charge) for part in box(charge) if not dot(here, part)}
        products = [pairing * dot(slope, part) for part, pairing in pairings.items() if pairing]
        return {(product > 0) - (product < 0) for product in products}

    def dimension(self, charge: Vector) -> int:
        return arrow_entries(self.dsz, charge) - dot(charge, charge) + 1

    def betti_bits(self) -> int:
        # Without cycles the Chern classes of the tautological bundles generate the cohomology.
        degrees = [degree for rank in self.bound for degree in range(1, rank + 1)]
        return _monomial_count(degrees, arrow_entries(self.dsz, self.bound) // 2).bit_length()


class LargeVolumePlane(Plane):
    """Bousseau's plane for the projective plane (arXiv:1909.02985), as far as curves of one degree and χ need it.

    A charge is (rank, degree, χ). The line bundle O(j) and its shift leave the parabola u = −v²/2 at v = j. The cost
    c − r·v is the imaginary part of the central charge, up to a positive factor.
    """

    kappa, unit = Fraction(3), 2

    def __init__(self, degree: int, chi: int) -> None:
        self.degree, self.chi, self.greatest_cost = degree, chi, degree
        self.axis = Fraction(chi, degree) - Fraction(3, 2)
        """The line of the charge (0, degree, χ) is v = axis."""
        self._axis_top, self._axis_bottom = self.axis.numerator, self.axis.denominator

    def coordinates(self, charge: Vector) -> tuple[int, int, int]:
        rank, degree, chi = charge
        return rank, degree, 2 * rank + 3 * degree - 2 * chi

    def height(self, charge: Vector) -> Fraction:
        return Fraction(self.coordinates(charge)[2], 2)

    def fi_at(self, point: Point) -> tuple[Fraction, ...]:
        return 1 + point[0], Fraction(3, 2) + point[1], Fraction(-1)

    def initial_rays(self) -> Iterator[InitialRay]:
        middle = floor(self.axis)
        for twist in range(middle - self.degree, middle + self.degree + 2):
            for sign in (1, -1):
                charge, start = _line_bundle(twist, sign)
                # The first vertex is halfway to the next line bundle, and each multiple costs 1/2 there.
                distance = abs(twist - Fraction(sign, 2) - self.axis)
                if (multiples := min(self.degree, floor(2 * (self.degree - distance)))) > 0:
                    yield InitialRay(charge, as_site(start), multiples, fmpq(1, 2))

    def initial_start(self, charge: Vector) -> Point | None:
        rank, degree, _ = charge
        bundle, start = _line_bundle(rank * degree, rank)
        return start if abs(rank) == 1 and charge == bundle else None

    def cost(self, charge: Vector, site: Site) -> fmpq:
        return fmpq(charge[1] * site[2] - charge[0] * site[1], site[2])

    def is_wanted(self, charge: Vector, site: Site) -> bool:
        # To end in the curves, a charge must still travel to the axis, which costs 1 or more for each unit of v, and
        # must have its rank cancelled, which costs 1/2 or more for each unit of rank.
        (rank, degree, _), (_, v, scale) = charge, site
        spare = (self.degree - degree) * scale + rank * v
        distance = abs(v * self._axis_bottom - self._axis_top * scale)
        return 2 * spare >= abs(rank) * scale and spare * self._axis_bottom >= distance

    def end(self, charge: Vector) -> Point | None:
        rank, degree, _ = charge
        if not rank:
            return None
        # The line runs towards larger w = −sign(rank)·v, and each condition of `is_wanted` bounds w.
        size, sign, spare = abs(rank), rank // abs(rank), self.degree - degree
        limits = [Fraction(2 * spare - size, 2 * size), (spare - sign * self.axis) / (size + 1)]
        if size > 1:
            limits.append((spare + sign * self.axis) / (size - 1))
        v = -sign * min(limits)
        return -(self.height(charge) + v * degree) / rank, v

    def dimension(self, charge: Vector) -> int:
        rank, degree, chi = charge
        return degree * degree + 3 * rank * degree + rank * rank - 2 * rank * chi + 1

    def betti_bits(self) -> int:
        # The Betti numbers are at most the stable ones of the Hilbert schemes of points.
        half = (self.degree**2 + 1) // 2
        return _monomial_count(3 * list(range(1, half + 1)), half).bit_length()


def arrow_entries(dsz: Matrix, charge: Vector) -> int:
    """The number of entries in the matrices of all the arrows."""
    return sum(abs(dsz[i][j]) * charge[i] * charge[j] for i, j in combinations(support(charge), 2))


def nodes_in_special_position(dsz: Matrix, bound: Vector, fi: tuple[Fraction, ...]) -> tuple[int, ...]:
    """Two nodes that share a line in the plane of `fi`, or three whose lines share a point. Empty if none do."""
    plane = QuiverPlane(dsz, bound, (Fraction(),) * len(bound))
    nodes = [ray.charge.index(1) for ray in plane.initial_rays()]
    rows = list(zip(plane.r, plane.c, integer_multiple(fi), strict=True))
    for group in chain(combinations(nodes, 2), combinations(nodes, 3)):
        # Two lines coincide, or three have a common point, if fi obeys the linear relation between their (r, c).
        rank = fmpz_mat([list(rows[node]) for node in group]).rank()
        if rank < len(group) and rank == fmpz_mat([list(rows[node][:2]) for node in group]).rank():
            return group
    return ()


def fi_in_general_position(dsz: Matrix, bound: Vector) -> tuple[Fraction, ...]:
    """FI parameters near (1, …, 1) in whose plane no two nodes share a line, and no three lines of nodes a point."""
    # A linear condition can hold for only finitely many of these.
    choices = (
        tuple(1 + Fraction(node + 1, len(bound) + 1) ** power for node in range(len(bound))) for power in count(1)
    )
    ones = (Fraction(1),) * len(bound)
    return next(fi for fi in chain([ones], choices) if not nodes_in_special_position(dsz, bound, fi))


def _line_bundle(twist: int, sign: int) -> tuple[Vector, Point]:
    """The charge of O(twist), or with the sign −1 of its shift, and the point where its ray begins."""
    return (sign, sign * twist, sign * (twist + 1) * (twist + 2) // 2), (Fraction(-twist * twist, 2), Fraction(twist))


def _monomial_count(degrees: Iterable[int], total: int) -> int:
    """The number of monomials of degree `total` in variables of these degrees."""
    counts = [1] + [0] * total
    for degree in degrees:
        for power in range(degree, total + 1):
            counts[power] += counts[power - degree]
    return counts[total]
