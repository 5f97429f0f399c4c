"""The last step for each entry: solve its equation modulo each prime, lift the solution, and prove it right.

The equations are those of `job.py`, times (q;q)_d. A lifted solution satisfies them modulo M, the product of the
primes. If the sizes of all the summands of an equation add up to less than M, then it holds over the integers, where
its solution is unique. That comparison is the *certificate*. An entry that fails it is done again with more primes.
"""

from math import log2
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flintquiver.kernel.compiled.interpolation import interpolate
from flintquiver.kernel.compiled.jit import Floats, Integers, Record, compiled, inline, subroutine
from flintquiver.kernel.compiled.job import Job, Listing
from flintquiver.kernel.compiled.lanes import LANES, broadcast, load, load_at, store, store_at, vectors_for
from flintquiver.kernel.compiled.lifting import Primes, lift
from flintquiver.kernel.compiled.primes import BITS_PER_PRIME
from flintquiver.kernel.compiled.residues import Modulus, modulus_of, multiply, reduce
from flintquiver.kernel.compiled.rows import Rows, residues_of_row

ROUNDING_BITS = 0.01
"""The bounds are added up in floats. Their errors are below 2^−53 times the number of terms, and far below this."""

SPARE_VECTORS = 2
"""Each polynomial in a `Bench` has this much room beyond its length, since a vector may start at any coefficient."""


class Bench(NamedTuple):
    """Constants, and room for the polynomials of any one entry."""

    primes: Primes
    newton_matrices: Floats
    inverse_totals: Floats
    """1/|d| modulo each prime. All entries of an exponential that are solved together have one total rank."""
    solution: Floats
    """One line for each prime: the numerator of A or X."""
    logarithm: Floats
    """One line for each prime: β."""
    work: Floats
    """One vector of zeros, and then a polynomial that is being multiplied or divided."""


@compiled
def solve_factorization(
    job: Job, listing: Listing, sums: Floats, bench: Bench, solutions: Rows, is_proved: NDArray[np.bool_]
) -> None:
    """X = g − F. Row i of the solutions belongs to entry i, and is empty if that fails its certificate."""
    used = 0
    for index, entry in enumerate(listing.entries):
        for prime in range(entry.primes):
            modulus, solution = modulus_of(bench.primes.values[prime]), bench.solution[prime]
            _set_to_negative_sum(entry, sums, prime, bench, solution)
            _add_seed(job, entry, 1.0, entry.length, modulus, solution)
        row = solutions.table[index]
        bits = _lift_row(job, entry, bench.solution, entry.length, bench.primes, row, solutions.digits, used)
        is_proved[index] = _is_below_modulus(entry, bits, -np.inf)
        used = _keep_if(is_proved[index], row)


@compiled
def solve_exponential(
    job: Job,
    listing: Listing,
    sums: Floats,
    bench: Bench,
    solutions: Rows,
    logarithms: Rows,
    is_proved: NDArray[np.bool_],
) -> None:
    """|d|·N = β·C + R, for the numerator N of A. Here C = (q;q)_d/(1 − q), and R is the Adams images less F.

    As N = g up to y^1, β = (|d|·g − R)/C up to y^1. The symmetry of β/y gives its other half.
    """
    used = used_by_logarithms = 0
    for index, entry in enumerate(listing.entries):
        cell = entry.slot % len(job.box.cells)
        whole, ranks, polynomial = job.box.cells[cell], job.box.ranks[cell], bench.work[LANES:]
        # β has the powers z^base … z^(2 − base).
        length = max(2 - entry.base, 0)
        for prime in range(entry.primes):
            modulus, solution = modulus_of(bench.primes.values[prime]), bench.solution[prime]
            _set_to_negative_sum(entry, sums, prime, bench, solution)
            _add_images(job, listing, entry, modulus, bench.work, solution)
            if length:
                _find_logarithm(job, entry, length, solution, modulus, bench.work)
                for vector in range(vectors_for(length)):
                    store(bench.logarithm[prime], vector, load(polynomial, vector))
                _multiply_by_pochhammer(bench.work, length, ranks, 1, modulus)
            # `solution` holds R, and `polynomial` holds β·C unless β is zero.
            for vector in range(vectors_for(entry.length)):
                total = load(solution, vector) + load(polynomial, vector) if length else load(solution, vector)
                store(solution, vector, multiply(total, bench.inverse_totals[prime], modulus))

        row, logarithm = solutions.table[index], logarithms.table[index]
        bits = _lift_row(job, entry, bench.solution, entry.length, bench.primes, row, solutions.digits, used)
        logarithm_bits = _lift_row(
            job, entry, bench.logarithm, length, bench.primes, logarithm, logarithms.digits, used_by_logarithms
        )
        is_proved[index] = _is_below_modulus(entry, bits + log2(whole.total), logarithm_bits + whole.reduced_bits)
        used, used_by_logarithms = _keep_if(is_proved[index], row), _keep_if(is_proved[index], logarithm)


