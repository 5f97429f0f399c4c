"""The average over the gauge group of one node, by Hall–Littlewood polynomials.

A node of rank n has variables u_1 … u_n. Its average is the constant term after multiplying by
Π_{r<s} (1 − u_r/u_s)/(1 − T u_r/u_s). The Hall–Littlewood polynomials P_λ(u; T) are orthogonal for it (Macdonald,
Symmetric Functions and Hall Polynomials, chapter III):

    average of P_λ(u) P_μ(1/u) = δ_λμ (T;T)_n / Π_v (T;T)_{c_v},        where c_v parts of λ equal v, zeros included.

A symmetric polynomial of degree F is a combination of monomials Π e_r^(m_r) in the elementary symmetric functions, with
Σ r m_r = F. We hold it by its values at one point for each monomial: e_1 = 1, and e_r = m_r for r ≥ 2. Products are
then taken point by point. The points of a degree begin with those of every lower degree.
"""

from collections.abc import Collection, Iterator
from functools import lru_cache
from itertools import accumulate, groupby, product
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from flintquiver.potential.modular import Moduli, Residues
from flintquiver.quivers.lattice import Vector

Binomials: TypeAlias = tuple[tuple[int, int], ...]
"""A product of Gaussian binomials [top choose bottom]_T."""


@lru_cache(maxsize=1024)
def monomials(rank: int, degree: int) -> tuple[Vector, ...]:
    """The exponents (m_1, …, m_n) of this degree, by falling m_1."""
    return tuple((degree - part, *rest) for part in range(degree + 1) for rest in _exponents(2, rank, part))


def power_sums(moduli: Moduli, rank: int, degree: int, highest: int) -> Residues:
    """Σ_r u_r^m at [prime, m, point], for 0 < m ≤ highest and the points of this degree, by Newton's identities."""
    elementary = np.array([(1, *monomial[1:]) for monomial in monomials(rank, degree)], dtype=np.float64).T
    elementary[1::2] *= -1
    sums = np.zeros((len(moduli.primes), highest + 1, elementary.shape[1]))
    for m in range(1, highest + 1):
        for r in range(1, min(m, rank) + 1):
            sums[:, m] = moduli.reduced(sums[:, m] + elementary[r - 1] * (sums[:, m - r] if r < m else m))
    return sums


def pairings(moduli: Moduli, rank: int, degrees: Collection[int], t_values: range) -> dict[int, Residues]:
    """For each degree, W at [prime, T, point, point'] such that f(u) g(1/u) averages to Σ f(point) W g(point')."""
    binomials = _GaussianBinomials(moduli, rank, t_values)
    differences, newton_basis = _interpolation(moduli, rank, max(degrees))
    found = {}
    for degree, expansions in enumerate(_expansions(moduli, rank, max(degrees), binomials)):
        if degree in degrees:
            size = expansions.shape[-1]
            # Row x is the polynomial that is 1 at the point x and 0 at the others: first in monomials, then in the P_λ.
            lagrange = moduli.matrix_product(differences[:, :size, :size].swapaxes(1, 2), newton_basis[:, :size, :size])
            lagrange = moduli.matrix_product(lagrange[:, None], expansions)
            weighted = moduli.times(lagrange, binomials.values(_norms(rank, degree))[:, :, None])
            found[degree] = moduli.matrix_product(weighted, lagrange.swapaxes(2, 3))
    return found


class _GaussianBinomials:
    """Products of Gaussian binomials, at each prime and each T."""

    def __init__(self, moduli: Moduli, rank: int, t_values: range) -> None:
        self._moduli = moduli
        powers = moduli.powers(t_values, rank + 1)
        self.one = powers[..., 0]
        self._known: dict[Binomials, Residues] = {(): self.one}
        for top in range(rank + 1):
            self._known[((top, 0),)] = self._known[((top, top),)] = self.one
            for bottom in range(1, top):
                left, right = self._known[((top - 1, bottom - 1),)], self._known[((top - 1, bottom),)]
                self._known[((top, bottom),)] = moduli.reduced(left + powers[..., bottom] * right)

    def values(self, products: Collection[Binomials]) -> Residues:
        """At [prime, T, product]."""
        places = {factors: place for place, factors in enumerate(set(products))}
        return np.stack(list(map(self._value, places)), axis=-1)[..., [places[factors] for factors in products]]

    def _value(self, factors: Binomials) -> Residues:
        if factors not in self._known:
            self._known[factors] = self._moduli.times(self._value(factors[:1]), self._value(factors[1:]))
        return self._known[factors]


