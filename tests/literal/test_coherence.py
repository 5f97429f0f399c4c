"""The claims of docs/proof.md and docs/misprints.md about the printed Coulomb branch formula."""

import random
from fractions import Fraction
from itertools import combinations, product

import pytest

import flintquiver as fq
from flintquiver import Quiver, y
from flintquiver.algebra.expression import from_ratio
from flintquiver.centers.deformation import deformed
from flintquiver.centers.subsets import index_by_subsets
from flintquiver.literal.indices import DeformedQuiver
from flintquiver.quivers.lattice import as_matrix, bilinear, dot, pairings
from flintquiver.quivers.stability import made_generic

SEVEN = ((0, 0, 1), (0, 0, 1), (0, 1, 0), (0, 1, 0), (1, 0, 0), (1, 0, 0), (2, 0, 0))


def with_rising_chain(quiver, charges, fi):
    """The Coulomb index under eq. (3.8) with β_12 ≪ β_13 ≪ …, where the literal route has ≫."""
    chain = [[0] * len(fi) for _ in fi]
    for power, (i, j) in enumerate(combinations(range(len(fi)), 2)):
        chain[i][j], chain[j][i] = 2**power, -(2**power)
    direction = deformed(pairings(quiver._direction, charges), as_matrix(chain))
    return index_by_subsets(pairings(quiver.dsz, charges), made_generic(fi, (1,) * len(fi)), direction)


def test_the_literal_route_is_coherent_where_that_matters(monkeypatch):
    problem = Quiver.cycle(4, 4, 4), (4, 3, 2), (1009, -313, -701)
    solve, solved, changes = DeformedQuiver.solve, {}, set()

    def recording(quiver, charges, fi):
        solved[charges, fi] = solve(quiver, charges, fi)
        return solved[charges, fi]

    def incoherent(quiver, charges, fi):
        if charges != SEVEN:
            return solved[charges, fi]
        index = with_rising_chain(quiver, charges, fi)
        changes.add(from_ratio(index - solved[charges, fi]))
        return index

    index = fq.coulomb_branch(*problem, unknown="zero")
    assert index.coefficient(y=0) == 30
    monkeypatch.setattr(DeformedQuiver, "solve", recording)
    assert fq.coulomb_branch(*problem, unknown="zero", method="literal") == index

    monkeypatch.setattr(DeformedQuiver, "solve", incoherent)
    assert fq.coulomb_branch(*problem, unknown="zero", method="literal") == index - Fraction(1, 4)
    assert changes == {-4 / (y - 1 / y) ** 6}


@pytest.mark.parametrize("arrows", [(4, 4, 4), (3, 4, 5), (1, 2, 3), (1, 1, 5), (2, 3, 2, 4)])
def test_the_printed_formula_obeys_the_one_condition(arrows):
    """Multiply out the ordered product of its indices, as the manual does for the triangle, under several slopes."""
    rng, size = random.Random(0), len(arrows)
    dsz, whole, kappa = Quiver.cycle(*arrows).dsz, (1,) * size, 1 / y - y
    charges = list(product((0, 1), repeat=size))[1:]

    def total_series(slope):
        series = {(0,) * size: 1}
        for charge in sorted(charges, key=lambda charge: Fraction(dot(slope, charge), sum(charge))):
            weight = fq.coulomb_branch(dsz, charge, slope, method="literal") / kappa
            for left, value in list(series.items()):
                if not dot(left, charge):
                    both = tuple(map(max, left, charge))
                    series[both] = series.get(both, 0) + value * weight * (-y) ** bilinear(dsz, left, charge)
        return series[whole]

    (coefficient,) = {total_series(rng.sample(range(10**9), size)) for _ in range(4)}
    # The minimal modification keeps the powers up to y^0.
    assert fq.minimal_modification(kappa * coefficient) == fq.OmS(whole)
