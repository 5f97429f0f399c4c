"""A box of cells as arrays, and the ways to split a cell in two. `series/compiled/box.py` makes the arrays.

An *axis* is a block of twin nodes, or a single node. On each axis a cell has a *place*, which numbers the ranks that
the block can have. The cells are numbered in the lexicographic order of their places, so each follows its parts.
"""

from typing import NamedTuple

import numpy as np

from flintquiver.kernel.compiled.jit import Integers, Records, subroutine

CELL = np.dtype(
    [
        ("total", "i8"),  # the total rank |d|
        ("splittings", "i8"),  # their number
        ("degree", "i8"),  # of (q;q)_d, in y
        ("factorial_bits", "f8"),  # log₂ of Π d_i!
        ("pochhammer_bits", "f8"),  # for the sum of the sizes of the coefficients of (q;q)_d
        ("reduced_bits", "f8"),  # for √(Σ coefficient²) of (q;q)_d/(1 − q)
    ],
    align=True,
)

SPLITTING = np.dtype(
    [
        ("first", "u4"),  # the cell e; in the table of an axis, its place
        ("second", "u4"),  # the same for f
        ("first_total", "u4"),
        ("second_total", "u4"),
        ("twist", "i4"),  # ⟨e,f⟩
        ("ways", "i4"),  # the position, in a list, of the number of splittings that this one stands for
        ("ways_bits", "f8"),
    ],
    align=True,
)


class BoxArrays(NamedTuple):
    cells: Records
    ranks: Integers
    """At [cell, node]."""
    places: Integers
    """At [cell, axis]."""
    pairings: Integers
    """⟨node, d⟩ for the nodes of the axis, at [cell, axis]."""
    roots: Integers
    """The cell d/m at [cell, m], or 0 if m does not divide d."""
    offsets: Integers
    """The number of a cell is the sum over the axes of offsets[axis, its total rank on the earlier axes, its place]."""
    axis_splittings: Records
    starts: Integers
    """The splittings of a place on an axis are those from starts[axis, place] up to starts[axis, place + 1]."""


@subroutine
def list_splittings(box: BoxArrays, cell: int, splittings: Records) -> int:
    """Write the splittings d = e + f of a cell, 0 + d and d + 0 included, and return their number."""
    whole = splittings[0]
    whole.first = whole.second = whole.first_total = whole.second_total = whole.twist = whole.ways = 0
    whole.ways_bits = 0.0
    count = 1
    for axis in range(box.places.shape[1]):
        place, pairing = box.places[cell, axis], box.pairings[cell, axis]
        if place == 0:
            continue
        start = box.starts[axis, place]
        choices = box.starts[axis, place + 1] - start
        # Each splitting of the earlier axes makes way for its continuations. Going down, none is overwritten too soon.
        for index in range(count - 1, -1, -1):
            old = splittings[index]
            first, second, first_total, second_total = old.first, old.second, old.first_total, old.second_total
            twist, ways, ways_bits = old.twist, old.ways, old.ways_bits
            for choice in range(choices):
                step, new = box.axis_splittings[start + choice], splittings[index * choices + choice]
                new.first = first + box.offsets[axis, first_total, step.first]
                new.second = second + box.offsets[axis, second_total, step.second]
                new.first_total, new.second_total = first_total + step.first_total, second_total + step.second_total
                new.twist = twist + step.first_total * pairing  # ⟨e,f⟩ = ⟨e,d⟩
                new.ways, new.ways_bits = ways + step.ways, ways_bits + step.ways_bits
        count *= choices
    return count
