"""From a line of a result file back to what its job gave: the values, their caveats and the warnings."""

from collections.abc import Callable, Collection, Mapping
from typing import Any, TypeAlias

from flintquiver import errors
from flintquiver.algebra.expression import Expression, caveat_of, from_dict, with_caveat
from flintquiver.algebra.numbers import printable, read_integer, read_rational
from flintquiver.engine.given import with_bare_values
from flintquiver.engine.superpotential import Superpotential
from flintquiver.errors import FlintquiverWarning, InputError, quoted
from flintquiver.formats.option_kinds import VALUES
from flintquiver.potential.compactness import is_surely_compact
from flintquiver.potential.cycles import edges_on_cycles
from flintquiver.quivers.graphs import components
from flintquiver.quivers.lattice import Vector, difference, has_cycle_on, submatrix, support, unit_vector
from flintquiver.quivers.problem import read_problem

Test: TypeAlias = Callable[[Any], bool]


def _of_type(kind: type) -> Test:
    return lambda value: type(value) is kind


def _optional(test: Test) -> Test:
    return lambda value: value is None or test(value)


def _list_of(test: Test) -> Test:
    return lambda value: isinstance(value, list) and all(map(test, value))


def _object_with(**tests: Test) -> Test:
    return lambda value: isinstance(value, dict) and all(test(value.get(field)) for field, test in tests.items())


def _is_variables(value: object) -> bool:
    return isinstance(value, dict) and all(type(entry) is int for entry in value.values())


_TEXT, _OBJECT, _INTEGERS = _of_type(str), _of_type(dict), _list_of(_of_type(int))
_RATIONALS = _list_of(lambda entry: read_rational(entry) is not None)
_VALUES = _list_of(_object_with(charge=lambda charge: _INTEGERS(charge) and any(charge), value=_OBJECT))
_GIVEN = _object_with(polarization=_optional(_RATIONALS), chi=_optional(_of_type(int)))

_SHAPES: dict[str, Test] = {
    "name": _TEXT,
    "for": _is_variables,
    "also": _list_of(_object_with(name=_TEXT, given=_optional(_GIVEN), **{"for": _optional(_is_variables)})),
    "given": _GIVEN,
    "command": _TEXT,
    "quiver": _list_of(_INTEGERS),
    "dim": _INTEGERS,
    "fi": _optional(_RATIONALS),
    "towards": _optional(_RATIONALS),
    "polarization": _optional(_RATIONALS),
    "r_charges": _optional(_list_of(_RATIONALS)),
    "single_centered": _VALUES,
    "values": _VALUES,
    "factors": _list_of(_object_with(charges=_list_of(_INTEGERS), multiplicities=_INTEGERS, result=_OBJECT)),
    "members": _OBJECT,
    "warnings": _list_of(_object_with(category=_TEXT, message=_TEXT)),
}
"""The fields that are taken apart on reading or on export. Any other is only shown."""


def move_caveats_out(record: dict[str, Any]) -> None:
    """Put each caveat beside its value, in place. Releases up to 0.2 refuse a file that has one inside a value."""
    for holder, field in _places_of_values(record):
        if "caveat" in holder[field]:
            holder["caveat"] = holder[field].pop("caveat")


def restore(record: dict[str, Any]) -> None:
    """Turn the values of a record into Expressions, in place. Raises InputError if a field is damaged."""
    if field := _damaged_field(record):
        raise InputError(f"its field {field} is {quoted(record[field])}.")
    if record["status"] == "ok" and not record.keys() & {"result", "factors", "values", "members"}:
        raise InputError("it has the status ok, but no result.")
    try:
        given = VALUES.restored(record.get("single_centered", ()))
        for holder, field in _places_of_values(record):
            if "caveat" in holder and isinstance(holder[field], dict):
                holder[field]["caveat"] = holder.pop("caveat")
            holder[field] = from_dict(holder[field])
        if "members" in record:
            record["members"] = _with_expressions(record["members"])
    except InputError as error:
        raise type(error)(f"{str(error).partition('. ')[0]}.") from None
    if "result" in record and caveat_of(record["result"]) is None:
        record["result"] = _with_caveat_of_input(record, given)


