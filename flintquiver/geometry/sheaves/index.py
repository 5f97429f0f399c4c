"""The public functions on sheaves: check the input once, and run a plan."""

from typing import Literal, TypeAlias

from flintquiver.algebra.expression import Laurent
from flintquiver.geometry.sheaves.dictionary import SheafQuiver, quiver_problem
from flintquiver.geometry.sheaves.divisors import DivisorLike
from flintquiver.geometry.sheaves.moduli import read_moduli
from flintquiver.geometry.sheaves.routes import plan_sheaves
from flintquiver.geometry.sheaves.surface import SurfaceLike
from flintquiver.routes.request import require_method

SheafMethod: TypeAlias = Literal["auto", "quiver", "ruled", "scattering"]

SHEAF_METHODS = ("auto", "quiver", "ruled", "scattering")


def sheaf_index(
    surface: SurfaceLike,
    rank: int,
    c1: DivisorLike | None = None,
    c2: int | None = None,
    *,
    chi: int | None = None,
    polarization: DivisorLike | None = None,
    method: SheafMethod = "auto",
) -> Laurent:
    """The index of the moduli space of Gieseker-semistable sheaves on a del Pezzo surface, a Vafa–Witten invariant.

    It is the Poincaré polynomial of eq. (3.2), in intersection cohomology if the space is singular,

        Ω = Σ b_p (−y)^(p − D),        D = 2r c2 − (r − 1) c1² − r² + 1.

    In rank 0 the sheaves lie on curves of class c1, D = c1² + 1, and Ω is the refined Gopakumar–Vafa invariant. In
    rank 1 the space is the Hilbert scheme of c2 points, and Ω is given by Göttsche's formula.

    The closed formula is Manschot's (arXiv:1109.4861, 1407.7785), and the scattering diagram is Bousseau's
    (arXiv:1909.02985). The quiver, which serves all other classes, rests on the conjecture that Ω_S vanishes off the
    nodes (Beaujard, Manschot and Pioline, arXiv:2004.14466). docs/standing.md says what is proved in each case.

    Args:
        surface: A `Surface`, or its name: "P2", "F0", "F1", or "dP1" to "dP8".
        rank: The rank r. It may be 0, for sheaves on curves.
        c1: The first Chern class, by its coefficients in the basis H, E1, E2, … (on F0: sigma, f), or as text. So
            (1, -1) and "H - E1" are the same, and K is the canonical class. On P² the number n means nH, and on
            any surface 0 is the zero divisor. In rank 1 the default is 0, since at a given c2 every c1 has the
            same index.
        c2: The second Chern class.
        chi: The Euler characteristic χ = r + c1·(c1 − K)/2 − c2, in place of `c2`. Rank 0 needs neither, and
            its index depends on neither χ nor the polarization.
        polarization: An ample class J, given as `c1` is, with rational coefficients. The default is −K.
        method: "quiver" is the Coulomb branch formula on `sheaf_quiver`. "ruled" is the closed formula, for a positive
            rank on P², F0 and F1. "scattering" is for rank 0 on P², and for curve classes pulled back from P². "auto"
            takes the cheapest that applies. It alone has Göttsche's formula, and reduces a curve class by the Weyl
            group before it takes a quiver.

    Returns:
        The index. It is 0 if no sheaf is stable.

    Raises:
        SurfaceError: If the surface is unknown, or the class does not fit it.
        PolarizationError: If the polarization is not ample, or the collection of bundles cannot serve it.
        WallError: If the polarization lies on a wall that Gieseker stability does not resolve, or with "ruled" on any
            wall of the slope. Its `nearby` holds a polarization on each side.
        InputError: If the method does not apply.
        SizeLimitError: If the job is estimated to pass the limit on memory or time.

    Examples:
        >>> sheaf_index("P2", rank=2, c1=-1, c2=2)
        y^-4 + 2*y^-2 + 3 + 2*y^2 + y^4
        >>> sheaf_index("dP3", rank=1, c1=0, c2=1).betti_numbers()
        [1, 0, 4, 0, 1]
        >>> sheaf_index("F0", 2, "sigma + f", 2, polarization=(2, 5))
        -y^-3 - y^-1 - y - y^3
        >>> sheaf_index("F0", rank=0, c1=(2, 2)).unrefined()
        -32
    """
    require_method(method, SHEAF_METHODS)
    return plan_sheaves(read_moduli(surface, rank, c1, c2, chi, polarization), method).run()


def sheaf_quiver(
    surface: SurfaceLike,
    rank: int,
    c1: DivisorLike | None = None,
    c2: int | None = None,
    *,
    chi: int | None = None,
    polarization: DivisorLike | None = None,
) -> SheafQuiver | None:
    """The quiver, dimension vector and FI parameters whose index, with `unknown="zero"`, is `sheaf_index`.

    The bundles F_i of the surface are first twisted, so that the class E lies in their window and the ranks are small.
    Then dim[i] = −χ(F_i, E), and the FI parameters order subobjects as Gieseker stability does.

    Args:
        surface: A `Surface`, or its name.
        rank: The rank. In rank 0 every χ is taken to have the same index, so the problem is that of the χ that suits
            the quiver, −dim[0]. Its bundles are the catalogue's, untwisted, also on a surface with bundles of your own.
        c1: The first Chern class, as in `sheaf_index`.
        c2: The second Chern class.
        chi: The Euler characteristic, in place of `c2`.
        polarization: An ample class. The default is −K. If it lies on a wall, so do the FI parameters. For another
            special one they may lie on a wall of the quiver alone, and then either side gives the index.

    Returns:
        The tuple (quiver, dim, fi), whose attribute `nodes` holds the class (rank, c1…, χ) of each node. It is None
        if the dimension, or one of the ranks, is negative: then no sheaf is stable.

    Raises:
        SurfaceError: If the surface is unknown, or the class does not fit it.
        PolarizationError: If the polarization is not ample, or the collection of bundles cannot serve it.

    Examples:
        >>> quiver, dim, fi = sheaf_quiver("P2", rank=1, c1=0, c2=3)
        >>> quiver.dsz, dim, fi
        (((0, -3, 3), (3, 0, -3), (-3, 3, 0)), (2, 3, 3), (0, -3, 3))
    """
    return quiver_problem(read_moduli(surface, rank, c1, c2, chi, polarization))
