"""n_k(T): the average, over the nodes of rank above 1, of the edges that touch them.

An edge of a arrows, from a node with variables u to one with variables v, has the factor

    Σ_k E_k z^k = (D(Tz)/D(z))^a,        D(z) = Π_{r,s} (1 − z v_s/u_r).

Given a flow k on each edge, the edges into a node multiply to a polynomial in its variables, and those out of it to one
of the same degree in their inverses. Both are held by their values at points, which `hall_littlewood.pairings` joins.
So each node has two indices, each edge is a matrix, and n_k is their contraction. It is found modulo primes at
T = 0, 1, …, and interpolated. `coefficient_bound` fixes the number of primes beforehand.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from math import comb, prod

import numpy as np
from flint import fmpz_poly

from flintquiver.errors import FlintquiverError
from flintquiver.potential.contraction import contract, plan_merges
from flintquiver.potential.hall_littlewood import monomials, pairings, power_sums
from flintquiver.potential.modular import Moduli, Residues, chinese_remainders, primes_for
from flintquiver.progress import progress
from flintquiver.quivers.graphs import Edge
from flintquiver.quivers.lattice import Matrix, Vector

BATCH_FLOATS = 1 << 23
"""As many primes and values of T are taken together as keep the tables within this size."""

LEAST_BATCH = 16
"""With fewer values of T together, the work that does not depend on T would take most of the time."""


class Network:
    """Some edges of a quiver, among which are all those that touch a node of rank above 1."""

    def __init__(self, arrows: Matrix, ranks: Vector, edges: Sequence[Edge]) -> None:
        self.arrows, self.ranks, self.edges = arrows, ranks, edges
        self.nodes = sorted({node for edge in edges for node in edge if ranks[node] > 1})
        self.fields = [arrows[tail][head] * ranks[tail] * ranks[head] for tail, head in edges]
        """The number of chiral fields on each edge."""
        self.degree = sum(self.fields) - sum(comb(self._usable_rank(node), 2) for node in self.nodes)
        """The highest power of T in any n_k. For large T a field grows as T, and a factor of the measure falls as 1/T.

        This bound is observed and not proved, so `averages` tests it on every n_k that it finds.
        """
        # Index 2j runs over the points of the edges into the node j, and 2j + 1 over those of the edges out of it.
        ends = [[index for index in (2 * tail + 1, 2 * head) if ranks[index // 2] > 1] for tail, head in edges]
        self.indices = [*map(tuple, ends), *((2 * node, 2 * node + 1) for node in self.nodes)]

    def degrees(self, flows: Vector) -> Vector:
        """The flow through each node. It is left at 0 for rank 1, which has one point in every degree."""
        through = [0] * len(self.ranks)
        for (_, head), flow in zip(self.edges, flows, strict=True):
            through[head] += flow if self.ranks[head] > 1 else 0
        return tuple(through)

    def coefficient_bound(self, circulations: Sequence[Vector]) -> int:
        """No coefficient of an n_k, up to its degree, is larger than this.

        The coefficients of E_k add up in size to at most that of z^k in ((1 + z)/(1 − z))^fields. The constant term
        weighs each with one coefficient of the measure. There the numerator has 2^roots terms. A term of the
        denominator's series takes a positive root for each T, and those that are not simple fix the rest.
        """
        roots, not_simple = (sum(comb(self.ranks[node] - less, 2) for node in self.nodes) for less in (0, 1))
        size = cache(_edge_size)
        largest = max(prod(map(size, self.fields, flows)) for flows in circulations)
        return largest * comb(self.degree + not_simple, not_simple) << roots

    def _usable_rank(self, node: int) -> int:
        """The rank, or that of all that flows in or of all that flows out, if it is less."""
        inflow = sum(self.arrows[tail][head] * self.ranks[tail] for tail, head in self.edges if head == node)
        outflow = sum(self.arrows[tail][head] * self.ranks[head] for tail, head in self.edges if tail == node)
        return min(self.ranks[node], inflow, outflow)


def averages(network: Network, circulations: Sequence[Vector]) -> list[fmpz_poly]:
    """n_k(T) for each list of flows on the edges. Inflow must equal outflow at the nodes of rank above 1."""
    if not network.edges or not circulations:
        return [fmpz_poly([1])] * len(circulations)
    primes, length = primes_for(network.coefficient_bound(circulations)), network.degree + 1
    evaluation = _Evaluation(network, circulations)
    # One more value of T than is needed puts the degree to the test.
    values = np.empty((len(primes), len(circulations), length + 1))
    with progress("Circulations", values.size) as advance:
        for some, t_values in _batches(len(primes), length + 1, max(BATCH_FLOATS // evaluation.floats, LEAST_BATCH)):
            for place, value in enumerate(evaluation.run(Moduli(primes[some]), t_values)):
                values[some, place, t_values.start : t_values.stop] = value
                advance(value.size)
    moduli = Moduli(primes)
    differences, binomials = moduli.newton_interpolation(length + 1)
    values = moduli.matrix_product(moduli.matrix_product(values, differences.swapaxes(1, 2)), binomials)
    if values[..., length].any():
        raise FlintquiverError(
            "a term of the series has a higher degree than any seen before. Please report the input."
        )
    return [fmpz_poly(chinese_remainders(values[:, place], primes)) for place in range(len(circulations))]


class _Evaluation:
    """The n_k of some circulations, at given primes and values of T."""

    def __init__(self, network: Network, circulations: Sequence[Vector]) -> None:
        self._network, self._circulations = network, circulations
        self._degrees = [network.degrees(flows) for flows in circulations]
        self._highest = tuple(map(max, zip(*self._degrees, strict=True)))
        self._rank_degrees: dict[int, set[int]] = {}
        for node in network.nodes:
            self._rank_degrees.setdefault(network.ranks[node], set()).update(own[node] for own in self._degrees)
        # For each edge and each flow on it, the most points that are needed at its tail and at its head.
        self._shapes: list[dict[int, tuple[int, int]]] = [{} for _ in network.edges]
        for flows, degrees in zip(circulations, self._degrees, strict=True):
            points = self._points(degrees)
            for shapes, (tail, head), flow in zip(self._shapes, network.edges, flows, strict=True):
                rows, columns = shapes.get(flow, (1, 1))
                shapes[flow] = max(rows, points[tail]), max(columns, points[head])
        sizes = dict(enumerate(size for size in self._points(self._highest) for _ in range(2)))
        self._merges = plan_merges(network.indices, sizes)
        self.floats = (
            sum(prod(shape) for shapes in self._shapes for shape in shapes.values())
            + sum(len(monomials(rank, degree)) ** 2 for rank, own in self._rank_degrees.items() for degree in own)
            + max(prod(sizes[index] for index in merge.indices) for merge in self._merges)
        )
        """About the memory that one prime and one value of T take."""

    def run(self, moduli: Moduli, t_values: range) -> Iterator[Residues]:
        """For each circulation, the values at [prime, T]."""
        network = self._network
        joints = {rank: pairings(moduli, rank, degrees, t_values) for rank, degrees in self._rank_degrees.items()}
        factors = [self._edge_factors(moduli, place, t_values) for place in range(len(network.edges))]
        for flows, degrees in zip(self._circulations, self._degrees, strict=True):
            points = self._points(degrees)
            tensors = [
                factor[flow][(..., *(slice(points[node]) if network.ranks[node] > 1 else 0 for node in edge))]
                for factor, edge, flow in zip(factors, network.edges, flows, strict=True)
            ]
            tensors += [joints[network.ranks[node]][degrees[node]] for node in network.nodes]
            yield contract(moduli, list(zip(network.indices, tensors, strict=True)), self._merges)

    def _points(self, degrees: Vector) -> list[int]:
        return [len(monomials(rank, degree)) for rank, degree in zip(self._network.ranks, degrees, strict=True)]

    def _edge_factors(self, moduli: Moduli, place: int, t_values: range) -> dict[int, Residues]:
        """E_k = Σ_j T^j [z^j] D^a · [z^(k−j)] D^−a, at [prime, T, point of the tail, point of the head]."""
        network, shapes = self._network, self._shapes[place]
        (tail, head), highest = network.edges[place], max(shapes)
        left, right = (power_sums(moduli, network.ranks[end], self._highest[end], highest) for end in (tail, head))
        sums = moduli.times(left[:, :, :, None], right[:, :, None, :])
        count, fields = network.arrows[tail][head], network.fields[place]
        numerator = _power_of_determinant(moduli, sums[:, : fields + 1], count)
        denominator = _power_of_determinant(moduli, sums, -count)
        powers = moduli.powers(t_values, numerator.shape[1])
        factors = {}
        for flow, (rows, columns) in shapes.items():
            terms = min(flow, fields) + 1
            falling = denominator[:, flow::-1][:, :terms, :rows, :columns]
            products = moduli.times(numerator[:, :terms, :rows, :columns], falling).reshape(len(powers), terms, -1)
            factors[flow] = moduli.matrix_product(powers[..., :terms], products).reshape(*powers.shape[:2], rows, -1)
        return factors


def _power_of_determinant(moduli: Moduli, sums: Residues, exponent: int) -> Residues:
    """The coefficients of D(z)^exponent = exp(−exponent Σ_m sums[m] z^m/m), laid out as `sums` is."""
    flat = sums.reshape(*sums.shape[:2], -1)
    series = np.ones_like(flat)
    for k in range(1, flat.shape[1]):
        series[:, k] = moduli.scaled(moduli.sum_of_products(flat[:, k:0:-1], series[:, :k]), -exponent, k)
    return series.reshape(sums.shape)


def _edge_size(fields: int, flow: int) -> int:
    """The coefficient of z^flow in ((1 + z)/(1 − z))^fields."""
    return sum(comb(fields, j) * comb(flow - j + fields - 1, fields - 1) for j in range(min(fields, flow) + 1))


def _batches(primes: int, t_values: int, most: int) -> Iterator[tuple[slice, range]]:
    """All the primes and values of T, in blocks of at most about this many pairs."""
    height, parts = max(most // t_values, 1), -(-t_values // most)
    for first in range(0, primes, height):
        for part in range(parts):
            yield slice(first, first + height), range(part * t_values // parts, (part + 1) * t_values // parts)
