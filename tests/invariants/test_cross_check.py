import pytest

import flintquiver as fq
from flintquiver import Quiver

KRONECKER = Quiver.kronecker(3)


def test_routes_that_do_not_apply_are_skipped():
    report = fq.check(Quiver.cycle(3, 3, 3), (1, 2, 2), unknown="zero")
    assert report and list(report.results) == ["coulomb auto", "coulomb literal"]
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