@subroutine
def _find_logarithm(job: Job, entry: Record, length: int, rest: Floats, modulus: Modulus, work: Floats) -> None:
    """Leave β in `work`, followed by zeros: (|d|·g − R)/C in its lower half, and the mirror image in its upper half."""
    cell, half, polynomial = entry.slot % len(job.box.cells), (length + 1) // 2, work[LANES:]
    for vector in range(vectors_for(half)):
        store(polynomial, vector, load(rest, vector) * -1.0)
    _add_seed(job, entry, float(job.box.cells[cell].total), half, modulus, polynomial)
    _divide_by_pochhammer(work, half, job.box.ranks[cell], modulus)
    _clear(polynomial, half, entry.length)
    for i in range(half):
        polynomial[length - 1 - i] = polynomial[i]


@inline
def _is_below_modulus(entry: Record, first_bits: float, second_bits: float) -> bool:
    """The certificate: the bound of the entry, plus the two bounds on the lifted summands, is below M."""
    modulus_bits = entry.primes * BITS_PER_PRIME - ROUNDING_BITS
    shares = (
        np.exp2(entry.bits - modulus_bits) + np.exp2(first_bits - modulus_bits) + np.exp2(second_bits - modulus_bits)
    )
    return bool(shares < 1)


@inline
def _keep_if(is_proved: bool, row: Record) -> int:
    """Empty a row that is not proved. Returns the first vector that is free after it."""
    if not is_proved:
        row.length = 0
    end: int = row.start + row.planes * vectors_for(row.length)
    return end


@subroutine
def _lift_row(
    job: Job, entry: Record, planes: Floats, length: int, primes: Primes, row: Record, digits: Floats, used: int
) -> float:
    row.code, row.slot, row.monomial, row.t_power = entry.code, entry.slot, entry.monomial, entry.t_power
    row.start, row.lowest = used, entry.base
    bits = lift(planes[: entry.primes], length, primes, row, digits)
    row.norm_bits = bits - job.tree.nodes[entry.monomial].denominator_bits
    return bits


@inline
def _clear(polynomial: Floats, start: int, end: int) -> None:
    """From `start` on, up to a whole vector beyond `end`."""
    for offset in range(start, max(start, end) + LANES, LANES):
        store_at(polynomial, offset, broadcast(0.0))


@subroutine
def _set_to_negative_sum(entry: Record, sums: Floats, prime: int, bench: Bench, polynomial: Floats) -> None:
    """−F, as far as the length of the entry reaches."""
    _clear(polynomial, 0, entry.length)
    if entry.blocks:
        offset, first = (entry.lowest - entry.base) // 2, entry.first_sum + prime * entry.blocks
        remainders = sums[LANES * first : LANES * (first + entry.blocks)]
        wanted = min(entry.blocks, vectors_for(entry.length - offset))
        interpolate(remainders, wanted, bench.newton_matrices[prime], modulus_of(bench.primes.values[prime]))
        for vector in range(wanted):
            store_at(polynomial, offset + LANES * vector, load(remainders, vector) * -1.0)


