"""The exceptions and warnings that flintquiver raises. Every message gives the cause and a remedy.

A message may be a `wording.Message`, which takes the words of the interface in use when the exception prints.
"""

import reprlib
import sys
import warnings
from fractions import Fraction
from typing import Any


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


class NonCompactError(InputError):
    """The moduli space of a generic superpotential is not compact, so it has no single-centered invariant.

    Attributes:
        charge: The smallest charge at which that shows.
    """

    def __init__(self, message: str, charge: tuple[int, ...] = ()) -> None:
        super().__init__(message)
        self.charge = charge


class RChargeError(InputError):
    """The oriented cycles admit no default R-charges, or the given ones do not fit them."""


class SurfaceError(InputError):
    """The name or the collection of bundles describes no del Pezzo surface, or a class does not fit it."""


class PolarizationError(StabilityError):
    """The polarization is not ample, or the collection of bundles cannot serve it."""


class TilingError(InputError):
    """The arrows and the terms of the potential do not make a consistent brane tiling."""


class JobFileError(InputError):
    """A job file has a mistake. No job was started."""


class SizeLimitError(InputError):
    """The job is past a size limit, and was not started."""

    _refusal: Any = None
    """The `limits.Refusal` with the estimate, the limit and the remedy, if the limit is one on memory or time."""


class ReadoutError(FlintquiverError, ValueError):
    """The read-out or the substitution makes no sense for this result."""


class UncertainError(FlintquiverError):
    """The numerical solver cannot be sure that it found every solution, or a result has failed its own check."""


class MissingExtraError(FlintquiverError, ImportError):
    """An optional dependency is not installed."""


class CacheError(FlintquiverError):
    """A command that maintains the cache could not be carried out. Computations never raise this."""


class BatchError(FlintquiverError):
    """A batch, or a run on a cluster, had to stop. Running it again goes on from where it was."""


class FlintquiverWarning(UserWarning):
    """The base of every warning of this package."""


class CacheWarning(FlintquiverWarning):
    """The cache is damaged or cannot be written. The answer is right all the same."""


class CompactnessWarning(FlintquiverWarning):
    """The result holds if a moduli space of a generic superpotential is compact, which was tested and is not proved."""


class InputWarning(FlintquiverWarning):
    """The input was taken in one way, and may have been meant in another."""


class LongRunWarning(FlintquiverWarning):
    """The job that now starts is estimated to take more than an hour."""


def warn(message: str, category: type[FlintquiverWarning]) -> None:
    """Issue a warning that points at the user's own line, however deep inside the package it arises."""
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__name__", "").startswith(("flintquiver.", "functools")):
        level, frame = level + 1, frame.f_back
    warnings.warn(str(message), category, stacklevel=level)


def quoted(value: object) -> str:
    """A user's value, on one line and short enough for a message."""
    try:
        return " ".join(reprlib.repr(value).splitlines())
    except ValueError:  # Python refuses to print an int of more than 4300 digits
        return "a very large number"
