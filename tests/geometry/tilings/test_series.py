import pickle
from itertools import combinations, product

import pytest

import flintquiver as fq
from flintquiver import y
from flintquiver.geometry.tilings.attractors import Attractors
from flintquiver.geometry.tilings.framed import series_of_nodes, times_central_factor
from flintquiver.geometry.tilings.series import _refined
from flintquiver.geometry.tilings.tiling import torus_of
from flintquiver.quivers.graphs import components
from tests.closed_forms import hilbert_scheme
from tests.geometry.tilings.plain import (
    expanded_product,
    plain_crystal_series,
    random_slope,
    random_tiling,
    with_masses,
)
from tests.properties import mostly_nonzero


@mostly_nonzero
def test_the_sweep_against_listed_crystals(rng):
    tiling, slope = random_tiling(rng), random_slope(rng)
    # With a mass term, an atom is a great many paths.
    masses = sum(len(term) == 2 for term in tiling.plus + tiling.minus)
    size = max(3, 6 - masses)
    node = rng.randrange(tiling.node_count)
    plain = plain_crystal_series(tiling, size, node, slope)
    unsigned = {dim: fq.Laurent(counts) for dim, counts in plain.items()}
    assert fq.crystal_series(tiling, size, node=node, slope=slope, signed=False) == unsigned
    signed = {dim: sum(count * (-1) ** (index % 2) for index, count in counts.items()) for dim, counts in plain.items()}
    assert fq.crystal_series(tiling, size, node=node) == signed
    return any(len(counts) > 1 for counts in plain.values())


def compare_the_routes(tiling, size, node, slope):
    """The variant for a slope from attractor invariants alone, against the crystals alone."""
    variant = Attractors(torus_of(tiling), slope)
    invariants = {dim: fq.tiling_attractor(tiling, dim, slope=slope) for dim in variant.central_charges(size)}
    start = series_of_nodes(tiling.quiver, node, size if tiling.interior_points else 0)
    weighted = fq.crystal_series(tiling, size, node=node, slope=slope)
    assert weighted == _refined(times_central_factor(start, invariants, node, size), size)
    return weighted


@pytest.mark.parametrize("name", fq.Tiling.names())
def test_the_routes_agree_on_the_catalogue(name):
    tiling = fq.Tiling(name)
    size = {3: 7, 4: 5, 5: 5, 6: 4, 8: 3}[tiling.node_count] if tiling.interior_points else 9
    node = len(name) % tiling.node_count
    refined = fq.ncdt_series(tiling, size, node=node, method="wall_crossing")
    assert refined == fq.ncdt_series(tiling, size, node=node, method="crystals")
    assert refined.unrefined() == fq.crystal_series(tiling, size, node=node)


@mostly_nonzero
def test_the_routes_agree_on_random_tilings(rng):
    tiling = with_masses(rng, random_tiling(rng, 4), rng.randint(0, 3))
    size = {3: 5, 4: 4}[tiling.node_count] if tiling.interior_points else 8
    series = compare_the_routes(tiling, size, rng.randrange(tiling.node_count), random_slope(rng))
    return any(len(value.coefficients()) > 1 for value in series.values())


@pytest.mark.parametrize(("name", "size"), [("C3/Z3", 10), ("F2", 8), ("C3/Z6(1,2,3)", 6)])
def test_the_routes_agree_past_the_charge_of_a_point(name, size):
    series = compare_the_routes(fq.Tiling(name), size, 1, (-2, 1))
    assert series[(1,) * fq.Tiling(name).node_count]


@pytest.mark.parametrize("name", ["dP2.b", "F2", "C3/Z6(1,2,3)", "C3/Z7(1,2,4)"])
def test_the_refined_series_does_not_depend_on_the_slope_of_its_crystals(name, monkeypatch):
    assert fq.crystal_series(name, 13, slope=(-1, 0)) != fq.crystal_series(name, 13, slope=(1, 0))
    expected = fq.ncdt_series(name, 13)
    monkeypatch.setattr("flintquiver.geometry.tilings.series.ANY_SLOPE", (-1, 0))
    assert fq.ncdt_series(name, 13) == expected


