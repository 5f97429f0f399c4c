"""Exact arithmetic in y, t and symbols. Knows no quiver."""
