"""The workloads. Each is a computation to time, and a check of its answer by a closed form or a second route."""

from collections.abc import Callable
from typing import NamedTuple

import flintquiver as fq
from tests.closed_forms import hilbert_scheme, three_kronecker_euler
from tests.properties import charges

KRONECKER, TRIANGLE = fq.Quiver.kronecker(3), fq.Quiver.cycle(3, 3, 3)


class Workload(NamedTuple):
    compute: Callable[[], fq.Expression]
    check: Callable[[fq.Expression], bool]


def kronecker(n):
    return Workload(
        lambda: fq.higgs_branch(KRONECKER, (n - 1, n)),
        lambda index: index.euler_characteristic() == three_kronecker_euler(n),
    )


def hilbert(n):
    return Workload(
        lambda: fq.coulomb_branch(TRIANGLE, (n - 1, n, n), unknown="zero"), lambda index: index == hilbert_scheme(n)
    )


def symbolic(dim):
    def check(index):
        values = {charge: 1 + position % 5 for position, charge in enumerate(charges(index))}
        return index.substitute(symbols=values) == fq.coulomb_branch(
            TRIANGLE, dim, single_centered=values, unknown="zero"
        )

    return Workload(lambda: fq.coulomb_branch(TRIANGLE, dim), check)


WORKLOADS = {
    "Higgs, 3-Kronecker (29,30)": kronecker(30),
    "Higgs, 3-Kronecker (49,50)": kronecker(50),
    "Coulomb, Hilb^8(P2)": hilbert(8),
    "Coulomb, symbolic (3,3,3) cycle (4,5,5)": symbolic((4, 5, 5)),
}
