"""Ranges and variables."""

import random
from itertools import product

import pytest

import flintquiver as fq
from flintquiver.batch.families import Family
from flintquiver.batch.jobs import read_jobs

GOOD = {"command": "higgs", "quiver": {"kronecker": 3}, "dim": [1, 1]}


def values(field, variables, **fields):
    return [job.task[field] for job in read_jobs({"job": [GOOD | fields | {"for": variables}]})]


@pytest.mark.parametrize(
    ("name", "text", "ranks"),
    [
        ("e", "2e+1", [3, 5, 7]),
        ("E", "2E-1", [1, 3, 5]),
        ("e1", "2e1", [2, 4, 6]),
        ("e", "2 e + 1", [3, 5, 7]),
        ("e", "2e−1", [1, 3, 5]),
        ("n", "2e+1", [20, 20, 20]),
        ("e", "2e1", [20, 20, 20]),
    ],
)
def test_a_variable_that_looks_like_a_power_of_ten(name, text, ranks):
    assert values("dim", {name: "1..3"}, dim=[text, name]) == [[rank, n] for n, rank in enumerate(ranks, 1)]


@pytest.mark.parametrize("fi", [["2e+1", "-e"], ["0.5e-3", "-e"], "1e-3, -e", {"0": "1e-3", "1": "-e"}, "0=1e-3,1=e"])
def test_where_fractions_are_usual_both_readings_are_named(fi):
    with pytest.raises(fq.JobFileError, match="may be a number with a power of ten, or an expression in e"):
        values("fi", {"e": "1..2"}, fi=fi)
    assert values("fi", {"e": "1..2"}, fi=["2*e+1", "-e"]) == [["3", "-1"], ["5", "-2"]]


def test_ranges_that_depend_on_earlier_variables():
    triangle = [[1, 1], [1, 2], [2, 2]]
    assert values("dim", {"a": "1..3", "b": "a..2"}, dim=["a", "b"]) == triangle
    assert values("dim", {"a": "1..3"}, dim=["a", "a..2"]) == triangle
    assert values("dim", {"a": [2], "b": ["a", "2a+1..6"], "c": "b-a"}, dim=["b", "c"]) == [[2, 0], [5, 3], [6, 4]]


def test_counting_and_expanding_against_nested_loops():
    rng, sizes = random.Random(0), []
    for _ in range(60):
        p, q, r, s = (rng.randint(0, 3) for _ in range(4))
        family = Family({"a": "-1..2", "c": [5, 7], "b": f"{p}a-{q}..{r}"}, [f"b..{s}-a", {"x": "c+b"}])
        expected = [
            ({"a": a, "c": c, "b": b}, [d, {"x": c + b}])
            for a, c, b, d in product(range(-1, 3), (5, 7), range(-6, 5), range(-6, 5))
            if p * a - q <= b <= r and b <= d <= s - a
        ]
        assert list(family) == expected and family.size() == len(expected)
        sizes.append(len(expected))
    assert all(sizes)


@pytest.mark.parametrize(
    ("variables", "dim", "message"),
    [
        ({"b": "a..5", "a": "1..5"}, ["a", "b"], "b depends on a. A variable may use only those before it"),
        ({"a": "1..a"}, ["a", 1], "a depends on a"),
        ({"a": "1..m"}, ["a", 1], "may use the variables before it"),
        ({"a": "6..9", "b": "a..5"}, ["a", "b"], "stands for no job"),
        ({"a": "1..999999999999", "b": "a..5"}, ["a", "b"], "over 1000000 combinations"),
        ({"a": "1..9000", "b": "a..9000"}, ["a", "b"], "jobs or more"),
        ({"n": "1..3"}, ["1 2n", "n"], r"dim\[0\] is '1 2n'"),
        ({"n": []}, ["n", 1], "for has n"),
        ({"n": [True]}, ["n", 1], "for has n"),
        ({"2n": [1]}, [1, 1], "no name"),
    ],
)
def test_mistakes(variables, dim, message):
    with pytest.raises(fq.JobFileError, match=message):
        values("dim", variables, dim=dim)


def test_a_variable_without_effect_gets_a_warning():
    with pytest.warns(fq.InputWarning, match="variable m, on which nothing"):
        assert values("dim", {"m": "1..2"}) == [[1, 1]]
    triangle = {"command": "coulomb", "quiver": {"cycle": [3, 3, "t"]}, "dim": [1, 1, 1]}
    with pytest.warns(fq.InputWarning, match="t in single_centered is the fugacity"):
        values("dim", {"t": [3]}, **triangle, single_centered={"1,1,1": "t + 1/t"})


@pytest.mark.parametrize(
    "vectors",
    [
        {"dim": {"b": "n..2", "a": "n"}, "fi": {"b": -1, "a": 1}},
        {"dim": "b=n..2, a=n", "fi": ["b=-1", "a=1"]},
        {"dim": {"a": "n", "b": "n..2", "c": 0}, "fi": [1, -1, 0]},
    ],
)
def test_vectors_by_label_give_the_same_jobs(vectors):
    common = GOOD | {"quiver": "a -> b 3, b -> c", "for": {"n": "1..2"}}
    jobs = read_jobs({"job": [common | vectors]})
    assert jobs == read_jobs({"job": [common | {"dim": ["n", "n..2", 0], "fi": [1, -1, 0]}]})
    assert len(jobs) == 3 and jobs[0].fields()["labels"] == ["a", "b", "c"]
