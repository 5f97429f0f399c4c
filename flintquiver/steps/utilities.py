"""Partitions, sub-quivers and q-numbers."""

import random
from collections.abc import Sequence
from fractions import Fraction

from flintquiver.algebra.expression import Laurent, from_ratio
from flintquiver.algebra.numbers import read_integer, read_sequence
from flintquiver.algebra.ratio import Ratio
from flintquiver.errors import InputError, SizeLimitError, WallError, quoted
from flintquiver.kernel.qseries import gaussian_binomial
from flintquiver.limits import require_memory
from flintquiver.literal import higgs, partitions as sums
from flintquiver.literal.coulomb import constituents
from flintquiver.quivers.lattice import Matrix, Vector, box, box_pairs, box_size, pairings
from flintquiver.quivers.problem import read_problem
from flintquiver.quivers.quiver import Quiver, QuiverLike
from flintquiver.quivers.stability import centered
from flintquiver.quivers.vectors import VectorLike, read_any_charge, read_charge

MAX_PARTITIONS = 10**6
MAX_Q_NUMBER = 300


def partitions(charge: VectorLike) -> list[tuple[Vector, ...]]:
    """The unordered partitions of a charge into non-zero charges: the sets of centers that eq. (3.3) sums over.

    Args:
        charge: A dimension vector.

    Returns:
        Each partition as a tuple of charges.

    Raises:
        SizeLimitError: If there are over a million.

    Examples:
        >>> partitions((1, 1))
        [((1, 1),), ((1, 0), (0, 1))]
    """
    total = _read_small(charge)
    _require_few(total, list(box(total))[1:])
    return list(sums.partitions(total))


def partitions_with_multiplicities(charge: VectorLike) -> list[tuple[tuple[Vector, int], ...]]:
    """The unordered ways to write a charge as Σ m_i β_i with m_i ≥ 1, which eq. (3.4) sums over.

    Args:
        charge: A dimension vector.

    Returns:
        Each way as a tuple of pairs (β_i, m_i).

    Raises:
        SizeLimitError: If there are over a million.

    Examples:
        >>> partitions_with_multiplicities((2,))
        [(((1,), 1), ((1,), 1)), (((1,), 2),), (((2,), 1),)]
    """
    total = _read_small(charge)
    factors = constituents(total, any)
    _require_few(total, parts := list(factors.values()))
    pairs = [(factor.charge, factor.multiplicity) for factor in factors]
    return [tuple(pairs[position] for position in positions) for positions in sums.unordered_sums(total, parts)]


def subquivers(dim: VectorLike) -> list[Vector]:
    """The dimension vectors of the sub-quivers: every d with 0 < d ≤ dim.

    Args:
        dim: A dimension vector.

    Returns:
        The vectors, each after all that lie below it, so that a recursion can take them in order.

    Raises:
        SizeLimitError: If the list would pass the limit on memory.

    Examples:
        >>> subquivers((1, 2))
        [(0, 1), (0, 2), (1, 0), (1, 1), (1, 2)]
    """
    bound = read_any_charge(dim)
    require_memory(box_size(bound) * (64 + 8 * len(bound)))
    return list(box(bound))[1:]


def dsz_of_charges(quiver: QuiverLike, charges: Sequence[VectorLike]) -> Matrix:
    """The DSZ matrix of a set of charges, by eq. (3.1): ⟨a, b⟩ = Σ dsz[i][j] a_i b_j.

    Args:
        quiver: A `Quiver`, or anything that makes one.
        charges: The charges α_i, each with one entry for each node.

    Returns:
        The rows of the matrix ⟨α_i, α_j⟩.

    Raises:
        DimensionVectorError: If a charge does not fit the quiver.

    Examples:
        >>> dsz_of_charges(Quiver.kronecker(3), [(1, 0), (1, 2)])
        ((0, 6), (-6, 0))
    """
    quiver = Quiver(quiver)
    return pairings(quiver.dsz, _read_charges(charges, quiver))


