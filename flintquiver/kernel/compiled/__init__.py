"""The compiled kernel: sums over the splittings d = e + f, at points modulo primes. docs/kernel.md explains it.

Read it in this order:

| module | its job |
|---|---|
| `lanes`, `residues`, `primes` | exact arithmetic modulo a prime, on 16 floats at a time |
| `rows`, `monomials`, `splittings` | the data: exact polynomials, their symbols, and the box of cells |
| `terms` | what must be added up for some cells, and bounds on the result |
| `points`, `sums` | the values of rows at 16 points, and the sums of their products |
| `interpolation`, `lifting`, `solving` | from those sums back to exact rows, with a certificate |
| `recursion` | the Python that drives all of these |
| `folder`, `jit` | how the machine code is made, and where it is kept |

Only `folder` and `primes` can be imported without numba. Compiled code checks no index, so each function says what
room its arrays need. The tests run it once with numba's checks turned on.

A polynomial in y is held as z^v·f(q), with z = −y and q = y². In z the twist of the quantum torus has no sign.
A name that ends in `bits` is the logarithm, to base 2, of an upper bound.
"""
