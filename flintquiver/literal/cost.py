"""Rough costs of the printed formulae, from the number of terms that they add up."""

from collections.abc import Callable
from math import comb, prod

from flintquiver.limits import ENDLESS, Cost
from flintquiver.literal.partitions import count_sums
from flintquiver.quivers.lattice import Vector, box, box_pairs, ray

_LARGEST_DEGREE = 60


def coulomb_cost(bound: Vector, can_be_center: Callable[[Vector], object] = any) -> Cost:
    """The time of eq. (3.3) up to `bound`. Each set of n centers, in each sub-quiver, takes 3^n products."""
    if sum(bound) > _LARGEST_DEGREE:
        return Cost(ENDLESS)
    products = prod((3 ** (rank + 1) - 1) // 2 for rank in bound)
    if box_pairs(bound) < 10**5:
        centers = [charge for charge in box(bound) if any(charge) and can_be_center(charge)]
        products = sum(count_sums(bound, centers, weight=3).values())
    return Cost(30 * products)


def reineke_cost(ranks: Vector) -> Cost:
    """The time of eq. (4.2), from the number of ordered partitions of each charge on the ray.

    Of the k rotations of a partition into k parts, one has positive partial FI sums, so about one in k is summed.
    """
    if sum(ranks) > _LARGEST_DEGREE:
        return Cost(ENDLESS)
    microseconds = sum(
        (-1) ** (parts - filled)
        * comb(parts, filled)
        * prod(comb(rank + filled - 1, rank) for rank in multiple)
        * 3
        // parts
        for multiple in ray(ranks)
        for parts in range(1, sum(multiple) + 1)
        for filled in range(1, parts + 1)
    )
    return Cost(microseconds)


def abelianization_cost(ranks: Vector) -> Cost:
    """The time of eq. (4.19). An Abelian quiver of n nodes takes 3^n additions, and a few products for each node."""
    if sum(ranks) > _LARGEST_DEGREE:
        return Cost(ENDLESS)

    def splittings(weight: int) -> int:
        return prod(count_sums((rank,), list(box((rank,)))[1:], weight)[rank,] for rank in ranks)

    return Cost(splittings(3) // 2 + 100 * sum(ranks) * splittings(1))


def deformation_memory(ranks: Vector) -> int:
    """The bytes of a few copies of the lexicographic deformation, which has one large power for each pair of nodes."""
    return comb(len(ranks), 2) ** 2 * sum(ranks).bit_length()
