"""Quivers, dimension vectors, stability and walls."""
