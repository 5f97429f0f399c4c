"""Listing what must be added up for some slots, with bounds on the powers and on the size of each sum.

The listing depends on no prime and on no point, so it is made once and then read for each block of points.
"""

from math import log2
from typing import NamedTuple

import numpy as np

from flintquiver.kernel.compiled.jit import Integers, Record, Records, compiled, inline, signed, subroutine, unsigned
from flintquiver.kernel.compiled.job import UNBOUNDED, Job, Listing
from flintquiver.kernel.compiled.lanes import vectors_for
from flintquiver.kernel.compiled.monomials import adams_image, number_of_code
from flintquiver.kernel.compiled.residues import PRODUCTS_PER_SUM
from flintquiver.kernel.compiled.splittings import list_splittings

PRODUCT = np.dtype([("left", "u4"), ("right", "u4"), ("power", "i4"), ("entry", "u4"), ("splitting", "u4")])
"""A term before it is sorted: two rows, and the power of z that multiplies their polynomials."""

COUNTS = np.dtype(
    [(name, "i8") for name in ("entries", "terms", "runs", "images", "lowest_shift", "highest_shift", "is_full")]
)

_GOLDEN_RATIO = unsigned(0x9E3779B97F4A7C15)
"""2^64/φ, the multiplier of Fibonacci hashing."""

_STEPS_PER_BIT = 16
_POWERS_OF_A_HALF = 0.5 ** (np.arange(40 * _STEPS_PER_BIT) / _STEPS_PER_BIT)


class Workspace(NamedTuple):
    counts: Records
    """One record, at first all zeros: how much of the listing is filled."""
    splittings: Records
    """Room for those of any one cell."""
    order: Integers
    """The same room, and again for one number for each total rank up to |d| + 1."""
    products: Records
    """Room for those of any one slot."""
    sorted_splittings: Records
    """The same room: the splitting of each term of the slot."""
    hash_table: Records
    """Zeros. Its length is a power of two, and more than there is room for entries."""


@inline
def labels_of_parts(label: int, is_exponential: bool) -> tuple[int, int]:
    """The labels that e and f must have."""
    return (label, label) if is_exponential else (label & ~1, label | 1)


@subroutine
def _list_allowed_splittings(job: Job, slot: int, splittings: Records) -> int:
    """Those whose parts have the right labels, and have rows. The parts are given as slots."""
    cell, spans, kept = slot % len(job.box.cells), job.solved.spans, 0
    first_label, second_label = labels_of_parts(job.labels[slot], job.is_exponential)
    for index in range(list_splittings(job.box, cell, splittings)):
        old, new = splittings[index], splittings[kept]
        first, second = unsigned(old.first + slot - cell), unsigned(old.second + slot - cell)
        new.first, new.second, new.first_total, new.twist = first, second, old.first_total, old.twist
        new.ways, new.ways_bits = old.ways, old.ways_bits
        # `&` in place of `and` spares the processor a guess, which would often be wrong.
        has_labels = (job.labels[first] == first_label) & (job.labels[second] == second_label)
        has_rows = (spans[first, 0] < spans[first, 1]) & (spans[second, 0] < spans[second, 1])
        kept = kept + 1 if has_labels & has_rows else kept
    return kept


@compiled
def count_terms(job: Job, slots: Integers, splittings: Records, terms: Integers, images: Integers) -> None:
    """Write the most terms, and the number of Adams images, that each slot has."""
    spans, logarithm_spans = job.solved.spans, job.logarithms.spans
    has_single_rows = True  # as is usual without symbols and t
    for slot in range(len(spans)):
        has_single_rows &= spans[slot, 1] - spans[slot, 0] <= 1
    for index, slot in enumerate(slots):
        terms[index] = images[index] = 0
        cell = slot % len(job.box.cells)
        if has_single_rows:
            terms[index] = job.box.cells[cell].splittings
        else:
            for splitting in splittings[: _list_allowed_splittings(job, slot, splittings)]:
                first, second = splitting.first, splitting.second
                terms[index] += (spans[first, 1] - spans[first, 0]) * (spans[second, 1] - spans[second, 0])
        for root in job.box.roots[cell, 2:]:
            if root and job.is_exponential:
                images[index] += logarithm_spans[slot - cell + root, 1] - logarithm_spans[slot - cell + root, 0]


@compiled
def list_terms(job: Job, slots: Integers, work: Workspace, listing: Listing) -> None:
    """Fill the listing. If the room for entries is too small, `is_full` is set in the counts."""
    counts = work.counts[0]
    for slot in slots:
        first_entry = counts.entries
        products = _list_products(job, slot, work, listing.entries)
        _add_seeds(job, slot, work, listing.entries)
        if job.is_exponential:
            _add_images(job, slot, work, listing)
        if counts.is_full:
            return
        for entry in listing.entries[first_entry : counts.entries]:
            _close_entry(job, entry, counts)
        _sort_into_runs(job, first_entry, products, work, listing)


