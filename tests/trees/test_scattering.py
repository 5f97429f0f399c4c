"""Scattering diagrams, against the series and against known moduli spaces of sheaves."""

import pickle
from fractions import Fraction

import pytest

import flintquiver as fq
from flintquiver import y
from flintquiver.invariants.scattering import plane_curves_diagram, plane_curves_index
from flintquiver.quivers.lattice import apply, box, box_size
from tests.estimates import estimated_microseconds
from tests.properties import mostly_nonzero, on_wall

LOCAL_P2 = fq.Quiver.cycle(3, 3, 3)


def random_rank_two(rng):
    """A DSZ matrix of rank 2, often with cycles, twins or opposite nodes, and a bound that is often not primitive."""
    while True:
        plane = [(rng.randint(-2, 2), rng.randint(-2, 2)) for _ in range(rng.randint(2, 5))]
        dsz = tuple(tuple(r * other_c - c * other_r for other_r, other_c in plane) for r, c in plane)
        factor = rng.choice((1, 1, 2, 3))
        bound = tuple(factor * rng.choice((0, 1, 1, 1, 2, 3)) for _ in plane)
        arrows = sum(
            abs(entry) * a * b for row, a in zip(dsz, bound, strict=True) for entry, b in zip(row, bound, strict=True)
        )
        if box_size(bound) <= 27 and arrows // 2 >= max(1, sum(rank * rank for rank in bound) - 1):
            return dsz, bound


def random_ray(rng):
    dsz, bound = random_rank_two(rng)
    # Small FI parameters make many vertices coincide.
    diagram = fq.scattering_diagram(dsz, bound, rng.choice((None, [rng.randint(-1, 1) for _ in bound])))
    return dsz, diagram, rng.choice([ray for ray in diagram.rays if not ray.initial])


@pytest.mark.filterwarnings("ignore:.*vertices fall together")
@mostly_nonzero
def test_the_origin_has_the_index_of_the_series(rng):
    while True:
        dsz, dim = random_rank_two(rng)
        noise = rng.choice((0, 5, 30))
        fi = [7 * value + rng.randint(-noise, noise) for value in apply(dsz, dim)]
        if not on_wall(dsz, dim, fi):
            break
    index = fq.scattering_diagram(dsz, dim, fi).index(dim, (0, 0))
    assert index == fq.from_attractor(dsz, dim, fi, unknown="zero")
    return index


@pytest.mark.filterwarnings("ignore:.*vertices fall together")
@mostly_nonzero
def test_both_sides_of_a_jump_have_the_indices_of_the_series(rng):
    dsz, diagram, ray = random_ray(rng)
    point, index = rng.choice(ray.jumps)
    for sign in (-1, 1):
        towards = [sign * value for value in apply(dsz, ray.charge)]
        expected = fq.from_attractor(dsz, ray.charge, diagram.fi_at(point), towards=towards, unknown="zero")
        assert diagram.index(ray.charge, point, towards=[sign * step for step in ray.direction]) == expected
    assert index == expected
    return index


@pytest.mark.filterwarnings("ignore:.*vertices fall together")
@mostly_nonzero
def test_a_direction_off_the_line_agrees_with_the_series_or_is_refused(rng):
    dsz, diagram, ray = random_ray(rng)
    point, answers = rng.choice(ray.jumps)[0], []
    for du, dv in [(1, 0), (-1, 0), (0, 1), (0, -1), (rng.randint(-5, 5), rng.randint(-5, 5))]:
        try:
            answers.append(diagram.index(ray.charge, point, towards=(du, dv)))
        except fq.StabilityError:
            continue
        towards = [a - b for a, b in zip(diagram.fi_at((du, dv)), diagram.fi_at((0, 0)), strict=True)]
        assert answers[-1] == fq.from_attractor(dsz, ray.charge, diagram.fi_at(point), towards=towards, unknown="zero")
    return any(answers)


