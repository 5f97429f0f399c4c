"""The flow trees one by one, as users see them."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import product
from math import lcm
from typing import NamedTuple

from flint import fmpz_poly

from flintquiver.algebra.expression import Expression, Laurent, total_of
from flintquiver.algebra.notebook import html_note, html_trees, html_value
from flintquiver.algebra.numbers import format_vector
from flintquiver.quivers.lattice import Matrix, Vector, apply, dot
from flintquiver.quivers.stability import integer_multiple
from flintquiver.trees.flow import Flow, Split
from flintquiver.trees.rational import Leaves, leaf_factor


class FlowTree(NamedTuple):
    """A bound state, and the way it falls apart along the attractor flow. It prints as indented text.

    Attributes:
        charge: The dimension vector.
        fi: The FI parameters at which it splits into its children. None for a leaf, which flows to its attractor point.
        children: The trees of the parts.
        contribution: Its share of the rational invariant Ω̄(charge), wherever it exists. For a leaf that is Ω̄_*(charge).
    """

    charge: Vector
    fi: tuple[Fraction, ...] | None
    children: tuple["FlowTree", ...]
    contribution: Expression

    def __str__(self) -> str:
        return "\n".join(self._lines(0))

    def _repr_html_(self) -> str:
        return _as_html([self])

    def _lines(self, depth: int) -> Iterator[str]:
        split = "" if self.fi is None else f" splits at fi = {format_vector(self.fi)}"
        value = f": {self.contribution}" if self._shows_contribution(is_root=not depth) else ""
        yield f"{'  ' * depth}{format_vector(self.charge)}{split}{value}"
        for child in self.children:
            yield from child._lines(depth + 1)

    def _html_label(self, is_root: bool) -> str:
        split = "" if self.fi is None else f" splits at ζ = {html_value(self.fi)}"
        value = f":&emsp;{html_value(self.contribution)}" if self._shows_contribution(is_root) else ""
        return html_value(self.charge) + split + value

    def _shows_contribution(self, is_root: bool) -> bool:
        return is_root or (self.fi is None and self.contribution != 1)


class FlowTrees(tuple[FlowTree, ...]):
    """A tuple of trees, which Jupyter shows with the sum of their contributions."""

    __slots__ = ()

    def __reduce__(self) -> tuple[object, ...]:
        # As a plain tuple, the pickle also opens in release 0.2.
        return tuple, (tuple(self),)

    def _repr_html_(self) -> str:
        if not self:
            return html_note("No tree contributes in this chamber.")
        return _as_html(self) + f"<p>Total: {html_value(total_of(tree.contribution for tree in self))}</p>"


def _as_html(trees: Sequence[FlowTree]) -> str:
    return html_trees(trees, FlowTree._html_label, lambda tree: tree.children)


class _Shape(NamedTuple):
    """A tree without its labels."""

    charge: Vector
    children: tuple["_Shape", ...]


def list_trees(
    dsz: Matrix, total: Vector, fi: tuple[Fraction, ...], leaves: Leaves, binary: bool
) -> tuple[FlowTree, ...]:
    """The trees whose contributions add up to Ω̄, for FI parameters that vanish on `total` and lie on no wall."""
    listing = _Listing(dsz, leaves, binary)
    found: dict[_Shape, Expression] = {}
    for charges, splits, small in listing.flow.roots(total, integer_multiple(fi), leaves):
        for (shape, _), weight in listing.shapes(charges, splits, small).items():
            found[shape] = listing.contribution(charges, weight)
    scale = lcm(*(value.denominator for value in fi))
    start = tuple(int(value * scale) for value in fi), scale
    trees = (
        listing.labelled(shape, *start)._replace(contribution=value)
        for shape, value in sorted(found.items(), reverse=True)
    )
    return FlowTrees(trees)


class _Listing:
    def __init__(self, dsz: Matrix, leaves: Leaves, binary: bool) -> None:
        self.flow, self._leaves, self._binary = Flow(dsz), leaves, binary
        self._contributions: dict[_Shape, Expression] = {}
        self._factors: dict[tuple[Vector, ...], Expression] = {}
        self._velocity = cache(partial(apply, dsz))
        # Many trees begin with the same splits.
        self._point = cache(lambda vector, scale: tuple(Fraction(entry, scale) for entry in vector))

    def shapes(
        self, charges: tuple[Vector, ...], splits: Iterable[Split], small: int
    ) -> dict[tuple[_Shape, bool], fmpz_poly]:
        """The share of W of each tree. It is keyed also by whether the tree splits right where it starts."""
        total = tuple(map(sum, zip(*charges, strict=True)))
        if len(charges) == 1:
            return {(_Shape(total, ()), False): fmpz_poly([1])}
        found: dict[tuple[_Shape, bool], fmpz_poly] = {}
        for split in splits:
            if not (self.flow.weight(split.smaller) and self.flow.weight(split.larger)):
                continue
            sides = (self.shapes(side[0], self.flow.splits(side), small) for side in (split.smaller, split.larger))
            factor, at_once = self.flow.vertex_factor(charges, split), not self._binary and split.height < small
            for (left, left_weight), (right, right_weight) in product(*(side.items() for side in sides)):
                # A part that splits at once does so only through the perturbation, and is no state of its own.
                parts = [part for shape, merges in (left, right) for part in (shape.children if merges else (shape,))]
                key = _Shape(total, tuple(sorted(parts, reverse=True))), at_once
                found[key] = found.get(key, 0) + factor * left_weight * right_weight
        for (shape, at_once), weight in found.items():
            if not (at_once or self._binary or shape in self._contributions):
                self._contributions[shape] = self.contribution(charges, weight)
        return found

    def contribution(self, charges: tuple[Vector, ...], weight: fmpz_poly) -> Expression:
        if charges not in self._factors:
            self._factors[charges] = leaf_factor(charges, self._leaves)
        return self.flow.as_laurent(charges, weight) * self._factors[charges]

    def labelled(self, shape: _Shape, start: Vector, scale: int) -> FlowTree:
        """The tree that flows from the point start/scale, with the FI parameters at each split."""
        if not shape.children:
            return FlowTree(shape.charge, None, (), self._leaves[shape.charge])
        velocity = self._velocity(shape.charge)
        part, pairing = next((child.charge, pull) for child in shape.children if (pull := dot(child.charge, velocity)))
        height, scale = dot(start, part), scale * pairing
        end = tuple([pairing * value - height * step for value, step in zip(start, velocity, strict=True)])
        fi, children = self._point(end, scale), tuple([self.labelled(child, end, scale) for child in shape.children])
        if not self._binary:
            return FlowTree(shape.charge, fi, children, self._contributions[shape])
        kappa = Laurent({power: (-1) ** (abs(pairing) - 1) for power in range(1 - abs(pairing), abs(pairing), 2)})
        return FlowTree(shape.charge, fi, children, kappa * children[0].contribution * children[1].contribution)