def _expansions(moduli: Moduli, rank: int, highest: int, binomials: _GaussianBinomials) -> Iterator[Residues]:
    """For each degree from 0 on, the coefficient of P_λ in each monomial, at [prime, T, monomial, λ]."""
    latest = [binomials.one[..., None, None]]
    yield latest[-1]
    for degree in range(1, highest + 1):
        size = len(monomials(rank, degree))
        expansions = np.empty((*binomials.one.shape, size, size))
        for step in _pieri_steps(rank, degree):
            lower = latest[-step.order]
            rule = np.zeros((*lower.shape[:-1], size))
            rule[:, :, step.sources, step.targets] = binomials.values(step.coefficients)
            expansions[:, :, step.monomials] = moduli.matrix_product(lower[:, :, step.quotients], rule)
        latest = [*latest, expansions][-rank:]
        yield expansions


class _PieriStep(NamedTuple):
    """Multiplication by e_order, which makes the monomials of one degree that have no lower factor."""

    order: int
    monomials: NDArray[np.int64]
    quotients: NDArray[np.int64]
    """The place of each monomial, divided by e_order, in its own degree."""
    sources: NDArray[np.int64]
    targets: NDArray[np.int64]
    coefficients: tuple[Binomials, ...]
    """e_order·P_source holds coefficient·P_target."""


@lru_cache(maxsize=1024)
def _pieri_steps(rank: int, degree: int) -> list[_PieriStep]:
    """Pieri's rule: e_r P_μ sums over the λ that add 1 to r parts of μ, with Π_v [c_v choose the parts raised to v]."""
    steps = []
    for order in range(1, min(rank, degree) + 1):
        lower = {monomial: place for place, monomial in enumerate(monomials(rank, degree - order))}
        made = [
            (place, lower[(*monomial[: order - 1], monomial[order - 1] - 1, *monomial[order:])])
            for place, monomial in enumerate(monomials(rank, degree))
            if monomial[order - 1] and not any(monomial[: order - 1])
        ]
        if made:
            places = {_partition(monomial): place for monomial, place in lower.items()}
            terms = [
                (places[source], target, coefficient)
                for target, monomial in enumerate(monomials(rank, degree))
                for source, coefficient in _lowered(_partition(monomial), order)
            ]
            sources, targets, coefficients = zip(*terms, strict=True)
            rows, quotients = np.array(made).T
            steps.append(_PieriStep(order, rows, quotients, np.array(sources), np.array(targets), coefficients))
    return steps


def _lowered(partition: Vector, order: int) -> Iterator[tuple[Vector, Binomials]]:
    """The ways to take 1 from this many parts, each with its coefficient in Pieri's rule."""
    groups = [(value, len(list(parts))) for value, parts in groupby(partition)]
    for taken in product(*(range(count + 1 if value else 1) for value, count in groups)):
        if sum(taken) == order:
            choices = list(zip(groups, taken, strict=True))
            parts = [value - (place >= count - some) for (value, count), some in choices for place in range(count)]
            yield tuple(parts), tuple((count, some) for (_, count), some in choices if 0 < some < count)


@lru_cache(maxsize=1024)
def _norms(rank: int, degree: int) -> list[Binomials]:
    """The average of each P_λ(u) P_λ(1/u). It is a Gaussian multinomial, and so a product of binomials."""
    counts = ([len(list(parts)) for _, parts in groupby(_partition(monomial))] for monomial in monomials(rank, degree))
    return [tuple(zip(accumulate(own), own, strict=True)) for own in counts]


def _interpolation(moduli: Moduli, rank: int, degree: int) -> tuple[Residues, Residues]:
    """`Moduli.newton_interpolation` in e_2 … e_n. It holds on our points, as with each they have all those below it."""
    points = np.array(monomials(rank, degree)).T[1:]
    matrices = []
    for in_one_variable in moduli.newton_interpolation(int(points.max()) + 1):
        matrix = np.ones(1)
        for coordinates in points:
            matrix = moduli.times(matrix, in_one_variable[:, coordinates[:, None], coordinates])
        matrices.append(matrix)
    return matrices[0], matrices[1]


def _partition(monomial: Vector) -> Vector:
    """The leading exponents of Π e_r^(m_r). This numbers the λ of a degree as its monomials are numbered."""
    return tuple(accumulate(reversed(monomial)))[::-1]


def _exponents(lowest: int, rank: int, degree: int) -> Iterator[Vector]:
    """The (m_lowest, …, m_rank) with Σ r m_r = degree."""
    if lowest > rank or lowest > degree:
        if not degree:
            yield (0,) * (rank - lowest + 1)
    elif lowest == rank:
        if not degree % rank:
            yield (degree // rank,)
    else:
        for exponent in range(degree // lowest + 1):
            for rest in _exponents(lowest + 1, rank, degree - lowest * exponent):
                yield exponent, *rest
