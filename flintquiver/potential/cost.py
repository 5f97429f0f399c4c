"""Estimates of time and memory for the two routes to the χ_y genus. They are quick, however large the job."""

from math import comb, factorial, prod

from flintquiver.limits import Cost
from flintquiver.potential.averages import LEAST_BATCH, Network
from flintquiver.potential.circulations import Channel, least_power
from flintquiver.potential.contraction import plan_merges
from flintquiver.potential.localization import Tower
from flintquiver.potential.modular import PRIME_BITS
from flintquiver.potential.stack_series import ChargedQuiver, Layout
from flintquiver.quivers.lattice import box, box_pairs

_SAMPLES = 8
"""Sums over the flow through a node are estimated from this many values."""


def localization_cost(tower: Tower) -> Cost:
    if (dimension := tower.dimension) < 0:
        return Cost(0, 0)
    # Past 200 the count is beyond every limit, and would itself be slow to find.
    points = prod(
        comb(inflow, min(rank, inflow - rank, 200)) if rank <= inflow else 0 for inflow, rank in tower.grassmannians
    )
    weights = sum(inflow * (rank + 1) for inflow, rank in tower.grassmannians)
    exponential = dimension**2 * (8 + dimension + dimension**2 // 40) // 16
    return Cost(
        points * (10 + weights * (2 + dimension) // 12 + exponential), min(points, 1) * (100 * weights + dimension**3)
    )


def chamber_cost(quiver: ChargedQuiver, top: int) -> Cost:
    """For `genus_in_chamber`, which needs the series at every charge of the box to the same length."""
    length = quiver.length(top)
    costs = [_reduced_series_cost(quiver.part(cell), length) for cell in box(quiver.ranks) if any(cell)]
    products = box_pairs(quiver.ranks) * (10 + length)
    return Cost(products + sum(cost.microseconds for cost in costs), max(cost.memory for cost in costs))


def series_cost(quiver: ChargedQuiver, top: int) -> Cost:
    """For the series that gives the quiver's own Ω_S up to y^top."""
    return _reduced_series_cost(quiver, quiver.length(top))


def _reduced_series_cost(quiver: ChargedQuiver, length: int) -> Cost:
    layout = Layout(quiver, length)
    if layout.terms <= 0 or not layout.channels or (slack := layout.terms - least_power(layout.channels)) <= 0:
        return Cost(300 * len(layout.channels), 0)
    flow = layout.terms // min(channel.toll for channel in layout.channels if channel.toll)
    freedoms, recorded = _degrees_of_freedom(layout.channels)
    # Flows that differ much from the numbers of arrows start at high powers, which leaves them little range.
    spread = min(flow, slack + max(channel.demand for channel in layout.channels))
    moves = [comb(spread + freedom, freedom) for freedom in freedoms]
    # The product of two series, whose coefficients grow with their length.
    product = 2 + slack**2 // 2000
    abelian = Cost(300 * len(moves) + sum(moves) * product, 100 * sum(moves) + max(moves) * product * 100)
    # Each flow on an Abelian edge has a series of as many terms as the edge has arrows, each of as many bits.
    sizes = [spread * channel.demand * (200 + channel.demand) for channel in layout.channels]
    abelian = abelian.plus(Cost(sum(sizes) // 500, sum(sizes) // 20))
    if not layout.network.edges:
        return abelian
    return abelian.plus(_averages_cost(layout.network, flow, recorded))


def _averages_cost(network: Network, flow: int, freedom: int) -> Cost:
    """For the circulations with this many free flows, of at most `flow` in all."""
    bits = sum(
        min(fields, flow) * (1 + (fields + flow + 1).bit_length() - min(fields, flow).bit_length())
        for fields in network.fields
    )
    t_values = network.degree + 2
    evaluations = (1 + bits // PRIME_BITS) * t_values
    picoseconds = floats = done = 0
    for sample in range(1, _SAMPLES + 1):
        top, bottom = flow * sample // _SAMPLES, flow * (sample - 1) // _SAMPLES
        points = [_partition_count((top + bottom + 1) // 2, rank) for rank in network.ranks]
        sizes = dict(enumerate(size for size in points for _ in range(2)))
        if sample == 1:
            merges = plan_merges(network.indices, {index: network.ranks[index // 2] for index in sizes})
        joints = {network.ranks[node]: points[node] for node in network.nodes}.values()
        entries = sum(points[tail] * points[head] for tail, head in network.edges)
        results = [(prod(map(sizes.__getitem__, merge.indices)), merge.summed) for merge in merges]
        contraction = sum(
            30_000 + size * (3000 + 60 * prod(map(sizes.__getitem__, summed))) for size, summed in results
        )
        count = comb(top + freedom, freedom) - done
        done += count
        picoseconds += (top - bottom) * (sum(size**2 * (15_000 + 200 * size) for size in joints) + 12_000 * entries)
        picoseconds += count * contraction
        floats += (top - bottom) * (entries + sum(size**2 for size in joints))
    overhead = 400 * flow * (len(network.nodes) + 1) + done * (40 * len(network.indices) + 3 * t_values)
    floats += max(size for size, _ in results)
    return Cost(
        overhead + evaluations * picoseconds // 10**6, 16 * LEAST_BATCH * floats + 32 * evaluations * (done + t_values)
    )


def _degrees_of_freedom(channels: list[Channel]) -> tuple[list[int], int]:
    """At each edge, the number of free flows that tell its moves apart. Also the number of free recorded flows."""
    total = _cycle_rank(channels)
    freedoms = [
        # Flows that leave no trace are those round cycles of earlier edges, if not recorded, and of later ones.
        total
        - _cycle_rank([early for early in channels[:place] if not early.recorded])
        - _cycle_rank(channels[place + 1 :])
        for place in range(len(channels))
    ]
    return freedoms, total - _cycle_rank([channel for channel in channels if not channel.recorded])


def _cycle_rank(channels: list[Channel]) -> int:
    """The number of independent cycles, whatever the directions of the edges."""
    component = {node: node for channel in channels for node in channel.edge}
    rank = 0
    for channel in channels:
        first, second = (component[node] for node in channel.edge)
        rank += first == second
        component = {node: first if label == second else label for node, label in component.items()}
    return rank


def _partition_count(degree: int, rank: int) -> int:
    """The partitions into at most `rank` parts. For large degrees this is a lower bound, and near it at low rank."""
    if degree > 300:
        parts = min(rank, 12)
        return comb(degree + parts - 1, parts - 1) // factorial(parts)
    counts = [1] * (degree + 1)
    for part in range(2, min(rank, degree) + 1):
        for total in range(part, degree + 1):
            counts[total] += counts[total - part]
    return counts[degree]
