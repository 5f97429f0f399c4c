"""Reading what users give to a `ModuliSpace`: stabilities, cuts, monomials, line bundles, linearizations and orders."""

import re
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import count
from typing import NamedTuple, TypeAlias

from flintquiver.algebra.numbers import format_vector, read_integer, read_sequence
from flintquiver.errors import InputError, quoted
from flintquiver.quivers.lattice import Vector, dot
from flintquiver.quivers.problem import Problem, read_problem
from flintquiver.quivers.quiver import Quiver, QuiverLike, shown_label
from flintquiver.quivers.stability import integer_multiple, integer_stability, perturbed_slope
from flintquiver.quivers.vectors import read_integers, read_node, read_stability
from flintquiver.wording import Message, spelled

Cut: TypeAlias = tuple[tuple[int, int], ...]
"""The sorted pairs (tail, head), by position. Each stands for all the arrows from the tail to the head."""

# A label may hold brackets, so the name of a bundle runs up to the first bracket that can end a factor.
_FACTOR = re.compile(
    r"c_?(\d{1,9})\(\s*+(?:T\s*+|U(_?.{1,200}?))\)(?:\s*+(?:\^|\*\*)\s*+(\d{1,9}))?[\s*]*+(?=c_?\d|\Z)", re.ASCII
)


class Factor(NamedTuple):
    """c_degree(U_node)^power. The node None stands for the tangent bundle."""

    node: int | None
    degree: int
    power: int


class _ByPosition(str):
    """A monomial that the package has written, so that no digit in it can be a label."""


def read_sloped_problem(quiver: QuiverLike, dim: object, fi: object, towards: object) -> Problem:
    """`read_problem` keeps only the signs of (ζ + εv)·e. The strata also need the order of the slopes of any two e."""
    problem = read_problem(quiver, dim, fi, None)
    if towards is None:
        return problem
    entries = read_stability(towards, problem.quiver, "towards", problem.dim)
    direction = integer_stability([entries[node] for node in problem.nodes], problem.ranks)
    return replace(problem, stability=integer_multiple(perturbed_slope(problem.stability, direction, problem.ranks)))


def read_monomial(monomial: object, quiver: Quiver) -> list[Factor]:
    """The factors of text such as "c1(U0)^4 c2(T)", without those that are 1."""
    advice = 'Give one product of Chern classes of T and of the U at each node, such as "c1(U0)^4 c2(T)", or "1".'
    if not isinstance(monomial, str) or not (text := monomial.strip()):
        raise InputError(f"the monomial is {quoted(monomial)}. {advice}")
    if isinstance(monomial, _ByPosition):
        quiver = Quiver(quiver.adjacency)
    factors, position = [], 0
    while text != "1" and position < len(text):
        if not (match := _FACTOR.match(text, position)) or re.search(r"\)(\^\d+)?\s*[-+]\s*\d*\s*c\d", match[0]):
            raise InputError(f"the monomial cannot be read from {quoted(text[position:])} on. {advice}")
        degree, name, power = match.groups()
        factors.append(Factor(None if name is None else _read_bundle(name, quiver), int(degree), int(power or 1)))
        position = match.end()
    return [factor for factor in factors if factor.degree and factor.power]


def _read_bundle(name: str, quiver: Quiver) -> int:
    """The node that follows U. An underscore before it is a subscript, unless it is the start of a label."""
    whole, subscript = name.strip(), name.removeprefix("_").strip()
    if whole == subscript or whole not in quiver.labels:
        return read_node(subscript, quiver)
    if subscript in quiver.labels or subscript.isdecimal():
        raise InputError(
            f"{quoted('U' + whole)} may be the bundle of the node {quoted(whole)} or of the node {quoted(subscript)}. "
            "Write U and then the position of the node."
        )
    return read_node(whole, quiver)


def monomial_by_position(monomial: object, quiver: Quiver) -> str:
    """The same monomial with positions for labels, in one form however it was written."""
    powers = Counter[str]()
    for node, degree, power in read_monomial(monomial, quiver):
        powers[f"c{degree}(T)" if node is None else f"c{degree}(U{node})"] += power
    factors = (name if power == 1 else f"{name}^{power}" for name, power in sorted(powers.items()))
    return _ByPosition(" ".join(factors) or "1")


def read_cut(cut: object, quiver: Quiver) -> Cut:
    pairs: set[tuple[int, int]] = set()
    entries = read_sequence(cut)
    for entry in [cut] if entries is None else entries:
        if len(ends := read_sequence(entry) or ()) != 2:
            wanted = spelled(
                "Give a list of pairs (tail, head) of nodes, such as [(2, 0)].",
                "Give pairs of nodes, tail first, as in --cut 2,0.",
                "Give a list of pairs [tail, head] of nodes, such as [[2, 0]].",
            )
            raise InputError(Message(f"the cut is {quoted(cut)}. ", wanted))
        tail, head = (read_node(end, quiver) for end in ends)
        arrows = " -> ".join(shown_label(quiver.labels[node]) for node in (tail, head))
        if not quiver.adjacency[tail][head]:
            remedy = "Give the tail first." if quiver.adjacency[head][tail] else "Name only arrows of the quiver."
            raise InputError(f"the cut has {arrows}, and the quiver has no such arrow. {remedy}")
        if (tail, head) in pairs:
            raise InputError(f"the cut has {arrows} twice. One pair stands for all those arrows, so keep one.")
        pairs.add((tail, head))
    return tuple(sorted(pairs))


def read_order(order: object) -> int:
    if (number := read_integer(order)) is None or number < 0:
        raise InputError(f"the order is {quoted(order)}. Give the highest power that you want, from 0 up.")
    return number


def read_weights(value: object, problem: Problem, name: str, product: int) -> Vector:
    """An integer for each node of positive rank, where their sum weighted by the ranks must be `product`."""
    weights = read_integers(value, problem.quiver, name)
    if (found := dot(weights, problem.dim)) != product:
        raise InputError(
            f"{name} is {format_vector(weights)}, and its product with dim = {format_vector(problem.dim)} is {found}. "
            f"Give integers for which that product is {product}."
        )
    return problem.restrict(weights)


def default_linearization(ranks: Vector) -> Vector:
    """Of the b with b·d = 1 that have the least Σ|b_i|, the last in lexicographic order. d must be primitive."""

    @cache
    def last(node: int, product: int, size: int) -> Vector | None:
        """The entries from this node on, with this product and this Σ|b_i|."""
        if size == 0 or node == len(ranks):
            return (0,) * (len(ranks) - node) if product == size == 0 else None
        for entry in range(size, -size - 1, -1):
            if (later := last(node + 1, product - entry * ranks[node], size - abs(entry))) is not None:
                return (entry, *later)
        return None

    return next(found for size in count(1) if (found := last(0, 1, size)) is not None)
