"""The cache changes no result, and equal problems meet in it."""

import tempfile

import pytest
from flint import fmpz_poly

import flintquiver as fq
from flintquiver import Quiver, t, y
from flintquiver.kernel import graded
from flintquiver.memo import location, store
from flintquiver.memo.codec import graded_codec
from flintquiver.quivers.canonical import canonical_order
from flintquiver.quivers.lattice import box, submatrix
from tests.properties import charges, mostly_nonzero, on_wall, random_case, random_dsz, relabelled

TRIANGLE = Quiver.cycle(3, 4, 5)


def related_queries(rng):
    """Queries that nearly coincide, which is where a key that leaves something out would show."""
    base = random_case(rng, cycles=rng.random() < 0.7, rank=5, cells=24)
    for _ in range(5):
        case = relabelled(base, rng.sample(range(len(base.dim)), len(base.dim)))
        other = case._replace(dim=rng.choice(list(box(case.dim))[1:]), fi=[rng.randint(-99, 99) for _ in case.fi])
        case = rng.choice([case, case._replace(fi=other.fi), case._replace(dim=other.dim)])
        if rng.random() < 0.3:
            case = case._replace(dsz=tuple(zip(*case.dsz, strict=True)), fi=[-value for value in case.fi])
        if on_wall(*case):
            continue
        values = {key: rng.choice([0, 2, t, y]) for key in charges(fq.coulomb_branch(*case)) if rng.random() < 0.4}
        options = {"single_centered": values, "unknown": rng.choice(["symbolic", "zero"])}
        options["generalized"] = rng.random() < 0.3
        noise = rng.choice([None, random_dsz(rng, len(case.dim), -9, 9)])
        yield fq.coulomb_branch, case, options
        yield fq.stack_invariant, case, {}
        yield fq.coulomb_index, (case.dsz, None), {"perturbed": noise}
        yield fq.coulomb_breakdown, case, {"perturbed": noise}
        if not Quiver(case.dsz).has_oriented_cycle():
            yield fq.higgs_branch, case, {}


@mostly_nonzero
def test_any_sequence_of_queries_gives_the_same_results_with_the_cache(rng):
    fq.use_cache("off")
    queries = list(related_queries(rng))
    expected = [function(*arguments, **options) for function, arguments, options in queries]
    with tempfile.TemporaryDirectory() as folder:
        fq.use_cache(folder, store_everything=True)
        for (function, arguments, options), value in zip(queries, expected, strict=True):
            if rng.random() < 0.2:
                fq.use_cache(folder, store_everything=rng.random() < 0.5)
            assert function(*arguments, **options) == value
        assert fq.verify_cache(recompute=10)
        hits = fq.cache_info().total_hits
        fq.use_cache("off")
    return hits and any(expected[::4])


def form_of(arrows, ranks, shuffle):
    order = canonical_order(submatrix(arrows, shuffle), [ranks[node] for node in shuffle])
    nodes = [shuffle[position] for position in order]
    assert sorted(nodes) == list(range(len(ranks)))
    return submatrix(arrows, nodes), tuple(ranks[node] for node in nodes)


@mostly_nonzero
def test_quivers_whose_neighbourhoods_tell_their_nodes_apart_get_one_form(rng):
    size = rng.randint(2, 7)
    arrows, ranks = Quiver(random_dsz(rng, size, -1, 2)).adjacency, [rng.randint(1, 2) for _ in range(size)]
    forms = {form_of(arrows, ranks, rng.sample(range(size), size)) for _ in range(3)}
    views, columns = ranks, list(zip(*arrows, strict=True))
    for _ in range(3):
        views = [(views[i], sorted(zip(views, arrows[i], columns[i], strict=True))) for i in range(size)]
    is_told_apart = len(set(map(repr, views))) == size
    assert len(forms) == 1 or not is_told_apart
    return is_told_apart


def test_nodes_that_look_alike_may_give_two_forms_and_only_miss_a_match(cache):
    """Every node of a 3-cycle beside a 4-cycle has the same neighbourhood. Stored keys rest on these orders."""
    heads = (1, 2, 0, 4, 5, 6, 3)
    arrows = tuple(tuple(int(head == node) for node in range(7)) for head in heads)
    swapped = submatrix(arrows, (3, 4, 5, 6, 0, 1, 2))
    assert form_of(arrows, (1,) * 7, range(7)) != form_of(swapped, (1,) * 7, range(7))
    assert [canonical_order(matrix, (1,) * 7) for matrix in (arrows, swapped)] == [
        (0, 3, 5, 4, 6, 1, 2),
        (0, 2, 4, 5, 6, 1, 3),
    ]
    assert fq.stack_invariant(arrows, (1,) * 7, (0,) * 7) == fq.stack_invariant(swapped, (1,) * 7, (0,) * 7) != 0


