import pickle
from collections import Counter
from hashlib import sha256
from itertools import product
from math import gcd

import pytest

import flintquiver as fq
from flintquiver.geometry.tilings.tiling import torus_of
from tests.geometry.tilings.plain import random_tiling
from tests.properties import mostly_nonzero


def shape(tiling):
    """The number of corners, and of lattice points on the boundary and inside."""
    return len(tiling.corners), tiling.boundary_points, tiling.interior_points


def sides(tiling):
    return sorted(Counter(zigzag.winding for zigzag in tiling.zigzags).values())


def test_the_order_of_the_catalogue_is_fixed():
    """Users' dimension vectors and slopes rest on it."""
    data = [(tiling.arrows, tiling.plus, tiling.minus, tiling.shifts) for tiling in map(fq.Tiling, fq.Tiling.names())]
    assert len(data) == 26
    assert sha256(repr(data).encode()).hexdigest()[:16] == "1c1dbe23b63683f1"


@pytest.mark.parametrize(
    ("names", "expected", "inside"),
    [
        ("C3/Z3", (3, 3, 1), [3]),
        ("F0 F0.b", (4, 4, 1), [4, 5]),
        ("F1", (4, 4, 1), [4]),
        ("dP2 dP2.b", (5, 5, 1), [5, 6]),
        ("dP3 dP3.b dP3.c dP3.d", (6, 6, 1), [6, 7, 8, 11]),
    ],
)
def test_the_phases_of_the_del_pezzo_surfaces(names, expected, inside):
    tilings = list(map(fq.Tiling, names.split()))
    assert {shape(tiling) for tiling in tilings} == {expected}
    assert [max(tiling.toric_diagram.values()) for tiling in tilings] == inside


@mostly_nonzero
def test_the_determinant_counts_the_listed_matchings(rng):
    tiling = random_tiling(rng, 9)
    for matching in tiling.matchings:
        assert all(len(set(term) & set(matching)) == 1 for term in tiling.plus + tiling.minus)
    diagram = tiling.toric_diagram
    assert diagram == Counter(map(torus_of(tiling).point_of, set(tiling.matchings)))
    assert len(diagram) == tiling.boundary_points + tiling.interior_points
    assert all(diagram[corner] == 1 for corner in tiling.corners)
    # A class is an outward normal, with as many zig-zags as its side has units.
    for (p, q), length in Counter(zigzag.winding for zigzag in tiling.zigzags).items():
        heights = [p * x + q * y for x, y in diagram]
        assert heights.count(max(heights)) == length + 1
    return max(diagram.values()) > 1


def test_the_matchings_on_a_side_are_binomial():
    assert sorted(fq.Tiling("C2/Z6xC").toric_diagram.values()) == [1, 1, 1, 6, 6, 15, 15, 20]
    many = fq.Tiling("C2/Z60xC")
    assert sum(many.toric_diagram.values()) == 2**60 + 1
    with pytest.raises(fq.SizeLimitError, match="toric_diagram"):
        _ = many.matchings


def test_the_families_have_their_polygons():
    for p in range(1, 10):
        for q in range(p + 1):
            tiling = fq.Tiling.ypq(p, q)
            assert (tiling.node_count, len(tiling.arrows), tiling.interior_points) == (2 * p, 4 * p + 2 * q, p - 1)
            assert sides(tiling) == ([1, 1, 2] if p == q else [1, 1, 1, 1])
            # The interior points lie on a diagonal, which tells Y^{p,q} from other orbifolds with the same numbers.
            assert any(gcd(u[0] - v[0], u[1] - v[1]) == p for u, v in product(tiling.toric_diagram, repeat=2))
    for a, c, b in product(range(1, 7), repeat=3):
        if a <= c <= b and gcd(a, b, c) == 1:
            tiling = fq.Tiling.labc(a, b, c)
            assert (tiling.node_count, len(tiling.arrows), len(tiling.plus)) == (a + b, a + 3 * b, b)
            assert sides(tiling) == sorted(gcd(first, second) for first in (a, b) for second in (c, a + b - c))
    assert sides(fq.Tiling.orbifold(12, (2, 3, 7))) == [1, 2, 3]
    assert shape(fq.Tiling.orbifold((3, 3), ((1, 0), (0, 1), (-1, -1)))) == (3, 9, 1)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("W = x*y*z − x*z*y", "C3"),
        ("-X Z Y + X Y Z", None),
        ("A_1, A_2: 0 -> 1  # two arrows\nB_1 B_2: 1 → 0\nW = A_1 B_1 A_2 B_2\n - A_1 B_2 A_2 B_1", "conifold"),
        ("c3 / z3", "C3/Z3"),
        ("C3/Z3(1, −1, 0)", "C2/Z3xC"),
        ("L(1,3,2)", "F1"),
        ("L154", "L152"),
        ("Y(4,2)", "Y42"),
    ],
)
def test_text(text, name):
    assert fq.Tiling(text) == (fq.Tiling(name) if name else fq.Tiling([(0, 0)] * 3, [(0, 2, 1)], [(0, 1, 2)]))


