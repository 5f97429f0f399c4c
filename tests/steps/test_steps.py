import json
from fractions import Fraction

import pytest

import flintquiver as fq
from flintquiver import OmS, Quiver, steps, t, y
from flintquiver.quivers.lattice import dot
from tests import closed_forms
from tests.properties import mostly_nonzero, on_wall, random_case, random_dsz

NODES = [(1, 0, 0), (0, 1, 0), (0, 0, 1)]


@mostly_nonzero
def test_step_by_step_equals_coulomb_branch(rng):
    dsz, dim, fi = random_case(rng, cycles=rng.random() < 0.8, rank=5, cells=18)
    formula = steps.drop_without_cycles(steps.coulomb_formula(dim), dsz)
    formula = steps.set_nodes(steps.drop_without_cycles(steps.expand_totals(formula), dsz))
    index = steps.evaluate(steps.evaluate_three_center_h(formula, dsz), dsz, fi)
    assert index == fq.coulomb_branch(dsz, dim, fi)
    return index


def test_step_by_step_on_a_double_cover():
    triangle = Quiver.cycle(3, 4, 4)
    index = steps.evaluate(steps.coulomb_formula((2, 2, 2)), triangle, (5, 2, -7))
    assert index == fq.coulomb_branch(triangle, (2, 2, 2), (5, 2, -7), generalized=True)


def test_solving_for_h_by_hand():
    triangle, known = Quiver.cycle(4, 3, 2), {}
    for dim in steps.subquivers((1, 2, 2)):
        formula = steps.evaluate(steps.expand_totals(steps.coulomb_formula(dim)), triangle, only="CoulombIndex")
        known |= steps.solve_h(steps.h_coefficients(formula, dim), known)
    assert formula.substitute(symbols=known) == fq.coulomb_branch(triangle, (1, 2, 2), generalized=True)
    assert all(known[steps.H(*key)] == value for key, value in fq.h_factors(triangle, (1, 2, 2)).items())
    with pytest.raises(fq.InputError, match="still holds"):
        steps.solve_h(steps.h_coefficients(formula, dim))


@mostly_nonzero
def test_three_center_h_in_closed_form(rng):
    dsz = Quiver.cycle(*(rng.randint(2, 5) for _ in range(3))).dsz if rng.random() < 0.8 else random_dsz(rng, 3, -2, 2)
    parts = NODES if rng.random() < 0.7 else [[rng.randint(0, 1) + rank for rank in node] for node in NODES]
    options = {"perturbed": rng.choice([None, random_dsz(rng, 3, -9, 9)])}
    h = steps.evaluate_three_center_h(steps.H(parts, (1, 1, 1)), dsz, **options)
    assert h == fq.h_factor(dsz, parts, (1, 1, 1), **options)
    return h


@pytest.mark.parametrize("charge", [(1, 2), (2, 2), (4, 0), (6, 6)])
def test_conversions_undo_each_other(charge):
    omega, rational = steps.Omega(charge).adams(2), steps.OmegaBar(charge)
    assert steps.rational_to_integer(steps.integer_to_rational(omega)) == omega
    assert steps.stack_to_rational(steps.rational_to_stack(rational)) == rational


@mostly_nonzero
def test_the_higgs_branch_step_by_step(rng):
    dsz, dim, fi = random_case(rng, cells=30)
    generic = {"fi": fi, "towards": [rng.randint(-(10**9), 10**9) for _ in dim]}
    index = steps.evaluate(steps.rational_to_stack(steps.integer_to_rational(steps.Omega(dim))), dsz, **generic)
    assert index == fq.higgs_branch(dsz, dim, fi)
    stack = steps.stack_to_rational(steps.StackInvariant(dim))
    assert steps.evaluate(stack, dsz, **generic) == fq.stack_invariant(dsz, dim, **generic)
    return index


