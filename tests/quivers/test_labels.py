import pandas
import pytest

import flintquiver as fq
from flintquiver.parsing.text import split_vector
from flintquiver.quivers.vectors import read_charge, read_node, read_stability

QUIVER = fq.Quiver("a---b---c", labels=["O(−1)", "O(1,0)", "c"])


@pytest.mark.parametrize(
    "dim",
    [
        {"O(1,0)": 3, "O(−1)": 2},
        split_vector("O(1,0)=3, c=0, O(-1) = 2"),
        pandas.Series({"c": 0, "O(1,0)": 3, "O(-1)": 2}),
        pandas.Series([2, 3, 0]),
    ],
)
def test_a_dimension_vector_by_label(dim):
    assert read_charge(dim, QUIVER, "dim") == (2, 3, 0)


def test_numbers_as_keys_are_labels():
    assert read_charge({2: 3, 1: 2}, fq.Quiver("1---2"), "dim") == (2, 3)
    with pytest.raises(fq.DimensionVectorError, match=r"names the node '0'.*\('1', '2'\)"):
        read_charge({0: 2, 1: 3}, fq.Quiver("1---2"), "dim")
    with pytest.raises(fq.DimensionVectorError, match="twice"):
        read_charge({1: 2, "1": 3}, fq.Quiver("1---2"), "dim")


def test_fi_may_leave_out_only_nodes_of_rank_zero():
    assert read_stability({"c": -1, "O(1,0)": 1}, QUIVER, "fi", (0, 1, 1)) == (0, 1, -1)
    with pytest.raises(fq.StabilityError, match="nothing for the node 'c'"):
        read_stability({"O(1,0)": 1}, QUIVER, "fi", (0, 1, 1))


def test_mutation_by_label():
    by_label = fq.mutate("a---b", {"b": 5, "a": 2}, {"b": -2, "a": 5}, "b")
    assert by_label == fq.mutate("a---b", (2, 5), (5, -2), 1) and by_label.dim == (2, 1)


def test_a_node_where_labels_are_numbers():
    quiver = fq.Quiver("1---2")
    assert [read_node(node, quiver) for node in (1, "0", "position:1", "label:1", "label:2")] == [1, 0, 1, 0, 1]
    with pytest.warns(fq.InputWarning, match="position:1 or label:1"):
        assert read_node("1", quiver) == 1
    with pytest.raises(fq.InputError, match="write label:2"):
        read_node("2", quiver)
    assert read_node("20", fq.Quiver("10---20")) == 1
