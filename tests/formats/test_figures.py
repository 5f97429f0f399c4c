import matplotlib
import pytest

import flintquiver as fq
from flintquiver import OmS, Quiver, y
from flintquiver.formats.figures.style import typeset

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
    assert figure.legends[0].texts[0].get_text() == r"A:  $1 + \Omega_{\mathrm{S}}(1,1,1)$"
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
    with pytest.raises(fq.InputError, match="not of a quiver"):
        fq.plot(y + 1 / y, dim=(1, 1))
