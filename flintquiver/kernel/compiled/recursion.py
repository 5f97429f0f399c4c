"""The driver of the kernel: it solves some slots of a job at a time, on any number of threads."""

import threading
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple, Protocol

import numpy as np

from flintquiver.kernel.compiled.interpolation import newton_matrices
from flintquiver.kernel.compiled.jit import Floats, Integers, Records
from flintquiver.kernel.compiled.job import ENTRY, IMAGE, RUN, TERM, UNBOUNDED, Job, Listing
from flintquiver.kernel.compiled.lanes import LANES, new_vectors
from flintquiver.kernel.compiled.lifting import first_primes
from flintquiver.kernel.compiled.monomials import Monomials
from flintquiver.kernel.compiled.points import evaluate, points_of_block
from flintquiver.kernel.compiled.primes import BITS_PER_PRIME, centered_residue, prime
from flintquiver.kernel.compiled.rows import ROW, Rows, RowsBySlot, RowStore, with_room
from flintquiver.kernel.compiled.solving import SPARE_VECTORS, Bench, solve_exponential, solve_factorization
from flintquiver.kernel.compiled.splittings import SPLITTING, BoxArrays
from flintquiver.kernel.compiled.sums import (
    TERMS_AHEAD,
    Channel,
    Scratch,
    Weights,
    sum_for_exponential,
    sum_for_factorization,
)
from flintquiver.kernel.compiled.terms import COUNTS, PRODUCT, Workspace, count_terms, list_terms
from flintquiver.threads import threaded_map

MARGIN_BITS = 2
"""The first try takes primes for this much more than the bound of an entry. The certificate judges the result."""

# These keep each call of compiled code short, so that Ctrl-C is answered, and its memory small.
TERMS_AT_ONCE = 1 << 20
SPLITTINGS_AT_ONCE = 1 << 24
VECTORS_AT_ONCE = 1 << 16

WORTH_A_THREAD = 1 << 17
"""Fewer products of vectors than this, which take about a millisecond, are done on one thread."""
PRODUCTS_PER_RESULT = 64
"""Interpolating and lifting one vector takes about as long as this many products."""


class Box(Protocol):
    arrays: BoxArrays
    splitting_counts: Integers

    def ways(self, prime_index: int) -> Floats: ...


class _Solved(NamedTuple):
    solutions: Rows
    logarithms: Rows
    failed: Records


class _ScratchOfThread(threading.local):
    def __init__(self, shifts: range, runs: int) -> None:
        self.scratch = Scratch(-shifts.start, new_vectors(len(shifts)), new_vectors(runs), np.empty(runs))


