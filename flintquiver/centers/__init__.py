"""Collinear configurations of centers: the indices F and G, and the Coulomb index (arXiv:1302.5498, section 2).

Centers stand in the order of the matrix. For an interval I of them, L(I) = Σ_{i<j in I} α_ij.
"""
