import pytest
import sympy
from hypothesis import given
from sympy.parsing.mathematica import parse_mathematica

import flintquiver as fq
from flintquiver import OmS, Quiver, steps, t, y
from tests.algebra.test_ring_axioms import rationals

SAMPLE = y**-2 - t / 2 - (y + 1 / y) * OmS(1, 1, 1, adams=2) ** 2 + OmS(1, 2, 0) / (1 - y**2)


def test_notations():
    assert SAMPLE.to_mathematica() == (
        "y^(-2) - 1/2*t + OmS[{1,2,0},y,t]/(1 - y^2) - (y^(-1) + y)*OmS[{1,1,1},y^2,t^2]^2"
    )
    assert SAMPLE.to_latex() == (
        r"y^{-2} - \frac{1}{2} t + \frac{\Omega_{\mathrm{S}}(1,2,0)}{1 - y^{2}}"
        r" - \left(y^{-1} + y\right) \Omega_{\mathrm{S}}(1,1,1;y^{2},t^{2})^{2}"
    )
    assert steps.H([(0, 1), (1, 0), (1, 0)], (2, 1, 1)).to_mathematica() == "CoulombH[{{0,1},{1,0},{1,0}},{2,1,1},y]"
    y_, t_ = sympy.symbols("y t")
    assert (y * OmS(1, 1, adams=2)).to_sympy() == y_ * sympy.Function("OmS")(sympy.Tuple(1, 1), y_**2, t_**2)


@given(rationals)
def test_every_form_has_the_same_value(value):
    point = {sympy.Symbol("y"): 3, sympy.Symbol("t"): 1009}
    expected = value.substitute(y=3, t=1009).coefficient()
    forms = value.to_sympy(), parse_mathematica(value.to_mathematica()), sympy.sympify(str(value))
    assert [form.subs(point) for form in forms] == [expected] * 3


def test_a_huge_result_is_shortened_only_for_display():
    index = fq.higgs_branch(Quiver.kronecker(1000), (1, 1))
    assert index._repr_latex_().endswith(r"\text{(960 more terms)}$") and index.to_latex().endswith("y^{999}")


def test_betti_numbers_and_hodge_diamonds_print_as_such():
    k3 = y**-2 + t**-2 + 20 + t**2 + y**2
    assert str(k3.betti_numbers()) == "b_0 = 1, b_2 = 22, b_4 = 1"
    assert [line.split() for line in str(k3.hodge_numbers()).splitlines()] == [
        ["1"], ["0", "0"], ["1", "20", "1"], ["0", "0"], ["1"]
    ]  # fmt: skip


def test_labels_stay_text(tmp_path):
    quiver = Quiver([[0, 2], [1, 0]], labels=["$\\bad{", "50% & _"])
    assert r"\text{\$\textbackslash{}bad\{} & \text{50\% \& \_}" in quiver.to_latex()
    assert Quiver(quiver.to_mathematica()).adjacency == quiver.adjacency
    texts = [
        text.get_text() for text in fq.plot(Quiver(quiver, labels=["$\\bad{$", "b"]), tmp_path / "a.png").axes[0].texts
    ]
    assert sorted(texts) == ["$\\bad{$", "1", "2", "b"]


def test_pictures_show_the_data():
    bars = fq.plot(fq.higgs_branch(Quiver.kronecker(3), (2, 3))).axes[0].patches
    assert [bar.get_height() for bar in bars] == [1, 1, 3, 3, 3, 1, 1]
    solutions = fq.collinear_solutions(Quiver.kronecker(3), (1, -1), all_orderings=True)
    points = [collection.get_offsets()[0][0] for collection in fq.plot(solutions).axes[0].collections]
    assert points == pytest.approx([0, 3, 3, 0])
    assert len(fq.plot(fq.chambers(Quiver.cycle(3, 4, 5), (1, 1, 1))).axes[0].patches) == 3
