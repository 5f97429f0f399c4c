"""The compiled kernel against FLINT, on everything that goes through the engine."""

import os
import subprocess
import sys
from unittest.mock import patch

import numba
import pytest

import flintquiver as fq
from flintquiver import Quiver, t, y
from flintquiver.kernel.compiled import recursion
from flintquiver.quivers.lattice import box, has_cycle_on
from flintquiver.quivers.stability import generic_slope
from flintquiver.series.compiled import coulomb
from tests.closed_forms import hilbert_scheme, points_on_a_line
from tests.kernel_path import on_both_paths, on_kernel
from tests.properties import case_with_twins, mostly_nonzero, random_case


def random_values(rng, charges, *, with_y=(y**3 - 2, y + 1 / y)):
    choices = (0, 1, -7, -(10 ** rng.randint(1, 60)), t**-2 + 7 * t, 2**47 * t**3 - 1, *with_y)
    return {charge: rng.choice(choices) for charge in charges if rng.random() < 0.4}


def free_charges(case, generalized=False):
    return [charge for charge in list(box(case.dim))[1:] if generalized or has_cycle_on(case.dsz, charge)]


def in_small_steps(rng):
    """Half the time, every limit on the size of a step is met again and again, on two threads."""
    sizes = {"TERMS_AT_ONCE": 20, "SPLITTINGS_AT_ONCE": 20, "VECTORS_AT_ONCE": 8, "WORTH_A_THREAD": 0}
    return patch.multiple(recursion, **sizes) if rng.random() < 0.5 else patch.dict({})


@mostly_nonzero
def test_numbers_polynomials_and_symbols(rng):
    generalized = rng.random() < 0.25
    case = random_case(rng, cycles=rng.random() < 0.8, cells=18 if generalized else 48, rank=7 if generalized else None)
    options = {"generalized": generalized, "unknown": rng.choice(("symbolic", "zero")), "workers": rng.randint(1, 2)}
    values = random_values(rng, free_charges(case, generalized))
    if generalized:
        values = {charge: 2 for charge in free_charges(case, True) if sum(charge) == 1} | values
    with in_small_steps(rng):
        return on_both_paths(fq.coulomb_branch, *case, single_centered=values, **options)


@mostly_nonzero
def test_twins(rng):
    case = case_with_twins(rng, cycles=rng.random() < 0.6, cells=150)
    cyclic = free_charges(case)
    values = rng.choice([{}, {key: t + 1 / t for key in cyclic if sum(key) == 3}, dict.fromkeys(cyclic[:1], 5)])
    return on_both_paths(fq.coulomb_branch, *case, single_centered=values, unknown="zero")


@mostly_nonzero
def test_symmetric_quivers(rng):
    size, arrows = rng.randint(3, 4), rng.randint(2, 3)
    dim = tuple(rng.randint(1, 6 - size) for _ in range(size))
    cyclic = [charge for charge in box(dim) if all(charge)]
    # Values by total rank keep the rotations, and random ones break them.
    values = rng.choice([{}, {charge: sum(charge) for charge in cyclic}, random_values(rng, cyclic, with_y=())])
    return on_both_paths(fq.coulomb_branch, Quiver.cycle(*[arrows] * size), dim, single_centered=values, unknown="zero")


@mostly_nonzero
def test_tables(rng):
    case = rng.choice((random_case, case_with_twins))(rng, cycles=rng.random() < 0.7, cells=36)
    fi = rng.choice((case.fi, [rng.randint(-1, 1) for _ in case.fi], [value * 10**30 + 1 for value in case.fi]))
    options = {"branch": "coulomb", "unknown": rng.choice(("symbolic", "zero"))}
    with in_small_steps(rng):
        rows = on_both_paths(lambda: fq.table(case.dsz, case.dim, fi, **options).rows())
    return any(index for dim, index in rows if sum(dim) > 1)


@mostly_nonzero
def test_attractor_data(rng):
    case = rng.choice((random_case, case_with_twins))(rng, cycles=True, cells=27)
    values = rng.choice([{}, random_values(rng, free_charges(case))])
    with patch.object(coulomb, "SLOTS_AT_ONCE", rng.choice((1, 50, 10**6))):
        return on_both_paths(fq.from_attractor, *case, attractor=values, unknown=rng.choice(("symbolic", "zero")))


