"""All the chambers of FI space, for any number of nodes."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from flintquiver.algebra.expression import Expression
from flintquiver.errors import SizeLimitError
from flintquiver.invariants.chambers import Chamber, Decays, chamber_text, wall_decays, wall_text
from flintquiver.parsing.values import ValueLike
from flintquiver.progress import tracked
from flintquiver.quivers.arrangement import MAX_WALLS, cells, inner_point, neighbours, wall_normals
from flintquiver.quivers.graphs import components
from flintquiver.quivers.lattice import Vector, apply, box_size, dot
from flintquiver.quivers.problem import read_problem
from flintquiver.quivers.quiver import QuiverLike
from flintquiver.quivers.vectors import VectorLike
from flintquiver.routes.request import Unknown, read_request
from flintquiver.routes.table import index_function
from flintquiver.wording import Message, spelled


class Border(NamedTuple):
    """The part of a wall that lies between two chambers of a `ChamberGraph`."""

    before: int
    """The position of one chamber in `chambers`."""
    after: int
    """That of the other, which is larger."""
    fi: Vector
    """Integer FI parameters on this wall, and on no other."""
    decays: Decays
    """The splittings into two charges that are both made of states at `fi`."""
    jump: Expression
    """The index after it, less the index before."""


class ChamberGraph(NamedTuple):
    """All the chambers of a dimension vector, and the walls that join them."""

    dim: Vector
    chambers: tuple[Chamber, ...]
    walls: tuple[Border, ...]

    def __str__(self) -> str:
        return self.describe()

    def describe(self, read_out: Callable[[Expression], object] | None = None) -> str:
        """A line for each chamber and each wall. With `read_out`, that replaces each index, and jumps are left out."""
        lines = [f"chamber {place} {chamber_text(chamber, read_out)}" for place, chamber in enumerate(self.chambers)]
        for before, after, fi, decays, jump in self.walls:
            lines.append(f"wall from {before} to {after} at {wall_text(fi, decays, None if read_out else jump)}")
        return "\n".join(lines)


def all_chambers(
    quiver: QuiverLike,
    dim: VectorLike,
    *,
    single_centered: Mapping[Any, ValueLike] | str | None = None,
    unknown: Unknown = "symbolic",
    generalized: bool = False,
    r_charges: object = None,
    zero_potential: bool = False,
) -> ChamberGraph:
    """Every chamber of the dimension vector N, with its index, and the walls between them.

    Ω can jump only on the hyperplanes ζ·e = 0 with 0 < e < N and ⟨e,N⟩ ≠ 0. These cut the space ζ·N = 0 into cells. Ω
    is computed in each cell, and neighbours with the same Ω are joined into one chamber, which need not be convex.

    Args:
        quiver: The quiver.
        dim: The dimension vector N.
        single_centered: Values of Ω_S, keyed by charge, as in `coulomb_branch`.
        unknown: What the other Ω_S are: "symbolic", "zero", or "generic" for those of a generic superpotential.
        generalized: Leave every Ω_S free, those of the nodes included.
        r_charges: With `unknown="generic"`, the R-charges of the arrows.
        zero_potential: Give the indices with no superpotential, as in `higgs_branch`.

    Returns:
        The `chambers`, in the order of their `fi`, and the `walls`: one for each pair of chambers and each hyperplane
        along which they touch.

    Raises:
        SizeLimitError: There are more than 1000 hyperplanes, or so many that they could make more than 100,000 cells.
            Six nodes of rank one are always within the limit.

    Examples:
        >>> print(all_chambers("a--b--c--d", (1, 1, 1, 1)).chambers[-1].index)
        -y^-3 - 3*y^-1 - 3*y - y^3
    """
    whole = read_problem(quiver, dim, None, None)
    size = len(whole.nodes)
    canonical = apply(whole.dsz, whole.ranks)
    _require_few_walls(canonical, whole.ranks)
    normals = wall_normals(canonical, whole.ranks)
    index_of = index_function(read_request(whole, single_centered, unknown, r_charges, generalized, zero_potential))
    # The first cell of a chamber stands for it, so the cells with the smallest FI parameters come first.
    found = sorted(cells(normals), key=lambda cell: sum(map(abs, inner_point(cell.edges, size))))
    points = [inner_point(cell.edges, size) for cell in found]
    indices = [index_of(replace(whole, stability=point)) for point in tracked("Chambers", points)]

    touching = list(neighbours(found, len(normals)))
    firsts: dict[int, int] = {}
    for part in components(range(len(found)), ((i, j) for i, j, _ in touching if indices[i] == indices[j])):
        firsts |= dict.fromkeys(part, min(part))
    places = {first: place for place, first in enumerate(sorted(set(firsts.values()), key=points.__getitem__))}
    faces: dict[tuple[int, int, int], int] = {}
    for i, j, wall in touching:
        if firsts[i] != firsts[j]:
            before, after = sorted((places[firsts[i]], places[firsts[j]]))
            faces.setdefault((before, after, wall), i)

    chambers = tuple(Chamber(whole.embed(points[first]), indices[first]) for first in places)
    borders = []
    for (before, after, wall), cell in tracked("Walls", sorted(faces.items())):
        fi = whole.embed(inner_point([edge for edge in found[cell].edges if not dot(normals[wall], edge)], size))
        decays = wall_decays(whole, index_of, fi, whole.embed(points[cell]))
        borders.append(Border(before, after, fi, decays, chambers[after].index - chambers[before].index))
    return ChamberGraph(whole.dim, chambers, tuple(borders))


def _require_few_walls(canonical: Vector, ranks: Vector) -> None:
    """Refuse a box that is sure to have too many walls, without going through it.

    Take the rank 1 at a node that pairs with N, and 0 at a second node. The charges with any ranks at the other nodes
    have distinct hyperplanes, and at least half of them pair with N.
    """
    by_rank = sorted(range(len(ranks)), key=ranks.__getitem__)
    if (paired := next((node for node in by_rank if canonical[node]), None)) is not None:
        others = [ranks[node] for node in by_rank if node != paired][1:]
        if box_size(tuple(others)) > 2 * MAX_WALLS:
            segment = spelled("chambers(quiver, dim, start, end)", "--start and --end")
            raise SizeLimitError(
                Message(
                    f"this dimension vector has more than {MAX_WALLS} possible walls, which is the limit. Use "
                    "smaller ranks, or follow a segment instead, with ",
                    segment,
                    ".",
                )
            )
