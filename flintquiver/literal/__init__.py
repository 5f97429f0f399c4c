"""The branch formulae as arXiv:1302.5498 prints them, with the equation numbers of its version 2.

These are the slow, independent check on the fast route in `series/`, and share no computation with it. One part is not
as printed: the Coulomb indices take F from its closed form (`centers/subsets.py`), not from the paper's recursions.
"""
