"""The workloads on the moduli space: the pass, each kind of number that follows from it, and Schofield's recursion."""

import flintquiver as fq
from scripts.benchmarks.workloads import KRONECKER, Ladder, Workload
from tests.closed_forms import points_on_a_line, three_kronecker_euler


def kronecker(n, member, check):
    return Workload("ModuliSpace", (KRONECKER, (n, n + 1)), {}, check, member)


def degree(n):
    """Checked on the opposite quiver, where the pass takes the nodes in the other order."""
    opposite = fq.ModuliSpace(KRONECKER, (n + 1, n))
    return kronecker(n, ("degree", (n + 1, -n)), lambda value: value == opposite.degree((n, -n - 1)) > 0)


def chern_numbers(n):
    return kronecker(n, ("chern_numbers",), lambda numbers: numbers[n * (n + 1),] == three_kronecker_euler(n + 1))


def dimension(n):
    return kronecker(n, ("dimension",), lambda value: value == n * (n + 1))


def elliptic_genus(n):
    """To the order p². Its first term is the index."""
    problem = fq.Quiver.subspace(n).adjacency, (1,) * n + (2,)
    return Workload("ModuliSpace", problem, {}, lambda terms: terms[0,] == points_on_a_line(n), ("elliptic_genus", 2))


LADDERS = [
    Ladder("Moduli, degree of 3-Kronecker (n,n+1)", degree, (3, 4, 5), exponential=True),
    Ladder("Moduli, Chern numbers of 3-Kronecker (n,n+1)", chern_numbers, (3, 4), exponential=True),
    Ladder("Moduli, elliptic genus of n points on a line", elliptic_genus, (15, 21), exponential=True),
    Ladder("Moduli, dimension of 3-Kronecker (n,n+1)", dimension, (20, 50)),
]
