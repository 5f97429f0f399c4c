"""The workloads: ladders of growing problems, each with a check by a closed form or a second route."""

import random
from collections.abc import Callable
from typing import NamedTuple

import flintquiver as fq
from tests.closed_forms import hilbert_scheme, three_kronecker_diagonal, three_kronecker_euler
from tests.plain_index import plain_coulomb_index
from tests.properties import charges, random_dsz

KRONECKER, TRIANGLE = fq.Quiver.kronecker(3).adjacency, fq.Quiver.cycle(3, 3, 3).adjacency


class Workload(NamedTuple):
    function: str
    arguments: tuple
    options: dict
    check: Callable[[fq.Expression], bool]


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


def example(number):
    y = fq.y
    if number == 1:
        arguments = fq.Quiver.cycle(4, 4, 4).dsz, (1, 1, 1), ("1/2", "1/6", "-2/3")
        return Workload("coulomb_branch", arguments, {}, (2 + y**-2 + y**2 + fq.OmS(1, 1, 1)).__eq__)
    return Workload("higgs_branch", (KRONECKER, (2, 2)), {}, (-(y**2 + 1) * (y**8 + y**4 + 1) / y**5).__eq__)


LADDERS = [
    Ladder("Higgs, 3-Kronecker (n,n+1)", kronecker, (4, 20, 29, 50), (100,)),
    Ladder("Higgs, 3-Kronecker (n,n)", diagonal, (4, 20, 50)),
    Ladder("Higgs, Abelian, n nodes", abelian, (5, 12, 16), (20,), exponential=True),
    Ladder("Higgs, uneven (n,n+3,1,2n+1)", mixed, (2, 8, 14)),
    Ladder("Coulomb, Hilb^n(P2)", hilbert, (3, 8, 10), (15,)),
    Ladder("Coulomb, symbolic (n,n,n+1)", lambda n: with_symbols(TRIANGLE, (n, n, n + 1)), (2, 4, 5), (7,), True),
    Ladder("Coulomb, symbolic (n-1,n,n)", lambda n: with_symbols(TRIANGLE, (n - 1, n, n)), (5,)),
    Ladder("Coulomb, Abelian, n nodes", lambda n: with_symbols(random_matrix(n), (1,) * n), (6, 8, 10), (12,), True),
    Ladder("Coulomb index, n centers", centers, (7, 10, 12), (16,), exponential=True),
    Ladder("The paper's example n", example, (1, 2)),
]

PARALLEL = {"Higgs, 3-Kronecker (100,101)": kronecker(100), "Coulomb, Hilb^16(P2)": hilbert(16)}