@inline
def _find_entry(slot: int, code: int, t_power: int, parity: int, work: Workspace, entries: Records) -> int:
    """The number of the entry, which is made if it is new."""
    mask = len(work.hash_table) - 1
    mixed = (unsigned(code + 2 * t_power + parity) * _GOLDEN_RATIO + unsigned(slot)) * _GOLDEN_RATIO
    place = signed(mixed >> unsigned(32)) & mask
    while work.hash_table[place]:
        number: int = work.hash_table[place] - 1
        entry = entries[number]
        if entry.code == code and entry.slot == slot and entry.t_power == t_power and entry.parity == parity:
            return number
        place = (place + 1) & mask
    counts = work.counts[0]
    if counts.entries == len(entries):
        counts.is_full = 1
        return 0
    number = signed(counts.entries)
    counts.entries = work.hash_table[place] = number + 1
    entry = entries[number]
    entry.code, entry.slot, entry.t_power, entry.parity = code, slot, t_power, parity
    entry.seed = entry.image = -1
    entry.terms = entry.runs = 0
    entry.lowest = entry.base = UNBOUNDED
    entry.highest, entry.bits, entry.multiple = -UNBOUNDED, -UNBOUNDED, 0.0
    return number


@inline
def _add_size(entry: Record, bits: float) -> None:
    """Add 2^bits to the bound of the entry. The bound itself could be too large for a float."""
    if bits > entry.bits:
        entry.multiple, entry.bits = entry.multiple * _power_of_a_half(bits - entry.bits) + 1, bits
    else:
        entry.multiple += _power_of_a_half(entry.bits - bits)


@inline
def _power_of_a_half(exponent: float) -> float:
    """At least 2^−exponent, for an exponent ≥ 0. A table is much quicker than the function itself."""
    return float(_POWERS_OF_A_HALF[unsigned(min(_STEPS_PER_BIT * exponent, len(_POWERS_OF_A_HALF) - 1))])


@inline
def _sort_by_first_total(splittings: Records, total: int, order: Integers) -> None:
    """A stable counting sort, into the start of `order`."""
    starts = order[len(splittings) : len(splittings) + total + 2]
    for rank in range(total + 2):
        starts[rank] = 0
    for splitting in splittings:
        starts[splitting.first_total + 1] += 1
    for rank in range(total):
        starts[rank + 1] += starts[rank]
    for index, splitting in enumerate(splittings):
        order[starts[splitting.first_total]] = index
        starts[splitting.first_total] += 1


@subroutine
def _list_products(job: Job, slot: int, work: Workspace, entries: Records) -> int:
    """Pair the rows of e with those of f, and return the number of pairs.

    The numerator of a term is ±z^k·(one row)·(the other)·Π_i [d_i choose e_i]_q. By the inequality of Cauchy and
    Schwarz, no coefficient of the product of two rows is larger than the product of their norms. The coefficients of
    the q-binomials are positive, and add up to Π_i d_i!/(e_i! f_i!).
    """
    cells, rows, spans = job.box.cells, job.solved.table, job.solved.spans
    cell = slot % len(cells)
    whole, copy, count = cells[cell], slot - cell, 0
    splittings = work.splittings[: _list_allowed_splittings(job, slot, work.splittings)]
    _sort_by_first_total(splittings, whole.total, work.order)
    for index in work.order[: len(splittings)]:
        splitting = splittings[index]
        first, second = cells[splitting.first - copy], cells[splitting.second - copy]
        weight_bits = splitting.ways_bits + whole.factorial_bits - first.factorial_bits - second.factorial_bits
        for left in range(spans[splitting.first, 0], spans[splitting.first, 1]):
            left_row = rows[left]
            # A row over (q;q)_e behaves as y^at_zero near y = 0, and as y^at_infinity near ∞. In an exponential the
            # left factor is Ā(e), for which the two change places and signs. Orders add up in a product, and the
            # numerator of a term is the term times (q;q)_d.
            at_zero = left_power = left_row.lowest
            at_infinity = left_row.lowest + 2 * (left_row.length - 1) - first.degree
            if job.is_exponential:
                at_zero, at_infinity, left_power = -at_infinity, -at_zero, -left_power
            for right in range(spans[splitting.second, 0], spans[splitting.second, 1]):
                right_row = rows[right]
                lowest = splitting.twist + at_zero + right_row.lowest
                if lowest > job.limits[slot]:
                    continue
                highest = lowest + at_infinity - at_zero + 2 * (right_row.length - 1) - second.degree + whole.degree
                code, t_power = left_row.code + right_row.code, left_row.t_power + right_row.t_power
                number = _find_entry(slot, code, t_power, lowest & 1, work, entries)
                entry, product = entries[number], work.products[count]
                entry.lowest, entry.highest = min(entry.lowest, lowest), max(entry.highest, highest)
                entry.terms += 1
                _add_size(entry, weight_bits + left_row.norm_bits + right_row.norm_bits)
                product.left, product.right, product.entry, product.splitting = left, right, number, index
                product.power = splitting.twist + left_power + right_row.lowest
                count += 1
    return count


