"""The bounds on which the kernel's exactness rests, and what happens when there are too few primes."""

from math import comb, gcd, log2, prod
from unittest.mock import patch

import numba
import numpy as np
import pytest
from flint import fmpz_poly

import flintquiver as fq
from flintquiver import Quiver
from flintquiver.algebra.numbers import divisors
from flintquiver.engine.given import GivenInvariants
from flintquiver.engine.paths import load_kernel
from flintquiver.engine.subquivers import Subquivers
from flintquiver.kernel import graded
from flintquiver.kernel.compiled import monomials, recursion, solving
from flintquiver.kernel.compiled.job import ENTRY
from flintquiver.kernel.compiled.parts import from_parts, to_parts
from flintquiver.kernel.compiled.primes import prime
from flintquiver.kernel.compiled.recursion import Recursion
from flintquiver.kernel.compiled.rows import RowStore
from flintquiver.kernel.graded import Basis
from flintquiver.kernel.qseries import pochhammer, pochhammer_product, reduced_pochhammer
from flintquiver.quivers.lattice import bilinear, box, difference
from flintquiver.quivers.orbits import single_nodes
from flintquiver.quivers.problem import read_problem
from flintquiver.series.compiled.box import Box
from tests.kernel_path import on_both_paths, on_kernel
from tests.properties import mostly_nonzero, random_case

is_below_modulus = numba.njit(lambda entries, first, second: solving._is_below_modulus(entries[0], first, second))


def sizes(polynomial):
    return [abs(int(value)) for value in polynomial.coeffs()]


def norm(polynomial):
    return sum(size**2 for size in sizes(polynomial)) ** 0.5


def spy_on(name):
    return patch.object(Recursion, name, autospec=True, side_effect=getattr(Recursion, name))


