"""The Higgs branch: Ω and the stack invariant, from counts of semistable representations."""

from flintquiver.algebra.ratio import Ratio
from flintquiver.kernel import graded
from flintquiver.kernel.graded import Basis, Graded
from flintquiver.kernel.packing import bits_for, pack, unpack
from flintquiver.kernel.qseries import inverse_series, pochhammer_product
from flintquiver.quivers.lattice import Matrix, Vector, bilinear, expected_dimension, find_cycle, ray
from flintquiver.series.coulomb import reduced_denominator
from flintquiver.series.packed_count import packed_counts
from flintquiver.series.plethystic_logarithm import indices_on_ray
from flintquiver.series.point_count import plain_counts


def higgs_indices(adjacency: Matrix, ranks: Vector, stability: Vector, workers: int = 1) -> list[Graded]:
    """Ω along the ray of N, up to N, for a quiver without cycles. `stability` may vanish only on that ray."""
    multiples = ray(ranks)
    dimension = expected_dimension(adjacency, ranks)
    if dimension < 0:
        # Then χ(d,d) > 0 on the whole ray, and only its primitive vector can have an expected dimension of 0.
        first = higgs_indices(adjacency, multiples[0], stability) if len(multiples) > 1 else [{}]
        return first + [{} for _ in multiples[1:]]
    # Tautological classes generate the cohomology of the stack of semistable representations, and the intersection
    # cohomology of the moduli space is a summand of it. So the coefficients of 1/Π (q;q)_{N_i} bound the Betti numbers.
    tautological = inverse_series(pochhammer_product(ranks), dimension // 2 + 1)
    bits = bits_for(len(multiples) * int(tautological[dimension // 2]))
    lengths = {cell: count_length(adjacency, cell) for cell in multiples}

    parts = []
    for cell, count in zip(multiples, packed_counts(adjacency, ranks, stability, lengths, bits, workers), strict=True):
        arrows = bilinear(adjacency, cell, cell)
        polynomial = (-1) ** arrows * count
        numerator = graded.trimmed(graded.scalar(polynomial, sum(cell) - arrows))
        series = inverse_series(pochhammer_product(cell), graded.series_length(numerator, 0, 1))
        parts.append(graded.times_series(numerator, series, shift=0, limit=1))

    def carry(lower_half: Graded) -> Graded:
        return {
            key: (power, unpack(pack(polynomial, bits), bits, -power // 2 + 1))
            for key, (power, polynomial) in lower_half.items()
        }

    return indices_on_ray(parts, Basis(), carry)


def count_length(adjacency: Matrix, ranks: Vector) -> int:
    """How many coefficients of count(d) reach y^1 in the semistable part (−y)^−a(d,d) y^|d| count(d)/Π (q;q)_{d_i}."""
    return max(0, (bilinear(adjacency, ranks, ranks) - sum(ranks) + 1) // 2 + 1)


def stack_ratio(adjacency: Matrix, ranks: Vector, stability: Vector) -> Ratio:
    """The stack invariant: (1/y − y) times the whole semistable part."""
    arrows, degree = bilinear(adjacency, ranks, ranks), sum(ranks)
    if find_cycle(adjacency):
        (count,) = plain_counts(adjacency, ranks, stability, [ranks])
    else:
        # The count has degree at most a(N,N). It is a sum of ±q^k over some of the ordered partitions of |N| things,
        # and there are at most |N|^|N| of those.
        (count,) = packed_counts(adjacency, ranks, stability, {ranks: arrows + 1}, bits_for(degree**degree))
    denominator = reduced_denominator(ranks)
    return Ratio.from_q_polynomial((-1) ** arrows * count, degree - arrows - 1) / Ratio.from_q_polynomial(denominator)
