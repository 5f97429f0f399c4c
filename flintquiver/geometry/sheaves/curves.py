"""Sheaves of rank 0: the simplest curve class with the same index, and the χ and stability that make it a quiver's.

A curve class β has the degree δ = −K·β > 0. Two classes of rank 0 have no DSZ product, so the polarization crosses no
wall. The index is also taken not to depend on χ. docs/sheaves.md says where that is a theorem.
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
    """The largest χ for which the quiver is taken to reach Gieseker stability. A lower χ has larger ranks.

    In Bridgeland's half-plane the walls of (0, β, χ) are semicircles about one center, of radius δ/2K² at most. The
    quiver's region ends on the wall with a bundle O(L) of the first block, where L·K = 0. That wall must lie outside
    all the others:

        1/2 − χ/δ > √((δ/2K²)² − L²/K²).

    The rule is our own, and only checked by computer.
    """
    surface, degree = curve.surface, curve.degree
    surface_degree = surface.lattice.square(surface.anticanonical)
    lowest_square = min(surface.lattice.square(surface.collection[i].c1) for i in _first_block(surface))
    # Times 2δK², the rule says that the integer K²(δ − 2χ) is above a square root.
    root = isqrt(degree**4 - 4 * degree**2 * surface_degree * lowest_square)
    return (surface_degree * degree - root - 1) // (2 * surface_degree)


def curve_stability(surface: Surface, nodes: Sequence[SheafClass], dim: Vector, sheaf: SheafClass) -> Vector:
    """The FI parameters of the largest semicircle that still meets the quiver's region.

    They are ζ_i = w_i − u·r(s_i), where w_i = δ χ(s_i) − χ δ(s_i) compares χ/δ, and u grows with the radius. The
    region ends where ζ vanishes on a node of the first block. The canonical stability, u = ∞, is beyond that.
    """
    lattice = surface.lattice
    by_chi = [lattice.degree(sheaf.c1) * node.chi - sheaf.chi * lattice.degree(node.c1) for node in nodes]
    edge = min(Fraction(by_chi[i], nodes[i].rank) for i in _first_block(surface))
    # So near the edge, ζ·e = 0 only for a part e of rank 0. That has no DSZ product with the whole, and is no wall.
    u = edge - Fraction(1, 1 + 2 * dot([abs(node.rank) for node in nodes], dim))
    return integer_multiple([w - u * node.rank for w, node in zip(by_chi, nodes, strict=True)])


def _first_block(surface: Surface) -> list[int]:
    """Node 0 and its twins. In the catalogue their bundles are O, and line bundles of degree 0."""
    return [i for i, row in enumerate(surface.quiver.dsz) if row == surface.quiver.dsz[0]]
