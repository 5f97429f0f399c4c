"""Pickles of these functions from release 0.1 name this module."""

from flintquiver.invariants.attractors import attractor_invariant, from_attractor
from flintquiver.invariants.wall_crossing import wall_crossing

__all__ = ["attractor_invariant", "from_attractor", "wall_crossing"]
