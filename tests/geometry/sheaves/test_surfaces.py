"""The catalogue, users' own collections, and input that is refused."""

import pickle

import numpy as np
import pytest

import flintquiver as fq
from flintquiver.quivers.lattice import apply
from tests.geometry.sheaves.closed_forms import PICARD_RANKS

LINES = {"P2": 0, "F0": 0, "dP1": 1, "dP2": 3, "dP3": 6, "dP4": 10, "dP5": 16, "dP6": 27, "dP7": 56, "dP8": 240}
PLANE = [(1, [0]), (1, [1]), (1, [2])]


@pytest.mark.parametrize("name", LINES)
def test_the_catalogue(name):
    surface = fq.Surface.named(name)
    assert len(surface.lattice.lines) == LINES[name]
    assert surface.quiver.node_count == PICARD_RANKS[name] + 2
    # A point has the ranks of the bundles as its dimension vector, up to sign, and no DSZ product with anything.
    ranks = [rank for rank, _ in surface.bundles]
    assert apply(tuple(zip(*surface.nodes, strict=True)), ranks) == (*[0] * (len(ranks) - 1), -1)
    assert not any(apply(surface.quiver.dsz, ranks))
    assert len(set(surface.quiver.dsz)) == (4 if name in ("dP1", "dP2") else 3)


def test_names_and_pickles():
    surface = fq.Surface.named("f1")
    assert surface is fq.Surface.named("dP1") and repr(surface) == "Surface.named('dP1')"
    assert surface == fq.Surface(np.array(surface.form), surface.anticanonical, surface.bundles)
    assert pickle.loads(pickle.dumps(surface)).basis == ("H", "E1")
    problem = fq.sheaf_quiver(surface, 2, "H", 2)
    assert pickle.loads(pickle.dumps(problem)).nodes == problem.nodes
    with pytest.raises(AttributeError):
        problem.nodes = ()


@pytest.mark.parametrize(
    ("name", "rank", "c1", "chi", "polarization"),
    [("P2", 1, (7,), 36, None), ("P2", 3, (-8,), 0, None), ("dP3", 2, (5, -3, 1, 0), 5, (7, -1, -2, -3))],
)
def test_the_nodes_add_up_to_the_class(name, rank, c1, chi, polarization):
    problem = fq.sheaf_quiver(name, rank, c1, chi=chi, polarization=polarization)
    assert apply(tuple(zip(*problem.nodes, strict=True)), problem.dim) == (rank, *c1, chi)


def test_a_line_bundle_is_one_node_and_an_empty_space_has_no_quiver():
    _, dim, fi = fq.sheaf_quiver("dP7", 1, "H-E3", 0, polarization=(100, *[-1] * 7))
    assert sum(dim) == 1 and not any(fi)
    assert fq.sheaf_quiver("dP2", 2, 0, 0) is None
    assert fq.sheaf_index("dP2", 2, 0, 0) == 0


@pytest.mark.parametrize(
    ("name", "change", "c1", "polarization"),
    [
        ("P2", [[-1]], (1,), (1,)),
        ("F0", [[2, 1], [7, 4]], (1, 0), (2, 5)),
        ("F1", [[1, 0], [1, 1]], (0, 1), (7, -5)),
        ("dP3", [[1, 5, 0, 2], [0, 1, 9, 0], [0, 0, 0, 1], [0, 0, -1, 3]], (1, 0, 0, 0), (9, -1, -2, -4)),
    ],
)
def test_any_basis_will_do(name, change, c1, polarization):
    named, inverse = fq.Surface.named(name), np.rint(np.linalg.inv(change)).astype(int)
    bundles = [(rank, apply(change, divisor)) for rank, divisor in named.bundles]
    surface = fq.Surface(inverse.T @ named.form @ inverse, apply(change, named.anticanonical), bundles)
    expected = fq.sheaf_index(name, 2, c1, 2, polarization=polarization)
    for method in ("auto", "quiver"):
        found = fq.sheaf_index(
            surface, 2, apply(change, c1), 2, polarization=apply(change, polarization), method=method
        )
        assert found == expected != 0