def test_macmahon():
    size = 24
    expected = expanded_product([(1, (k,), -k) for k in range(1, size + 1)], size)
    assert fq.crystal_series("C3", size, signed=False) == expected
    assert fq.crystal_series("C3/Z7(1,2,4)", 14, node=3, signed=False).totals() == tuple(expected.values())[:15]


def test_behrend_bryan_szendroi():
    size = 12
    factors = [((-y) ** (2 * k + 4 - m), (m,), -1) for m in range(1, size + 1) for k in range(m)]
    for method in "crystals", "wall_crossing":
        assert fq.ncdt_series("C3", size, method=method) == expanded_product(factors, size)


def test_szendroi():
    size, factors = 18, []
    for k in range(1, size):
        sign = (-1) ** k
        factors += [(sign, (k, k), -2 * k), (sign, (k, k - 1), k), (sign, (k, k + 1), k)]
    expected = expanded_product(factors, size)
    assert fq.crystal_series("conifold", size) == expected == fq.ncdt_series("conifold", size).unrefined()


def test_young():
    """Plane partitions coloured by Z2 × Z2, arXiv:0802.3948."""
    size, factors = 12, []
    for k in range(1, size):
        factors.append((1, (k,) * 4, -4 * k))
        for colours, step in product(product((0, 1), repeat=3), (1, -1)):
            sign, power = {1: (-1, k), 2: (1, -k), 3: (-1, k)}.get(sum(colours), (0, 0))
            factors.append((sign, (k, *(k + step * colour for colour in colours)), power))
    assert fq.crystal_series("C3/Z2xZ2", size, signed=False) == expanded_product(factors, size)


@mostly_nonzero
def test_the_attractor_invariants_against_their_definition(rng):
    tiling = random_tiling(rng, 5)
    while any(len(term) == 2 for term in tiling.plus + tiling.minus):
        tiling = random_tiling(rng, 5)
    nodes, found = set(range(tiling.node_count)), 0
    for subset in (set(subset) for count in range(1, len(nodes)) for subset in combinations(nodes, count)):
        is_whole = all(len(components(part, tiling.arrows)) == 1 for part in (subset, nodes - subset))
        leaving = {arrow for arrow, (i, j) in enumerate(tiling.arrows) if (i in subset) != (j in subset)}
        is_strips = any(
            leaving <= {arrow for other in tiling.zigzags if other.winding == zigzag.winding for arrow in other.arrows}
            for zigzag in tiling.zigzags
        )
        expected = is_whole * (-y if is_strips else int(not tiling.interior_points))
        assert fq.tiling_attractor(tiling, [2 + (node in subset) for node in nodes]) == expected
        found += expected != 0
    return found


@mostly_nonzero
def test_masses_change_no_invariant(rng):
    a, b = rng.choice([(1, 2), (1, 3), (2, 3), (1, 4), (3, 4), (2, 5)])
    # Only terms of four or more arrows have nodes that a mass can join anew.
    light = fq.Tiling.labc(a, b, a) if rng.random() < 0.5 else random_tiling(rng)
    heavy, node = with_masses(rng, light, rng.randint(1, 4)), rng.randrange(light.node_count)
    for dim in product((1, 2), repeat=light.node_count):
        assert fq.tiling_attractor(heavy, dim) == fq.tiling_attractor(light, dim)
    series = fq.ncdt_series(heavy, 4, node=node)
    assert series == fq.ncdt_series(light, 4, node=node)
    assert series.unrefined() == fq.crystal_series(heavy, 4, node=node)
    return len(series) > 2


def test_a_mass_binds_no_state():
    tiling = fq.Tiling(
        "a:0->1; A:1->0; b:1->2; B:2->1; c:2->3; C:3->2; d:3->0; D:0->3; m:2->0; M:0->2; "
        "W = a b m + M B A - m M + c d D C - b c C B - d a A D"
    )
    assert fq.tiling_attractor(tiling, (1, 0, 1, 0)) == fq.tiling_index(tiling, (1, 0, 1, 0)) == 0
    assert fq.ncdt_series(tiling, 6).unrefined() == fq.crystal_series(tiling, 6)


