"""Random problems, and a property test that cannot pass on zeros alone."""

import random
from itertools import combinations
from typing import NamedTuple

from hypothesis import given, strategies as st

import flintquiver as fq
from flintquiver.quivers.lattice import apply, box_size, expected_dimension, find_cycle, has_cycle_on
from flintquiver.quivers.problem import read_problem

TALLIES = {}

# Hypothesis favours zeros and repeats, whose index is mostly 0. So it draws only the seed.
generators = st.integers(0, 2**48).map(random.Random)


def mostly_nonzero(check):
    """Run check(rng) under hypothesis. It returns the value that it compared, and most of those must be non-zero."""

    def test():
        answers = TALLIES[f"{check.__module__}.{check.__name__}"] = []

        @given(generators)
        def run(rng):
            answers.append(bool(check(rng)))

        run()
        assert 2 * sum(answers) > len(answers), f"only {sum(answers)} of {len(answers)} answers were non-zero"

    return test


class Case(NamedTuple):
    dsz: tuple
    dim: tuple
    fi: tuple


def random_dsz(rng, size, low, high):
    matrix = [[0] * size for _ in range(size)]
    for i, j in combinations(rng.sample(range(size), size), 2):
        matrix[i][j] = rng.randint(low, high)
        matrix[j][i] = -matrix[i][j]
    return tuple(map(tuple, matrix))


def random_case(rng, *, cycles=False, cells=60, rank=None):
    """A problem on no wall, with at most this many cells in its box and this total rank.

    Some are non-primitive, have ranks of zero or lie on a threshold. With `cycles`, the support has one.
    """
    while True:
        size = rng.randint(3 if cycles else 2, 5)
        dsz = random_dsz(rng, size, -3 if cycles else 0, 4)
        factor = rng.choice((1, 2, 2, 3))
        dim = tuple(factor * rng.choice((0, 1, 1, 1, 1, 2, 2, 3, 4)) for _ in range(size))
        arrows = [[max(dsz[i][j], 0) if dim[i] and dim[j] else 0 for j in range(size)] for i in range(size)]
        if not 2 <= sum(dim) <= (rank or cells) or box_size(dim) > cells or bool(find_cycle(arrows)) != cycles:
            continue
        if expected_dimension(arrows, dim) < 0 and rng.random() < 0.9:
            continue
        # Near the canonical chamber the moduli space is seldom empty.
        noise = rng.choice((0, 10, 30, 100))
        fi = tuple(7 * value + rng.randint(-noise, noise) for value in apply(dsz, dim))
        if not on_wall(dsz, dim, fi):
            return Case(dsz, dim, fi)


def case_with_twins(rng, *, cycles=False, cells=100):
    """Twins of unequal ranks, non-primitive vectors and thresholds are all common among these."""
    while True:
        sizes = [rng.choice((1, 1, 2, 2, 3)) for _ in range(rng.randint(2 + cycles, 3))]
        homes = [block for block, size in enumerate(sizes) for _ in range(size)]
        rng.shuffle(homes)
        between, factor = random_dsz(rng, len(sizes), -3 if cycles else 0, 3), rng.choice((1, 1, 2))
        dsz = tuple(tuple(between[i][j] for j in homes) for i in homes)
        dim = tuple(factor * rng.choice((1, 1, 1, 2)) for _ in homes)
        noise = [rng.choice((0, rng.randint(-9, 9))) for _ in sizes]
        fi = [3 * value + noise[home] for value, home in zip(apply(dsz, dim), homes, strict=True)]
        fi[0] += rng.random() < 0.2
        is_fit = max(sizes) > 1 and box_size(dim) <= cells and has_cycle_on(dsz, dim) == cycles
        if is_fit and expected_dimension(fq.Quiver(dsz).adjacency, dim) >= 0 and not on_wall(dsz, dim, fi):
            return Case(dsz, dim, tuple(fi))


def on_wall(dsz, dim, fi):
    try:
        read_problem(dsz, dim, fi, None).require_no_wall()
    except fq.WallError:
        return True
    return False


def relabelled(case, order):
    dsz = tuple(tuple(case.dsz[i][j] for j in order) for i in order)
    return Case(dsz, tuple(case.dim[i] for i in order), tuple(case.fi[i] for i in order))


def charges(expression):
    """The charges of the symbols in an expression."""
    return sorted({tuple(symbol["charge"]) for term in expression.to_dict()["terms"] for symbol in term["symbols"]})
