"""The subrepresentations of a generic representation, and what they decide: stability and the canonical decomposition.

Write e ↪ d if every representation of dimension d has a subrepresentation of dimension e. Schofield's recursion is

    e ↪ e + g    if and only if    χ(f, g) ≥ 0 for every f ↪ e.

A vector d is semistable if no e ↪ d has a greater slope ζ·e/|e|, and stable if all but 0 and d have a smaller one.
"""

from fractions import Fraction
from functools import cached_property

import numpy as np

from flintquiver.progress import tracked
from flintquiver.quivers.lattice import Vector, bilinear, box, box_strides, box_values, difference, dot
from flintquiver.quivers.merged import MergedQuiver, splittings


class GenericRepresentations:
    """The table of all e ↪ f, for f in the box of d."""

    def __init__(self, quiver: MergedQuiver) -> None:
        self.quiver = quiver
        self._cells = list(box(quiver.ranks))
        self._subdimensions = dict(zip(self._cells, _schofield(quiver, self._cells), strict=True))

        slopes = [Fraction(dot(quiver.stability, cell), sum(cell)) for cell in self._cells[1:]]
        places = {slope: place for place, slope in enumerate(sorted(set(slopes)))}
        by_position = [-1, *map(places.__getitem__, slopes)]
        self.slope = dict(zip(self._cells, by_position, strict=True))
        """The place of each slope among all the slopes, which is quicker to compare. That of 0 is the lowest."""
        self._steepest_proper = {
            cell: max(map(by_position.__getitem__, positions[:-1]), default=-1)
            for cell, positions in self._subdimensions.items()
        }

    def subdimensions(self, cell: Vector) -> list[Vector]:
        """The e ↪ cell in lexicographic order, from 0 to the cell itself."""
        return [self._cells[position] for position in self._subdimensions[cell]]

    def steepest_slope(self, cell: Vector) -> int:
        """The greatest slope of any e ↪ cell."""
        return max(self._steepest_proper[cell], self.slope[cell])

    def is_semistable(self, cell: Vector) -> bool:
        """Zero counts as semistable."""
        return self._steepest_proper[cell] <= self.slope[cell]

    def is_stable(self, cell: Vector) -> bool:
        return self._steepest_proper[cell] < self.slope[cell]

    @cached_property
    def polystable_parts(self) -> list[Vector]:
        """The dimension vectors of the stable summands of the points of the moduli space, in lexicographic order."""
        stable = filter(self.is_stable, self.quiver.level)
        return [part for part in stable if self.is_semistable(difference(self.quiver.ranks, part))]

    def dimension(self) -> int | None:
        """That of the moduli space: the most parameters that a direct sum of stable representations can have."""
        if self.is_stable(self.quiver.ranks):
            return self.quiver.expected_dimension(self.quiver.ranks)
        parameters = {part: self.quiver.expected_dimension(part) for part in self.polystable_parts}
        most = {self._cells[0]: 0}
        for cell in self.quiver.level:
            if sums := [parameters[part] + most[rest] for part, rest in splittings(cell, parameters) if rest in most]:
                most[cell] = max(sums)
        return most.get(self.quiver.ranks)

    def canonical_decomposition(self) -> list[Vector]:
        """A generic representation is a direct sum of dimensions e and f if both e ↪ e + f and f ↪ e + f."""
        parts, pending = [], [self.quiver.ranks]
        while pending:
            cell = pending.pop()
            proper = set(self.subdimensions(cell)[1:-1])
            if summands := [part for part in proper if difference(cell, part) in proper]:
                pending += min(summands), difference(cell, min(summands))
            else:
                parts.append(cell)
        return parts


def _schofield(quiver: MergedQuiver, cells: list[Vector]) -> list[list[int]]:
    """For each cell, the rising positions of its generic subdimensions."""
    largest = bilinear(quiver.arrows, quiver.ranks, quiver.ranks) + dot(quiver.ranks, quiver.ranks)
    vectors = np.array(cells, np.int64 if largest < 2**63 else object)
    forms = vectors @ np.array(quiver.euler_matrix, vectors.dtype)
    strides = box_strides(quiver.ranks)
    found: list[list[int]] = [[] for _ in cells]
    for position, cell in enumerate(tracked("Generic subdimensions", cells)):
        # Each f < e has had its turn, so the list of e lacks only e itself, which the quotient g = 0 will add.
        corners = _without_midpoints([*found[position], position], quiver.ranks[-1] + 1)
        quotients = np.array(box_values(strides, difference(quiver.ranks, cell)))
        for quotient in quotients[(forms[corners] @ vectors[quotients].T).min(axis=0) >= 0].tolist():
            found[position + quotient].append(position)
    return found


def _without_midpoints(positions: list[int], line_length: int) -> list[int]:
    """The first and last position on each line of the box. χ(f, g) is linear in f, so it is least at one of those."""
    lasts = {position // line_length: position for position in positions}
    firsts = {position // line_length: position for position in reversed(positions)}
    return list({*firsts.values(), *lasts.values()})
