"""The table of routes, and the plans that calls and dry runs share."""

import pickle
import subprocess
import sys

import pytest

import flintquiver as fq
from flintquiver.batch.commands import COMMANDS, compute, plan_of
from flintquiver.batch.jobs import read_jobs
from flintquiver.limits import Cost
from flintquiver.routes.plan import Plan
from flintquiver.wording import wording
from tests.estimates import estimated_microseconds

TRIANGLE = {"quiver": {"cycle": [3, 3, 3]}, "dim": [1, 1, 2]}
KRONECKER = {"quiver": {"kronecker": 3}, "dim": [2, 3]}
JOBS = [
    *({"command": "coulomb", **TRIANGLE, "method": m, "unknown": "generic"} for m in ("auto", "plain", "literal")),
    {"command": "coulomb", **TRIANGLE, "plain_cycles": True, "fi": [3, 1, -2]},
    *({"command": name, **KRONECKER, "method": m} for name in ("higgs", "stack") for m in COMMANDS[name].methods),
    *({"command": name, **TRIANGLE, "zero_potential": True} for name in ("higgs", "attractor")),
    *({"command": name, **TRIANGLE} for name in ("attractor", "kac", "h", "single-centered", "genus")),
    *({"command": "moduli", **KRONECKER, "show": ["degree"], "method": m} for m in COMMANDS["moduli"].methods),
    {"command": "index", "quiver": {"cycle": [4, 4, 4]}, "fi": [3, 1, -4]},
    *({"command": "sheaves", "surface": "P2", "rank": 2, "c1": -1, "c2": 2, "method": m} for m in ("auto", "quiver")),
    {"command": "sheaves", "surface": "P2", "rank": 0, "c1": 3},
    *({"command": "tiling", "tiling": "F0", "size": 3, "method": m} for m in ("crystals", "wall_crossing")),
    {"command": "tiling", "tiling": "x y z - x z y", "size": 3, "crystals": True},
    *({"command": "tiling", "tiling": "P2", "dim": [1, 2, 2], "at_attractor": flag} for flag in (False, True)),
]


def test_every_kind_of_job_has_a_sample():
    assert {job["command"] for job in JOBS} == set(COMMANDS)


@pytest.mark.parametrize("job", JOBS, ids=str)
def test_the_dry_run_reads_the_plan_that_the_call_runs(job):
    [(_, task, _)] = read_jobs({"job": [job]})
    assert plan_of(task).estimate().microseconds == estimated_microseconds(lambda: compute(task))
    assert plan_of(task).run() == compute(task)


@pytest.mark.parametrize("fields", [{"command": "coulomb", "method": "literal"}, {"command": "h"}])
def test_the_dry_run_sees_the_slow_route_behind_the_generic_values(fields):
    jobs = {"job": [{**fields, **TRIANGLE, "dim": [1, 1, 18], "unknown": "generic"}]}
    assert fq.estimate_batch(jobs).refused == 1
    with pytest.raises(fq.SizeLimitError, match="the literal route would take about 6 days"):
        compute(read_jobs(jobs)[0].task)


def test_a_cost_at_a_limit_is_allowed_and_one_past_it_is_not():
    fq.set_time_limit(5)
    fq.set_slow_route_limit(2)
    fq.set_memory_limit("3MB")
    for slow_route, edge in [("", Cost(5 * 10**6, 3 * 10**6)), ("literal", Cost(2 * 10**6, 3 * 10**6))]:
        assert Plan(edge, lambda: 7, slow_route=slow_route).run() == 7
        for excess in (Cost(1, 0), Cost(0, 1)):
            plan = Plan(edge.plus(excess), pytest.fail, slow_route=slow_route)
            for attempt in (plan.run, plan.estimate):
                with pytest.raises(fq.SizeLimitError):
                    attempt()


@pytest.mark.parametrize("function", [fq.coulomb_branch, fq.higgs_branch, fq.from_attractor])
@pytest.mark.parametrize("problem", [("1---2", (2, 3)), ("a -> b; a -> c", (1, 1, 1), (-1, 0, 1))], ids=["", "wall"])
def test_a_stored_result_needs_no_time_check(function, problem, cache):
    fq.use_cache(cache, store_everything=True)
    index = function(*problem)
    fq.set_time_limit(0)
    assert function(*problem) == index
    with pytest.raises(fq.SizeLimitError):
        function("1----2", (2, 3))


def test_a_stored_result_for_zeros_does_not_hide_the_generic_work(cache):
    fq.use_cache(cache, store_everything=True)
    jobs = {"job": [{"command": "coulomb", **TRIANGLE, "unknown": "generic"}]}
    before = fq.estimate_batch(jobs).longest
    fq.coulomb_branch(fq.Quiver.cycle(3, 3, 3), (1, 1, 2), unknown="zero")
    assert fq.estimate_batch(jobs).longest == before


def test_a_report_warns_of_shared_code_whatever_has_been_imported():
    report = 'fq.CheckReport({"coulomb auto": fq.y, "generic series": fq.y}, {})'
    program = f"import flintquiver as fq; print({report}.shared_code)"
    printed = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout
    assert "plethystic logarithm" in printed


@pytest.mark.parametrize("sheaf", [("dP4", 2, 0, 6), ("dP5", 3, "H", 5), ("dP8", 2, 0, 3), ("P2", 0, 4)])
@pytest.mark.parametrize("polarized", [False, True])
def test_sheaves_are_refused_in_terms_of_the_class(sheaf, polarized):
    polarization = "-9K + H" if polarized and sheaf[1] else None
    messages = []
    for limit in ("1kB", "100kB", "1MB", "10MB"):
        fq.set_memory_limit(limit)
        fq.set_time_limit(0)
        with pytest.raises(fq.SizeLimitError) as refused:
            fq.sheaf_index(*sheaf, polarization=polarization, method="quiver")
        messages.append(str(refused.value))
    remedy = "Use a smaller rank or c2" if sheaf[1] else "Use a lower degree c1"
    assert all(f". {remedy}, or raise the limit" in message for message in messages)


def test_one_error_prints_for_each_interface():
    with pytest.raises(fq.OrientedCycleError) as raised:
        fq.higgs_branch(fq.Quiver.cycle(1, 1, 1), (1, 1, 1))
    error = pickle.loads(pickle.dumps(raised.value))
    assert str(error) == error.args[0] and str(error).endswith("or zero_potential=True for none.")
    with wording(on_command_line=True):
        assert str(error).endswith("or --zero-potential for none.")
        with wording(in_job=True):
            assert str(error).endswith("or zero_potential = true for none.")


@pytest.mark.parametrize(
    ("job", "words"),
    [
        ({"command": "higgs_branch"}, "command is 'higgs_branch'"),
        ({"command": "higgs", **KRONECKER, "method": "a --dim"}, "method is 'a --dim'"),
        ({"command": "higgs", "quiver": "coulomb_branch -> b; b -> coulomb_branch", "dim": [1, 1]}, "'coulomb_branch'"),
    ],
)
def test_a_job_is_quoted_as_it_was_written(job, words):
    with pytest.raises(fq.JobFileError, match=words):
        fq.estimate_batch({"job": [job]})
