"""The class as users meet it: its input, its errors, its cache entries, its command and its jobs."""

import json
import pickle
import shlex

import pytest

import flintquiver as fq
from flintquiver.cli import main
from flintquiver.engine import intersections
from flintquiver.geometry.moduli.names import ARGUMENTS

KRONECKER = fq.Quiver.kronecker(3)
SIXFOLD = fq.ModuliSpace(KRONECKER, (2, 3))
CONE = [[0, 3, 1], [0, 0, 2], [0, 0, 0]], (1, 1, 1), (1, 0, -1)


def test_an_empty_space_and_a_point():
    empty = fq.ModuliSpace(KRONECKER, (2, 4), (-1, 1))
    assert (empty.is_smooth(), empty.is_amply_stable(), empty.dimension()) == (True, False, None)
    assert empty.luna_strata() == empty.intersection_betti_numbers() == () and empty.chern_numbers() == {}
    assert empty.point_count() == empty.degree() == empty.integral("c1(T)^5") == 0
    assert empty.hilbert_series(1) == empty.elliptic_genus(1) == (0, 0)
    for member in (empty.picard_rank, empty.fano_index):
        with pytest.raises(fq.ReadoutError, match="empty"):
            member()
    point = fq.ModuliSpace([[0]], (1,))
    assert (point.picard_rank(), point.fano_index(), point.degree(), point.integral("1")) == (0, 0, 1, 1)
    assert point.chern_numbers() == {(): 1} and point.elliptic_genus(2) == (1, 0, 0)


