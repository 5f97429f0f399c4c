"""The fast forms of polynomials, against Expression and plain FLINT."""

from flint import fmpz_poly

from flintquiver import Laurent, OmS, t, y
from flintquiver.algebra.expression import from_terms, terms_of
from flintquiver.kernel import graded
from flintquiver.kernel.packing import bits_for, pack, unpack
from flintquiver.kernel.qseries import inverse_series
from tests.properties import mostly_nonzero

MONOMIALS = [1, t, 1 / t, OmS(1, 1), OmS(1, 1) ** 2, OmS(1, 1, adams=2), OmS(1, 2) * OmS(1, 1)]


def random_expression(rng):
    return sum(rng.randint(-9, 9) * y ** rng.randint(-5, 5) * rng.choice(MONOMIALS) for _ in range(6))


def up_to(expression, limit):
    return sum(
        monomial
        * Laurent({powers: value for powers, value in coefficient.coefficients().items() if powers[0] <= limit})
        for monomial, coefficient in expression.terms().items()
    )


@mostly_nonzero
def test_graded_ring_equals_expression(rng):
    basis, twist, limit, order = graded.Basis(), rng.randint(-3, 3), rng.randint(-4, 4), rng.randint(2, 3)
    a, b = random_expression(rng), random_expression(rng)
    left, right = basis.from_terms(terms_of(a)), basis.from_terms(terms_of(b))
    exact, truncated = dict(left), {}
    basis.add_product(exact, left, right, twist)
    basis.add_product(truncated, left, right, twist, limit)

    def value(element):
        return from_terms(basis.to_terms(graded.trimmed(element)))

    assert value(exact) == a + (-y) ** twist * a * b
    assert value(truncated) == up_to((-y) ** twist * a * b, limit)
    assert value(basis.adams(left, order)) == a.adams(order)
    assert value(graded.mirror(left)) == up_to(a, 0) + (up_to(a, -1) + 0 * y).substitute(y=1 / y)
    return value(truncated)


@mostly_nonzero
def test_packing_survives_overflow_on_the_way(rng):
    bound, length = 2 ** rng.randint(1, 80) - 1, rng.randint(1, 9)
    bits = bits_for(bound)
    small = fmpz_poly([rng.choice((bound, -bound, rng.randint(-bound, bound))) for _ in range(length + 2)])
    huge = fmpz_poly([rng.randint(-(10**60), 10**60) for _ in range(length)])
    assert unpack(pack(small + huge, bits) - pack(huge, bits), bits, length) == small.truncate(length)
    return small


@mostly_nonzero
def test_inverse_series(rng):
    polynomial, length = fmpz_poly([1] + [rng.randint(-5, 5) for _ in range(9)]), rng.randint(1, 30)
    inverse = inverse_series(polynomial, length)
    assert (inverse * polynomial).truncate(length) == 1
    return inverse - 1
