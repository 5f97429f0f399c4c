"""Random strongly connected quivers, for the tests of the generic superpotential."""

import flintquiver as fq
from flintquiver.potential.cycles import is_strongly_connected
from flintquiver.potential.r_charges import default_r_charges
from flintquiver.potential.stack_series import ChargedQuiver
from flintquiver.potential.vanishing import is_overdetermined
from flintquiver.quivers.lattice import bilinear, submatrix
from tests.properties import random_dsz

NO_CUT = ((0, 0, 0, 0, 2), (0, 0, 0, 2, 2), (0, 2, 0, 0, 0), (2, 0, 2, 0, 0), (0, 0, 2, 2, 0))


def charged(arrows, ranks):
    arrows = fq.Quiver(arrows).adjacency
    return ChargedQuiver(arrows, ranks, default_r_charges(arrows))


def strongly_connected(rng, size, most):
    while not is_strongly_connected(arrows := fq.Quiver(random_dsz(rng, size, 0 - most, most)).adjacency):
        pass
    return arrows


def quiver_with_a_hub(rng, *, overdetermined=False):
    """A small non-Abelian problem in which node 0 has rank 1 and lies on every cycle, with the nodes then shuffled.

    Unless it is overdetermined, Ω_S at its ranks is seldom zero.
    """
    while True:
        ranks = (1, *rng.choice([(1, 2), (2, 1), (1, 2), (2, 1), (2, 2), (1, 3), (1, 1, 2), (1, 2, 1)]))
        size = len(ranks)
        arrows = [[0] * size for _ in ranks]
        for node in range(size):
            arrows[node][(node + 1) % size] = rng.randint(2, 7)
        if size == 4:
            tail, head = rng.choice([(0, 2), (1, 3), (2, 0)])
            arrows[tail][head] = rng.randint(0, 2)
        if bilinear(arrows, ranks, ranks) <= 36:
            order = rng.sample(range(size), size)
            quiver = charged(submatrix(arrows, order), tuple(ranks[node] for node in order))
            if is_overdetermined(quiver) == overdetermined:
                return quiver
