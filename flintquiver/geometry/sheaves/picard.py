"""The Picard lattice of a del Pezzo surface: intersections, Riemann–Roch, and the curves that bound the ample cone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import isqrt
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpz_mat

from flintquiver.quivers.lattice import Matrix, Vector, apply, dot, unit_vector


class SheafClass(NamedTuple):
    """The class of a sheaf in K-theory. All three parts add in exact sequences, as c2 does not."""

    rank: int
    c1: Vector
    chi: int

    def flat(self) -> Vector:
        return (self.rank, *self.c1, self.chi)


def plus(divisor: Vector, other: Vector, times: int = 1) -> Vector:
    """divisor + times·other."""
    return tuple(entry + times * step for entry, step in zip(divisor, other, strict=True))


def unit_vectors(size: int) -> Matrix:
    return tuple(unit_vector(i, size) for i in range(size))


def blown_up_plane(points: int) -> "PicardLattice":
    """The lattice of P² blown up in this many points, in the basis H, E_1, E_2, …"""
    line, *exceptional = unit_vectors(points + 1)
    return PicardLattice((line, *(tuple(-entry for entry in row) for row in exceptional)), (3, *[-1] * points))


@dataclass(frozen=True)
class PicardLattice:
    """An intersection form with the anticanonical class −K. A divisor is its vector of coefficients."""

    form: Matrix
    anticanonical: Vector

    @property
    def rank(self) -> int:
        return len(self.form)

    @cached_property
    def _entries(self) -> list[tuple[int, int, int]]:
        return [(i, j, entry) for i, row in enumerate(self.form) for j, entry in enumerate(row) if entry]

    @cached_property
    def _degrees(self) -> Vector:
        return apply(self.form, self.anticanonical)

    def intersection(self, first: Vector, second: Vector) -> int:
        return sum(entry * first[i] * second[j] for i, j, entry in self._entries)

    def square(self, divisor: Vector) -> int:
        return self.intersection(divisor, divisor)

    def degree(self, divisor: Vector) -> int:
        """−K·divisor."""
        return dot(self._degrees, divisor)

    def chi_plus_c2(self, rank: int, c1: Vector) -> int:
        """χ + c2 = r + c1·(c1 − K)/2, by Riemann–Roch."""
        return rank + (self.square(c1) + self.degree(c1)) // 2

    def euler_form(self, a: SheafClass, b: SheafClass) -> int:
        """χ(a, b) = Σ (−1)^i dim Ext^i(a, b)."""
        ranks = a.rank * b.chi + b.rank * a.chi - a.rank * b.rank
        return ranks - self.intersection(a.c1, b.c1) - b.rank * self.degree(a.c1)

    def dsz_product(self, a: SheafClass, b: SheafClass) -> int:
        """χ(b, a) − χ(a, b)."""
        return b.rank * self.degree(a.c1) - a.rank * self.degree(b.c1)

    def twisted(self, sheaf: SheafClass, divisor: Vector, times: int = 1) -> SheafClass:
        """The class of sheaf ⊗ O(times·divisor)."""
        line_bundle = (times * times * self.square(divisor) + times * self.degree(divisor)) // 2
        chi = sheaf.chi + times * self.intersection(sheaf.c1, divisor) + sheaf.rank * line_bundle
        return SheafClass(sheaf.rank, plus(sheaf.c1, divisor, times * sheaf.rank), chi)

    def is_hyperbolic(self) -> bool:
        """Whether K² > 0, and the form is negative definite on the divisors of degree 0."""
        gram = self._definite_form.tolist()
        minors = (fmpz_mat([row[:size] for row in gram[:size]]).det() for size in range(1, self.rank + 1))
        return self.square(self.anticanonical) > 0 and all(minor > 0 for minor in minors)

    @cached_property
    def lines(self) -> tuple[Vector, ...]:
        """The exceptional curves: C² = C·K = −1."""
        return self.divisors(square=-1, degree=1)

    @cached_property
    def fibres(self) -> tuple[Vector, ...]:
        """The fibres of the rulings: C² = 0 and C·K = −2."""
        return self.divisors(square=0, degree=2)

    @property
    def extremal_curves(self) -> tuple[Vector, ...]:
        """The generators of the cone of curves. A divisor is ample if it meets each of them positively."""
        if self.rank == 1:
            return self.standard_basis
        return self.lines + self.fibres if self.rank == 2 else self.lines

    @cached_property
    def standard_basis(self) -> Matrix:
        """H, E_1, E_2, … of one way to blow down to P², or the two fibres of F0. Empty if there is neither."""
        if self == blown_up_plane(self.rank - 1):
            return unit_vectors(self.rank)
        if self.rank == 2 and not self.lines:
            return self.fibres
        return next(self._blow_downs((), self.lines), ())

    def standard_coefficients(self, divisor: Vector) -> Vector:
        """The coefficients of a divisor in the standard basis, in which the form is its own inverse."""
        basis = self.standard_basis
        products = [self.intersection(element, divisor) for element in basis]
        return tuple(dot([self.intersection(element, other) for other in basis], products) for element in basis)

    def from_standard(self, coefficients: Sequence[int]) -> Vector:
        """The divisor with these coefficients in the standard basis."""
        return tuple(dot(column, coefficients) for column in zip(*self.standard_basis, strict=True))

    def rounded_down(self, divisor: Vector, denominator: int) -> Vector:
        """divisor/denominator, with each coefficient in the standard basis rounded down."""
        return self.from_standard([entry // denominator for entry in self.standard_coefficients(divisor)])

    def divisors(self, square: int, degree: int) -> tuple[Vector, ...]:
        """All the divisors with this self-intersection and this degree."""
        length = 2 * degree**2 - self.square(self.anticanonical) * square
        reduced, basis = self._definite_form.lll(True, 0.99, 0.51, "gram", "exact")
        columns = tuple(tuple(map(int, row)) for row in basis.transpose().tolist())
        found = (apply(columns, vector) for vector in _short_vectors(fmpq_mat(reduced).tolist(), fmpq(length)))
        return tuple(sorted((d for d in found if self.degree(d) == degree and self.square(d) == square), reverse=True))

    @property
    def _definite_form(self) -> fmpz_mat:
        """2 (K·x)² − K² x², which is positive definite by the Hodge index theorem."""
        degrees = fmpz_mat([list(self._degrees)])
        return 2 * degrees.transpose() * degrees - self.square(self.anticanonical) * fmpz_mat(self.form)

    def _blow_downs(self, chosen: Matrix, disjoint: Sequence[Vector]) -> Iterator[Matrix]:
        if len(chosen) == self.rank - 1:
            # −K = 3H − ΣE_i.
            yield (tuple(sum(entries) // 3 for entries in zip(self.anticanonical, *chosen, strict=True)), *chosen)
        for place, line in enumerate(disjoint):
            rest = [other for other in disjoint[place + 1 :] if not self.intersection(line, other)]
            yield from self._blow_downs((*chosen, line), rest)


def _short_vectors(gram: list[list[fmpq]], bound: fmpq) -> list[Vector]:
    """The integer vectors x with x·gram·x ≤ bound, by completing the square in one coordinate after another."""
    squares = []
    while gram:
        (pivot, *row), *others = gram
        squares.append((pivot, [entry / pivot for entry in row]))
        gram = [
            [entry - first * above / pivot for entry, above in zip(rest, row, strict=True)] for first, *rest in others
        ]
    partial: list[tuple[Vector, fmpq]] = [((), bound)]
    for pivot, row in reversed(squares):
        longer = []
        for vector, room in partial:
            center = -sum((weight * entry for weight, entry in zip(row, vector, strict=True)), fmpq())
            middle, reach = int(center.floor()), isqrt(int((room / pivot).floor())) + 1
            for entry in range(middle - reach, middle + reach + 1):
                if (left := room - pivot * (entry - center) ** 2) >= 0:
                    longer.append(((entry, *vector), left))
        partial = longer
    return [vector for vector, _ in partial]
