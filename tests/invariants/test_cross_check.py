import pytest

import flintquiver as fq
from flintquiver import Quiver
from flintquiver.algebra.expression import terms_of
from flintquiver.engine.given import GivenInvariants

KRONECKER = Quiver.kronecker(3)


def test_routes_that_do_not_apply_are_skipped():
    report = fq.check(Quiver.cycle(3, 3, 3), (1, 2, 2), unknown="zero")
    assert report and list(report.results) == ["coulomb auto", "coulomb literal", "flow trees"]
    assert set(report.skipped.values()) == {"the quiver has an oriented cycle"}


def test_slow_routes_are_skipped():
    report = fq.check(KRONECKER, (11, 12))
    assert report and list(report.results) == ["coulomb auto", "higgs auto"]
    assert all("would take" in reason for reason in report.skipped.values())


def test_one_route_confirms_nothing():
    fq.set_slow_route_limit(0)
    report = fq.check(Quiver.cycle(3, 3, 3), (1, 1, 1))
    assert not report and report.verdict == "unconfirmed" and "UNCONFIRMED" in str(report)


def test_a_wrong_route_is_caught(monkeypatch):
    monkeypatch.setattr("flintquiver.engine.indices.higgs_indices", lambda *arguments: [{}])
    report = fq.check(KRONECKER, (1, 2))
    assert not report and report.verdict == "disagree" and "higgs auto: 0" in str(report)


def test_a_problem_that_no_route_takes_is_an_error():
    with pytest.raises(fq.SizeLimitError):
        fq.check(KRONECKER, (100000, 100001))
    with pytest.raises(fq.WallError):
        fq.check(KRONECKER, (1, 1), (0, 0))


@pytest.mark.parametrize(
    ("formula", "method"),
    [(fq.coulomb_branch, "literal"), (fq.higgs_branch, "literal"), (fq.stack_invariant, "abelianization")],
)
@pytest.mark.parametrize("dim", [(12, 13), (70, 71)])
def test_a_slow_route_that_would_not_finish_is_refused(formula, method, dim):
    with pytest.raises(fq.SizeLimitError, match="set_slow_route_limit"):
        formula(KRONECKER, dim, method=method)


def test_routes_that_share_code_say_so():
    report = fq.check(KRONECKER, (11, 12))
    assert "plethystic logarithm" in report.shared_code[0] and "share code" in str(report)
    assert fq.check(KRONECKER, (2, 3)).shared_code == ()


@pytest.mark.parametrize("final_result_is_stored", [True, False])
def test_a_wrong_stored_value_is_reported_and_never_confirmed(cache, monkeypatch, final_result_is_stored):
    triangle, right = Quiver.cycle(3, 3, 3), fq.y**-2 + 1 + fq.y**2
    fq.use_cache(cache, store_everything=True)
    with monkeypatch.context() as faulty_release:
        faulty_release.setattr(
            GivenInvariants, "value_in_recursion", lambda self, charge: terms_of(2 * (sum(charge) == 1))
        )
        wrong = fq.coulomb_branch(triangle, (0, 1, 1), None if final_result_is_stored else (0, -1, 1))
    assert wrong == 4 * right * final_result_is_stored
    entries = fq.cache_info().entries
    with pytest.warns(fq.CacheWarning, match="differ from what was computed afresh.*subquiver"):
        report = fq.check(triangle, (0, 1, 1))
    assert report.results["coulomb auto"] == right and report.results["coulomb auto, from the cache"] == 4 * right
    assert report.verdict == "disagree" and "THE CACHE DISAGREES" in str(report)
    assert fq.cache_info().entries == entries


def test_a_sound_cache_changes_nothing(cache):
    fq.use_cache(cache, store_everything=True)
    index = fq.coulomb_branch(Quiver.cycle(3, 4, 5), (1, 2, 2), method="literal")
    assert fq.coulomb_branch(Quiver.cycle(3, 4, 5), (1, 2, 2)) == index
    assert set(fq.check(Quiver.cycle(3, 4, 5), (1, 2, 2)).results.values()) == {index}


def test_zero_potential_is_checked_on_the_higgs_branch():
    report = fq.check([[2]], (3,), zero_potential=True)
    assert report and list(report.results) == ["higgs auto", "higgs literal", "higgs abelianization"]
    assert report.results["higgs auto"] == fq.y**10


def test_the_generic_routes_do_not_vouch_for_given_values():
    report = fq.check(Quiver.cycle(4, 4, 4), (1, 1, 1), single_centered={(1, 1, 1): 7}, unknown="generic")
    assert list(report.results) == ["coulomb auto", "coulomb literal", "flow trees"]
