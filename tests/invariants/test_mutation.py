import pytest

import flintquiver as fq
from flintquiver import OmS, Quiver
from flintquiver.quivers.lattice import box_size
from flintquiver.quivers.stability import centered
from tests.properties import mostly_nonzero, on_wall, random_case


def random_mutation(rng, multiplicity, cells):
    """A problem, a node, and its mutation on the side that keeps the index."""
    while True:
        dsz, dim, fi = random_case(rng, cycles=rng.random() < 0.7, cells=cells)
        node, fi = rng.randrange(len(dim)), centered(fi, dim)
        side = "right" if fi[node] < 0 else "left"
        mutated = fq.mutate(dsz, dim, fi, node, side=side, multiplicity=multiplicity, allow_negative=True)
        if fi[node] and min(mutated.dim) >= 0 and box_size(mutated.dim) <= cells and not on_wall(*mutated):
            return (dsz, dim, fi), node, mutated


def both_indices(problem, node, mutated, multiplicity, **options):
    carry = {"multiplicity": multiplicity, "generalized": "generalized" in options}
    before = fq.mutate_single_centered(fq.coulomb_branch(*problem, **options), problem[0], node, **carry)
    after = fq.coulomb_branch(*mutated, **options)
    return before, fq.mutate_single_centered(after, mutated.quiver, node, relabel=False, **carry)


@mostly_nonzero
def test_the_index_is_invariant(rng):
    before, after = both_indices(*random_mutation(rng, 1, cells=60), 1)
    assert before == after
    return before


@mostly_nonzero
def test_the_index_is_invariant_with_a_multiplicity(rng):
    states = rng.choice([{1: 2}, {1: 3}, {2: 1}, {1: 1, 2: 1}])
    multiplicity = sum(rank**2 * count for rank, count in states.items())
    problem, node, mutated = random_mutation(rng, multiplicity, cells=36)
    values = {tuple(rank * (i == node) for i in range(len(mutated.dim))): states.get(rank, 0) for rank in range(1, 36)}
    before, after = both_indices(problem, node, mutated, multiplicity, generalized=True, single_centered=values)
    assert before == after
    return before


@mostly_nonzero
def test_left_undoes_right(rng):
    dsz, dim, fi = random_case(rng, cycles=True)
    nodes, factors = rng.choices(range(len(dim)), k=3), rng.choices((1, 2, 3), k=3)
    there = fq.mutate(dsz, dim, fi, nodes, multiplicity=factors, allow_negative=True)
    back = fq.mutate(*there, nodes[::-1], side="left", multiplicity=factors[::-1], allow_negative=True)
    assert back == (Quiver(dsz), dim, centered(fi, dim))
    symbols = OmS(dim) ** 2 + OmS([rank + 1 for rank in dim], adams=2)
    carried = fq.mutate_single_centered(symbols, dsz, nodes[0])
    survivors = fq.mutate_single_centered(symbols, dsz, nodes[0], relabel=False)
    assert (
        fq.mutate_single_centered(carried, fq.mutate(dsz, dim, fi, nodes[0], allow_negative=True).quiver, nodes[0])
        == survivors
    )
    return survivors


def test_a_negative_rank_is_named():
    with pytest.raises(fq.DimensionVectorError, match=r"node 1 gives the dimension vector \(1,-1\).*allow_negative"):
        fq.mutate(Quiver.kronecker(3), (1, 4), None, 1)


@pytest.mark.parametrize(
    "options", [{"node": 2}, {"node": -1}, {"side": "up"}, {"multiplicity": 0}, {"multiplicity": [1, 2]}]
)
def test_bad_arguments(options):
    with pytest.raises(fq.InputError):
        fq.mutate(Quiver.kronecker(3), (1, 1), None, **{"node": 1} | options)