def test_labels_and_nodes_of_rank_zero():
    quiver = fq.Quiver([[1, 1, 0], [0, 0, 3], [1, 0, 0]], labels=["idle", "O(-1)", "O"])
    space = fq.ModuliSpace(quiver, {"O(-1)": 2, "O": 3}, {"O(-1)": 3, "O": -2})
    assert space.degree({"O(-1)": 3, "O": -2}) == 57 and space.canonical_decomposition() == ((0, 2, 3),)
    assert space.integral("c1(UO(-1)) * c_2(U_O) c3(U2)") == SIXFOLD.integral("c1(U0)c2(U1)c3(U1)") == 3
    assert space.integral("c1(Uidle)^6") == space.integral("c3(U1)^2") == space.integral("c1(T)^999999999") == 0


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: SIXFOLD.integral("c1(U0)^3 + c3(U1)"), "cannot be read"),
        (lambda: SIXFOLD.integral("c1(U0) - 2 c3(U1)"), "cannot be read"),
        (lambda: SIXFOLD.integral("2 c3(U1)^2"), "cannot be read"),
        (lambda: SIXFOLD.integral("c1(T)^-6"), "cannot be read"),
        (lambda: SIXFOLD.integral(6), "monomial is 6"),
        (lambda: SIXFOLD.integral("c1(U2)^6"), "no node '2'"),
        (lambda: SIXFOLD.integral("c1(U0)^6", (1, 1)), "product is 1"),
        (lambda: SIXFOLD.degree((1, -1)), "product is 0"),
        (lambda: SIXFOLD.degree(("3/2", -1)), "Give integers"),
        (lambda: SIXFOLD.hilbert_series(-1), "order is -1"),
        (lambda: SIXFOLD.point_count("no"), "True or False"),
        (lambda: fq.ModuliSpace(KRONECKER, (1, 1), cut=(0, 1)), "list of pairs"),
        (lambda: fq.ModuliSpace(KRONECKER, (1, 1), cut=[(1, 0)]), "tail first"),
        (lambda: fq.ModuliSpace(KRONECKER, (1, 1), cut=[(0, 1), (0, 1)]), "twice"),
        (lambda: fq.ModuliSpace(KRONECKER, (1, 1), method="literal"), "auto, localization"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(fq.InputError, match=message):
        call()


def test_integrals_need_a_smooth_projective_space():
    with pytest.raises(fq.OrientedCycleError, match="0 -> 1 -> 2 -> 0"):
        fq.ModuliSpace(fq.Quiver.cycle(3, 3, 3), (1, 1, 1)).degree()
    with pytest.raises(fq.WallError, match="common divisor"):
        fq.ModuliSpace(KRONECKER, (2, 2)).integral("c1(T)^5")
    with pytest.raises(fq.WallError, match="towards") as caught:
        fq.ModuliSpace(*CONE).picard_rank()
    assert caught.value.decay == ((0, 1, 0), (1, 0, 1))
    sides = {fq.ModuliSpace(*CONE[:2], fi).chern_numbers()[4,] for fi in caught.value.nearby}
    assert sides == {fq.ModuliSpace(*CONE, towards=(0, step, 0)).chern_numbers()[4,] for step in (1, -1)} == {8, 9}
    # ζ vanishes on (1,0,1), which is not semistable.
    assert fq.ModuliSpace([[0, 2, 0], [0, 0, 2], [0, 0, 0]], (1, 1, 1), (1, 0, -1)).degree() == 8


def test_the_error_on_a_wall_names_the_class():
    with pytest.raises(fq.WallError, match="use ModuliSpace"):
        fq.higgs_branch(*CONE)


@pytest.mark.parametrize(
    "call",
    [
        lambda: fq.ModuliSpace(KRONECKER, (10**9, 10**9 + 1)).is_empty(),
        lambda: fq.ModuliSpace(KRONECKER, (10**9, 10**9 + 1)).point_count(),
        lambda: fq.ModuliSpace(KRONECKER, (10**9, 10**9 + 1)).integral(f"c1(T)^{10**8}"),
        lambda: fq.ModuliSpace(KRONECKER, (10**9, 10**9 + 1)).elliptic_genus(1),
        lambda: fq.ModuliSpace(KRONECKER, (20, 21)).degree(),
        lambda: fq.ModuliSpace(KRONECKER, (25, 26)).harder_narasimhan_strata(),
        lambda: fq.ModuliSpace(KRONECKER, (4, 5), method="localization").degree(),
        lambda: fq.ModuliSpace(fq.Quiver.kronecker(10**30), (1, 1)).chern_numbers(),
        lambda: fq.ModuliSpace(fq.Quiver.subspace(40), (1,) * 40 + (2,)).luna_strata(),
        lambda: SIXFOLD.hilbert_series(10**15),
        lambda: SIXFOLD.elliptic_genus(10**7),
    ],
)
def test_hopeless_jobs_are_refused(call):
    with pytest.raises(fq.SizeLimitError):
        call()


def test_it_is_an_immutable_value():
    space = fq.ModuliSpace(fq.Quiver.cycle(4, 4, 4), (1, 1, 1), (2, -1, -1), cut=[(2, 0)], method="localization")
    numbers = space.chern_numbers()
    copy = pickle.loads(pickle.dumps(space))
    assert {copy} == {space} and copy.chern_numbers() == numbers == pickle.loads(pickle.dumps(numbers))
    assert repr(space).endswith("dim=(1, 1, 1), fi=(2, -1, -1), cut=((2, 0),), method='localization')")
    with pytest.raises(AttributeError):
        space.dimension = 3
    with pytest.raises(TypeError):
        numbers[2,] = 0


def test_the_summary_in_jupyter_has_what_applies_and_is_quick():
    assert r"\text{smooth} & \text{yes}" in (table := SIXFOLD._repr_latex_()) and r"\text{Fano index} & 3" in table
    assert r"\text{smooth} & \text{no}" in (table := fq.ModuliSpace(*CONE)._repr_latex_()) and "Picard" not in table
    assert "dimension" not in fq.ModuliSpace(KRONECKER, (1000, 1001))._repr_latex_()


def test_integrals_are_stored_under_any_labelling(cache, monkeypatch):
    fq.use_cache(cache, store_everything=True)
    space = fq.ModuliSpace(fq.Quiver.subspace(7), (1,) * 7 + (2,))
    expected = space.degree(), space.chern_numbers(), space.elliptic_genus(2)
    cut = fq.ModuliSpace(fq.Quiver.cycle(4, 4, 4), (1, 1, 1), (2, -1, -1), cut=[(2, 0)])
    assert cut.chern_numbers()[2,] == 24
    report = fq.verify_cache(recompute=10)
    assert report.recomputed == 5 and not report.wrong and not report.damaged

    fq.use_cache(cache)
    monkeypatch.setattr(intersections, "integral_by_pass", None)
    space = fq.ModuliSpace([[0] * 8, *[[1] + [0] * 7] * 7], (2,) + (1,) * 7)
    assert (space.degree(), space.chern_numbers(), space.elliptic_genus(2)) == expected


def run(line, capsys):
    status = main(shlex.split(f"moduli {line}"))
    return status, *capsys.readouterr()


def test_the_command_gives_every_member(capsys):
    line = f"'a -> b 3' --dim 1,1 --show {','.join(ARGUMENTS)} --monomial 'c1(Ub)^2' --order 1 --line-bundle b=-1,a=1"
    status, out, err = run(line, capsys)
    assert (status, err) == (0, "")
    assert out.splitlines()[6:] == [
        "fano_index: 3",
        "generic_subdimensions: (0,0), (0,1), (1,1)",
        "canonical_decomposition: (1,1)",
        "harder_narasimhan_strata:",
        "  type ((1,1)), codimension 0, points -1 + y^6",
        "  type ((1,0),(0,1)), codimension 3, points 1",
        "luna_strata:",
        "  type (((1,1),1)), dimension 2",
        "point_count: 1 + y^2 + y^4",
        "intersection_betti_numbers: 1, 0, 1, 0, 1",
        "integral: 1",
        "degree: 1",
        "hilbert_series: 1, 3",
        "chern_numbers:",
        "  (1,1): 9",
        "  (2): 3",
        "elliptic_genus:",
        "  p^0: y^-2 + 1 + y^2",
        "  p^1: -8*y^-4 + 8*y^-2 + 8*y^2 - 8*y^4",
    ]
    record = json.loads(run(f"{line} --format json", capsys)[1])
    assert (record["monomial"], record["line_bundle"], list(record["members"])) == ("c1(U1)^2", [1, -1], [*ARGUMENTS])
    assert record["members"]["chern_numbers"] == [[[1, 1], 9], [[2], 3]]


def test_the_command_leaves_out_what_does_not_apply(capsys):
    assert run("'[[0,3],[0,0]]' --dim 2,2", capsys)[1].splitlines()[-1] == "dimension: 5"
    assert run("'a -> b 4, b -> c 4, c -> a 4' --dim 1,1,1 --fi 2,-1,-1 --cut c,a", capsys)[1] == "dimension: 2\n"


def test_the_command_starts_no_long_work_unasked(capsys):
    """With one heavy point the Fano index needs the integrals of 22 separate nodes."""
    arrows = json.dumps(fq.Quiver.subspace(21).adjacency, separators=(",", ":"))
    status, out, err = run(f"{arrows} --dim {'1,' * 21}2 --fi {'4,' * 20}78,-79", capsys)
    assert status == 0 and out.endswith("dimension: 18\npicard_rank: 1\n") and "fano_index is left out" in err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--show picard-rank", "can split into (1,1) + (1,1)"),
        ("--show genus", "no member 'genus'"),
        ("--show elliptic_genus", "needs --order"),
        ("--order 0", "--order matters only for hilbert_series or elliptic_genus"),
        ("--show degree --stable", "--stable matters only for point_count"),
        ("--cut 0", "pairs"),
    ],
)
def test_the_command_refuses(words, message, capsys):
    status, out, err = run(f"'[[0,3],[0,0]]' --dim 2,2 {words}", capsys)
    assert (status, out) == (2, "") and message in err


