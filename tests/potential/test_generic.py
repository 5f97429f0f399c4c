import pytest

import flintquiver as fq
from flintquiver import Quiver, t, y
from flintquiver.engine import generic as engine
from flintquiver.engine.generic import GenericPlan
from flintquiver.engine.superpotential import Superpotential
from flintquiver.memo.location import current_store
from flintquiver.quivers.problem import read_problem
from tests.closed_forms import hilbert_scheme
from tests.estimates import estimated_microseconds
from tests.generic_cases import NO_CUT, quiver_with_a_hub
from tests.properties import mostly_nonzero

GULLIKSEN_NEGARD = Quiver.cycle(8, 4, 4), (1, 1, 2), (300, -98, -101)
MARKOV, PLANE, K3 = (Quiver.cycle(arrows, arrows, arrows) for arrows in (2, 3, 4))


def by_route(quiver, dim, method):
    return GenericPlan(Superpotential(read_problem(quiver, dim, None, None), None), method=method).run()


def on_triangle(first, second, third):
    return [[0, first, 0], [0, 0, second], [third, 0, 0]]


@mostly_nonzero
def test_the_series_agrees_with_localization(rng):
    """Every case is non-Abelian. Where it is overdetermined, both routes must find the zero that "auto" assumes."""
    overdetermined = rng.random() < 0.15
    arrows, ranks, _ = quiver_with_a_hub(rng, overdetermined=overdetermined)
    values = by_route(arrows, ranks, "series")
    assert values == by_route(arrows, ranks, "localization")
    assert not (overdetermined and ranks in values)
    return ranks in values


@mostly_nonzero
def test_abelian_cycles_are_complete_intersections(rng):
    arrows = [rng.randint(rng.choice((1, 3, 3)), 7) for _ in range(rng.randint(3, 4))]
    ones, value = (1,) * len(arrows), fq.cyclic_single_centered(arrows)
    assert fq.single_centered_invariants(Quiver.cycle(*arrows), ones) == {ones: value}
    return value


@pytest.mark.parametrize(
    ("quiver", "node"),
    [
        (Quiver.cycle(3, 4, 5), 1),
        (Quiver.cycle(4, 4, 3), 0),
        (Quiver.cycle(3, 3, 3), 2),
        (Quiver.cycle(2, 3, 3, 4), 1),
        ([[0, 4, 0, 0], [0, 0, 3, 2], [2, 0, 0, 0], [2, 0, 0, 0]], 3),
    ],
)
def test_mutation_carries_the_invariants_along(quiver, node):
    ones = (1,) * Quiver(quiver).node_count
    [symbol] = fq.mutate_single_centered(fq.OmS(ones), quiver, node).to_dict()["terms"][0]["symbols"]
    mutated, charge = fq.mutate(quiver, ones, None, node, allow_negative=True).quiver, tuple(symbol["charge"])
    value = fq.single_centered_invariants(quiver, ones)[ones]
    assert fq.single_centered_invariants(mutated, charge)[charge] == value != 0


def test_the_gulliksen_negard_threefold():
    """Kapustka and Kapustka, arXiv:0802.3669, give h^{1,1} = 2 and h^{2,1} = 34."""
    diamond = fq.coulomb_branch(*GULLIKSEN_NEGARD, unknown="generic").hodge_numbers()
    assert diamond == [[1, 0, 0, 1], [0, 2, 34, 0], [0, 34, 2, 0], [1, 0, 0, 1]]
    for method in ("auto", "series", "localization"):
        assert fq.chi_y_genus(*GULLIKSEN_NEGARD, method=method) == 32 / y + 32 * y


def test_the_generic_plane_has_an_elliptic_curve_and_the_same_hilbert_scheme():
    with pytest.warns(fq.CompactnessWarning):
        values = fq.single_centered_invariants(PLANE, (2, 2, 2))
    assert len(values) == 8
    assert {charge: value for charge, value in values.items() if value} == {(1, 1, 1): t + 1 / t, (2, 2, 2): t + 1 / t}
    assert fq.coulomb_branch(PLANE, (1, 2, 2), (40, -9, -11), unknown="generic") == hilbert_scheme(2)


def test_every_function_that_takes_unknown():
    quiver, dim, _ = GULLIKSEN_NEGARD
    known = {"single_centered": fq.single_centered_invariants(quiver, dim)}
    for function in (fq.attractor_invariant, fq.table, fq.chambers):
        assert function(quiver, dim, unknown="generic") == function(quiver, dim, **known) != function(quiver, dim)


