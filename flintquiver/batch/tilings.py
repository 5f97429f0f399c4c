"""Jobs on a brane tiling. As with the command `tiling`, `size` asks for a series and `dim` for one index."""

from collections.abc import Mapping
from typing import Any

from flintquiver.algebra.expression import Laurent
from flintquiver.errors import InputError
from flintquiver.formats.options import OPTIONS
from flintquiver.formats.writing import input_fields
from flintquiver.geometry.tilings.arguments import read_direction, read_node, read_size
from flintquiver.geometry.tilings.indices import plan_tiling_attractor, plan_tiling_index, tiling_problem
from flintquiver.geometry.tilings.result import TilingSeries
from flintquiver.geometry.tilings.series import plan_crystals, plan_ncdt
from flintquiver.geometry.tilings.tiling import Tiling
from flintquiver.routes.plan import Plan

TILING_FIELDS = (
    "tiling",
    "size",
    "framed_node",
    "crystals",
    "unsigned",
    "dim",
    "fi",
    "towards",
    "at_attractor",
    "slope",
)


def tiling_fields(tiling: Tiling, **arguments: Any) -> dict[str, Any]:
    """The checked fields of a job, without those that it has no use for. Giving one of those is a mistake."""
    if arguments["size"] is not None and "crystals" in arguments:
        subject, used = "the crystals", {"size", "framed_node", "crystals", "unsigned", "slope"}
    elif arguments["size"] is not None:
        subject, used = "the refined NCDT series", {"size", "framed_node", "method"}
    elif arguments["dim"] is None:
        raise InputError("size or dim is missing. Add size for a series, or dim for an index.")
    elif "at_attractor" in arguments:
        subject, used = "the attractor invariant", {"dim", "at_attractor", "slope"}
    else:
        subject, used = "the index in a chamber", {"dim", "fi", "towards"}
    for name, value in arguments.items():
        if name not in used and value != OPTIONS[name].default:
            raise InputError(f"{name} has no meaning for {subject}. Leave it out.")
    fields = {name: value for name, value in arguments.items() if name in used and value is not None}
    read_direction(fields.get("slope"))
    if "size" in fields:
        fields |= {"size": read_size(fields["size"]), "framed_node": read_node(fields["framed_node"], tiling.quiver)}
    else:
        tiling_problem(tiling, fields["dim"], fields.get("fi"), fields.get("towards"))
    lists = {"arrows": tiling.arrows, "plus": tiling.plus, "minus": tiling.minus}
    return input_fields({"tiling": tiling.name or lists, **fields})


def tiling_of(recorded: str | Mapping[str, Any]) -> Tiling:
    """The tiling of a record, which holds its name or its lists."""
    return Tiling.named(recorded) if isinstance(recorded, str) else Tiling(**recorded)


def plan_tiling(tiling: str | Mapping[str, Any], **fields: Any) -> Plan[object]:
    subject, slope = tiling_of(tiling), fields.get("slope")
    if "crystals" in fields:
        return plan_crystals(subject, fields["size"], fields["framed_node"], "unsigned" not in fields, slope)
    if "size" in fields:
        return plan_ncdt(subject, fields["size"], fields["framed_node"], fields["method"])
    if "at_attractor" in fields:
        return plan_tiling_attractor(subject, fields["dim"], slope)
    return plan_tiling_index(subject, fields["dim"], fields.get("fi"), fields.get("towards"))


def run_tiling(tiling: str | Mapping[str, Any], **fields: Any) -> object:
    return plan_tiling(tiling, **fields).run()


def tiling_outcome(result: object) -> dict[str, Any]:
    """A series is listed without its constant term, which is always 1."""
    if not isinstance(result, TilingSeries):
        return {"result": result}
    return {"values": [{"charge": dim, "value": Laurent(value)} for dim, value in result.items() if any(dim)]}
