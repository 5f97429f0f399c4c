import pickle
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import matplotlib
import pytest

import flintquiver as fq
from flintquiver import OmS, Quiver, y
from flintquiver.formats.figures.style import paper_style, typeset

TRIANGLE = Quiver.cycle(3, 4, 5)


def test_a_pdf_has_no_type_3_font_and_the_users_settings_stay(tmp_path):
    before = dict(matplotlib.rcParams)
    fq.plot("γ1 -> γ2 3").savefig(tmp_path / "quiver.pdf")
    content = (tmp_path / "quiver.pdf").read_bytes()
    assert b"/CIDFontType2" in content and b"/Type3" not in content
    assert dict(matplotlib.rcParams) == before


def test_the_circle_has_axes_and_a_typeset_legend_inside_the_figure():
    figure = fq.plot(fq.chambers(TRIANGLE, (1, 1, 1)))
    figure.draw_without_rendering()
    assert {rf"$d_{{{i}}}\zeta_{{{i}}}$" for i in range(3)} <= {text.get_text() for text in figure.axes[0].texts}
    assert figure.legends[0].texts[0].get_text() == r"$\mathcal{C}_{1}$:  $1 + \Omega_{\mathrm{S}}(1,1,1)$"
    assert all(figure.bbox.contains(*corner) for corner in figure.legends[0].get_window_extent().corners())


def test_a_segment_without_walls_is_no_disc():
    axes = fq.plot(fq.chambers(TRIANGLE, (1, 1, 1), (2, 1, -3), (3, 1, -4))).axes[0]
    assert [type(patch).__name__ for patch in axes.patches] == ["Rectangle"] and "no wall" in axes.get_xlabel()


def test_centers_differ_in_shape():
    marks = fq.plot(fq.collinear_solutions(TRIANGLE, (3, 1, -4))).axes[0].collections
    assert len({mark.get_paths()[0].vertices.tobytes() for mark in marks}) == 3


def test_a_long_index_is_whole_or_marked_as_cut():
    index = (y + 1 / y) ** 9 * OmS(1, 1, 1) / 2
    lines = typeset(index, width=60, lines=9)
    assert "\n" in lines and fq.read_expression(lines) == index
    assert typeset(index, width=60, lines=1).endswith(r"+ \cdots)\cdots$")


def test_what_cannot_be_drawn():
    with pytest.raises(fq.InputError, match="no picture of a Table"):
        fq.plot(fq.table("1--2", (1, 1)))
    with pytest.raises(fq.InputError, match="Draw a segment"):
        fq.plot(fq.all_chambers(TRIANGLE, (1, 1, 1)))
    with pytest.raises(fq.InputError, match="not of a quiver"):
        fq.plot(y + 1 / y, dim=(1, 1))


@pytest.mark.parametrize("index", [y**-2 + 10**5 + y**2, (y**-1 + y) ** 12 + sum(y**p for p in range(-30, 31, 2))])
def test_a_betti_number_of_one_has_a_bar_beside_large_ones(index):
    axes = fq.plot(index).axes[0]
    (low, high), bar = axes.get_ylim(), axes.patches[0]
    assert bar.get_y() + bar.get_height() == 0 and bar.get_height() > (high - low) / 30
    assert (axes.get_yticks()[0], axes.get_yticklabels()[0].get_text()) == (0, "$1$")


def test_chambers_name_the_nodes_by_their_labels():
    found = fq.chambers(Quiver(TRIANGLE.adjacency, labels=["A", "B", r"$\bad{$"]), (1, 1, 1))
    assert len(found) == 3 and found == fq.chambers(TRIANGLE, (1, 1, 1))
    figure = fq.plot(pickle.loads(pickle.dumps(found)))
    figure.draw_without_rendering()
    shown = {text.get_text() for text in figure.axes[0].texts}
    assert r"$d_{\mathrm{A}}\zeta_{\mathrm{A}}$" in shown and not shown & {"A", "B"}
    assert r"\zeta_{\mathrm{b}}" in fq.plot(fq.chambers("a -> b; b -> c", (0, 1, 1))).axes[0].get_xlabel()
    assert r"\zeta_{0}" in fq.plot(fq.ChamberMap(*fq.chambers("a -> b", (1, 1)))).axes[0].get_xlabel()


