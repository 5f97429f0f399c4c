"""The Higgs branch formula as printed: Reineke's eq. (4.2), the index of eq. (4.1), and Abelianization, eq. (4.19)."""

from collections import Counter, defaultdict
from collections.abc import Callable
from functools import cache
from itertools import product
from math import prod
from typing import TypeAlias

from flint import fmpq, fmpz_poly

from flintquiver.algebra.expression import ratio_of
from flintquiver.algebra.ratio import ONE, ZERO, Ratio, T, Y
from flintquiver.literal.partitions import automorphisms, partitions
from flintquiver.literal.rational_invariants import cover_weight, covers, inverse_cover_weight
from flintquiver.progress import tracked
from flintquiver.quivers.lattice import Matrix, Vector, bilinear, box, difference, dot, ray

StackInvariant: TypeAlias = Callable[[Matrix, Vector, Vector], Ratio]
"""Takes the arrow counts, the dimension vector and the stability."""


def q_factorial(rank: int) -> Ratio:
    """The q-deformed factorial [N, y]! of eq. (4.4)."""
    return prod(((Y ** (2 * k) - ONE) / (Y**2 - ONE) for k in range(1, rank + 1)), start=ONE)


def reineke(arrows: Matrix, ranks: Vector, stability: Vector, arrow: Ratio = -Y) -> Ratio:
    """The stack invariant by eq. (4.2) (Reineke, Invent. Math. 152 (2003)).

    The sum runs over the ordered partitions of the dimension vector whose partial sums have ζ > 0, eq. (4.3).
    `arrow` takes the place of −y in the powers that count arrows, which allows for a formal multiplier.
    """
    # Terms with the same ranks share a denominator, so they are gathered first.
    sums: defaultdict[Vector, Counter[tuple[int, int]]] = defaultdict(Counter)

    @cache
    def next_parts(done: Vector) -> list[tuple[Vector, Vector, int]]:
        steps = []
        for part in list(box(difference(ranks, done)))[1:]:
            reached = tuple(a + b for a, b in zip(done, part, strict=True))
            if reached == ranks or dot(stability, reached) > 0:
                steps.append((reached, tuple(rank for rank in part if rank > 1), bilinear(arrows, part, reached)))
        return steps

    def extend(done: Vector, factorials: Vector, power: int, sign: int) -> None:
        if done == ranks:
            sums[tuple(sorted(factorials))][2 * power, 0] += sign
        for reached, new_factorials, new_power in next_parts(done):
            extend(reached, factorials + new_factorials, power + new_power, -sign)

    for reached, factorials, power in tracked("First parts", next_parts((0,) * len(stability))):
        extend(reached, factorials, power, 1)
    total = sum(
        (
            Ratio.laurent(terms).substitute(arrow, T) / prod(map(q_factorial, factorials), start=ONE)
            for factorials, terms in sums.items()
        ),
        ZERO,
    )
    return _prefactor(arrows, ranks, arrow) * total


def abelian_stack_invariant(arrows: Matrix, stability: Vector) -> Ratio:
    """g_Higgs of eq. (4.7), which is eq. (4.2) with all ranks 1.

    The ordered partitions of each subset of the nodes are summed once and reused, which takes 3^n additions.
    """
    whole = (1 << len(stability)) - 1
    sums = {0: fmpz_poly([-1])}
    for reached in range(1, whole + 1):
        members = [node for node in range(len(stability)) if reached >> node & 1]
        if reached == whole or sum(stability[node] for node in members) > 0:
            last_parts = [(0, 0)]
            for node in members:
                power = sum(arrows[node][head] for head in members)
                last_parts += [(part | 1 << node, before + power) for part, before in last_parts]
            earlier = ((sums[reached ^ part], power) for part, power in last_parts[1:] if reached ^ part in sums)
            sums[reached] = -sum((terms.left_shift(power) for terms, power in earlier), fmpz_poly())
    return _prefactor(arrows, (1,) * len(stability)) * Ratio.from_q_polynomial(sums[whole])


def abelianized(arrows: Matrix, ranks: Vector, stability: Vector) -> Ratio:
    """The stack invariant by eq. (4.19): split each node into nodes of rank 1 and charge ℓ·γ_j, in every way."""
    total = ZERO
    for splitting in tracked("Abelian quivers", list(product(*(partitions((rank,)) for rank in ranks)))):
        nodes = [(node, charge) for node, parts in enumerate(splitting) for (charge,) in parts]
        split_arrows = tuple(tuple(a * b * arrows[i][j] for j, b in nodes) for i, a in nodes)
        invariant = abelian_stack_invariant(split_arrows, tuple(charge * stability[node] for node, charge in nodes))
        weights = (ratio_of(cover_weight(charge)) for _, charge in nodes)
        total += prod(weights, start=invariant) / Ratio.monomial(automorphisms(nodes))
    return total


def index_from_stack_invariants(stack: StackInvariant, arrows: Matrix, ranks: Vector, stability: Vector) -> Ratio:
    """The index by eq. (4.1). `stability` may vanish only on multiples of the dimension vector."""
    multiples = ray(ranks)
    invariants = [stack(arrows, multiple, stability) for multiple in multiples]
    total = ZERO
    for order, (count,) in covers((len(multiples),)):
        rational = ZERO
        for parts in partitions((count,)):
            # The ℓ!/|Aut| orders of these parts give equal terms, each with the factor 1/ℓ.
            orders = Ratio.monomial(fmpq(prod(range(1, len(parts))), automorphisms(parts)))
            term = prod((invariants[multiple - 1] for (multiple,) in parts), start=orders)
            rational += term / (Y - ONE / Y) ** (len(parts) - 1)
        total += ratio_of(inverse_cover_weight(order)) * rational.adams(order)
    return total


def _prefactor(arrows: Matrix, ranks: Vector, arrow: Ratio = -Y) -> Ratio:
    """The factor in front of the sum in eq. (4.2)."""
    count = bilinear(arrows, ranks, ranks)
    return arrow**-count * (-Y / (Y**2 - ONE)) ** (sum(ranks) - 1)
