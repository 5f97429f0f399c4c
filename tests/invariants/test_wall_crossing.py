from fractions import Fraction

import pytest

import flintquiver as fq
from flintquiver import OmAtt, OmS, Quiver, t, y
from flintquiver.quivers.lattice import bilinear, box, difference, dot
from flintquiver.quivers.stability import generic_slope
from tests.properties import charges, mostly_nonzero, on_wall, random_case

NODES = {(1, 0): 1, (0, 1): 1}


def nonzero(table):
    return {dim: index for dim, index in table.items() if index}


def random_slope(rng, bound):
    return generic_slope(tuple(rng.randint(-99, 99) for _ in bound), bound)


def test_the_pentagon_identity():
    assert nonzero(fq.wall_crossing(Quiver.kronecker(1), NODES, (-1, 1), (1, -1), bound=(5, 5))) == NODES | {(1, 1): 1}


@pytest.mark.parametrize(("unrefined", "vector_multiplet"), [(False, -1 / y - y), (True, -2)])
def test_the_two_kronecker_spectrum(unrefined, vector_multiplet):
    table = fq.wall_crossing(Quiver.kronecker(2), NODES, (-1, 1), (1, -1), bound=(6, 6), unrefined=unrefined)
    assert nonzero(table) == {(1, 1): vector_multiplet} | {(a, b): 1 for a, b in box((6, 6)) if abs(a - b) == 1}


@mostly_nonzero
def test_crossing_agrees_with_computing_directly(rng):
    dsz, bound, _ = random_case(rng, cycles=rng.random() < 0.6, cells=24)
    here, there = random_slope(rng, bound), random_slope(rng, bound)
    options = {"unknown": rng.choice(["symbolic", "zero"])}
    before, after = fq.table(dsz, bound, here, **options), fq.table(dsz, bound, there, **options)
    assert fq.wall_crossing(dsz, before, here, there) == after
    numbers = {dim: index.unrefined() for dim, index in before.items()}
    crossed = fq.wall_crossing(dsz, numbers, here, there, unrefined=True)
    assert crossed == {dim: index.unrefined() for dim, index in after.items()}
    return before != after


@mostly_nonzero
def test_there_and_back_is_the_identity_on_any_spectrum(rng):
    dsz, bound, _ = random_case(rng, cycles=rng.random() < 0.5, cells=18)
    here, there = random_slope(rng, bound), random_slope(rng, bound)
    spectrum = {dim: rng.choice([0, 1, -2, y + 1 / y, y * t, Fraction(1, 2)]) for dim in list(box(bound))[1:]}
    crossed = fq.wall_crossing(dsz, spectrum, here, there)
    assert fq.wall_crossing(dsz, crossed, there, here) == spectrum
    return crossed != spectrum


def test_a_spectrum_on_a_wall_is_refused():
    with pytest.raises(fq.WallError):
        fq.wall_crossing(Quiver.kronecker(2), NODES, (0, 0), (1, -1))


@mostly_nonzero
def test_attractor_invariants_without_cycles_vanish_off_the_nodes(rng):
    dsz, dim, fi = random_case(rng, cells=30)
    assert all(fq.attractor_invariant(dsz, charge) == int(sum(charge) == 1) for charge in list(box(dim))[1:])
    index = fq.from_attractor(dsz, dim, fi)
    assert index == fq.higgs_branch(dsz, dim, fi)
    return index


@mostly_nonzero
def test_attractor_invariants_give_back_every_chamber(rng):
    dsz, dim, fi = random_case(rng, cycles=True, cells=27)
    symbolic = fq.from_attractor(dsz, dim, fi)
    values = {charge: fq.attractor_invariant(dsz, charge) for charge in list(box(dim))[1:]}
    index = symbolic.substitute(symbols={OmAtt(charge): value for charge, value in values.items()})
    assert index == fq.coulomb_branch(dsz, dim, fi)
    numbers = {charge: fq.attractor_invariant(dsz, charge, unknown="zero") for charge in values}
    assert fq.from_attractor(dsz, dim, fi, attractor=numbers) == fq.coulomb_branch(dsz, dim, fi, unknown="zero")
    return index


def test_other_data_do_not_meet_the_coulomb_branch_in_the_cache(cache):
    triangle, dim, spectrum = Quiver.cycle(2, 3, 3), (1, 2, 2), {(1, 0, 0): 1, (0, 1, 0): 1, (0, 0, 1): y}

    def everything():
        slopes = [generic_slope(slope, dim) for slope in ((1, 2, 3), (3, 2, 1), (2, 3, 1))]
        crossings = [fq.wall_crossing(triangle, spectrum, slope, (5, 1, -9), bound=dim) for slope in slopes]
        counts = fq.kac_polynomial(triangle, dim), fq.higgs_branch(triangle, dim, zero_potential=True)
        return fq.coulomb_branch(triangle, dim), fq.from_attractor(triangle, dim), crossings, counts

    fq.use_cache(cache, store_everything=True)
    cold, warm = everything(), everything()
    assert fq.verify_cache(recompute=1000)
    fq.use_cache("off")
    assert cold == warm == everything()


