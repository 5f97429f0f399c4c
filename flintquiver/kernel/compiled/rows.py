"""Exact polynomials in the form that the kernel reads.

A *row* is one summand of a series at one cell: a monomial in the symbols, times a power of t, times z^lowest·f(q). As
in `graded.py`, f is multiplied by the denominator Π m^k k! of its monomial, which makes its coefficients integers.

Those integers are written in digits of either sign to the base 2^48, each of them a reduced residue for every prime.
A *plane* holds one digit of every coefficient, padded with zeros to whole vectors. The planes of a row follow each
other, the lowest digit first.
"""

from collections.abc import Sequence
from math import log2
from typing import NamedTuple

import numpy as np

from flintquiver.kernel.compiled.jit import Floats, Integers, Record, Records, compiled, inline, subroutine
from flintquiver.kernel.compiled.lanes import LANES, Lanes, load, new_vectors, store, vectors_for
from flintquiver.kernel.compiled.primes import DIGIT_BITS
from flintquiver.kernel.compiled.residues import Modulus, multiply

BASE = 2.0**DIGIT_BITS

ROW = np.dtype(
    [
        ("code", "i8"),  # of the monomial
        ("start", "i8"),  # the first vector of its digits
        ("norm_bits", "f8"),  # for √(Σ coefficient²), where f is divided by the denominator of the monomial
        ("slot", "i4"),  # its cell; see `Job` in job.py
        ("monomial", "i4"),
        ("t_power", "i4"),
        ("lowest", "i4"),
        ("length", "i4"),
        ("planes", "i4"),
    ],
    align=True,
)


class Rows(NamedTuple):
    table: Records
    digits: Floats


class RowsBySlot(NamedTuple):
    table: Records
    digits: Floats
    spans: Integers
    """The rows at a slot are those from spans[slot, 0] up to spans[slot, 1]."""

    def at(self, slot: int) -> Rows:
        return Rows(self.table[self.spans[slot, 0] : self.spans[slot, 1]], self.digits)


class RowStore:
    """The rows of one series, which grows by whole slots."""

    def __init__(self, slots: int) -> None:
        self.count = self._vectors = 0
        self.rows = RowsBySlot(np.empty(0, ROW), new_vectors(0), np.zeros((slots, 2), np.int64))

    def add(self, pieces: Sequence[Rows]) -> None:
        """Copy in all the rows of some slots that have none yet. Rows of length 0 are left out."""
        if not (tables := [piece.table[piece.table["length"] > 0] for piece in pieces]):
            return
        self._make_room(sum(map(len, tables)), sum(int(vector_counts(table).sum()) for table in tables))
        for piece, table in zip(pieces, tables, strict=True):
            self._vectors = _copy_digits(table, piece.digits, self.rows.digits, self._vectors)
        new = tables[0] if len(tables) == 1 else np.concatenate(tables, dtype=ROW)
        self.count = _append(new, new["slot"].argsort(kind="stable"), self.rows, self.count)

    def truncate(self, count: int) -> None:
        """Go back to the moment at which there were this many rows."""
        if count < self.count:
            self._vectors = int(self.rows.table["start"][count : self.count].min())
            self.rows.spans[self.rows.spans[:, 1] > count] = 0
            self.count = count

    def _make_room(self, rows: int, vectors: int) -> None:
        table, digits, spans = self.rows
        if self.count + rows > len(table):
            table = np.empty(2 * (self.count + rows), ROW)
            table[: self.count] = self.rows.table[: self.count]
        self.rows = RowsBySlot(table, with_room(digits, self._vectors, self._vectors + vectors), spans)


def with_room(array: Floats, used: int, needed: int) -> Floats:
    """The array if it has `needed` vectors, and else a longer one with the same first `used` vectors."""
    if LANES * needed <= len(array):
        return array
    longer = new_vectors(2 * needed)
    longer[: LANES * used] = array[: LANES * used]
    return longer


def vector_counts(table: Records) -> Integers:
    counts: Integers = (table["length"] + LANES - 1) // LANES * table["planes"].astype(np.int64)
    return counts


@compiled
def _copy_digits(table: Records, source: Floats, target: Floats, used: int) -> int:
    for row in table:
        vectors = row.planes * vectors_for(row.length)
        for vector in range(vectors):
            store(target, used + vector, load(source, row.start + vector))
        row.start, used = used, used + vectors
    return used


@compiled
def _append(new: Records, order: Integers, rows: RowsBySlot, count: int) -> int:
    previous = -1
    for index in order:
        rows.table[count] = new[index]
        slot = new[index].slot
        if slot != previous:
            rows.spans[slot, 0], previous = count, slot
        count += 1
        rows.spans[slot, 1] = count
    return count


@inline
def residues_of_row(row: Record, digits: Floats, vector: int, modulus: Modulus) -> Lanes:
    """Sixteen coefficients of a row, each at most the sum of two reduced residues."""
    step = vectors_for(row.length)
    value = load(digits, row.start + (row.planes - 1) * step + vector)
    for plane in range(row.planes - 2, -1, -1):
        value = multiply(value, BASE - modulus.prime, modulus) + load(digits, row.start + plane * step + vector)
    return value


@subroutine
def integer_norm_bits(row: Record, digits: Floats) -> float:
    """For √(Σ coefficient²) of a row that is not zero, from its two highest planes."""
    step = LANES * vectors_for(row.length)
    top = LANES * row.start + (row.planes - 1) * step
    squares = 0.0
    for i in range(row.length):
        size = abs(digits[top + i])
        if row.planes > 1:
            size = abs(digits[top + i] + digits[top - step + i] / BASE) + 1 / BASE  # the last covers all lower planes
        squares += size * size
    return float(log2(squares) / 2 + DIGIT_BITS * (row.planes - 1))
