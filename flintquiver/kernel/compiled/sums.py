"""The sums of the terms of each entry, on one block of points modulo one prime. Most of the time is spent here.

The result for an entry is its numerator F, with the power z^lowest taken out, modulo q^16 − c.
"""

from typing import NamedTuple

from flintquiver.kernel.compiled.jit import Floats, Integers, Record, Records, compiled, inline, subroutine, unsigned
from flintquiver.kernel.compiled.job import Listing
from flintquiver.kernel.compiled.lanes import LANES, Lanes, broadcast, load, prefetch, store
from flintquiver.kernel.compiled.points import Points, fill_powers, product_over_nodes
from flintquiver.kernel.compiled.residues import (
    add_product,
    combination,
    empty_sum,
    modulus_of,
    multiply,
    residue_of_sum,
)

TERMS_AHEAD = 12
"""Most values must come from main memory, so they are asked for this early. The list of terms has that many spare."""


class Channel(NamedTuple):
    """One block of points modulo one prime, with the values there of all solved rows."""

    prime_index: int
    block: int
    points: Points
    values: Floats


class Weights(NamedTuple):
    """Modulo the prime of a channel."""

    ways: Floats
    """The numbers of splittings of twins."""
    denominators: Floats
    """Those of the monomials."""


class Scratch(NamedTuple):
    below: int
    powers: Floats
    """Room for q^j at the vector below + j, for every shift j of the listing."""
    run_sums: Floats
    """Room for a vector for each run of an entry."""
    run_weights: Floats
    """Room for a float for each run of an entry."""


@subroutine
def _sum_runs(entry: Record, listing: Listing, left: Floats, right: Floats, prime: float, scratch: Scratch) -> None:
    """Write Σ q^shift·(left row)·(right row) for each run of the entry."""
    modulus, start = modulus_of(prime), unsigned(entry.first_term)
    for index in range(entry.runs):
        end, total = start + unsigned(listing.runs[entry.first_run + index].terms), empty_sum()
        for position in range(start, end):
            term, coming = listing.terms[position], listing.terms[position + unsigned(TERMS_AHEAD)]
            prefetch(left, coming.left)
            prefetch(right, coming.right)
            twisted = multiply(load(left, term.left), load(scratch.powers, scratch.below + term.shift), modulus)
            total = add_product(total, twisted, load(right, term.right))
        store(scratch.run_sums, index, residue_of_sum(total, broadcast(0.0), modulus))
        start = end


@inline
def _store_remainder(entry: Record, value: Lanes, channel: Channel, weights: Weights, sums: Floats) -> None:
    """From the values of F on the block, divided by the denominator of its monomial."""
    modulus, vector = (
        modulus_of(channel.points.prime),
        entry.first_sum + channel.prime_index * entry.blocks + channel.block,
    )
    store(sums, vector, multiply(value, weights.denominators[entry.monomial], modulus) if entry.monomial else value)
    store(sums, vector, combination(sums[LANES * vector :], channel.points.inverse_matrix, 0, LANES, modulus))


@compiled
def sum_for_factorization(
    listing: Listing, ranks: Integers, channel: Channel, weights: Weights, scratch: Scratch, sums: Floats
) -> None:
    """F = (q;q)_d Σ z^⟨e,f⟩ X(e) X(f)."""
    points, modulus = channel.points, modulus_of(channel.points.prime)
    slot, pochhammer = -1, broadcast(1.0)
    fill_powers(points, scratch.below, scratch.powers)
    for entry in listing.entries:
        if channel.prime_index >= entry.primes or channel.block >= entry.blocks:
            continue
        if entry.slot != slot:
            slot = entry.slot
            pochhammer = product_over_nodes(points.pochhammers, ranks, slot % len(ranks), modulus)
        _sum_runs(entry, listing, channel.values, channel.values, points.prime, scratch)
        for index in range(entry.runs):
            scratch.run_weights[index] = weights.ways[listing.runs[entry.first_run + index].ways]
        total = combination(scratch.run_weights, scratch.run_sums, 0, entry.runs, modulus)
        _store_remainder(entry, multiply(total, pochhammer, modulus), channel, weights, sums)


@compiled
def sum_for_exponential(
    listing: Listing,
    ranks: Integers,
    cells: Records,
    channel: Channel,
    inverse_channel: Channel,
    weights: Weights,
    scratch: Scratch,
    sums: Floats,
) -> None:
    """F = (q;q)_d·W, with W(y) = Σ |f| z^⟨e,f⟩ Ā(e) A(f), on an even block and on the block of its inverses.

    Exchanging e and f gives W(1/y) = Σ |e| z^⟨e,f⟩ Ā(e) A(f). So the same products serve both blocks.
    """
    modulus, slot, total_rank = modulus_of(channel.points.prime), -1, 0
    pochhammer = inverse_pochhammer = broadcast(1.0)
    fill_powers(channel.points, scratch.below, scratch.powers)
    for entry in listing.entries:
        if channel.prime_index >= entry.primes or channel.block >= entry.blocks:
            continue
        if entry.slot != slot:
            slot, total_rank = entry.slot, cells[entry.slot % len(cells)].total
            pochhammer = product_over_nodes(channel.points.pochhammers, ranks, slot % len(ranks), modulus)
            inverse_pochhammer = product_over_nodes(
                inverse_channel.points.pochhammers, ranks, slot % len(ranks), modulus
            )
        _sum_runs(entry, listing, inverse_channel.values, channel.values, modulus.prime, scratch)
        runs = listing.runs[entry.first_run : entry.first_run + entry.runs]

        # The runs add up to W(y)/z^parity, and F/z^lowest is wanted. That leaves the factor z^(parity − lowest).
        for index, run in enumerate(runs):
            scratch.run_weights[index] = multiply(weights.ways[run.ways], float(total_rank - run.left_total), modulus)
        total = combination(scratch.run_weights, scratch.run_sums, 0, entry.runs, modulus)
        factor = multiply(pochhammer, load(scratch.powers, scratch.below + (entry.parity - entry.lowest) // 2), modulus)
        _store_remainder(entry, multiply(total, factor, modulus), channel, weights, sums)

        # With the weights |e| they add up to W(1/y)/z^parity. At 1/y, taking out z^lowest multiplies by it.
        if inverse_channel.block < entry.blocks:
            for index, run in enumerate(runs):
                scratch.run_weights[index] = multiply(weights.ways[run.ways], float(run.left_total), modulus)
            total = combination(scratch.run_weights, scratch.run_sums, 0, entry.runs, modulus)
            power = load(scratch.powers, scratch.below + (entry.parity + entry.lowest) // 2)
            factor = multiply(inverse_pochhammer, power, modulus)
            _store_remainder(entry, multiply(total, factor, modulus), inverse_channel, weights, sums)