@mostly_nonzero
def test_solving_undoes_the_coulomb_branch(rng):
    dsz, bound, _ = random_case(rng, cycles=True, cells=27)
    slope = random_slope(rng, bound)
    unknowns = sorted({charge for index in fq.table(dsz, bound, slope).values() for charge in charges(index)})
    values = {charge: rng.choice([0, 5, t + 1 / t]) for charge in unknowns}
    assert fq.solve_single_centered(dsz, fq.table(dsz, bound, slope, single_centered=values), slope) == values
    return any(values.values())


@pytest.mark.parametrize(("arrows", "euler", "value"), [(4, 24, 20), (3, 0, 2)])
def test_solving_from_an_euler_characteristic(arrows, euler, value):
    triangle = Quiver.cycle(arrows, arrows, arrows)
    assert fq.solve_single_centered(triangle, euler_characteristics={(1, 1, 1): euler}) == {(1, 1, 1): value}


@pytest.mark.parametrize(
    ("data", "error", "message"),
    [
        ({(1, 1, 0): 3}, fq.InconsistentDataError, r"datum at \(1,1,0\)"),
        ({(1, 1, 1): 3}, fq.InconsistentDataError, r"OmS\(1,1,1\).*depends on y"),
        ({(1, 1, 2): 3}, fq.InsufficientDataError, r"depends on OmS\(1,1,1\)"),
    ],
)
def test_bad_data_name_the_charge(data, error, message):
    with pytest.raises(error, match=message):
        fq.solve_single_centered(Quiver.cycle(3, 4, 3), data)


@mostly_nonzero
def test_chambers_hold_the_index_and_primitive_jumps_obey_the_formula(rng):
    dsz, dim, start = random_case(rng, cycles=rng.random() < 0.6, cells=24)
    dim = tuple(min(rank, 1) for rank in dim) if rng.random() < 0.4 else dim
    start, end = generic_slope(start, dim), generic_slope(tuple(-value + rng.randint(-9, 9) for value in start), dim)
    found, primitive = fq.chambers(dsz, dim, start, end), 0
    for position in (Fraction(rng.randrange(1, 10007), 10007) for _ in range(4)):
        chamber = found.chambers[sum(wall.position < position for wall in found.walls)]
        fi = [a + position * (b - a) for a, b in zip(start, end, strict=True)]
        assert fq.coulomb_branch(dsz, dim, fi) == chamber.index
    for wall, before, after in zip(found.walls, found.chambers, found.chambers[1:], strict=False):
        assert wall.jump == after.index - before.index != 0 and wall.decays
        first, second = wall.decays[0]
        if [charge for charge in list(box(dim))[1:-1] if not dot(wall.fi, charge)] == [first, second]:
            assert second == difference(dim, first)
            pairing = bilinear(dsz, first, second)
            spin = ((-y) ** pairing - (-y) ** -pairing) / (1 / y - y)
            parts = fq.coulomb_branch(dsz, first, wall.fi) * fq.coulomb_branch(dsz, second, wall.fi)
            assert wall.jump == (1 if dot(after.fi, first) > 0 else -1) * spin * parts
            primitive += 1
    return primitive


def test_the_circle_of_three_nodes():
    found = fq.chambers(Quiver.cycle(3, 4, 5), (1, 1, 1))
    assert len(found.chambers) == len(found.walls) == 3 and sum(wall.jump for wall in found.walls) == 0
    assert {chamber.index - OmS(1, 1, 1) for chamber in found.chambers} == {
        fq.coulomb_branch(Quiver.cycle(3, 4, 5), (1, 1, 1), fi, unknown="zero")
        for fi in ((2, 1, -3), (-3, 2, 1), (1, -3, 2))
    }
    assert fq.chambers(Quiver.cycle(3, 3, 3), (1, 1, 1)).walls == ()
    with pytest.raises(fq.DimensionVectorError, match="no circle"):
        fq.chambers(Quiver.subspace(3), (1, 1, 1, 1))


@pytest.mark.parametrize("method", ["auto", "literal"])
@pytest.mark.parametrize("branch", [fq.higgs_branch, fq.coulomb_branch])
def test_a_wall_where_nothing_jumps_is_no_error(branch, method):
    # Neither decay is possible: the two sources are not bound to each other.
    star, dim, fi = Quiver.complete_bipartite(2, 1, arrows=2), (1, 1, 1), (1, -1, 0)
    assert on_wall(star, dim, fi) and branch(star, dim, fi, method=method) == 0
    with pytest.raises(fq.WallError):
        branch(star, dim, (1, 0, -1), method=method)
    with pytest.raises(fq.WallError):
        branch(star, dim, (0, 0, 0), method=method)
