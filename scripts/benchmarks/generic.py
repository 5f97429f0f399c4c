"""The workloads with a generic superpotential."""

import flintquiver as fq
from flintquiver import t
from scripts.benchmarks.workloads import Ladder, Workload
from tests.closed_forms import hilbert_scheme


def by_localization(quiver, dim):
    """Checks the top Ω_S by the genus that it gives in a chamber where localization applies."""
    fi = [sum(dim) - 1] + [-1] * (len(dim) - 1)

    def check(values):
        index = fq.coulomb_branch(quiver, dim, fi, single_centered=values)
        return values[dim] != 0 and index.substitute(t=fq.y) == fq.chi_y_genus(quiver, dim, fi, method="localization")

    return Workload("single_centered_invariants", (quiver, dim), {}, check)


def cycle(*arrows):
    return fq.Quiver.cycle(*arrows).adjacency


def plane(dim):
    """The only Ω_S of the (3,3,3) cycle are those of an elliptic curve, on the multiples of (1,1,1)."""

    def check(values):
        return all(value == (t + 1 / t if len(set(charge)) == 1 else 0) for charge, value in values.items())

    return Workload("single_centered_invariants", (cycle(3, 3, 3), dim), {}, check)


def every_charge_by_the_series(n):
    """The route that skips no charge, checked by the default one."""
    arguments = cycle(5, 5, 5), (1, n, n), (2 * n, -1, -1)
    return Workload(
        "chi_y_genus", arguments, {"method": "series"}, lambda genus: genus == fq.chi_y_genus(*arguments) != 0
    )


def hilbert(n):
    return Workload("coulomb_branch", (cycle(3, 3, 3), (n - 1, n, n)), {"unknown": "generic"}, hilbert_scheme(n).__eq__)


def abelian(n):
    """A chain of n nodes, with arrows back to its first node from each after the second."""
    arrows = [[4 * (j == i + 1) + 2 * (i > 1 > j) for j in range(n)] for i in range(n)]
    return by_localization(arrows, (1,) * n)


def threefold(nodes):
    """A complete intersection Calabi–Yau threefold in (P¹)³ × (P²)³, with h^{1,1} = 12 and h^{2,1} = 18."""
    equations = {0: (11, 12), 3: (10, 11), 5: (10, 12), 7: (4, 6, 10), 8: (2, 6, 11), 9: (2, 4, 12)}
    arrows = [[0] * nodes for _ in range(nodes)]
    for space, coordinates in {2: 2, 4: 2, 6: 2, 10: 3, 11: 3, 12: 3}.items():
        arrows[1][space] = coordinates
    for equation, spaces in equations.items():
        arrows[equation][1] = len(spaces)
        for space in spaces:
            arrows[space][equation] = 1
    fi = (1, 12, -2, 3, -4, 5, -6, 7, 8, 9, -10, -11, -12)
    diamond = [[1, 0, 0, 1], [0, 12, 18, 0], [0, 18, 12, 0], [1, 0, 0, 1]]
    arguments = arrows, (1,) * nodes, fi
    return Workload("coulomb_branch", arguments, {"unknown": "generic"}, lambda index: index.hodge_numbers() == diamond)


LADDERS = [
    Ladder(
        "Generic, (3n,2n,3n) cycle at (1,1,2)", lambda n: by_localization(cycle(3 * n, 2 * n, 3 * n), (1, 1, 2)), (5, 7)
    ),
    Ladder(
        "Generic, (3n,2n,3n) cycle at (1,2,2)", lambda n: by_localization(cycle(3 * n, 2 * n, 3 * n), (1, 2, 2)), (2, 3)
    ),
    Ladder("Generic, (3,3,3) cycle at (n,n,n)", lambda n: plane((n, n, n)), (2, 3), exponential=True),
    Ladder("Generic, Hilb^n(P2)", hilbert, (2, 3), exponential=True),
    Ladder("Generic, series alone, (5,5,5) cycle at (1,n,n)", every_charge_by_the_series, (2, 3), exponential=True),
    Ladder("Generic, Abelian, n nodes", abelian, (5, 7), exponential=True),
    Ladder("Generic, a threefold on n Abelian nodes", threefold, (13,)),
]