@subroutine
def _add_seed(job: Job, entry: Record, factor: float, length: int, modulus: Modulus, polynomial: Floats) -> None:
    """Add factor·g to the first `length` coefficients."""
    if entry.seed >= 0:
        seed = job.seeds.table[entry.seed]
        start = (seed.lowest - entry.base) // 2
        for vector in range(vectors_for(min(seed.length, length - start))):
            summand = multiply(residues_of_row(seed, job.seeds.digits, vector, modulus), factor, modulus)
            offset = start + LANES * vector
            store_at(polynomial, offset, reduce(load_at(polynomial, offset) + summand, modulus))


@subroutine
def _add_images(job: Job, listing: Listing, entry: Record, modulus: Modulus, work: Floats, total: Floats) -> None:
    """Add ψ_m(β(d/m))·(q;q)_d/(1 − q^m) for each image."""
    ranks, polynomial, number = job.box.ranks[entry.slot % len(job.box.cells)], work[LANES:], entry.image
    while number >= 0:
        image = listing.images[number]
        row, order, number = job.logarithms.table[image.row], image.order, image.next
        # ψ_m(z^k) = (−1)^(k + mk) z^(mk), and each letter makes the denominator of the monomial m times as large.
        factor = -1.0 if row.lowest % 2 and not order % 2 else 1.0
        for _ in range(image.letters):
            factor = multiply(factor, float(order), modulus)
        start = (order * row.lowest - entry.base) // 2
        _clear(polynomial, 0, entry.length)
        for vector in range(vectors_for(row.length)):
            # The vector of zeros in front of the polynomial is borrowed, to read single lanes.
            store(work, 0, multiply(residues_of_row(row, job.logarithms.digits, vector, modulus), factor, modulus))
            for lane in range(min(LANES, row.length - LANES * vector)):
                polynomial[start + order * (LANES * vector + lane)] = work[lane]
        store(work, 0, broadcast(0.0))
        _multiply_by_pochhammer(work, start + order * (row.length - 1) + 1, ranks, order, modulus)
        for vector in range(vectors_for(entry.length)):
            store(total, vector, reduce(load(total, vector) + load(polynomial, vector), modulus))


@inline
def _add_shifted(work: Floats, length: int, shift: int, sign: float, modulus: Modulus) -> None:
    """Multiply the first `length` coefficients by 1 + sign·q^shift."""
    for vector in range(vectors_for(length), shift // LANES, -1):
        store(work, vector, reduce(load(work, vector) + load_at(work, LANES * vector - shift) * sign, modulus))


@subroutine
def _multiply_by_pochhammer(work: Floats, length: int, ranks: Integers, left_out: int, modulus: Modulus) -> None:
    """Multiply by (q;q)_d/(1 − q^left_out). Zeros must follow the polynomial, as far as the product reaches."""
    for rank in ranks:
        for shift in range(1, rank + 1):
            if shift == left_out:
                left_out = 0
            else:
                length += shift
                _add_shifted(work, length, shift, -1.0, modulus)


@subroutine
def _divide_by_pochhammer(work: Floats, length: int, ranks: Integers, modulus: Modulus) -> None:
    """Divide a power series of this many terms by (q;q)_d/(1 − q)."""
    lowest = 2  # the first node of positive rank leaves out its factor 1 − q
    for rank in ranks:
        for shift in range(lowest, min(rank + 1, length)):
            # 1/(1 − x) = (1 + x)/(1 − x²), until the shift is so long that no vector depends on itself.
            while shift < min(LANES, length):
                _add_shifted(work, length, shift, 1.0, modulus)
                shift *= 2
            if shift < length:
                for vector in range(shift // LANES + 1, vectors_for(length) + 1):
                    store(work, vector, reduce(load(work, vector) + load_at(work, LANES * vector - shift), modulus))
        if rank:
            lowest = 1