def test_indices():
    assert fq.tiling_index("C3/Z3", (2, 3, 3)) == hilbert_scheme(3)
    assert fq.tiling_index("C3/Z3", (2, 2, 2), (5, -1, -4)) == -(y**3) - y - 1 / y
    assert fq.tiling_index("F0", (1, 1, 1, 1)) == -(y**3) - 2 * y - 1 / y
    assert fq.tiling_index("F0", (1, 1, 0, 0)) == 0
    assert [fq.tiling_index("conifold", dim, (1, -1)) for dim in ((3, 4), (3, 5), (2, 2))] == [1, 0, -(y**3) - y]
    assert [fq.tiling_index("C3/Z3", (1, 1, 0), fi) for fi in ((1, -1, 0), (-1, 1, 0))] == [y**-2 + 1 + y**2, 0]
    # A node is a point, or with an edge loop a line.
    assert [fq.tiling_index(name, (0, 1, 0)) for name in ("C3/Z3", "SPP")] == [1, -y]
    with pytest.raises(fq.WallError):
        fq.tiling_index("C3/Z3", (1, 1, 0), (0, 0, 0))
    assert fq.tiling_index("C3/Z3", (1, 1, 0), (0, 0, 0), towards=(1, -1, 0)) == y**-2 + 1 + y**2


def test_an_index_next_to_the_framed_one():
    """With rank 1 at the framed node, the framing only picks the stability for which that node generates."""
    for name in "C3/Z3", "F2", "dP2", "SPP", "C3/Z6(1,2,3)":
        tiling = fq.Tiling(name)
        for dim, value in fq.ncdt_series(tiling, 5, method="crystals").items():
            if dim[0] == 1:
                assert fq.tiling_index(tiling, dim, [1] + [0] * (tiling.node_count - 1)) == value


def test_the_mapping():
    series = fq.ncdt_series("conifold", 3)
    assert list(series) == [(0, 0), (1, 0), (1, 1), (1, 2), (2, 1)] and series.size == 3
    assert series[0, 3] == 0 and (0, 3) not in series and series.get((4, 0)) is None
    for key in (2, 2), (1,), (-1, 2), 1:
        with pytest.raises(KeyError):
            series[key]
    assert pickle.loads(pickle.dumps(series)) == series
    assert fq.crystal_series("conifold", 3).to_mathematica() == "1 + x[0] - 2*x[0]*x[1] + x[0]*x[1]^2 - 4*x[0]^2*x[1]"
    assert fq.ncdt_series("C3", 2).to_latex() == "1 - y^{3} x_{0} + (y^{2} + y^{4} + y^{6}) x_{0}^{2}"
    for method in "crystals", "wall_crossing":
        assert fq.ncdt_series("F1", 0, method=method) == {(0, 0, 0, 0): 1} == fq.crystal_series("F1", 0)


@pytest.mark.parametrize(
    "options",
    [{"size": -1}, {"size": (2, 2)}, {"node": 2}, {"node": -1}, {"slope": (0, 0)}, {"slope": 1}, {"signed": "no"}],
)
def test_bad_arguments(options):
    with pytest.raises(fq.InputError, match=f"^{next(iter(options))} is"):
        fq.crystal_series("conifold", **{"size": 2} | options)


def test_bad_arguments_of_the_other_functions():
    with pytest.raises(fq.InputError, match="method is"):
        fq.ncdt_series("C3", 2, method="literal")
    with pytest.raises(fq.DimensionVectorError):
        fq.tiling_attractor("conifold", (1, 1, 1))
    with pytest.raises(fq.StabilityError):
        fq.tiling_index("conifold", (1, 1), (1, 2, 3))


@pytest.mark.parametrize("size", [5000, 10**100])
def test_a_size_that_would_not_finish_is_refused(size):
    with pytest.raises(fq.SizeLimitError, match="smaller size"):
        fq.crystal_series("C3", size)
    for name, method in product(("conifold", "dP3"), ("crystals", "wall_crossing")):
        with pytest.raises(fq.SizeLimitError, match="smaller size"):
            fq.ncdt_series(name, size, method=method)
