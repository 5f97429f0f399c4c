"""Values that users pickled with release 0.1 still load, and equal what is computed today."""

import pickle
from collections import Counter
from pathlib import Path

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
