"""The chambers of FI space, and the walls between them where Ω really jumps."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

from flintquiver.algebra.expression import Expression
from flintquiver.algebra.numbers import format_vector
from flintquiver.algebra.read_outs import ReadOutName, ReadOuts, beside
from flintquiver.algebra.tuples import WithAttributes
from flintquiver.errors import DimensionVectorError, StabilityError
from flintquiver.invariants.chamber_tables import FI, ChamberTables, Crossing
from flintquiver.limits import Cost, require_memory
from flintquiver.parsing.values import ValueLike
from flintquiver.progress import tracked
from flintquiver.quivers import paths
from flintquiver.quivers.lattice import Vector, apply, box, box_size, difference, dot, fits_in
from flintquiver.quivers.problem import Problem, read_fi, read_problem, read_slope
from flintquiver.quivers.quiver import QuiverLike
from flintquiver.quivers.stability import centered, generic_slope
from flintquiver.quivers.vectors import InNodeOrder, StabilityLike, VectorLike
from flintquiver.routes.fast import IndexFunction
from flintquiver.routes.request import Unknown, read_request
from flintquiver.routes.table import index_function
from flintquiver.wording import Message, spelled

Decays: TypeAlias = tuple[tuple[Vector, Vector], ...]


class Chamber(NamedTuple):
    """A connected region of FI space in which the index is constant."""

    fi: Vector
    """Integer FI parameters inside it."""
    index: Expression  # type: ignore[assignment]  # the field's own word hides tuple.index


class Wall(NamedTuple):
    """A wall of marginal stability that a path crosses."""

    fi: Vector
    """Integer FI parameters at which it is met."""
    position: Fraction | None
    """On a segment, the s at which (1 − s)·start + s·end lies on it."""
    decays: Decays
    """The splittings into two charges that are both made of states on the wall."""
    jump: Expression
    """The index after it, less the index before."""


class _Path(NamedTuple):
    dim: Vector
    chambers: tuple[Chamber, ...]
    walls: tuple[Wall, ...]


class ChamberMap(WithAttributes, _Path):
    """The chambers along a path, as the tuple (dim, chambers, walls).

    walls[i] lies between chambers[i] and the next. On a circle the last wall leads back to the first chamber.
    """

    _labels: tuple[str, ...] = ()
    """Those of the nodes, for the picture. They are no part of the tuple."""

    def __str__(self) -> str:
        return self.describe()

    def describe(self, read_out: Callable[[Expression], object] | None = None) -> str:
        """A line for each chamber and each wall. With `read_out`, that replaces each index, and jumps are left out."""
        lines = []
        for position, chamber in enumerate(self.chambers):
            lines.append(f"chamber {chamber_text(chamber, read_out)}")
            for wall in self.walls[position : position + 1]:
                place = "" if wall.position is None else f"s = {wall.position}, "
                lines.append(f"  wall at {place}{wall_text(wall.fi, wall.decays, None if read_out else wall.jump)}")
        return "\n".join(lines)

    def read_out(self, value: ReadOutName) -> ReadOuts:
        """The Betti numbers, the Hodge diamond, the Euler characteristic or the value at y = 1 in every chamber.

        Args:
            value: "betti", "hodge", "euler" or "unrefined".

        Returns:
            The values by the `fi` of each chamber. A chamber that has none gives the reason.

        Examples:
            >>> chambers([[0, 2], [-2, 0]], (1, 1)).read_out("betti")[1, -1]
            [1, 0, 1]
        """
        return ReadOuts(value, FI, self.chambers, self.describe)

    def to_latex(self, *, page: bool = False) -> str:
        """The index of each chamber, as equations for math mode.

        Args:
            page: Give tables of the chambers and the walls, for text mode. They need amsmath and longtable.
        """
        return self._tables().to_latex(page)

    def _repr_html_(self) -> str:
        return self._tables().to_html(self.dim, self._labels)

    def _tables(self) -> ChamberTables:
        walls = (
            Crossing(place, (place + 1) % len(self.chambers), wall.fi, wall.decays, wall.jump, wall.position)
            for place, wall in enumerate(self.walls)
        )
        # The picture numbers the chambers from 1.
        return ChamberTables(self.chambers, walls, first=1)


def chambers(
    quiver: QuiverLike,
    dim: VectorLike,
    start: StabilityLike | None = None,
    end: StabilityLike | None = None,
    *,
    single_centered: Mapping[Any, ValueLike] | str | None = None,
    unknown: Unknown = "symbolic",
    generalized: bool = False,
    r_charges: object = None,
    zero_potential: bool = False,
) -> ChamberMap:
    """The chambers along a path through FI space, and the walls between them. One where Ω does not jump is left out.

    The path is the open segment (1 − s)·start + s·end. Without those, it is the whole line for two nodes of positive
    rank, and goes once round the origin for three. For more nodes, see `all_chambers`.

    Args:
        quiver: The quiver.
        dim: The dimension vector.
        start: The FI parameters, or the slope, where the segment starts.
        end: Those where it ends.
        single_centered: Values of Ω_S, keyed by charge, as in `coulomb_branch`.
        unknown: What the other Ω_S are: "symbolic", "zero", or "generic" for those of a generic superpotential.
        generalized: Leave every Ω_S free, those of the nodes included.
        r_charges: With `unknown="generic"`, the R-charges of the arrows.
        zero_potential: Give the indices with no superpotential, as in `higgs_branch`.

    Returns:
        The chambers in the order in which the path meets them, and the walls with their decays and jumps.

    Raises:
        DimensionVectorError: There is no segment, and more than three nodes have positive rank.
        StabilityError: Only one end of the segment is given.
        WallError: The segment runs inside a wall.
        SizeLimitError: The job is estimated to pass the limit on memory or time.

    Examples:
        >>> print(chambers([[0, 2], [-2, 0]], (1, 1), start=(-1, 1), end=(3, -3)))
        chamber at fi = (-1,1): 0
          wall at s = 1/4, fi = (0,0): (0,1) + (1,0); jump -y^-1 - y
        chamber at fi = (1,-1): -y^-1 - y
    """
    whole = read_problem(quiver, dim, None, None)
    canonical, is_segment = apply(whole.dsz, whole.ranks), start is not None
    if is_segment != (end is not None):
        raise StabilityError(
            Message("a segment has two ends. Give both ", spelled("start and end", "--start and --end"), ".")
        )
    if not is_segment and len(whole.nodes) > 3:
        raise DimensionVectorError(
            f"the FI parameters of {len(whole.nodes)} nodes of positive rank form no circle. Give a start and an end, "
            "or use all_chambers."
        )
    ends = [_read_point(whole, start, "start"), _read_point(whole, end, "end")] if is_segment else []
    index_of = index_function(read_request(whole, single_centered, unknown, r_charges, generalized, zero_potential))
    corners = ends or paths.whole_path(canonical, whole.ranks)
    # The decays tell twins apart, so the whole box is searched for them.
    cells, remedy = box_size(whole.ranks), "Use fewer nodes or smaller ranks"
    require_memory(200 * cells, remedy)
    legs = [(first, last, paths.crossings(canonical, whole.ranks, first, last)) for first, last in pairwise(corners)]
    charges = [count for _, _, crossings in legs for count in crossings.values()]
    Cost(sum(2000 + 2 * cells + count * (1000 + count // 4) for count in charges)).require(remedy)

    found: list[Chamber] = []
    walls: list[Wall] = []
    for first, last, crossings in legs:
        cuts = [Fraction(0), *sorted(crossings), Fraction(1)]
        for before, after in tracked("Chambers", list(pairwise(cuts))):
            inside = whole.embed(paths.point_between(first, last, paths.simplest_between(before, after)))
            index = read_problem(whole.quiver, whole.dim, inside, None).across_wall(index_of)
            if found and index != found[-1].index:
                fi = whole.embed(paths.point_between(first, last, before))
                decays = wall_decays(whole, index_of, fi, inside)
                walls.append(Wall(fi, before if is_segment else None, decays, index - found[-1].index))
            if len(found) == len(walls):
                found.append(Chamber(inside, index))
    # The circle ends in the chamber where it began.
    result = ChamberMap(whole.dim, tuple(found[:-1] if len(corners) > 2 and walls else found), tuple(walls))
    return result._with_attributes(_labels=whole.quiver.labels)


def _read_point(whole: Problem, fi: object, name: str) -> paths.Point:
    entries = read_fi(fi, whole.users_quiver, name, whole.dim)
    return centered([entries[node] for node in whole.nodes], whole.ranks)


def chamber_text(chamber: Chamber, read_out: Callable[[Expression], object] | None) -> str:
    """Where the chamber is, and its index or the read-out of that."""
    return beside(f"at fi = {format_vector(chamber.fi)}: ", read_out(chamber.index) if read_out else chamber.index)


def wall_text(fi: Vector, decays: Decays, jump: Expression | None) -> str:
    """Where the wall is, what decays on it, and the jump if there is one to show."""
    pairs = ", ".join(" + ".join(map(format_vector, decay)) for decay in decays)
    return f"fi = {format_vector(fi)}: {pairs}{'' if jump is None else f'; jump {jump}'}"


def wall_decays(whole: Problem, index_of: IndexFunction, fi: Vector, side: Vector) -> Decays:
    """The decays on the wall at `fi`. `side` is a point of a chamber next to it."""
    total = whole.dim
    slope = generic_slope(read_slope(whole, InNodeOrder(fi), InNodeOrder(side)), total)
    # The charges on the wall that are sums of states. Whether one is does not depend on the side.
    sums: dict[Vector, None] = {}
    for charge in box(total):
        if any(charge) and charge != total and not dot(fi, charge):
            is_sum = any(fits_in(part, charge) and difference(charge, part) in sums for part in sums)
            if is_sum or index_of(read_problem(whole.quiver, charge, slope, None)):
                sums[charge] = None
    canonical = apply(whole.quiver.dsz, total)
    pairs = ((charge, difference(total, charge)) for charge in sums if dot(canonical, charge))
    return tuple((charge, rest) for charge, rest in pairs if charge < rest and rest in sums)