def slices(weights: Integers, enough: int) -> Iterator[slice]:
    """Consecutive ranges, each of which weighs at most `enough` apart from its first item."""
    totals = weights.cumsum()
    cuts = (np.flatnonzero(np.diff(totals // enough)) + 1).tolist() if len(totals) and totals[-1] > enough else []
    return map(slice, [0, *cuts], [*cuts, len(weights)])


class Recursion:
    """One of the two recursions of `job.py`: a factorization if there are `limits`, and else an exponential.

    Attributes:
        seeds: May be replaced between two calls of `solve`.
        solved: A or X. Rows that are known from elsewhere can be added.
        logarithms: β, likewise.
    """

    def __init__(
        self,
        box: Box,
        monomials: Monomials,
        workers: int,
        labels: Integers,
        seeds: RowsBySlot,
        limits: Integers | None = None,
    ) -> None:
        self._box, self._monomials, self._workers, self._labels, self.seeds = box, monomials, workers, labels, seeds
        self._is_exponential = limits is None
        self._limits = np.full(len(labels), UNBOUNDED) if limits is None else limits
        self.solved, self.logarithms = RowStore(len(labels)), RowStore(len(labels))
        self._splittings = np.empty(int(box.splitting_counts.max()), SPLITTING)
        self._channel_rows: dict[tuple[int, int], tuple[Channel, int]] = {}
        """By prime and block: the channel, and how many rows have their values in it so far."""
        self._entries_per_term = 0.0

    def count(self, slots: Integers) -> tuple[Integers, Integers]:
        """The terms and the Adams images of each slot, once its parts are solved."""
        job, (terms, images) = self._job(), np.empty((2, len(slots)), np.int64)
        for part in slices(self._box.splitting_counts[slots % len(job.box.cells)], SPLITTINGS_AT_ONCE):
            count_terms(job, slots[part], self._splittings, terms[part], images[part])
        return terms, images

    def solve(self, slots: Integers, report: Callable[[float], None] = lambda share: None) -> None:
        """Solve slots whose parts are all solved. In an exponential they must have one total rank.

        `report` is told the share of the work that each step has done.
        """
        known, (terms, images) = self.solved.count, self.count(slots)
        all_terms = max(int(terms.sum()), 1)
        for part in slices(terms, TERMS_AT_ONCE):
            job = self._job()
            listing, shifts = self._list(job, slots[part], terms[part], int(images[part].sum()))
            entries, results = listing.entries, list[_Solved]()
            entries["primes"] = np.maximum((entries["bits"] + MARGIN_BITS) // BITS_PER_PRIME, 0) + 1
            vectors, share = (entries["length"] // LANES + 1) * entries["primes"], terms[part].sum() / all_terms
            for group in slices(vectors, VECTORS_AT_ONCE):
                results += self._solve_entries(job, listing._replace(entries=entries[group]), shifts, known)
                report(share * len(entries[group]) / max(len(entries), 1))
            self.solved.add([result.solutions for result in results])
            if self._is_exponential:
                self.logarithms.add([result.logarithms for result in results])

    def forget_values(self) -> None:
        """Free most of the memory, once no more slots are to be solved."""
        self._channel_rows.clear()

    def _job(self) -> Job:
        series = self.seeds, self.solved.rows, self.logarithms.rows
        return Job(self._is_exponential, self._box.arrays, self._monomials.tree, self._labels, self._limits, *series)

    def _list(self, job: Job, slots: Integers, terms: Integers, images: int) -> tuple[Listing, range]:
        """The listing, and the range of its powers of q."""
        total, most, seeds = int(terms.sum()), int(terms.max()), int(np.diff(job.seeds.spans[slots]).sum())
        order = np.empty(len(self._splittings) + int(job.box.cells["total"].max()) + 2, np.int64)
        products, sorted_splittings = np.empty(most, PRODUCT), np.empty(most, np.int32)
        summands = np.empty(total + TERMS_AHEAD, TERM), np.empty(total + 1, RUN), np.empty(images, IMAGE)
        # The number of entries is not known beforehand. It is guessed from the last listing.
        room = 2 * (len(slots) + seeds + int(self._entries_per_term * total))
        while True:
            counts, hash_table = np.zeros(1, COUNTS), np.zeros(2 << room.bit_length(), np.int32)
            listing = Listing(np.empty(room, ENTRY), *summands)
            work = Workspace(counts, self._splittings, order, products, sorted_splittings, hash_table)
            list_terms(job, slots, work, listing)
            entries, _, _, _, lowest, highest, is_full = counts[0].item()
            if not is_full:
                self._entries_per_term = entries / max(total, entries, 1)
                return listing._replace(entries=listing.entries[:entries]), range(lowest, max(highest + 1, LANES))
            room *= 4

    def _solve_entries(self, job: Job, listing: Listing, shifts: range, known: int) -> list[_Solved]:
        """Take the sums and solve. Entries that fail their certificate get more primes, until none is left."""
        results: list[_Solved] = []
        while len(entries := listing.entries):
            vectors = entries["blocks"] * entries["primes"].astype(np.int64)
            entries["first_sum"] = vectors.cumsum() - vectors
            sums = new_vectors(total := int(vectors.sum()))
            products = vectors @ (entries["terms"] + PRODUCTS_PER_RESULT)
            workers = self._workers if products >= WORTH_A_THREAD else 1
            scratch = _ScratchOfThread(shifts, int(entries["runs"].max()))
            threaded_map(partial(self._sum, job, listing, scratch, known, sums), self._channels(entries), workers)

            workers = self._workers if total * PRODUCTS_PER_RESULT >= WORTH_A_THREAD else 1
            shares = slices(vectors, total // (4 * workers) + 1) if workers > 1 else [slice(None)]
            parts = [listing._replace(entries=entries[share]) for share in shares]
            solved = threaded_map(partial(self._lift, job, sums), parts, workers)
            results += solved
            if not any(len(result.failed) for result in solved):
                break
            listing = listing._replace(entries=self._with_more_primes([result.failed for result in solved]))
        return results

    def _channels(self, entries: Records) -> list[tuple[int, int]]:
        """The primes and blocks that the entries need. In an exponential an even block stands for the next too."""
        channels: list[tuple[int, int]] = []
        for index in range(int(entries["primes"].max())):
            blocks = int(entries["blocks"][entries["primes"] > index].max())
            channels += [(index, block) for block in range(0, blocks, 2 if self._is_exponential else 1)]
        return channels

    def _sum(
        self, job: Job, listing: Listing, own: _ScratchOfThread, known: int, sums: Floats, place: tuple[int, int]
    ) -> None:
        (index, block), scratch = place, own.scratch
        weights = Weights(self._box.ways(index), self._monomials.denominators(index)[0])
        channel, box = self._channel(job, index, block, known), job.box
        if self._is_exponential:
            inverse_channel = self._channel(job, index, block + 1, known)
            sum_for_exponential(listing, box.ranks, box.cells, channel, inverse_channel, weights, scratch, sums)
        else:
            sum_for_factorization(listing, box.ranks, channel, weights, scratch, sums)

    def _channel(self, job: Job, index: int, block: int, known: int) -> Channel:
        """With the values of the first `known` rows."""
        if (place := (index, block)) not in self._channel_rows:
            points = points_of_block(index, block, job.box.roots.shape[1] - 1)
            self._channel_rows[place] = Channel(index, block, points, np.empty(0)), 0
        channel, done = self._channel_rows[place]
        if done < known:
            if LANES * known > len(channel.values):
                channel = channel._replace(values=with_room(channel.values, done, known))
            rows, inverses = job.solved.table[done:known], self._monomials.denominators(index)[1]
            evaluate(channel.points, rows, job.solved.digits, job.box.ranks, inverses, channel.values[LANES * done :])
            self._channel_rows[place] = channel, known
        return channel

    def _lift(self, job: Job, sums: Floats, listing: Listing) -> _Solved:
        entries = listing.entries
        primes, widths = int(entries["primes"].max()), entries["length"] // LANES + 1
        width, room = int(widths.max()) + SPARE_VECTORS, int(widths @ entries["primes"])
        total_rank = int(job.box.cells["total"][entries["slot"][0] % len(job.box.cells)])
        inverse_totals = [centered_residue(pow(total_rank, -1, p), p) for p in map(prime, range(primes))]
        solution, logarithm = new_vectors(2 * primes * width).reshape(2, primes, -1)
        work = new_vectors(1 + width)
        work[:LANES] = 0
        matrices = newton_matrices(primes, int(entries["blocks"].max()))
        bench = Bench(first_primes(primes), matrices, np.array(inverse_totals, float), solution, logarithm, work)

        solutions = logarithms = Rows(np.empty(len(entries), ROW), new_vectors(room))
        is_proved = np.empty(len(entries), bool)
        if self._is_exponential:
            logarithms = Rows(np.empty(len(entries), ROW), new_vectors(room))
            solve_exponential(job, listing, sums, bench, solutions, logarithms, is_proved)
        else:
            solve_factorization(job, listing, sums, bench, solutions, is_proved)
        return _Solved(solutions, logarithms, entries[~is_proved])

    def _with_more_primes(self, failed: Sequence[Records]) -> Records:
        entries = np.concatenate(failed, dtype=ENTRY)
        # β and N follow from the sum by |d| divisions and |d| multiplications by some 1 − q^k. On n coefficients a
        # division gains at most a factor n, and a multiplication 2. So a true solution passes its certificate by then.
        cells = self._box.arrays.cells
        growth_bits = (cells["total"][entries["slot"] % len(cells)] + 2) * np.log2(4 * entries["length"])
        if (entries["primes"] * BITS_PER_PRIME > entries["bits"] + growth_bits).any():
            raise ArithmeticError("the recursion has no solution in integers, so a smaller sub-quiver must be wrong")
        entries["primes"] += 1 + entries["primes"] // 4
        return entries
