"""The computations that a job can ask for, on plain data."""

from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple

from flintquiver.algebra.expression import from_dict
from flintquiver.formats.writing import h_rows, plain
from flintquiver.invariants.attractors import attractor_invariant
from flintquiver.invariants.branches import (
    COULOMB_METHODS,
    HIGGS_METHODS,
    coulomb_branch,
    higgs_branch,
    stack_invariant,
)
from flintquiver.invariants.coulomb_index import INDEX_METHODS, coulomb_index
from flintquiver.invariants.counting import kac_polynomial
from flintquiver.invariants.printed_formula import h_factors


class Command(NamedTuple):
    function: Callable[..., Any]
    fields: tuple[str, ...]
    """The keyword arguments that it takes after the quiver, apart from `method`."""
    methods: Collection[str] = ()
    outcome: Callable[[Any], dict[str, Any]] = lambda result: {"result": result}


_PROBLEM, _RULES = ("dim", "fi", "towards"), ("single_centered", "unknown", "generalized")

COMMANDS = {
    "coulomb": Command(coulomb_branch, _PROBLEM + _RULES, COULOMB_METHODS),
    "higgs": Command(higgs_branch, (*_PROBLEM, "zero_potential"), HIGGS_METHODS),
    "stack": Command(stack_invariant, _PROBLEM, HIGGS_METHODS),
    "index": Command(coulomb_index, ("fi", "towards"), INDEX_METHODS),
    "attractor": Command(attractor_invariant, ("dim", *_RULES), COULOMB_METHODS),
    "kac": Command(kac_polynomial, ("dim",)),
    "h": Command(h_factors, ("dim", *_RULES), outcome=lambda table: {"factors": h_rows(table)}),
}


def execute(task: Mapping[str, Any]) -> dict[str, Any]:
    """The outcome of a task, which is the command and the input as the JSON output shows them."""
    arguments = dict(task)
    command, quiver = COMMANDS[arguments.pop("command")], arguments.pop("quiver")
    if given := arguments.pop("single_centered", None):
        arguments["single_centered"] = {tuple(entry["charge"]): from_dict(entry["value"]) for entry in given}
    outcome: dict[str, Any] = plain(command.outcome(command.function(quiver, **arguments)))
    return outcome
