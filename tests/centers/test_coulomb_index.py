from fractions import Fraction

import pytest

import flintquiver as fq
from flintquiver import Quiver, y
from flintquiver.quivers.lattice import apply
from tests.plain_index import plain_coulomb_index
from tests.properties import mostly_nonzero, on_wall, random_dsz


def random_centers(rng, largest, lowest=-2):
    """Small entries, so that ties are common."""
    size = rng.randint(1, largest)
    while True:
        dsz, noise = random_dsz(rng, size, lowest, 3), rng.choice((0, 20))
        fi = [7 * value + rng.randint(-noise, noise) for value in apply(dsz, (1,) * size)]
        if not on_wall(dsz, (1,) * size, fi):
            return dsz, fi


@mostly_nonzero
def test_subsets_equal_orderings(rng):
    dsz, fi = random_centers(rng, 6)
    index = fq.coulomb_index(dsz, fi)
    assert fq.coulomb_index(dsz, fi, method="literal") == index == fq.coulomb_index(dsz, fi, perturbed=dsz)
    return index


@mostly_nonzero
def test_subsets_equal_orderings_under_a_users_deformation(rng):
    dsz, fi = random_centers(rng, 6)
    noise = random_dsz(rng, len(fi), -5, 5)
    perturbed = [[a + Fraction(b, 1000) for a, b in zip(*rows, strict=True)] for rows in zip(dsz, noise, strict=True)]
    index = fq.coulomb_index(dsz, fi, perturbed=perturbed)
    assert fq.coulomb_index(dsz, fi, perturbed=perturbed, method="literal") == index
    return index


@mostly_nonzero
def test_subsets_equal_the_numerical_count(rng):
    dsz, fi = random_centers(rng, rng.choice((4, 4, 4, 4, 5)))
    index = fq.coulomb_index(dsz, fi)
    assert fq.coulomb_index(dsz, fi, method="numerical") == index
    return index


@mostly_nonzero
def test_without_cycles_it_equals_the_sign_formula_and_the_higgs_branch(rng):
    dsz, fi = random_centers(rng, 6, lowest=0)
    index = fq.coulomb_index(dsz, fi)
    assert fq.coulomb_index(dsz, fi, method="signs") == index == fq.higgs_branch(dsz, (1,) * len(fi), fi)
    return index


def test_a_tie_follows_the_deformation():
    dsz, fi = Quiver.cycle(2, 3, 5), (3, 1, -4)
    inside, outside = (
        fq.coulomb_index(dsz, fi, perturbed=[[0, 2, -side], [-2, 0, 3], [side, -3, 0]]) for side in (4.999, 5.001)
    )
    assert inside - outside == 2 / (y - 1 / y) ** 2


@pytest.mark.parametrize(
    ("dsz", "fi", "options", "error"),
    [
        (Quiver.kronecker(2), (0, 0), {}, fq.WallError),
        (Quiver.cycle(1, 1, 1), None, {"method": "signs"}, fq.OrientedCycleError),
        (Quiver.kronecker(2), None, {"perturbed": [[0]]}, fq.QuiverError),
        (Quiver.subspace(12), None, {"method": "literal"}, fq.SizeLimitError),
        (Quiver.subspace(6), None, {"method": "numerical"}, fq.SizeLimitError),
        (Quiver.subspace(40), None, {}, fq.SizeLimitError),
        (Quiver.kronecker(10**12), None, {}, fq.SizeLimitError),
    ],
)
def test_refusals(dsz, fi, options, error):
    with pytest.raises(error):
        fq.coulomb_index(dsz, fi, **options)


@mostly_nonzero
def test_packed_subsets_equal_plain_ones(rng):
    dsz, fi = random_centers(rng, 8)
    index = fq.coulomb_index(dsz, fi)
    assert plain_coulomb_index(dsz, fi) == index
    return index
