"""Published series and classical spaces, by each route that reaches them."""

import pytest

import flintquiver as fq
from tests.closed_forms import grassmannian
from tests.geometry.sheaves.closed_forms import PICARD_RANKS, goettsche, yoshioka
from tests.properties import mostly_nonzero


@pytest.mark.parametrize("name", PICARD_RANKS)
def test_goettsches_formula_from_the_quiver(name):
    size = PICARD_RANKS[name]
    for points in range(4 if size <= 2 else 3 if size <= 5 else 2):
        assert fq.sheaf_index(name, 1, 0, points, method="quiver") == goettsche(size, points)


@pytest.mark.parametrize("name", ["P2", "F0", "F1"])
def test_goettsches_formula_from_the_closed_formula(name):
    for points in (0, 1, 2, 7, 30):
        assert fq.sheaf_index(name, 1, 0, points, method="ruled") == goettsche(PICARD_RANKS[name], points)


@pytest.mark.parametrize("name", PICARD_RANKS)
def test_rank_one_against_the_expanded_product(name):
    for points in (*range(9), 12, 26):
        assert fq.sheaf_index(name, 1, 0, points) == goettsche(PICARD_RANKS[name], points)
    assert fq.sheaf_index(name, 1, 0, -1) == 0


@mostly_nonzero
def test_rank_one_against_the_quiver(rng):
    surface = fq.Surface.named(rng.choice(list(PICARD_RANKS)))
    c1, points = (
        [rng.randint(-9, 9) for _ in surface.form],
        rng.choice((-1, 0, 1, 1, 2 if len(surface.form) < 5 else 1)),
    )
    index = fq.sheaf_index(surface, 1, c1, points)
    assert index == fq.sheaf_index(surface, 1, c1, points, method="quiver")
    return index


def test_rank_one_takes_a_polarization_that_the_collection_cannot_serve():
    sheaf, polarization = ("dP7", 1, "H", 2), (100, *[-1] * 7)
    assert fq.sheaf_index(*sheaf, polarization=polarization) == goettsche(8, 2)
    with pytest.raises(fq.PolarizationError, match="the same for all"):
        fq.sheaf_index(*sheaf, polarization=polarization, method="quiver")


def test_yoshiokas_series_of_rank_two():
    for c2 in (1, 2, 3, 4, 12):
        assert fq.sheaf_index("P2", 2, -1, c2) == yoshioka(c2) != 0
    assert fq.sheaf_index("P2", 2, -1, 4, method="quiver") == yoshioka(4)


@pytest.mark.parametrize("method", ["quiver", "ruled"])
def test_singular_and_empty_spaces_on_the_plane(method):
    # The jumping lines of a sheaf with c1 = 0 and c2 = 2 are a conic, so the space is P⁵.
    assert fq.sheaf_index("P2", 2, 0, 2, method=method) == grassmannian(1, 6)
    # The last two have a dimension that is not negative, and lie below the curve of Drézet and Le Potier.
    for rank, c1, c2 in [(1, 0, -1), (2, 0, 0), (2, -1, 0), (4, -2, 3), (2, 0, 1), (3, 0, 2)]:
        assert fq.sheaf_index("P2", rank, c1, c2, method=method) == 0


@pytest.mark.parametrize(("rank", "c1"), [(1, 7), (2, 1), (5, 2), (13, 5)])
def test_exceptional_bundles_have_markov_ranks_and_are_rigid(rank, c1):
    c2 = (rank - 1) * (c1**2 + rank + 1) // (2 * rank)
    assert fq.sheaf_index("P2", rank, c1, c2) == 1


@pytest.mark.parametrize("method", ["auto", "quiver", "scattering"])
def test_plane_curves(method):
    assert fq.sheaf_index("P2", 0, 1, chi=5, method=method) == grassmannian(1, 3)
    assert fq.sheaf_index("P2", 0, 2, chi=0, method=method) == grassmannian(1, 6)
    # The universal cubic is a bundle of P⁸ over the plane.
    assert fq.sheaf_index("P2", 0, 3, method=method) == grassmannian(1, 3) * grassmannian(1, 9)


def test_gopakumar_vafa_invariants_of_local_p2():
    """Katz, Klemm and Vafa, arXiv:hep-th/9910181."""
    assert [fq.sheaf_index("P2", 0, degree).unrefined() for degree in (4, 5)] == [-192, 1695]
