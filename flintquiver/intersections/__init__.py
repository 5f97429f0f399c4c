"""Intersection theory on a smooth projective moduli space: one pass for all the integrals, and its plain twin."""
