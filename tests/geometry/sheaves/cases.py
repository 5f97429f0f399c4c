"""Random classes of sheaves whose quivers are small."""

from functools import cache
from math import prod

import flintquiver as fq
from flintquiver.geometry.sheaves.picard import plus


def least_c2(surface, rank, c1):
    """The least c2 at which the expected dimension is not negative."""
    return -(-((rank - 1) * surface.lattice.square(c1) + rank * rank - 1) // (2 * rank))


def random_class(rng, surface, polarization=None, *, ranks=(1, 2, 2, 3, 3, 4), cells=100):
    """(rank, c1, c2), with at most this many cells in the box of its quiver."""
    while True:
        rank, c1 = rng.choice(ranks), tuple(rng.randint(-4, 4) for _ in surface.form)
        c2 = least_c2(surface, rank, c1) + rng.choice((0, 0, 1, 1, 2) if len(c1) <= 2 else (0,))
        problem = fq.sheaf_quiver(surface, rank, c1, c2, polarization=polarization)
        if problem is None or prod(entry + 1 for entry in problem.dim) <= cells:
            return rank, c1, c2


def random_polarization(rng, surface, largest):
    """An ample class on P², F0 or F1."""
    a, b = rng.randint(1, largest), rng.randint(1, largest)
    return {"P2": (a,), "F0": (a, b), "dP1": (a + b, -b)}[surface.name]


@cache
def roots(name):
    return fq.Surface.named(name).lattice.divisors(square=-2, degree=0)


def reflected(surface, divisor, root):
    return plus(divisor, root, surface.lattice.intersection(divisor, root))


def outcome(*arguments, **options):
    """The index, or "wall"."""
    try:
        return fq.sheaf_index(*arguments, **options)
    except fq.WallError:
        return "wall"