def test_fugacities():
    both = OmS(1, 1) * OmS(1, 1, adams=2)
    assert [str(steps.drop_fugacities(both, name)) for name in ("y", "t", "yt")] == [
        "OmS(1,1;t)*OmS(1,1;t^2)",
        "OmS(1,1;y)*OmS(1,1;y^2)",
        "OmS(1,1;1)^2",
    ]
    assert steps.restore_fugacities(steps.drop_fugacities(both, "t")) == both
    assert steps.drop_fugacities(both, "t").substitute(symbols={(1, 1): y + t}) == (y + 1) * (y**2 + 1)
    with pytest.raises(fq.InputError, match="lost both"):
        steps.restore_fugacities(steps.drop_fugacities(both, "yt"))


def test_every_kind_of_symbol_survives_json():
    formula = steps.drop_fugacities(steps.expand_totals(steps.coulomb_formula((2, 2)))) + steps.StackInvariant(1, 2)
    assert fq.from_dict(json.loads(json.dumps(formula.to_dict()))) == formula


@mostly_nonzero
def test_random_fi(rng):
    dsz, dim, _ = random_case(rng, cycles=True)
    fi = steps.random_fi(dsz, dim, seed := rng.randrange(100))
    assert dot(fi, dim) == 0 and max(map(abs, fi)) <= 1 and not on_wall(dsz, dim, fi)
    assert steps.random_fi(dsz, dim, seed) == fi != steps.random_fi(dsz, dim, seed + 1)
    return any(fi)


def test_utilities():
    assert steps.symmetry_factor([(1, 0), [1, 0], (0, 1), (1, 0)]) == Fraction(1, 6)
    assert [len(steps.partitions_with_multiplicities((n,))) for n in range(1, 6)] == [1, 3, 5, 11, 17]
    assert all(steps.grassmannian(k, 6) == closed_forms.grassmannian(k, 6) for k in range(8))
    for charge in ((10**9,), (1,) * 14, (30, 30)):
        with pytest.raises(fq.SizeLimitError):
            steps.coulomb_formula(charge)


def test_charges_with_a_huge_common_factor():
    half = steps.OmegaBar(2**59, 0).adams(2)
    assert steps.integer_to_rational(steps.Omega(2**60, 0)) == steps.OmegaBar(2**60, 0) - half / (2 * y + 2 / y)
    assert len(steps.integer_to_rational(steps.Omega(10**18, 10**18)).to_dict()["terms"]) == 4
    assert steps.rational_to_integer(steps.integer_to_rational(steps.Omega(36, 72))) == steps.Omega(36, 72)
    for function, argument in [
        (steps.integer_to_rational, steps.Omega(10**18 + 9, 0)),
        (steps.rational_to_integer, steps.OmegaBar(10**18, 10**18)),
        (steps.rational_total, (10**18, 10**18)),
    ]:
        with pytest.raises(fq.SizeLimitError, match="common factor"):
            function(argument)
    fq.set_memory_limit("1MB")
    with pytest.raises(fq.SizeLimitError, match="smaller charge"):
        steps.rational_to_stack(steps.OmegaBar(25, 25))


def test_charges_by_label_and_values_as_text():
    triangle = Quiver(Quiver.cycle(3, 4, 5).dsz, ["a", "b", "c"])
    charges = [{"c": 1}, {"a": 1}, {"b": 1}]
    assert fq.h_factor(triangle, charges, (1, 1, 1)) == -2 / (y - 1 / y) ** 2
    assert steps.dsz_of_charges(triangle, charges[:2]) == ((0, 5), (-5, 0))
    assert fq.collinear_index(triangle, {"c": -3, "a": 2, "b": 1}) == fq.collinear_index(triangle, (2, 1, -3)) != 0
    assert steps.set_nodes("OmS(1,0) + OmS(2,0)") == 1 == fq.minimal_modification("1/(1 - y)")
    given = fq.coulomb_breakdown(triangle, (1, 1, 1), h_values={(tuple(NODES), (1, 1, 1)): "-2/(y - 1/y)^2"})
    assert given.total == fq.coulomb_branch(triangle, (1, 1, 1))
