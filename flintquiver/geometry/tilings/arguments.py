"""Checks on the numbers that users give: the lists of a tiling, a size, a node and a slope."""

from flintquiver.algebra.numbers import read_integer, read_sequence
from flintquiver.errors import InputError, TilingError, quoted
from flintquiver.geometry.tilings.potential import Potential
from flintquiver.geometry.tilings.torus import Point
from flintquiver.quivers import vectors
from flintquiver.quivers.graphs import Edge
from flintquiver.quivers.quiver import Quiver


def read_lists(arrows: object, plus: object, minus: object) -> tuple[tuple[Edge, ...], Potential]:
    """The ends of the arrows, and the potential, in which each arrow is named by its number."""
    if plus is None or minus is None:
        raise TilingError(
            f"{quoted(arrows)} is not a tiling. Give a name such as 'conifold', a potential such as 'x y z - x z y', "
            "or Tiling(arrows, plus, minus)."
        )
    ends = _read_rows(arrows, "arrows", "(source, target)")
    for number, pair in enumerate(ends):
        if len(pair) != 2:
            raise TilingError(f"arrows[{number}] is {quoted(pair)}. Give a pair (source, target).")
    signed = _read_rows(plus, "plus", "numbers of arrows"), _read_rows(minus, "minus", "numbers of arrows")
    if (last := max(map(max, signed[0] + signed[1]))) >= len(ends):
        raise TilingError(f"a term has the arrow {quoted(last)}, but there are {len(ends)} arrows. Number them from 0.")
    return tuple((source, target) for source, target in ends), Potential(*signed, tuple(map(str, range(len(ends)))))


def read_size(size: object) -> int:
    if (count := read_integer(size)) is None or count < 0:
        raise InputError(f"size is {quoted(size)}. Give the largest total rank |d|, as one integer of at least 0.")
    return count


def read_node(node: object, quiver: Quiver) -> int:
    """The position of the framed node. Where the nodes are called 1, 2, …, a bare number gets a warning."""
    node_count = quiver.node_count
    if quiver.labels[0] != "0" or (isinstance(node, str) and ":" in node):
        return vectors.read_node(str(node), quiver)
    if (number := read_integer(node)) is None or not 0 <= number < node_count:
        raise InputError(f"node is {quoted(node)}. Give one of the nodes, which count from 0 to {node_count - 1}.")
    return number


def read_direction(slope: object) -> Point | None:
    if slope is None:
        return None
    match [read_integer(entry) for entry in read_sequence(slope) or ()]:
        case [int(first), int(second)] if first or second:
            return first, second
    raise InputError(
        f"slope is {quoted(slope)}. Give a direction in the plane of the toric diagram, as two integers that are not "
        "both 0, such as (1, 0)."
    )


def _read_rows(value: object, name: str, content: str) -> tuple[tuple[int, ...], ...]:
    if not (rows := read_sequence(value)):
        raise TilingError(f"{name} is {quoted(value)}. Give a list of lists of {content}.")
    found = []
    for place, row in enumerate(rows):
        numbers = [read_integer(entry) for entry in read_sequence(row) or [None]]
        found.append(tuple(number for number in numbers if number is not None and number >= 0))
        if len(found[-1]) < len(numbers):
            raise TilingError(f"{name}[{place}] is {quoted(row)}. Give a list of {content}, as integers from 0.")
    return tuple(found)
