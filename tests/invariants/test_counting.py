from math import comb

import pytest

import flintquiver as fq
from flintquiver import Quiver, y
from flintquiver.quivers.lattice import box_size, expected_dimension
from flintquiver.quivers.stability import generic_slope
from tests.closed_forms import grassmannian
from tests.properties import mostly_nonzero, random_case


def random_arrows(rng, cells):
    """Any quiver: edge loops and 2-cycles included."""
    while box_size(dim := tuple(rng.randint(1, 4) for _ in range(rng.randint(1, 3)))) > cells:
        pass
    return [[rng.choice((0, 1, 1, 2, 3)) for _ in dim] for _ in dim], dim


def test_one_loop():
    assert [fq.higgs_branch([[1]], (rank,), zero_potential=True) for rank in (1, 2, 3)] == [-y, 0, 0]


@mostly_nonzero
def test_zero_potential_by_all_three_routes(rng):
    arrows, dim = random_arrows(rng, 20)
    if rng.random() < 0.3:
        arrows = [[max(arrows[i][j], arrows[j][i]) for j in range(len(dim))] for i in range(len(dim))]
    fi = rng.choice([None, generic_slope(tuple(rng.randint(-9, 9) for _ in dim), dim)])
    index = fq.higgs_branch(arrows, dim, fi, zero_potential=True)
    for method in ("literal", "abelianization"):
        assert fq.higgs_branch(arrows, dim, fi, zero_potential=True, method=method) == index
    return index


@mostly_nonzero
def test_kac_polynomials_do_not_depend_on_the_orientation(rng):
    arrows, dim = random_arrows(rng, 30)
    turned = [list(row) for row in arrows]
    for i in range(len(dim)):
        for j in range(i):
            turned[i][j] = rng.randint(0, total := arrows[i][j] + arrows[j][i])
            turned[j][i] = total - turned[i][j]
    polynomial = fq.kac_polynomial(arrows, dim)
    assert fq.kac_polynomial(turned, dim) == polynomial
    if polynomial:
        assert max(polynomial.coefficients().items()) == ((2 * expected_dimension(arrows, dim), 0), 1)
    return polynomial


@pytest.mark.parametrize(
    ("quiver", "dim", "value"),
    [
        (Quiver.kronecker(2), (4, 5), 1),
        (Quiver.kronecker(3), (3, 8), 1),
        (Quiver.subspace(3), (1, 1, 1, 2), 1),
        (Quiver.cycle(1, 1, 1), (2, 2, 1), 1),
        (Quiver.kronecker(2), (1, 3), 0),
        (Quiver.subspace(4), (1, 1, 1, 1, 2), y**2 + 4),
        ([[1]], (5,), y**2),
        ([[2]], (2,), y**10 + y**6),
    ],
)
def test_kac_polynomials_of_known_roots(quiver, dim, value):
    assert fq.kac_polynomial(quiver, dim) == value


@pytest.mark.parametrize("loops", [1, 2, 3, 4])
def test_fuss_catalan_numbers(loops):
    for rank in range(1, 7):
        expected = comb(loops * rank, rank) // ((loops - 1) * rank + 1)
        assert fq.framed_invariant([[loops]], (rank,), (1,)).euler_characteristic() == expected


@mostly_nonzero
def test_a_smooth_model_over_a_fine_moduli_space_is_a_projective_bundle(rng):
    dsz, dim, fi = random_case(rng, cells=40)
    while 1 not in dim:
        dsz, dim, fi = random_case(rng, cells=40)
    fi, framing = generic_slope(fi, dim), [rng.randint(1, 2) for _ in dim]
    index = fq.higgs_branch(dsz, dim, fi)
    fibre = grassmannian(1, sum(a * b for a, b in zip(dim, framing, strict=True)))
    assert fq.framed_invariant(dsz, dim, framing, fi) == index * fibre
    return index


@pytest.mark.parametrize("call", [fq.kac_polynomial, lambda *problem: fq.higgs_branch(*problem, zero_potential=True)])
def test_huge_jobs_are_refused(call):
    for problem in (([[2]], (10**5,)), ([[10**12]], (1,))):
        with pytest.raises(fq.SizeLimitError):
            call(*problem)


def test_the_estimates_count_the_terms_of_the_result():
    fq.set_time_limit(2)
    with pytest.raises(fq.SizeLimitError, match="would take"):
        fq.kac_polynomial(fq.Quiver.kronecker(10**6), (1, 1))
    fq.set_memory_limit("64GB")
    with pytest.raises(fq.SizeLimitError, match="would take"):
        fq.higgs_branch(fq.Quiver.cycle(10**6, 10**6, 10**6), (1, 1, 1), zero_potential=True)
