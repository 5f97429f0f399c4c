"""Completing a scattering diagram, at one numerical value of y.

The line of a charge d carries a step function, the semistable part P(d), where along the multiples of a charge

    1 + Σ P(d) x^d = Exp(Σ Ω(d) x^d / (1/y − y)),        x^a x^b = (−y)^⟨a,b⟩ x^(a+b).

At a vertex, the product of these series over the directions is the same for the incoming lines, ordered so that
⟨left factor, right factor⟩ > 0, as for the outgoing lines in the opposite order (Kontsevich and Soibelman,
arXiv:0811.2435). That gives the jump of P(d) from the lines of lower cost, so the jumps are found cheapest first.
"""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Callable
from functools import cache
from heapq import heappop, heappush
from math import gcd
from operator import add, attrgetter

from flint import fmpq

from flintquiver.quivers.lattice import Vector
from flintquiver.trees.planes import Plane, Site

INCOMING, OUTGOING = 1, -1
"""The sign of ⟨left factor, right factor⟩ in each of the two products."""

_ZERO = fmpq()


class Line:
    """The line of one charge, and the steps of P along it."""

    __slots__ = ("c", "charge", "least_cost", "r", "start", "times", "values", "vertices", "z")

    def __init__(self, charge: Vector, plane: Plane, least_cost: fmpq, start: Site | None, value: fmpq = _ZERO) -> None:
        self.charge, self.least_cost = charge, least_cost
        self.r, self.c, self.z = plane.coordinates(charge)
        self.start = None if start is None else self.time(start)
        self.times: list[fmpq] = []
        self.vertices: list[Vertex] = []
        self.values = [value]
        """P before the first jump, and then after each."""

    def time(self, site: Site) -> fmpq:
        return fmpq(site[0] * self.c - site[1] * self.r, site[2])

    def has_started(self, site: Site) -> bool:
        return self.start is None or self.start <= self.time(site)

    def value(self, site: Site, side: int) -> fmpq:
        """P just before the point, for INCOMING, or just after it."""
        if not self.times:
            return self.values[0]
        return self.values[(bisect_left if side == INCOMING else bisect_right)(self.times, self.time(site))]


class Vertex:
    """A point where lines meet. The charges through it are told apart by (r, c)."""

    __slots__ = ("lines", "ordered", "queued", "site", "tails")

    def __init__(self, site: Site) -> None:
        self.site = site
        self.lines: dict[tuple[int, int], Line] = {}
        self.ordered: list[Line] = []
        """The same lines, in the order of the incoming product."""
        self.queued: set[Vector] = set()
        self.tails: dict[tuple[int, int, int], tuple[list[Line], list[fmpq]]] = {}
        """For (r, c, side): the first factors of the terms with two or more, and the sum of the terms from each on."""

    def note(self, line: Line) -> None:
        if (line.r, line.c) not in self.lines:
            self.lines[line.r, line.c] = line
            place = bisect_left(self.ordered, True, key=lambda other: line.r * other.c > line.c * other.r)
            self.ordered.insert(place, line)