def lacks_compactness_warning(record: Mapping[str, Any]) -> bool:
    """Whether a result rests on compactness that is only tested, and does not say so. Releases up to 0.2 wrote such."""
    is_generic = record.get("command") in ("genus", "single-centered") or record.get("unknown") == "generic"
    if record["status"] != "ok" or not is_generic or _damaged_field(record):
        return False
    if any(entry["category"] == errors.CompactnessWarning.__name__ for entry in record.get("warnings", ())):
        return False
    given = {tuple(entry["charge"]) for entry in record.get("single_centered", ())}
    try:
        whole = read_problem(record.get("quiver", ()), record.get("dim", ()), None, None)
        return _is_in_doubt(Superpotential(whole, record.get("r_charges")), given)
    except InputError:  # no job had this input
        return False


def warning_class(name: str) -> type[FlintquiverWarning]:
    """The class of this name. One that this release does not know gives their common base."""
    found = getattr(errors, name, None)
    return found if isinstance(found, type) and issubclass(found, FlintquiverWarning) else FlintquiverWarning


def _damaged_field(record: Mapping[str, Any]) -> str | None:
    return next((field for field, is_sound in _SHAPES.items() if field in record and not is_sound(record[field])), None)


def _is_in_doubt(potential: Superpotential, given: Collection[Vector]) -> bool:
    """Whether the box has a charge that is strongly connected, not given and not surely compact.

    Sure compactness passes to smaller charges, so only the largest that are not given need a look.
    """
    arrows, pending, seen = potential.whole.quiver.adjacency, [potential.whole.dim], set()
    while pending:
        ranks = pending.pop()
        nodes = support(ranks)
        for part in components(range(len(nodes)), edges_on_cycles(submatrix(arrows, nodes))):
            inside = tuple(nodes[place] for place in sorted(part))
            charge = tuple(rank if node in inside else 0 for node, rank in enumerate(ranks))
            if len(inside) == 1 or charge in seen:
                continue
            seen.add(charge)
            if charge in given:
                pending += [difference(charge, unit_vector(node, len(charge))) for node in inside]
            elif not is_surely_compact(potential.on(charge, inside)):
                return True
    return False


def _places_of_values(record: dict[str, Any]) -> list[tuple[dict[str, Any], str]]:
    holders = record, *record.get("factors", ()), *record.get("values", ())
    return [(holder, field) for holder in holders for field in ("result", "value") if field in holder]


def _with_expressions(value: Any) -> Any:
    """The members of a moduli space hold polynomials, and long integers as text, at any depth of their lists."""
    if isinstance(value, str) and (number := read_integer(value)) is not None:
        return printable(number)
    if isinstance(value, dict):
        return from_dict(value) if "terms" in value else {key: _with_expressions(entry) for key, entry in value.items()}
    return list(map(_with_expressions, value)) if isinstance(value, list) else value


def _with_caveat_of_input(record: Mapping[str, Any], given: Mapping[tuple[int, ...], Expression]) -> Expression:
    """Releases up to 0.2 did not write the caveat, but the input of the job tells it."""
    result: Expression = record["result"]
    quiver, dim = record.get("quiver", ()), record.get("dim", ())
    if record.get("command") == "genus":
        if not dim or any(len(vector) != len(dim) for vector in (quiver, *quiver)):
            raise InputError("its quiver and its dim do not fit each other.")
        return with_caveat(result, "genus") if has_cycle_on(quiver, dim) else result
    if any(len(charge) != len(dim) for charge in given):
        raise InputError("its single_centered and its dim do not fit each other.")
    return with_bare_values(result, given, dim)
