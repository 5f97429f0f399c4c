"""The fast route: find the series A of the quiver, then read a chamber from it. See docs/algorithms.md.

In the quantum torus x^a x^b = (−y)^⟨a,b⟩ x^(a+b), and for any stability,

    A = Σ A(d) x^d = Π over rays, by rising slope, of Exp( Σ_{d on the ray} Ω(d) x^d / (1/y − y) ).
"""
