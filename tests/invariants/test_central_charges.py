from fractions import Fraction

import pytest
import sympy

import flintquiver as fq
from tests.properties import mostly_nonzero


def against_sympy(rng):
    size = rng.randint(2, 4)
    dim = [rng.randint(1, 4) for _ in range(size)]
    charges = [sympy.Rational(rng.randint(-9, 9), 4) + sympy.I * sympy.Rational(rng.randint(1, 9), 2) for _ in dim]
    total = sum(rank * charge for rank, charge in zip(dim, charges, strict=True))
    expected = tuple(Fraction(str(sympy.im(sympy.expand(charge * total.conjugate())))) for charge in charges)
    spell = rng.choice([lambda z: z, str, complex, lambda z: z.as_real_imag()])
    assert fq.fi_from_central_charges(fq.Quiver.subspace(size - 1), dim, list(map(spell, charges))) == expected
    return any(expected)


test_against_sympy = mostly_nonzero(against_sympy)


def test_arrows_bind_when_their_tail_has_the_larger_phase():
    for charges, index in (({"a": "i", "b": 1}, fq.y**-2 + 1 + fq.y**2), ({"a": "1", "b": "i"}, 0)):
        assert fq.higgs_branch("a---b", (1, 1), fq.fi_from_central_charges("a---b", (1, 1), charges)) == index


@pytest.mark.parametrize("charge", [sympy.sqrt(2) + sympy.I, "1+", "1 2", "", "i/0", (1, 2, 3), complex("nan"), None])
def test_what_is_no_exact_complex_number(charge):
    with pytest.raises(fq.StabilityError, match=r"central_charges\[1\]"):
        fq.fi_from_central_charges("1---2", (1, 1), [1j, charge])


def test_charges_that_are_no_stability_condition():
    with pytest.raises(fq.StabilityError, match="zero"):
        fq.fi_from_central_charges("1---2", (1, 2), [2j, -1j])
    with pytest.warns(fq.InputWarning, match="half-plane"):
        fq.fi_from_central_charges(fq.Quiver.cycle(3, 3, 3), (1, 1, 1), [1, -1 + 1j, -1 - 1j])
