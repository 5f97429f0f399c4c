import pickle

import numpy as np
import pytest

import flintquiver as fq
from flintquiver import Quiver

DSZ = ((0, 3, -5), (-3, 0, 4), (5, -4, 0))
ADJACENCY = ((0, 3, 0), (0, 0, 4), (5, 0, 0))


@pytest.mark.parametrize("matrix", [DSZ, ADJACENCY, np.array(DSZ), np.array(ADJACENCY, dtype=float), Quiver(DSZ)])
def test_forms_of_one_quiver(matrix):
    quiver = Quiver(matrix)
    assert (quiver.dsz, quiver.adjacency) == (DSZ, ADJACENCY)
    assert {type(entry) for row in quiver.dsz for entry in row} == {int}
    assert {quiver, pickle.loads(pickle.dumps(quiver))} == {Quiver.cycle(3, 4, 5)}


def test_unsigned_entries_do_not_wrap():
    assert Quiver(np.array(ADJACENCY, dtype=np.uint8)).dsz == DSZ


def test_loops_and_two_cycles_are_kept():
    quiver = Quiver([[1, 3], [1, 0]])
    assert quiver.adjacency == ((1, 3), (1, 0)) and quiver.dsz == ((0, 2), (-2, 0))
    assert quiver.has_oriented_cycle() and not Quiver(quiver.dsz).has_oriented_cycle()


def test_families():
    assert Quiver.kronecker(3).adjacency == ((0, 3), (0, 0))
    assert Quiver.subspace(2).adjacency == ((0, 0, 1), (0, 0, 1), (0, 0, 0))
    assert Quiver.complete_bipartite(1, 2, arrows=4).adjacency == ((0, 4, 4), (0, 0, 0), (0, 0, 0))


def test_labels():
    quiver = Quiver(DSZ, labels=["a", "b", "c"])
    assert Quiver(quiver).labels == ("a", "b", "c") and Quiver(DSZ).labels == ("0", "1", "2")
    assert repr(quiver) == "Quiver([[0, 3, 0], [0, 0, 4], [5, 0, 0]], labels=['a', 'b', 'c'])"
    for labels in (["a", "b"], ["a", "b", "a"], "abc"):
        with pytest.raises(fq.QuiverError, match="3 different names"):
            Quiver(DSZ, labels=labels)


def test_immutable():
    for name in ("adjacency", "dsz"):
        with pytest.raises(AttributeError):
            setattr(Quiver(DSZ), name, ())


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ([], "not a matrix"),
        (7, "not a matrix"),
        ([0, 1], "row 0"),
        ([[0, 1], [0]], "row 1 of the matrix has length 1"),
        ([[0, 1.5], [0, 0]], r"entry \[0\]\[1\] of the matrix is 3/2"),
        ([[0, 1], [float("nan"), 0]], r"entry \[1\]\[0\]"),
        ([[0, None], [0, 0]], r"entry \[0\]\[1\]"),
        ([[0, 3], [-2, 0]], r"entry \[0\]\[1\] is 3 but entry \[1\]\[0\] is -2"),
        ([[0, 3], [-3, 1]], r"entry \[1\]\[1\] is 1 on the diagonal"),
    ],
)
def test_bad_matrices(matrix, message):
    with pytest.raises(fq.QuiverError, match=message):
        Quiver(matrix)


@pytest.mark.parametrize("call", [lambda: Quiver.kronecker(-1), Quiver.cycle, lambda: Quiver.subspace(0)])
def test_bad_families(call):
    with pytest.raises(fq.QuiverError):
        call()


def test_too_many_nodes():
    with pytest.raises(fq.SizeLimitError, match="limit is 1000"):
        Quiver.subspace(10**9)
