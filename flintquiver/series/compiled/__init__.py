"""The Coulomb branch on the compiled kernel: the series A, and chambers from it. Importing any module here loads numba.

`series/coulomb.py`, `chamber.py`, `sweep.py` and `plethystic_logarithm.py` are the plain twins of this package.
"""
