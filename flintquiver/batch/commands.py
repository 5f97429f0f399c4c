"""The computations that a job can ask for, on plain data."""

from collections.abc import Callable, Collection, Mapping
from functools import partial
from typing import Any, NamedTuple

from flintquiver.batch.tilings import TILING_FIELDS, plan_tiling, run_tiling, tiling_of, tiling_outcome
from flintquiver.formats.options import restored_arguments
from flintquiver.formats.writing import h_rows, plain
from flintquiver.geometry.moduli.integrals import MODULI_METHODS
from flintquiver.geometry.moduli.names import KEYWORDS
from flintquiver.geometry.moduli.summary import moduli_report, plan_report
from flintquiver.geometry.sheaves.index import SHEAF_METHODS, sheaf_index
from flintquiver.geometry.sheaves.moduli import read_moduli
from flintquiver.geometry.sheaves.routes import plan_sheaves
from flintquiver.geometry.tilings.indices import tiling_problem
from flintquiver.geometry.tilings.series import METHODS as NCDT_METHODS
from flintquiver.invariants.attractors import attractor_invariant
from flintquiver.invariants.branches import coulomb_branch, higgs_branch, stack_invariant
from flintquiver.invariants.coulomb_index import INDEX_METHODS, coulomb_index
from flintquiver.invariants.counting import kac_polynomial
from flintquiver.invariants.cyclic import plain_cycle_values
from flintquiver.invariants.generic import GENUS_METHODS, chi_y_genus, single_centered_invariants
from flintquiver.invariants.printed_formula import h_factors
from flintquiver.limits import refusing_long_numbers
from flintquiver.quivers.problem import Problem, attractor_point, read_problem
from flintquiver.quivers.quiver import Quiver
from flintquiver.routes.centers import plan_coulomb_index
from flintquiver.routes.fast import plan_kac
from flintquiver.routes.generic import plan_single_centered
from flintquiver.routes.genus import plan_genus
from flintquiver.routes.plan import Plan
from flintquiver.routes.printed import plan_h_factors
from flintquiver.routes.request import Branch, read_request
from flintquiver.routes.stacks import plan_stack
from flintquiver.routes.table import COULOMB_METHODS, HIGGS_METHODS, plan_index, with_single_centered

_RANKS = ("quiver", "dim")
_PROBLEM = (*_RANKS, "fi", "towards")
_POTENTIAL = ("single_centered", "plain_cycles", "unknown", "r_charges", "generalized")
_MEMBERS = ("show", *KEYWORDS, "cut")
_SHEAF = ("surface", "rank")


class Command(NamedTuple):
    """One kind of job.

    Attributes:
        function: The public function.
        plan: Gives the plan that the function runs, from the `Problem` or the `Moduli` and the other arguments.
        fields: The arguments that a job may give, apart from `method`. formats/options.py says how each is read.
        methods: The values of `method`, if it takes one.
        required: The fields that a job must give.
        outcome: From what the function returns to the fields of the record.
    """

    function: Callable[..., Any]
    plan: Callable[..., Plan[object]]
    fields: tuple[str, ...]
    methods: Collection[str] = ()
    required: tuple[str, ...] = _RANKS
    outcome: Callable[[Any], dict[str, Any]] = lambda result: {"result": result}


def _listed_values(values: Mapping[object, object]) -> dict[str, Any]:
    return {"values": [{"charge": charge, "value": value} for charge, value in values.items()]}


def _plan_branch(branch: Branch, problem: Problem, method: str, **options: Any) -> Plan[object]:
    return plan_index(read_request(problem, **options), branch, method)


def _plan_attractor(problem: Problem, **options: Any) -> Plan[object]:
    problem = read_problem(problem.quiver, problem.dim, attractor_point(problem.quiver, problem.dim), None)
    return _plan_branch("higgs" if options.get("zero_potential") else "coulomb", problem, **options)


def _plan_h_factors(problem: Problem, **options: Any) -> Plan[object]:
    return with_single_centered(read_request(problem, **options), plan_h_factors)


COMMANDS = {
    "coulomb": Command(coulomb_branch, partial(_plan_branch, "coulomb"), _PROBLEM + _POTENTIAL, COULOMB_METHODS),
    "higgs": Command(higgs_branch, partial(_plan_branch, "higgs"), (*_PROBLEM, "zero_potential"), HIGGS_METHODS),
    "stack": Command(stack_invariant, plan_stack, _PROBLEM, HIGGS_METHODS),
    "index": Command(coulomb_index, plan_coulomb_index, ("quiver", "fi", "towards"), INDEX_METHODS, ("quiver",)),
    "attractor": Command(
        attractor_invariant, _plan_attractor, (*_RANKS, *_POTENTIAL, "zero_potential"), COULOMB_METHODS
    ),
    "kac": Command(kac_polynomial, plan_kac, _RANKS),
    "h": Command(h_factors, _plan_h_factors, _RANKS + _POTENTIAL, outcome=lambda table: {"factors": h_rows(table)}),
    "single-centered": Command(
        single_centered_invariants, plan_single_centered, (*_RANKS, "r_charges"), outcome=_listed_values
    ),
    "genus": Command(chi_y_genus, plan_genus, (*_PROBLEM, "r_charges"), GENUS_METHODS),
    "moduli": Command(
        moduli_report, plan_report, _PROBLEM + _MEMBERS, MODULI_METHODS, outcome=lambda members: {"members": members}
    ),
    "sheaves": Command(sheaf_index, plan_sheaves, (*_SHEAF, "c1", "c2", "chi", "polarization"), SHEAF_METHODS, _SHEAF),
    "tiling": Command(run_tiling, plan_tiling, TILING_FIELDS, NCDT_METHODS, ("tiling",), tiling_outcome),
}


def compute(task: Mapping[str, Any]) -> Any:
    """Call the function of a task, which is the command and the input as the JSON output shows them."""
    command, arguments = _read_task(task)
    return command.function(arguments.pop(command.fields[0]), **arguments)


def plan_of(task: Mapping[str, Any]) -> Plan[object]:
    """The plan that `compute` would run."""
    command, arguments = _read_task(task)
    if "tiling" in arguments:
        return command.plan(**arguments)
    if "surface" in arguments:
        # The record of a class always has c2 in place of χ.
        method = arguments.pop("method")
        return command.plan(read_moduli(**arguments, chi=None), method)
    return command.plan(problem_of(arguments), **{name: arguments[name] for name in arguments.keys() - _PROBLEM})


def problem_of(arguments: Mapping[str, Any]) -> Problem:
    """The problem among the arguments of a job. A job without ranks has one center at each node."""
    if "tiling" in arguments:
        return tiling_problem(tiling_of(arguments["tiling"]), *map(arguments.get, _PROBLEM[1:]))
    quiver = Quiver(arguments["quiver"])
    return read_problem(
        quiver, arguments.get("dim", (1,) * quiver.node_count), arguments.get("fi"), arguments.get("towards")
    )


def _read_task(task: Mapping[str, Any]) -> tuple[Command, dict[str, Any]]:
    arguments = restored_arguments(task)
    if arguments.pop("plain_cycles", False):
        values = plain_cycle_values(arguments["quiver"], arguments["dim"])
        arguments["single_centered"] = values | arguments["single_centered"]
    return COMMANDS[arguments.pop("command")], arguments


@refusing_long_numbers()
def execute(task: Mapping[str, Any]) -> dict[str, Any]:
    """The fields that a task adds to its record."""
    outcome: dict[str, Any] = plain(COMMANDS[task["command"]].outcome(compute(task)))
    return outcome
