"""Warnings where a vector may not be what was meant: the order of numbered nodes, and floats beside a wall."""

import numpy as np
import pytest

import flintquiver as fq
from flintquiver.cli import main

BRANES = "D6 -> D0 3"
ORDERS = "numbers, D0 D6, and not as they appear, D6 D0"
CALLS = {
    "higgs": fq.higgs_branch,
    "coulomb": fq.coulomb_branch,
    "stack": fq.stack_invariant,
    "table": fq.table,
    "check": fq.check,
    "from_attractor": fq.from_attractor,
    "trees": fq.flow_trees,
    "genus": fq.chi_y_genus,
    "scattering": lambda quiver, dim, fi: fq.scattering_diagram(quiver, dim),
    "canonical": lambda quiver, dim, fi: fq.higgs_branch(quiver, dim),
    "attractor": lambda quiver, dim, fi: fq.attractor_invariant(quiver, dim),
    "kac": lambda quiver, dim, fi: fq.kac_polynomial(quiver, dim),
    "h": lambda quiver, dim, fi: fq.h_factors(quiver, dim),
    "single": lambda quiver, dim, fi: fq.single_centered_invariants(quiver, dim),
    "chambers": lambda quiver, dim, fi: fq.chambers(quiver, dim),
    "all_chambers": lambda quiver, dim, fi: fq.all_chambers(quiver, dim),
    "mutate": lambda quiver, dim, fi: fq.mutate(quiver, dim, fi, node="D0"),
    "index": lambda quiver, dim, fi: fq.coulomb_index(quiver, fi),
    "abelian": lambda quiver, dim, fi: fq.abelian_stack_invariant(quiver, fi),
    "framed": lambda quiver, dim, fi: fq.framed_invariant(quiver, dim, framing=dim),
    "job": lambda quiver, dim, fi: fq.estimate_batch({"job": [{"command": "higgs", "quiver": quiver, "dim": dim}]}),
}


@pytest.mark.parametrize("name", CALLS)
def test_only_vectors_by_position_get_the_warning(name):
    by_label = CALLS[name](BRANES, {"D6": 1, "D0": 2}, {"D6": 2, "D0": -1})
    with pytest.warns(fq.InputWarning, match=ORDERS):
        assert str(CALLS[name](BRANES, (2, 1), (-1, 2))) == str(by_label)


def test_one_vector_by_position_is_enough():
    quiver, dim = fq.Quiver(BRANES), {"D6": 1, "D0": 2}
    for call in (
        lambda: fq.higgs_branch(quiver, dim, (2, -1)),
        lambda: fq.chambers(quiver, dim, (2, -1), (-2, 1)),
        lambda: fq.coulomb_branch(quiver, dim, single_centered={(1, 0): 2}, generalized=True),
        lambda: fq.higgs_branch("digraph { D6 -> D0 }", (1, 1)),
        lambda: fq.higgs_branch("from,to\nD6,D0", (1, 1)),
        lambda: fq.load_problem('{"quiver": "D6 -> D0 3", "dim": [1, 2]}'),
    ):
        with pytest.warns(fq.InputWarning, match=ORDERS):
            call()


def test_a_chosen_order_gets_no_warning():
    assert fq.higgs_branch(f"nodes: D6 D0; {BRANES}", (1, 2), (2, -1)).betti_numbers() == [1, 0, 1, 0, 1]
    assert fq.higgs_branch(f"nodes: D0 D6; {BRANES}", (1, 2), (2, -1)) == 0


@pytest.mark.parametrize(
    ("line", "count"),
    [
        ("show", 1),
        ("show --dim D6=1", 0),
        ("higgs --dim 1,2 --fi 2,-1", 1),
        ("higgs --dim D6=1,D0=2 --fi 2,-1", 1),
        ("higgs --dim D6=1,D0=2 --fi D6=2,D0=-1 --format json", 0),
        ("index --fi 1,-1", 1),
        ("table --dim D6=1,D0=1 --central-charges D6=i,D0=1 --format jsonl", 0),
        ("scattering --dim D6=1,D0=1", 0),
    ],
)
def test_the_commands_warn_once(line, count, capsys):
    command, *options = line.split()
    assert main([command, BRANES, *options]) == 0
    assert capsys.readouterr().err.count(ORDERS) == count


CHAIN = "a -> b 3, b -> c 3"


@pytest.mark.parametrize("third", [1 / 3, np.float32(1 / 3), 1 - 2 / 3])
def test_a_float_beside_a_wall(third):
    with pytest.raises(fq.WallError):
        fq.higgs_branch(CHAIN, (1, 3, 1), (1, "-1/3", 0))
    with pytest.warns(fq.InputWarning, match=r'wall of \(1,3,1\).*"-1/3"'):
        fq.higgs_branch(CHAIN, (1, 3, 1), (1, -third, 0))


def test_floats_beside_a_wall_of_a_smaller_charge_or_of_central_charges():
    with pytest.warns(fq.InputWarning, match="within rounding"):
        fq.table(CHAIN, (2, 3, 1), (1, -1 / 3, 0))
    with pytest.warns(fq.InputWarning, match="floats in central_charges"):
        fq.fi_from_central_charges("a -> b", (1, 1), (1 / 3 + 1j, 1 + 3j))


@pytest.mark.parametrize("fi", [(1, 1 / 3, -2), (1, -0.3333, 0), (1, "-0.3333333333333333", 0), (0.5, 0.25, -1.25)])
def test_other_numbers_get_no_warning(fi):
    assert fq.higgs_branch(CHAIN, (1, 3, 1), fi) == fq.higgs_branch(CHAIN, (1, 3, 1), list(map(str, fi)))