def test_given_values_take_precedence_and_leave_the_others_alone():
    quiver, dim, fi = Quiver.cycle(7, 5, 4), (1, 1, 2), (3, -1, -1)
    generic = fq.single_centered_invariants(quiver, dim)
    index = fq.coulomb_branch(quiver, dim, fi, unknown="generic", single_centered={(1, 1, 1): 7})
    assert index == fq.coulomb_branch(quiver, dim, fi, single_centered=generic | {(1, 1, 1): 7})
    assert index != fq.coulomb_branch(quiver, dim, fi, unknown="generic")
    assert generic[dim]
    # A value that is given is not computed, so it need not exist.
    index = fq.coulomb_branch(MARKOV, (2, 2, 2), unknown="generic", single_centered={(2, 2, 2): 5})
    assert index == fq.coulomb_branch(MARKOV, (2, 2, 2), unknown="zero", single_centered={(1, 1, 1): 1, (2, 2, 2): 5})


@pytest.mark.parametrize("dim", [(2, 2, 2), (2, 3, 2)])
def test_the_smallest_non_compact_charge_is_named(dim):
    with pytest.raises(fq.NonCompactError, match=r"\(2,2,2\)") as error:
        fq.coulomb_branch(MARKOV, dim, unknown="generic")
    assert error.value.charge == (2, 2, 2)


def test_the_genus_can_exist_above_a_non_compact_charge():
    """The charge (2,2,2) has no DSZ product with any other, so its Ω_S drops out of the index."""
    problem = MARKOV, (2, 2, 3), (-30, 11, 12)
    with pytest.warns(fq.CompactnessWarning, match=r"at \(2,2,3\) up to"):
        assert fq.chi_y_genus(*problem) == fq.coulomb_branch(*problem, unknown="zero") != 0
    with pytest.raises(fq.NonCompactError):
        fq.chi_y_genus(MARKOV, (2, 2, 2))


def test_the_genus_without_cycles_is_the_higgs_branch():
    for dim, method in [((2, 4), "auto"), ((2, 4), "series"), ((1, 2), "localization")]:
        assert fq.chi_y_genus(Quiver.kronecker(4), dim, method=method) == fq.higgs_branch(Quiver.kronecker(4), dim) != 0
    assert fq.single_centered_invariants(Quiver.kronecker(3), (10**6, 10**6)) == {}


def test_localization_says_where_it_does_not_apply():
    assert fq.chi_y_genus(K3, (1, 1, 1), method="localization") == 2 / y**2 + 20 + 2 * y**2
    with pytest.raises(fq.OrientedCycleError, match="rank 1"):
        fq.chi_y_genus(PLANE, (2, 2, 2), method="localization")
    with pytest.raises(fq.RChargeError):
        fq.chi_y_genus(K3, (1, 1, 1), (2, -1, -1), r_charges=on_triangle(0, 0, 1), method="localization")
    for fi in [(-1, 2, -1), (1, 0, -1)]:
        with pytest.raises(fq.StabilityError, match=r"such as fi = \(4,-1,-1\)"):
            fq.chi_y_genus(Quiver.cycle(3, 4, 5), (1, 2, 2), fi, method="localization")
    with pytest.raises(fq.WallError):
        fq.chi_y_genus(Quiver.cycle(5, 4, 3), (1, 1, 1), (-1, 0, 1))


@pytest.mark.parametrize(
    "r_charges",
    [
        on_triangle(2, 0, 0),
        on_triangle("2/3", "2/3", "2/3"),
        on_triangle(-1, 2.5, 0.5),
        [[2 / 4] * 3, [1] * 3, [0.5] * 3],
    ],
)
def test_only_the_charge_of_the_cycle_matters(r_charges):
    assert fq.single_centered_invariants(K3, (1, 1, 1), r_charges=r_charges) == {(1, 1, 1): t**-2 + 18 + t**2}


def test_r_charges_with_labels_are_matched_by_them():
    quiver = Quiver(K3, labels=["a", "b", "c"])
    for r_charges in ("c -> a 2", "c -> a, b -> c"):
        assert fq.chi_y_genus(quiver, (1, 1, 1), r_charges=r_charges) == fq.chi_y_genus(quiver, (1, 1, 1))


@pytest.mark.parametrize(
    ("r_charges", "words"),
    [
        (on_triangle(1, -1, 0), "add up to 0 round the cycle 0 -> 1 -> 2 -> 0"),
        (on_triangle(1, "1/2", 0), "add up to 3/2"),
        (on_triangle(1, 1, "one"), r"\[2\]\[0\] is 'one'"),
        ([[0, 0, 2], [0, 0, 0], [0, 0, 0]], "transposed"),
        ([[0, 2], [0, 0]], "2 rows"),
        ("a -> b 2", "has others"),
        (2, "cannot be read"),
    ],
)
def test_r_charges_that_do_not_fit(r_charges, words):
    with pytest.raises(fq.RChargeError, match=words):
        fq.coulomb_branch(K3, (1, 1, 1), unknown="generic", r_charges=r_charges)