def test_a_class_may_be_written_in_several_ways():
    expected = fq.sheaf_quiver("F1", 2, (1, -1), 2, polarization=(5, -2))
    assert fq.sheaf_quiver("F1", 2, "H − E", chi=1, polarization="5/2 H - E_1") == expected
    assert fq.sheaf_quiver("dP1", "2", np.array([1, -1]), 2, chi=1, polarization=(1, -0.4)) == expected


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("P2", [3], PLANE), "intersection matrix"),
        (([[0, 1], [2, 0]], [2, 2], PLANE), "not symmetric"),
        (([[9]], [1], PLANE), "determinant"),
        (([[1]], [2], PLANE), "K² is 4"),
        (([[1, 0], [0, 1]], [2, 2], PLANE), "signature"),
        (([[0, 1], [1, 0]], [1, 4], PLANE), "is odd"),
        (([[1]], [3], PLANE[:2]), "a list of 3"),
        (([[1]], [3], [(0, [1]), *PLANE[1:]]), "positive rank"),
        (([[1]], [3], [(2, [0]), *PLANE[1:]]), "bundle 0 is not exceptional"),
        (([[1]], [3], PLANE[::-1]), r"χ\(F_1, F_0\) is 3"),
        (([[1]], [-3], PLANE), "not exceptional"),
        (([[0, 1], [1, 0]], [2, 2], [(1, [0, 0]), (1, [1, 0]), (1, [3, 1]), (1, [4, 1])]), "not cyclic strong"),
    ],
)
def test_a_collection_is_checked(arguments, cause):
    with pytest.raises(fq.SurfaceError, match=cause):
        fq.Surface(*arguments)


@pytest.mark.parametrize(
    ("arguments", "options", "error", "cause"),
    [
        (("dP9", 1, 0, 1), {}, fq.SurfaceError, "dP1 to dP8"),
        (({"form": [[1]]}, 1, 0, 1), {}, fq.SurfaceError, "exactly the fields"),
        (("P2", -1, 0, 1), {}, fq.SurfaceError, "no sheaf has"),
        (("P2", 2, 0, "1/2"), {}, fq.SurfaceError, "Give an integer"),
        (("P2", 2, "1/2", 1), {}, fq.SurfaceError, "must be integers"),
        (("P2", 2, "2E1", 1), {}, fq.SurfaceError, "in the basis H"),
        (("F1", 2, 1, 1), {}, fq.SurfaceError, "2 coefficients"),
        (("dP2", 2, "H-E", 1), {}, fq.SurfaceError, "H, E1, E2"),
        (("dP2", 2, "H E1", 1), {}, fq.SurfaceError, "H, E1, E2"),
        (("P2", 2, 0), {}, fq.SurfaceError, "c2 or chi"),
        (("P2", 2, 0, 2), {"chi": 1}, fq.SurfaceError, "means chi = 0"),
        (("F0", 0, (1, 1), 1), {}, fq.SurfaceError, "P2 only"),
        (("P2", 0, 0), {"chi": 2}, fq.SurfaceError, "positive degree"),
        (("P2", 1, 0, 1), {"polarization": -1}, fq.PolarizationError, "curve H is negative"),
        (("F0", 1, 0, 1), {"polarization": (1, 0)}, fq.PolarizationError, "curve sigma is zero"),
        (("F1", 1, 0, 1), {"polarization": (1, -1)}, fq.PolarizationError, "curve H-E1 is zero"),
        (("dP2", 1, 0, 1), {"polarization": (3, 1, 1)}, fq.PolarizationError, "curve E1 is negative"),
        (("dP5", 1, 0, 1), {"polarization": (12, *[-5] * 5)}, fq.PolarizationError, "2H-E1-E2-E3-E4-E5 is negative"),
        (("dP7", 2, "H", 2), {"polarization": (100, *[-1] * 7)}, fq.PolarizationError, "cannot serve"),
        (("dP2", 1, 0, 1), {"method": "ruled"}, fq.InputError, "only for a positive rank on P2"),
        (("P2", 0, 1), {"method": "ruled"}, fq.InputError, "only for a positive rank on P2"),
        (("P2", 1, 0, 1), {"method": "scattering"}, fq.InputError, "only for rank 0"),
        (("P2", 1, 0, 1), {"method": "fast"}, fq.InputError, "Give one of"),
        (("P2", 2, 0, 10**30), {}, fq.SizeLimitError, "smaller rank or c2"),
        (("dP3", 1, 0, 10**9), {}, fq.SizeLimitError, "limit"),
    ],
)
def test_bad_input_is_refused(arguments, options, error, cause):
    with pytest.raises(error, match=cause):
        fq.sheaf_index(*arguments, **options)


def test_a_long_gap_in_a_divisor_is_read_in_one_pass():
    gap = " " * 10**6
    assert fq.sheaf_index("P2", 1, f"+1{gap}H", 1) == fq.sheaf_index("P2", 1, 1, 1)
    with pytest.raises(fq.SurfaceError):
        fq.sheaf_index("P2", 1, f"+1{gap}?H", 1)
