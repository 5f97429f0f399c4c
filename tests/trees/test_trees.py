"""Both tree formulae and the list of flow trees, against the series."""

import pickle
from fractions import Fraction

import pytest

import flintquiver as fq
from flintquiver import OmAtt, Quiver, t, y
from flintquiver.algebra.numbers import divisors
from flintquiver.quivers.lattice import apply, bilinear, dot
from flintquiver.quivers.problem import read_problem
from flintquiver.routes.request import read_request
from flintquiver.routes.trees import plan_flow_trees_from_single_centered
from tests.estimates import estimated_microseconds
from tests.properties import mostly_nonzero, random_case, relabelled

KRONECKER = Quiver.kronecker(3)
TRIANGLE = Quiver([[0, 1, 2], [0, 0, 3], [0, 0, 0]])
METHODS = ("flow_trees", "attractor_trees")


def small_case(rng, cells=18):
    case = random_case(rng, cycles=rng.random() < 0.5, cells=cells, rank=6)
    return case, {"unknown": rng.choice(("symbolic", "zero")), "generalized": sum(case.dim) < 5 and rng.random() < 0.2}


def rational_index(dsz, dim, fi, **options):
    return sum(
        fq.from_attractor(dsz, [rank // m for rank in dim], fi, **options).adams(m) * (y - 1 / y) / (m * (y**m - y**-m))
        for m in divisors(max(dim))
        if not any(rank % m for rank in dim)
    )


@mostly_nonzero
def test_both_formulae_agree_with_the_series(rng):
    case, options = small_case(rng)
    index = fq.from_attractor(*case, **options)
    for method in METHODS:
        assert fq.from_attractor(*case, **options, method=method) == index
    return index


def assert_flows(dsz, tree, start):
    """Each vertex lies downstream of the last, on the wall of its children."""
    if not tree.children:
        return
    assert tuple(map(sum, zip(*(child.charge for child in tree.children), strict=True))) == tree.charge
    velocity = apply(dsz, tree.charge)
    time = dot(velocity, [before - after for before, after in zip(start, tree.fi, strict=True)]) / dot(
        velocity, velocity
    )
    assert time > 0 and tree.fi == tuple(value - time * step for value, step in zip(start, velocity, strict=True))
    for child in tree.children:
        assert dot(tree.fi, child.charge) == 0
        assert_flows(dsz, child, tree.fi)


def outline(tree, order):
    children = sorted(outline(child, order) for child in tree.children)
    return [tree.charge[node] for node in order], children, str(tree.contribution)


@mostly_nonzero
def test_the_trees_add_up_and_follow_the_flow(rng):
    case, options = small_case(rng)
    trees, total = fq.flow_trees(*case, **options), rational_index(*case, **options)
    assert sum(tree.contribution for tree in trees) == total
    assert sum(tree.contribution for tree in fq.flow_trees(*case, **options, binary=True)) == total
    start = [value - Fraction(dot(case.fi, case.dim), sum(case.dim)) for value in case.fi]
    for tree in trees:
        assert_flows(case.dsz, tree, start)
    return total


@mostly_nonzero
def test_the_trees_do_not_depend_on_the_perturbation(rng):
    """The perturbation follows the order of the nodes."""
    case, _ = small_case(rng, cells=24)
    order = rng.sample(range(len(case.dim)), len(case.dim))
    trees = sorted(outline(tree, order) for tree in fq.flow_trees(*case, unknown="zero"))
    others = fq.flow_trees(*relabelled(case, order), unknown="zero")
    assert trees == sorted(outline(tree, sorted(order)) for tree in others)
    return trees


@mostly_nonzero
def test_check_has_the_flow_trees_with_cycles(rng):
    case = random_case(rng, cycles=True, cells=12, rank=4)
    options = {
        "single_centered": rng.choice((None, {case.dim: t + 3}, {tuple(min(rank, 1) for rank in case.dim): y / 2})),
        "unknown": rng.choice(("symbolic", "zero")),
        "generalized": sum(case.dim) < 4 and rng.random() < 0.3,
    }
    problem = read_problem(*case, None)
    index = plan_flow_trees_from_single_centered(read_request(problem, **options)).run()
    assert index == fq.coulomb_branch(*case, **options)
    return index


@pytest.mark.parametrize("method", METHODS)
def test_given_values_and_their_covers(method):
    problem = Quiver.cycle(3, 4, 6), (2, 2, 2), (-3, 1, 2)
    options = {"attractor": {(1, 1, 1): y**3 * t + fq.OmS(1, 1, 1) / 2}, "unknown": "zero"}
    index = fq.from_attractor(*problem, **options)
    assert fq.from_attractor(*problem, **options, method=method) == index and index.symbols()


def test_a_tree_as_text():
    first, second = fq.flow_trees(TRIANGLE, (1, 1, 1), (3, 1, -4))
    assert str(second).splitlines() == [
        "(1,1,1) splits at fi = (3/2,0,-3/2): y^-2 + 2 + y^2",
        "  (1,0,1) splits at fi = (0,-3/2,0)",
        "    (1,0,0)",
        "    (0,0,1)",
        "  (0,1,0)",
    ]
    assert pickle.loads(pickle.dumps(first)) == first


def test_a_child_has_its_own_contribution():
    for tree in fq.flow_trees(TRIANGLE, (2, 2, 1), (7, 2, -18)):
        if len(tree.children) == 2:
            left, right = tree.children
            pairing = abs(bilinear(TRIANGLE.dsz, left.charge, right.charge))
            kappa = (-1) ** (pairing - 1) * (y**pairing - y**-pairing) / (y - 1 / y)
            assert tree.contribution == kappa * left.contribution * right.contribution


def test_two_nodes_give_single_vertices_unless_binary():
    halo, cover = sorted(fq.flow_trees(KRONECKER, (1, 2)), key=lambda tree: -len(tree.children))
    assert [child.charge for child in halo.children] == [(1, 0), (0, 1), (0, 1)]
    assert halo.contribution == (y**-2 + 1 + y**2) ** 2 / 2
    assert cover.children[1].contribution == 1 / (2 * (y + 1 / y))
    assert {len(tree.children) for tree in fq.flow_trees(KRONECKER, (2, 3), binary=True)} == {2}


def test_a_leaf_can_be_the_whole_tree():
    assert fq.flow_trees(Quiver.cycle(3, 3, 3), (1, 1, 1)) == (fq.FlowTree((1, 1, 1), None, (), OmAtt(1, 1, 1)),)
    assert fq.flow_trees(KRONECKER, (1, 1), (-1, 1)) == ()


@pytest.mark.parametrize("method", METHODS)
def test_walls_are_refused_and_towards_leaves_them(method):
    with pytest.raises(fq.WallError):
        fq.from_attractor(TRIANGLE, (1, 1, 1), (1, 0, -1), method=method)
    for towards in ((0, 1, 0), (0, -1, 0)):
        index = fq.from_attractor(TRIANGLE, (1, 1, 1), (1, 0, -1), towards=towards, method=method)
        trees = fq.flow_trees(TRIANGLE, (1, 1, 1), (1, 0, -1), towards=towards)
        assert index == sum(tree.contribution for tree in trees)
        assert index == fq.higgs_branch(TRIANGLE, (1, 1, 1), (1, 0, -1), towards=towards)


@pytest.mark.parametrize("options", [{"method": method} for method in METHODS] + [{}])
def test_refusals(options):
    function = fq.from_attractor if options else fq.flow_trees
    for dim in ((60, 61), (10**9, 1)):
        with pytest.raises(fq.SizeLimitError, match="set_slow_route_limit"):
            function(KRONECKER, dim, **options)
    with pytest.raises(fq.SizeLimitError):
        function([[0, 10**12], [0, 0]], (1, 1), **options)
    with pytest.raises(fq.OrientedCycleError):
        function([[0, 2], [1, 0]], (1, 1), **options)
    with pytest.raises(fq.WallError):
        function(KRONECKER, (1, 1), (0, 0), **options)
    with pytest.raises(fq.InputError, match="coulomb_branch"):
        function(Quiver.cycle(3, 3, 3), (1, 1, 1), unknown="generic", **options)
    assert 10**5 < estimated_microseconds(lambda: function(KRONECKER, (5, 6), **options)) < 10**7


def test_the_attractor_invariant_at_zero_potential():
    assert fq.attractor_invariant([[2]], (1,), zero_potential=True) == y**2
    quiver = Quiver.cycle(2, 1, 1)
    index = fq.attractor_invariant(quiver, (1, 1, 1), zero_potential=True)
    assert index == fq.higgs_branch(quiver, (1, 1, 1), (-1, 1, 0), zero_potential=True) != 0
    with pytest.raises(fq.InputError, match="zero_potential"):
        fq.attractor_invariant(quiver, (1, 1, 1), zero_potential=True, unknown="zero")
