"""Problems as the plain data of cache keys, and back.

A key holds the whole question with its nodes in canonical order. So a poor order can miss a match, but cannot make a
false one.
"""

from collections.abc import Mapping
from typing import Any

from flintquiver.engine.given import GivenInvariants
from flintquiver.quivers.canonical import canonical_form
from flintquiver.quivers.lattice import Vector
from flintquiver.quivers.problem import Problem, read_problem
from flintquiver.quivers.stability import integer_multiple


def describe_problem(problem: Problem) -> tuple[Vector, dict[str, Any]]:
    """The nodes of positive rank in canonical order, and the arrows, ranks and FI parameters in that order."""
    fi = problem.embed(integer_multiple(problem.stability))
    nodes, description = canonical_form(problem.quiver.adjacency, problem.dim, list(zip(problem.dim, fi, strict=True)))
    return nodes, description | {"fi": [fi[node] for node in nodes]}


def describe_subquiver(whole: Problem, given: GivenInvariants, cell: Vector) -> tuple[Vector, dict[str, Any]]:
    """The nodes of a cell in canonical order, and its arrows, ranks and given invariants in that order."""
    dim = whole.embed(cell)
    # The opposite quiver has the same A(d) but another b(d), so it must not share the description.
    nodes, description = canonical_form(whole.quiver.adjacency, dim, dim)
    return nodes, description | given.describe(dim, nodes)


def described_problem(description: Mapping[str, Any]) -> Problem:
    """The problem of a key. The key of a sub-quiver has no FI parameters, and gets the canonical ones."""
    return read_problem(description["arrows"], description["dim"], description.get("fi"), None)
