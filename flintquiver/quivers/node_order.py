"""The doubt about the order of numbered nodes: in D6 -> D0 the first node is D0, though D6 appears first.

A quiver carries the doubt until the user's vectors are read. The package's own vectors go with a `settled` quiver.
"""

from flintquiver.errors import InputWarning, warn
from flintquiver.quivers.quiver import Quiver

_MOST_SHOWN = 12


def settled(quiver: Quiver) -> Quiver:
    """The same quiver, with no doubt about its order."""
    return Quiver(quiver, quiver.labels) if quiver._appearance else quiver


def warn_of_order(quiver: Quiver) -> None:
    """Call this when a vector is given by position."""
    if quiver._appearance:
        taken, other = (
            " ".join(labels[:_MOST_SHOWN]) + (" ..." if len(labels) > _MOST_SHOWN else "")
            for labels in (quiver.labels, quiver._appearance)
        )
        warn(
            f"the nodes stand in the order of their numbers, {taken}, and not as they appear, {other}. Give vectors "
            f"by label, or choose the order with a first line such as 'nodes: {other};'.",
            InputWarning,
        )
