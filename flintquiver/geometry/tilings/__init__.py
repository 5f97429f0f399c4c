"""Brane tilings: quivers with a toric potential, their crystals and their indices."""

from flintquiver.geometry.tilings.indices import tiling_attractor, tiling_index
from flintquiver.geometry.tilings.result import TilingSeries
from flintquiver.geometry.tilings.series import crystal_series, ncdt_series
from flintquiver.geometry.tilings.tiling import Tiling

__all__ = ["Tiling", "TilingSeries", "crystal_series", "ncdt_series", "tiling_attractor", "tiling_index"]