@pytest.mark.parametrize("charge", [3, 4, 10**30])
@pytest.mark.parametrize("quiver", [PLANE, Quiver.cycle(1, 1, 20)])
def test_a_cycle_that_the_superpotential_leaves_out_is_not_compact(quiver, charge):
    with pytest.raises(fq.NonCompactError, match="these R-charges"):
        fq.single_centered_invariants(quiver, (1, 1, 1), r_charges=on_triangle(0, 0, charge))


def test_cycles_without_a_cut():
    with_a_tail = [[*row, 1] for row in NO_CUT] + [[0] * 6]
    with pytest.raises(fq.RChargeError, match=r"nodes 0, 1, 2, 3, 4, so .* r_charges="):
        fq.single_centered_invariants(with_a_tail, (1,) * 6)
    tournament = [[int(0 < (j - i) % 15 < 8) for j in range(15)] for i in range(15)]
    with pytest.raises(fq.RChargeError):
        fq.single_centered_invariants(tournament, (1,) * 15)
    assert any(fq.single_centered_invariants(NO_CUT, (0, 1, 1, 1, 1)).values())


@pytest.mark.parametrize("quiver", [[[1]], [[0, 2], [1, 0]]])
def test_edge_loops_and_two_cycles_are_refused(quiver):
    for function in (fq.single_centered_invariants, fq.chi_y_genus):
        with pytest.raises(fq.OrientedCycleError):
            function(quiver, (1,) * len(quiver))


@pytest.mark.parametrize(
    ("arrows", "dim"), [(3, (9, 9, 9)), (3, (10**6,) * 3), (10**4, (1, 2, 2)), (10**30, (1, 1, 1)), (60, (1, 20, 20))]
)
def test_large_jobs_are_refused(arrows, dim):
    for function in (fq.single_centered_invariants, fq.chi_y_genus):
        with pytest.raises(fq.SizeLimitError):
            function(Quiver.cycle(arrows, arrows, arrows), dim)


@pytest.mark.parametrize("size", [30, 200])
def test_many_nodes_are_refused_although_they_are_twins(size):
    petals = [[3 * ((i, j) == (0, 1) or i == 1 < j or i > 1 > j) for j in range(size)] for i in range(size)]
    with pytest.raises(fq.SizeLimitError):
        fq.coulomb_branch(petals, (1,) * size, unknown="generic")


def test_the_estimate_includes_the_coulomb_branch():
    for problem in [(PLANE, (1, 9, 9)), (Quiver.kronecker(3), (9, 10))]:
        alone = estimated_microseconds(lambda: fq.coulomb_branch(*problem, unknown="zero"))  # noqa: B023
        assert estimated_microseconds(lambda: fq.coulomb_branch(*problem, unknown="generic")) >= alone > 0  # noqa: B023


def test_auto_takes_the_cheaper_route():
    for arrows, dim, cheaper in [((8, 7, 3), (1, 1, 5), "localization"), ((9, 9, 9), (1, 2, 2), "series")]:
        problem = Quiver.cycle(*arrows), dim, (sum(dim) - 1, -1, -1)
        costs = {
            method: estimated_microseconds(lambda: fq.chi_y_genus(*problem, method=method))  # noqa: B023
            for method in ("auto", "series", "localization")
        }
        assert costs["auto"] <= costs[cheaper] < max(costs.values())


def test_check_compares_the_series_with_localization(monkeypatch):
    problem = Quiver.cycle(5, 4, 4), (1, 1, 2)
    report = fq.check(*problem, unknown="generic", single_centered={(1, 1, 2): 3})
    assert report
    assert {"generic series", "generic localization"} <= set(report.results)
    assert not any(name.startswith("generic") for name in fq.check(*problem).results)
    genus = engine.localized_genus
    monkeypatch.setattr(engine, "localized_genus", lambda tower: genus(tower) + 1)
    assert fq.check(*problem, unknown="generic").verdict == "disagree"


def test_check_says_what_localization_cannot_test():
    with pytest.warns(fq.CompactnessWarning):
        report = fq.check(K3, (1, 1, 1), unknown="generic", r_charges=on_triangle(0, 0, 1))
    assert report.skipped["generic localization"].startswith("OmS(1,1,1) rests on the series alone")


def test_a_larger_quiver_finds_the_stored_values(cache):
    quiver, dim, _ = GULLIKSEN_NEGARD
    value = fq.single_centered_invariants(quiver, dim)[dim]
    fq.use_cache(cache)
    # The same triangle, turned round and with one more node, and its R-charge on other arrows.
    larger, r_charges = "a -> b 4; b -> c 8; c -> a 4; d -> b 2", "a -> b 1; b -> c 1"
    assert fq.single_centered_invariants(larger, (2, 1, 1, 1), r_charges=r_charges)[2, 1, 1, 0] == value
    assert current_store().counts["hits:single_centered"] == 1
    assert not current_store().counts["misses:single_centered"]
    report = fq.verify_cache(recompute=100)
    assert report
    assert report.recomputed == report.checked
