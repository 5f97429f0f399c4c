"""The workloads: ladders of growing problems, each with a check by a closed form or a second route."""

import random
from collections.abc import Callable
from typing import NamedTuple

import flintquiver as fq
from tests.closed_forms import hilbert_scheme, points_on_a_line, three_kronecker_diagonal, three_kronecker_euler
from tests.plain_index import plain_coulomb_index
from tests.properties import charges, random_dsz

KRONECKER, TRIANGLE = fq.Quiver.kronecker(3).adjacency, fq.Quiver.cycle(3, 3, 3).adjacency
UNEVEN, FOUR_NODES = fq.Quiver.cycle(3, 4, 5).adjacency, [[0, 2, 1, -3], [-2, 0, 3, -1], [-1, -3, 0, 2], [3, 1, -2, 0]]


class Workload(NamedTuple):
    function: str
    arguments: tuple
    options: dict
    check: Callable[[fq.Expression], bool]
    member: tuple = ()
    """The name and the arguments of a method to call on the result."""


class Ladder(NamedTuple):
    name: str
    workload: Callable[[int], Workload]
    sizes: tuple[int, ...]
    at_scale: tuple[int, ...] = ()
    exponential: bool = False
    """Whether the time grows by a factor for each step of n, and not as a power of n."""


def kronecker(n):
    euler = three_kronecker_euler(n + 1)
    return Workload("higgs_branch", (KRONECKER, (n, n + 1)), {}, lambda index: index.euler_characteristic() == euler)


def diagonal(n):
    value = three_kronecker_diagonal(n)
    return Workload("higgs_branch", (KRONECKER, (n, n)), {}, lambda index: index.unrefined() == value)


def without_cycles(arrows, dim, fi=None):
    """Small ones are checked by the Coulomb branch. On the opposite quiver the pass meets other cells and sums."""

    def check(index):
        if sum(dim) <= 12:
            return index == fq.coulomb_branch(arrows, dim, fi) != 0
        return index == fq.higgs_branch(list(zip(*arrows, strict=True)), dim, fi and [-value for value in fi]) != 0

    return Workload("higgs_branch", (arrows, dim, fi), {}, check)


def abelian(n):
    return without_cycles([[(1 + (i + j) % 3) * (i < j) for j in range(n)] for i in range(n)], (1,) * n)


def mixed(n):
    arrows = [[0, 2, 1, 5], [0, 0, 3, 1], [0, 0, 0, 4], [0, 0, 0, 0]]
    return without_cycles(arrows, (n, n + 3, 1, 2 * n + 1), (100003, 30011, -5003, -90001))


def hilbert(n):
    return Workload("coulomb_branch", (TRIANGLE, (n - 1, n, n)), {"unknown": "zero"}, hilbert_scheme(n).__eq__)


def with_symbols(quiver, dim):
    """Checked by the run in which numbers stand for the symbols from the start."""

    def check(index):
        values = {charge: 1 + place % 5 for place, charge in enumerate(charges(index))}
        numeric = fq.coulomb_branch(quiver, dim, single_centered=values, unknown="zero")
        return index.substitute(symbols=values) == numeric

    return Workload("coulomb_branch", (quiver, dim), {}, check)


def random_matrix(n):
    return random_dsz(random.Random(n), n, -3, 3)


def centers(n):
    dsz = random_matrix(n)
    return Workload("coulomb_index", (dsz, None), {}, lambda index: index == plain_coulomb_index(dsz, None))


def against_plain(quiver, dim, **options):
    """Small ones are checked without any short cut. The opposite quiver has the same index from other b(d) and sums."""

    def check(index):
        if sum(dim) <= 30:
            return index == fq.coulomb_branch(quiver, dim, method="plain", **options) != 0
        return index == fq.coulomb_branch(list(zip(*quiver, strict=True)), dim, **options) != 0

    return Workload("coulomb_branch", (quiver, dim), options, check)


def with_twins(quiver, dim):
    """Checked by the Coulomb branch, since the plain box is out of reach."""
    arrows = quiver.adjacency
    return Workload("higgs_branch", (arrows, dim), {}, lambda index: index == fq.coulomb_branch(arrows, dim) != 0)


def points(n):
    return Workload("higgs_branch", (fq.Quiver.subspace(n).adjacency, (1,) * n + (2,)), {}, points_on_a_line(n).__eq__)


def three_blocks(n):
    """The (3,1,1) cycle with n twins in place of its last node."""
    homes = (0, 1, *(2,) * n)
    arrows = [[(3, 1, 1)[tail] * (head == (tail + 1) % 3) for head in homes] for tail in homes]
    return against_plain(arrows, (2, 3, *(1,) * n), unknown="zero")


def reflected_kronecker(n):
    """The 3-Kronecker quiver at (20,21), after n reflections."""
    dim = 20, 21
    for _ in range(n):
        dim = dim[1], 3 * dim[1] - dim[0]
    return kronecker(20)._replace(arguments=(KRONECKER, dim))


