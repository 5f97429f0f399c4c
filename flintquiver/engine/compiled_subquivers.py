"""Finding every sub-quiver of a box with the kernel: from an equal one, from the cache, or by solving it.

The keys and payloads are those of `subquivers.py`. But the kernel solves many cells sooner than they would pass through
the cache, and those are neither looked up nor written.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from flintquiver.engine.descriptions import describe_subquiver
from flintquiver.engine.given import GivenInvariants
from flintquiver.engine.subquivers import SubquiverEntry
from flintquiver.kernel.compiled.jit import Integers
from flintquiver.kernel.compiled.monomials import Monomials
from flintquiver.kernel.compiled.rows import Rows
from flintquiver.kernel.graded import Basis, Graded
from flintquiver.memo.codec import decode_parts, encode_parts
from flintquiver.memo.location import current_store
from flintquiver.memo.records import make_key
from flintquiver.memo.store import Store
from flintquiver.progress import progress
from flintquiver.quivers.lattice import Vector, fits_in, unit_vector
from flintquiver.quivers.orbits import Blocks
from flintquiver.quivers.problem import Problem
from flintquiver.series.compiled.box import Box
from flintquiver.series.compiled.chamber import layers_by
from flintquiver.series.compiled.coulomb import CompiledSeries
from flintquiver.series.coulomb_cost import MonomialCounts, cell_work

# What a sub-quiver's way into the cache costs, in nanoseconds: its key and its write, each polynomial, and each digit.
ENTRY_NANOSECONDS, ROW_NANOSECONDS, DIGIT_NANOSECONDS = 200_000, 8000, 30

WORTH_WRITING = 2
"""A sub-quiver is kept if solving it takes this many times as long as keeping it. That bounds what the cache adds."""


class _Wanted(NamedTuple):
    """A cell that the cache should have, and does not."""

    cell: int
    key: str
    nodes: Vector
    nanoseconds: int


def solve_with_kernel(
    whole: Problem,
    given: GivenInvariants,
    blocks: Blocks,
    basis: Basis,
    size: int,
    workers: int = 1,
    counts: MonomialCounts = None,
) -> CompiledSeries:
    """The series A, for the arguments of `Subquivers`. The counts of monomials serve the progress bar."""
    box, has_symbols = Box(whole.dsz, whole.ranks, blocks, size), given.has_symbols(whole)
    candidates = range(1, len(box)) if has_symbols else _cells_with_values(box, whole, given)
    charges = {cell: whole.embed(box.cell(cell)) for cell in candidates}
    known = {
        cell: value for cell, charge in charges.items() if (value := basis.from_terms(given.value_in_recursion(charge)))
    }
    monomials = Monomials(list(filter(given.is_symbol, charges.values())), whole.dim, size)
    stability_at = partial(given.stability_at, whole) if given.stability else None
    series = CompiledSeries(box, known, stability_at, monomials, basis, workers)

    slope = whole.restrict(given.stability) if isinstance(given.stability, tuple) else None
    originals = np.arange(len(box)) if has_symbols else _originals(box, known, slope)
    is_original = originals == np.arange(len(box))
    work = np.where(is_original, _work(box, counts), 0)
    layers, store = layers_by(box.totals, box.totals > 0), current_store()
    with progress("Sub-quivers", int(work[1:].sum())) as advance:
        for total, layer in enumerate(layers, 1):
            cells, wanted = layer[is_original[layer]], list[_Wanted]()
            if store:
                cells, wanted = _look_up(store, series, whole, given, cells)
            if len(cells):
                series.solve(cells, _in_shares_of(int(work[cells].sum()), advance))
            advance(int(work[layer].sum() - work[cells].sum()))
            if store:
                _write(store, series, wanted)
            series.share(layer, originals[layer])
            series.end_layer(total)
    return series


def _cells_with_values(box: Box, whole: Problem, given: GivenInvariants) -> set[int]:
    """Without symbols, only the nodes and the given charges can have an invariant that is not zero."""
    nodes = [unit_vector(node, len(whole.ranks)) for node in range(len(whole.ranks))]
    known = [whole.restrict(charge) for charge in given.values if fits_in(charge, whole.dim)]
    return {box.number(charge) for charge in nodes + known if sum(charge) <= box.size}


def _originals(box: Box, known: dict[int, Graded], slope: Vector | None) -> Integers:
    """For each cell, the first that a symmetry of the quiver and of the given invariants takes it to."""
    originals = np.arange(len(box))
    for order in box.symmetries():
        if slope is None or tuple(slope[node] for node in order) == slope:
            cells = np.flatnonzero((box.ranks[:, order] <= box.bound).all(1))
            images = box.numbers(box.ranks[cells][:, order])
            has_value = np.isin(cells, list(known)) | np.isin(images, list(known))
            pairs = zip(cells[has_value].tolist(), images[has_value].tolist(), strict=True)
            if all(known.get(cell) == known.get(image) for cell, image in pairs):
                originals[cells] = np.minimum(originals[cells], images)
    # In a box that is not symmetric, an original may itself have an earlier one.
    while (originals[originals] != originals).any():
        originals = originals[originals]
    return originals


def _work(box: Box, counts: MonomialCounts) -> Integers:
    """The share of each cell in the time, in units of its own."""
    if counts is None:
        return box.splitting_counts * (box.totals + 3) ** 3
    return np.array([cell_work(box.cell(cell), 0, counts) for cell in range(len(box))])


def _in_shares_of(work: int, advance: Callable[[int], None]) -> Callable[[float], None]:
    return lambda share: advance(int(share * work))


def _look_up(
    store: Store, series: CompiledSeries, whole: Problem, given: GivenInvariants, cells: Integers
) -> tuple[Integers, list[_Wanted]]:
    """Put what the cache has into the series. Returns the cells that are left, and those of them to write."""
    box, wanted, found = series.box, list[_Wanted](), dict[int, tuple[Rows, Rows]]()
    times = series.nanoseconds_to_solve(cells)
    is_costly = (times > WORTH_WRITING * ENTRY_NANOSECONDS) | store.stores_everything
    costly = cells[is_costly].tolist()
    described = [describe_subquiver(whole, given, box.cell(cell)) for cell in costly]
    store.expect(SubquiverEntry.label(), (description for _, description in described))

    def decode(cell: int, nodes: Vector, payload: bytes) -> tuple[Rows, Rows]:
        return series.rows_from_parts(cell, *decode_parts(payload, nodes, whole.quiver.node_count))

    for cell, (nodes, description), time in zip(costly, described, times[is_costly].tolist(), strict=True):
        key = make_key(SubquiverEntry.label(), description)
        if stored := store.find(key, partial(decode, cell, nodes)):
            found[cell] = stored[0]
        else:
            wanted.append(_Wanted(cell, key, nodes, int(time)))
    series.put(list(found.values()))
    return cells[~np.isin(cells, list(found))], wanted


def _write(store: Store, series: CompiledSeries, wanted: list[_Wanted]) -> None:
    with store.batch():
        for cell, key, nodes, nanoseconds in wanted:
            tables = [rows.table for rows in series.rows_of(cell)]
            rows, digits = sum(map(len, tables)), sum(int(table["length"] @ table["planes"]) for table in tables)
            writing = ENTRY_NANOSECONDS + rows * ROW_NANOSECONDS + digits * DIGIT_NANOSECONDS
            if nanoseconds > WORTH_WRITING * writing or store.stores_everything:
                store.keep(key, encode_parts(series.parts_of(cell), nodes), nanoseconds, always=True)
