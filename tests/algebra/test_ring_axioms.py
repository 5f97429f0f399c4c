"""One suite, run on every type of result and on mixtures of them."""

import copy
import json
import pickle
from fractions import Fraction

import pytest
from hypothesis import given, strategies as st

import flintquiver as fq
from tests.properties import generators


def random_laurent(rng, fewest=0):
    powers = rng.sample([(i, j) for i in range(-3, 4) for j in (-1, 0, 1)], rng.randint(fewest, 4))
    return fq.Laurent({power: Fraction(rng.choice((-7, -2, -1, 1, 1, 3)), rng.randint(1, 3)) for power in powers})


def random_rational(rng):
    # A shared factor makes sums and products cancel.
    return random_laurent(rng) / random_laurent(rng, 1) * (1 - fq.y**2) ** rng.randint(-1, 1)


def random_expression(rng):
    monomials = [1, fq.OmS(1, 1, 1), fq.OmS(1, 1, 2), fq.OmS(1, 1, 1, adams=2), fq.OmS(1, 1, 1) ** 2]
    return sum(random_rational(rng) * monomial for monomial in rng.sample(monomials, 2))


laurents, rationals, expressions = map(generators.map, (random_laurent, random_rational, random_expression))
RINGS = {"Laurent": laurents, "RationalFunction": rationals, "Expression": expressions}
every_ring = pytest.mark.parametrize("ring", [*RINGS.values(), st.one_of(*RINGS.values())], ids=[*RINGS, "mixed"])


@every_ring
@given(data=st.data())
def test_commutative_ring(ring, data):
    a, b, c = (data.draw(ring) for _ in range(3))
    assert a + b == b + a and a * b == b * a
    assert (a + b) + c == a + (b + c) and (a * b) * c == a * (b * c)
    assert a * (b + c) == a * b + a * c
    assert a + 0 == a == 1 * a and a * 0 == 0
    assert a + -a == 0 and (a - b) + b == a and 1 - a == -(a - 1)
    assert a**3 == a * a * a and a**0 == 1
    assert hash((a + b) - b) == hash(a) and str((a + b) - b) == str(a)


@every_ring
@given(data=st.data(), divisor=rationals.filter(bool))
def test_division_undoes_multiplication(ring, data, divisor):
    a = data.draw(ring)
    assert a / divisor * divisor == a
    assert divisor**-2 * divisor * divisor == 1
    assert type(a * divisor / divisor) is type(a)


@every_ring
@given(data=st.data())
def test_round_trips(ring, data):
    a = data.draw(ring)
    for again in (fq.from_dict(json.loads(json.dumps(a.to_dict()))), pickle.loads(pickle.dumps(a)), copy.deepcopy(a)):
        assert again == a and type(again) is type(a) and hash(again) == hash(a)


@every_ring
@given(data=st.data(), value=laurents)
def test_adams_and_substitution_are_homomorphisms(ring, data, value):
    a, b = data.draw(ring), data.draw(ring)
    for image in (
        lambda x: x.adams(3),
        lambda x: x.substitute(y=1 / fq.y, t=fq.t * fq.y**7),
        lambda x: x.substitute(symbols={(1, 1, 1): value}),
    ):
        assert image(a * b + a) == image(a) * image(b) + image(a)


@given(laurents, laurents.filter(bool))
def test_arithmetic_agrees_with_fractions_at_a_point(a, b):
    y, t = Fraction(101, 7), Fraction(-13, 1009)
    first, second = (sum(c * y**i * t**j for (i, j), c in x.coefficients().items()) for x in (a, b))
    assert (a * b - a + a / b).substitute(y=y, t=t) == first * second - first + first / second