def uneven_table(n):
    slope, options = (1009, -307, -641), {"unknown": "zero"}

    def check(indices):
        cells = random.Random(n).sample(sorted(indices), 5)
        return all(indices[dim] == fq.coulomb_branch(UNEVEN, dim, slope, **options) for dim in [(n, n, n), *cells])

    return Workload("table", (UNEVEN, (n, n, n), slope), options, check)


def kronecker_table(n):
    def check(indices):
        return all(indices[k - 1, k].euler_characteristic() == three_kronecker_euler(k) for k in range(1, n + 1))

    return Workload("table", (KRONECKER, (n, n), (1, -1)), {}, check)


def example(number):
    y = fq.y
    if number == 1:
        arguments = fq.Quiver.cycle(4, 4, 4).dsz, (1, 1, 1), ("1/2", "1/6", "-2/3")
        return Workload("coulomb_branch", arguments, {}, (2 + y**-2 + y**2 + fq.OmS(1, 1, 1)).__eq__)
    return Workload("higgs_branch", (KRONECKER, (2, 2)), {}, (-(y**2 + 1) * (y**8 + y**4 + 1) / y**5).__eq__)


LADDERS = [
    Ladder("Higgs, 3-Kronecker (n,n+1)", kronecker, (4, 20, 29, 50), (100, 150)),
    Ladder("Higgs, 3-Kronecker (n,n)", diagonal, (4, 20, 50)),
    Ladder("Higgs, Abelian, n nodes", abelian, (5, 12, 16), (20,), exponential=True),
    Ladder("Higgs, uneven (n,n+3,1,2n+1)", mixed, (2, 8, 14)),
    Ladder("Coulomb, Hilb^n(P2)", hilbert, (3, 8, 10, 15)),
    Ladder("Coulomb, symbolic (n,n,n+1)", lambda n: with_symbols(TRIANGLE, (n, n, n + 1)), (2, 4, 5), (7,), True),
    Ladder("Coulomb, symbolic (n-1,n,n)", lambda n: with_symbols(TRIANGLE, (n - 1, n, n)), (5,)),
    Ladder("Coulomb, Abelian, n nodes", lambda n: with_symbols(random_matrix(n), (1,) * n), (6, 8, 10), (12,), True),
    Ladder(
        "Coulomb, (3,4,5) cycle at (n-1,n,n), zero",
        lambda n: against_plain(UNEVEN, (n - 1, n, n), unknown="zero"),
        (10, 15),
        (20,),
    ),
    Ladder(
        "Coulomb, Abelian, n nodes, zero", lambda n: against_plain(random_matrix(n), (1,) * n, unknown="zero"), (12,)
    ),
    Ladder("Coulomb, (3,4,5) cycle at (n,n,n+1), symbolic", lambda n: with_symbols(UNEVEN, (n, n, n + 1)), (6,)),
    Ladder("Coulomb, (3,4,5) cycle at (n,n,n-1), symbolic", lambda n: with_symbols(UNEVEN, (n, n, n - 1)), (5,)),
    Ladder(
        "Coulomb, four nodes at (n-1,n,n,n-1), symbolic",
        lambda n: with_symbols(FOUR_NODES, (n - 1, n, n, n - 1)),
        (3, 4),
    ),
    Ladder(
        "Twins, bipartite (n,n+1)",
        lambda n: with_twins(fq.Quiver.complete_bipartite(n, n + 1), (1,) * (2 * n + 1)),
        (9, 20),
    ),
    Ladder("Twins, n subspaces in rank 5", lambda n: with_twins(fq.Quiver.subspace(n), (1,) * n + (5,)), (41,)),
    Ladder("Twins, n points on a line", points, (17, 101)),
    Ladder("Twins, blocks (1,1,n) of a cycle", three_blocks, (9,)),
    Ladder("Reflections, Kronecker (20,21) reflected n times", reflected_kronecker, (1, 4)),
    Ladder("Table, (3,4,5) cycle to (n,n,n), zero", uneven_table, (8,)),
    Ladder("Table, 3-Kronecker to (n,n)", kronecker_table, (25,)),
    Ladder("Coulomb index, n centers", centers, (7, 10, 12), (16,), exponential=True),
    Ladder("The paper's example n", example, (1, 2)),
]

PARALLEL = {
    "Higgs, 3-Kronecker (100,101)": kronecker(100),
    "Coulomb, (3,4,5) cycle at (14,15,15), zero": against_plain(UNEVEN, (14, 15, 15), unknown="zero"),
    "Coulomb, (3,4,5) cycle at (19,20,20), zero": against_plain(UNEVEN, (19, 20, 20), unknown="zero"),
    "Coulomb, (3,4,5) cycle at (6,6,7), symbolic": with_symbols(UNEVEN, (6, 6, 7)),
}