def symmetry_factor(charges: Sequence[VectorLike]) -> Fraction:
    """The symmetry factor of a set of centers in eq. (3.3).

    Args:
        charges: The charges of the centers.

    Returns:
        1/|Aut| = 1/Π s_k!, where s_k counts the copies of each distinct charge.

    Examples:
        >>> symmetry_factor([(1, 0), (1, 0), (0, 1)])
        Fraction(1, 2)
    """
    return Fraction(1, sums.automorphisms(_read_charges(charges, None)))


def q_factorial(n: int) -> Laurent:
    """The q-deformed factorial of eq. (4.4).

    Args:
        n: An integer from 0 to 300.

    Returns:
        [n, y]! = Π_{k≤n} (y^(2k) − 1)/(y² − 1).

    Raises:
        InputError: If n is anything else.

    Examples:
        >>> q_factorial(3)
        1 + 2*y^2 + 2*y^4 + y^6
    """
    return Laurent(from_ratio(higgs.q_factorial(_read_q_number(n, "n"))))


def grassmannian(k: int, n: int) -> Laurent:
    """The index of the Grassmannian of k-planes in n-space, which is that of the n-Kronecker quiver at (1, k).

    Args:
        k: The dimension of the planes, from 0 to 300.
        n: The dimension of the space, from 0 to 300.

    Returns:
        (−y)^(−k(n−k)) times the Gaussian binomial [n choose k] at q = y². That is 0 for k > n.

    Raises:
        InputError: If k or n is out of range.

    Examples:
        >>> grassmannian(2, 4)
        y^-4 + y^-2 + 2 + y^2 + y^4
    """
    k, n = _read_q_number(k, "k"), _read_q_number(n, "n")
    if k > n:
        return Laurent(0)
    dimension = k * (n - k)
    return Laurent(from_ratio(Ratio.from_q_polynomial((-1) ** dimension * gaussian_binomial(n, k), -dimension)))


def random_fi(quiver: QuiverLike, dim: VectorLike, seed: int = 0) -> tuple[Fraction, ...]:
    """Random FI parameters that lie on no wall.

    Args:
        quiver: A `Quiver`, or anything that makes one.
        dim: The rank of each node.
        seed: The seed of the random numbers. One seed always gives the same parameters.

    Returns:
        Fractions ζ_i between −1 and 1, with ζ·dim = 0.

    Examples:
        >>> first, second = random_fi(Quiver.kronecker(3), (1, 2))
        >>> first + 2 * second
        Fraction(0, 1)
    """
    whole = read_problem(quiver, dim, None, None)
    require_memory(100 * (cells := box_size(whole.ranks)))
    generator, scale = random.Random(seed), 1000 * cells
    while True:
        fi = centered([Fraction(generator.randint(-scale, scale), 2 * scale) for _ in whole.dim], whole.dim)
        try:
            read_problem(whole.quiver, whole.dim, fi, None).require_no_wall()
        except WallError:
            continue
        return fi


def _read_small(charge: object) -> Vector:
    """Check a charge, and refuse it if even counting its partitions would be slow. It then has far too many."""
    total = read_any_charge(charge)
    if box_pairs(total) > MAX_PARTITIONS // 4:
        raise _too_many(total)
    return total


def _require_few(total: Vector, parts: Sequence[Vector]) -> None:
    if sums.count_sums(total, parts, weight=1)[total] > MAX_PARTITIONS:
        raise _too_many(total)


def _too_many(total: Vector) -> SizeLimitError:
    return SizeLimitError(f"{quoted(total)} has over {MAX_PARTITIONS} partitions, the limit. Use a smaller charge.")


def _read_charges(charges: object, quiver: Quiver | None) -> list[Vector]:
    if (entries := read_sequence(charges)) is None:
        raise InputError(f"charges is {quoted(charges)}. Give a list such as [(1, 0), (1, 2)].")
    return [read_any_charge(entry) if quiver is None else read_charge(entry, quiver, "a charge") for entry in entries]


def _read_q_number(value: object, name: str) -> int:
    if (number := read_integer(value)) is None or not 0 <= number <= MAX_Q_NUMBER:
        raise InputError(f"{name} is {quoted(value)}. Give an integer from 0 to {MAX_Q_NUMBER}.")
    return number
