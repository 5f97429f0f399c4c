"""The moduli space itself: its strata, its points, and integrals over it. Start reading at `space.py`."""
