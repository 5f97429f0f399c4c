"""Checking the arguments of one job before any work starts, and putting them in the form of its record."""

from collections.abc import Mapping
from typing import Any

from flintquiver.algebra.numbers import read_integer
from flintquiver.batch.commands import problem_of
from flintquiver.batch.tilings import tiling_fields
from flintquiver.engine.superpotential import Superpotential
from flintquiver.errors import PolarizationError
from flintquiver.formats.writing import input_fields, plain
from flintquiver.geometry.moduli.summary import check_report
from flintquiver.geometry.sheaves.divisors import read_rational_divisor
from flintquiver.geometry.sheaves.moduli import read_moduli
from flintquiver.potential.r_charges import read_r_charges
from flintquiver.routes.request import read_request, require_compatible


def checked_task(command: str, arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Raise what is a mistake in the input. Walls and size limits are not: they fail one job of a family."""
    if command == "sheaves":
        return {"command": command, **_sheaf_fields(**arguments)}
    if command == "tiling":
        return {"command": command, **tiling_fields(**arguments)}
    quiver, problem = arguments["quiver"], problem_of(arguments)
    if command == "moduli":
        check_report(problem, arguments)
    if "unknown" in arguments:
        require_compatible(**arguments)
        read_request(
            problem, arguments["single_centered"], arguments["unknown"], generalized="generalized" in arguments
        )
    if "zero_potential" not in arguments:
        if command == "higgs":
            problem.require_no_cycle()
        elif command not in ("stack", "kac", "moduli"):
            problem.require_dsz_quiver()
    if arguments.get("r_charges") is not None:
        arguments = {**arguments, "r_charges": read_r_charges(arguments["r_charges"], quiver)}
        Superpotential(problem, arguments["r_charges"])
    return {"command": command, **input_fields(arguments)}


def given_fields(task: Mapping[str, Any], arguments: Mapping[str, Any]) -> dict[str, Any]:
    """What the task loses of the input: it holds c2 in place of χ, and the primitive multiple of a polarization."""
    given: dict[str, Any] = {}
    if arguments.get("chi") is not None:
        given["chi"] = read_integer(arguments["chi"])
    if (polarization := arguments.get("polarization")) is not None:
        surface = read_moduli(**{name: value for name, value in arguments.items() if name != "method"}).surface
        size, anticanonical = surface.lattice.rank, surface.lattice.anticanonical
        entries = read_rational_divisor(polarization, size, surface.basis, "", PolarizationError, anticanonical)
        if list(entries) != task["polarization"]:
            given["polarization"] = plain(entries)
    return given


def _sheaf_fields(method: str, **arguments: Any) -> dict[str, Any]:
    fields: dict[str, Any] = plain(read_moduli(**arguments).arguments())
    return fields | {"method": method}
