"""What the pictures of trees and scattering diagrams say."""

from itertools import combinations
from math import dist, gcd

import pytest

import flintquiver as fq
from flintquiver.invariants.scattering import plane_curves_diagram


def texts(subject):
    return [text.get_text() for text in fq.plot(subject).axes[0].texts]


def test_a_tree_has_its_charges_its_walls_and_its_contribution():
    (tree,) = fq.flow_trees("a -> b 2; b -> c 1", (1, 1, 1), (2, 1, -3))
    shown = [text.replace("{", "").replace("}", "") for text in texts(tree)]
    assert shown[:2] == ["$(1,1,1)$", r"$\zeta=(0,2,-2)$"] and r"$\zeta=(-4,0,0)$" in shown
    assert shown[-1] == "$-y^-1 - y$"
    with pytest.raises(fq.InputError, match="only flow trees"):
        fq.plot([tree, 1])


def test_trees_that_are_left_out_are_counted():
    leaf = fq.FlowTree((1,), None, (), fq.y)
    assert texts([leaf] * 30)[-1] == "These are the first 24 of 30 trees."


def test_rays_are_labelled_with_their_indices():
    shown = texts(fq.scattering_diagram("1---2", (3, 3), (1, -1)))
    assert {"(1,0)", "(0,1)", "(2,3): 13", "$k$(1,1): 3, −6, 18"} < set(shown)
    assert "star" in shown[-1]


def test_local_p2_is_drawn_with_its_symmetry():
    figure = fq.plot(fq.scattering_diagram(fq.Quiver.cycle(3, 3, 3), (1, 1, 1)))
    tilts = [text.get_rotation() % 180 for text in figure.axes[0].texts if text.get_text().endswith(")")]
    assert sorted(round(tilt) % 180 for tilt in tilts) == [0, 60, 120]


@pytest.mark.filterwarnings("ignore:.*meet in one point")
@pytest.mark.parametrize("fi", [(0, 0, 0), (10**400 + 1, -(10**400), 0), ("1e-400", 0, 0)])
def test_vertices_may_coincide_or_lie_far_away(fi):
    assert "(1,1,0): 3" in texts(fq.scattering_diagram(fq.Quiver.cycle(3, 3, 3), (1, 1, 1), fi))


def test_the_curves_show_their_index_before_and_after_a_wall():
    # The first wall of the quartics adds P² × P¹¹, whose index is −36.
    assert {"(0,4,1): −192", "−156", r"$\mathcal{O}(-1)$"} < set(texts(plane_curves_diagram(4, 1)))


def test_lines_of_nodes_that_fall_together_get_a_warning():
    with pytest.warns(fq.InputWarning, match=r"makes it \(0,0,0\).* 0, 1 and 2 meet in one point"):
        fq.scattering_diagram(fq.Quiver.cycle(3, 3, 3), (2, 3, 4), (1, 1, 1))
    with pytest.warns(fq.InputWarning, match="nodes a and c coincide"):
        fq.scattering_diagram("a -> b; c -> b", (1, 1, 1), (1, -2, 1))
    fq.scattering_diagram("a -> b; c -> b", (1, 1, 1), (1, -3, 2))


def test_tips_are_apart_and_every_line_has_a_label():
    diagram = fq.scattering_diagram(fq.Quiver.cycle(3, 3, 3), (2, 3, 4))
    axes = fq.plot(diagram).axes[0]
    tips = {tuple(segment[-1]) for segment in axes.collections[0].get_segments()}
    assert min(dist(*pair) for pair in combinations(tips, 2)) > 4
    shown = [text.get_text() for text in axes.texts]
    assert sum("(" in text for text in shown) == len(tips) and "left out" not in shown[-1]


def test_labels_that_are_left_out_are_counted():
    diagram = fq.scattering_diagram("1---2", (9, 9))
    lines, shown = sum(gcd(*ray.charge) == 1 for ray in diagram.rays), texts(diagram)
    assert f"\n{lines - sum('(' in text for text in shown)} labels are left out" in shown[-1]