@subroutine
def _add_seeds(job: Job, slot: int, work: Workspace, entries: Records) -> None:
    limit = 1 if job.is_exponential else job.limits[slot]
    for index in range(job.seeds.spans[slot, 0], job.seeds.spans[slot, 1]):
        row = job.seeds.table[index]
        if row.lowest <= limit:
            entry = entries[_find_entry(slot, row.code, row.t_power, row.lowest & 1, work, entries)]
            entry.seed, entry.base = index, min(entry.base, row.lowest)
            _add_size(entry, row.norm_bits)


@subroutine
def _add_images(job: Job, slot: int, work: Workspace, listing: Listing) -> None:
    """The numerator of an image is ψ_m(β)·(q;q)_d/(1 − q^m). Its coefficients are partial sums of those of the product.

    So they are at most the product of the sums of the sizes of the coefficients of β and of (q;q)_d.
    """
    cell, counts, spans = slot % len(job.box.cells), work.counts[0], job.logarithms.spans
    for order in range(2, job.box.roots.shape[1]):
        if not job.box.roots[cell, order]:
            continue
        root = slot - cell + job.box.roots[cell, order]
        for index in range(spans[root, 0], spans[root, 1]):
            row, image = job.logarithms.table[index], listing.images[counts.images]
            code, image.letters = adams_image(job.tree, row.monomial, order)
            lowest = order * row.lowest
            entry = listing.entries[_find_entry(slot, code, order * row.t_power, lowest & 1, work, listing.entries)]
            image.row, image.order, image.next = index, order, entry.image
            entry.image, entry.base = counts.images, min(entry.base, lowest)
            _add_size(entry, row.norm_bits + log2(row.length) / 2 + job.box.cells[cell].pochhammer_bits)
            counts.images += 1


@subroutine
def _close_entry(job: Job, entry: Record, counts: Record) -> None:
    """Settle the range of its powers and the bound on its integers, and give it its share of the terms."""
    whole = job.box.cells[entry.slot % len(job.box.cells)]
    entry.monomial = number_of_code(job.tree, entry.code)
    entry.bits += log2(entry.multiple) + job.tree.nodes[entry.monomial].denominator_bits
    entry.base = min(entry.base, entry.lowest)
    entry.blocks = vectors_for((entry.highest - entry.lowest) // 2 + 1) if entry.terms else 0
    if job.is_exponential:
        entry.bits += log2(whole.total)  # for the weights |f|
        # y → 1/y takes the term of (e, f) to that of (f, e), and each term of B to its negative. So where nothing is
        # of lower order than y^base at 0, nothing is of higher order than y^−base at ∞.
        end = whole.degree - entry.base
    else:
        end = entry.highest
        if entry.seed >= 0:
            seed = job.seeds.table[entry.seed]
            end = max(end, seed.lowest + 2 * (seed.length - 1))
        end = min(end, job.limits[entry.slot])
    entry.length = (end - entry.base) // 2 + 1
    entry.first_term, counts.terms, entry.terms = counts.terms, counts.terms + entry.terms, 0
    if entry.blocks and job.is_exponential:
        counts.lowest_shift = min(counts.lowest_shift, -abs(entry.lowest) // 2 - 1)
        counts.highest_shift = max(counts.highest_shift, abs(entry.lowest) // 2 + 1)


@subroutine
def _sort_into_runs(job: Job, first_entry: int, products: int, work: Workspace, listing: Listing) -> None:
    """Sort the products of one slot by entry, and cut each entry's terms into runs of one weight."""
    counts, first_term = work.counts[0], work.counts[0].terms - products
    for product in work.products[:products]:
        entry = listing.entries[product.entry]
        term = listing.terms[entry.first_term + entry.terms]
        work.sorted_splittings[entry.first_term + entry.terms - first_term] = product.splitting
        entry.terms += 1
        term.left, term.right = product.left, product.right
        # The origin of the shifts is chosen to keep them small, since `sums.py` makes a table of the powers of q.
        term.shift = (product.power - (entry.parity if job.is_exponential else entry.lowest)) // 2
        counts.lowest_shift = min(counts.lowest_shift, term.shift)
        counts.highest_shift = max(counts.highest_shift, term.shift)
    for entry in listing.entries[first_entry : counts.entries]:
        entry.first_run, run = counts.runs, listing.runs[counts.runs]
        for index in work.sorted_splittings[entry.first_term - first_term :][: entry.terms]:
            splitting = work.splittings[index]
            left_total = splitting.first_total if job.is_exponential else 0
            has_room = entry.runs > 0 and run.terms < PRODUCTS_PER_SUM
            if not (has_room and run.ways == splitting.ways and run.left_total == left_total):
                run = listing.runs[entry.first_run + entry.runs]
                run.terms, run.ways, run.left_total = 0, splitting.ways, left_total
                entry.runs += 1
            run.terms += 1
        counts.runs += entry.runs