@mostly_nonzero
def test_coefficients_of_every_width_survive(rng):
    bound = 2 ** rng.choice((7, 8, 15, 31, 63, 64, 71, 200))
    polynomial = fmpz_poly(
        [rng.choice((bound, -bound, bound - 1, 1 - bound, -1, 1)) for _ in range(rng.randint(1, 70))]
    )
    codec = graded_codec(graded.Basis(), (0,), 1)
    assert codec.decode(codec.encode([graded.scalar(polynomial, -3), {}])) == [graded.scalar(polynomial, -3), {}]
    return polynomial


def test_equal_problems_meet(cache):
    fq.coulomb_branch(TRIANGLE, (2, 2, 3), (5, 4, -6))
    fq.use_cache(cache)
    padded = [[0, 0, 5, 0], [7, 0, 0, 0], [0, 0, 0, 3], [4, 9, 0, 0]]
    fq.coulomb_branch(padded, (3, 0, 2, 2), (-3, 99, "5/2", 2))
    assert (fq.cache_info().hits, fq.cache_info().misses) == ({"coulomb": 1}, {})


def test_a_new_chamber_and_a_larger_quiver_reuse_every_subquiver(cache):
    fq.coulomb_branch(TRIANGLE, (2, 2, 3))
    fq.use_cache(cache)
    fq.coulomb_branch(Quiver.cycle(4, 5, 3), (2, 3, 2), (-7, 0, 7), towards=(1, -5, 2))
    assert fq.cache_info().misses == {"coulomb": 1}
    fq.coulomb_branch([[0, 3, 0, 1], [0, 0, 4, 2], [5, 0, 0, 6], [0, 0, 0, 0]], (2, 2, 3, 1))
    # Of the 36 sub-quivers that hold the new node, the node alone is like any other.
    assert fq.cache_info().misses["subquiver"] == 35


def test_a_symmetric_quiver_has_few_subquivers(cache):
    assert fq.coulomb_branch(Quiver.subspace(7), (1,) * 7 + (2,)) == fq.higgs_branch(
        Quiver.subspace(7), (1,) * 7 + (2,)
    )
    assert fq.cache_info().misses["subquiver"] == 8 * 3 - 2


def test_f_and_g_are_keyed_by_signs(cache):
    fq.use_cache(cache, store_everything=True)
    for side in (9, 90):
        fq.collinear_index([[0, 2, -side], [-2, 0, 3], [side, -3, 0]], (-side, 1, side - 1))
        fq.scaling_index([[0, 2, -side], [-2, 0, side - 2], [side, 2 - side, 0]])
    assert fq.cache_info().hits == fq.cache_info().entries == {"F": 1, "G": 1}
    assert fq.verify_cache(recompute=2).wrong == ()


def test_quick_values_stay_off_the_disk(cache, monkeypatch):
    monkeypatch.setattr(store, "WRITE_NANOSECONDS", 10**12)
    fq.coulomb_branch(TRIANGLE, (1, 1, 1))
    assert set(fq.cache_info().entries) == {"subquiver"}


def test_the_layer_in_memory_is_bounded(cache, monkeypatch):
    monkeypatch.setattr(store, "MEMORY_BYTES", 3000)
    fq.coulomb_branch(TRIANGLE, (2, 2, 3))
    assert 0 < sum(map(len, location.current_store()._memory.values())) < 3000


def test_nothing_is_evicted_unless_a_size_is_set(cache):
    fq.coulomb_branch(TRIANGLE, (3, 4, 4))
    before = fq.cache_info()
    fq.use_cache(cache, size_limit=before.size // 2)
    fq.coulomb_branch(Quiver.kronecker(9), (1, 2))
    assert 0 < fq.cache_info().entries.total() < before.entries.total() and fq.cache_info().size <= before.size // 2
    fq.use_cache(cache)
    fq.coulomb_branch(TRIANGLE, (3, 4, 4), (1, 0, 0), towards=(5, 1, 0))
    assert fq.cache_info().entries["subquiver"] >= before.entries["subquiver"]


def test_where_the_cache_is(monkeypatch, tmp_path):
    monkeypatch.setenv("FLINTQUIVER_CACHE", str(tmp_path / "variable"))
    assert fq.cache_info().folder == str(tmp_path / "variable")
    fq.use_cache(tmp_path / "chosen")
    assert fq.cache_info().folder == str(tmp_path / "chosen")
    fq.use_cache("off")
    with pytest.raises(fq.InputError, match="the cache is off"):
        fq.cache_info()
    fq.use_cache(None)
    monkeypatch.delenv("FLINTQUIVER_CACHE")
    assert location.cache_settings().folder == str(location.Path(fq.__file__).resolve().parent.parent / "cache")
