"""Arithmetic that is too large is refused. FLINT would end the process."""

from fractions import Fraction

import pytest

import flintquiver as fq
from flintquiver import Laurent, OmS, t, y
from flintquiver.algebra import shear, sizes
from flintquiver.algebra.expression import ratio_of
from flintquiver.algebra.ratio import _cancelled
from tests.processes import linux_only, start_python
from tests.properties import mostly_nonzero

TOO_LARGE = [
    "(1 + y + t) ** 3000",
    "(1 + y + t) ** -3000",
    "(y**10**12 - 1) / (y - 1)",
    "RationalFunction(y**10**12 - 1, y - 1)",
    "(y**10**12 - t**10**12) / (y - t)",
    "(1 + y * t + (y * t) ** 2) ** 10**6",
    "1 / (y**10**12 - 1) + 1 / (y - 1)",
    "Laurent(2) ** 10**12",
    "Laurent(3) ** -(10**400)",
    "from_dict({'terms': [{'numerator': [[10**12, 0, 1], [0, 0, -1]], 'denominator': [[1, 0, 1], [0, 0, -1]]}]})",
    "(y**10**5 - 1) / (y - 1) * ((t**10**5 - 1) / (t - 1))",
    "(y**10**5 - 1) / (y - 1) + Laurent(3) ** -(10**6)",
    "(2 * OmS(1, 1)) ** 10**12",
    "(1 + OmS(1, 1)) ** 10**6",
    "(1 + y + t + OmS(1, 1)) ** 1000",
    "sum(OmS(1, n) for n in range(50)) ** 20",
    "(OmS(1, 1) ** 10**12).substitute(symbols={(1, 1): 1 + y})",
    "(1 / (y**10**12 + t)).substitute(t=y) * (y + 1)",
]


@linux_only
def test_the_interpreter_survives_with_two_gigabytes():
    code = """
        import resource, sys
        from flintquiver import Laurent, OmS, RationalFunction, SizeLimitError, from_dict, t, y
        resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9,) * 2)
        for case in sys.argv[1:]:
            try:
                eval(case)
            except SizeLimitError:
                print(case, flush=True)
        """
    with start_python(code, *TOO_LARGE) as process:
        assert process.communicate()[0].splitlines() == TOO_LARGE


@pytest.mark.parametrize("value", [Laurent(2), Laurent(Fraction(1, 3)), 1 + y, 1 + y + t, 1 / (1 + y)], ids=str)
def test_repeated_squaring_meets_the_limit(value):
    fq.set_memory_limit("20MB")
    with pytest.raises(fq.SizeLimitError):
        for _ in range(30):
            value *= value


def test_a_number_past_the_reach_of_gmp_is_refused_under_any_limit():
    fq.set_memory_limit("1PB")
    with pytest.raises(fq.SizeLimitError, match=r"2\^35 bits"):
        Laurent(2) ** (2**35 + 1)


def test_high_powers_with_small_results_work():
    n = 10**12
    assert (y ** (2 * n) - 1) / (y**n - 1) == y**n + 1
    assert (-y) ** (n**3 + 1) == -y * y ** (n**3) and Laurent(0) ** n == 0 and Laurent(0) ** 0 == 1
    assert 1 / (y**n - 1) * y**n == 1 + 1 / (y**n - 1)
    assert ((1 + y**n + t**n) ** 30).substitute(y=1, t=1) == 3**30
    assert ((y * OmS(1, 1)) ** n).substitute(symbols={(1, 1): -t}) == (y * t) ** n and OmS(1, 1) ** 0 == 1


@mostly_nonzero
def test_the_estimate_of_a_power_is_an_upper_bound(rng):
    stride, exponent = rng.randint(1, 3), rng.randint(1, 8)
    powers = [(stride * rng.randint(0, 4), rng.randint(0, 3)) for _ in range(rng.randint(1, 5))]
    base = ratio_of(Laurent({key: Fraction(rng.randint(1, 99), rng.choice((1, -2, 9))) for key in powers})).top
    terms, bits = sizes._power_shape(base, exponent)
    coefficients = (base**exponent).coeffs()
    assert len(coefficients) <= terms and max(number.height_bits() for number in coefficients) <= bits + 2
    return len(coefficients) > 1


@pytest.mark.parametrize("step", [lambda x: x * x / x, lambda x: x**3 / x**2, lambda x: (x - y) ** 2 + y])
def test_the_rough_length_does_not_run_away_where_terms_cancel(step):
    value = 1 + y
    for _ in range(30):
        value = step(value)
    assert value == 1 + y and ratio_of(value).bits <= 8192
    assert value * value == (1 + y) ** 2 and ratio_of(value).bits <= 2048  # so no further square measures it


def test_powers_along_a_slanted_line_are_not_refused():
    fq.set_memory_limit("500MB")
    assert (1 + y * t) ** 3000 / (1 + y * t) == (1 + y * t) ** 2999
    assert ((1 + y * t) ** 1000) ** 3 == (1 + y * t) ** 1000 * (1 + y * t) ** 2000 == (1 + y * t) ** 3000
    assert (1 - (y * t) ** 12000) / (1 - y * t) == Laurent({(k, k): 1 for k in range(12000)})
    assert (y**30000 - t**20000) / (y**3 - t**2) == Laurent({(3 * k, 2 * (9999 - k)): 1 for k in range(10000)})
    assert (1 + y * t) ** 1000 * (2 + y) / (1 + y * t) == (1 + y * t) ** 999 * (2 + y)


@mostly_nonzero
def test_other_variables_give_the_same_results(rng):
    along = rng.randint(1, 4), rng.choice((-3, -2, -1, 1, 2, 5))

    def polynomial():
        powers = [(k * along[0] + rng.randint(0, 1), k * along[1]) for k in rng.sample(range(12), 4)]
        return ratio_of(Laurent({key: Fraction(rng.randint(1, 9), rng.choice((1, -2))) for key in powers})).top

    def refuse_the_operands(*operands):
        if operands[0] is left:
            raise fq.SizeLimitError("too large")

    common = polynomial()
    left, right = polynomial() * common * common.context().term(1, (2, 1)), polynomial() * common
    try:
        (product,) = shear.within_limit(refuse_the_operands, lambda one, other: [one * other], left, right)
    except fq.SizeLimitError:  # y and t are the best variables
        return False
    left_only, right_only, divisor = shear.within_limit(refuse_the_operands, _cancelled, left, right)
    assert product == left * right and (left_only * divisor, right_only * divisor) == (left, right)
    assert left_only.gcd(right_only).is_one()
    return True
