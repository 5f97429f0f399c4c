"""A result together with the input that gave it, as plain data."""

from collections.abc import Mapping
from typing import Any

from flintquiver.algebra.expression import Expression
from flintquiver.algebra.numbers import read_integer, read_rational
from flintquiver.version import __version__


def record(command: str, arguments: Mapping[str, Any], result: Expression) -> dict[str, Any]:
    """What --format json prints. `arguments` are those of the Python function, which has checked them."""
    fields = {name: _plain(name, value) for name, value in sorted(arguments.items())}
    return {"command": command, **fields, "result": result.to_dict(), "version": __version__}


def _plain(name: str, value: Any) -> Any:
    if value is None:
        return None
    match name:
        case "quiver":
            return [list(row) for row in value.adjacency]
        case "dim":
            return [read_integer(rank) for rank in value]
        case "fi" | "towards":
            return [str(read_rational(entry)) for entry in value]
        case "single_centered":
            return [{"charge": list(charge), "value": entry.to_dict()} for charge, entry in value.items()]
    return value
