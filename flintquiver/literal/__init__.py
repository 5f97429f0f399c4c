"""The branch formulae as arXiv:1302.5498 prints them. Names such as `essp1` are the labels of its equations.

This is the independent witness of the fast route, and shares no computation with it.
"""
