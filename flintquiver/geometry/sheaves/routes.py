"""Choosing among the routes to the index of sheaves."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from flintquiver.algebra.expression import Laurent
from flintquiver.algebra.numbers import format_vector
from flintquiver.errors import InputError, PolarizationError, SizeLimitError, WallError
from flintquiver.geometry.sheaves.curves import Curve, in_catalogue, reduced
from flintquiver.geometry.sheaves.dictionary import plan_quiver
from flintquiver.geometry.sheaves.hilbert import plan_hilbert_scheme
from flintquiver.geometry.sheaves.moduli import Moduli, read_moduli
from flintquiver.geometry.sheaves.ruled import plan_ruled
from flintquiver.limits import Cost
from flintquiver.routes.plan import Plan
from flintquiver.wording import Message, option_name

_QUICK_MICROSECONDS = 10**5
"""Below this time, the closed formula is not worth comparing with the quiver."""


def plan_sheaves(moduli: Moduli, method: str) -> Plan[Laurent]:
    rank, is_ruled = moduli.sheaf.rank, moduli.lattice.rank <= 2
    if method == "quiver":
        return plan_quiver(moduli)
    if method == "ruled":
        if rank == 0 or not is_ruled:
            raise _out_of_scope(method, "a positive rank on P2, F0 and F1")
        return plan_ruled(moduli)
    if rank == 0:
        curve = reduced(in_catalogue(moduli.lattice, moduli.sheaf.c1))
        if isinstance(curve, Curve) and curve.surface.name == "P2":
            from flintquiver.routes.scattering import plan_plane_curves  # slow to import

            return plan_plane_curves(curve.c1[0], moduli.sheaf.chi)
        if method == "auto":
            return _plan_reduced(curve)
    if method == "scattering":
        raise _out_of_scope(method, "rank 0 on P2, and for the curve classes that are pulled back from P2")
    if rank == 1:
        return plan_hilbert_scheme(moduli)
    return _plan_cheapest(moduli) if is_ruled else plan_quiver(moduli)


def _out_of_scope(method: str, scope: str) -> InputError:
    return InputError(Message(f"the {method} route is only for {scope}. Leave out ", option_name("method"), "."))


def _plan_reduced(curve: Curve | int) -> Plan[Laurent]:
    """The quiver of a reduced class of rank 0, unless the reduction has already found the index."""
    if isinstance(curve, int):
        return Plan(Cost(), partial(Laurent, curve))
    return plan_quiver(read_moduli(curve.surface, 0, curve.c1, c2=None, chi=None, polarization=None))


def _plan_cheapest(moduli: Moduli) -> Plan[Laurent]:
    """On a surface where both the closed formula and the quiver apply."""
    ruled = plan_ruled(moduli)
    # The quiver is cheaper in high rank and low dimension, as for the exceptional bundles.
    if ruled.cost.microseconds >= _QUICK_MICROSECONDS:
        with suppress(PolarizationError, SizeLimitError):
            if (quiver := plan_quiver(moduli)).estimate() < ruled.cost:
                return quiver

    def compute() -> Laurent:
        with suppress(WallError):
            return ruled.compute()
        # On a wall of the slope the quiver may still answer, since χ/r breaks the tie.
        try:
            return plan_quiver(moduli).run()
        except SizeLimitError as error:
            sides = " or ".join(map(format_vector, moduli.adjacent_polarizations()))
            cause = "the polarization lies on a wall of the slope, where only the quiver applies"
            raise SizeLimitError(
                Message(f"{cause}. Take {sides} for the closed formula on one side. On the wall, ", error.args[0])
            ) from None

    return replace(ruled, compute=compute)