def plain_bound(solved, cell, given):
    """The bound that `terms.py` describes, summed over the whole box, for each monomial and parity."""
    basis, bounds = solved.basis, {}

    def add(key, size):
        bounds[key] = bounds.get(key, 0) + sum(cell) * size

    def norms(element):
        return [{key: (power, fmpz_poly([1]))} for key, (power, _) in element.items()], [
            norm(f) for _, f in element.values()
        ]

    for first in list(box(cell))[1:-1]:
        second, binomials = difference(cell, first), prod(map(comb, cell, first))
        twist = bilinear(solved.whole.dsz, first, second)
        for left, left_norm in zip(*norms(solved.numerator(first)), strict=True):
            for right, right_norm in zip(*norms(solved.numerator(second)), strict=True):
                basis.add_product(product := {}, left, right, twist)
                ((key, (_, factor)),) = product.items()
                add(key, binomials * left_norm * right_norm * sizes(factor)[0])
    for order in divisors(gcd(*cell))[1:]:
        root = solved._results[tuple(rank // order for rank in cell)].logarithm
        for key, (_, image) in basis.adams(graded.shifted(root, 1), order).items():
            add(key, (image.degree() // order + 1) ** 0.5 * norm(image) * prod(sum(sizes(pochhammer(n))) for n in cell))
    for key, (_, seed) in graded.shifted(given, 1).items():
        add(key, norm(seed))
    return sorted(map(log2, bounds.values()))


@mostly_nonzero
def test_the_bound_of_each_entry_is_the_one_that_the_proof_uses(rng):
    if rng.random() < 0.3:
        twins = rng.randint(2, 3)
        quiver, dim, unknown = Quiver.subspace(twins), (*[rng.randint(1, 2)] * twins, 2), "zero"
    else:
        (quiver, dim, _), unknown = random_case(rng, cycles=True, cells=27), rng.choice(("zero", "symbolic"))
    whole, options = read_problem(quiver, dim, None, None), {"generalized": unknown == "symbolic" and sum(dim) < 6}
    given = GivenInvariants(whole.quiver, None, unknown, **options)
    solved = Subquivers(whole, given, single_nodes(len(whole.ranks)), Basis(), sum(dim))
    solved.solve()
    load_kernel()
    with on_kernel(), spy_on("_solve_entries") as spy:
        fq.coulomb_branch(quiver, dim, unknown=unknown, **options)
    series = spy.call_args_list[0].args[0]
    _, job, listing, *_ = [call.args for call in spy.call_args_list if call.args[0] is series][-1]
    found = sorted(listing.entries["bits"][listing.entries["slot"] == len(job.box.cells) - 1])
    expected = plain_bound(solved, whole.ranks, solved.basis.from_terms(given.value_in_recursion(whole.dim)))
    assert len(found) == len(expected)
    assert all(-1e-9 < ours - plain < 0.5 for ours, plain in zip(found, expected, strict=True))
    return found


def test_the_bounds_on_the_pochhammer_symbols():
    cells = Box(((0, 1), (-1, 0)), (9, 20), single_nodes(2))
    for number in range(1, len(cells)):
        ranks, record = cells.cell(number), cells.arrays.cells[number]
        whole = record["pochhammer_bits"] - log2(sum(sizes(pochhammer_product(ranks))))
        reduced = record["reduced_bits"] - log2(norm(reduced_pochhammer(ranks)))
        assert min(whole, reduced) > -1e-9
        assert all(ranks) or max(whole, reduced) < 1e-9


@pytest.mark.parametrize("primes", [1, 2, 30])
@pytest.mark.parametrize("place", range(3))
def test_the_certificate_at_its_edge(primes, place):
    modulus_bits, entries = log2(prod(map(prime, range(primes)))), np.zeros(1, ENTRY)
    for excess, expected in ((0, False), (-0.2, True)):
        bits = [modulus_bits - 2] * 3
        bits[place] += 1 + excess
        entries["primes"], entries["bits"] = primes, bits[0]
        assert is_below_modulus(entries, *bits[1:]) == expected


def test_a_factorization_whose_bound_is_reached():
    """Equal coefficients make the inequality of Cauchy and Schwarz an equality. The product here is p_0 − 1."""
    cells, no_symbols, seeds = (
        Box(((0, 0), (0, 0)), (1, 1), single_nodes(2)),
        monomials.Monomials([], (1, 1), 2),
        RowStore(4),
    )
    factors = [graded.scalar(fmpz_poly([value] * 4)) for value in (4, prime(0) // 16)]
    seeds.add([from_parts([Basis().to_parts(factor)[0] for factor in factors], [1, 2], no_symbols)])
    factorization = Recursion(cells, no_symbols, 1, np.array([0, 0, 1, 1]), seeds.rows, np.full(4, 99))
    with patch.object(recursion, "MARGIN_BITS", -(10**6)), spy_on("_with_more_primes") as spy:
        for layer in ([1, 2], [3]):
            factorization.solve(np.array(layer))
    (failed,) = spy.call_args.args[1]
    assert 2 ** failed["bits"][0] == pytest.approx(prime(0) - 1)
    (part,) = to_parts(factorization.solved.rows.at(3), no_symbols)
    assert Basis().from_parts([part]) == graded.scalar(fmpz_poly([1, 2, 3, 4, 3, 2, 1]) * -(prime(0) // 4))


@mostly_nonzero
def test_with_too_few_primes_the_certificate_forces_a_retry(rng):
    case = random_case(rng, cycles=rng.random() < 0.7, cells=27)
    # Modulo the first primes these look small, so only the bound that is made beforehand can tell.
    values = [prime(0) + 1, prime(0) * prime(1) - 1, -(2 ** rng.randint(40, 200)), rng.getrandbits(30)]
    given = {charge: rng.choice(values) for charge in list(box(case.dim))[1:] if sum(charge) == 1 or rng.random() < 0.3}
    with patch.object(recursion, "MARGIN_BITS", -(10**6)), spy_on("_with_more_primes") as spy:
        index = on_both_paths(fq.coulomb_branch, *case, single_centered=given, unknown="zero", generalized=True)
    return index and spy.called


def test_a_logarithm_that_is_larger_than_its_sum_is_retried():
    with spy_on("_with_more_primes") as spy:
        on_both_paths(fq.coulomb_branch, Quiver.kronecker(3), (17, 18))
    assert spy.called


def test_codes_that_collide_are_drawn_again(monkeypatch):
    monkeypatch.setattr(monomials, "CODE_BITS", 5)
    with patch.object(monomials, "_add_codes", wraps=monomials._add_codes) as spy:
        on_both_paths(fq.coulomb_branch, Quiver.cycle(3, 4, 5), (2, 2, 2))
    assert spy.call_count > 2


@pytest.mark.parametrize("rank", [1, 4])
@pytest.mark.parametrize(("share", "is_retried"), [(0.98, False), (1.001, True)])
def test_each_summand_enters_the_certificate(rank, share, is_retried):
    """With the lone seed g·y at the rank r, the summands are r·g, r·‖N‖ = r·g·‖C‖ and ‖β‖·‖C‖ = r·g·‖C‖."""
    cells, no_symbols = Box(((0,),), (rank,), single_nodes(1)), monomials.Monomials([], (rank,), rank)
    value, seeds = int(share * prime(0) / (rank * (1 + 2 * norm(reduced_pochhammer((rank,)))))), RowStore(rank + 1)
    seeds.add([from_parts(Basis().to_parts(graded.scalar(fmpz_poly([value]), 1)), rank, no_symbols)])
    exponential = Recursion(cells, no_symbols, 1, np.zeros(rank + 1, np.int64), seeds.rows)
    with patch.object(recursion, "MARGIN_BITS", -(10**6)), spy_on("_with_more_primes") as spy:
        exponential.solve(np.array([rank]))
    assert spy.called == is_retried
