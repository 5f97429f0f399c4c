"""Floats that miss a wall only by rounding. A float stands for its shortest decimal, so -1/3 in Python is no third."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from flintquiver.algebra.numbers import format_vector
from flintquiver.errors import InputWarning, warn
from flintquiver.quivers.lattice import Matrix, Vector, apply, support
from flintquiver.quivers.stability import integer_stability
from flintquiver.quivers.walls import Walls

_LARGEST_DENOMINATOR = 10**4

_ROUNDINGS = 4
"""A float may come from a few operations, each of which rounds."""

Numbers: TypeAlias = Sequence[Fraction]


def warn_of_rounding(
    name: str,
    given: Sequence[object],
    exact: Numbers,
    dsz: Matrix,
    dims: Iterable[Vector],
    fi_of: Callable[[Numbers, Vector], Sequence[Fraction | int]] = lambda numbers, dim: numbers,
) -> None:
    """Warn if the simple fractions that the floats among `given` round to lie on a wall of one of `dims`.

    Args:
        name: What the message calls the numbers.
        given: The numbers as the user gave them.
        exact: The same as they were read.
        dsz: The DSZ matrix.
        dims: The dimension vectors that are asked for.
        fi_of: The FI parameters that such numbers give to a dimension vector.
    """
    if not any(isinstance(entry, float | np.floating) for entry in given):
        return
    size = max(map(abs, exact))
    simple = [_simple_fraction(entry, number, size) for entry, number in zip(given, exact, strict=True)]
    if simple == list(exact):
        return
    for dim in filter(any, dims):
        nodes, products = support(dim), apply(dsz, dim)
        ranks = tuple(dim[node] for node in nodes)
        taken, meant = (
            integer_stability([fi[node] for node in nodes], ranks) for fi in (fi_of(exact, dim), fi_of(simple, dim))
        )
        if taken != meant and Walls(meant, tuple(products[node] for node in nodes), ranks):
            fraction = next(near for near, number in zip(simple, exact, strict=True) if near != number)
            warn(
                f"the floats in {name} are taken as their decimals. They are within rounding of fractions that lie on "
                f"a wall of {format_vector(dim)}, so the rounding may pick the side. Write a fraction as text, as in "
                f'"{fraction}", or a decimal as text to keep it.',
                InputWarning,
            )
            return


def _simple_fraction(entry: object, number: Fraction, size: Fraction) -> Fraction:
    """The simple fraction within rounding of a float, among numbers of this size. Else the number itself."""
    if not isinstance(entry, float | np.floating):
        return number
    near = number.limit_denominator(_LARGEST_DENOMINATOR)
    precision = Fraction(float(np.spacing(type(entry)(1))))
    return near if abs(near - number) <= _ROUNDINGS * precision * size else number
