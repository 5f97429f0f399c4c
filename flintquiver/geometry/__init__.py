"""Surfaces and brane tilings, on top of the public functions."""
