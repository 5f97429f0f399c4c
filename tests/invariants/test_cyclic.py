from itertools import combinations

import pytest
from flint import fmpz_mpoly_ctx

import flintquiver as fq
from flintquiver import Quiver, t
from flintquiver.quivers.lattice import find_cycle, submatrix
from tests.properties import mostly_nonzero, random_dsz


def test_equal_arrows():
    values = [fq.cyclic_single_centered((k, k, k)).substitute(t=1) for k in range(1, 8)]
    assert values == [0, 1, 2, 20, 106, 711, 4716]


@mostly_nonzero
def test_the_order_of_the_arrows_does_not_matter(rng):
    arrows = [rng.randint(rng.choice((1, 3, 3)), 7) for _ in range(rng.randint(3, 6))]
    value = fq.cyclic_single_centered(arrows)
    assert fq.cyclic_single_centered(rng.sample(arrows, len(arrows))) == value == value.substitute(t=1 / t)
    return value


@mostly_nonzero
def test_the_part_that_is_subtracted_is_the_coulomb_branch(rng):
    """The Euler characteristic of the complete intersection, from its Chern classes, against the whole formula."""
    *sizes, divisors = arrows = [rng.randint(2, 4) for _ in range(rng.randint(3, 4))]
    # Expand Π (1 + h_i)^size_i · (H/(1 + H))^divisors, with H = Σ h_i.
    classes = fmpz_mpoly_ctx.get(("h", len(sizes)), "lex").gens()
    chern = (sum(classes) * sum((-sum(classes)) ** k for k in range(sum(sizes) - len(sizes)))) ** divisors
    for hyperplane, size in zip(classes, sizes, strict=True):
        chern *= (1 + hyperplane) ** size
    cycle, fi = Quiver.cycle(*arrows), [1] * len(sizes) + [-len(sizes)]
    index = fq.coulomb_branch(cycle, [1] * len(arrows), fi, single_centered=fq.plain_cycle_values(cycle))
    assert index.euler_characteristic() == chern[tuple(size - 1 for size in sizes)]
    return index


@pytest.mark.parametrize(("arrows", "diamond"), [(4, [[1, 0, 1], [0, 20, 0], [1, 0, 1]]), (3, [[1, 1], [1, 1]])])
def test_k3_surface_and_elliptic_curve(arrows, diamond):
    triangle = Quiver.cycle(arrows, arrows, arrows)
    assert (
        fq.coulomb_branch(triangle, (1, 1, 1), single_centered=fq.plain_cycle_values(triangle)).hodge_numbers()
        == diamond
    )


@mostly_nonzero
def test_every_plain_cycle_is_found(rng):
    dsz = random_dsz(rng, 6, -1, 1)
    plain = set()
    for nodes in (nodes for size in range(3, 7) for nodes in combinations(range(6), size)):
        part = submatrix(dsz, nodes)
        if all(sum(map(abs, row)) == 2 for row in part) and len(find_cycle(part)) == len(nodes) + 1:
            plain.add(tuple(int(node in nodes) for node in range(6)))
    assert set(fq.plain_cycle_values(dsz)) == plain
    return plain


@pytest.mark.parametrize("arrows", [(3, 3), (3, 0, 3), (3, 3, 1.5), 7, (10**9, 3, 3)])
def test_refusals(arrows):
    with pytest.raises(fq.InputError):
        fq.cyclic_single_centered(arrows)
