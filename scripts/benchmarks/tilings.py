"""Workloads on brane tilings. Their results are mappings from dimension vectors, and each check takes that mapping."""

import flintquiver as fq
from scripts.benchmarks.workloads import Ladder, Workload
from tests.geometry.tilings.plain import expanded_product


def plane_partitions(n):
    """The crystals of C³/Z3 are coloured plane partitions. There are 1.9 million up to n = 25."""

    def check(series):
        macmahon = expanded_product([(1, (k,), -k) for k in range(1, n + 1)], n)
        totals = [sum(count for dim, count in series.items() if sum(dim) == size) for size in range(n + 1)]
        return totals == list(macmahon.values())

    return Workload("crystal_series", ("C3/Z3", n), {"signed": False}, check)


def refined(name, n, method):
    """Checked against the other route, and past its reach against the signed crystals at y = 1."""

    def check(series):
        if method == "wall_crossing" or n <= 16:
            other = "crystals" if method == "wall_crossing" else "wall_crossing"
            return dict(series) == dict(fq.ncdt_series(name, n, method=other))
        return {dim: value.unrefined() for dim, value in series.items()} == dict(fq.crystal_series(name, n))

    return Workload("ncdt_series", (name, n), {"method": method}, check)


LADDERS = [
    Ladder("Crystals, C3/Z3, size n", plane_partitions, (25, 32, 40), (60,), exponential=True),
    Ladder("NCDT by crystals, C3/Z3, size n", lambda n: refined("C3/Z3", n, "crystals"), (12, 24, 32), (48,), True),
    Ladder("NCDT by wall-crossing, C3/Z3, size n", lambda n: refined("C3/Z3", n, "wall_crossing"), (12, 16, 20)),
    Ladder("NCDT by wall-crossing, conifold, size n", lambda n: refined("conifold", n, "wall_crossing"), (20, 36)),
]