def test_jobs(tmp_path):
    scan = {"command": "moduli", "quiver": "a -> b 3", "dim": [2, "n"], "for": {"n": "2..3"}, "fi": [1, -1]}
    jobs = {
        "job": [
            scan | {"name": "counts", "show": ["luna_strata", "point_count"], "stable": True},
            scan | {"name": "numbers", "show": "chern_numbers", "monomial": "c3(Ub)^2"},
            {"command": "moduli", "quiver": {"cycle": [4, 4, 4]}, "dim": [1, 1, 1], "fi": [2, -1, -1], "cut": [[2, 0]]},
        ]
    }
    estimate = fq.estimate_batch(jobs)
    assert (estimate.jobs, estimate.refused) == (5, 0)
    fq.run_batch(jobs, out := tmp_path / "results.jsonl")
    records = {(record.get("name", ""), *record["dim"]): record for record in fq.read_results(out)}
    assert records["counts", 2, 2]["members"]["point_count"] == fq.y**10 - fq.y**4
    assert records["numbers", 2, 3]["members"]["integral"] == 1 and "can split" in records["numbers", 2, 2]["error"]
    assert records["", 1, 1, 1]["members"] == {"dimension": 2}
    assert ",ok,point_count,'-y^4 + y^10," in fq.export_results(out)
    assert '"member" -> "is_smooth", "result" -> True' in fq.export_results(out, format="mathematica")
    assert "$-y^{4} + y^{10}$" in fq.export_results(out, format="latex")
    with pytest.raises(fq.JobFileError, match="product is 0"):
        fq.estimate_batch({"job": [scan | {"show": ["degree"], "line_bundle": [1, 1]}]})


def test_the_command_prints_a_degree_of_any_length(capsys):
    status, out, _ = run("'a -> b 10' --dim 1,1 --show degree --line-bundle " + f"{10**500},{-(10**500)}", capsys)
    assert status == 0 and out.endswith(f"degree: 1{'0' * 4500}\n")


def test_the_command_prints_a_dimension_of_any_length(capsys):
    arrows, nines = "5" + "0" * 4299, "9" * 4299
    status, out, _ = run(f"'a -> b {arrows}, a -> c {arrows}, a -> d 3' --dim 1,1,1,1 --show luna_strata", capsys)
    assert status == 0 and f"dimension: 1{'0' * 4300}\n" in out and f"dimension 1{'0' * 4300}\n" in out
    status, out, _ = run(f"'a -> b 9{nines}' --dim 1,2 --format json", capsys)
    assert status == 0 and f'"dimension": "1{nines}4"' in out


def test_a_label_that_starts_with_an_underscore():
    def integral(monomial, labels):
        return fq.ModuliSpace(fq.Quiver([[0, 3], [0, 0]], labels=labels), (1, 1)).integral(monomial, (1, 0))

    assert integral("c1(U_a)^2", ["b", "_a"]) == integral("c1(U__a)^2", ["a", "_a"]) == 1
    assert integral("c1(Ua)^2", ["a", "_a"]) == 0
    with pytest.raises(fq.InputError, match="node '_a' or of the node 'a'"):
        integral("c1(U_a)^2", ["a", "_a"])
    with pytest.raises(fq.InputError, match="node '_0' or of the node '0'"):
        integral("c1(U_0)^2", ["a", "_0"])
