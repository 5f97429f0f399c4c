"""A smooth projective moduli space, or the zero locus of a bundle on one, and the numbers that its integral gives.

The tangent bundle is Σ (a_ij − δ_ij) Hom(U_i,U_j) + O. To cut the arrows j → i is to leave them out of the quiver and
impose their F-terms, which are a section of E = Σ a_ji Hom(U_i,U_j). The Euler class of E then stands under every
integral, and the tangent bundle is T − E.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property
from math import comb, factorial, gcd
from typing import Literal, TypeAlias

from flint import fmpq, fmpz, fmpz_mat

from flintquiver.intersections.genera import todd_logarithm
from flintquiver.intersections.ring import ChernRing, Class, Integral, evaluated, under_integral
from flintquiver.progress import progress, tracked
from flintquiver.quivers.lattice import Matrix, Vector, bilinear, difference
from flintquiver.quivers.merged import MergedQuiver

Family: TypeAlias = Literal["chern", "power sums"]


class Variety:
    """Line bundles, linearizations and the `cut` run over the nodes of `quiver`, which lacks the cut arrows."""

    def __init__(self, quiver: MergedQuiver, cut: Matrix, ambient_integral: Callable[[MergedQuiver], Integral]) -> None:
        self.quiver, self.cut, self._ambient_integral = quiver, cut, ambient_integral
        self._equations = bilinear(cut, quiver.ranks, quiver.ranks)
        self.dimension = quiver.expected_dimension(quiver.ranks) - self._equations

    def monomial(self, factors: Iterable[tuple[int | None, int, int]], linearization: Vector) -> int:
        """∫ Π c_k(U_i)^n over the factors (i, k, n), of degree dim M. None stands for the tangent bundle.

        U_i is read as U_i ⊗ Π det U_j^(−b_j), for the linearization b.
        """
        twist, integral = self._first_chern_class(linearization), self._integral
        for node, degree, power in factors:
            if node is None:
                factor = self._chern_classes(self._tangent_power_sums(degree))[degree]
            else:
                rank = self.quiver.ranks[node]
                terms = (
                    comb(rank - lower, degree - lower) * self._ring.chern_class(node, lower) * twist ** (degree - lower)
                    for lower in range(min(degree, rank) + 1)
                )
                factor = sum(terms, self._ring.zero)
            integral = _with_power(integral, factor, power)
        return _whole(evaluated(integral, self._ring.one))

    def degree(self, line_bundle: Vector) -> int:
        """∫ c_1(L)^dim."""
        integral = _with_power(self._integral, self._first_chern_class(line_bundle), self.dimension)
        return _whole(evaluated(integral, self._ring.one))

    def hilbert_series(self, line_bundle: Vector, order: int) -> list[int]:
        """χ(L^n) = Σ_k n^k/k! ∫ c_1(L)^k Td_(dim − k) for n up to the order, by Hirzebruch–Riemann–Roch."""
        power_sums = self._tangent_power_sums(self.dimension)
        todd = self._exponential([todd_logarithm(degree) * value for degree, value in enumerate(power_sums)])
        with_bundle = under_integral(self._first_chern_class(line_bundle))
        integral, coefficients = self._integral, []
        for power, todd_class in enumerate(reversed(todd)):
            coefficients.append(evaluated(integral, todd_class) / factorial(power))
            integral = with_bundle(integral)
        return [_whole(sum((value * n**k for k, value in enumerate(coefficients)), fmpq())) for n in range(order + 1)]

    def characteristic_numbers(self, family: Family) -> dict[Vector, int]:
        """∫ Π c_k(T), or ∫ Π p_k(T), over the parts k of each falling partition of the dimension.

        Partitions that share their small parts share the work of putting those classes under the integral.
        """
        if self.dimension == 0:
            return {(): self.monomial((), ())}
        classes = self._tangent_power_sums(self.dimension)
        if family == "chern":
            classes = self._chern_classes(classes)
        with_class = cache(lambda degree: under_integral(classes[degree]))
        numbers: dict[Vector, int] = {}

        def extend(small_parts: Vector, integral: Integral, left: int) -> None:
            numbers[left, *small_parts] = _whole(evaluated(integral, classes[left]))
            advance(1)
            for part in range(max(small_parts, default=1), left // 2 + 1):
                extend((part, *small_parts), with_class(part)(integral), left - part)

        with progress("Characteristic numbers", int(fmpz(self.dimension).partitions_p())) as advance:
            extend((), self._integral, self.dimension)
        return dict(sorted(numbers.items()))

    def divisibility(self, line_bundle: Vector, linearization: Vector) -> int:
        """The largest n for which the line bundle is an n-th power, in dimension 2 or more and with no merged nodes.

        The determinants of the linearized U_i generate the Picard group. By the hard Lefschetz theorem, a line bundle
        is known by its products with them under ∫ c_1(L(ζ))^(dim − 2).
        """
        ample, twist = map(self._first_chern_class, (self.quiver.stability, linearization))
        surface = _with_power(self._integral, ample, self.dimension - 2)
        generators = [self._ring.chern_class(node, 1) + rank * twist for node, rank in enumerate(self.quiver.ranks)]
        *lattice, image = (
            [_whole(evaluated(surface, first * second)) for second in generators]
            for first in (*generators, self._first_chern_class(line_bundle))
        )
        coordinates = []
        for row in filter(any, fmpz_mat(lattice).hnf().tolist()):
            pivot = next(place for place, entry in enumerate(row) if entry)
            coordinates.append(image[pivot] // int(row[pivot]))
            image = [entry - coordinates[-1] * int(step) for entry, step in zip(image, row, strict=True)]
        return gcd(*coordinates)

    @cached_property
    def _ring(self) -> ChernRing:
        return ChernRing(self.quiver.ranks)

    @cached_property
    def _integral(self) -> Integral:
        ambient = self._ambient_integral(self.quiver)
        if not self._equations:
            return ambient
        euler_class = self._chern_classes(self._power_sums(self._relations, self._equations))[-1]
        return under_integral(euler_class)(ambient)

    @cached_property
    def _relations(self) -> Matrix:
        """The number of copies of Hom(U_i,U_j) in E."""
        return tuple(zip(*self.cut, strict=True))

    def _first_chern_class(self, line_bundle: Vector) -> Class:
        """That of L(η) = ⊗ det U_i^(−η_i)."""
        return -sum((power * self._ring.chern_class(i, 1) for i, power in enumerate(line_bundle)), self._ring.zero)

    def _tangent_power_sums(self, top: int) -> list[Class]:
        rows = zip(self.quiver.euler_matrix, self._relations, strict=True)
        return self._power_sums(tuple(difference(tuple(-entry for entry in row), cut) for row, cut in rows), top)

    def _power_sums(self, copies: Matrix, top: int) -> list[Class]:
        """p_k(Σ copies_ij Hom(U_i,U_j)) for 0 < k ≤ top, after a zero. The roots of Hom(U,U′) are all u′ − u, so

        p_k(Hom(U,U′)) = Σ_m C(k,m) (−1)^m p_m(U) p_(k−m)(U′).
        """
        zero, totals = self._ring.zero, [self._ring.zero] * (top + 1)
        universal = [self._universal_power_sums(node, top) for node in range(len(copies))]
        for sources, row in zip(universal, copies, strict=True):
            targets = [
                sum((count * sums[degree] for count, sums in zip(row, universal, strict=True) if count), zero)
                for degree in range(top + 1)
            ]
            for lower, source in enumerate(sources):
                if source and any(row):
                    for degree in range(max(lower, 1), top + 1):
                        totals[degree] += (-1) ** lower * comb(degree, lower) * source * targets[degree - lower]
        return totals

    def _universal_power_sums(self, node: int, top: int) -> list[Class]:
        """p_0(U_i) … p_top(U_i), by Newton's identities."""
        rank = self.quiver.ranks[node]
        sums = [rank * self._ring.one]
        for degree in range(1, top + 1):
            total = (-1) ** (degree - 1) * degree * self._ring.chern_class(node, degree)
            for lower in range(1, min(degree - 1, rank) + 1):
                total += (-1) ** (lower - 1) * self._ring.chern_class(node, lower) * sums[degree - lower]
            sums.append(total)
        return sums

    def _chern_classes(self, power_sums: Sequence[Class]) -> list[Class]:
        """The total Chern class is exp Σ (−1)^(k−1) p_k/k."""
        terms = [value * fmpq((-1) ** (degree - 1), degree) for degree, value in enumerate(power_sums[1:], 1)]
        return self._exponential([self._ring.zero, *terms])

    def _exponential(self, logarithm: Sequence[Class]) -> list[Class]:
        """The parts of exp(f) by degree, from those of f: k·exp(f)_k = Σ j f_j exp(f)_(k−j)."""
        weighted, parts = [degree * part for degree, part in enumerate(logarithm)], [self._ring.one]
        for degree in tracked("Characteristic classes", range(1, len(logarithm))):
            terms = (weighted[lower] * parts[degree - lower] for lower in range(1, degree + 1))
            parts.append(sum(terms, self._ring.zero) / degree)
        return parts


def _with_power(integral: Integral, factor: Class, power: int) -> Integral:
    with_factor = under_integral(factor)
    for _ in range(power):
        integral = with_factor(integral)
    return integral


def _whole(number: fmpq) -> int:
    """An intersection number or an Euler characteristic. FLINT raises an error if the division is not exact."""
    return int(number.p / number.q)
