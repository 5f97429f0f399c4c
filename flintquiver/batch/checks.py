"""Checking the arguments of one job before any work starts, and putting them in the form of its record."""

from collections.abc import Mapping
from typing import Any

from flintquiver.engine.given import GivenInvariants
from flintquiver.engine.superpotential import Superpotential
from flintquiver.formats.writing import input_fields, plain
from flintquiver.geometry.sheaves.moduli import read_moduli
from flintquiver.potential.r_charges import read_r_charges
from flintquiver.quivers.problem import read_problem
from flintquiver.routes.table import require_consistent_unknown, require_no_single_centered


def checked_task(command: str, arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Raise what is a mistake in the input. Walls and size limits are not: they fail one job of a family."""
    if command == "sheaves":
        return {"command": command, **_sheaf_fields(**arguments)}
    quiver = arguments["quiver"]
    dim = arguments.get("dim", (1,) * quiver.node_count)
    problem = read_problem(quiver, dim, arguments.get("fi"), arguments.get("towards"))
    if "zero_potential" in arguments:
        if "unknown" in arguments:
            given = arguments["single_centered"] or "plain_cycles" in arguments
            require_no_single_centered(given, arguments["unknown"], "generalized" in arguments, arguments["r_charges"])
    elif command == "higgs":
        problem.require_no_cycle()
    elif command not in ("stack", "kac"):
        problem.require_dsz_quiver()
    if unknown := arguments.get("unknown"):
        generalized = "generalized" in arguments
        require_consistent_unknown(unknown, generalized, arguments["r_charges"])
        GivenInvariants(quiver, arguments["single_centered"], "zero" if unknown == "generic" else unknown, generalized)
    if arguments.get("r_charges") is not None:
        arguments = {**arguments, "r_charges": read_r_charges(arguments["r_charges"], quiver)}
        Superpotential(problem, arguments["r_charges"])
    return {"command": command, **input_fields(arguments)}


def _sheaf_fields(method: str, **arguments: Any) -> dict[str, Any]:
    fields: dict[str, Any] = plain(read_moduli(**arguments).arguments())
    return fields | {"method": method}
