"""What stands round a quiver in people's files."""

import pytest

import flintquiver as fq


def test_words_above_a_matrix_may_be_labels_or_a_title():
    with pytest.warns(fq.InputWarning, match="may instead be a title"):
        assert fq.Quiver("Kronecker quiver\n0 3\n0 0").labels == ("Kronecker", "quiver")
    assert fq.Quiver("# Kronecker quiver\n0 3\n0 0") == fq.Quiver.kronecker(3)
    for text in "up down\nup 0 3\ndown 0 0", "up,down\n0,3\n0,0", "v1 v2\n0 3\n0 0":
        assert fq.Quiver(text).labels != ("0", "1")


def test_a_title_above_arrows():
    assert fq.Quiver("Table 2: a small quiver\r\rup -> down 3") == fq.Quiver("up -> down 3")
    for mistyped in "up side 2", "side > up", "c d 2", "side up 2", "order: down up", "dim = 2,3":
        with pytest.raises(fq.QuiverError, match="as an arrow"):
            fq.Quiver(f"{mistyped}\nup -> down 3")


def test_the_options_of_a_mathematica_graph():
    graph = 'g = Graph[{1->2, 1->2}, DirectedEdges -> True, VertexLabels -> {1 -> "a"}];'
    assert fq.Quiver(graph).adjacency == ((0, 2), (0, 0))
    for option in "EdgeWeight -> {2}", "DirectedEdges -> False":
        with pytest.raises(fq.QuiverError, match="may change its arrows"):
            fq.Quiver(f"Graph[{{1->2}}, {option}]")


def test_a_symmetric_matrix_with_negative_entries():
    with pytest.raises(fq.QuiverError, match="symmetric and has negative entries"):
        fq.Quiver([[0, -2], [-2, 1]])
