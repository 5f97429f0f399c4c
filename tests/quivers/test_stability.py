import pickle
from fractions import Fraction

import numpy as np
import pytest
from flint import fmpq

import flintquiver as fq
from flintquiver.quivers.lattice import bilinear, box, dot, ray
from flintquiver.quivers.problem import read_problem
from tests.properties import mostly_nonzero, on_wall, random_case

CHAIN = [[0, 2, 1], [0, 0, 3], [0, 0, 0]]


@pytest.mark.parametrize(
    "fi",
    [
        (1, 2, -3),
        ("1/6", "1/3", "−1/2"),
        (0.1, 0.2, -0.3),
        np.array([0.1, 0.2, -0.3], dtype=np.float32),
        np.array([10, 20, -30]),
        (Fraction(1, 7), fmpq(2, 7), "-3/7"),
        (101, 102, 97),
    ],
)
def test_forms_of_one_stability(fi):
    assert read_problem(CHAIN, (1, 1, 1), fi, None).stability == (1, 2, -3)


def test_wall_error_names_the_decay_and_both_sides():
    with pytest.raises(fq.WallError, match=r"\(0,1,0\) \+ \(1,0,1\)") as caught:
        fq.higgs_branch(CHAIN, (1, 1, 1), (1, 0, -1))
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.decay == ((0, 1, 0), (1, 0, 1)) and str(error) == str(caught.value)
    sides = [fq.higgs_branch(CHAIN, (1, 1, 1), fi) for fi in error.nearby]
    assert sides == [fq.higgs_branch(CHAIN, (1, 1, 1), (1, 0, -1), towards=(0, sign, 0)) for sign in (1, -1)]
    assert sides[0] != sides[1]


def test_a_direction_along_the_wall_does_not_leave_it():
    with pytest.raises(fq.WallError):
        fq.coulomb_branch(CHAIN, (1, 1, 1), (1, 0, -1), towards=(2, 1, 0))


@mostly_nonzero
def test_walls_are_found_and_left_as_defined(rng):
    dsz, dim, _ = random_case(rng, cycles=True)
    fi = [rng.randint(-3, 3) for _ in dim]
    if rng.random() < 0.8:
        # Project onto the hyperplane where some charge has the slope of the whole.
        part = [rng.randint(0, rank) for rank in dim]
        normal = [a * sum(dim) - b * sum(part) for a, b in zip(part, dim, strict=True)]
        fi = [value * dot(normal, normal) - dot(fi, normal) * entry for value, entry in zip(fi, normal, strict=True)]

    def height(form, charge):
        return dot(form, charge) * sum(dim) - dot(form, dim) * sum(charge)

    wall = any(height(fi, charge) == 0 and bilinear(dsz, charge, dim) for charge in box(dim))
    assert on_wall(dsz, dim, fi) == wall
    if wall:
        with pytest.raises(fq.WallError) as caught:
            fq.stack_invariant(dsz, dim, fi)
        above, below = caught.value.nearby
        assert height(above, caught.value.decay[0]) * height(below, caught.value.decay[0]) < 0
        for side in (above, below):
            assert not on_wall(dsz, dim, side)
            assert all(height(side, charge) * height(fi, charge) > 0 for charge in box(dim) if height(fi, charge))
    return wall


@mostly_nonzero
def test_the_generic_form_vanishes_only_on_the_ray(rng):
    problem = read_problem(*random_case(rng), None)
    cells = list(box(problem.ranks))[1:]
    assert [cell for cell in cells if not dot(problem.generic_stability, cell)] == ray(problem.ranks)
    assert all(
        dot(problem.generic_stability, cell) * height > 0 for cell in cells if (height := dot(problem.stability, cell))
    )
    return any(problem.stability)
