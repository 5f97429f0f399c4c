"""The series and its parts, against constant terms that are expanded term by term, and against localization."""

from collections import Counter
from itertools import combinations, product

import numpy as np
import pytest
from flint import fmpz_mat, fmpz_poly

import flintquiver as fq
from flintquiver.potential import averages as averaging
from flintquiver.potential.averages import Network, averages
from flintquiver.potential.cycles import simple_cycles
from flintquiver.potential.localization import localized_genus, towers
from flintquiver.potential.modular import Moduli, chinese_remainders, primes_for
from flintquiver.potential.r_charges import normal_form
from flintquiver.potential.stack_series import ChargedQuiver, genus_in_chamber, reduced_series
from flintquiver.quivers.graphs import edges
from flintquiver.quivers.problem import read_problem
from tests.generic_cases import charged, strongly_connected
from tests.properties import mostly_nonzero, random_case

T = fmpz_poly([0, 1])


def plain_average(arrows, ranks, flows):
    """n_k, with a variable for each u and polynomials in T as coefficients. `flows` maps edges to k."""
    variables = [(node, r) for node, rank in enumerate(ranks) for r in range(rank) if rank > 1]

    def times(terms, up, down, coefficients, most):
        """Multiply by Σ_m coefficients(m)·(z·up/down)^m. A key ends with the power of z."""
        result = Counter()
        for key, value in terms.items():
            for m in range(most(key) + 1):
                moved = (power + m * ((own == up) - (own == down)) for power, own in zip(key, variables, strict=False))
                result[*moved, key[-1] + m] += value * coefficients(m)
        return result

    terms = {(0,) * (len(variables) + 1): fmpz_poly([1])}
    for (i, j), k in flows.items():
        for r, s, _ in product(range(ranks[i]), range(ranks[j]), range(arrows[i][j])):
            terms = times(terms, (j, s), (i, r), lambda m: 1 - T if m else 1, lambda key, k=k: k - key[-1])
        terms = {(*key[:-1], 0): value for key, value in terms.items() if key[-1] == k}
    for low, high in combinations(variables, 2):
        if low[0] == high[0]:
            # No later factor lowers the power of u_r, so it must not pass 0.
            place = variables.index(low)
            terms = times(terms, low, high, lambda m: T**m - T ** (m - 1) if m else 1, lambda key, at=place: -key[at])
    return sum((value for key, value in terms.items() if not any(key[:-1])), fmpz_poly())


def random_flows(rng, arrows, count):
    cycles = rng.choices(list(simple_cycles(arrows)), k=count)
    return Counter(edge for cycle in cycles for edge in zip(cycle, cycle[1:] + cycle[:1], strict=True))


@mostly_nonzero
def test_averages_are_constant_terms(rng):
    arrows = strongly_connected(rng, rng.choice((3, 4)), 2)
    ranks = tuple(
        rng.sample(rng.choice([(2, 1, 1, 1), (3, 1, 1, 1), (4, 1, 1, 1), (2, 2, 1, 1)])[: len(arrows)], len(arrows))
    )
    flows = random_flows(rng, arrows, rng.randint(1, 3 if max(ranks) < 4 else 2))
    network = Network(arrows, ranks, [edge for edge in edges(arrows) if max(ranks[node] for node in edge) > 1])
    own = tuple(flows[edge] for edge in network.edges)
    expected = plain_average(arrows, ranks, dict(zip(network.edges, own, strict=True)))
    assert averages(network, [own]) == [expected]
    assert max(map(abs, expected.coeffs()), default=0) <= network.coefficient_bound([own])
    return expected


