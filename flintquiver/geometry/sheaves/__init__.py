"""Moduli spaces of sheaves on del Pezzo surfaces, from their Chern classes. See docs/method-sheaves.md."""

from flintquiver.geometry.sheaves.index import sheaf_index, sheaf_quiver
from flintquiver.geometry.sheaves.surface import Surface

__all__ = ["Surface", "sheaf_index", "sheaf_quiver"]
