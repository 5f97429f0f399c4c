"""Choosing among the routes to the index of sheaves."""

from contextlib import suppress
from dataclasses import replace

from flintquiver.algebra.expression import Laurent
from flintquiver.algebra.numbers import format_vector
from flintquiver.errors import InputError, PolarizationError, SizeLimitError, WallError
from flintquiver.geometry.sheaves.dictionary import plan_quiver
from flintquiver.geometry.sheaves.moduli import Moduli
from flintquiver.geometry.sheaves.ruled import plan_ruled
from flintquiver.routes.plan import Plan
from flintquiver.wording import Message, option_name

_QUICK_MICROSECONDS = 10**5
"""Below this time, the closed formula is not worth comparing with the quiver."""


def plan_sheaves(moduli: Moduli, method: str) -> Plan[Laurent]:
    special = "scattering" if moduli.sheaf.rank == 0 else "ruled" if moduli.lattice.rank <= 2 else "quiver"
    if method not in ("auto", "quiver", special):
        scope = "a positive rank on P2, F0 and F1" if method == "ruled" else "rank 0 on P2"
        raise InputError(Message(f"the {method} route is only for {scope}. Leave out ", option_name("method"), "."))
    if "quiver" in (method, special):
        return plan_quiver(moduli)
    if special == "scattering":
        from flintquiver.routes.scattering import plan_plane_curves  # slow to import

        return plan_plane_curves(moduli.lattice.degree(moduli.sheaf.c1) // 3, moduli.sheaf.chi)
    return plan_ruled(moduli) if method == "ruled" else _plan_cheapest(moduli)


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
