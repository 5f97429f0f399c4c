"""Exact BPS indices of quiver moduli spaces.

>>> import flintquiver as fq
>>> fq.coulomb_branch(fq.Quiver.cycle(4, 4, 4), dim=(1, 1, 1), fi=("1/2", "1/6", "-2/3"))
y^-2 + 2 + y^2 + OmS(1,1,1)

The names in `__all__` are the public interface. The submodules are not part of it.
"""

from flintquiver.algebra.expression import Expression, Laurent, OmS, RationalFunction, from_dict, t, y
from flintquiver.errors import (
    DimensionVectorError,
    FlintquiverError,
    InputError,
    OrientedCycleError,
    QuiverError,
    ReadoutError,
    SizeLimitError,
    StabilityError,
    WallError,
)
from flintquiver.invariants.branches import coulomb_branch, higgs_branch, stack_invariant
from flintquiver.limits import set_memory_limit
from flintquiver.progress import show_progress
from flintquiver.quivers.quiver import Quiver
from flintquiver.version import __version__

__all__ = [
    "DimensionVectorError",
    "Expression",
    "FlintquiverError",
    "InputError",
    "Laurent",
    "OmS",
    "OrientedCycleError",
    "Quiver",
    "QuiverError",
    "RationalFunction",
    "ReadoutError",
    "SizeLimitError",
    "StabilityError",
    "WallError",
    "__version__",
    "coulomb_branch",
    "from_dict",
    "higgs_branch",
    "set_memory_limit",
    "show_progress",
    "stack_invariant",
    "t",
    "y",
]