def test_a_direction_off_the_line_is_a_slope():
    arrows, point = [[0, 1, 0], [0, 0, 3], [3, 0, 0]], ("-4/3", -1)
    diagram = fq.scattering_diagram(arrows, (1, 1, 2))
    towards = [a - b for a, b in zip(diagram.fi_at((2, 0)), diagram.fi_at((0, 0)), strict=True)]
    expected = fq.from_attractor(arrows, (1, 0, 2), diagram.fi_at(point), towards=towards, unknown="zero")
    assert diagram.index((1, 0, 2), point, towards=(2, 0)) == expected
    assert {expected, diagram.index((1, 0, 2), point, towards=(-2, 0))} == {0 * y, y**-2 + 1 + y**2}


def test_a_direction_that_picks_no_side_of_the_line_is_refused():
    with pytest.warns(fq.InputWarning):
        diagram = fq.scattering_diagram("a -> b 1; b -> c 3", (1, 1, 1), (0, 0, 0))
    with pytest.raises(fq.StabilityError, match="leaves the line"):
        diagram.index((1, 1, 1), (0, 0), towards=(-1, 0))
    curves = plane_curves_diagram(1, 1)
    with pytest.raises(fq.StabilityError, match="leaves the line"):
        curves.index((0, 1, 1), curves.rays[-1].start, towards=(1, 1))


@pytest.mark.parametrize(("quiver", "bound"), [(LOCAL_P2, (3, 2, 2)), (fq.Quiver.cycle(2, 2, 2, 2), (2, 2, 1, 1))])
def test_no_ray_is_missing(quiver, bound):
    diagram = fq.scattering_diagram(quiver, bound)
    for dim in list(box(bound))[1:]:
        assert diagram.index(dim) == fq.from_attractor(quiver, dim, unknown="zero")


def test_a_bound_without_a_line_leaves_the_fi_parameters_as_they_are():
    diagram = fq.scattering_diagram(LOCAL_P2, (1, 1, 1), (1, 2, 3))
    assert diagram.fi_at((0, 0)) == (1, 2, 3)
    assert pickle.loads(pickle.dumps(diagram)) == diagram


def test_the_default_plane_keeps_twins_apart():
    diagram = fq.scattering_diagram(fq.Quiver.subspace(3), (1, 1, 1, 1))
    assert len({ray.start for ray in diagram.rays if ray.initial}) == 4