@mostly_nonzero
def test_merged_circulations_are_the_sum_over_all(rng):
    """With R-charges of either parity, on Abelian quivers."""
    size = rng.randint(3, 5)
    arrows = strongly_connected(rng, size, 1 if size == 5 else 2)
    r_charges = normal_form(arrows, [[rng.choice((1, 1, 2)) for _ in arrows] for _ in arrows])
    quiver = ChargedQuiver(arrows, (1,) * size, r_charges)
    length, expected = 2 * quiver.fields + 1 - rng.randint(0, quiver.fields), fmpz_poly()
    length = min(length, 17)

    def charge(flows):
        return sum(r_charges[i][j] * k for (i, j), k in zip(edges(arrows), flows, strict=True))

    loops = [set(zip(cycle, cycle[1:] + cycle[:1], strict=True)) for cycle in simple_cycles(arrows)]
    found = latest = {(0,) * len(edges(arrows))}
    while latest:
        grown = {
            tuple(k + (edge in loop) for edge, k in zip(edges(arrows), flows, strict=True))
            for flows in latest
            for loop in loops
        }
        latest = {flows for flows in grown if charge(flows) < length} - found
        found = found | latest
    # The coefficients of z^k in ((q − z)/(1 − z))^a, for a = 1 and 2.
    single = [T**2] + [T**2 - 1] * length
    factors = {1: single, 2: [sum(single[j] * single[k - j] for j in range(k + 1)) for k in range(length)]}
    for flows in found:
        term = T ** charge(flows)
        for (i, j), k in zip(edges(arrows), flows, strict=True):
            term = term.mul_low(factors[arrows[i][j]][k], length)
        expected += term
    assert reduced_series(quiver, length) == expected
    return expected


@pytest.mark.parametrize(
    ("arrows", "ranks"),
    [
        (fq.Quiver.cycle(5, 4, 2), (1, 1, 2)),
        (fq.Quiver.cycle(3, 3, 3), (1, 2, 2)),
        ([[0, 3, 0, 0], [0, 0, 2, 1], [1, 0, 0, 1], [2, 0, 0, 0]], (1, 2, 1, 1)),
        ([[0, 3, 0, 2], [0, 0, 3, 1], [2, 0, 0, 0], [0, 0, 0, 0]], (1, 1, 1, 2)),
    ],
)
def test_the_series_alone_agrees_with_localization_on_every_tower(arrows, ranks):
    quiver = charged(arrows, ranks)
    genera = {tower: localized_genus(tower) for tower in towers(quiver.arrows, ranks)}
    assert genera == {tower: genus_in_chamber(quiver, tower.stability, 4) for tower in genera}
    assert any(genera.values())


@mostly_nonzero
def test_without_cycles_it_is_the_higgs_branch(rng):
    while np.gcd.reduce((case := random_case(rng, cells=24)).dim) > 1:
        pass
    problem = read_problem(*case, None)
    genus = genus_in_chamber(charged(problem.adjacency, problem.ranks), problem.generic_stability, 4)
    assert genus == fq.higgs_branch(*case)
    return genus


def test_small_batches_give_the_same(monkeypatch):
    quiver = charged(fq.Quiver.cycle(3, 3, 3), (1, 2, 2))
    expected = reduced_series(quiver, 36)
    monkeypatch.setattr(averaging, "BATCH_FLOATS", 1)
    assert reduced_series(quiver, 36) == expected != 0


def test_a_degree_past_the_bound_is_noticed():
    network = Network(fq.Quiver.cycle(2, 2, 2).adjacency, (2, 2, 2), [(0, 1), (1, 2), (2, 0)])
    assert averages(network, [(9, 9, 9)])[0].degree() == network.degree
    network.degree -= 1
    with pytest.raises(fq.FlintquiverError, match="higher degree"):
        averages(network, [(9, 9, 9)])


def test_long_sums_of_the_largest_residues_stay_exact():
    primes = primes_for(2**60)
    moduli, rng = Moduli(primes), np.random.default_rng(0)
    left, right = (rng.integers(2**22 - 99, 2**22 - 50, shape) for shape in ((2, 1700), (1700, 2)))
    expected = (fmpz_mat(left.tolist()) * fmpz_mat(right.tolist())).entries()
    left, right = (np.stack([matrix.astype(float)] * len(primes)) for matrix in (left, right))
    assert chinese_remainders(moduli.matrix_product(left, right).reshape(len(primes), -1), primes) == expected
    assert chinese_remainders(moduli.sum_of_products(left.swapaxes(1, 2), -right), primes) == [
        -expected[0],
        -expected[3],
    ]
