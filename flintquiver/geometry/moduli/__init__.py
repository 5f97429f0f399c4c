"""The moduli space itself: its strata, its points, and integrals over it."""

from flintquiver.geometry.moduli.space import ModuliSpace

__all__ = ["ModuliSpace"]