class Scattering:
    """The lines of a plane at one value of y. It covers the charges whose `order`-th multiple the plane wants."""

    def __init__(self, plane: Plane, y: int, order: int = 1) -> None:
        self.lines: dict[Vector, Line] = {}
        self._plane, self._y, self._order = plane, fmpq(y), order
        self._by_cost: list[Line] = []
        self._vertices: dict[Site, Vertex] = {}
        self._queue: list[tuple[fmpq, fmpq, Vector, Site]] = []
        self._twist: Callable[[int], fmpq] = cache(lambda area: fmpq(-y) ** int(area * plane.kappa))

    def complete(self, reached: Callable[[fmpq], None] = lambda cost: None) -> "Scattering":
        """Find every jump. `reached` hears of the cost that the work has come to."""
        for ray in self._plane.initial_rays():
            value = fmpq(1)
            for multiple in range(1, ray.multiples // self._order + 1):
                value *= self._y / (1 - self._y ** (2 * multiple))
                charge = tuple(multiple * entry for entry in ray.charge)
                self._add_line(Line(charge, self._plane, multiple * ray.least_cost, ray.start, value))
        while self._queue:
            cost, time, charge, site = heappop(self._queue)
            self._find_jump(charge, self._vertices[site], cost, time)
            reached(cost)
        for vertex in self._vertices.values():
            vertex.tails.clear()
        return self

    def _find_jump(self, charge: Vector, vertex: Vertex, cost: fmpq, time: fmpq) -> None:
        r, c, _ = self._plane.coordinates(charge)
        jump = self._tails(vertex, r, c, INCOMING)[1][0] - self._tails(vertex, r, c, OUTGOING)[1][0]
        if not jump:
            return
        if (line := self.lines.get(charge)) is None:
            self._add_line(line := Line(charge, self._plane, cost, vertex.site))
        line.times.append(time)
        line.vertices.append(vertex)
        line.values.append(line.values[-1] + jump)
        vertex.note(line)
        for other in vertex.ordered:
            total = tuple(map(add, charge, other.charge))
            if total not in vertex.queued and self._is_wanted(total, vertex.site):
                self._enqueue(total, line.r + other.r, line.c + other.c, vertex)

    def _add_line(self, line: Line) -> None:
        """Cross a new line with the older ones."""
        spare, unit = fmpq(self._plane.greatest_cost, self._order) - line.least_cost, self._plane.unit
        r, c, z = line.r, line.c, line.z
        for other in self._by_cost[: bisect_right(self._by_cost, spare, key=attrgetter("least_cost"))]:
            if not (area := r * other.c - c * other.r):
                continue
            u, v, scale = c * other.z - other.c * z, other.r * z - r * other.z, area * unit
            common = gcd(u, v, scale) if area > 0 else -gcd(u, v, scale)
            site, total = (u // common, v // common, scale // common), tuple(map(add, line.charge, other.charge))
            if self._is_wanted(total, site) and line.has_started(site) and other.has_started(site):
                vertex = self._vertices.get(site) or self._vertices.setdefault(site, Vertex(site))
                vertex.note(line)
                vertex.note(other)
                if total not in vertex.queued:
                    self._enqueue(total, r + other.r, c + other.c, vertex)
        self.lines[line.charge] = line
        insort(self._by_cost, line, key=attrgetter("least_cost"))

    def _is_wanted(self, charge: Vector, site: Site) -> bool:
        return self._plane.is_wanted(charge if self._order == 1 else tuple(self._order * n for n in charge), site)

    def _enqueue(self, charge: Vector, r: int, c: int, vertex: Vertex) -> None:
        u, v, scale = site = vertex.site
        vertex.queued.add(charge)
        heappush(self._queue, (self._plane.cost(charge, site), fmpq(u * c - v * r, scale), charge, site))

    def _tails(self, vertex: Vertex, r: int, c: int, side: int) -> tuple[list[Line], list[fmpq]]:
        """The entry of `Vertex.tails`. The lines that it rests on cost less than (r, c), so they are final."""
        if known := vertex.tails.get((r, c, side)):
            return known
        lines = vertex.ordered[::side]
        last, firsts, terms = lines[-1], [], []
        for first in lines:
            if (area := first.r * c - first.c * r) * side <= 0:
                break
            rest_r, rest_c = r - first.r, c - first.c
            # The other factors lie between this one and the last, and so must their sum.
            if (rest_r * last.c - rest_c * last.r) * side < 0 or not (value := first.value(vertex.site, side)):
                continue
            if rest := self._coefficient_after(first, vertex, rest_r, rest_c, side):
                firsts.append(first)
                terms.append(value * self._twist(area) * rest)
        sums = [_ZERO]
        for term in reversed(terms):
            sums.append(sums[-1] + term)
        vertex.tails[r, c, side] = entry = firsts, sums[::-1]
        return entry

    def _coefficient_after(self, first: Line, vertex: Vertex, r: int, c: int, side: int) -> fmpq:
        """The coefficient at (r, c) in the product over the directions that come after that of `first`."""
        firsts, sums = self._tails(vertex, r, c, side)
        tail = sums[bisect_left(firsts, True, key=lambda line: (first.r * line.c - first.c * line.r) * side > 0)]
        line = vertex.lines.get((r, c))
        return tail if line is None else tail + line.value(vertex.site, side)
