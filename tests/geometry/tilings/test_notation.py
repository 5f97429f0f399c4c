"""Potentials and names as papers and programs write them."""

import pickle
import random

import pytest

import flintquiver as fq
from flintquiver.cli import main
from tests.geometry.tilings.plain import random_tiling
from tests.properties import mostly_nonzero

SPP = "X_{11}X_{12}X_{21} - X_{11}X_{13}X_{31} + X_{13}X_{32}X_{23}X_{31} - X_{12}X_{23}X_{32}X_{21}"
PLAIN_SPP = "X12 X21 X11 - X11 X13 X31 + X13 X32 X23 X31 - X12 X23 X32 X21"
SHUFFLED_SPP = "X31 X13 X32 X23 + X12 X21 X11 - X11 X13 X31 - X12 X23 X32 X21"


@pytest.mark.parametrize(
    "text",
    [
        "x (y z - z y)",
        "Tr x y z - Tr x z y",
        r"W = {\rm Tr}\, X [Y, Z] \;.",
        r"\begin{equation}\label{eq:w} \mathcal{W}_{\mathbb{C}^3} = \text{Tr}\big[\Phi_1\Phi_2\Phi_3 \\"
        "\n"
        r"& - \Phi_1\Phi_3\Phi_2\big], \end{equation}",
        r"w := \[Phi]1 ** \[Phi]2 ** \[Phi]3 - \[Phi]1 ** \[Phi]3 ** \[Phi]2; (* C3 *)",
        r"tr(φ₁φ₂φ₃ − φ₁φ₃φ₂)",
        r"A \tilde{A} \bar A - A \bar{A} \tilde A",
        "N=4 in flat space: the first model\r\rW =\xa0x y z – x z y.\r% checked\r",
    ],
)
def test_the_forms_of_c3(text):
    assert fq.Tiling(text) == fq.Tiling("C3")


@pytest.mark.parametrize(
    "text",
    [
        SPP,
        f"Tr({SHUFFLED_SPP})",
        SPP.replace("X_{11}", r"\phi_1 "),
        "X[1,1] X[1,2] X[2,1] + X[1,3] X[2,3] X[3,1] X[3,2] - X[1,1] X[1,3] X[3,1] - X[1,2] X[2,1] X[2,3] X[3,2]",
        "p: 1 -> 1; a: 1 -> 2; b: 2 -> 1; c: 1 -> 3; d: 3 -> 1; e: 2 -> 3; f: 3 -> 2; "
        "p a b - p c d + c f e d - a e f b",
    ],
)
def test_the_indices_are_the_nodes(text):
    tiling = fq.Tiling(text)
    for copy in tiling, fq.Tiling(tiling.to_text()), pickle.loads(pickle.dumps(tiling)):
        assert copy == tiling and copy.quiver == fq.Quiver([[1, 1, 1], [1, 0, 1], [1, 1, 0]], ["1", "2", "3"])
    assert fq.tiling_attractor(tiling, {"1": 1}) == fq.tiling_index(tiling, {1: 1}) == -fq.y
    assert fq.tiling_attractor(tiling, {"2": 1}) == 1


@mostly_nonzero
def test_any_tiling_is_read_back_from_its_indices(rng):
    tiling = random_tiling(rng, 12)
    form = rng.choice(["Phi[{},{},{}]", "X_{{{},{}}}^{{{}}}", "Y^{{({2})}}_{{{0} {1}}}"])

    def written(terms):
        names = ([form.format(*(node + 1 for node in tiling.arrows[a]), a) for a in term] for term in terms)
        return " + ".join(map("".join, names))

    found = fq.Tiling(f"{written(tiling.plus)} - ({written(tiling.minus)})")
    assert found.quiver.adjacency == tiling.quiver.adjacency
    assert fq.crystal_series(found, 4) == fq.crystal_series(tiling, 4)
    return tiling.node_count > 1


@pytest.mark.parametrize("name", ["dP3", "F0.b", "Y32", "L131", "C3/Z11(1,3,7)"])
def test_the_order_of_travel_is_found_from_the_indices(name):
    tiling, rng = fq.Tiling(name), random.Random(0)

    def written(term):
        return " ".join("X[{},{},{}]".format(*tiling.arrows[a], a) for a in rng.sample(term, len(term)))

    found = fq.Tiling(" - ".join([" + ".join(map(written, tiling.plus)), *map(written, tiling.minus)]))
    assert fq.ncdt_series(found, 4) == fq.ncdt_series(tiling, 4)


def test_scripts_may_come_in_either_order():
    tiling = fq.Tiling("X^1_{12}X^1_{21}X^2_{12}X^{2}_{21} - X_{12}^{1}X_{21}^2X_{12}^2X_{2,1}^1")
    assert tiling.quiver == fq.Quiver([[0, 2], [2, 0]], ["1", "2"])


