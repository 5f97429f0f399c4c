"""A del Pezzo surface with an exceptional collection of bundles, and the quiver that they give."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, cached_property
from itertools import combinations, pairwise
from typing import Any, TypeAlias

from flint import fmpz_mat
from numpy.typing import NDArray

from flintquiver.algebra.numbers import read_integer, read_sequence
from flintquiver.errors import SurfaceError, quoted
from flintquiver.geometry.sheaves.catalogue import ALIASES, BUNDLES, lattice_and_basis
from flintquiver.geometry.sheaves.divisors import DivisorLike, read_divisor
from flintquiver.geometry.sheaves.picard import PicardLattice, SheafClass, unit_vectors
from flintquiver.parsing.names import bare_name
from flintquiver.quivers.lattice import Matrix, Vector
from flintquiver.quivers.quiver import Quiver
from flintquiver.quivers.sources import Geometry

SurfaceLike: TypeAlias = "Surface | str | Mapping[str, Any]"

_FIELDS = ("form", "anticanonical", "bundles")


@dataclass(frozen=True, init=False, repr=False)
class Surface(Geometry):
    """A del Pezzo surface, with a full exceptional collection of bundles F_i on it.

    `Surface.named` gives P2, F0 and dP1 to dP8, and wherever a surface is wanted its name will do. The constructor is
    for a collection of your own, in any basis of the Picard lattice. It checks the Chern classes: that χ(F_i, F_i) = 1,
    that χ(F_j, F_i) = 0 for j > i, and that the slopes for −K never fall along F_1, …, F_N, F_1 ⊗ O(−K).

    Args:
        form: The intersection matrix of the basis.
        anticanonical: The coefficients of −K.
        bundles: The rank and c1 of each bundle, in order. Its c2 follows from χ(F, F) = 1.

    Attributes:
        name: The name in the catalogue. It is empty for a collection of your own.
        basis: The names of the divisors of the basis, on a surface of the catalogue.

    Raises:
        SurfaceError: If the lattice is not that of a del Pezzo surface, or the bundles fail a check.

    Examples:
        >>> Surface.named("P2").quiver.dsz
        ((0, -3, 3), (3, 0, -3), (-3, 3, 0))
        >>> Surface([[1]], [3], [(1, [1]), (2, [3]), (1, [2])]).quiver.dsz
        ((0, -3, 6), (3, 0, -3), (-6, 3, 0))
    """

    form: Matrix
    anticanonical: Vector
    bundles: tuple[tuple[int, Vector], ...]
    name: str = field(default="", compare=False)
    basis: tuple[str, ...] = field(default=(), compare=False)

    def __init__(
        self, form: Sequence[Sequence[int]] | NDArray[Any], anticanonical: DivisorLike, bundles: Sequence[Sequence[Any]]
    ) -> None:
        matrix = _read_form(form)
        object.__setattr__(self, "form", matrix)
        object.__setattr__(self, "anticanonical", read_divisor(anticanonical, len(matrix), (), "anticanonical"))
        _require_del_pezzo(self.lattice)
        object.__setattr__(self, "bundles", _read_bundles(bundles, len(matrix)))
        _require_helix(self.lattice, self.collection)

    @staticmethod
    def named(name: str) -> Surface:
        """The surface P2, F0, or dP1 to dP8, which is P² blown up in that many points. F1 is dP1.

        The basis is H, E1, E2, …: the line and the exceptional curves. On F0 it is the two fibres, sigma and f.
        On F1 the fibre H − E1 is also called f. A name may be set as in a paper: dP_3, P^1 \\times P^1.

        >>> Surface.named("dP2").anticanonical
        (3, -1, -1)
        """
        known = {key.lower(): ALIASES.get(key, key) for key in (*BUNDLES, *ALIASES)}
        if not isinstance(name, str) or (key := bare_name(name)) not in known:
            raise SurfaceError(f"no del Pezzo surface is named {quoted(name)}. Give P2, F0, F1, or one of dP1 to dP8.")
        return _from_catalogue(known[key])

    @cached_property
    def quiver(self) -> Quiver:
        """The quiver, with dsz[i][j] = χ(s_j, s_i) − χ(s_i, s_j) for the classes s_i of `nodes`."""
        nodes = dual_classes(self.lattice, self.collection)
        return Quiver([[self.lattice.dsz_product(a, b) for b in nodes] for a in nodes])._as_geometric()

    @cached_property
    def nodes(self) -> Matrix:
        """The class s_i of each node, as (rank, c1…, χ). Any class E is Σ d_i s_i with d_i = −χ(F_i, E)."""
        return tuple(node.flat() for node in dual_classes(self.lattice, self.collection))

    @cached_property
    def lattice(self) -> PicardLattice:
        return PicardLattice(self.form, self.anticanonical)

    @cached_property
    def collection(self) -> tuple[SheafClass, ...]:
        return tuple(_exceptional_class(self.lattice, place, *bundle) for place, bundle in enumerate(self.bundles))

    def __repr__(self) -> str:
        if self.name:
            return f"Surface.named({self.name!r})"
        return f"Surface({self.form}, {self.anticanonical}, {self.bundles})"


def read_surface(value: object) -> Surface:
    """A `Surface`, a name, or the arguments of the constructor as a mapping, which is how a file holds them."""
    if isinstance(value, Surface):
        return value
    if isinstance(value, str):
        return Surface.named(value)
    if isinstance(value, Mapping) and set(value) == set(_FIELDS):
        return Surface(**value)
    raise SurfaceError(
        f"the surface is {quoted(value)}. Give a name such as P2 or dP3, or a collection with exactly the fields "
        f"{', '.join(_FIELDS)}."
    )


def dual_classes(lattice: PicardLattice, bundles: Sequence[SheafClass]) -> tuple[SheafClass, ...]:
    """The classes s_j with χ(F_i, s_j) = −δ_ij."""
    basis = [_from_flat(vector) for vector in unit_vectors(len(bundles))]
    ranks = fmpz_mat([[-lattice.euler_form(bundle, element) for bundle in bundles] for element in basis])
    # The matrix is unimodular, because the collection is exceptional and full.
    return tuple(_from_flat(tuple(map(int, row))) for row in ranks.inv().tolist())


def _from_flat(vector: Vector) -> SheafClass:
    return SheafClass(vector[0], vector[1:-1], vector[-1])


@cache
def _from_catalogue(name: str) -> Surface:
    lattice, basis = lattice_and_basis(name)
    bundles = [(rank, read_divisor(c1, lattice.rank, basis, "c1")) for rank, c1 in BUNDLES[name]]
    surface = Surface(lattice.form, lattice.anticanonical, bundles)
    object.__setattr__(surface, "name", name)
    object.__setattr__(surface, "basis", basis)
    return surface


def _read_form(form: object) -> Matrix:
    rows = read_sequence(form) or []
    if not 1 <= len(rows) <= 9:
        raise SurfaceError(
            f"the form is {quoted(form)}. Give the intersection matrix, with 1 to 9 rows, or use Surface.named."
        )
    matrix = tuple(read_divisor(row, len(rows), (), f"row {place} of the form") for place, row in enumerate(rows))
    if matrix != tuple(zip(*matrix, strict=True)):
        raise SurfaceError("the form is not symmetric. Give the intersection numbers of a basis of divisors.")
    return matrix


def _require_del_pezzo(lattice: PicardLattice) -> None:
    if abs(fmpz_mat(lattice.form).det()) != 1:
        fault = "the determinant of the form is not ±1"
    elif (degree := lattice.square(lattice.anticanonical)) != 10 - lattice.rank:
        fault = f"K² is {quoted(degree)}, where a basis of {lattice.rank} divisors needs {10 - lattice.rank}"
    elif not lattice.is_hyperbolic():
        fault = f"the signature of the form is not (1, {lattice.rank - 1})"
    elif any((lattice.square(divisor) + lattice.degree(divisor)) % 2 for divisor in unit_vectors(lattice.rank)):
        fault = "C·(C + K) is odd for a divisor C of the basis"
    elif not lattice.standard_basis:
        fault = "it blows down to neither P² nor F0"
    else:
        return
    raise SurfaceError(f"this is no del Pezzo surface: {fault}. Check the form and the anticanonical class.")


def _read_bundles(bundles: object, size: int) -> tuple[tuple[int, Vector], ...]:
    entries = read_sequence(bundles)
    if entries is None or len(entries) != size + 2:
        raise SurfaceError(
            f"the bundles are {quoted(bundles)}. A full collection on this surface is a list of {size + 2}."
        )
    found = []
    for place, entry in enumerate(entries):
        pair = read_sequence(entry) or []
        if len(pair) != 2 or (rank := read_integer(pair[0])) is None or rank < 1:
            raise SurfaceError(f"bundle {place} is {quoted(entry)}. Give a pair: a positive rank, and c1.")
        found.append((rank, read_divisor(pair[1], size, (), f"c1 of bundle {place}")))
    return tuple(found)


def _exceptional_class(lattice: PicardLattice, place: int, rank: int, c1: Vector) -> SheafClass:
    without_chi = SheafClass(rank, c1, 0)
    chi, remainder = divmod(1 - lattice.euler_form(without_chi, without_chi), 2 * rank)
    if remainder:
        raise SurfaceError(
            f"bundle {place} is not exceptional: no integer c2 gives χ(F, F) = 1. Check its rank and c1."
        )
    return SheafClass(rank, c1, chi)


def _require_helix(lattice: PicardLattice, bundles: Sequence[SheafClass]) -> None:
    for (i, earlier), (j, later) in combinations(enumerate(bundles), 2):
        if pairing := lattice.euler_form(later, earlier):
            raise SurfaceError(
                f"the collection is not exceptional: χ(F_{j}, F_{i}) is {quoted(pairing)}, not 0. Check these two "
                "bundles, and that maps go from earlier bundles to later ones."
            )
    helix = [*bundles, lattice.twisted(bundles[0], lattice.anticanonical)]
    slopes = [Fraction(lattice.degree(bundle.c1), bundle.rank) for bundle in helix]
    for place, (slope, following) in enumerate(pairwise(slopes)):
        if following < slope:
            after = f"bundle {place + 1}" if place + 1 < len(bundles) else "bundle 0 twisted by −K"
            raise SurfaceError(
                f"the collection is not cyclic strong: the slope for −K falls from bundle {place} to {after}, so "
                "there are higher Ext groups that the quiver would miss. Mutate the collection until no slope falls."
            )
