"""The moduli space of a quiver as an object that answers questions about its geometry."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, Literal

from flintquiver.algebra.expression import Laurent
from flintquiver.geometry.moduli.arguments import Cut, read_cut, read_sloped_problem
from flintquiver.geometry.moduli.integrals import MODULI_METHODS
from flintquiver.geometry.moduli.members import Members
from flintquiver.geometry.moduli.results import HarderNarasimhanStratum, LunaStratum
from flintquiver.geometry.moduli.summary import summary_latex
from flintquiver.quivers.lattice import Vector
from flintquiver.quivers.problem import Problem
from flintquiver.quivers.quiver import Quiver, QuiverLike
from flintquiver.quivers.vectors import StabilityLike, VectorLike
from flintquiver.routes.request import require_method


@dataclass(frozen=True, init=False, repr=False)
class ModuliSpace:
    """The coarse moduli space M of the semistable representations of a quiver, with no potential.

    A representation of dimension d is semistable if no subrepresentation has a greater slope ζ·e/|e|, and stable if
    every proper one has a smaller slope. The points of M are the direct sums of stable representations of the slope of
    d. Below, χ(e,f) = e·f − Σ a_ij e_i f_j is the Euler form of the a_ij arrows i → j, and q = y².

    Walls, oriented cycles and edge loops are allowed. Only the integrals, the Picard rank and the Fano index need M to
    be smooth and projective. They raise OrientedCycleError on a cycle, and WallError if some point is not stable. Any
    member raises SizeLimitError if it is estimated to pass the limit on memory or time. Nothing is computed until a
    member is called. docs/standing.md says which members rest on theorems, and which are only checked.

    Args:
        quiver: A `Quiver`, or anything that makes one.
        dim: The rank of each node, as a list or by label.
        fi: The FI parameters ζ, as in `higgs_branch`. The default is the canonical stability, dsz·dim.
        towards: A direction v. The stability is then fi + εv.
        cut: Pairs (tail, head) of nodes, whose arrows a superpotential sets to zero in this chamber. M is then the
            zero locus of their F-terms in the moduli space of the other arrows, and has only `dimension` and the
            integrals, which are virtual. Whether the arrows do vanish is not checked.
        method: For the integrals, "auto" is a pass like Reineke's, and "localization" is its slow plain twin.

    Examples:
        >>> space = ModuliSpace([[0, 3], [0, 0]], dim=(2, 3))
        >>> space.dimension(), space.fano_index(), space.degree((3, -2))
        (6, 3, 57)
    """

    _problem: Problem
    _cut: Cut
    _method: str

    def __init__(
        self,
        quiver: QuiverLike,
        dim: VectorLike,
        fi: StabilityLike | None = None,
        *,
        towards: StabilityLike | None = None,
        cut: Sequence[Sequence[int | str]] = (),
        method: Literal["auto", "localization"] = "auto",
    ) -> None:
        require_method(method, MODULI_METHODS)
        problem = read_sloped_problem(quiver, dim, fi, towards)
        vars(self).update(_problem=problem, _cut=read_cut(cut, problem.quiver), _method=method)

    def is_empty(self) -> bool:
        """Whether no representation is semistable: some generic subdimension has a greater slope than d.

        Examples:
            >>> ModuliSpace([[0, 3], [0, 0]], (1, 4)).is_empty()
            True
        """
        return self._members.structure.is_empty().run()

    def has_stable(self) -> bool:
        """Whether some representation is stable. At the canonical stability, that is whether d is a Schur root.

        Examples:
            >>> ModuliSpace([[0, 2], [0, 0]], (2, 2)).has_stable()
            False
        """
        return self._members.structure.has_stable().run()

    def is_smooth(self) -> bool:
        """Whether M is smooth, by Bocklandt's criterion on the local quiver of each Luna stratum.

        An empty space is smooth.

        Examples:
            >>> [ModuliSpace([[0, 3], [0, 0]], (rank, rank)).is_smooth() for rank in (2, 3)]
            [True, False]
        """
        return self._members.structure.is_smooth().run()

    def is_amply_stable(self) -> bool:
        """Whether M is not empty and no Harder–Narasimhan stratum has codimension 1. Stable points need not exist.

        Examples:
            >>> ModuliSpace([[0, 3], [0, 0]], (2, 3)).is_amply_stable()
            True
        """
        return self._members.structure.is_amply_stable().run()

    def dimension(self) -> int | None:
        """The complex dimension, or None if M is empty. It is 1 − χ(d,d) if stable points exist.

        With a cut it is the virtual dimension, which may be negative, and the errors are those of the integrals.

        Examples:
            >>> ModuliSpace([[0, 2], [0, 0]], (3, 3)).dimension()
            3
        """
        return self._members.dimension().run()

    def picard_rank(self) -> int:
        """The rank of the Picard group, which is the Betti number b_2. Raises ReadoutError if M is empty.

        Examples:
            >>> ModuliSpace([[0, 2, 0], [0, 0, 2], [0, 0, 0]], (1, 1, 1), (1, 0, -1)).picard_rank()
            2
        """
        return self._members.picard_rank().run()

    def fano_index(self) -> int:
        """The largest n for which the canonical bundle is an n-th power. Raises ReadoutError if M is empty.

        It is 0 for a point. It does not say that M is Fano, which may fail away from the canonical stability.

        Examples:
            >>> ModuliSpace([[0, 5], [0, 0]], (1, 2)).fano_index()
            5
        """
        return self._members.fano_index().run()

    def generic_subdimensions(self) -> tuple[Vector, ...]:
        """The e for which every representation has a subrepresentation of dimension e, sorted, with 0 and d.

        By Schofield's recursion, e is one if χ(f, d − e) ≥ 0 for every generic subdimension f of e.

        Examples:
            >>> ModuliSpace([[0, 2], [0, 0]], (1, 2)).generic_subdimensions()
            ((0, 0), (0, 1), (0, 2), (1, 2))
        """
        return self._members.structure.generic_subdimensions().run()

    def canonical_decomposition(self) -> tuple[Vector, ...]:
        """The dimension vectors of the indecomposable summands of a generic representation, sorted, with repeats.

        Examples:
            >>> ModuliSpace([[0, 3], [0, 0]], (1, 5)).canonical_decomposition()
            ((0, 1), (0, 1), (1, 3))
        """
        return self._members.structure.canonical_decomposition().run()

    def harder_narasimhan_strata(self) -> tuple[HarderNarasimhanStratum, ...]:
        """The strata of the space of all representations (Reineke, arXiv:math/0204059).

        A type is a list of semistable dᵏ with sum d and falling slopes. Its stratum has the codimension

            −Σ_{k<l} χ(dᵏ,dˡ).

        Returns:
            Named tuples (type, codimension, points), by codimension and then by type. `points` counts the
            representations over a field of q elements.

        Examples:
            >>> for stratum in ModuliSpace([[0, 2], [0, 0]], (1, 1)).harder_narasimhan_strata():
            ...     print(*stratum)
            ((1, 1),) 0 -1 + y^4
            ((1, 0), (0, 1)) 2 1
        """
        return self._members.structure.harder_narasimhan_strata().run()

    def luna_strata(self) -> tuple[LunaStratum, ...]:
        """The strata of M, by the dimension vectors e and the multiplicities n of the distinct stable summands.

        The dimension of a stratum is the sum of 1 − χ(e,e) over its pairs (e, n).

        Returns:
            Named tuples (type, dimension), by falling dimension and then by type. A type is the sorted pairs.

        Examples:
            >>> ModuliSpace([[0, 2], [0, 0]], (2, 2)).luna_strata()[-1]
            LunaStratum(type=(((1, 1), 2),), dimension=1)
        """
        return self._members.structure.luna_strata().run()

    def point_count(self, stable: bool = False) -> Laurent:
        """The number of points of M over a field of q = y² elements, by Mozgovoy and Reineke's formula.

        Args:
            stable: Count only the stable points.

        Examples:
            >>> ModuliSpace([[0, 3], [0, 0]], (2, 2)).point_count(stable=True)
            -y^4 + y^10
        """
        return self._members.structure.point_count(stable).run()

    def intersection_betti_numbers(self) -> tuple[int, ...]:
        """The ranks b_0 … b_(2 dim M) of the intersection cohomology with compact support. An empty M has none.

        If stable points exist, and no two stable summands of points of M have a DSZ product, they are those of the
        index, eq. (3.2) (Meinhardt and Reineke, arXiv:1411.4062). If M is smooth they are the coefficients of its
        point count.

        Raises:
            ReadoutError: In any other case.

        Examples:
            >>> ModuliSpace([[0, 2], [0, 0]], (2, 2)).intersection_betti_numbers()
            (1, 0, 1, 0, 1)
        """
        return self._members.structure.intersection_betti_numbers().run()

    def integral(self, monomial: str, linearization: VectorLike | None = None) -> int:
        """The integral of a product of Chern classes. It is 0 unless the degree of the product is dim M.

        Args:
            monomial: Text such as "c1(U0)^4 c2(T)". T is the tangent bundle. U and then a position or a label is the
                universal bundle of that node.
            linearization: An integer b_i for each node, with b·d = 1. It fixes the universal bundles, which are
                otherwise defined only up to a common twist, by making Π det U_i^b_i trivial. The default has the
                least Σ|b_i|, and is lexicographically last among those.

        Examples:
            >>> ModuliSpace([[0, 3], [0, 0]], (2, 3)).integral("c3(U1)^2", linearization=(-1, 1))
            1
        """
        return self._members.integrals.integral(monomial, linearization).run()

    def degree(self, line_bundle: VectorLike | None = None) -> int:
        """The integral of c_1(L)^(dim M), for the line bundle L = ⊗ det U_i^(−η_i).

        Args:
            line_bundle: The integers η, with η·d = 0. FI parameters give an ample bundle. The default, dsz·d, gives
                the anticanonical bundle.

        Examples:
            >>> ModuliSpace([[0, 5], [0, 0]], (1, 2)).degree((2, -1))
            5
        """
        return self._members.integrals.degree(line_bundle).run()

    def hilbert_series(self, order: int, line_bundle: VectorLike | None = None) -> tuple[int, ...]:
        """The Euler characteristics χ(Lⁿ) = ∫ exp(n c_1(L)) Td(M), for n = 0 … order.

        Args:
            order: The highest power of L.
            line_bundle: L, as in `degree`.

        Examples:
            >>> ModuliSpace([[0, 3], [0, 0]], (2, 3)).hilbert_series(3, (3, -2))
            (1, 20, 148, 664)
        """
        return self._members.integrals.hilbert_series(order, line_bundle).run()

    def chern_numbers(self) -> Mapping[Vector, int]:
        """The integrals of Π c_k(T), by the falling partition of dim M whose parts are the k. An empty M has none.

        Examples:
            >>> ModuliSpace([[0, 3], [0, 0]], (1, 1)).chern_numbers()
            {(1, 1): 9, (2,): 3}
        """
        return self._members.integrals.chern_numbers().run()

    def elliptic_genus(self, order: int) -> tuple[Laurent, ...]:
        """The elliptic genus (−y)^−dim ∫ Π g(x), over the Chern roots x of the tangent bundle, as a series in p:

            g(x) = x (1 − q e^−x)/(1 − e^−x) · Π_{n≥1} (1 − q pⁿ e^−x)(1 − pⁿ e^x/q) / ((1 − pⁿ e^−x)(1 − pⁿ e^x)).

        Its first term is the index at t = y, eq. (3.9).

        Args:
            order: The highest power of p.

        Returns:
            The coefficients of p⁰ … p^order.

        Examples:
            >>> ModuliSpace([[0, 2], [0, 0]], (1, 1)).elliptic_genus(1)
            (-y^-1 - y, 3*y^-3 - 3*y^-1 - 3*y + 3*y^3)
        """
        return self._members.integrals.elliptic_genus(order).run()

    @cached_property
    def _members(self) -> Members:
        return Members(self._problem, self._cut, self._method)

    def __repr__(self) -> str:
        quiver, dim, fi = self._arguments()
        options = "".join(f", {name}={value!r}" for name, value in self._options().items())
        return f"ModuliSpace({quiver!r}, dim={dim}, fi={fi}{options})"

    def _repr_latex_(self) -> str:
        return summary_latex(self._members)

    def __reduce__(self) -> tuple[Any, ...]:
        """What has been computed holds FLINT's polynomials, which do not pickle."""
        return partial(ModuliSpace, **self._options()), self._arguments()

    def _arguments(self) -> tuple[Quiver, Vector, Vector]:
        return self._problem.quiver, self._problem.dim, self._problem.embed(self._problem.stability)

    def _options(self) -> dict[str, Any]:
        options = {"cut": self._cut, "method": self._method}
        return {name: value for name, value in options.items() if value not in ((), "auto")}