def test_a_plain_potential_keeps_the_order_of_appearance():
    assert fq.Tiling(PLAIN_SPP).quiver.labels == ("0", "1", "2")
    with pytest.warns(fq.InputWarning, match="the digits call 3, 1, 2") as caught:
        assert fq.Tiling(SHUFFLED_SPP).quiver.adjacency[1][1] == 1
    assert len(str(caught[0].message)) < 200
    with pytest.warns(fq.InputWarning, match="labels of the nodes are 0, 1, 2, which the digits .* call 1, 2, 3"):
        assert fq.tiling_index(PLAIN_SPP, {"1": 1}) == 1


def test_terms_that_run_backwards_get_a_warning():
    tiling = fq.Tiling("C3/Z3")
    plus, minus = (
        ["".join("X_{{{}{}}}^{}".format(*tiling.arrows[a], a) for a in term[::-1]) for term in terms]
        for terms in (tiling.plus, tiling.minus)
    )
    with pytest.warns(fq.InputWarning, match="opposite quiver"):
        assert fq.Tiling("-".join(["+".join(plus), *minus])).quiver == tiling.quiver


def test_the_framed_node_where_nodes_count_from_one(capsys):
    with pytest.warns(fq.InputWarning, match="position:1 or label:1"):
        assert fq.crystal_series(SPP, 3, node=1) == fq.crystal_series(SPP, 3, node="label:2")
    assert main(["tiling", SPP, "--size", "1", "--node", "label:3", "--format", "json"]) == 0
    assert '"node": 2' in capsys.readouterr().out
    assert main(["tiling", SPP, "--dim", "3=1", "--format", "json"]) == 0
    assert '"dim": [0, 0, 1]' in capsys.readouterr().out


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("X[1,2,1] X[1,2,2] X[2,1,1] X[2,1,2] - X[1,2,1] X[2,1,2] X[1,2,2] X[2,1,1]", "two orders of travel"),
        (SPP.replace("X_{12}X_{21}", "X_{12}X_{31}"), "make no closed path"),
        (SPP.replace("3", "4"), "no arrow meets node 3. Number the nodes from 1"),
        (r"\epsilon_{abc} X^a_{12} X^b_{23} X^c_{31}", "write out every term"),
        ("x y z - x z y = 0", "'=' is not the name"),
        ("x () - x z y", "empty term"),
        ("C3/Z4", r"more than one way.*C3/Z4\(1,1,2\) or C3/Z4\(1,3,0\)"),
        ("C3/Z2xZ6", "more than one way"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(fq.TilingError, match=message):
        fq.Tiling(text)


@pytest.mark.parametrize("text", ["(a - b)" * 60, "(" * 999 + "a - b", "(Tr a - b)" + " c" * 5000])
def test_a_large_product_is_refused_at_once(text):
    with pytest.raises(fq.SizeLimitError):
        fq.Tiling(text)


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("C^3/Z_3", "C3/Z3"),
        (r"$\mathbb{C}^3/(\mathbb{Z}_2 \times \mathbb{Z}_2)$", "C3/Z2xZ2"),
        ("ℂ × ℂ²/ℤ₄", "C2/Z4xC"),
        ("Y^{3,2}", "Y32"),
        ("L^{1,5,2}", "L152"),
        ("L312", "L(1,3,2)"),
        ("L(3,2,1)", "L(1,4,2)"),
        ("P1xP1", "F0"),
        ("dP_3", "dP3"),
        ("C3/Z2", "C2/Z2xC"),
        ("C3/Z3xZ3", "C3/Z3(1,0,2)xZ3(0,1,2)"),
        ("C3/Z2xZ4", "C3/Z2(1,0,1)xZ4(0,1,3)"),
    ],
)
def test_names(written, name):
    assert fq.Tiling(written) == fq.Tiling(name)


@pytest.mark.parametrize("text", ["g Tr(X Y Z - Z Y X)", "Tr(A B) Tr(C D) - Tr(A D) Tr(C B)"])
def test_a_factor_before_a_trace_is_no_arrow(text):
    with pytest.raises(fq.TilingError, match="before Tr"):
        fq.Tiling(text)


@pytest.mark.parametrize("potential", ["h (X Y Z - Z Y X)", "Tr(X Y Z - Z Y X) g", r"\lambda (X Y Z - Z Y X)"])
def test_a_factor_that_may_be_a_coupling_is_pointed_out(potential):
    with pytest.warns(fq.InputWarning, match="If it is a coupling"):
        assert len(fq.Tiling(potential).arrows) == 4


def test_a_mistyped_declaration_is_no_title():
    with pytest.raises(fq.TilingError, match="cannot read"):
        fq.Tiling("a, b = 1 to 0\nc, d = 0 to 1\nW = a c b d - a d b c")
