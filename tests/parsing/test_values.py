from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings, strategies as st

import flintquiver as fq
from flintquiver import OmS, steps, t, y
from flintquiver.formats.reading import read_assignments, read_expression
from flintquiver.formats.writing import written
from flintquiver.parsing.values import read_value
from flintquiver.quivers.vectors import read_by_charge
from tests.algebra.test_ring_axioms import random_expression, random_rational
from tests.properties import mostly_nonzero

K3 = t**-2 + 18 + t**2
SYMBOLS = [
    OmS(2),
    fq.OmAtt(1, 0, 12, adams=3),
    steps.Omega(1, 2),
    steps.OmegaBar(1, 2).adams(2),
    steps.OmegaTot(1, 1, 1),
    steps.StackInvariant(2, 2),
    steps.CoulombIndex([(1, 0), (0, 2), (1, 0)]),
    steps.CoulombIndex([(1, 1)]),
    steps.H([(1, 0, 0), (0, 1, 0), (0, 0, 1)], (2, 1, 1)).adams(2),
    *(
        fq.from_dict({"terms": [{"symbols": [symbol | {"fugacities": kept}], "numerator": [[0, 0, 1]]}]})
        for symbol in [{"name": "OmS", "charge": [1, 1, 1], "adams": 2, "power": 1}]
        for kept in ("y", "t", "")
    ),
]


def round_trip(rng):
    value = random_expression(rng) + random_rational(rng) * rng.choice(SYMBOLS) ** rng.randint(1, 2)
    for text in (str(value), value.to_latex(), value.to_latex(page=True), value.to_mathematica()):
        assert read_expression(text) == value, text
    return value


test_what_is_printed_is_read_back = mostly_nonzero(round_trip)


def test_a_long_result_is_read_back():
    value = fq.stack_invariant("1---2", (8, 8)) + (y + t / 3) * 7**30000
    for form in ("text", "latex", "latex-page", "mathematica"):
        assert read_expression(written(value, form)) == value


@pytest.mark.parametrize("symbol", SYMBOLS[:-1], ids=str)
def test_sympy(symbol):
    value = K3 * symbol**2 / (2 - 3 * y) - y / 7
    assert read_expression(value.to_sympy()) == value


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("y^(-2) + 22 + y^2", y**-2 + 22 + y**2),
        ("1/t^2+18+t^2", K3),
        ("t⁻² + 18 + t²", K3),
        ("$t^{-2} + 18 \\\\ &\\quad {}+ t**2$", K3),
        ("−(t+1/t)", -t - 1 / t),
        ("'-y^-1 - y", -1 / y - y),
        ("-y^2", -(y**2)),
        ("(-y)^-3", -(y**-3)),
        ("2yt^2 - 3 y(1 + y)", 2 * y * t**2 - 3 * y - 3 * y**2),
        ("1/2/y*t", t / y / 2),
        ("y^2/2 - -0.25", y**2 / 2 + Fraction(1, 4)),
        (r"\tfrac{1}{2}\,\Omega_{\rm S}(1,1,1) \cdot \Omega_S(1,1,1)", OmS(1, 1, 1) ** 2 / 2),
        ("0*y + 0^0", 1),
        ("1e3", 1000),
    ],
)
def test_what_people_type(text, value):
    assert read_expression(text) == value


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("1/2y", r"unclear.*a/b\*c or a/\(b\*c\)"),
        ("1 000", "found '000' after '1'"),
        ("1,5", "found ','"),
        ("y^2^3", r"found '\^'"),
        ("y^(1/2)", "not an integer"),
        ("2e+1*y", "found 'e'"),
        ("1 + q", "y\\^2"),
        ("(1 + y", "it ends"),
        ("", "it ends"),
        ("1/(y - y)", "divides by zero"),
        ("1/OmS(1,1,1)", "divides by a symbol"),
        ("OmS(0,0)", "not zero"),
        ("OmS(1,1,1;y^2,t)", "same positive power"),
        ("H((1,0),(0,1)|1)", "do not fit"),
        ("1 + y + (3 more terms)", "found 'more'"),
        ("__import__('os')", "found '__import__'"),
        (sympy.Symbol("y") / 3.0, "Rationals"),
        (sympy.Symbol("x"), "named y and t"),
        (None, "Give a number"),
    ],
)
def test_what_is_refused(source, message):
    with pytest.raises(fq.InputError, match=message):
        read_expression(source)


@pytest.mark.parametrize(
    "source",
    [
        "y^999999999",
        "(t^1000)^-1001",
        "(1+y+t)^99999",
        "(9^999999)^999999",
        "(1-y^99999)*(1-t^99999)/((1-y)*(1-t))",
        "1/(1-y) + y^999999*t^999999",
        "(" + "+".join(f"OmS({k})" for k in range(1, 400)) + ")^2",
        "OmS(1,1,1)^99999",
        "(" * 999,
        y**999999999,
    ],
    ids=lambda source: str(source)[:30],
)
def test_limits(source):
    with pytest.raises(fq.SizeLimitError, match="limit"):
        read_value(source)


@settings(max_examples=4 * settings.default.max_examples)
@given(st.lists(st.sampled_from([*"yt0129+-*/^(){}[],;|. ", "OmS(", "H((1,0)", "Coulombg[", r"\frac"]), max_size=12))
def test_the_reader_gives_a_value_or_its_own_error(words):
    try:
        value = read_expression("".join(words))
    except fq.InputError as error:
        assert "cannot read" in str(error)
    else:
        assert read_expression(str(value)) == value


@pytest.mark.parametrize("form", ["text", "latex", "latex-page", "mathematica"])
def test_the_equations_of_solve_are_read_back(form):
    values = {(1, 1, 1): K3, (1, 1, 2): sum(t**power for power in range(-60, 60)), (2, 1, 1): -t}
    equations = {OmS(charge): value for charge, value in values.items()}
    text = "\n".join(f"{key} = {value}" for key, value in equations.items())
    assert read_assignments([text if form == "text" else written(equations, form)]) == values


@pytest.mark.parametrize(
    "key", [(1, 1, 2), "1,1,2", "{1, 1, 2}", "OmS(1,1,2)", "OmS[{1,1,2},y_,t_]", OmS(1, 1, 2), OmS(1, 1, 2).to_sympy()]
)
def test_keys(key):
    assert read_by_charge({key: 5}, 3, "single_centered") == {(1, 1, 2): 5}


@pytest.mark.parametrize("key", [fq.OmAtt(1, 1, 1), OmS(1, 1, 1, adams=2), 2 * OmS(1, 1, 1), y, "Omega(1,1,1)"])
def test_a_key_of_another_kind_is_refused(key):
    with pytest.raises(fq.InputError, match="values of OmS"):
        read_by_charge({key: 5}, 3, "single_centered")


def test_two_spellings_of_one_key_are_refused():
    with pytest.raises(fq.InputError, match="twice"):
        read_by_charge({(1, 1, 1): 5, OmS(1, 1, 1): 6}, 3, "single_centered")


def test_solve_takes_text():
    found = fq.solve_single_centered(fq.Quiver.cycle(4, 4, 4), {"1,1,1": "y^(-2) + 22 + y^2"}, fi=(3, 1, -4))
    assert found == {(1, 1, 1): 20}