@mostly_nonzero
def test_wall_crossing(rng):
    case = random_case(rng, cycles=rng.random() < 0.5, cells=18, rank=7)
    charges = free_charges(case, generalized=True)
    spectrum = {charge: 1 for charge in charges if sum(charge) == 1} | random_values(
        rng, charges, with_y=[y**2 + y**-2]
    )
    source = generic_slope(tuple(rng.randint(-9, 9) for _ in case.dim), case.dim)
    rows = on_both_paths(lambda: fq.wall_crossing(case.dsz, spectrum, source, case.fi, bound=case.dim).rows())
    return rows[-1][1]


def with_values(values, **options):
    return {"single_centered": values, "unknown": "zero", **options}


@pytest.mark.parametrize(
    ("function", "arguments", "options"),
    [
        (fq.coulomb_branch, (Quiver.cycle(3, 4, 5), (5, 6, 6)), {"unknown": "zero", "workers": 3}),
        (fq.coulomb_branch, (Quiver.kronecker(150), (3, 3)), {}),
        # A value that depends on y stays a symbol, and its 18th power has the denominator 18! > 2^52.
        (fq.coulomb_branch, (Quiver.kronecker(2), (18, 1)), with_values({(1, 0): y + 9, (0, 1): 1}, generalized=True)),
        (fq.coulomb_branch, (Quiver.cycle(3, 4, 5), (2, 3, 3)), with_values({(1, 1, 1): 7**500 + t**-1000000})),
        (fq.coulomb_branch, (Quiver.cycle(5, 4, 4), (1, 2, 2)), {"unknown": "generic"}),
        (fq.sheaf_index, ("dP3", 2, 0, 2), {}),
        (fq.ncdt_series, ("C3/Z3", 7), {"method": "wall_crossing"}),
        (fq.ncdt_series, ("F0", 5), {"method": "wall_crossing"}),
    ],
)
def test_larger_problems(function, arguments, options):
    assert on_both_paths(function, *arguments, **options)


def test_closed_forms():
    with on_kernel():
        assert fq.coulomb_branch(Quiver.cycle(3, 3, 3), (11, 12, 12), unknown="zero") == hilbert_scheme(12)
        # The counts of the splittings reach C(121, 60), which is far above one prime.
        assert fq.coulomb_branch(Quiver.subspace(121), (1,) * 121 + (2,)) == points_on_a_line(121)


def test_no_function_is_compiled_twice():
    """Another type of argument would be compiled in the middle of a user's job, and without a notice."""
    on_both_paths(fq.table, Quiver.cycle(3, 4, 5), (2, 2, 1), own_stability="attractor")
    on_both_paths(fq.from_attractor, Quiver.subspace(3), (1, 1, 1, 2))
    on_both_paths(fq.coulomb_branch, [[0]], (2,), generalized=True)
    modules = [module for name, module in sys.modules.items() if name.startswith("flintquiver.kernel.compiled.")]
    functions = [
        value
        for module in modules
        for value in vars(module).values()
        if isinstance(value, numba.core.dispatcher.Dispatcher)
    ]
    assert {len(function.signatures) for function in functions if function.targetoptions.get("nogil")} == {1}


def test_on_a_generic_processor_with_every_index_checked(tmp_path):
    """Without AVX and FMA. The first use also gives the notice, and the second finds the machine code."""
    settings = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": "", "NUMBA_BOUNDSCHECK": "1"}
    environment = os.environ | settings | {"NUMBA_CACHE_DIR": str(tmp_path)}
    load = [
        sys.executable,
        "-W",
        "error",
        "-c",
        "from flintquiver.engine.paths import load_kernel; assert load_kernel()",
    ]
    first, second = (
        subprocess.run(load, env=environment, capture_output=True, text=True, check=True) for _ in range(2)
    )
    assert (first.stderr.count("\n"), "compiling" in first.stderr, second.stderr) == (1, True, "")
    tests = [
        sys.executable,
        "-m",
        "pytest",
        "-q",
        "-p",
        "no:cacheprovider",
        __file__,
        "-k",
        "numbers or tables or larger",
    ]
    done = subprocess.run(tests, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
