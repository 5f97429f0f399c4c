"""The site raises and lowers indices in plain formulae. It must not change what they mean."""

import pytest
from docutils import nodes

from scripts.manual.formulae import typeset_page


def typeset(node):
    paragraph = nodes.paragraph("", "", node)
    typeset_page(None, paragraph, "page")
    return paragraph.astext()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Ω̄_tot(γ; y^m_i)", "Ω̄<sub>tot</sub>(γ; y<sup>m<sub>i</sub></sup>)"),
        ("(−y)^(−k(n−k)) y^−2.", "(−y)<sup>−k(n−k)</sup> y<sup>−2</sup>."),
        ("(q;q)_{d_i} h^{1,1}", "(q;q)<sub>d<sub>i</sub></sub> h<sup>1,1</sup>"),
        ("n^1.8, (−y)^χ(d,d), x_i²", "n<sup>1.8</sup>, (−y)<sup>χ(d,d)</sup>, x<sub>i</sub>²"),
        ("chi_y_genus", None),
        ("a<b for x_i", "a&lt;b for x<sub>i</sub>"),
    ],
)
def test_indices(text, expected):
    assert typeset(nodes.Text(text)) == (expected or text)


@pytest.mark.parametrize("kind", [nodes.math, nodes.literal])
def test_latex_and_code_stay_untouched(kind):
    assert typeset(kind(text="y^2_i")) == "y^2_i"


def test_an_unclosed_formula_is_reported(caplog):
    typeset(nodes.Text("at $y = 1"))
    assert "a formula is not closed" in caplog.text
