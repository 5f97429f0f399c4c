"""Any warning that a test does not expect is an error, so the tests of the certain cases show that those are quiet."""

import json
import pickle

import pytest

import flintquiver as fq
from flintquiver import Quiver, t
from flintquiver.cli import main
from flintquiver.engine import generic as engine
from flintquiver.limits import Cost
from flintquiver.memo.location import current_store
from flintquiver.potential.compactness import mirrored_power
from flintquiver.routes.table import ROUTES
from tests.generic_cases import charged

MARKOV, PLANE = Quiver.cycle(2, 2, 2), Quiver.cycle(3, 3, 3)


def two_triangles(arrows):
    """At the ranks (2,1,1,1,1), Ω_S is −2/(y + 1/y)^(arrows − 1), which starts at that power of y."""
    return [[0, 2, 0, 1, 0], [0, 0, 2, 0, 0], [2, 0, 0, 0, 0], [0, 0, 0, 0, arrows], [1, 0, 0, 0, 0]], (2, 1, 1, 1, 1)


@pytest.mark.parametrize("arrows", [5, 6, 14])
@pytest.mark.parametrize("fi", [None, (-1, -1, -1, -1, 5)])
def test_an_asymmetry_that_starts_late_is_found(arrows, fi):
    for function in (fq.coulomb_branch, fq.check):
        with pytest.raises(fq.NonCompactError, match=r"\(2,1,1,1,1\)"):
            function(*two_triangles(arrows), fi, unknown="generic")


def test_the_series_is_followed_past_the_moduli_unless_that_adds_over_a_fifth_to_a_long_job():
    quiver = charged(PLANE, (2, 2, 2))
    assert mirrored_power(quiver, lambda _, power: Cost(power, power)) == 4 + 25
    assert mirrored_power(quiver, lambda _, power: Cost(10**9 * (16 + power), 0)) == 8
    assert mirrored_power(quiver, lambda _, power: Cost(0, 10**9 * (16 + power))) == 8
    assert mirrored_power(quiver, lambda _, power: Cost(10**9 * power, 0)) == 4
    assert mirrored_power(charged(PLANE, (1, 2, 2)), lambda _, power: Cost(0, 0)) == 4


@pytest.mark.parametrize(
    "call",
    [
        lambda: fq.single_centered_invariants(PLANE, (2, 2, 2)),
        lambda: fq.chi_y_genus(PLANE, (2, 2, 2)),
        lambda: fq.coulomb_branch(PLANE, (2, 2, 2), unknown="generic"),
        lambda: fq.table(PLANE, (2, 2, 2), unknown="generic"),
    ],
)
def test_tested_compactness_warns_once_and_again_from_the_cache(call, cache):
    for _ in range(2):
        fq.use_cache(cache)
        with pytest.warns(fq.CompactnessWarning, match=r"at \(2,2,2\) up to y\^29\.") as caught:
            call()
        assert len(caught) == 1
    assert not current_store().counts["misses:single_centered"]
    assert fq.verify_cache(recompute=100)


def test_a_space_that_passes_every_test_warns():
    """It maps onto a line."""
    with pytest.warns(fq.CompactnessWarning, match=r"\(2,2,2,1\) up to y\^\d+"):
        fq.chi_y_genus([[0, 2, 0, 0], [0, 0, 2, 0], [2, 0, 0, 0], [1, 0, 0, 0]], (2, 2, 2, 1), (-1, -1, -1, 6))


def test_certain_and_given_charges_are_quiet():
    two_cycles = "a -> b 3; b -> c 3; c -> a 3; c -> d; d -> e 3; e -> f 3; f -> d 3"
    assert fq.single_centered_invariants(two_cycles, (1, 1, 2, 1, 1, 2))[1, 1, 1, 0, 0, 0] == t + 1 / t
    report = fq.check(PLANE, (2, 2, 2), unknown="generic", single_centered={(2, 2, 2): t + 1 / t})
    assert report and not report.assumes_compactness and "compact" not in str(report).lower()


def test_check_says_so_in_its_verdict(capsys):
    with pytest.warns(fq.CompactnessWarning) as caught:
        report = fq.check(PLANE, (2, 2, 2), unknown="generic")
    assert len(caught) == 1
    assert pickle.loads(pickle.dumps(report)).assumes_compactness and report._replace().assumes_compactness
    results, skipped = report
    assert {*results, *skipped} <= {route.name for route in ROUTES}
    assert "(2,2,2) up to y^29" in str(report)
    assert str(report).splitlines()[-2].endswith("RESTS ON COMPACTNESS THAT IS ONLY TESTED")
    main(["check", "[[0,3,0],[0,0,3],[3,0,0]]", "--dim", "2,2,2", "--unknown", "generic", "--format", "json"])
    assert json.loads(capsys.readouterr().out)["assumes_compactness"] is True


def test_stored_values_of_the_short_test_are_not_used_and_the_certain_ones_are(cache, monkeypatch):
    def without_the_power(entry):
        return {"arrows": entry.quiver.arrows, "dim": entry.quiver.ranks, "r_charges": entry.quiver.r_charges}

    with monkeypatch.context() as earlier_release, pytest.warns(fq.CompactnessWarning):
        earlier_release.setattr(engine, "mirrored_power", lambda quiver, cost: 4)
        earlier_release.setattr(engine.SingleCenteredEntry, "describe", without_the_power)
        fq.coulomb_branch(*two_triangles(6), unknown="generic")
    fq.use_cache(cache)
    with pytest.raises(fq.NonCompactError):
        fq.coulomb_branch(*two_triangles(6), unknown="generic")
    assert current_store().counts["hits:single_centered"] > 0
    assert current_store().counts["misses:single_centered"] == 1
    verification = fq.verify_cache(recompute=1000)
    assert verification and verification.recomputed == verification.checked - 1


def test_the_error_names_the_values_that_are_missing():
    with pytest.raises(fq.NonCompactError, match=r"give OmS\(2,2,2\) and OmS\(2,2,3\) with"):
        fq.coulomb_branch(MARKOV, (2, 2, 3), unknown="generic")
    with pytest.raises(fq.NonCompactError, match=r"value that you gave.* give OmS\(2,2,3\) with"):
        fq.coulomb_branch(MARKOV, (2, 2, 3), unknown="generic", single_centered={(2, 2, 2): 0})
    given = {(2, 2, 2): 0, (2, 2, 3): 0}
    assert fq.coulomb_branch(MARKOV, (2, 2, 3), (-30, 11, 12), unknown="generic", single_centered=given) == 1


def test_no_genus_above_a_non_compact_charge_that_is_not_primitive():
    with pytest.raises(fq.NonCompactError):
        fq.chi_y_genus(MARKOV, (2, 2, 4), (3, 1, -2))