def test_a_star_has_its_hub_in_the_middle_and_no_text_on_another():
    figure = fq.plot(Quiver.subspace(21), dim=[1] * 21 + [2])
    figure.draw_without_rendering()
    texts = figure.axes[0].texts
    assert [text.get_text() for text in texts if text.get_position() == (0, 0)] == ["2"]
    assert not any(one.overlaps(other) for one, other in combinations([t.get_window_extent() for t in texts], 2))


def test_ranks_may_go_by_label():
    by_label, in_order = (fq.plot("A -> B 3", dim=dim).axes[0].texts for dim in ({"B": 5, "A": 4}, (4, 5)))
    assert list(map(str, by_label)) == list(map(str, in_order))


def test_many_betti_numbers_are_dots_that_keep_the_parities_apart():
    index = fq.higgs_branch(fq.Quiver.kronecker(30000), (1, 1))
    axes = fq.plot(index - 6 * y + 3).axes[0]
    even, odd = (dict(line.get_xydata()) for line in axes.lines)
    assert not axes.patches and odd == {29999: 3}
    assert len(even) == 500 and {p: count for p, count in even.items() if count != 1} == {30000: 7}
    assert min(even) == 0 and max(even) > 59800
    assert fq.plot(index).legends[0].texts[1].get_text() == "$b_p = 0$ for odd $p$"


def test_bars_leave_room_for_the_odd_degrees():
    bars = fq.plot(fq.higgs_branch(fq.Quiver.kronecker(60), (1, 1))).axes[0].patches
    assert len(bars) == 60 and all(bar.get_width() < 1 for bar in bars)
    assert not fq.plot(fq.higgs_branch(fq.Quiver.kronecker(61), (1, 1))).axes[0].patches


def test_scaling_solutions_are_titled_so():
    found = fq.scaling_solutions([[0, 2, -5], [-2, 0, 3], [5, -3, 0]])
    assert fq.plot(pickle.loads(pickle.dumps(found))).axes[0].get_title() == "1 scaling solution"
    assert repr(found).startswith("Equilibria(solutions=") and len(found) == 2
    assert "collinear" in fq.plot(fq.collinear_solutions(TRIANGLE, (3, 1, -4))).axes[0].get_title()


@pytest.mark.parametrize(
    ("quiver", "order"),
    [
        ("a -> b; b -> c", "abc"),
        ("nodes: a b c d; b -> a 2; c -> b; b -> c; d -> c", "abcd"),
        ("a -> b; b -> c; c -> a", None),
    ],
)
def test_a_chain_lies_on_a_line(quiver, order):
    places = {text.get_text(): text.get_position() for text in fq.plot(quiver).axes[0].texts}
    nodes = sorted(filter(str.isalpha, places), key=places.get)
    is_level = len({places[node][1] for node in nodes}) == 1
    assert ("".join(nodes) if is_level else None) == order


def test_the_labels_of_a_scattering_diagram_can_be_printed():
    figure = fq.plot(fq.scattering_diagram(Quiver.cycle(3, 3, 3), (2, 2, 2)))
    smallest = min(text.get_fontsize() for text in figure.axes[0].texts)
    assert smallest * 5 / figure.get_tightbbox().width >= 7  # points, at a width of five inches


def test_plots_from_several_threads_leave_the_settings_alone():
    with matplotlib.rc_context({"font.size": 7}):
        before = matplotlib.rcParams.copy()
        with ThreadPoolExecutor(4) as threads:
            list(threads.map(lambda power: fq.plot((fq.y**-2 + 1 + fq.y**2) ** power), range(12)))
        assert matplotlib.rcParams.copy() == before
        with paper_style():
            matplotlib.rcParams["lines.linewidth"] = 9  # as another thread may do
        assert matplotlib.rcParams["lines.linewidth"] == 9 and matplotlib.rcParams["font.size"] == 7