def test_a_tiling_survives_text_and_pickle():
    from_lists = fq.Tiling([(0, 0)] * 3, [(0, 1, 2)], [(0, 2, 1)])
    for tiling in [from_lists, *map(fq.Tiling, [*fq.Tiling.names(), "C3/Z2(1,0,1)xZ4(0,1,3)", "Y(6,3)"])]:
        assert tiling.toric_diagram
        for copy in fq.Tiling(tiling.to_text()), pickle.loads(pickle.dumps(tiling)), fq.Tiling(tiling):
            assert copy == tiling and hash(copy) == hash(tiling) and copy.potential == tiling.potential
    assert repr(from_lists) == "Tiling('a0, a1, a2: 0 -> 0; W = a0 a1 a2 - a0 a2 a1')"
    with pytest.raises(AttributeError):
        from_lists.plus = ()


def test_subscripts_are_not_silently_taken_for_nodes():
    with pytest.warns(fq.InputWarning, match="which the digits call 2, 1"):
        assert fq.Tiling("A21 A12 B21 B12 - A21 B12 B21 A12").arrows[0] == (0, 1)
    assert fq.Tiling("A01 A10 B01 B10 - A01 B10 B01 A10").node_count == 2


def test_surfaces_go_by_their_other_names():
    assert fq.Tiling("P2") == fq.Tiling("dp0") == fq.Tiling("C3/Z3") != fq.Tiling("dP1") == fq.Tiling("F1")


C3_Z3 = "a, b, c: 0 -> 1; d, e, f: 1 -> 2; g, h, i: 2 -> 0; "
LOOPS = [(0, 0)] * 3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["x y z + x z y"], r"arrow x occurs twice with the same sign.*change the sign of \+\(x z y\)\.$"),
        (["a e i + b f g - c d h - a f h - b d i + c e g"], r"change the sign of \+\(c e g\) and of -\(c d h\)\.$"),
        (["a b + b c - c a"], "No choice of signs"),
        (["x y z - x z"], r"arrow y occurs only once, in \+\(x y z\)"),
        (["x y z - x z y - x y"], "arrow x occurs 3 times"),
        (["x y x y - z w"], "arrow x occurs twice in the term"),
        (["x, y, z, w: 0 -> 0; x y z - x z y"], "arrow w occurs in no term"),
        ([C3_Z3 + "i e a - a f h"], r"\+\(i e a\) is not a closed path: arrow i ends at node 0.*read backwards"),
        (["a, b: 0 -> 1; c, d: 1 -> 0; a b c d - a d b c"], "not a closed path.*do not commute"),
        ([C3_Z3 + "a e - a f h"], "not a closed path.*Check the arrows"),
        (["x y z - x z y + u v w - u w v"], "not connected"),
        ([[(1, 1)] * 3, [(0, 1, 2)], [(0, 2, 1)]], "no arrow meets node 0"),
        ([LOOPS, [(0, 1, 2)], [(0, 1, 2)]], "do not close into one disc round node 0"),
        (["x y z - x y z"], "genus 0"),
        (["a b c d e - a e d c b"], "genus 2"),
        (["xyz - xzy"], "Put spaces"),
        (["x y z - - x z y"], "empty term"),
        (["2 x y z - x z y"], "'2' is not the name of an arrow"),
        (["x (y z - z y"], "its end where .* should stand"),
        (["x: 0 to 0; x y z - x z y"], "cannot read"),
        (["x, x: 0 -> 0; x y z - x z y"], "declared twice"),
        (["x, y: 0 -> 0; x y z - x z y"], "arrow z whose ends are not given"),
        (["dP4"], "no tiling named 'dP4'.*dP3"),
        ([""], "no tiling named"),
        (["C3", [(0, 1, 2)]], "Leave out plus and minus"),
        ([fq.Quiver.cycle(3, 3, 3)], "is not a tiling"),
        ([LOOPS, [(1, 2, 3)], [(1, 3, 2)]], "Number them from 0"),
        ([LOOPS, [0, 1, 2], [0, 2, 1]], r"plus\[0\] is 0"),
        ([LOOPS, [(0, 1, 2)], []], "minus is"),
        ([[(0, 0, 0)], [(0,)], [(0,)]], "Give a pair"),
        ([[(0, -1)], [(0,)], [(0,)]], "integers from 0"),
        (["C3/Z5(1,1,1)"], "do not add up to 0"),
        (["C3/Z4(2,2,0)"], "acts trivially"),
        (["C3/Z0(0,0,0)"], "positive integer"),
        (["L222"], "common factor 2"),
        (["L(1,2,3)"], "there is no L"),
        (["Y(2,3)"], "there is no Y"),
        (["d b a c - b c - a d"], r"not consistent: the zig-zag \(.*\) does not wind"),
        (["c a b d - c b d a"], r"not consistent.*term \+\(c a b d\).*are not distinct"),
        (["e + b d a c - b - d c e a"], "not consistent.*do not go once round"),
    ],
)
def test_a_refusal_says_what_fails(arguments, message):
    with pytest.raises(fq.TilingError, match=message):
        fq.Tiling(*arguments)


def test_bad_arguments_of_the_families():
    for call in lambda: fq.Tiling.orbifold(3, (1, 2)), lambda: fq.Tiling.ypq(2.5, 1), lambda: fq.Tiling.named(3):
        with pytest.raises(fq.TilingError):
            call()
    for name in "C3/Z999999999(1,1,-2)", "Y(999999999,1)", "L(1,999999999,1)", "x: 0 -> 999999999; x x - x":
        with pytest.raises(fq.SizeLimitError):
            fq.Tiling(name)
