"""Sheaves of rank 0: the simplest curve class with the same index, and the χ and stability that make it a quiver's.

A curve class β has the degree δ = −K·β > 0. Two classes of rank 0 have no DSZ product, so neither the polarization nor
a B-field crosses a wall. The index is also taken not to depend on χ. docs/standing.md says where that is a theorem.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import isqrt
from typing import NamedTuple

from flintquiver.geometry.sheaves.picard import PicardLattice, SheafClass
from flintquiver.geometry.sheaves.surface import Surface
from flintquiver.quivers.lattice import Vector, dot
from flintquiver.quivers.stability import integer_multiple


class Curve(NamedTuple):
    """A curve class on a surface of the catalogue."""

    surface: Surface
    c1: Vector

    @property
    def degree(self) -> int:
        return self.surface.lattice.degree(self.c1)


def in_catalogue(lattice: PicardLattice, c1: Vector) -> Curve:
    """The same class in the catalogue's basis. The rule for χ is checked for the catalogue's bundles alone."""
    is_quadric = lattice.rank == 2 and not lattice.lines
    return Curve(Surface.named("F0" if is_quadric else f"dP{lattice.rank - 1}"), lattice.standard_coefficients(c1))


def reduced(curve: Curve) -> Curve | int:
    """A class with the same index on the smallest surface, or the index itself where it is plainly 0 or 1.

    The index is unchanged by the Weyl group, and by blowing down an exceptional curve that the class does not meet.
    """
    square = curve.surface.lattice.square(curve.c1)
    if square < 0:
        # The moduli space has dimension β² + 1, and only an exceptional curve is rigid.
        return 1 if (square, curve.degree) == (-1, 1) else 0
    if square == 0 and curve.degree != 2:
        # A stable sheaf on the fibres of a ruling lies on a single fibre, which has degree 2.
        return 0
    if curve.surface.name == "F0":
        return curve
    # Write β = dH − Σ m_i E_i. Points that the curve misses are added, to have three for a Cremona transformation.
    d, multiplicities = curve.c1[0], sorted([-entry for entry in curve.c1[1:]] + [0, 0, 0], reverse=True)
    while multiplicities[-1] >= 0 and (shift := d - sum(multiplicities[:3])) < 0:
        d += shift
        multiplicities = sorted([m + shift for m in multiplicities[:3]] + multiplicities[3:], reverse=True)
    if multiplicities[-1] < 0:
        # If β·E < 0 for an exceptional curve E, then a line bundle on E destabilizes every sheaf of class β.
        return 0
    met = tuple(m for m in multiplicities if m)
    if len(met) == 2 and d == sum(met):
        # The class misses the line through the two points, and blowing that down gives F0.
        return Curve(Surface.named("F0"), met)
    return Curve(Surface.named(f"dP{len(met)}"), (d, *(-m for m in met)))


def chosen_chi(curve: Curve) -> int:
    """The largest χ for which the quiver is taken to reach large volume. A lower χ has larger ranks.

    In Bridgeland's half-plane the walls of (0, β, χ) are semicircles about one center, of radius δ/2K² at most. The
    quiver's region ends on the wall with the k bundles of the first block, which must lie outside all the others:

        1/2 − (χ − B·β)/δ > √((δ/2K²)² + (k − 1)/(k K²)).

    The rule is our own, and only checked by computer.
    """
    lattice, degree = curve.surface.lattice, curve.degree
    surface_degree, (k, total) = lattice.square(lattice.anticanonical), _first_block(curve.surface)
    # Times 2kδK², the rule says that an integer is above a square root.
    root = isqrt(k**2 * degree**4 + 4 * k * (k - 1) * degree**2 * surface_degree)
    at_zero = surface_degree * (k * degree + 2 * lattice.intersection(total, curve.c1))
    return (at_zero - root - 1) // (2 * k * surface_degree)


def curve_stability(surface: Surface, nodes: Sequence[SheafClass], dim: Vector, sheaf: SheafClass) -> Vector:
    """The FI parameters on the largest semicircle that still meets the quiver's region. They are equal on twins.

    They are ζ_i = w_i − u·r(s_i), where w compares (χ − B·c1)/δ of a node and of the sheaf, and u grows with the
    radius. The region ends where ζ vanishes on the first block. The canonical stability, u = ∞, is beyond that.
    """
    lattice, (k, total) = surface.lattice, _first_block(surface)

    def twisted_chi(part: SheafClass) -> int:
        """k·(χ − B·c1), which is an integer."""
        return k * part.chi - lattice.intersection(total, part.c1)

    degree = lattice.degree(sheaf.c1)
    by_chi = [degree * twisted_chi(node) - twisted_chi(sheaf) * lattice.degree(node.c1) for node in nodes]
    # So near the edge, ζ·e = 0 only for a part e of rank 0. That has no DSZ product with the whole, and is no wall.
    u = Fraction(by_chi[0], nodes[0].rank) - Fraction(1, 1 + 2 * dot([abs(node.rank) for node in nodes], dim))
    return integer_multiple([w - u * node.rank for w, node in zip(by_chi, nodes, strict=True)])


def _first_block(surface: Surface) -> tuple[int, Vector]:
    """The number k of the twins of node 0, itself included, and the sum k·B of the c1 of their bundles.

    In the catalogue these are O and other line bundles of degree 0. Their mean B is the B-field for which they all have
    the same wall. With B = 0 the outermost of several walls would count, and the ranks would be much larger.
    """
    rows = surface.quiver.dsz
    block = [bundle.c1 for bundle, row in zip(surface.collection, rows, strict=True) if row == rows[0]]
    return len(block), tuple(map(sum, zip(*block, strict=True)))
