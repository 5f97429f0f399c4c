from fractions import Fraction

import numpy as np
import pytest
from flint import fmpq, fmpz

import flintquiver as fq
from flintquiver import OmS, t, y

K3 = y**-2 + t**-2 + 20 + t**2 + y**2
ELLIPTIC_CURVE = -1 / y + 1 / t + t - y


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (y - y, "0"),
        (OmS(1, 1, 1) + y**2 + 2 + y**-2, "y^-2 + 2 + y^2 + OmS(1,1,1)"),
        (-y / 2 - 3 * t / y, "-3*y^-1*t - 1/2*y"),
        (1 - (y + 1 / y) * OmS(1, 2) ** 2, "1 - (y^-1 + y)*OmS(1,2)^2"),
        (OmS(1, 1, adams=2) / -2, "-1/2*OmS(1,1;y^2,t^2)"),
        ((1 + y**2) / (1 / y - y), "(y + y^3)/(1 - y^2)"),
        (OmS(2) / (2 * y - 2), "-1/2*OmS(2)/(1 - y)"),
    ],
)
def test_printing(value, text):
    assert str(value) == text


def test_values_take_the_narrowest_type():
    assert type((1 - y**2) / (1 - y)) is fq.Laurent
    assert type(1 / (1 - y) + OmS(1, 1) - OmS(1, 1)) is fq.RationalFunction
    assert type(OmS(1, 1)) is fq.Expression


@pytest.mark.parametrize("number", [0, -1, 10**30, Fraction(1, 3), fmpq(-2, 7), fmpz(5), np.int64(4)])
def test_constants_equal_and_hash_like_numbers(number):
    constant = y * number / y
    assert constant == number and hash(constant) == hash(number)
    assert constant + 1 != number


def test_floats_do_not_enter():
    with pytest.raises(TypeError):
        y + 0.5
    with pytest.raises(fq.InputError, match="not exact"):
        y.substitute(y=0.5)


def test_immutable():
    with pytest.raises(AttributeError):
        y._terms = {}
    y.coefficients().clear()
    y.terms().clear()
    assert y.coefficient(y=1) == 1


def test_coefficients_longer_than_python_prints():
    value = 10**5000 * y / 3
    assert len(str(value)) == 5005
    assert fq.from_dict(value.to_dict()) == value


def test_read_outs():
    assert K3.betti_numbers() == [1, 0, 22, 0, 1] and K3.euler_characteristic() == 24
    assert ELLIPTIC_CURVE.hodge_numbers() == [[1, 1], [1, 1]] and ELLIPTIC_CURVE.euler_characteristic() == 0
    assert (-1 / y - y).euler_characteristic() == 2 and int((-1 / y - y).unrefined()) == -2
    assert K3.unrefined() == t**-2 + 22 + t**2
    assert fq.Laurent(0).betti_numbers() == fq.Laurent(0).hodge_numbers() == []
    assert fq.Laurent(0).euler_characteristic() == 0


def test_hodge_numbers_of_the_quintic():
    quintic = -(y**-3) - 1 / y - y - y**3 + t**-3 + 101 / t + 101 * t + t**3
    assert quintic.hodge_numbers() == [[1, 0, 0, 1], [0, 1, 101, 0], [0, 101, 1, 0], [1, 0, 0, 1]]
    assert quintic.euler_characteristic() == -200


@pytest.mark.parametrize("read_out", ["betti_numbers", "hodge_numbers", "euler_characteristic"])
@pytest.mark.parametrize(
    ("value", "reason"),
    [
        (1 + OmS(1, 1, 1), r"symbols remain: OmS\(1,1,1\)"),
        (1 / (1 - y), "poles"),
        (1 + y**-2, "further down than up"),
        (y + 1 / y, "would be -1"),
        (fq.Laurent(Fraction(1, 2)), "would be 1/2"),
    ],
)
def test_senseless_read_outs_say_why(read_out, value, reason):
    with pytest.raises(fq.ReadoutError, match=reason):
        getattr(value, read_out)()


@pytest.mark.parametrize("value", [-1 / y + 2 - y, t**-2 + t**2])
def test_hodge_numbers_must_fit_the_diamond(value):
    with pytest.raises(fq.ReadoutError, match="fits no Hodge number"):
        value.hodge_numbers()


def test_poles():
    assert ((1 - y**4) / (1 - y**2)).unrefined() == 2
    with pytest.raises(fq.ReadoutError, match="pole at y = 1"):
        (1 / (1 - y)).unrefined()
    with pytest.raises(fq.ReadoutError, match="pole at t = 0"):
        (1 / t).substitute(t=0)


def test_substituting_a_symbol_reaches_its_adams_images():
    value = OmS(1, 1) ** 2 + OmS(1, 1, adams=3) + OmS(2, 1)
    assert value.substitute(symbols={OmS(1, 1): y + t}) == (y + t) ** 2 + y**3 + t**3 + OmS(2, 1)
    assert value.substitute(symbols={(1, 1): OmS(2, 1), (2, 1): 5}) == OmS(2, 1) ** 2 + OmS(2, 1, adams=3) + 5


@pytest.mark.parametrize(
    "call",
    [
        lambda: OmS(0, 0),
        lambda: OmS(1, -1),
        lambda: OmS(1, 1, adams=0),
        lambda: y / OmS(1, 1),
        lambda: fq.Laurent(1 / (1 - y)),
        lambda: fq.Laurent({0.5: 1}),
        lambda: y.substitute(y=OmS(1, 1)),
        lambda: y.substitute(symbols={OmS(1, 1, adams=2): 1}),
        lambda: y.substitute(symbols={2 * OmS(1, 1): 1}),
    ],
)
def test_bad_arguments(call):
    with pytest.raises(fq.InputError):
        call()


def test_dict_format():
    symbol = {"name": "OmS", "charge": [1, 1, 1], "adams": 2, "power": 1}
    assert (t / 2 + OmS(1, 1, 1, adams=2) / (y - y**2)).to_dict() == {
        "terms": [
            {"symbols": [], "numerator": [[0, 1, "1/2"]]},
            {"symbols": [symbol], "numerator": [[-1, 0, "1"]], "denominator": [[0, 0, "1"], [1, 0, "-1"]]},
        ]
    }


@pytest.mark.parametrize(
    "term",
    [
        {},
        {"numerator": [[0, 0, 0.5]]},
        {"numerator": [[0, "1"]]},
        {"numerator": [[0.5, 0, "1"]]},
        {"numerator": [[0, 0, "1"]], "denominator": []},
        {"numerator": [[0, 0, "1"]], "denominater": [[0, 0, "2"]]},
        {"numerator": [[0, 0, "1"]], "symbols": [{"name": "x", "charge": [1], "adams": 1, "power": 1}]},
    ],
)
def test_damaged_dicts_are_refused(term):
    with pytest.raises(fq.InputError, match="to_dict"):
        fq.from_dict({"terms": [term]})
