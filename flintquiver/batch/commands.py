"""The computations that a job can ask for, on plain data."""

from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple

from flintquiver.formats.options import restored_arguments
from flintquiver.formats.writing import h_rows, plain
from flintquiver.geometry.sheaves.index import SHEAF_METHODS, sheaf_index
from flintquiver.invariants.attractors import attractor_invariant
from flintquiver.invariants.branches import coulomb_branch, higgs_branch, stack_invariant
from flintquiver.invariants.coulomb_index import INDEX_METHODS, coulomb_index
from flintquiver.invariants.counting import kac_polynomial
from flintquiver.invariants.cyclic import plain_cycle_values
from flintquiver.invariants.generic import GENUS_METHODS, chi_y_genus, single_centered_invariants
from flintquiver.invariants.printed_formula import h_factors
from flintquiver.limits import refusing_long_numbers
from flintquiver.routes.fast import COULOMB_METHODS, HIGGS_METHODS

_RANKS = ("quiver", "dim")
_PROBLEM = (*_RANKS, "fi", "towards")
_RULES = ("single_centered", "plain_cycles", "unknown", "r_charges", "generalized")
_SHEAF = ("surface", "rank", "c1")


class Command(NamedTuple):
    """One kind of job.

    Attributes:
        function: The public function.
        fields: The arguments that a job may give, apart from `method`. formats/options.py says how each is read.
        methods: The values of `method`, if it takes one.
        required: The fields that a job must give.
        outcome: From what the function returns to the fields of the record.
    """

    function: Callable[..., Any]
    fields: tuple[str, ...]
    methods: Collection[str] = ()
    required: tuple[str, ...] = _RANKS
    outcome: Callable[[Any], dict[str, Any]] = lambda result: {"result": result}


def _listed_values(values: Mapping[object, object]) -> dict[str, Any]:
    return {"values": [{"charge": charge, "value": value} for charge, value in values.items()]}


COMMANDS = {
    "coulomb": Command(coulomb_branch, _PROBLEM + _RULES, COULOMB_METHODS),
    "higgs": Command(higgs_branch, (*_PROBLEM, "zero_potential"), HIGGS_METHODS),
    "stack": Command(stack_invariant, _PROBLEM, HIGGS_METHODS),
    "index": Command(coulomb_index, ("quiver", "fi", "towards"), INDEX_METHODS, ("quiver",)),
    "attractor": Command(attractor_invariant, (*_RANKS, *_RULES, "zero_potential"), COULOMB_METHODS),
    "kac": Command(kac_polynomial, _RANKS),
    "h": Command(h_factors, _RANKS + _RULES, outcome=lambda table: {"factors": h_rows(table)}),
    "single-centered": Command(single_centered_invariants, (*_RANKS, "r_charges"), outcome=_listed_values),
    "genus": Command(chi_y_genus, (*_PROBLEM, "r_charges"), GENUS_METHODS),
    "sheaves": Command(sheaf_index, (*_SHEAF, "c2", "chi", "polarization"), SHEAF_METHODS, _SHEAF),
}


def compute(task: Mapping[str, Any]) -> Any:
    """Call the function of a task, which is the command and the input as the JSON output shows them."""
    arguments = restored_arguments(task)
    command = COMMANDS[arguments.pop("command")]
    if arguments.pop("plain_cycles", False):
        values = plain_cycle_values(arguments["quiver"], arguments["dim"])
        arguments["single_centered"] = values | arguments["single_centered"]
    return command.function(arguments.pop(command.fields[0]), **arguments)


@refusing_long_numbers()
def execute(task: Mapping[str, Any]) -> dict[str, Any]:
    """The fields that a task adds to its record."""
    outcome: dict[str, Any] = plain(COMMANDS[task["command"]].outcome(compute(task)))
    return outcome
