"""A generating series of a tiling, as a mapping from dimension vectors."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any, Generic, TypeVar

from flintquiver.algebra.expression import Laurent
from flintquiver.algebra.notebook import html_table
from flintquiver.algebra.numbers import format_vector
from flintquiver.algebra.tables import Formula
from flintquiver.errors import quoted
from flintquiver.quivers.lattice import Vector

Coefficient = TypeVar("Coefficient", int, Laurent)


class TilingSeries(Mapping[Vector, Coefficient], Generic[Coefficient]):
    """The read-only coefficients of a series Σ Z(d) x^d, for all d with |d| ≤ size.

    It lists the d whose coefficient is not zero, by rising |d|. Any other d with |d| ≤ size gives 0, and one
    beyond that raises KeyError.

    Examples:
        >>> from flintquiver import crystal_series
        >>> series = crystal_series("conifold", 3)
        >>> series[2, 1], series[0, 3], series.totals()
        (-4, 0, (1, 1, -2, -3))
    """

    def __init__(self, coefficients: Mapping[Vector, Coefficient], size: int) -> None:
        self._coefficients: dict[Vector, Coefficient] = {
            dim: coefficients[dim] for dim in sorted(coefficients, key=lambda dim: (sum(dim), dim)) if coefficients[dim]
        }
        self._size = size
        # The constant term is always 1.
        origin, one = next(iter(self._coefficients.items()))
        self._node_count = len(origin)
        self._zero: Coefficient = 0 if isinstance(one, int) else Laurent(0)

    @property
    def size(self) -> int:
        """The largest total rank |d| that was computed."""
        return self._size

    def __getitem__(self, dim: Vector) -> Coefficient:
        if dim in self._coefficients:
            return self._coefficients[dim]
        is_vector = isinstance(dim, tuple) and all(hasattr(rank, "__index__") and rank >= 0 for rank in dim)
        if not is_vector or len(dim) != self._node_count:
            raise KeyError(f"{quoted(dim)} is not a dimension vector. Give a tuple of {self._node_count} ranks.")
        if sum(dim) > self._size:
            raise KeyError(f"{quoted(dim)} is beyond the size {self._size} of this series. Ask for a larger one.")
        return self._zero

    def __contains__(self, dim: object) -> bool:
        return dim in self._coefficients

    def __iter__(self) -> Iterator[Vector]:
        return iter(self._coefficients)

    def __len__(self) -> int:
        return len(self._coefficients)

    def totals(self) -> tuple[Coefficient, ...]:
        """The sum of the coefficients for each |d| from 0 to the size: the series with all x_i set equal."""
        totals: list[Any] = [self._zero] * (self._size + 1)
        for dim, value in self.items():
            totals[sum(dim)] += value
        return tuple(totals)

    def unrefined(self) -> "TilingSeries[int]":
        """The series at y = 1."""
        values = {dim: int(sum(Laurent(value).coefficients().values())) for dim, value in self.items()}
        return TilingSeries(values, self._size)

    def __repr__(self) -> str:
        return "\n".join(f"{format_vector(dim)}  {value}" for dim, value in self.items())

    def _repr_html_(self) -> str:
        return html_table((Formula("d"), Formula("Z(d)")), list(self.items()))

    def to_latex(self) -> str:
        """The series in the variables x_0, x_1, …, for math mode."""
        return _as_sum(self, Laurent.to_latex, "x_{{{}}}", "^{{{}}}", " ")

    def to_mathematica(self) -> str:
        """The series in the variables x[0], x[1], …."""
        return _as_sum(self, Laurent.to_mathematica, "x[{}]", "^{}", "*")


def _as_sum(
    series: Mapping[Vector, int | Laurent], written: Callable[[Laurent], str], variable: str, power: str, times: str
) -> str:
    terms = []
    for dim, value in series.items():
        factors = [variable.format(node) + power.format(rank) * (rank > 1) for node, rank in enumerate(dim) if rank]
        text = written(number := Laurent(value))
        term = times.join([f"({text})" if len(number.coefficients()) > 1 else text, *factors])
        terms.append(re.sub(rf"^(-?)1{re.escape(times)}", r"\1", term))
    return " ".join([terms[0], *(f"- {term[1:]}" if term[0] == "-" else f"+ {term}" for term in terms[1:])])
