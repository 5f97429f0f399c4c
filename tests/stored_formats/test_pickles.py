"""Values that users pickled with releases 0.1 and 0.2 still load, and equal what is computed today."""

import pickle
from collections import Counter
from importlib import import_module
from pathlib import Path

import pytest

import flintquiver as fq

TRIANGLE = fq.Quiver.cycle(3, 4, 5)


def values():
    """One value of each public type."""
    return [
        fq.Quiver("a -> b 3"),
        fq.coulomb_branch(TRIANGLE, (1, 1, 1)),
        fq.stack_invariant([[0]], (2,)),
        fq.higgs_branch("1---2", (1, 1)).betti_numbers(),
        fq.higgs_branch("1---2", (1, 1)).hodge_numbers(),
        fq.table("1--2", (1, 2), (1, -1)),
        fq.chambers("1--2", (1, 1), (-1, 1), (3, -3)),
        fq.coulomb_breakdown(TRIANGLE, (1, 1, 1)),
        fq.mutate("1---2", (2, 5), (5, -2), 1),
        fq.with_multiplier(fq.higgs_branch, "1-2", (1, 1)),
        fq.load_problem('{"quiver": "1---2", "dim": [2, 3]}'),
        fq.CheckReport({"higgs auto": fq.y}, {}),
        fq.Equilibria((fq.Equilibrium((0.0, 1.5), 1),), True),
        fq.BatchSummary(Counter(ok=1), 0),
        fq.CacheInfo("folder", 1, *[Counter(higgs=1)] * 5),
        fq.CacheVerification(1, 1, (), ()),
        fq.CacheImport(1, 0, 0, 0),
    ]


def test_released_pickles_load():
    stored = pickle.loads((Path(__file__).parent / "1" / "values.pickle").read_bytes())
    assert [(type(value), value) for value in stored] == [(type(value), value) for value in values()]
    assert [str(value) for value in stored] == [str(value) for value in values()]


def test_released_pickles_of_functions_and_classes_load():
    stored = pickle.loads((Path(__file__).parent / "1" / "functions.pickle").read_bytes())
    public = [getattr(module, name) for module in (fq, fq.steps) for name in module.__all__]
    assert len(stored) == 110 and all(any(item is other for other in public) for item in stored)


def values_of_release_0_2():
    """One value of each type that release 0.2 added, and errors that hold more than a message."""
    diagram = fq.scattering_diagram("1--2", (1, 1))
    with pytest.raises(fq.WallError) as wall:
        fq.higgs_branch("1--2", (1, 1), (0, 0))
    return [
        fq.BatchEstimate(3, 1, 1, 2.5, 1.5),
        fq.all_chambers("a--b--c", (1, 1, 1)),
        fq.chambers("a--b", (1, 1)),
        tuple(fq.flow_trees("a -> b 2; b -> c 1", (1, 1, 1), (2, 1, -3))),  # the release gave a plain tuple
        diagram,
        diagram.rays[-1],
        fq.plane_curves_diagram(1, 1),
        fq.Surface.named("dP2"),
        fq.sheaf_quiver("P2", 1, 0, 3),
        fq.Tiling("conifold"),
        fq.ncdt_series("conifold", 2),
        fq.chi_y_genus(TRIANGLE, (1, 1, 1)),
        wall.value,
        fq.NonCompactError("not compact", (1, 1, 1)),
        fq.SizeLimitError("too large"),
    ]


def test_pickles_of_release_0_2_load():
    stored = pickle.loads((Path(__file__).parent / "1" / "values-0.2.pickle").read_bytes())
    for old, new in zip(stored, values_of_release_0_2(), strict=True):
        # A stored error keeps its message, and today's WallError has one more sentence.
        advice = " For the space on the wall itself, without a potential, use ModuliSpace."
        text = str(old) + advice if isinstance(old, fq.WallError) else str(old)
        assert (type(old), text) == (type(new), str(new))
        assert vars(old).items() <= vars(new).items() if isinstance(new, Exception) else old == new
    assert stored[8].nodes == fq.Surface.named("P2").nodes


def test_every_function_and_class_of_release_0_2_is_where_its_pickle_says():
    stored = pickle.loads((Path(__file__).parent / "1" / "functions-0.2.pickle").read_bytes())
    assert len(stored) == 144
    for (package, name, module), item in stored.items():
        assert item is getattr(import_module(package), name) and item.__module__ == module


def test_trees_and_single_centered_values_are_pickled_as_the_types_of_release_0_2():
    trees, values = fq.flow_trees("a -> b 2", (1, 1), (1, -1)), fq.plain_cycle_values(fq.Quiver.cycle(4, 4, 4))
    for result, plain_type in ((trees, tuple), (values, dict)):
        restored = pickle.loads(pickle.dumps(result))
        assert type(restored) is plain_type and restored == result and len(restored) == 1
