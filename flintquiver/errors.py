"""The exceptions that flintquiver raises. Every message gives the cause and a remedy."""

import reprlib
from fractions import Fraction


class FlintquiverError(Exception):
    """The base of every exception of this package."""


class InputError(FlintquiverError, ValueError):
    """An argument or a file cannot be used as it is."""


class QuiverError(InputError):
    """The matrix, the labels or the file does not describe a quiver."""


class OrientedCycleError(QuiverError):
    """The formula does not apply to the oriented cycles that the quiver has."""


class DimensionVectorError(InputError):
    """A dimension vector or a charge does not fit the quiver."""


class StabilityError(InputError):
    """The FI parameters do not fit the quiver."""


class WallError(StabilityError):
    """The FI parameters lie on a wall of marginal stability, where the index is not defined.

    `decay` holds the two charges that the state can split into. `nearby` holds FI parameters on each side of the wall.
    """

    # The defaults let pickle rebuild the exception from its message, and then restore the attributes.
    def __init__(
        self, message: str, decay: tuple[tuple[int, ...], ...] = (), nearby: tuple[tuple[Fraction, ...], ...] = ()
    ) -> None:
        super().__init__(message)
        self.decay = decay
        self.nearby = nearby


class TieError(InputError):
    """A sum that decides F or G is exactly zero, so the value is not defined."""


class InconsistentDataError(InputError):
    """No single-centered invariants give the known indices."""


class InsufficientDataError(InputError):
    """The known indices leave a single-centered invariant open."""


class JobFileError(InputError):
    """A job file has a mistake. No job was started."""


class SizeLimitError(InputError):
    """The job is past a size limit, and was not started."""


class ReadoutError(FlintquiverError, ValueError):
    """The read-out or the substitution makes no sense for this result."""


class UncertainError(FlintquiverError):
    """The numerical solver cannot be sure that it found every solution."""


class MissingExtraError(FlintquiverError, ImportError):
    """An optional dependency is not installed."""


class CacheError(FlintquiverError):
    """A command that maintains the cache could not be carried out. Computations never raise this."""


class BatchError(FlintquiverError):
    """A batch had to stop. Running it again goes on from where it was."""


class CacheWarning(UserWarning):
    """The cache is damaged or cannot be written. The answer is right all the same."""


def quoted(value: object) -> str:
    """A user's value, on one line and short enough for a message."""
    try:
        return " ".join(reprlib.repr(value).splitlines())
    except ValueError:  # Python refuses to print an int of more than 4300 digits
        return "a very large number"
