from fractions import Fraction

import pytest

import flintquiver as fq
from flintquiver import OmS, Quiver, t, y
from flintquiver.literal.h_factors import Constituent, HFactors
from flintquiver.literal.indices import DeformedQuiver
from flintquiver.quivers.lattice import apply
from flintquiver.quivers.problem import read_problem
from tests.properties import charges, mostly_nonzero, on_wall, random_case, random_dsz

TRIANGLE = Quiver.cycle(3, 3, 3)
NODES = ((0, 0, 1), (0, 1, 0), (1, 0, 0))


@mostly_nonzero
def test_literal_equals_fast_with_cycles_under_several_deformations(rng):
    case = random_case(rng, cycles=True, rank=6, cells=32)
    index = fq.coulomb_branch(*case)
    assert fq.coulomb_branch(*case, method="literal") == index
    for bound in (1, 1000):
        noise = random_dsz(rng, len(case.dim), -bound, bound)
        assert fq.coulomb_breakdown(*case, perturbed=noise).total == index
    return index


@mostly_nonzero
def test_literal_equals_fast_on_non_primitive_triangles(rng):
    dsz = Quiver.cycle(*(rng.randint(1, 5) for _ in range(3))).dsz
    fi = [rng.randint(-999, 999) for _ in range(3)]
    index = fq.coulomb_branch(dsz, (2, 2, 2), fi, towards=apply(dsz, (2, 2, 2)))
    assert fq.coulomb_branch(dsz, (2, 2, 2), fi, towards=apply(dsz, (2, 2, 2)), method="literal") == index
    return index


@pytest.mark.parametrize("arrows", [(3, 3, 3), (2, 1, 1)])
def test_literal_equals_fast_on_a_triple_cover(arrows):
    arguments = Quiver.cycle(*arrows), (3, 3, 3), (5, 2, -7)
    assert fq.coulomb_branch(*arguments, method="literal") == fq.coulomb_branch(*arguments) != 0


@mostly_nonzero
def test_literal_equals_fast_with_given_values(rng):
    case = random_case(rng, cycles=True, rank=6, cells=32)
    values = {charge: rng.choice([2, -1, t + y**2, Fraction(1, 3)]) for charge in charges(fq.coulomb_branch(*case))[:3]}
    index = fq.coulomb_branch(*case, single_centered=values, unknown="zero")
    assert fq.coulomb_branch(*case, single_centered=values, unknown="zero", method="literal") == index
    return index


@mostly_nonzero
def test_h_does_not_depend_on_fi(rng):
    dsz = Quiver.cycle(*(rng.randint(3, 6) for _ in range(3))).dsz
    extra = rng.choices([*NODES, (1, 1, 1), (1, 2, 0)], k=rng.randint(0, 2))
    product = tuple(sorted(Constituent(charge, rng.choice((1, 1, 1, 2))) for charge in [*NODES, *extra]))

    def random_stability(charge):
        while on_wall(dsz, charge, fi := [rng.randint(-999, 999) for _ in range(3)]):
            pass
        problem = read_problem(dsz, charge, fi, None)
        return problem.embed(problem.stability)

    h = HFactors(DeformedQuiver(dsz, (0, 1, 2), 20, None), random_stability)(product)
    assert h == fq.h_factor(dsz, *zip(*product, strict=True))
    assert h.substitute(y=1 / y) == h and fq.minimal_modification(h) == 0
    return h


def test_three_center_h():
    assert fq.h_factor(Quiver.cycle(4, 4, 4), NODES, (1, 1, 1)) == -2 / (y - 1 / y) ** 2
    assert fq.h_factor(TRIANGLE, NODES, (1, 1, 1)) == (y + 1 / y) / (y - 1 / y) ** 2
    assert fq.h_factor(Quiver.cycle(1, 1, 5), NODES, (1, 1, 1)) == 0 == fq.h_factor(TRIANGLE, NODES[:2], (1, 2))


def test_a_quiver_without_cycles_has_no_h_in_any_node_order():
    assert fq.h_factors([[0, 0, 0], [2, 0, 0], [0, 2, 0]], (2, 1, 2)) == {}


@mostly_nonzero
def test_listed_h_are_those_of_h_factor_and_give_the_index(rng):
    case = random_case(rng, cycles=True, rank=5, cells=24)
    table = fq.h_factors(case.dsz, case.dim)
    for key in rng.sample(list(table), min(3, len(table))):
        assert fq.h_factor(case.dsz, *key) == table[key]
    assert fq.coulomb_breakdown(*case, h_values=table).total == fq.coulomb_branch(*case)
    return table


def test_the_users_h_is_used():
    index = fq.coulomb_breakdown(TRIANGLE, (1, 1, 1), (3, 1, -4), h_values={(NODES[::-1], (1, 1, 1)): 7}).total
    assert index == fq.coulomb_index(TRIANGLE, (3, 1, -4)) + 7 + OmS(1, 1, 1)
    for table in ([1], {NODES: 1}, {(NODES[:2], (1, 1)): 1}, {(NODES, (1, 1)): 1}, {(NODES, (1, 1, 1)): 0.5}):
        with pytest.raises(fq.InputError):
            fq.coulomb_breakdown(TRIANGLE, (1, 1, 1), h_values=table)


def test_breakdown_adds_up():
    breakdown = fq.coulomb_breakdown(TRIANGLE, (2, 2, 2), (3, 1, -4))
    assert sum(term.contribution for term in breakdown.terms) == fq.coulomb_branch(TRIANGLE, (2, 2, 2), (3, 1, -4))
    for term in breakdown.terms:
        assert [term.cover * sum(ranks) for ranks in zip(*term.centers, strict=True)] == [2, 2, 2]
        factor = {1: 1, 2: -1 / (2 * (y + 1 / y))}[term.cover]
        assert term.contribution == factor * (term.coulomb_index * term.symmetry_factor * term.weight).adams(term.cover)
    assert min(term.symmetry_factor for term in breakdown.terms) == Fraction(1, 8)


def test_minimal_modification():
    assert fq.minimal_modification(t / (y**3 - y**4) + OmS(1, 1) * (5 + y)) == (
        t * sum(y**k for k in range(-3, 4)) + 5 * OmS(1, 1)
    )
    with pytest.raises(fq.InputError, match="t in a denominator"):
        fq.minimal_modification(1 / (t - y))


def test_many_nodes_are_refused_before_the_quiver_is_deformed(monkeypatch):
    monkeypatch.setattr("flintquiver.literal.indices.lexicographic", lambda *_, **__: pytest.fail("deformed"))
    quiver, dim = Quiver.cycle(*[1] * 70), (1,) * 70
    fq.set_memory_limit("10 MB")
    for call in (
        lambda: fq.h_factors(quiver, dim),
        lambda: fq.h_factor(quiver, [dim] * 3, (1, 1, 1)),
        lambda: fq.coulomb_breakdown(quiver, dim),
        lambda: fq.with_multiplier(fq.coulomb_branch, quiver, dim),
        lambda: fq.steps.drop_without_cycles(OmS(dim), quiver),
    ):
        with pytest.raises(fq.SizeLimitError):
            call()


def test_the_parts_of_the_formula_take_a_generic_superpotential():
    k3 = Quiver.cycle(4, 4, 4), (1, 1, 1)
    assert fq.coulomb_breakdown(*k3, unknown="generic").total == y**-2 + t**-2 + 20 + t**2 + y**2
    assert fq.h_factors(*k3, unknown="generic") == {(NODES, (1, 1, 1)): -2 / (y - 1 / y) ** 2}
