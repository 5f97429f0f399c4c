"""Sums over circulations, edge by edge.

A circulation puts a flow k ≥ 0 on each edge, with inflow = outflow at each node. Its term is a product of one power
series for each edge. Partial circulations that leave the same surplus at every node have the same completions, so their
series are added before the next edge is taken. A first pass on integers alone finds the partial circulations that can
matter, and the precision that each needs.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple, TypeAlias

import numpy as np
from flint import fmpz_poly
from numpy.typing import NDArray

from flintquiver.progress import progress
from flintquiver.quivers.graphs import Edge
from flintquiver.quivers.lattice import Vector

Integers: TypeAlias = NDArray[np.int64]

_FAR = 1 << 30
"""The distance between nodes that no path joins."""


class Channel(NamedTuple):
    """An edge, whose series at the flow k starts at the power toll·k + fine·max(demand − k, 0) or later."""

    edge: Edge
    toll: int
    """Not negative, and positive somewhere on each cycle."""
    fine: int
    demand: int
    recorded: bool
    """Whether circulations with different flows here are kept apart."""


class _Moves(NamedTuple):
    """The ways to extend partial circulations by one edge. Those before and after it are known by number."""

    sources: Integers
    flows: Integers
    targets: Integers
    powers: Integers
    """The lowest power of the product."""
    lowest: Integers
    """For each partial circulation after the edge, the lowest power of its sum."""


def sum_over_circulations(
    channels: Sequence[Channel], series: Callable[[Channel, int], fmpz_poly], length: int
) -> dict[Vector, fmpz_poly]:
    """Σ_k Π series(channel, k) to this many terms, for each list of flows on the recorded channels.

    The channels are taken in the order given. `series` leaves out the power of the variable that its channel states.
    """
    steps, recorded = _first_pass(channels, length)
    # Going backwards: the lowest power that the edges still to come can add to each partial circulation.
    to_come, precisions = np.zeros(len(recorded), dtype=np.int64), []
    for place, moves in reversed(list(enumerate(steps))):
        before = steps[place - 1].lowest if place else np.zeros(1, dtype=np.int64)
        totals = moves.powers + to_come[moves.targets]
        precisions.append(length - totals)
        to_come = np.full(len(before), _FAR)
        np.minimum.at(to_come, moves.sources, totals - before[moves.sources])

    sums, lowest = {0: fmpz_poly([1])}, [0]
    factor = cache(series)
    with progress("Circulations", len(steps)) as advance:
        for channel, moves, precision in zip(channels, steps, reversed(precisions), strict=True):
            columns = moves.sources, moves.flows, moves.targets, moves.powers - moves.lowest[moves.targets], precision
            following: dict[int, fmpz_poly] = {}
            for source, flow, target, shift, terms in np.stack(columns, axis=1)[precision > 0].tolist():
                term = sums[source].mul_low(factor(channel, flow), terms).left_shift(shift)
                following[target] = following[target] + term if target in following else term
            sums, lowest = following, moves.lowest.tolist()
            advance(1)
    return {recorded[place]: total.left_shift(lowest[place]) for place, total in sums.items() if total}


def least_power(channels: Sequence[Channel]) -> int:
    """A power below which no circulation has a term."""
    # The bounds at a first channel are those of all that follow it.
    return int(_lower_bounds([channels[0], *channels])[0][1].max())


def narrow_order(edges: Sequence[Edge]) -> list[Edge]:
    """The edges in an order that keeps few nodes open, with some of their edges taken and some still to come."""
    waiting, order = list(edges), []
    left = {node: sum(node in edge for edge in edges) for edge in edges for node in edge}
    opened: set[int] = set()
    while waiting:
        edge = min(
            waiting,
            key=lambda edge: (
                sum((node not in opened) - (left[node] == 1) for node in edge),
                sorted(left[node] for node in edge),
            ),
        )
        waiting.remove(edge)
        order.append(edge)
        opened.update(edge)
        for node in edge:
            left[node] -= 1
    return order


def _first_pass(channels: Sequence[Channel], length: int) -> tuple[list[_Moves], list[Vector]]:
    """The moves at each edge, and the recorded flows of each sum that is left at the end."""
    size = _node_count(channels)
    # A partial circulation is a row: the surplus at each node, and then the recorded flows.
    states, lowest = np.zeros((1, size), dtype=np.int64), np.zeros(1, dtype=np.int64)
    steps = []
    for channel, (heights, floors) in zip(channels, _lower_bounds(channels), strict=True):
        tail, head = channel.edge
        room = length - 1 - lowest[:, None] - floors + states[:, :size] @ heights.T
        slopes = channel.toll + heights[:, tail] - heights[:, head]
        # The channel's power is the larger of two linear functions of the flow, and both must fit.
        sources, flows = _solutions(
            np.concatenate([slopes, slopes - channel.fine]), np.hstack([room, room - channel.fine * channel.demand])
        )
        powers = lowest[sources] + channel.toll * flows + channel.fine * np.maximum(channel.demand - flows, 0)
        reached = np.column_stack([states[sources], flows]) if channel.recorded else states[sources]
        reached[:, tail] -= flows
        reached[:, head] += flows

        order = np.lexsort([powers, *reached.T])
        sources, flows, powers, reached = sources[order], flows[order], powers[order], reached[order]
        is_new = np.ones(len(order), dtype=bool)
        is_new[1:] = (reached[1:] != reached[:-1]).any(axis=1)
        states, lowest = reached[is_new], powers[is_new]
        steps.append(_Moves(sources, flows, np.cumsum(is_new) - 1, powers, lowest))
    return steps, list(map(tuple, states[:, size:].tolist()))


def _lower_bounds(channels: Sequence[Channel]) -> list[tuple[Integers, Integers]]:
    """For each channel, rows φ and numbers c such that the later channels add a power of at least c − φ·surplus.

    This is the duality of minimum-cost flows. Any heights φ will do that rise along no edge by more than its toll, and
    we take the distances from each node and to each node. Where no path is left, they forbid the surplus outright.
    """
    distances = np.where(np.eye(_node_count(channels), dtype=bool), 0, _FAR)
    table = np.array([(*channel.edge, channel.toll, channel.fine, channel.demand) for channel in channels])
    bounds = []
    for place in reversed(range(len(channels))):
        heights = np.vstack([distances, -distances.T])
        tails, heads, tolls, fines, demands = table[place + 1 :].T
        bounds.append((heights, np.minimum(tolls + heights[:, tails] - heights[:, heads], fines) @ demands))
        tail, head, toll = table[place, :3]
        distances = np.minimum(distances, distances[:, tail, None] + toll + distances[head])
    return bounds[::-1]


def _solutions(slopes: Integers, room: Integers) -> tuple[Integers, Integers]:
    """Each pair of a row of `room` and an integer k ≥ 0 with slopes·k ≤ that row."""
    rising, falling = slopes > 0, slopes < 0
    highest = (room[:, rising] // slopes[rising]).min(axis=1)
    least = (-(room[:, falling] // -slopes[falling])).max(axis=1, initial=0)
    counts = np.maximum(highest - least + 1, 0) * (room[:, slopes == 0] >= 0).all(axis=1)
    rows = np.repeat(np.arange(len(room)), counts)
    return rows, np.arange(len(rows)) - (np.cumsum(counts) - counts - least)[rows]


def _node_count(channels: Sequence[Channel]) -> int:
    return 1 + max((max(channel.edge) for channel in channels), default=0)
