"""The result types of a scattering diagram, and reading an index from one."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, NoReturn

from flintquiver.algebra.expression import Laurent
from flintquiver.algebra.numbers import format_vector, read_rational, read_sequence
from flintquiver.errors import (
    DimensionVectorError,
    StabilityError,
    WallError,
    quoted,
)
from flintquiver.quivers.lattice import Vector, difference
from flintquiver.quivers.quiver import Quiver
from flintquiver.quivers.vectors import StabilityLike, VectorLike, read_charge, read_integers
from flintquiver.trees.planes import (
    Plane,
    Point,
    as_site,
)


class ScatteringRay(NamedTuple):
    """The points of a scattering diagram at which one charge has BPS states.

    Attributes:
        charge: The dimension vector. On the projective plane it is (rank, degree, χ).
        start: The point (u, v) where the ray begins. A node has a whole line, and this is its point nearest (0, 0).
        direction: The way in which it runs, which is against the attractor flow.
        jumps: Each point at which Ω changes, with the value from there on. The first is at `start`.
        initial: Whether it is a node, or a line bundle or its shift, and so was not made by scattering.
        cost: The total rank of the charge. On the projective plane, degree − rank·v at `start`.
        end: The point up to which the ray was computed. None if that is all of it.
    """

    charge: Vector
    start: Point
    direction: tuple[int, int]
    jumps: tuple[tuple[Point, Laurent], ...]
    initial: bool
    cost: Fraction
    end: Point | None

    def time(self, point: Point) -> Fraction:
        """A coordinate that grows along the ray."""
        return point[0] * self.direction[0] + point[1] * self.direction[1]

    def __str__(self) -> str:
        charge, direction = format_vector(self.charge), format_vector(self.direction)
        if self.initial:
            return f"{charge} along {direction}, initial, at {format_vector(self.start)}: 1"
        jumps = (f"  from {format_vector(point)}: {index}" for point, index in self.jumps)
        return "\n".join([f"{charge} along {direction}", *jumps])


@dataclass(frozen=True, repr=False)
class ScatteringDiagram:
    """The rays of BPS states in a plane of stability conditions. It prints as a list, and `plot` draws it.

    Attributes:
        quiver: The quiver. None for the projective plane at large volume.
        bound: The largest dimension vector. On the projective plane, the charge (0, degree, χ) of the curves.
        rays: One for each charge whose Ω is not zero everywhere: the initial ones, and then the others by cost.
    """

    quiver: Quiver | None
    bound: Vector
    rays: tuple[ScatteringRay, ...]
    _plane: Plane = field(compare=False)

    def index(
        self, dim: VectorLike, point: StabilityLike | None = None, *, towards: StabilityLike | None = None
    ) -> Laurent:
        """Ω of a charge at a point of its line.

        Args:
            dim: A dimension vector up to the bound. On the projective plane, a charge (rank, degree, χ).
            point: Two rational numbers (u, v). The default is the far end of the ray, past all its jumps. For a
                quiver that is the chamber of the canonical stability.
            towards: A direction in the plane, which picks one side of a jump. One that leaves the line is taken as a
                slope, as by `from_attractor`. On the projective plane, (du, dv) leads past the jump if du + v·dv > 0.

        Returns:
            The index. For a quiver it is `from_attractor(quiver, dim, fi_at(point), unknown="zero")`.

        Raises:
            DimensionVectorError: If the diagram was not computed as far as this charge.
            StabilityError: If the point is not on the line of the charge, or `towards` leads to a chamber that the
                line does not meet.
            WallError: If Ω jumps at the point.

        Examples:
            >>> from flintquiver import scattering_diagram
            >>> diagram = scattering_diagram("1---2", (2, 2), fi=(1, -1))
            >>> diagram.index((1, 1), (0, 0)), diagram.index((1, 1), (-1, -1))
            (y^-2 + 1 + y^2, 0)
        """
        charge = self._read_charge(dim)
        place = None if point is None else _read_point(point, "point")
        nudge = None if towards is None else _read_point(towards, "towards")
        if place is None and nudge is not None:
            raise StabilityError("towards picks one side of a point, and no point is given. Give both, or neither.")
        if self.quiver and not any(self._plane.coordinates(charge)[:2]):
            return Laurent(int(sum(charge) == 1))  # It pairs with nothing, so it has no line and never binds.
        self._require_covered(charge, place)
        ray = next((ray for ray in self.rays if ray.charge == charge), None)
        if place is None:
            return ray.jumps[-1][1] if ray else Laurent(0)
        start = self._plane.initial_start(charge)
        is_jump = place == start or (ray is not None and place in dict(ray.jumps))
        side = self._side(charge, place, nudge, is_jump) if nudge else 0
        if start:
            # A line bundle that cannot scatter into the curves is not among the rays, and has its state all the same.
            travelled = self._along(charge, (place[0] - start[0], place[1] - start[1]))
            return Laurent(int((travelled, side) >= (0, 0)))
        if ray is None or ray.initial:
            return Laurent(int(ray is not None))
        if is_jump and not side:
            self._refuse_jump(ray, place)
        passed = [index for jump, index in ray.jumps if (ray.time(jump), 0) < (ray.time(place), side)]
        return passed[-1] if passed else Laurent(0)

    def fi_at(self, point: StabilityLike) -> tuple[Fraction, ...]:
        """The FI parameters at the point (u, v). On the projective plane, their values on rank, degree and χ.

        >>> from flintquiver import scattering_diagram
        >>> [str(value) for value in scattering_diagram("1---2", (1, 1), fi=(1, -1)).fi_at((1, "1/2"))]
        ['5/2', '-4']
        """
        return self._plane.fi_at(_read_point(point, "point"))

    def __str__(self) -> str:
        return "\n".join(map(str, self.rays))

    def __repr__(self) -> str:
        return f"<ScatteringDiagram with {len(self.rays)} rays, for the charge {format_vector(self.bound)}>"

    def _read_charge(self, dim: object) -> Vector:
        if not self.quiver:
            return read_integers(dim, 3, "the charge (rank, degree, chi)")
        charge = read_charge(dim, self.quiver, "dim")
        if min(difference(self.bound, charge)) < 0:
            raise DimensionVectorError(
                f"{format_vector(charge)} is past the bound {format_vector(self.bound)} of this diagram. "
                "Make a diagram with a larger bound."
            )
        return charge

    def _along(self, charge: Vector, step: Point) -> Fraction:
        """Positive if the step goes the way of the ray."""
        r, c, _ = self._plane.coordinates(charge)
        return step[0] * c - step[1] * r

    def _side(self, charge: Vector, point: Point, nudge: Point, is_jump: bool) -> Fraction:
        """Positive if the nudge leads to the chamber after the point, and negative for that before it."""
        r, c, _ = self._plane.coordinates(charge)
        if nudge[0] * r + nudge[1] * c == 0:
            return self._along(charge, nudge)
        sides = self._plane.slope_sides(charge, point, nudge)
        if sides is None:
            # On the projective plane, the phases of two charges whose lines meet at (u, v) stay equal to first order
            # where du + v·dv = 0. So all the walls there share one tangent, and every ray crosses it towards
            # du + v·dv > 0. A line bundle starts on the edge of the stability conditions, which lie on that side.
            across = nudge[0] + point[1] * nudge[1]
            is_outside = across < 0 and point == self._plane.initial_start(charge)
            if not is_jump or (across and not is_outside):
                return across
        # Where walls meet, a step off the line can reach a new chamber even if the index does not jump along the line.
        if sides is None or len(sides) > 1:
            other = ", or pass fi_at(point) to from_attractor" if self.quiver else ""
            raise StabilityError(
                f"towards = {format_vector(nudge)} leaves the line of {format_vector(charge)}, and picks neither side "
                f"of {format_vector(point)} on it. Give towards={format_vector((c, -r))} for the value after that "
                f"point, or the opposite for that before{other}."
            )
        return Fraction(sides.pop() if sides else 0)

    def _require_covered(self, charge: Vector, point: Point | None) -> None:
        plane, name = self._plane, format_vector(charge)
        if not any(plane.coordinates(charge)[:2]):
            raise DimensionVectorError(f"{name} has no line in this diagram. Give a charge with a rank or a degree.")
        if point is None:
            point = plane.nearest_point(charge, (Fraction(), Fraction()))
            is_covered = plane.end(charge) is None and plane.is_wanted(charge, as_site(point))
        elif (nearest := plane.nearest_point(charge, point)) != point:
            slope = "; to take the FI parameters there as a slope, pass fi_at(point) to from_attractor"
            raise StabilityError(
                f"the point {format_vector(point)} is not on the line of {name}, so the diagram has no such states "
                f"there. The nearest point of the line is {format_vector(nearest)}{slope if self.quiver else ''}."
            )
        else:
            is_covered = plane.is_wanted(charge, as_site(point))
        if not is_covered:
            raise DimensionVectorError(
                f"this diagram has only what can scatter into {format_vector(self.bound)}, and does not follow {name} "
                "so far. Give a point before the end of its ray, or make a diagram of a higher degree."
            )

    def _refuse_jump(self, ray: ScatteringRay, point: Point) -> NoReturn:
        (u, v), (du, dv) = point, ray.direction
        through = [other for other in self.rays if self._plane.nearest_point(other.charge, point) == point]
        crossing = [other.charge for other in through if other.direction[0] * dv != other.direction[1] * du]
        part = next((charge for charge in crossing if difference(ray.charge, charge) in crossing), crossing[0])
        decay = part, difference(ray.charge, part)
        gaps = [abs(ray.time(jump) - ray.time(point)) for jump, _ in ray.jumps if jump != point]
        step = min(gaps, default=Fraction(2)) / (2 * (du * du + dv * dv))
        raise WallError(
            f"the index of {format_vector(ray.charge)} jumps at {format_vector(point)}, where it can decay into "
            f"{format_vector(decay[0])} + {format_vector(decay[1])}. Give towards={format_vector(ray.direction)} for "
            "the value after the jump, or the opposite for that before.",
            decay,
            tuple(self._plane.fi_at((u + shift * du, v + shift * dv)) for shift in (step, -step)),
        )


def _read_point(value: object, name: str) -> Point:
    match [read_rational(entry) for entry in read_sequence(value) or ()]:
        case [Fraction() as u, Fraction() as v]:
            return u, v
    raise StabilityError(f"{name} is {quoted(value)}. Give two rational numbers (u, v).")
