"""The workloads on sheaves, one or more for each route."""

import flintquiver as fq
from scripts.benchmarks.workloads import Ladder, Workload
from tests.geometry.sheaves.closed_forms import PICARD_RANKS, goettsche, universal_anticanonical_curve, yoshioka

PLANE_CURVES = {4: -192, 6: -17064, 8: -2228160, 10: -360012150}
"""The Gopakumar–Vafa invariants of local P² in genus 0 (Katz, Klemm and Vafa, arXiv:hep-th/9910181)."""

QUADRIC_CURVES = {2: -110, 3: -756, 4: -3556}
"""The Gopakumar–Vafa invariants of local F0 in genus 0, for the classes (3, n)."""


def hilbert_scheme(surface, points, method):
    """The expected value is found only when it is checked, since the plain expansion is slow for many points."""
    return Workload(
        "sheaf_index",
        (surface, 1, 0, points),
        {"method": method},
        lambda index: index == goettsche(PICARD_RANKS[surface], points),
    )


def rank_two(c2):
    return Workload("sheaf_index", ("P2", 2, -1, c2), {}, yoshioka(c2).__eq__)


def higher_rank(rank, c2):
    """Checked by the class with the opposite c1. It has the same index, from other terms of the closed formula."""
    return Workload(
        "sheaf_index", ("P2", rank, -1, c2), {}, lambda index: index == fq.sheaf_index("P2", rank, 1, c2) != 0
    )


def plane_curves(degree):
    return Workload(
        "sheaf_index", ("P2", 0, degree), {"chi": 1}, lambda index: index.unrefined() == PLANE_CURVES[degree]
    )


def quadric_curves(n):
    return Workload("sheaf_index", ("F0", 0, (3, n)), {}, lambda index: index.unrefined() == QUADRIC_CURVES[n])


def anticanonical_curves(points):
    return Workload("sheaf_index", (f"dP{points}", 0, "-K"), {}, universal_anticanonical_curve(9 - points).__eq__)


def multiple_on_dp8(n):
    """−132 completes the Gopakumar–Vafa invariant −9252 of local dP8 in degree 2."""
    return Workload("sheaf_index", ("dP8", 0, f"-{n}K"), {}, lambda index: index.unrefined() == {2: -132}[n])


LADDERS = [
    Ladder("Sheaves, Hilb^n(P2)", lambda n: hilbert_scheme("P2", n, "ruled"), (10, 100), (300,)),
    Ladder("Sheaves, rank 2 on P2, c2 = n", rank_two, (10, 40), (100,)),
    Ladder("Sheaves, rank 3 on P2, c2 = n", lambda n: higher_rank(3, n), (10, 20), (50,)),
    Ladder("Sheaves, rank n on P2, c2 = 12", lambda n: higher_rank(n, 12), (4, 8)),
    Ladder("Sheaves, Hilb^2(dPn)", lambda n: hilbert_scheme(f"dP{n}", 2, "quiver"), (5, 6, 7, 8), exponential=True),
    Ladder("Sheaves, Hilb^n(dP5)", lambda n: hilbert_scheme("dP5", n, "quiver"), (3,)),
    Ladder("Sheaves, Hilb^n(dP8) by the formula", lambda n: hilbert_scheme("dP8", n, "auto"), (5, 50, 200)),
    Ladder("Sheaves, plane curves of degree n", plane_curves, (4, 6, 8, 10)),
    Ladder("Sheaves, curves (3,n) on F0", quadric_curves, (2, 3, 4)),
    Ladder("Sheaves, curves -K on dPn", anticanonical_curves, (5, 6, 7, 8), exponential=True),
    Ladder("Sheaves, curves -nK on dP8", multiple_on_dp8, (2,)),
]
