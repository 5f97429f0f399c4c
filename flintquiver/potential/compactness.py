"""Where the moduli spaces of a generic superpotential are sure to be compact, and how far the others are tested.

The index of a compact space is symmetric under y → 1/y. A free direction, such as the trace of a cycle of R-charge 4
that no relation fixes, multiplies it by about 1/(y + 1/y). So each one delays the asymmetry by one power of y.
"""

from bisect import bisect_left
from collections.abc import Callable

from flintquiver.limits import Cost
from flintquiver.potential.cycles import hubs
from flintquiver.potential.stack_series import ChargedQuiver
from flintquiver.quivers.lattice import expected_dimension

SHORT_TEST = 4
"""The power of y up to which every index is compared with its mirror image."""

_ALWAYS_AFFORDABLE = Cost(300_000, 10**8)
_LONGEST_EXTENSION = 1000


def is_surely_compact(quiver: ChargedQuiver) -> bool:
    """Whether Bertini's theorem applies. It then does at every smaller charge too."""
    return quiver.has_default_charges and (max(quiver.ranks) == 1 or bool(hubs(quiver.arrows, quiver.ranks)))


def mirrored_power(quiver: ChargedQuiver, cost_up_to: Callable[[ChargedQuiver, int], Cost]) -> int:
    """The power of y up to which the index is found, and its positive powers must mirror the negative ones.

    Where compactness is in doubt, that is past the number of moduli, which bounds the number of free directions. But
    it stops earlier rather than add more than a fifth to the cost of a long job. It depends on the quiver alone,
    not on any limit.
    """
    if is_surely_compact(quiver):
        return SHORT_TEST
    if max(quiver.ranks) == 1:
        # Abelian charges are cheap, and so are followed past the term of the empty circulation.
        return SHORT_TEST + quiver.fields + len(quiver.ranks)
    short = cost_up_to(quiver, SHORT_TEST)
    microseconds, memory = map(max, _ALWAYS_AFFORDABLE, (part + part // 5 for part in short))

    def is_too_costly(power: int) -> bool:
        cost = cost_up_to(quiver, power)
        return cost.microseconds > microseconds or cost.memory > memory

    moduli = min(expected_dimension(quiver.arrows, quiver.ranks), _LONGEST_EXTENSION)
    return SHORT_TEST + bisect_left(range(SHORT_TEST + 1, SHORT_TEST + 1 + moduli), True, key=is_too_costly)
