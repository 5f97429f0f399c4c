from fractions import Fraction
from itertools import pairwise

import pytest

import flintquiver as fq
from flintquiver.centers import numerical
from flintquiver.centers.intervals import interval_sums, intervals
from tests.properties import mostly_nonzero, random_dsz


def random_centers(rng, largest, *, scaling=False):
    """A matrix and FI parameters without ties. F and G are mostly zero, so four zeros in five are drawn again."""
    size, bound = rng.randint(2, largest), rng.choice((3, 30, 1000))
    wanted = rng.random() < 0.8
    while True:
        dsz = [list(row) for row in random_dsz(rng, size, -bound, bound)]
        if scaling:
            dsz[0][-1] -= interval_sums(dsz)[0][-1]
            dsz[-1][0] = -dsz[0][-1]
        partial_sums = [rng.choice((-1, 1)) * rng.randint(1, bound) for _ in range(size - 1)]
        fi = [after - before for before, after in pairwise([0, *partial_sums, 0])]
        sums = interval_sums(dsz)
        if sum(not sums[first][last] for first, last in intervals(size)) == scaling:
            value = fq.scaling_index(dsz) if scaling else fq.collinear_index(dsz, fi)
            if value or not wanted:
                return dsz, fi, value


@mostly_nonzero
def test_f_equals_both_recursions(rng):
    dsz, fi, value = random_centers(rng, 8)
    assert fq.collinear_index(dsz, fi, method="literal") == value
    assert fq.collinear_index(dsz, fi, method="second_recursion") == value
    return value


@mostly_nonzero
def test_g_equals_its_recursion(rng):
    dsz, _, value = random_centers(rng, 8, scaling=True)
    assert fq.scaling_index(dsz, method="literal") == value
    return value


@mostly_nonzero
def test_f_equals_the_numerical_count(rng):
    dsz, fi, value = random_centers(rng, 5)
    assert fq.collinear_index(dsz, fi, method="numerical") == value
    return value


@mostly_nonzero
def test_g_equals_the_numerical_count(rng):
    dsz, _, value = random_centers(rng, 6, scaling=True)
    assert fq.scaling_index(dsz, method="numerical") == value
    return value


def forces(dsz, positions):
    return [
        sum(entry / abs(x - other) for entry, other in zip(row, positions, strict=True) if entry)
        for row, x in zip(dsz, positions, strict=True)
    ]


@mostly_nonzero
def test_solutions_solve_the_users_equations(rng):
    dsz, fi, _ = random_centers(rng, 4)
    dsz, fi = [[Fraction(entry, 7) for entry in row] for row in dsz], [Fraction(3 * value, 5) for value in fi]
    solutions, _ = fq.collinear_solutions(dsz, fi, all_orderings=True)
    for positions, _ in solutions:
        assert min(positions) == 0 and forces(dsz, positions) == pytest.approx(fi, rel=1e-5, abs=1e-5)
    return solutions


def test_six_centers_numerically():
    dsz = [[(j > i) * (1 + i * j) for j in range(6)] for i in range(6)]
    assert fq.collinear_solutions(dsz, (5, 3, 1, -2, -3, -4)).signed_count() == 1


def test_solutions_that_cancel_are_both_found():
    dsz, fi = [[0, -2, 10], [2, 0, 1], [-10, -1, 0]], (3, 3, -6)
    (first, second), complete = fq.collinear_solutions(dsz, fi)
    assert complete and first.positions + second.positions == pytest.approx((0, 1, 2, 0, 2, 2.5))
    assert first.hessian_sign + second.hessian_sign == 0 == fq.collinear_index(dsz, fi)


def test_scaling_solution():
    (solution,), complete = fq.scaling_solutions([[0, 2, -5], [-2, 0, 3], [5, -3, 0]])
    assert complete and solution.positions == pytest.approx((0, 0.4, 1))


def test_a_continuous_family_is_not_called_complete():
    assert not fq.collinear_solutions([[0, 2, -5], [-2, 0, 3], [5, -3, 0]], (0, 0, 0)).complete


def test_a_lost_path_is_reported(monkeypatch):
    monkeypatch.setattr("flintquiver.centers.homotopy._MOST_STEPS", 3)
    with pytest.raises(fq.UncertainError, match="cannot be sure"):
        fq.collinear_index([[0, 1, 3], [-1, 0, 2], [-3, -2, 0]], (2, 1, -3), method="numerical")


def test_rational_entries_and_one_center():
    assert fq.collinear_index([[0, "-1/2"], [0.5, 0]], ("-1/3", "1/3")) == -1
    assert {fq.collinear_index([[0]], (0,), method=name) for name in ("auto", "literal", "numerical")} == {1}


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: fq.collinear_index([[0, 2, -5], [-2, 0, 3], [5, -3, 0]], (2, 1, -3)), fq.TieError, "centers 0 to 2"),
        (lambda: fq.collinear_index([[0, 2, 1], [0, 0, 3], [0, 0, 0]], (1, -1, 0)), fq.TieError, "FI.*centers 0 to 1"),
        (lambda: fq.scaling_index([[0, 2, -2], [-2, 0, 0], [2, 0, 0]]), fq.TieError, "centers 1 to 2"),
        (lambda: fq.scaling_index([[0, "1/2"], ["-1/2", 0]]), fq.QuiverError, "not 1/2"),
        (lambda: fq.scaling_index([[0]]), fq.QuiverError, "two or more"),
        (lambda: fq.collinear_index([[0, 1], [1, 0]], (1, -1)), fq.QuiverError, "not antisymmetric"),
        (lambda: fq.collinear_index([[0]], (0,), method="guess"), fq.InputError, "second_recursion"),
        (lambda: fq.collinear_solutions([[0] * 7] * 7, range(7)), fq.SizeLimitError, f"up to {numerical.MAX_CENTERS}"),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()


@pytest.mark.parametrize("all_orderings", [False, True])
@pytest.mark.parametrize("power", [400, 309, -308, -400])
def test_distances_that_floats_cannot_hold(power, all_orderings):
    distance = Fraction(10) ** power
    dsz = [[0, distance], [-distance, 0]]
    with pytest.raises(fq.SizeLimitError, match=rf"10\^{power} apart"):
        fq.collinear_solutions(dsz, (1, -1), all_orderings=all_orderings)
    assert fq.collinear_solutions(dsz, (distance, -distance)).solutions[0].positions == pytest.approx((0, 1))
    assert fq.collinear_index(dsz, (1, -1), method="numerical") == 1


@pytest.mark.parametrize("power", [308, -307])
def test_the_extreme_distances_that_floats_hold(power):
    distance = Fraction(10) ** power
    (solution,), _ = fq.collinear_solutions([[0, distance], [-distance, 0]], (1, -1))
    assert solution.positions[1] / float(distance) == pytest.approx(1)
