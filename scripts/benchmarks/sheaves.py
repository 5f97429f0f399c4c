"""The workloads on sheaves, one or more for each route."""

import flintquiver as fq
from scripts.benchmarks.workloads import Ladder, Workload
from tests.geometry.sheaves.closed_forms import PICARD_RANKS, goettsche, yoshioka

PLANE_CURVES = {4: -192, 6: -17064, 8: -2228160, 10: -360012150}
"""The Gopakumar–Vafa invariants of local P² in genus 0 (Katz, Klemm and Vafa, arXiv:hep-th/9910181)."""


def hilbert_scheme(surface, points):
    return Workload("sheaf_index", (surface, 1, 0, points), {}, goettsche(PICARD_RANKS[surface], points).__eq__)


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


LADDERS = [
    Ladder("Sheaves, Hilb^n(P2)", lambda n: hilbert_scheme("P2", n), (10, 100), (300,)),
    Ladder("Sheaves, rank 2 on P2, c2 = n", rank_two, (10, 40), (100,)),
    Ladder("Sheaves, rank 3 on P2, c2 = n", lambda n: higher_rank(3, n), (10, 20), (50,)),
    Ladder("Sheaves, rank n on P2, c2 = 12", lambda n: higher_rank(n, 12), (4, 8)),
    Ladder("Sheaves, Hilb^2(dPn)", lambda n: hilbert_scheme(f"dP{n}", 2), (5, 6, 7, 8), exponential=True),
    Ladder("Sheaves, Hilb^n(dP5)", lambda n: hilbert_scheme("dP5", n), (3,)),
    Ladder("Sheaves, plane curves of degree n", plane_curves, (4, 6, 8, 10)),
]