def test_a_jump_is_a_wall():
    diagram = fq.scattering_diagram("1---2", (2, 2), (1, -1))
    with pytest.raises(fq.WallError, match="towards") as caught:
        diagram.index((1, 2), diagram.rays[-1].start)
    assert set(caught.value.decay) == {(0, 1), (1, 1)}
    assert [fq.higgs_branch("1---2", (1, 2), fi) for fi in caught.value.nearby] == [y**-2 + 1 + y**2, 0]


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: fq.scattering_diagram(fq.Quiver.cycle(1, 2, 3, 4), (1, 1, 1, 1)), fq.QuiverError, "rank 4.*chambers"),
        (lambda: fq.scattering_diagram("1--2", (3, 0)), fq.QuiverError, "no arrow"),
        (lambda: fq.scattering_diagram([[0, 2], [1, 0]], (1, 1)), fq.OrientedCycleError, "2-cycle"),
        (lambda: fq.scattering_diagram("1--2", (10**9, 10**9)), fq.SizeLimitError, "smaller bound"),
        (lambda: fq.scattering_diagram("1--2", (1, 1)).index((1, 2)), fq.DimensionVectorError, "past the bound"),
        (lambda: fq.scattering_diagram("1--2", (1, 1)).index((1, 1), (0, 0)), fq.StabilityError, "nearest point"),
        (lambda: fq.scattering_diagram("1--2", (1, 1)).index((1, 1), (0, 0, 0)), fq.StabilityError, "two rational"),
        (lambda: plane_curves_diagram(2, 1).index((0, 3, 1)), fq.DimensionVectorError, "higher degree"),
        (lambda: plane_curves_diagram(2, 1).index((1, 0, 1)), fq.DimensionVectorError, "end of its ray"),
        (lambda: plane_curves_index(0, 1), fq.InputError, "positive integer"),
        (lambda: plane_curves_index(2, "1/2"), fq.InputError, "chi"),
        (lambda: plane_curves_index(100, 1), fq.SizeLimitError, "lower degree"),
    ],
)
def test_refusals(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_gopakumar_vafa_invariants_of_local_p2():
    indices = [plane_curves_index(degree, 1) for degree in range(1, 7)]
    assert [index.unrefined() for index in indices] == [3, -6, 27, -192, 1695, -17064]
    assert indices[3].betti_numbers()[::2] == [1, 2, 6, 10, 14, 15, 16, 16, 16, 16, 16, 16, 15, 14, 10, 6, 2, 1]
    assert estimated_microseconds(lambda: plane_curves_index(10, 1)) > 10**6


@pytest.mark.parametrize("degree", [2, 3, 4])
def test_the_index_of_curves_does_not_depend_on_chi(degree):
    """A theorem of Maulik and Shen, arXiv:2012.06627. The diagrams for different χ have little in common."""
    assert len({plane_curves_index(degree, chi) for chi in (*range(degree + 1), -1001)}) == 1


def test_other_rays_at_large_volume():
    diagram = plane_curves_diagram(5, 1)
    assert diagram.index((0, 5, 1)) == plane_curves_index(5, 1)
    rays = {ray.charge: ray for ray in diagram.rays}
    # The ideal sheaves of one and of two points, twisted by O(1) and O(2).
    assert rays[1, 1, 2].jumps[-1][1] == y**-2 + 1 + y**2
    assert rays[1, 2, 4].jumps[-1][1].betti_numbers()[::2] == [1, 2, 3, 2, 1]
    for ray in diagram.rays:
        if ray.end and ray.end not in dict(ray.jumps):
            assert diagram.index(ray.charge, ray.end) == ray.jumps[-1][1]
            past = [end + Fraction(step, 10**6) for end, step in zip(ray.end, ray.direction, strict=True)]
            with pytest.raises(fq.DimensionVectorError):
                diagram.index(ray.charge, past)


def test_a_line_bundle_that_takes_no_part_has_its_state():
    diagram = plane_curves_diagram(1, 0)
    assert diagram.index((1, -2, 0), ("-5/2", "-9/4")) == 1
    assert diagram.index((1, -2, 0), ("-3/2", "-7/4")) == 0
    assert [diagram.index((1, -2, 0), (-2, -2), towards=(-2 * sign, -sign)) for sign in (1, -1)] == [1, 0]


@pytest.mark.parametrize(("degree", "chi"), [(1, 0), (2, 0), (2, 1), (3, 1)])
def test_a_small_diagram_agrees_with_a_larger_one_or_refuses(degree, chi):
    small, large, states = plane_curves_diagram(degree, chi), plane_curves_diagram(5, 1), 0
    for ray in large.rays:
        for (u, v), _ in ray.jumps:
            for step in (Fraction(-1, 101), Fraction(1, 101), Fraction(25, 101), Fraction(70, 101)):
                point = u + step * ray.direction[0], v + step * ray.direction[1]
                try:
                    index = small.index(ray.charge, point)
                except fq.DimensionVectorError:
                    continue
                assert index == large.index(ray.charge, point)
                states += bool(index)
    assert states >= 5


def test_the_estimate_counts_the_terms_of_the_indices():
    fq.set_time_limit(0)
    with pytest.raises(fq.SizeLimitError) as refused:
        fq.scattering_diagram(fq.Quiver.kronecker(3000), (3, 3))
    assert refused.value._refusal.estimate > 500_000
    fq.set_time_limit(None)
    fq.set_memory_limit("2GB")
    with pytest.raises(fq.SizeLimitError):
        fq.scattering_diagram(fq.Quiver.kronecker(10**6), (3, 3))


def test_digits_that_overflow_are_never_returned(monkeypatch):
    monkeypatch.setattr("flintquiver.trees.planes.LargeVolumePlane.betti_bits", lambda self: 0)
    with pytest.raises(ArithmeticError):
        plane_curves_index(5, 1)
