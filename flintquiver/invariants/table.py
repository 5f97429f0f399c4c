"""Ω for every dimension vector up to a bound, under one slope."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import nullcontext
from typing import Any, Literal

from flintquiver.algebra.expression import Expression
from flintquiver.algebra.notebook import html_table
from flintquiver.algebra.numbers import format_vector
from flintquiver.algebra.read_outs import ReadOutName, ReadOuts, require_read_out
from flintquiver.algebra.tables import ON_A_WALL, Formula, indices_to_latex, indices_to_mathematica
from flintquiver.errors import InputError, InputWarning, ReadoutError, WallError, quoted, warn
from flintquiver.invariants.central_charges import CentralChargesLike, read_ordering
from flintquiver.limits import require_memory
from flintquiver.memo.location import current_store
from flintquiver.parsing.values import ValueLike
from flintquiver.progress import progress
from flintquiver.quivers.lattice import Vector, apply, box, box_size, support
from flintquiver.quivers.phases import NodePhase, Ordering, fi_under
from flintquiver.quivers.problem import Problem, read_problem
from flintquiver.quivers.quiver import QuiverLike
from flintquiver.quivers.stability import alone_with_their_ray, integer_stability
from flintquiver.quivers.vectors import StabilityLike, VectorLike
from flintquiver.routes.request import Unknown, read_request
from flintquiver.routes.table import index_function
from flintquiver.series.cost import table_memory
from flintquiver.series.higgs import higgs_table_cost

BRANCHES = ("auto", "coulomb", "higgs")
OWN_STABILITIES = ("canonical", "attractor")


class Table(Mapping[Vector, Expression]):
    """A read-only mapping from dimension vectors, in lexicographic order, to their indices.

    A dimension vector for which the slope lies on a wall has no index, and is in `walls` instead.

    Attributes:
        slope: The FI parameters of the table, as integers. None with central charges, or if each dimension vector has
            its own stability.

    Examples:
        >>> indices = table([[0, 2], [-2, 0]], bound=(1, 2), fi=(1, -1))
        >>> indices[1, 1], indices.slope
        (-y^-1 - y, (1, -1))
    """

    slope: Vector | None = None
    _is_unrefined = False
    """Whether it holds only the values at y = 1, which look like indices of points."""
    _may_lack_t = False
    """Whether it rests on given indices of a quiver with a cycle, which may be only their values at t = 1."""

    def __init__(
        self, indices: Mapping[Vector, Expression], walls: Mapping[Vector, WallError], slope: Vector | None = None
    ) -> None:
        self._indices, self._walls, self.slope = dict(sorted(indices.items())), dict(sorted(walls.items())), slope

    @property
    def walls(self) -> dict[Vector, WallError]:
        """The dimension vectors that lie on a wall, each with the error that names its decay."""
        return dict(self._walls)

    def __getitem__(self, dim: Vector) -> Expression:
        if dim in self._walls:
            raise KeyError(str(self._walls[dim]))
        return self._indices[dim]

    def __iter__(self) -> Iterator[Vector]:
        return iter(self._indices)

    def __len__(self) -> int:
        return len(self._indices)

    def rows(self) -> list[tuple[Vector, Expression | None]]:
        """Every dimension vector with its index, or with None on a wall."""
        return [(dim, self._indices.get(dim)) for dim in sorted([*self._indices, *self._walls])]

    def read_out(self, value: ReadOutName) -> ReadOuts:
        """The Betti numbers, the Hodge diamond, the Euler characteristic or the value at y = 1 of every row.

        Args:
            value: "betti", "hodge", "euler" or "unrefined".

        Returns:
            The values by dimension vector. A row that has none, as on a wall, gives the reason.

        Raises:
            ReadoutError: If the table holds only values at y = 1, and more is asked for.

        Examples:
            >>> table([[0, 2], [-2, 0]], bound=(1, 1), fi=(1, -1)).read_out("euler")
            (0,1)  1
            (1,0)  1
            (1,1)  2
        """
        require_read_out(value)
        if self._is_unrefined and value != "unrefined":
            raise ReadoutError(f'the values at y = 1 do not fix "{value}". Compute the table without unrefined=True.')
        is_in_doubt = value == "hodge" and self._may_lack_t and all(row == row.substitute(t=1) for row in self.values())
        if is_in_doubt:
            warn(
                "no given index depends on t, so these diamonds put all states on the diagonal p = q. With an oriented "
                "cycle that may be wrong. If the indices are only the values at t = 1, give them with t.",
                InputWarning,
            )
        return ReadOuts(value, Formula("d"), self.rows(), has_warned=is_in_doubt)

    def to_latex(self, *, page: bool = True) -> str:
        """The table in LaTeX, with the walls marked.

        Args:
            page: Write a table that fits the page and breaks across pages. It needs the packages amsmath and
                longtable. Otherwise write equations for math mode.
        """
        return indices_to_latex(self.rows(), page=page)

    def to_mathematica(self) -> str:
        """Rules Om[d,y] -> index, with Missing["OnAWall"] on a wall."""
        return indices_to_mathematica(self.rows())

    def _repr_html_(self) -> str:
        rows = [(dim, ON_A_WALL if index is None else index) for dim, index in self.rows()]
        return html_table((Formula("d"), Formula(r"\Omega(d)")), rows)

    def __repr__(self) -> str:
        return "\n".join(
            f"{format_vector(dim)}  {'on a wall' if index is None else index}" for dim, index in self.rows()
        )


def table(
    quiver: QuiverLike,
    bound: VectorLike,
    fi: StabilityLike | None = None,
    *,
    towards: StabilityLike | None = None,
    own_stability: Literal["canonical", "attractor"] | None = None,
    branch: Literal["auto", "coulomb", "higgs"] = "auto",
    single_centered: Mapping[Any, ValueLike] | str | None = None,
    unknown: Unknown = "symbolic",
    r_charges: Any = None,
    generalized: bool = False,
    zero_potential: bool = False,
    central_charges: CentralChargesLike | None = None,
) -> Table:
    """The index Ω(d) of every dimension vector 0 < d ≤ bound, under the one slope μ(d) = fi·d/|d|.

    Args:
        quiver: A `Quiver`, or anything that makes one.
        bound: The largest dimension vector.
        fi: The slope. The default is the canonical stability of `bound`, which lies on walls of many smaller vectors.
        towards: A direction v. The slope is then fi + εv.
        own_stability: In place of one slope, give each d its own "canonical" stability dsz·d, or its "attractor"
            stability −dsz·d. Neither lies on a wall.
        branch: "coulomb" or "higgs". "auto" takes the Higgs branch, which is faster, wherever it applies.
        single_centered: Values of Ω_S by charge, as in `coulomb_branch`.
        unknown: What the other Ω_S are: "symbolic", "zero" or "generic".
        r_charges: With "generic", the R-charges of the arrows.
        generalized: Leave every Ω_S free.
        zero_potential: Take the Higgs branch with cycles too, as in `higgs_branch`.
        central_charges: In place of `fi`, the Z_i of the nodes, in one open half-plane. Charges are then ordered by the
            phase of Z·d: each d has the FI parameters of `fi_from_central_charges`.

    Returns:
        The indices. A vector for which the slope lies on a wall is marked, and the others are computed.

    Raises:
        InputError: If two options contradict each other.
        OrientedCycleError: If the chosen branch does not take the cycles of the quiver.
        SizeLimitError: If the job is estimated to pass the limit on memory or time.

    Examples:
        >>> table([[0, 2], [-2, 0]], bound=(1, 2), fi=(1, -1))
        (0,1)  1
        (0,2)  0
        (1,0)  1
        (1,1)  -y^-1 - y
        (1,2)  1
    """
    if branch not in BRANCHES:
        raise InputError(f'branch is {quoted(branch)}. Give "auto", "coulomb" or "higgs".')
    if own_stability not in (None, *OWN_STABILITIES):
        raise InputError(f'own_stability is {quoted(own_stability)}. Give "canonical" or "attractor".')
    if own_stability and (fi is not None or towards is not None or central_charges is not None):
        raise InputError("each dimension vector is to have its own stability, so a slope has no use. Leave one out.")
    if branch == "higgs" and generalized:
        raise InputError('the Higgs branch knows only ordinary quivers. Use the branch "coulomb".')
    if branch == "coulomb" and zero_potential:
        raise InputError('only the Higgs branch takes a potential of zero. Use the branch "higgs".')
    whole = read_problem(quiver, bound, fi, towards)
    require_memory(table_memory(whole.adjacency, whole.ranks))
    request = read_request(whole, single_centered, unknown, r_charges, generalized, zero_potential, is_table=True)
    if branch == "higgs" and not zero_potential:
        whole.require_no_cycle()
    ordering = str(own_stability) if own_stability else read_ordering(whole, fi, central_charges, towards)
    chosen = request.branch if branch == "auto" else branch
    if chosen == "higgs" and not whole.named_cycle():
        higgs_table_cost(whole.adjacency, whole.ranks, whole.twins).require()
    return fill_table(whole, ordering, index_function(request, chosen, slope_of(ordering)))


def slope_of(ordering: Ordering | str) -> Vector | None:
    """The one slope that serves every dimension vector, if there is one."""
    return None if isinstance(ordering, str) or isinstance(ordering[0], NodePhase) else ordering


def fill_table(whole: Problem, ordering: Ordering | str, index: Callable[[Problem], Expression]) -> Table:
    """The table on the box of `whole`, under an ordering or under the named stability of each vector."""
    # The largest come first, because one pass gives the smaller vectors on its ray too.
    cells = list(box(whole.dim))[:0:-1]
    indices, walls, store = {}, {}, current_store()
    slope = slope_of(ordering)
    off_walls = set() if slope is None else alone_with_their_ray(cells, slope)
    with store.batch() if store else nullcontext(), progress("Table", sum(box_size(d) ** 2 for d in cells)) as advance:
        for dim in cells:
            if isinstance(ordering, str):
                fi = tuple(-value if ordering == "attractor" else value for value in apply(whole.quiver.dsz, dim))
            else:
                fi = fi_under(ordering, dim)
            nodes = support(dim)
            ranks = tuple(dim[node] for node in nodes)
            problem = Problem(whole.quiver, nodes, ranks, integer_stability([fi[node] for node in nodes], ranks))
            try:
                indices[dim] = index(problem) if dim in off_walls else problem.across_wall(index)
            except WallError as wall:
                walls[dim] = wall.with_traceback(None)
            advance(box_size(dim) ** 2)
    return Table(indices, walls, slope)
