"""The generating series of a tiling with one framed node: crystals, and refined NCDT invariants."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, Literal

from flintquiver.algebra.expression import Expression, Laurent, from_terms
from flintquiver.errors import InputError, quoted
from flintquiver.geometry.tilings import cost
from flintquiver.geometry.tilings.arguments import read_direction, read_node, read_size
from flintquiver.geometry.tilings.attractors import Attractors
from flintquiver.geometry.tilings.crystals import ANY_SLOPE, count_crystals, crystal_sign, weigh_crystals
from flintquiver.geometry.tilings.framed import series_of_nodes, times_central_factor
from flintquiver.geometry.tilings.result import TilingSeries
from flintquiver.geometry.tilings.tiling import Tiling, TilingLike, torus_of
from flintquiver.geometry.tilings.torus import Point, Torus
from flintquiver.kernel import graded
from flintquiver.kernel.graded import Basis, Graded
from flintquiver.quivers.lattice import Vector
from flintquiver.routes.plan import Plan

METHODS = ("auto", "crystals", "wall_crossing")


def crystal_series(
    tiling: TilingLike, size: int, *, node: int | str = 0, signed: bool = True, slope: Sequence[int] | None = None
) -> TilingSeries[Any]:
    """The molten crystals of a brane tiling with at most `size` atoms, counted by dimension vector.

    An atom is a path from the framed node f, up to the relations of the potential. A crystal is a finite set of atoms
    that holds the beginnings of each, and d_i counts those that end at node i. With the sign

        (−1)^(d_f + |d| + Σ_{a: i→j} d_i d_j)

    the counts are the non-commutative Donaldson–Thomas (NCDT) invariants, by a theorem of Mozgovoy and Reineke
    (arXiv:0809.0117).

    Args:
        tiling: A `Tiling`, its name, or its potential.
        size: The largest number of atoms, |d|.
        node: The framed node f, by its position from 0, or as "label:1".
        signed: Whether the sign is included.
        slope: Two integers, in the basis of `Tiling.shifts`. A crystal then weighs (−y)^index, or y^index without the
            sign, where the index is that of the torus action with this slope. This depends on the slope, and is a
            partly nilpotent variant of the refined series, which itself is `ncdt_series`.

    Returns:
        A mapping from d to an integer, or with a slope to a Laurent polynomial in y.

    Raises:
        TilingError: If `tiling` is not a consistent tiling.
        SizeLimitError: If the job is estimated to pass the limit on memory or time.

    Examples:
        >>> crystal_series("C3", 6, signed=False).totals()
        (1, 1, 3, 6, 13, 24, 48)
        >>> crystal_series("conifold", 3)
        (0,0)  1
        (1,0)  1
        (1,1)  -2
        (1,2)  1
        (2,1)  -4
    """
    return plan_crystals(Tiling(tiling), size, node, signed, slope).run()


def plan_crystals(tiling: Tiling, size: object, node: object, signed: object, slope: object) -> Plan[TilingSeries[Any]]:
    torus = torus_of(tiling)
    count, framed, direction = read_size(size), read_node(node, tiling.quiver), read_direction(slope)
    if not isinstance(signed, bool):
        raise InputError(f"signed is {quoted(signed)}. Give True or False.")
    estimate = cost.crystals_cost(torus, framed, count, weighted=bool(direction))
    return Plan(estimate, partial(_crystals, torus, framed, count, signed, direction), cost.REMEDY)


def _crystals(torus: Torus, node: int, size: int, signed: bool, direction: Point | None) -> TilingSeries[Any]:
    if direction:
        return _refined(weigh_crystals(torus, node, size, direction, -1 if signed else 1), size)
    counts = count_crystals(torus, node, size)
    if signed:
        counts = {dim: crystal_sign(torus, node, dim) * count for dim, count in counts.items()}
    return TilingSeries(counts, size)


def ncdt_series(
    tiling: TilingLike, size: int, *, node: int | str = 0, method: Literal["auto", "crystals", "wall_crossing"] = "auto"
) -> TilingSeries[Laurent]:
    """The refined non-commutative Donaldson–Thomas (NCDT) invariants of a brane tiling, for all |d| ≤ size.

    They are the indices of the quiver with potential and one framing arrow to the node f, in the chamber where the
    framing generates the whole representation. At y = 1 they are the signed counts of `crystal_series`. The series is

        Z_0 · Exp( −Σ_d Ω_*(d) [d_f] x^d ),        [k] = (y^k − y^−k)/(y − 1/y),

    with x_f → −x_f in the second factor. The sum runs over the kernel of the DSZ matrix, and Z_0 is what the other
    attractor invariants give by wall-crossing.

    Args:
        tiling: A `Tiling`, its name, or its potential.
        size: The largest total rank |d|.
        node: The framed node f, by its position from 0, or as "label:1".
        method: "crystals" weighs the crystals for a slope, and corrects for that slope (Descombes, arXiv:2106.02518).
            It rests on no conjecture. "wall_crossing" takes the values of `tiling_attractor`. "auto" is
            "wall_crossing" if the toric diagram has no interior point, since Z_0 is then 1, and otherwise "crystals".

    Returns:
        A mapping from d to a Laurent polynomial in y.

    Raises:
        TilingError: If `tiling` is not a consistent tiling.
        SizeLimitError: If the job is estimated to pass the limit on memory or time.

    Examples:
        >>> ncdt_series("C3", 2)
        (0)  1
        (1)  -y^3
        (2)  y^2 + y^4 + y^6
        >>> ncdt_series("C3/Z3", 3)[1, 1, 1]
        -y^-1 - y - y^3
    """
    return plan_ncdt(Tiling(tiling), size, node, method).run()


def plan_ncdt(tiling: Tiling, size: object, node: object, method: object) -> Plan[TilingSeries[Laurent]]:
    torus = torus_of(tiling)
    count, framed = read_size(size), read_node(node, tiling.quiver)
    if method not in METHODS:
        raise InputError(f'method is {quoted(method)}. Give "auto", "crystals" or "wall_crossing".')
    by_crystals = method == "crystals" or (method == "auto" and torus.interior_points > 0)
    compute = partial(_ncdt, tiling, framed, count, by_crystals)
    if by_crystals:
        return Plan(cost.refined_crystals_cost(torus, framed, count), compute, cost.REMEDY)
    remedy = f'{cost.REMEDY} or the method "crystals"' if torus.interior_points else cost.REMEDY
    return Plan(cost.wall_crossing_cost(torus, framed, count), compute, remedy)


def _ncdt(tiling: Tiling, node: int, size: int, by_crystals: bool) -> TilingSeries[Laurent]:
    torus = torus_of(tiling)
    attractors = Attractors(torus)
    invariants: dict[Vector, Expression] = {dim: attractors.value(dim) for dim in attractors.central_charges(size)}
    if by_crystals:
        series, variant = weigh_crystals(torus, node, size, ANY_SLOPE), Attractors(torus, ANY_SLOPE)
        invariants = {dim: value - variant.value(dim) for dim, value in invariants.items()}
    elif torus.interior_points:
        series = series_of_nodes(tiling.quiver, node, size)
    else:
        series = {(0,) * torus.node_count: graded.one()}
    return _refined(times_central_factor(series, invariants, node, size), size)


def _refined(series: Mapping[Vector, Graded], size: int) -> TilingSeries[Laurent]:
    basis = Basis()
    return TilingSeries({dim: Laurent(from_terms(basis.to_terms(value))) for dim, value in series.items()}, size)
