"""A checked question: the moduli space of sheaves of one class, for one polarization."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil, isqrt

from flintquiver.algebra.numbers import format_vector, read_integer, shown_number
from flintquiver.errors import PolarizationError, SurfaceError, WallError, quoted
from flintquiver.geometry.sheaves.divisors import format_divisor, read_divisor, read_rational_divisor
from flintquiver.geometry.sheaves.picard import PicardLattice, SheafClass, plus
from flintquiver.geometry.sheaves.surface import Surface, read_surface
from flintquiver.quivers.lattice import Vector
from flintquiver.quivers.stability import integer_multiple
from flintquiver.wording import Message, option_name, spelled


@dataclass(frozen=True)
class Moduli:
    """The Gieseker-semistable sheaves of a class. The polarization J is ample and primitive."""

    surface: Surface
    sheaf: SheafClass
    polarization: Vector

    @property
    def lattice(self) -> PicardLattice:
        return self.surface.lattice

    @property
    def c2(self) -> int:
        return self.lattice.chi_plus_c2(self.sheaf.rank, self.sheaf.c1) - self.sheaf.chi

    @property
    def dimension(self) -> int:
        """1 − χ(E, E), which is the dimension wherever there is a stable sheaf."""
        return 1 - self.lattice.euler_form(self.sheaf, self.sheaf)

    @property
    def instanton_number(self) -> Fraction:
        """n = c2 − (r − 1) c1²/2r, for a positive rank. Twists keep it, and the dimension is 2rn − r² + 1."""
        return Fraction(self.dimension + self.sheaf.rank**2 - 1, 2 * self.sheaf.rank)

    @property
    def is_anticanonical(self) -> bool:
        """Whether J is a multiple of −K. Classes of one slope then have no DSZ product, so J is on no wall."""
        return self.polarization == integer_multiple(self.lattice.anticanonical)

    @property
    def wall_bound(self) -> Fraction:
        """A bound on −ξ², for ξ = r″c1′ − r′c1″ of any decay into two parts of equal slope (Bogomolov's inequality)."""
        return self.sheaf.rank**3 * self.instanton_number / 2

    def arguments(self) -> dict[str, object]:
        """The arguments of `sheaf_index` as plain data, in one form however they were written."""
        surface = self.surface
        collection = {"form": surface.form, "anticanonical": surface.anticanonical, "bundles": surface.bundles}
        sheaf = {"rank": self.sheaf.rank, "c1": self.sheaf.c1, "c2": self.c2}
        return {"surface": surface.name or collection, **sheaf, "polarization": self.polarization}

    @property
    def size_remedy(self) -> str:
        """What to tell the user if the class is too large."""
        return "Use a smaller rank or c2" if self.sheaf.rank else "Use a lower degree c1"

    def degree(self, divisor: Vector) -> int:
        """J·divisor."""
        return self.lattice.intersection(self.polarization, divisor)

    def adjacent_polarizations(self) -> tuple[Vector, Vector]:
        """N·J ∓ K, with N so large that both are ample, lie on no wall, and have none between them and J."""
        lattice, square = self.lattice, self.lattice.square(self.polarization)
        degree = lattice.degree(self.polarization)
        # A wall ξ·(J ∓ sK) = 0 with 0 < s ≤ 1/N has |ξ·K| ≥ N, and the Hodge index theorem bounds |ξ·K|.
        spread = degree**2 - square * lattice.square(lattice.anticanonical)
        scale = max(4, 4 * degree // square + 1, isqrt(ceil(2 * self.wall_bound * spread / square)) + 1)
        far = tuple(scale * entry for entry in self.polarization)
        nearer, farther = (integer_multiple(plus(far, lattice.anticanonical, sign)) for sign in (1, -1))
        return nearer, farther

    def wall_error(self, cause: str, other_remedy: str = "") -> WallError:
        sides = self.adjacent_polarizations()
        return WallError(
            Message(
                f"the polarization {format_vector(self.polarization)} lies on a wall {cause}. Take "
                f"{format_vector(sides[0])} on one side or {format_vector(sides[1])} on the other",
                other_remedy,
                ".",
            ),
            nearby=tuple(tuple(map(Fraction, side)) for side in sides),
        )


def read_moduli(surface: object, rank: object, c1: object, c2: object, chi: object, polarization: object) -> Moduli:
    """Check the arguments that the functions on sheaves share."""
    surface = read_surface(surface)
    return Moduli(surface, _read_class(surface, rank, c1, c2, chi), _read_polarization(surface, polarization))


def _read_class(surface: Surface, rank: object, c1: object, c2: object, chi: object) -> SheafClass:
    lattice, rank = surface.lattice, _integer(rank, "the rank")
    if rank < 0:
        raise SurfaceError(f"the rank is {quoted(rank)}, which no sheaf has. For an antibrane, negate the whole class.")
    if c1 is None and rank != 1:
        raise SurfaceError(Message("the class is not complete. Give ", option_name("c1"), ", as the rank is not 1."))
    c1 = read_divisor(0 if c1 is None else c1, lattice.rank, surface.basis, "c1", lattice.anticanonical)
    if rank == 0:
        _require_positive_degree(lattice, c1)
    total, names = lattice.chi_plus_c2(rank, c1), spelled("c2 or chi", "--c2 or --chi", "c2 or chi")
    if c2 is None:
        if chi is None and rank:
            raise SurfaceError(Message("the class is not complete. Give ", names, "."))
        # In rank 0 the index does not depend on χ, and at χ = 1 the moduli space for −K is smooth.
        return SheafClass(rank, c1, 1 if chi is None else _integer(chi, "chi"))
    from_c2 = total - _integer(c2, "c2")
    if chi is not None and _integer(chi, "chi") != from_c2:
        raise SurfaceError(
            Message(
                f"c2 = {shown_number(c2)} means chi = {quoted(from_c2)}, but chi is {shown_number(chi)}. Give only ",
                names,
                ".",
            )
        )
    return SheafClass(rank, c1, from_c2)


def _require_positive_degree(lattice: PicardLattice, c1: Vector) -> None:
    if (degree := lattice.degree(c1)) <= 0:
        raise SurfaceError(
            f"in rank 0, c1 is the class of a curve, and this one has −K·c1 = {quoted(degree)}. Give a class of "
            "positive degree. For n points, take rank 1 with c1 = 0 and c2 = n."
        )


def _read_polarization(surface: Surface, value: object) -> Vector:
    lattice = surface.lattice
    if value is None:
        return integer_multiple(lattice.anticanonical)
    entries = read_rational_divisor(
        value, lattice.rank, surface.basis, "the polarization", PolarizationError, lattice.anticanonical
    )
    polarization = integer_multiple(entries)
    curve = min(lattice.extremal_curves, key=lambda curve: lattice.intersection(polarization, curve))
    if (degree := lattice.intersection(polarization, curve)) <= 0:
        raise PolarizationError(
            f"the polarization {quoted(value)} is not ample: its degree on the curve "
            f"{format_divisor(curve, surface.basis)} is {'negative' if degree else 'zero'}. Give one that is positive "
            f"on every curve, such as −K = {format_vector(lattice.anticanonical)}, the default."
        )
    return polarization


def _integer(value: object, name: str) -> int:
    if (number := read_integer(value)) is None:
        raise SurfaceError(f"{name} is {shown_number(value)}. Give an integer.")
    return number
