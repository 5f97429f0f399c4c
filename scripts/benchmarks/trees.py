"""The workloads of the two tree formulae. Each is checked by the fast route."""

import random

import flintquiver as fq
from scripts.benchmarks.workloads import KRONECKER, TRIANGLE, Ladder, Workload
from tests.properties import random_dsz


def by_trees(method, quiver, dim, fi=None):
    def check(index):
        return index == fq.from_attractor(quiver, dim, fi) != 0

    return Workload("from_attractor", (quiver, dim, fi), {"method": method}, check)


def abelian(method, n):
    """Every two nodes are joined. The FI parameters are generic and near the canonical ones, where most trees exist."""
    dsz = random_dsz(random.Random(n), n, 1, 4)
    return by_trees(method, dsz, (1,) * n, [2**n * sum(row) + 2**node for node, row in enumerate(dsz)])


LADDERS = [
    Ladder("Flow trees, n Abelian nodes", lambda n: abelian("flow_trees", n), (8, 10), (12,), exponential=True),
    Ladder(
        "Flow trees, 3-Kronecker (n, n+1)",
        lambda n: by_trees("flow_trees", KRONECKER, (n, n + 1)),
        (4, 5),
        (7,),
        exponential=True,
    ),
    Ladder(
        "Attractor trees, 3-Kronecker (n, n+1)",
        lambda n: by_trees("attractor_trees", KRONECKER, (n, n + 1)),
        (5, 8),
        (12,),
    ),
    Ladder(
        "Attractor trees, local P2 (n, n, n+1), symbolic",
        lambda n: by_trees("attractor_trees", TRIANGLE, (n, n, n + 1)),
        (2, 3),
    ),
]
