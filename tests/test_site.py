"""The site raises and lowers indices in plain formulae. It must not change what they mean."""

import pytest

from scripts.manual.formulae import typeset


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Ω̄_tot(γ; y^m_i)", "Ω̄<sub>tot</sub>(γ; y<sup>m<sub>i</sub></sup>)"),
        ("(−y)^(−k(n−k)) y^−2.", "(−y)<sup>−k(n−k)</sup> y<sup>−2</sup>."),
        ("(q;q)_{d_i} h^{1,1}", "(q;q)<sub>d<sub>i</sub></sub> h<sup>1,1</sup>"),
        ("n^1.8, (−y)^χ(d,d), x_i²", "n<sup>1.8</sup>, (−y)<sup>χ(d,d)</sup>, x<sub>i</sub>²"),
        ('chi_y_genus <a href="a_b">is</a> <code>y^2_i</code>', None),
    ],
)
def test_indices(text, expected):
    assert typeset(text, "page.md") == (expected or text)


def test_mathjax_gets_its_formulae_untouched_and_only_those_pages_load_it():
    formula = r'<span class="arithmatex">\(y^2_i\)</span>'
    assert typeset(formula, "page.md").startswith(formula)
    assert 'src="mathjax.js"' in typeset(formula, "page.md") and "script" not in typeset("y", "page.md")


def test_an_unclosed_formula_is_reported(caplog):
    typeset("<p>at $y = 1</p>", "page.md")
    assert "page.md: a formula is not closed" in caplog.text
