"""Each fast routine of the series against a plain one."""

from collections import Counter
from fractions import Fraction
from itertools import combinations_with_replacement
from math import gcd

from flint import fmpz

import flintquiver as fq
from flintquiver import y
from flintquiver.algebra.numbers import divisors
from flintquiver.quivers.lattice import box, ray
from flintquiver.quivers.orbits import Cells, single_nodes
from flintquiver.quivers.problem import read_problem
from flintquiver.series.coulomb_cost import count_monomials
from flintquiver.series.packed_count import packed_counts
from flintquiver.series.point_count import plain_counts
from tests.properties import mostly_nonzero, random_case


@mostly_nonzero
def test_shift_and_add_equals_the_plain_sum(rng):
    problem = read_problem(*random_case(rng, cells=120), None)
    arguments = problem.adjacency, problem.ranks, problem.stability
    cells = Cells(problem.ranks, single_nodes(len(problem.ranks)))
    (plain,) = plain_counts(problem.adjacency, cells, problem.stability, [cells.size - 1])
    length = rng.randint(max(1, plain.degree() // 2), plain.degree() + 3)
    assert packed_counts(*arguments, {problem.ranks: length}, 64) == [plain.truncate(length)]
    return plain


@mostly_nonzero
def test_truncated_logarithm_equals_the_exact_one(rng):
    case = random_case(rng, cells=100)
    while gcd(*case.dim) == 1:
        case = random_case(rng, cells=100)
    problem = read_problem(*case, None)
    multiples = ray(problem.ranks)
    parts = [fq.stack_invariant(problem.dsz, dim, problem.generic_stability) / (1 / y - y) for dim in multiples]
    logarithm = []
    for k, part in enumerate(parts, 1):
        logarithm.append(part - sum(Fraction(j, k) * logarithm[j - 1] * parts[k - j - 1] for j in range(1, k)))
    index = (1 / y - y) * sum(
        fmpz(m).moebius_mu() * logarithm[len(parts) // m - 1].adams(m) / m for m in divisors(len(parts))
    )
    assert fq.higgs_branch(*case) == index
    return index


def test_monomials_are_counted_as_listed():
    bound = (2, 4)
    symbols = [(m * a, m * b) for a, b in box(bound) if a and b for m in (1, 2)]
    totals = Counter(
        tuple(map(sum, zip((0, 0), *factors, strict=True)))
        for degree in range(3)
        for factors in combinations_with_replacement(symbols, degree)
    )
    listed = sum(totals[charge] for cell in box(bound) for charge in box(cell))
    assert count_monomials(bound, all, enough=10**6).sum() == listed
    assert 20 < count_monomials(bound, all, enough=20).sum() < listed
