"""The two kinds of recursion that the kernel solves, and the records that describe their sums.

Both add up z^⟨e,f⟩ U(e) V(f) over splittings d = e + f. Each series is held as a numerator over (q;q)_d.

**An exponential** finds the series A, and the Laurent polynomials β(d), from a *seed* g. With Ā(y) = A(1/y),

    |d| A(d) = β(d)/(1 − q) + Σ_{m > 1, m | d} ψ_m(β(d/m))/(1 − q^m) − Σ_{e,f ≠ 0} |f| z^⟨e,f⟩ Ā(e) A(f),

where β(d)/y is symmetric under y → 1/y, and A(d) = g(d) + O(y²).

**A factorization** splits a seed g into a left and a right factor, each right up to a given power of y:

    X(d) = g(d) − Σ z^⟨e,f⟩ X(e) X(f),        over e in the left factor and f in the right one.
"""

from typing import NamedTuple

import numpy as np

from flintquiver.kernel.compiled.jit import Integers, Records
from flintquiver.kernel.compiled.monomials import Tree
from flintquiver.kernel.compiled.rows import RowsBySlot
from flintquiver.kernel.compiled.splittings import BoxArrays

ABSENT = -2
"""The label of a slot that takes no part."""

UNBOUNDED = 1 << 29
"""Above every power of y. The sum of three such numbers still fits in 32 bits."""


class Job(NamedTuple):
    """One recursion. It runs on several copies of the box at once, and *slot* copy·(number of cells) + cell is one cell
    of one copy.
    """

    is_exponential: bool
    box: BoxArrays
    tree: Tree
    labels: Integers
    """In an exponential, d, e and f have one label. In a factorization, e has 2k, f has 2k + 1, and d has either.

    So one job can factorize many series at once: the slots labelled 0 and 1 are one, those labelled 2 and 3 the next.
    """
    limits: Integers
    """In a factorization, the highest power of y that is wanted at each slot."""
    seeds: RowsBySlot
    solved: RowsBySlot
    """A or X, as far as it is known."""
    logarithms: RowsBySlot
    """β, as far as it is known."""


ENTRY = np.dtype(
    [
        # An entry is a row that is still to be found. These five fields say which.
        ("code", "i8"),
        ("slot", "i4"),
        ("monomial", "i4"),
        ("t_power", "i4"),
        ("parity", "i4"),  # of its powers of y
        # What goes into it:
        ("seed", "i4"),  # a row of the seeds, or −1
        ("image", "i4"),  # the first of a chain of Adams images, or −1
        ("first_term", "i8"),
        ("first_run", "i8"),
        ("terms", "i4"),
        ("runs", "i4"),
        # The numerator of its sum of terms has the powers z^lowest … z^highest, which this many blocks of points fix.
        ("lowest", "i4"),
        ("highest", "i4"),
        ("blocks", "i4"),
        # With its seed and its images it has `length` coefficients, from z^base on.
        ("base", "i4"),
        ("length", "i4"),
        ("primes", "i4"),
        # The sizes of the coefficients of all that goes into it add up to at most multiple·2^bits.
        ("bits", "f8"),
        ("multiple", "f8"),
        ("first_sum", "i8"),  # its remainders start at this vector, by prime and then by block
    ],
    align=True,
)

TERM = np.dtype([("left", "u4"), ("right", "u4"), ("shift", "i4")])
"""Two rows, and the power of q that multiplies their product."""

RUN = np.dtype([("terms", "i4"), ("ways", "i4"), ("left_total", "i4")])
"""Consecutive terms that share their weight, and so one reduction."""

IMAGE = np.dtype([("row", "i4"), ("order", "i4"), ("letters", "i4"), ("next", "i4")])
"""ψ_order of one row of β, whose monomial has this many letters."""


class Listing(NamedTuple):
    """All that must be added up for some slots."""

    entries: Records
    terms: Records
    runs: Records
    images: Records
